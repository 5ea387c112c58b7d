"""The march from the outlet to the inlet, and the Newton step on the mass flow that follows it.

Given a flow and the pressure after a tooth, one pressure before it passes that flow, choked or
not. So a march upstream always has an answer, and the flow is corrected until it ends on p_in.
"""

from typing import Any

import numpy as np

from labynb.inputs import Array
from labynb.models.marching.batches import by_row, changed, filled, within
from labynb.models.marching.equations import Equation
from labynb.models.marching.factors import Law, evaluate
from labynb.models.marching.problem import VANISHING, Problem, State
from labynb.models.marching.states import Tooth

NUDGE = 1e-6  # the relative step of a finite difference
IDLE_REYNOLDS = 1e4  # where nothing flows, a mid-range stand-in keeps the factors defined


def first_guess(problem: Problem, cases: int) -> tuple[Array, Array]:
    """Return the flow and drops of orifices in series, with only the fixed factors known."""
    passage = _open_area(problem)
    for factor in problem.factors.values():
        if not isinstance(factor, Law):
            passage = passage * factor
    if isinstance(problem.factors["discharge"], Law):
        passage = 0.65 * passage
    resistance = filled(1 / (passage * passage), (len(problem.real), cases))
    # A factor with no value fails its case in the first march; until then the state is finite.
    resistance = np.where(np.isnan(resistance), 1.0, resistance)
    total = resistance.sum(axis=0, keepdims=True)
    p_out, drop = problem.p_out, problem.drop
    density = problem.density_at(p_out + drop / 2, problem.T_in)
    mass_flow = np.sqrt(2 * density * drop / total)
    if problem.equation is None:
        return mass_flow, drop * resistance / total
    fall = drop * (drop + 2 * p_out) * resistance / total  # of p², in a gas
    pressure = np.sqrt(changed(problem, p_out=p_out * p_out).pressures(fall))
    return mass_flow, fall / (pressure[:-1] + pressure[1:])


def tooth_state(
    problem: Problem, state: State, p_down: Array, drop: Array, viscosity: Array
) -> Tooth:
    """Return what the flow factors are to see at every tooth."""
    tooth, p_up = problem.tooth, p_down + drop
    if problem.equation is not None:
        p_down = np.maximum(p_down, p_up / (1 + problem.equation.peak_rise(tooth.gamma)))
    reynolds = 2 * tooth.clearance * state.mass_flow / (problem.area * viscosity)
    if not problem.flowing.all():
        reynolds = np.where(problem.flowing, reynolds, IDLE_REYNOLDS)
    return changed(
        tooth,
        p_up=p_up,
        p_down=p_down,
        temperature=state.temperature,
        reynolds=filled(reynolds, p_up.shape),
    )


def ideal_flux(problem: Problem, p_down: Array, drop: Array) -> Array:
    """Return the base equation's flux: as in ``equations`` for a gas, and √Δp for a liquid."""
    if problem.equation is None:
        return np.sqrt(drop)
    return problem.equation.flux(drop / p_down, problem.tooth.gamma)


def sonic_flux(problem: Problem, honeycomb: Array) -> Array:
    """Return the most ṁ√(RT)/(A·p_up) that a gap can pass, which open cells may raise."""
    return np.maximum(honeycomb, 1) * problem.fluid["sonic_flux"]


def improve_flow(problem: Problem, state: State, viscosity: Array) -> tuple[Array, Array, Array]:
    """March once and correct the flow. Return the new flow, drops and choked teeth."""
    p_down = problem.pressures(state.drop)[1:]
    tooth = tooth_state(problem, state, p_down, state.drop, viscosity)
    factors = evaluate(problem.factors, tooth)
    coefficient, flux = factors["coefficient"], ideal_flux(problem, p_down, state.drop)

    # Near this state Cd ∝ ṁ^a·flux^b. Marching with those powers, and not with Cd held still, is
    # what makes this Newton's method whatever law a user supplies.
    laws = [factor for factor in problem.factors.values() if isinstance(factor, Law)]
    flow_power: Any = np.ones((1, 1))  # 1 − a
    flux_power: Any = None  # 1/(1 + b)
    if any(law.follows_flow for law in laws):
        nudged = evaluate(problem.factors, changed(tooth, reynolds=tooth.reynolds * (1 + NUDGE)))
        a = (nudged["coefficient"] / coefficient - 1) / NUDGE * problem.flowing
        flow_power = within(1 - a, 0.05, 5)
    if any(law.follows_pressure for law in laws):
        drop = state.drop * (1 + NUDGE)
        nudged = evaluate(problem.factors, tooth_state(problem, state, p_down, drop, viscosity))
        b = (nudged["coefficient"] / coefficient - 1) / (
            ideal_flux(problem, p_down, drop) / flux - 1
        )
        flux_power = 1 / within(1 + b, 0.25, 5)

    mass_flux = state.mass_flow / _open_area(problem)
    if problem.equation is None:
        needed = mass_flux / (coefficient * np.sqrt(2 * problem.fluid["density"]))
        flux_power = 1.0 if flux_power is None else flux_power
        drop = (flux * (needed / flux) ** flux_power) ** 2
        growth, choked = 2 * flux_power * flow_power, np.zeros(drop.shape, bool)
    else:
        load = mass_flux * np.sqrt(problem.fluid["gas_constant"] * state.temperature)
        p_sonic = load / sonic_flux(problem, factors["honeycomb"])
        drop, growth, choked = _march_gas(
            problem, problem.equation, load / coefficient, p_sonic, flux, flux_power, flow_power
        )
    return (*_newton_step(problem, state.mass_flow, drop, growth), choked)


