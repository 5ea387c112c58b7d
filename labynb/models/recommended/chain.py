"""``series``: seals one after another, with a chamber between each and the next."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from labynb import fluids
from labynb.fluids import Gas, Liquid
from labynb.fluids.real import note_vacuum
from labynb.inputs import Array, Given, Number, positive, require, sweep_shape
from labynb.models.case import model
from labynb.models.recommended import rule
from labynb.models.recommended.call import SCOPE, Estimate, estimate
from labynb.models.recommended.passage import Passage
from labynb.ranges import collect_notes, note
from labynb.results import Flow, frozen
from labynb.roots import find_root
from labynb.seals import Seal

MAX_PASSES = 30
_OF_THE_FLUID = ("T_in", "gas_constant", "density")  # notes that are the same for every seal


@dataclass(frozen=True)
class SeriesFlow(Flow):
    """The flow through seals in series. The seals, stations or chambers lie on the last axis.

    Attributes
    ----------
    mass_flow, low, high, choked
        For each seal, as in :class:`Estimate`. Seals joined by closed chambers share one flow and
        one range, which is the widest of theirs.
    pressure, temperature
        At the inlet, in each chamber and at the outlet, in Pa and K. The temperature is NaN for a
        liquid that was given none, and, with a warning, where CoolProp has no state.
    leak_off
        The flow that leaves each chamber by its pipe, in kg/s; negative if it must be supplied.
    method
        The method in words, for each seal.
    """

    low: Any
    high: Any
    pressure: Any
    temperature: Any
    leak_off: Any
    method: tuple[str, ...]


@model
def series(
    seals: Sequence[Seal],
    fluid: Gas | Liquid,
    p_in: Given,
    p_out: Given,
    T_in: Given = None,
    leak_offs: Sequence[Given] | None = None,
) -> SeriesFlow:
    """Return the flow through ``seals`` one after another, each by :func:`estimate`.

    ``leak_offs`` has an entry for each chamber between two seals: the pressure in Pa at which a
    pipe holds it, or ``None`` where it is closed and its pressure is solved for. By default all
    are closed. The fluid comes to rest in each chamber, and keeps the enthalpy of the inlet. A
    typed-in :class:`Liquid` keeps its temperature instead.

    >>> import labynb as lb
    >>> seal = lb.Labyrinth(0.1, 0.3e-3, teeth=5, pitch=5e-3, tip_width=0.5e-3, tooth_height=4e-3)
    >>> flow = lb.series([seal, lb.Slot(0.1, 0.1e-3, 0.02)], lb.AIR, 2e5, 1e5, T_in=300)
    >>> (flow.pressure / 1e5).round(2), (1e3 * flow.mass_flow).round(1)
    (array([2.  , 1.92, 1.  ]), array([13.5, 13.5]))
    """
    seals = _read_seals(seals)
    held = _read_leak_offs(leak_offs, len(seals))
    with collect_notes():  # each seal makes its own notes, at its own pressures
        cases = [SCOPE.case(seal, fluid, p_in, p_out, T_in) for seal in seals]
    inlet = cases[0]
    known = {0: inlet.p_in, **held, len(seals): inlet.p_out}
    shape = sweep_shape(
        **{f"seals[{i}]": case for i, case in enumerate(cases)},
        **{f"leak_offs[{i - 1}]": pressure for i, pressure in held.items()},
    )
    runs = list(zip(known, list(known)[1:], strict=False))
    for first, last in runs:
        require(
            known[last] <= known[first],
            "leak_offs must fall from p_in to p_out",
            known[last if last in held else first],
            "Where air leaks inward to a chamber, call estimate for that seal with air.",
        )

    def state_at(pressure: Number) -> tuple[Any, Any]:
        """Return the fluid in a chamber, and the temperature at which its properties hold."""
        there, T = fluids.throttled(fluid, inlet.p_in, T_in, pressure)
        return there, getattr(there, "temperature", T)

    pressures, states, flows = [inlet.p_in], [(fluid, T_in if T_in is not None else inlet.T_in)], []
    for first, last in runs:
        with collect_notes():
            ends = known[first], known[last]
            closed = _closed_chambers(seals[first:last], states[-1], state_at, *ends)
        pressures += [*closed, known[last]]
        states += [state_at(pressure) for pressure in pressures[first + 1 : len(seals)]]
        flows.append(
            [_through(i, seals[i], *states[i], *pressures[i : i + 2]) for i in range(first, last)]
        )
    with collect_notes():  # each seal has said whatever is amiss at its outlet
        after = [fluids.throttled(fluid, inlet.p_in, T_in, p)[1] for p in pressures[1:]]
    if isinstance(fluid, fluids.RealFluid):
        temperatures = [fluid.temperature if inlet.T_in is None else inlet.T_in, *after]
        note_vacuum(inlet.p_in, inlet.p_out)
        if any(np.isnan(T).any() for T in after):
            note(f"series: temperature is NaN where CoolProp has no state for {fluid.name}.")
    else:
        temperatures = [np.nan if T_in is None else inlet.T_in] * len(pressures)
    return _assemble(flows, pressures, temperatures, shape)


def _kelvin(T: Given) -> Any:
    """A typed-in fluid's T_in is handed on as it was given, since its unit vouches for it."""
    return None if T is None else positive("T_in", T, "K")


