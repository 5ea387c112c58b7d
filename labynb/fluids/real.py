"""Gases and liquids made from CoolProp, which remember the substance that they stand for."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from labynb.fluids import departures, names, substances
from labynb.fluids.ideal import Fluid, Gas, Liquid, UnknownViscosity
from labynb.fluids.pockets import Follower
from labynb.fluids.substances import Local
from labynb.inputs import Given, Number, finite, non_negative, positive, require, sweep_shape
from labynb.ranges import note

LEAST_EXPONENT = 1.01
SATURATION_SLACK = 0.5  # K; a T_in copied from a steam table is this near to the true one
JUST_LIQUID = 1 - 1e-5  # of the boiling point, at which p and T alone do not fix a state
VACUUM = 1e-4  # of p_in; a state is looked up at no lower a pressure, as a vacuum has none


@dataclass(frozen=True, kw_only=True)
class RealFluid(Fluid):
    """What a fluid made from CoolProp knows beyond its constants.

    Attributes
    ----------
    name
        CoolProp's name for the substance.
    temperature, quality
        Those at which it was made. The quality is NaN in a single phase.
    looked_up
        The constants as CoolProp gave them, by which one that the user has set is known.
    followed
        Set by a model that looks up each state, and so needs no warning about the constants.
    carried
        The cases in which :func:`throttled` found no state, and kept the inlet's properties.
    """

    name: str
    temperature: Number
    quality: Number = field(default=np.nan, compare=False)  # NaN equals nothing
    looked_up: dict[str, Any] = field(default_factory=dict, repr=False, compare=False)
    followed: bool = field(default=False, repr=False)
    carried: Any = field(default=False, repr=False, compare=False)

    @property
    def own_viscosity(self) -> bool:
        """Whether the viscosity is other than CoolProp's."""
        return self._differs("viscosity")

    @property
    def altered(self) -> bool:
        """Whether another constant has been replaced, so that CoolProp's states do not apply."""
        return any(map(self._differs, self.looked_up.keys() - {"viscosity"}))

    def _differs(self, constant: str) -> bool:
        return not np.array_equal(getattr(self, constant), self.looked_up.get(constant, np.nan))

    def inlet_temperature(self, p_in: Number, T_in: Number | None) -> Any:
        if not np.any(saturated := np.greater(self.quality, 0)):
            return T_in
        sweep_shape(quality=self.quality, p_in=p_in, T_in=T_in)
        boils = _boiling_point(self.name, p_in, saturated, "p_in")
        if T_in is not None and np.any(saturated & (abs(T_in - boils) > SATURATION_SLACK)):
            note(
                f"{self.name} was made by its quality, so its saturation temperature at p_in is "
                "used, and not T_in, which differs. Leave T_in out, or make the fluid by its T."
            )
        found = np.where(saturated, boils, self.temperature if T_in is None else T_in)
        return found if found.ndim else float(found)

    def check_across(self, p_in: Number, p_out: Number, T_in: Number | None) -> None:
        T_in = self.temperature if T_in is None else T_in
        density = self.density_at(p_in, T_in)  # type: ignore[attr-defined]
        picture = density, np.nan if self.own_viscosity else self.viscosity, self.quality
        liquid = isinstance(self, Liquid)
        *cases, carried = np.broadcast_arrays(p_in, p_out, T_in, *picture, self.carried)
        known: list[Any] = [*(values[~carried] for values in cases), self.followed]
        for failure in departures.across(self.name, liquid, *known):
            note(failure)

    def inlet_state(self, p_in: Number, T_in: Number | None) -> Local:
        """Return CoolProp's state at the inlet, or raise ``ValueError`` if it has none."""
        T_in = self.temperature if T_in is None else T_in
        at = substances.state(self.name, p_in, T_in, self.quality)
        values = at.density, at.viscosity, at.specific_heat, at.isentropic_exponent, at.enthalpy
        return Local._make(np.broadcast_arrays(T_in, *values, self.quality))


@dataclass(frozen=True)
class _RealGas(RealFluid, Gas):
    pass


@dataclass(frozen=True)
class _RealLiquid(RealFluid, Liquid):
    pass


