"""Work out every quantity in the manual's output list from a solved batch."""

from typing import Any

import numpy as np

from labynb.inputs import Array
from labynb.models.marching import pockets as balances
from labynb.models.marching import real, solve
from labynb.models.marching.batches import downstream, stacked
from labynb.models.marching.equations import gap_mach
from labynb.models.marching.factors import evaluate
from labynb.models.marching.march import ideal_flux, sonic_flux, tooth_state
from labynb.models.marching.problem import Problem, State
from labynb.models.marching.walls import LEAST_SLIP
from labynb.ranges import check_range, note

_ZERO, _UNKNOWN = np.zeros((1, 1)), np.full((1, 1), np.nan)
_REASONS = {
    solve.RUNAWAY: "The temperature runs away, since the flow is too small for the windage or "
    "the heat, so there is no steady solution. Raise the pressure drop, lower the speed, or let a "
    "wall take the heat with land_heat_transfer and land_temperature.",
    solve.UNSETTLED: f"The march did not settle in {solve.MAX_PASSES} passes, so there is no "
    "solution. A factor that jumps, or windage on the edge of running away, can cause that.",
}


def describe(
    problem: Problem, state: State, outcome: Array, inputs: dict[str, Any]
) -> dict[str, Array]:
    """Return the result's fields for one batch, and note whatever is out of range."""
    for ending, reason in _REASONS.items():
        if np.any(outcome == ending):
            note(reason)
    teeth, solved = len(state.drop), outcome == solve.SOLVED
    if problem.substance:
        states, solved = real.stations(problem, state, solved)
        problem, state = real.localise(problem, state)
    viscosity = problem.viscosity_at(state.temperature)
    pressure = problem.pressures(state.drop)
    found = _teeth(problem, state, pressure[1:], viscosity) | _pockets(problem, state, viscosity)

    # A factor that has no value at a sound state has already said why.
    explained = np.isnan(found["coefficient"]) & np.isfinite(state.drop * state.mass_flow)
    if np.any((outcome == solve.UNDEFINED) & ~explained.any(axis=0)):
        note("The march left the range of numbers, so there is no solution. Are the inputs in SI?")

    pressure[0] = inputs["p_in"][0]
    at_outlet = np.arange(teeth + 1)[:, None] >= inputs["teeth"]
    found["pressure"] = np.where(at_outlet, inputs["p_out"], pressure)
    found |= states if problem.substance else _ideal_stations(problem, state, found["pressure"])
    found |= _temperatures(problem, found["temperature"], found, inputs)
    found |= _swirls(problem, state)
    if problem.equation is not None and state.swirl.any():
        _check_swirl(problem, state, solved)
    found["windage_total"] = _total(found["windage"], teeth - 1)

    if not solved.all():
        found = {name: np.where(solved, value, np.nan) for name, value in found.items()}
    choked = state.choked & solved & problem.flowing
    pockets, walls = problem.pockets, problem.walls
    return found | {
        "mass_flow": np.where(problem.flowing, np.where(solved, state.mass_flow, np.nan), 0.0),
        "choked": choked.any(axis=0, keepdims=True),
        "choked_teeth": choked,
        "choked_tooth": np.where(choked.any(axis=0), choked.argmax(axis=0) + 1, 0)[None],
        "area": problem.area,
        "slanted": problem.tooth.slant_angle != 0,
        "stepped": pockets.stepped,
        "hydraulic_diameter": pockets.hydraulic_diameter,
        **{f"{side}_area": wall.area for side, wall in walls.items()},
        **{f"{side}_area_total": _total(wall.area, teeth - 1) for side, wall in walls.items()},
        **{f"{side}_speed": wall.speed for side, wall in walls.items()},
    }


def _ideal_stations(problem: Problem, state: State, pressure: Array) -> dict[str, Array]:
    temperature = state.temperature
    if problem.heats:
        temperature = np.vstack([temperature, temperature[-1:]])  # throttling keeps it
        span, then = (
            temperature / problem.T_in,
            "The flow is very small for the windage or the heat.",
        )
        check_range("Constant specific heats", "temperature/T_in", span, 0.5, 2, then)
    density = problem.density_at(pressure, temperature)
    return {"temperature": temperature, "density": density, "quality": _UNKNOWN}


def _teeth(problem: Problem, state: State, p_down: Array, viscosity: Array) -> dict[str, Array]:
    tooth: Any = tooth_state(problem, state, p_down, state.drop, viscosity)
    found = evaluate(problem.factors, tooth)
    found["reynolds"] = tooth.reynolds * problem.flowing
    if problem.equation is None:
        return found | {"expansion": np.ones((1, 1)), "mach": _UNKNOWN}
    orifice = np.sqrt(2 * tooth.p_up * state.drop)
    found["expansion"] = ideal_flux(problem, p_down, state.drop) * p_down / orifice
    load = state.mass_flow * problem.flowing / problem.area
    load = load * np.sqrt(problem.fluid["gas_constant"] * state.temperature)
    sonic = sonic_flux(problem, found["honeycomb"]) * tooth.p_up
    return found | {"mach": gap_mach(load / sonic, tooth.gamma)}