def _read_seals(seals: Any) -> list[Seal]:
    if not isinstance(seals, list | tuple) or not seals:
        raise ValueError(f"seals must be a list of one seal or more, not {seals!r:.60}.")
    return list(seals)


def _read_leak_offs(leak_offs: Any, seals: int) -> dict[int, Number]:
    """Return the pressure at each station that has a pipe."""
    if leak_offs is None:
        return {}
    try:
        entries = [] if isinstance(leak_offs, str | bytes | dict | set) else list(leak_offs)
    except TypeError:
        entries = []
    if len(entries) != seals - 1 or (not entries and np.size(leak_offs)):
        raise ValueError(
            f"leak_offs must list a pressure, or None, for each of the {seals - 1} chambers "
            f"between {seals} seals; got {leak_offs!r:.60}."
        )
    return {
        i + 1: positive(f"leak_offs[{i}]", pressure, "Pa")
        for i, pressure in enumerate(entries)
        if pressure is not None
    }


def _through(i: int, seal: Any, fluid: Any, T: Any, p_up: Number, p_down: Number) -> Estimate:
    with collect_notes() as notes:
        flow = estimate(seal, fluid, p_up, p_down, T)
    for message in notes:
        note(message if message.startswith(_OF_THE_FLUID) else f"Seal {i + 1}: {message}")
    return flow


def _closed_chambers(
    seals: list[Seal], first_state: tuple[Any, Any], state_at: Any, p_up: Number, p_down: Number
) -> list[Array]:
    """Return the pressures between seals that all pass one flow.

    A real fluid's properties in a chamber depend on its pressure, so the solution is repeated
    until they settle. Each case keeps the pass at which it did.
    """
    if len(seals) == 1:
        return []
    passages, states = [Passage.through(seal) for seal in seals], [first_state] * len(seals)
    pressures, settled = _balance(passages, states, p_up, p_down), np.False_
    for _ in range(MAX_PASSES):
        guesses = [np.where(np.isnan(pressure), p_up, pressure) for pressure in pressures]
        states = [first_state, *map(state_at, guesses)]
        if all(state[0] is first_state[0] for state in states):
            return list(pressures)
        again = np.where(settled, pressures, _balance(passages, states, p_up, p_down))
        settled = np.all(abs(again - pressures) <= 1e-7 * (p_up - p_down), axis=0)
        pressures = again
        if settled.all():
            return list(pressures)
    raise ValueError(
        "The pressure in a closed chamber did not settle, as the fluid's properties change too "
        "fast with it. Give that pressure in leak_offs, and adjust it until leak_off is zero."
    )


