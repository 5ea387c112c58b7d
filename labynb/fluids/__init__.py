"""Ideal gases and incompressible liquids in SI units, typed in or taken from CoolProp."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from labynb.fluids import departures, substances
from labynb.inputs import Given, Number, positive, require, sweep_shape
from labynb.ranges import note

LEAST_EXPONENT = 1.01


class Fluid:
    """What gases and liquids share: a dynamic viscosity, fixed or a function of temperature."""

    viscosity: Given

    def viscosity_at(self, temperature: Given) -> Any:
        """Return the dynamic viscosity in Pa s at a temperature in K."""
        if not callable(self.viscosity):
            return self.viscosity
        if temperature is None:
            raise ValueError("T_in is needed, since this fluid's viscosity depends on temperature.")
        return _evaluate(self.viscosity, temperature)

    def check_across(self, p_in: Number, p_out: Number, T_in: Number | None) -> None:
        """Note where this picture of the fluid fails across a seal. An ideal one never does."""

    def _store(self, **units: str) -> None:
        for name, unit in units.items():
            object.__setattr__(self, name, positive(name, getattr(self, name), unit))
        if not callable(self.viscosity):
            object.__setattr__(self, "viscosity", positive("viscosity", self.viscosity, "Pa*s"))
        sweep_shape(**vars(self))


@dataclass(frozen=True)
class Gas(Fluid):
    """An ideal gas with constant specific heats.

    Parameters
    ----------
    gas_constant
        The specific gas constant R, in J/(kg K).
    gamma
        The ratio of specific heats, above 1.
    viscosity
        The dynamic viscosity in Pa s, or a function that gives it from the temperature in K.

    Examples
    --------
    >>> round(Gas(gas_constant=2077, gamma=5 / 3, viscosity=2e-5).specific_heat, 1)
    5192.5
    """

    gas_constant: Given
    gamma: Given
    viscosity: Given

    def __post_init__(self) -> None:
        self._store(gas_constant="J/kg/K", gamma="")
        require(self.gamma > 1, "gamma, the ratio of specific heats, must exceed 1", self.gamma)

    @staticmethod
    def from_coolprop(name: str, p: Given, T: Given) -> "Gas":
        """Return the ideal gas that best stands in for a real one at ``p`` in Pa and ``T`` in K.

        Give the state at the seal's inlet. The gas constant is Z·R, so that the density is right,
        and ``gamma`` is the isentropic exponent ρa²/p (held at 1.01 or more), so that the speed of
        sound and the expansion in a jet are right. ``specific_heat`` follows from these two, and is
        the real c_p only where the gas is nearly ideal. The viscosity is that at ``p`` and ``T``.

        A model given this gas warns if it would condense, if its compressibility factor Z or its
        temperature changes by more than 5% across the seal, or if the inlet is far from this state.
        ``name`` is a CoolProp fluid or "steam", in any capitals; it needs the ``fluids`` extra.

        >>> steam = Gas.from_coolprop("steam", p=10e5, T=573.15)
        >>> round(steam.gas_constant), round(steam.gamma, 2)
        (450, 1.3)
        """
        return _look_up(name, p, T, liquid=False)

    @property
    def specific_heat(self) -> Any:
        """The specific heat at constant pressure, γR/(γ − 1), in J/(kg K)."""
        return self.gamma * self.gas_constant / (self.gamma - 1)

    def density_at(self, pressure: Number, temperature: Number) -> Any:
        """Return p/(RT) in kg/m³, from a pressure in Pa and a temperature in K."""
        return pressure / (self.gas_constant * temperature)


@dataclass(frozen=True)
class Liquid(Fluid):
    """A liquid of constant density.

    Parameters
    ----------
    density
        In kg/m³.
    viscosity
        The dynamic viscosity in Pa s, or a function that gives it from the temperature in K.
    specific_heat
        In J/(kg K). Only a temperature rise needs it.
    """

    density: Given
    viscosity: Given
    specific_heat: Given = None

    def __post_init__(self) -> None:
        heat = {} if self.specific_heat is None else {"specific_heat": "J/kg/K"}
        self._store(density="kg/m**3", **heat)

    @staticmethod
    def from_coolprop(name: str, p: Given, T: Given) -> "Liquid":
        """Return a liquid with the properties that a real one has at ``p`` in Pa and ``T`` in K.

        A model given this liquid warns if it would flash to vapour, if its density changes by more
        than 5% across the seal, or if the inlet is far from this state. ``name`` is a CoolProp
        fluid, in any capitals; it needs the ``fluids`` extra.

        >>> round(Liquid.from_coolprop("water", p=1e5, T=293.15).density, 1)
        998.2
        """
        return _look_up(name, p, T, liquid=True)

    def density_at(self, pressure: Number, temperature: Number | None) -> Any:
        """Return the density in kg/m³, which is the same at every state."""
        return self.density


@dataclass(frozen=True)
class _RealGas(Gas):
    name: str

    def check_across(self, p_in: Number, p_out: Number, T_in: Any) -> None:
        picture = self.density_at(p_in, T_in), self.viscosity_at(T_in)
        for failure in departures.across(self.name, False, p_in, p_out, T_in, *picture):
            note(failure)


@dataclass(frozen=True)
class _RealLiquid(Liquid):
    name: str = field(kw_only=True)
    temperature: Number = field(kw_only=True)

    def check_across(self, p_in: Number, p_out: Number, T_in: Number | None) -> None:
        T_in = self.temperature if T_in is None else T_in
        picture = self.density, self.viscosity_at(T_in)
        for failure in departures.across(self.name, True, p_in, p_out, T_in, *picture):
            note(failure)


def from_coolprop(name: str, p: Given, T: Given) -> Gas | Liquid:
    """Return a :class:`Gas` or a :class:`Liquid`, whichever ``name`` is at ``p`` and ``T``.

    Above its critical temperature a fluid counts as a gas, and "steam" must be one. All the states
    of a sweep must be of one phase. See :meth:`Gas.from_coolprop` and :meth:`Liquid.from_coolprop`.

    >>> isinstance(from_coolprop("CO₂", p=60e5, T=280), Liquid)
    True
    """
    return _look_up(name, p, T, liquid=None)


def _look_up(name: str, p: Given, T: Given, liquid: bool | None) -> Any:
    p, T = positive("p", p, "Pa"), positive("T", T, "K")
    shape = sweep_shape(p=p, T=T)
    substance = substances.identify(name)
    real = substances.state(substance, p, T)
    if liquid is None:
        liquid = substances.spelling(name) != "steam" and 2 * real.liquid.sum() > real.liquid.size
    if (wrong := real.liquid != liquid).any():
        p, T = (np.broadcast_to(value, shape)[wrong][0] for value in (p, T))
        wanted, found = ("liquid", "gas") if liquid else ("gas", "liquid")
        raise ValueError(
            f"{name} is a {found} at p = {p:g} Pa and T = {T:g} K, not a {wanted}. Check that p is "
            f"absolute and T is in K, or use {found.title()}.from_coolprop for that state."
        )
    if liquid:
        return _RealLiquid(
            real.density, real.viscosity, real.specific_heat, name=substance, temperature=T
        )
    if (real.isentropic_exponent < 1).any():
        note(
            f"{substance}: the isentropic exponent, {real.isentropic_exponent.min():.3f}, is "
            f"outside an ideal gas's range, above 1. It is held at {LEAST_EXPONENT}.",
            stacklevel=4,
        )
    gamma = np.maximum(real.isentropic_exponent, LEAST_EXPONENT)
    return _RealGas(p / (real.density * T), gamma, real.viscosity, substance)


def air_viscosity(temperature: Number) -> Number:
    """Return the viscosity of air in Pa s by Sutherland's law, 1.458e-6·T^1.5/(T + 110.4).

    The temperature is in K. The law is good to a few per cent from 200 to 1000 K.

    >>> f"{air_viscosity(300.0):.3e}"
    '1.846e-05'
    """
    return 1.458e-6 * temperature * np.sqrt(temperature) / (temperature + 110.4)


def _evaluate(viscosity: Callable[[Any], Given], temperature: Given) -> Any:
    """Call a viscosity function where there is a temperature; a failed case stays NaN."""
    if hasattr(temperature, "m_as"):
        temperature = positive("temperature", temperature, "K")
    known = np.isfinite(temperature) & np.greater(temperature, 0)
    if not known.all():
        values = np.full(known.shape, np.nan)
        if known.any():
            values[known] = _evaluate(viscosity, np.asarray(temperature)[known])
        return values
    try:
        values = viscosity(temperature)
    except (TypeError, ValueError):
        if np.ndim(temperature) == 0:
            raise
        # A function written with `math` or `if` takes one temperature at a time.
        values = np.vectorize(lambda one: _evaluate(viscosity, one), otypes=[float])(temperature)
    return positive("viscosity", values, "Pa*s")


AIR = Gas(gas_constant=287.0, gamma=1.4, viscosity=air_viscosity)
