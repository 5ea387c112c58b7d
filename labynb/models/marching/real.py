"""A fluid from CoolProp: each pocket's properties, from its pressure and enthalpy.

A tooth's equation is still that of an ideal gas or a liquid, but one made afresh for the pocket
before it: p/ρ stands for RT, and the isentropic exponent for γ.
"""

from typing import Any

import numpy as np

from labynb.fluids import LEAST_EXPONENT, RealFluid
from labynb.fluids.departures import HOMOGENEOUS
from labynb.fluids.pockets import Follower
from labynb.fluids.real import VACUUM, note_vacuum
from labynb.fluids.substances import Local
from labynb.inputs import Array
from labynb.models.case import Case
from labynb.models.marching.batches import changed, filled, lay_out, stacked
from labynb.models.marching.problem import Problem, State
from labynb.ranges import note
from labynb.throttle import critical_ratio, nozzle_flux

STRONG_JET = 0.85  # a tooth's pressure ratio, above which its exponent hardly matters
JET_TOLERANCE = 0.02
_PASSED_ON = ("density", "specific_heat", "enthalpy")


def read_substance(case: Case) -> dict[str, Any] | None:
    """Return what the solver needs to follow a real fluid, or None if it has only constants."""
    fluid = case.fluid
    if not (isinstance(fluid, RealFluid) and fluid.followed):
        return None
    try:
        inlet = fluid.inlet_state(case.p_in, case.T_in)
    except ValueError:  # the fluid's own check has said why
        note(f"{fluid.name} is taken to keep the constants with which it was made.")
        return None
    return {
        "name": fluid.name,
        "follower": Follower(fluid.name),
        "inlet": {name: lay_out(value, case.shape) for name, value in inlet._asdict().items()},
        "own_viscosity": fluid.own_viscosity,
    }


def localise(problem: Problem, state: State) -> tuple[Problem, State]:
    """Give the problem and the state the properties before each tooth.

    A trial pocket of which CoolProp has no state takes that of the nearest one upstream.
    """
    pressure, found = _look_up(problem, state, outlet=False)
    missing = np.isnan(found.temperature)
    if missing.any():
        rows = np.maximum.accumulate(np.where(missing, 0, np.arange(len(missing))[:, None]))
        pressure = np.take_along_axis(pressure, rows, axis=0)
        found = Local._make(np.take_along_axis(value, rows, axis=0) for value in found)

    fluid = problem.fluid | {name: getattr(found, name) for name in _PASSED_ON}
    if not problem.substance["own_viscosity"]:
        fluid["viscosity"] = found.viscosity
    tooth = problem.tooth
    if problem.equation is not None:
        tooth = changed(tooth, gamma=np.maximum(found.isentropic_exponent, LEAST_EXPONENT))
        fluid["gas_constant"] = pressure / (found.density * found.temperature)
        fluid["sonic_flux"] = nozzle_flux(0.0, tooth.gamma)
    return changed(problem, fluid=fluid, tooth=tooth), changed(state, temperature=found.temperature)


def stations(problem: Problem, state: State, solved: Array) -> tuple[dict[str, Array], Array]:
    """Return the outputs at every station, and the cases whose pockets all have a state."""
    pressure, found = _look_up(problem, state, outlet=True)
    name, missing = problem.substance["name"], np.isnan(found.temperature) & solved
    lost = (missing[:-1] & problem.real).any(axis=0, keepdims=True)
    if lost.any():
        note(
            f"{name} leaves CoolProp's range in a pocket, so there is no solution. It freezes or "
            "boils, or the flow is too small for the windage or the heat."
        )
    elif missing.any():
        note(
            f"{name} leaves CoolProp's range before the outlet, and may freeze or boil. The flow "
            "does not depend on the outlet's temperature and density, which are not known."
        )
    if (wet := (found.quality < 1 - 1e-9) & solved).any():
        if problem.equation is not None:
            name = "Steam" if name == "Water" else name
            how = "is wet" if np.any(found.quality[0] < 1) else "condenses in the pockets"
            note(f"{name} {how}, to a quality of {found.quality[wet].min():.3f}. {HOMOGENEOUS}")
        else:
            note(
                f"{name} flashes, to a quality of {found.quality[wet].max():.2g}. A liquid's "
                "equation cannot choke, so the flow is not to be trusted."
            )
    note_vacuum(pressure[0], problem.p_out)
    density = found.density
    if problem.equation is not None:  # an outlet near to vacuum was looked up at a higher pressure
        density = density * problem.pressures(state.drop) / pressure
        _check_jets(problem, pressure, found, solved)
    outputs = {"temperature": found.temperature, "density": density, "quality": found.quality}
    return outputs, solved & ~lost


def _check_jets(problem: Problem, pressure: Array, found: Local, solved: Array) -> None:
    """Note where a tooth's drop is too large for one exponent to describe its jet."""
    gamma = np.maximum(found.isentropic_exponent[:-1], LEAST_EXPONENT)
    p_up, ratio = pressure[:-1], np.maximum(pressure[1:] / pressure[:-1], critical_ratio(gamma))
    assumed = nozzle_flux(ratio, gamma) * np.sqrt(p_up * found.density[:-1])
    real, follower = assumed.copy(), problem.substance["follower"]
    for at in map(tuple, np.argwhere((ratio < STRONG_JET) & solved)):
        real[at] = follower.jet_flux(p_up[at], found.temperature[at], ratio[at] * p_up[at])
    # A tooth counts for its share of the sum of ρ·Δp, which sets the flow.
    weight = found.density[:-1] * p_up * (1 - ratio)
    error = np.nansum((assumed / real - 1) * weight / weight.sum(axis=0), axis=0)
    if np.any(abs(error) > JET_TOLERANCE):
        note(
            f"{problem.substance['name']}: a tooth takes so large a drop that the isentropic "
            "exponent changes along its jet. That puts the flow out by up to about "
            f"{error[abs(error).argmax()]:+.0%} "
            f"(the model assumes it is within ±{JET_TOLERANCE:.0%})."
        )


def _look_up(problem: Problem, state: State, outlet: bool) -> tuple[Array, Local]:
    teeth, cases = state.drop.shape
    pressure = problem.pressures(state.drop)[: teeth + outlet]
    pressure = np.maximum(pressure, VACUUM * pressure[:1])
    enthalpy = stacked(cases, (state.enthalpy, teeth), (state.enthalpy[-1:], outlet))
    inlet = Local._make(filled(x, (1, cases))[0] for x in problem.substance["inlet"].values())
    return pressure, problem.substance["follower"].along(inlet, pressure[1:], enthalpy[1:])