def _pockets(problem: Problem, state: State, viscosity: Array) -> dict[str, Array]:
    still = {"reynolds": _ZERO, "friction": _UNKNOWN, "torque": _ZERO}
    found = {"windage": _ZERO, "conductance": _ZERO}
    for side, wall in problem.walls.items():
        found |= {f"{side}_{name}": value for name, value in still.items()}
        found[f"{side}_heat"] = wall.heat
    if not (problem.swirls or problem.heats):
        return found

    shears = balances.shears(problem, state, viscosity)
    torque = {side: shear.torque for side, shear in shears.items()}
    found["windage"] = balances.windage(problem, state, torque)
    for side, shear in shears.items():
        wall, slips = problem.walls[side], shear.at.slip > LEAST_SLIP
        found[f"{side}_reynolds"] = shear.at.reynolds * slips
        found[f"{side}_friction"] = np.where(slips, shear.friction, np.nan)
        found[f"{side}_torque"] = shear.torque
        if wall.heat_transfer is not None:
            source, conductance = balances.heating(problem, wall, state.swirl, shear.at)
            found[f"{side}_heat"] = source - conductance * shear.at.temperature
            found["conductance"] = found["conductance"] + conductance
    return found


def _temperatures(
    problem: Problem, temperature: Array, found: dict[str, Array], inputs: dict[str, Any]
) -> dict[str, Array]:
    """Return the temperatures, with NaN wherever heat comes in and its effect is not known."""
    no_capacity, insulated = problem.fluid["specific_heat"] is None, found.pop("conductance") == 0
    if no_capacity or not problem.flowing.all():
        pockets = len(problem.pockets.real)
        heat = found["windage"] + found["rotor_heat"] + found["land_heat"]
        lost = (abs(heat) > 1e-12) & insulated & problem.pockets.real
        lost = lost & (no_capacity | ~problem.flowing)
        if lost.any():
            if not no_capacity:
                note(
                    "p_out equals p_in, so no flow carries the windage or heat away, and there is "
                    "no steady temperature. Swirl and windage are given at T_in."
                )
            elif callable(inputs["viscosity"]):
                note("The liquid has no specific_heat, so its viscosity is taken at T_in.")
            lost = stacked(lost.shape[1], (0, 1), (lost, pockets), (0, 1)).cumsum(axis=0) > 0
            temperature = np.where(lost, np.nan, temperature)
    rise = temperature[-1:] - problem.T_in
    if not inputs["T_in_given"]:
        temperature = _UNKNOWN
    return {
        "temperature": temperature,
        "exit_temperature": temperature[-1:],
        "temperature_rise": rise,
    }


def _swirls(problem: Problem, state: State) -> dict[str, Array]:
    rotor, land = problem.walls["rotor"].speed, problem.walls["land"].speed
    radius: Any = problem.tooth.radius
    leaving = balances.carried(problem, state.swirl)[-1:] / radius[-1:]
    swirl = _ZERO
    if state.swirl.any() or leaving.any():
        teeth, cases = state.drop.shape
        swirl = stacked(cases, (state.swirl, teeth), (leaving, 1))
    spin, relative = (np.where(speed == 0, np.nan, speed) for speed in (rotor, rotor - land))
    return {
        "swirl": swirl,
        "swirl_ratio": (downstream(state.swirl) / problem.pockets.radius - land) / relative,
        "inlet_swirl_ratio": problem.inlet_swirl / (spin * radius[:1]),
        "exit_swirl_ratio": leaving / (spin * radius[-1:]),
    }


def _check_swirl(problem: Problem, state: State, solved: Array) -> None:
    """Note a swirl beyond the speed at which a gas of this total temperature is sonic."""
    gamma = problem.tooth.gamma
    sonic = np.sqrt(2 * gamma / (gamma + 1) * problem.fluid["gas_constant"] * state.temperature)
    share = abs(state.swirl) / sonic * (problem.real & solved)
    if not (share > 1).any():
        return
    at_inlet = (share[0] > 1).any()
    name, most = ("inlet_swirl", share[0]) if at_inlet else ("The swirl in a pocket", share)
    note(
        f"{name} is supersonic: swirl/sonic speed = {np.nanmax(most):.3g} is outside its range, "
        "up to 1. The model takes densities at the total temperature, as for a slow swirl."
        + " inlet_swirl is a velocity in m/s."
        * bool(at_inlet)
    )


def _total(value: Array, pockets: int) -> Array:
    return value * pockets if len(value) == 1 else value.sum(axis=0, keepdims=True)