def _balance(
    passages: list[Passage], states: list[tuple[Any, Any]], p_up: Number, p_down: Number
) -> Array:
    """Find the flow whose drops add up to the whole, and return the chambers on the first axis.

    The march runs upstream, since a choked seal fixes the pressure before it and not that after.
    """
    whole = np.where(p_up > p_down, p_up - p_down, np.nan)
    links = [
        _Link(passage, fluid, _kelvin(T))
        for passage, (fluid, T) in zip(passages, states, strict=True)
    ]

    def rises(mass_flow: Array) -> list[Array]:
        """Return the pressure above ``p_down`` before each seal, from the last to the first."""
        found = [0 * mass_flow]
        for link in reversed(links):
            found.append(found[-1] + link.drop(mass_flow, p_down + found[-1], 2 * whole))
        return found[1:]

    most: Any = np.inf
    for link in links:
        most = np.minimum(most, link.flow(p_up, p_down))
    # Equal drops would leave each seal at least 1/n² of its flow under the whole drop.
    least = 0.5 * most / len(links) ** 2
    mass_flow = find_root(lambda trial: rises(trial)[-1] - whole, least, 1.001 * most)
    chambers = np.minimum(p_down + np.stack(rises(mass_flow)[-2::-1]), p_up)
    return np.stack([np.where(p_up > p_down, chamber, p_up) for chamber in chambers])


@dataclass(frozen=True)
class _Link:
    """One seal of a chain, with the fluid as it is in the chamber before it."""

    passage: Passage
    fluid: Any
    temperature: Any

    @functools.cached_property
    def viscosity(self) -> Number:
        return self.fluid.viscosity_at(self.temperature)

    def _scales(self, p_up: Number) -> tuple[Any, Any]:
        """Return the mass flow and the Reynolds number at a flux of 1."""
        scale = np.sqrt(self.fluid.density_at(p_up, self.temperature) * p_up)
        return scale * self.passage.gaps.area, self.passage.unit_reynolds(scale, self.viscosity)

    def flow(self, p_up: Number, p_down: Number) -> Any:
        (unit_flow, unit_reynolds), gas = self._scales(p_up), isinstance(self.fluid, Gas)
        ratio, drop = p_down / p_up, (p_up - p_down) / p_up
        return unit_flow * self.passage.flux(ratio, drop, gas, unit_reynolds)

    def drop(self, mass_flow: Array, p_down: Number, largest: Number) -> Array:
        passage, gas = self.passage, float(isinstance(self.fluid, Gas))

        def excess(drop: Array) -> Number:
            p_up = p_down + drop
            unit_flow, unit_reynolds = self._scales(p_up)
            flux = np.minimum(mass_flow / unit_flow, 1.2)  # beyond any answer, and below √2
            terms = gas, passage.heads, unit_reynolds, *passage.lengths
            return p_up * rule.excess(flux, p_down / p_up, drop / p_up, *terms)

        return find_root(excess, 1e-40 * largest, largest)


def _assemble(
    runs: list[list[Estimate]],
    pressures: list[Any],
    temperatures: list[Any],
    shape: tuple[int, ...],
) -> SeriesFlow:
    def along(values: list[Any]) -> Array:
        stacked = np.stack([np.broadcast_to(value, shape) for value in values], axis=-1)
        return frozen(stacked, stacked.shape)

    mass_flows: list[Array] = []
    lows, highs = [], []
    for run in runs:
        flows = along([flow.mass_flow for flow in run])
        # A very small drop has few digits, so the seal with the largest gives the flow.
        drops = -np.diff(along(pressures[len(mass_flows) :][: len(run) + 1]))
        shared = np.take_along_axis(flows, drops.argmax(axis=-1)[..., None], axis=-1)[..., 0]
        low, high = (
            shared[..., None] * along([getattr(flow, end) for flow in run]) / flows
            for end in ("low", "high")
        )
        mass_flows += [shared] * len(run)
        lows += [np.fmin.reduce(low, axis=-1, initial=np.inf).clip(max=shared)] * len(run)
        highs += [np.fmax.reduce(high, axis=-1, initial=0.0)] * len(run)
    mass_flow = along(mass_flows)
    leak_off = mass_flow[..., :-1] - mass_flow[..., 1:]
    for chamber in np.unique(np.nonzero(leak_off < -1e-6 * mass_flow[..., 1:])[-1]):
        note(
            f"series: more leaves chamber {chamber + 1} than reaches it, so its pipe must supply "
            "the rest. That is taken to have the inlet's enthalpy."
        )
    each = [flow for run in runs for flow in run]
    return SeriesFlow(
        mass_flow=mass_flow,
        choked=along([flow.choked for flow in each]),
        low=along(lows),
        high=along(highs),
        pressure=along(pressures),
        temperature=along(temperatures),
        leak_off=frozen(leak_off, leak_off.shape),
        method=tuple(flow.method for flow in each),
    )