def _march_gas(
    problem: Problem,
    equation: Equation,
    load: Array,
    p_sonic: Array,
    last_flux: Array,
    flux_power: Array | None,
    flow_power: Array,
) -> tuple[Array, Array, Array]:
    """Return each tooth's drop, its growth d(ln drop)/d(ln ṁ), and whether the tooth is choked.

    ``load`` is ṁ√(RT)/(Cd·A), and ``p_sonic`` the least pressure that can drive ṁ through the gap.
    """
    shape, gamma = last_flux.shape, problem.tooth.gamma
    load, p_sonic, flow_power = (by_row(filled(x, shape)) for x in (load, p_sonic, flow_power))
    last_flux, flux_power = by_row(last_flux), None if flux_power is None else by_row(flux_power)
    peak_rise = np.atleast_2d(equation.peak_rise(gamma))
    peak_flux = equation.forward(peak_rise, gamma)
    gamma, peak_gain, peak_flux = (
        by_row(filled(x, (shape[0], x.shape[1])))
        for x in (gamma, (1 + peak_rise) / peak_flux, peak_flux)
    )
    found = np.empty(shape), np.empty(shape), np.empty(shape, bool)
    drop, growth, choked = map(by_row, found)

    pressure, response = by_row(problem.p_out)[0], 0.0  # response is d(ln pressure)/d(ln ṁ)
    for i in reversed(range(len(drop))):
        flux, flux_response = load[i] / pressure, flow_power[i] - response
        if flux_power is not None:
            flux = last_flux[i] * (flux / last_flux[i]) ** flux_power[i]
            flux_response = flux_response * flux_power[i]
        rise, stiffness = equation.inverse(np.minimum(flux, peak_flux[i]), gamma[i])
        gain = stiffness * flux_response

        peaked, sonic_rise = flux >= peak_flux[i], p_sonic[i] / pressure - 1
        choked[i] = peaked | (sonic_rise >= rise)
        if np.count_nonzero(choked[i]):
            rise = np.where(peaked, peak_gain[i] * flux - 1, rise)
            gain = np.where(peaked, flux_response, gain)
            gain = np.where(sonic_rise >= rise, 1 - response, gain)
            rise = np.maximum(rise, sonic_rise)

        drop[i] = pressure * rise
        growth[i] = response + gain + gain / rise
        pressure, response = pressure + drop[i], response + gain
    return found


def _newton_step(
    problem: Problem, mass_flow: Array, drop: Array, growth: Array
) -> tuple[Array, Array]:
    """Correct the flow so that the drops add up to p_in − p_out, and carry the drops along."""
    total = drop.sum(axis=0, keepdims=True)
    shortfall = problem.drop / total
    power = (drop * growth).sum(axis=0, keepdims=True) / total
    if problem.equation is not None:
        # In a gas it is p_in² − p_out² that is nearly linear in ṁ², choked or not.
        both_ends = total + 2 * problem.p_out
        shortfall = shortfall * (problem.drop + 2 * problem.p_out) / both_ends
        power = power * (1 + total / both_ends)
    linear_in = np.minimum(power, 2)
    step = np.log(1 + linear_in / power * (shortfall - 1) + VANISHING) / linear_in
    step = within(step, -3, 3)
    drop = drop * np.exp(within(growth * step, -1, 1))
    return mass_flow * np.exp(step), drop * (problem.drop / drop.sum(axis=0, keepdims=True))


def _open_area(problem: Problem) -> Array:
    if problem.real.all():
        return problem.area
    return np.where(problem.real, problem.area, problem.area / VANISHING)
