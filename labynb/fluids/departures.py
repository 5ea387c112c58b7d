"""Find where a real substance parts from the ideal gas or liquid that stands in for it.

Throttling keeps the enthalpy, so the pockets lie on a line of constant enthalpy from the inlet
state, and each jet on a line of constant entropy from a pocket. Every case of a sweep is examined,
and a failure is reported for one case that shows it.
"""

import contextlib
import functools
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from labynb.fluids import names, substances
from labynb.fluids.substances import State
from labynb.inputs import Array, Number

# The flow goes as √ρ and at most as 1/μ, but usually as μ^(-1/7) or less.
DENSITY_TOLERANCE = 0.02
VISCOSITY_TOLERANCE = 0.10
CHANGE_TOLERANCE = 0.05  # in Z, T or a liquid's density, from inlet to outlet
_ASSUMED = f"(the models assume a change of less than {CHANGE_TOLERANCE:.0%})"
STATIONS, MIXTURE_STATIONS = 12, 3
HOMOGENEOUS = (
    "It is taken as a homogeneous mixture, whose drops move with the vapour. That is for a fine "
    "mist of high quality: liquid that separates and runs along the walls is left out."
)


class _Sweep(NamedTuple):
    substance: str
    p_in: Array
    p_out: Array
    T_in: Array
    quality: Array  # NaN in a single phase
    inlet: State

    def at(self, case: Any) -> str:
        steam = self.substance == "Water" and not self.inlet.liquid[case]
        return (
            f"{'Steam' if steam else self.substance} from {self.p_in[case] / 1e5:.4g} bar and "
            f"{self.T_in[case]:.4g} K to {self.p_out[case] / 1e5:.4g} bar"
        )


def across(
    substance: str,
    liquid: bool,
    p_in: Number,
    p_out: Number,
    T_in: Number,
    density: Number,
    viscosity: Number,
    quality: Number = np.nan,
    phases_only: bool = False,
) -> tuple[str, ...]:
    """Return a sentence for each failure of a fluid given this inlet density and viscosity.

    ``phases_only`` is for a model that follows the real states, and so needs no stand-in.
    """
    given = np.broadcast_arrays(p_in, p_out, T_in, quality, density, viscosity)
    return _remembered(substance, liquid, phases_only, np.array(given, dtype=float).tobytes())


@functools.lru_cache(maxsize=8)  # model after model is often run on the same states
def _remembered(substance: str, liquid: bool, phases_only: bool, cases: bytes) -> tuple[str, ...]:
    p_in, p_out, T_in, quality, density, viscosity = np.frombuffer(cases).reshape(6, -1)
    if not p_in.size:
        return ()
    try:
        inlet = substances.state(substance, p_in, T_in, quality)
    except ValueError as error:
        return (f"The fluid could not be checked at the inlet. {error}",)
    sweep = _Sweep(substance, p_in, p_out, T_in, quality, inlet)
    if (wrong := inlet.liquid != liquid).any():
        case, phase = wrong.argmax(), "gas" if liquid else "liquid"
        advice = substances.boiling_advice(substance, p_in[case], T_in[case])
        return (f"{sweep.at(case)} is a {phase} at the inlet, unlike this fluid. {advice}".strip(),)
    failures, two_phase = _flashing(sweep) if liquid else _condensing(sweep, phases_only)
    if phases_only:
        return tuple(failures)
    drift = _swelling(sweep, two_phase) if liquid else _drifting(sweep, two_phase)
    return (*_far_from_home(sweep, density, viscosity), *failures, *drift)


def _far_from_home(sweep: _Sweep, density: Array, viscosity: Array) -> Iterator[str]:
    for quantity, error, tolerance in (
        ("density", density / sweep.inlet.density - 1, DENSITY_TOLERANCE),
        ("viscosity", viscosity / sweep.inlet.viscosity - 1, VISCOSITY_TOLERANCE),
    ):
        worst = np.nan_to_num(abs(error)).argmax()
        if abs(error[worst]) > tolerance:
            yield (
                f"{sweep.at(worst)}: the fluid was made at another state, and its inlet {quantity} "
                f"is {error[worst]:+.1%} out (the models assume less than {tolerance:.0%}). "
                "Make it at p_in and T_in."
            )


