"""Bring the flow, the swirl and the temperatures of a batch to agree with one another."""

import numpy as np

from labynb.inputs import Array
from labynb.models.marching.batches import changed, select, stacked, within
from labynb.models.marching.march import first_guess, improve_flow
from labynb.models.marching.pockets import improve_pockets
from labynb.models.marching.problem import Problem, State
from labynb.models.marching.real import localise

TOLERANCE = 1e-9  # on the last pass's relative change; the error that remains is smaller
MAX_PASSES = 200
PLAIN_PASSES = 10  # most cases are done by then; the rest have their steps damped or stretched
TEMPERATURE_SPAN = 100  # a temperature this many times above or below T_in has run away

SOLVED, UNDEFINED, RUNAWAY, UNSETTLED = range(4)
_SIGNED = ("swirl", "enthalpy")


def solve(problem: Problem, cases: int) -> tuple[State, Array]:
    """Return each case's last finite state, and its outcome: ``SOLVED`` or why not.

    A case leaves the iteration as soon as it is done, so its neighbours cannot change its answer.
    """
    state = _start(problem, cases)
    energy = "enthalpy" if problem.substance else "temperature"
    unknowns = ["mass_flow", "drop"] + [energy] * problem.heats + ["swirl"] * problem.swirls
    answer = changed(state, **{name: getattr(state, name).copy() for name in [*unknowns, "choked"]})
    outcome = np.full((1, cases), UNSETTLED)
    active = np.arange(cases)
    weight, last_change = np.ones((1, cases)), None

    for passes in range(MAX_PASSES):
        if not active.size:
            break
        new = _improve(problem, state)
        change = _change(problem, state, new, unknowns)
        error = abs(change).max(axis=0)
        if passes >= PLAIN_PASSES and last_change is not None:
            weight = _aitken(weight, last_change, change)
            new = _blend(state, new, np.where(error < TOLERANCE, 1.0, weight), unknowns)

        ending = np.where(error < TOLERANCE, SOLVED, UNSETTLED)
        if problem.heats and not problem.substance:
            span = new.temperature / problem.T_in
            ending[((span > TEMPERATURE_SPAN) | (span < 1 / TEMPERATURE_SPAN)).any(axis=0)] = (
                RUNAWAY
            )
        ending[~np.isfinite(error)] = UNDEFINED
        state, last_change = new, change if passes >= PLAIN_PASSES - 1 else None

        if (ending != UNSETTLED).any():
            outcome[0, active] = ending
            solved, going = np.flatnonzero(ending == SOLVED), np.flatnonzero(ending == UNSETTLED)
            for name in [*unknowns, "choked"]:
                getattr(answer, name)[:, active[solved]] = getattr(state, name)[:, solved]
            active = active[going]
            if active.size:
                problem, state = select(problem, going), select(state, going)
                weight, last_change = select(weight, going), select(last_change, going)
    return answer, outcome


def _start(problem: Problem, cases: int) -> State:
    mass_flow, drop = first_guess(problem, cases)
    teeth, temperature, swirl = len(drop), problem.T_in, problem.inlet_swirl
    if problem.heats:
        temperature = stacked(cases, (temperature, teeth))
    if problem.swirls:
        mean_speed = (problem.walls["rotor"].speed + problem.walls["land"].speed) / 2
        swirl = stacked(cases, (swirl, 1), (mean_speed * problem.pockets.radius, teeth - 1))
    enthalpy = None
    if problem.substance:
        enthalpy = stacked(cases, (problem.substance["inlet"]["enthalpy"], teeth))
    return State(mass_flow, drop, temperature, swirl, np.zeros(drop.shape, bool), enthalpy)


def _improve(problem: Problem, state: State) -> State:
    """Make one pass: a march upstream for the pressures, and one downstream for the pockets."""
    if problem.substance:
        problem, state = localise(problem, state)
    viscosity = problem.viscosity_at(state.temperature)
    mass_flow, drop, choked = improve_flow(problem, state, viscosity)
    new = changed(state, mass_flow=mass_flow, drop=drop, choked=choked)
    if not (problem.swirls or problem.heats):
        return new
    failed = ~np.isfinite(mass_flow)
    # A user's function is never shown the NaN of a case that has just failed.
    shown = changed(new, drop=np.where(failed, state.drop, drop)) if failed.any() else new
    swirl, energy = improve_pockets(problem, shown, viscosity)
    if problem.substance:
        return changed(new, swirl=swirl, enthalpy=energy)
    if problem.heats:
        energy = within(energy, state.temperature / 1.5, state.temperature * 1.5)
    return changed(new, swirl=swirl, temperature=energy)


def _change(problem: Problem, old: State, new: State, unknowns: list[str]) -> Array:
    """Return the relative change of every unknown, a row for each."""
    rows = [getattr(new, name) / getattr(old, name) - 1 for name in unknowns if name not in _SIGNED]
    if "enthalpy" in unknowns:
        scale = problem.substance["inlet"]["specific_heat"] * problem.T_in
        rows.append((new.enthalpy - old.enthalpy) / scale)
    if problem.swirls:
        speed = abs(problem.walls["rotor"].speed) + abs(problem.walls["land"].speed)
        scale = speed * problem.pockets.radius[:1] + abs(problem.inlet_swirl)
        rows.append((new.swirl - old.swirl) / np.where(scale > 0, scale, 1.0))
    return np.concatenate(rows)


def _aitken(weight: Array, last_change: Array, change: Array) -> Array:
    """Return the share of a step to take: less where steps swing, and more where they creep."""
    difference = change - last_change
    best = -weight * (last_change * difference).sum(axis=0) / (difference**2).sum(axis=0)
    return np.where(best > 0, within(best, 0.05, 4), 1.0)


def _blend(old: State, new: State, weight: Array, unknowns: list[str]) -> State:
    """Go ``weight`` of the way from one state to the next, keeping positive what must be."""
    blended = {}
    for name in unknowns:
        start, end = getattr(old, name), getattr(new, name)
        signed = name in _SIGNED
        blended[name] = (
            start + weight * (end - start) if signed else start * (end / start) ** weight
        )
    return changed(new, **blended)