def from_coolprop(
    name: str, p: Given, T: Given = None, *, quality: Given = None, viscosity: Given = None
) -> Gas | Liquid:
    """Return a :class:`Gas` or a :class:`Liquid`, whichever ``name`` is at ``p`` and ``T``.

    Above its critical temperature a fluid counts as a gas, as does one given by its ``quality``,
    and "steam" must be one. All the states of a sweep must be of one phase. See
    :meth:`Gas.from_coolprop` and :meth:`Liquid.from_coolprop`.

    >>> isinstance(from_coolprop("CO₂", p=60e5, T=280), Liquid)
    True
    """
    return look_up(name, p, T, quality, viscosity, liquid=None)


def note_vacuum(p_in: Number, p_out: Number) -> None:
    """Warn where the outlet's state is looked up at a higher pressure than was asked for."""
    if np.any(p_out < VACUUM * p_in):
        note(f"p_out is close to a vacuum, so the exit temperature is that at {VACUUM:g} p_in.")


def throttled(fluid: Fluid, p_in: Given, T_in: Given, p_out: Given) -> tuple[Any, Any]:
    """Return the fluid and its temperature in K after throttling from ``p_in`` to ``p_out``.

    The enthalpy is kept. A fluid that was typed in comes back as it is, with ``T_in``. One from
    CoolProp is made again at the new state, and stays a gas or a liquid: a gas may come back wet,
    and a liquid that flashes comes back as the saturated liquid, with a warning. Where CoolProp
    has no state, the temperature is NaN and the fluid keeps its inlet properties, with a warning.
    A vacuum has no state, so a ``p_out`` below 0.0001 ``p_in`` is raised to that, with a warning.

    >>> steam = Gas.from_coolprop("steam", 120e5, 773.15)
    >>> round(throttled(steam, 120e5, 773.15, 20e5)[1] - 273.15)
    446
    """
    if not isinstance(fluid, RealFluid):
        return fluid, T_in
    p_in, p_out = positive("p_in", p_in, "Pa"), non_negative("p_out", p_out, "Pa")
    T_in = fluid.inlet_temperature(p_in, None if T_in is None else positive("T_in", T_in, "K"))
    if T_in is None and isinstance(fluid, Gas):
        raise ValueError("T_in is needed for a gas: give the inlet temperature in K.")
    note_vacuum(p_in, p_out)
    p_out, *start = np.broadcast_arrays(
        np.maximum(p_out, VACUUM * p_in), *fluid.inlet_state(p_in, T_in)
    )
    inlet = Local._make(value.ravel() for value in start)
    states = Follower(fluid.name).along(inlet, p_out.reshape(1, -1), inlet.enthalpy[None])
    before, after = (Local._make(row[i].reshape(p_out.shape) for row in states) for i in (0, 1))

    liquid = isinstance(fluid, Liquid)
    T_out, lost = after.temperature, np.isnan(after.temperature)
    if liquid:
        wet = after.quality >= 0
        flashes = wet | (p_out < substances.vapour_pressure(fluid.name, T_out))
        if flashes.any():
            boils = JUST_LIQUID * substances.boiling_point(fluid.name, p_out, quality=0)
            lost = lost | (flashes & (np.isnan(boils) | names.is_mixture(fluid.name)))
            flashes = flashes & ~lost
        if flashes.any():
            note(
                f"{fluid.name} flashes on throttling to {p_out[flashes][0] / 1e5:.4g} bar. The "
                "saturated liquid is carried on, and its vapour is left out."
            )
            p, T = np.where(flashes, [p_out, boils], np.broadcast_arrays(p_in, before.temperature))
            after = Local._make(np.where(flashes, fluid.inlet_state(p, T), after))
            T_out = np.where(wet & flashes, boils, T_out)
    if lost.any():
        note(
            f"{fluid.name} flashes, freezes or leaves CoolProp's range on throttling to "
            f"{p_out[lost][0] / 1e5:.4g} bar. Its inlet properties are carried on."
        )
    state = Local._make(np.where(lost, before, after))
    viscosity = fluid.viscosity if fluid.own_viscosity and fluid.has_viscosity else None
    made = _make(fluid.name, np.asarray(np.where(lost, p_in, p_out)), state, viscosity, liquid)
    return replace(made, carried=lost), T_out if np.ndim(T_out) else float(T_out)