def _flashing(sweep: _Sweep) -> tuple[list[str], Array]:
    """Return the note on a liquid that boils, and the cases that do."""
    vapour_pressure = substances.vapour_pressure(sweep.substance, sweep.T_in)
    flashes = sweep.p_out < vapour_pressure
    if not flashes.any():
        return [], flashes
    case = flashes.argmax()
    return [
        f"{sweep.at(case)} flashes: p_out is below the vapour pressure, "
        f"{vapour_pressure[case] / 1e5:.3g} bar, and the models are for one phase."
    ], flashes


def _swelling(sweep: _Sweep, flashes: Array) -> list[str]:
    # Δρ/ρ is about Δp/(ρa²), or a few times that near the critical point.
    swell = (1 - sweep.p_out / sweep.p_in) / sweep.inlet.isentropic_exponent
    return _first_failure(sweep, ~flashes & (swell > CHANGE_TOLERANCE / 10), swell)


def _condensing(sweep: _Sweep, followed: bool) -> tuple[list[str], Array]:
    """Return the notes on a gas that is wet or turns so, and the cases that turn so unasked."""
    if names.is_mixture(sweep.substance):
        in_pockets = _mixture_condensation(sweep)
        in_jets = np.zeros_like(in_pockets)
    else:
        in_pockets, in_jets = _condensation(sweep)
    saturated, notes = sweep.quality > 0, []
    wet = saturated & (in_pockets | (sweep.quality < 1))
    in_pockets, in_jets = in_pockets & ~saturated, in_jets & ~saturated & ~in_pockets
    # A model that follows a pure fluid reports the pockets that it finds wet, heat included.
    reported = followed and not names.is_mixture(sweep.substance)
    if wet.any() and not reported:
        notes.append(f"{sweep.at(wet.argmax())} is wet. {HOMOGENEOUS}")
    if in_pockets.any() and not reported:
        notes.append(
            f"{sweep.at(in_pockets.argmax())} condenses in the pockets: throttling takes it "
            "across the saturation line, and the models are for one phase."
        )
    elif in_jets.any():
        notes.append(
            f"{sweep.at(in_jets.argmax())} may condense in the jets: the pockets stay dry, but a "
            "tooth that takes a large pressure drop cools its jet past the saturation line."
        )
    return notes, in_pockets


def _drifting(sweep: _Sweep, in_pockets: Array) -> list[str]:
    # The outlet state is slow to find, so cases that are surely within the tolerance are spared.
    # Throttling to a vacuum moves Z and T by about their departures from the ideal, and while
    # these are small, a lesser pressure drop moves them in proportion.
    reach = np.maximum(abs(1 / sweep.inlet.compressibility - 1), abs(sweep.inlet.departure))
    change = reach * (1 - sweep.p_out / sweep.p_in)
    line = substances.saturation(sweep.substance)
    coldest, critical = (line.temperature[0], line.pressure[-1]) if line.pressure.size else (0, 0)
    small = np.where(sweep.p_in < critical, 0.08, 0.025)  # a dense gas can have Z near 1 by chance
    spared = (reach < small) & (change < 0.7 * CHANGE_TOLERANCE)
    doubtful = ~in_pockets & (~spared | (sweep.T_in * (1 - reach) < coldest))
    return _first_failure(sweep, doubtful, change)


def _first_failure(sweep: _Sweep, doubtful: Array, likelihood: Array) -> list[str]:
    """Work out the outlets of the doubtful cases, likeliest first, until one fails."""
    order, seen = np.argsort(-likelihood), set()
    for case in order[doubtful[order]]:
        states = sweep.p_in[case], sweep.p_out[case], sweep.inlet.enthalpy[case]
        if states not in seen and (failures := list(_changes(sweep, case))):
            return failures
        seen.add(states)
    return []


