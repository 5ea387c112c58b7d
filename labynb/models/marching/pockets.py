"""Swirl, windage and heat: the balances of angular momentum and energy in each pocket.

With V the swirl, R the pocket's radius and U = ωR a wall's speed, and subscript 0 for the
pocket upstream::

    ṁ(R·V − R₀·V₀′) = rotor torque + land torque,    torque = ½fρ·(U − V)·|U − V|·area·R
    ṁ(H − H₀) = windage + heat,                      windage = Σ torque·ω

V₀′ is what is left of V₀ after the tooth: a share η of its swirl relative to the land. The
enthalpy H is c_p·T, unless the fluid is from CoolProp.
"""

from dataclasses import dataclass

import numpy as np

from labynb.inputs import Array
from labynb.models.marching.batches import (
    by_row,
    changed,
    downstream,
    filled,
    stacked,
    upstream,
    within,
)
from labynb.models.marching.march import NUDGE
from labynb.models.marching.problem import VANISHING, Problem, State
from labynb.models.marching.states import Pocket
from labynb.models.marching.walls import LEAST_SLIP, Wall


@dataclass(frozen=True)
class Shear:
    """The friction on one wall. Its torque is that on the fluid, and ``drag`` that per slip."""

    at: Pocket
    friction: Array
    drag: Array
    torque: Array


def shears(problem: Problem, state: State, viscosity: Array) -> dict[str, Shear]:
    """Return the friction on the rotor and on the land at this state."""
    pockets, walls = problem.pockets, problem.walls
    temperature, viscosity = downstream(state.temperature), downstream(viscosity)
    density = problem.pocket_density(problem.pressures(state.drop)[1:-1], temperature)
    unit_reynolds = density * pockets.hydraulic_diameter / viscosity
    rotor_velocity = abs(walls["rotor"].speed - walls["land"].speed) * pockets.radius
    found = {}
    for side, wall in walls.items():
        lead = wall.speed * pockets.radius - downstream(state.swirl)
        slip = np.maximum(abs(lead), LEAST_SLIP)
        at = Pocket(
            slip=slip,
            reynolds=slip * unit_reynolds,
            rotor_velocity=rotor_velocity,
            radius=pockets.radius,
            hydraulic_diameter=pockets.hydraulic_diameter,
            roughness=wall.roughness,
            density=density,
            viscosity=viscosity,
            temperature=temperature,
        )
        friction = wall.friction_at(at)
        drag = wall.area * pockets.radius / 2 * density * friction * slip
        found[side] = Shear(at, friction, drag, drag * lead)
    return found


def improve_pockets(problem: Problem, state: State, viscosity: Array) -> tuple[Array, Array]:
    """Return the swirl after one Newton step, and the temperatures that its windage gives.

    For a real fluid they are enthalpies.
    """
    found = shears(problem, state, viscosity)
    torque = {side: shear.torque for side, shear in found.items()}
    swirl = state.swirl
    if problem.swirls:
        slope = {side: _slope(problem.walls[side], shear) for side, shear in found.items()}
        swirl = _march_swirl(problem, state, _both(torque), _both(slope))
        change = downstream(swirl) - downstream(state.swirl)
        torque = {side: torque[side] - slope[side] * change for side in torque}
    if not problem.heats:
        return swirl, state.enthalpy if problem.substance else state.temperature
    state = changed(state, swirl=swirl)
    return swirl, _march_energy(problem, state, found, windage(problem, state, torque))


def swirl_radius(problem: Problem) -> Array:
    """Return the radius at which the swirl before each tooth is measured."""
    inlet, radius = problem.tooth.radius[:1], problem.pockets.radius  # type: ignore[index]
    if len(problem.tooth.radius) == 1:  # type: ignore[arg-type]
        return inlet
    return np.vstack([inlet, radius])


def carried(problem: Problem, swirl: Array | float) -> Array:
    """Return the angular momentum per kilogram, R·V′, that each tooth passes on."""
    radius, share = swirl_radius(problem), problem.swirl_carryover
    return radius * (share * swirl + (1 - share) * problem.walls["land"].speed * radius)