def look_up(
    name: str, p: Given, T: Given, quality: Given, viscosity: Given, liquid: bool | None
) -> Any:
    """Check the arguments of a ``from_coolprop``, and make the fluid. ``liquid`` may be either."""
    if (T is None) == (quality is None):
        raise ValueError(
            "Give either T in K or, for a saturated or wet vapour, its quality. At saturation the "
            "pressure fixes the temperature."
        )
    p, substance = positive("p", p, "Pa"), names.identify(name)
    if quality is None:
        T, quality = positive("T", T, "K"), np.nan
    else:
        quality = _read_quality(substance, quality)
        sweep_shape(p=p, quality=quality)
        T = _boiling_point(substance, p, True, "p")
    shape = sweep_shape(p=p, T=T, quality=quality)
    real = substances.state(substance, p, T, quality)
    if liquid is None:
        liquid = names.spelling(name) != "steam" and 2 * real.liquid.sum() > real.liquid.size
    if (wrong := real.liquid != liquid).any():
        p, T = (np.broadcast_to(value, shape)[wrong][0] for value in (p, T))
        wanted, found = ("liquid", "gas") if liquid else ("gas", "liquid")
        raise ValueError(
            f"{name} is a {found} at p = {p:g} Pa and T = {T:g} K, not a {wanted}. "
            f"{substances.boiling_advice(substance, p, T)}Check that p is absolute and T is in K, "
            f"or use {found.title()}.from_coolprop for that state."
        )
    thermal = real.specific_heat, real.isentropic_exponent, real.enthalpy
    state = Local(T, real.density, real.viscosity, *thermal, quality)
    return _make(substance, p, state, viscosity, liquid)


def _make(substance: str, p: Number, state: Local, viscosity: Given, liquid: bool) -> RealFluid:
    T, quality = (x if np.ndim(x) else float(x) for x in (state.temperature, state.quality))
    known: dict[str, Any] = {"name": substance, "temperature": T}
    known["looked_up"] = looked_up = {"viscosity": state.viscosity}
    if viscosity is None:
        modelled = np.all(state.viscosity > 0)
        viscosity = state.viscosity if modelled else UnknownViscosity(substance)
    if liquid:
        looked_up |= {"density": state.density, "specific_heat": state.specific_heat}
        return _RealLiquid(state.density, viscosity, state.specific_heat, **known)
    if np.any(state.isentropic_exponent < 1):
        note(
            f"{substance}: the isentropic exponent, {state.isentropic_exponent.min():.3f}, is "
            f"outside an ideal gas's range, above 1. It is held at {LEAST_EXPONENT}.",
            stacklevel=5,
        )
    gamma = np.maximum(state.isentropic_exponent, LEAST_EXPONENT)
    looked_up |= {"gas_constant": p / (state.density * T), "gamma": gamma}
    return _RealGas(looked_up["gas_constant"], gamma, viscosity, quality=quality, **known)


def _read_quality(substance: str, quality: Given) -> Any:
    if names.is_mixture(substance) or names.is_incompressible(substance):
        raise ValueError(f"quality is for a pure fluid that has a vapour, not for {substance}.")
    quality = finite("quality", quality)
    require(
        (quality > 0) & (quality <= 1),
        "quality is the vapour's share of the mass, so it must be above 0 and at most 1",
        quality,
        "Dry saturated vapour is 1. For a liquid, use Liquid.from_coolprop.",
    )
    return quality


def _boiling_point(substance: str, p: Number, needed: Any, argument: str) -> Any:
    boils, line = substances.boiling_point(substance, p), substances.saturation(substance).pressure
    require(
        np.isfinite(boils) | np.logical_not(needed),
        f"{argument} must lie between the triple and critical points of {substance}, "
        f"{line[0]:.4g} to {line[-1]:.4g} Pa, for it to have a quality",
        p,
    )
    return boils