def _condensation(sweep: _Sweep) -> tuple[Array, Array]:
    """Say which cases cross the saturation line in a pocket, and which could in a jet."""
    line, inlet = substances.saturation(sweep.substance), sweep.inlet

    def saturated(values: Array, p: Array) -> Array:
        return np.interp(np.log(p), np.log(line.pressure), values, -np.inf, -np.inf)

    # The vapour's enthalpy has one peak, so a seal's pressure nearest to it is the wettest.
    p_out = np.minimum(np.maximum(sweep.p_out, line.pressure[0]), sweep.p_in)
    wettest = np.clip(line.pressure[line.enthalpy.argmax()], p_out, sweep.p_in)
    at_inlet = (sweep.quality == 1) & (wettest == sweep.p_in)  # on the line, and leaving it
    in_pockets = (inlet.enthalpy < saturated(line.enthalpy, wettest)) & ~at_inlet

    exponent = np.maximum(inlet.isentropic_exponent, 1.01)
    sonic = (2 / (exponent + 1)) ** (exponent / (exponent - 1))
    gas_constant = sweep.p_in / (inlet.density * sweep.T_in)
    in_jets = np.zeros_like(in_pockets)
    for share in np.linspace(0, 1, STATIONS, endpoint=False):
        pocket = sweep.p_in * (p_out / sweep.p_in) ** share
        entropy = inlet.entropy + gas_constant * np.log(sweep.p_in / pocket)
        in_jets |= entropy < saturated(line.entropy, np.maximum(sonic * pocket, p_out))
    return in_pockets, in_jets


def _mixture_condensation(sweep: _Sweep) -> Array:
    """Try a few pockets of each case, since a mixture can be dry at both ends and wet between."""
    equation = names.equation_of(sweep.substance)

    @functools.cache
    def condenses(p_in: float, p_out: float, enthalpy: float) -> bool:
        for p in np.linspace(max(p_out, 1e-4 * p_in), p_in, MIXTURE_STATIONS, endpoint=False):
            with contextlib.suppress(ValueError):  # the outlet's own check reports a failure
                equation.update(names.coolprop().HmassP_INPUTS, enthalpy, p)
                if substances.is_wet(equation):
                    return True
        return False

    return np.array(list(map(condenses, sweep.p_in, sweep.p_out, sweep.inlet.enthalpy)))


def _changes(sweep: _Sweep, case: int) -> Iterator[str]:
    inlet, T_in = sweep.inlet, sweep.T_in[case]
    p_out = max(sweep.p_out[case], 1e-4 * sweep.p_in[case])  # a vacuum has no state
    T_out, density, Z_out = substances.throttled(sweep.substance, inlet.enthalpy[case], p_out)
    if np.isnan(T_out):
        yield f"{sweep.at(case)} leaves CoolProp's range before the outlet, and may freeze."
        return
    if inlet.liquid[case]:
        if abs(change := density / inlet.density[case] - 1) > CHANGE_TOLERANCE:
            yield (
                f"{sweep.at(case)} is not incompressible: its density changes by {change:+.1%} "
                f"{_ASSUMED}."
            )
        return
    Z_in = inlet.compressibility[case]
    if abs(Z_out / Z_in - 1) > CHANGE_TOLERANCE:
        drift = (p_out / density) / (sweep.p_in[case] / inlet.density[case]) - 1
        yield (
            f"{sweep.at(case)}: the compressibility factor changes from {Z_in:.3f} to {Z_out:.3f} "
            f"{_ASSUMED}, and p/ρ, which they hold, by {drift:+.1%}. "
            "Only marching follows the real states."
        )
    if abs(T_out / T_in - 1) > CHANGE_TOLERANCE:
        yield (
            f"{sweep.at(case)}: the Joule-Thomson effect changes its temperature by "
            f"{T_out - T_in:+.0f} K {_ASSUMED}."
        )