def windage(problem: Problem, state: State, torque: dict[str, Array]) -> Array:
    """Return the power in W that the walls put into each pocket."""
    rotor, land = problem.walls["rotor"], problem.walls["land"]
    power = rotor.speed * torque["rotor"]
    if land.speed.any():
        # The swirl that a tooth does not pass on is lost to the land, which works if it turns.
        gained = carried(problem, state.swirl) - swirl_radius(problem) * state.swirl
        gained = upstream(gained) * through_flow(problem, state) * problem.pockets.real
        power = power + land.speed * (torque["land"] + gained)
    return power


def heating(problem: Problem, wall: Wall, swirl: Array, at: Pocket) -> tuple[Array, Array]:
    """Return ``source`` and ``conductance``: the wall gives source − conductance·T, in W."""
    if wall.heat_transfer is None:
        return wall.heat, np.zeros((1, 1))
    # The wall meets the total temperature in its own frame, T + ((V − U)² − V²)/(2c_p).
    speed = wall.speed * problem.pockets.radius
    shift = speed * (speed / 2 - downstream(swirl)) / downstream(problem.fluid["specific_heat"])
    conductance = wall.conductance_at(at)
    return wall.heat + conductance * (wall.temperature - shift), conductance


def through_flow(problem: Problem, state: State) -> Array:
    """Return the mass flow, or one too small to matter where there is none."""
    return np.where(problem.flowing, state.mass_flow, VANISHING**4)


def _slope(wall: Wall, shear: Shear) -> Array:
    """Return d(torque)/d(slip), by a finite difference on the friction law."""
    at = shear.at
    nudged = changed(at, slip=at.slip * (1 + NUDGE), reynolds=at.reynolds * (1 + NUDGE))
    power = 2 + (wall.friction_at(nudged) - shear.friction) / (NUDGE * shear.friction + VANISHING)
    return shear.drag * within(power, 1, 10)


def _march_swirl(problem: Problem, state: State, torque: Array, slope: Array) -> Array:
    """Solve the momentum balance with each wall's torque taken as linear in the swirl."""
    flow = through_flow(problem, state)
    fixed = upstream(carried(problem, 0.0))
    share = upstream(swirl_radius(problem) * problem.swirl_carryover)
    inertia = flow * problem.pockets.radius + slope
    source = torque + slope * downstream(state.swirl) + flow * fixed
    return _downstream_march(problem.inlet_swirl, source / inertia, flow * share / inertia)


def _march_energy(problem: Problem, state: State, found: dict[str, Shear], power: Array) -> Array:
    """Solve the energy balance with the windage held and the heat transfer linear in T."""
    source, conductance = power, np.zeros((1, 1))
    for side, wall in problem.walls.items():
        given, taken = heating(problem, wall, state.swirl, found[side].at)
        source, conductance = source + given, conductance + taken
    if not problem.flowing.all():
        # With no flow and no cooling there is no steady temperature. The result will say so.
        source = np.where(problem.flowing | (conductance > 0), source, 0.0)
    flow, specific_heat = through_flow(problem, state), downstream(problem.fluid["specific_heat"])
    inlet, capacity = problem.T_in, flow * specific_heat
    if problem.substance:
        # Near the last state T = T* + (H − H*)/c_p, which makes the heat linear in H.
        known = problem.fluid["enthalpy"]
        intercept = downstream(state.temperature) - downstream(known) / specific_heat
        source, conductance = source - conductance * intercept, conductance / specific_heat
        inlet, capacity = known[:1], flow
    total = capacity + conductance
    return _downstream_march(inlet, source / total, capacity / total)


def _downstream_march(inlet: Array, own: Array, share: Array) -> Array:
    """Return x from the inlet on, where each pocket has x = own + share·(x upstream)."""
    value = stacked(own.shape[1], (inlet, 1), (own, len(own)))
    rows = by_row(value)
    for i, kept in enumerate(by_row(filled(share, own.shape))):
        rows[i + 1] += kept * rows[i]
    return value


def _both(by_side: dict[str, Array]) -> Array:
    return by_side["rotor"] + by_side["land"]
