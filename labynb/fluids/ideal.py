"""Ideal gases and incompressible liquids in SI units."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NoReturn

import numpy as np

from labynb.inputs import Given, Number, positive, require, sweep_shape


@dataclass(frozen=True)
class UnknownViscosity:
    """Stands where a viscosity would, so that only a model that needs one is refused."""

    substance: str

    def __call__(self, temperature: Given) -> NoReturn:
        raise ValueError(
            f"This model needs a viscosity, and CoolProp has none for {self.substance}. Give "
            "from_coolprop one, in Pa s or as a function of T in K: viscosity=..."
        )


class Fluid:
    """What gases and liquids share: a dynamic viscosity, fixed or a function of temperature."""

    viscosity: Given

    @property
    def has_viscosity(self) -> bool:
        """Whether the viscosity is known. CoolProp has no model of it for many fluids."""
        return not isinstance(self.viscosity, UnknownViscosity)

    def viscosity_at(self, temperature: Given) -> Any:
        """Return the dynamic viscosity in Pa s at a temperature in K."""
        if not callable(self.viscosity):
            return self.viscosity
        if not self.has_viscosity:
            self.viscosity(temperature)
        if temperature is None:
            raise ValueError("T_in is needed, since this fluid's viscosity depends on temperature.")
        return _evaluate(self.viscosity, temperature)

    def inlet_temperature(self, p_in: Number, T_in: Number | None) -> Any:
        """Return ``T_in``, or for a saturated vapour the temperature that ``p_in`` fixes."""
        return T_in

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
    def from_coolprop(
        name: str, p: Given, T: Given = None, *, quality: Given = None, viscosity: Given = None
    ) -> "Gas":
        """Return a real gas, with the constants of the ideal gas that best stands in for it.

        Give the state at the seal's inlet. The gas constant is Z·R, so that the density is right,
        and ``gamma`` is the isentropic exponent ρa²/p (held at 1.01 or more), so that the speed of
        sound and the expansion in a jet are right. ``specific_heat`` follows from these two, and is
        the real c_p only where the gas is nearly ideal.

        ``marching`` takes each pocket's state from CoolProp. The other models use the constants,
        and warn if the gas would condense, if its compressibility factor Z or its temperature
        changes by more than 5% across the seal, or if the inlet is far from this state.

        Parameters
        ----------
        name
            A pure fluid or "steam", in any capitals, or a name as CoolProp writes it, such as
            ``"IF97::Water"`` or ``"Methane[0.9]&Ethane[0.1]"``. It needs the ``fluids`` extra.
        p, T
            In Pa and K.
        quality
            In place of ``T``: the vapour's share of the mass, 1 for dry saturated vapour. Models
            then need no ``T_in``. A wet vapour is taken as a homogeneous mixture, whose drops move
            with the vapour and neither form nor evaporate within a jet.
        viscosity
            In Pa s, or a function of the temperature in K, in place of CoolProp's. If neither
            gives one, only a model that needs it is refused.

        Examples
        --------
        >>> steam = Gas.from_coolprop("steam", p=10e5, T=573.15)
        >>> round(steam.gas_constant), round(steam.gamma, 2)
        (450, 1.3)
        >>> round(Gas.from_coolprop("steam", p=10e5, quality=1).gas_constant)
        429
        """
        from labynb.fluids.real import look_up  # which builds on this module

        return look_up(name, p, T, quality, viscosity, liquid=False)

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
    def from_coolprop(name: str, p: Given, T: Given, *, viscosity: Given = None) -> "Liquid":
        """Return a liquid with the properties that a real one has at ``p`` in Pa and ``T`` in K.

        A model given this liquid warns if it would flash to vapour, if its density changes by more
        than 5% across the seal, or if the inlet is far from this state. ``marching`` takes each
        pocket's state from CoolProp. ``name`` and ``viscosity`` are as for
        :meth:`Gas.from_coolprop`; CoolProp's liquids, such as ``"INCOMP::LiqNa"`` and
        ``"INCOMP::MEG-30%"``, are known too.

        >>> round(Liquid.from_coolprop("water", p=1e5, T=293.15).density, 1)
        998.2
        """
        from labynb.fluids.real import look_up  # which builds on this module

        return look_up(name, p, T, None, viscosity, liquid=True)

    def density_at(self, pressure: Number, temperature: Number | None) -> Any:
        """Return the density in kg/m³, which is the same at every state."""
        return self.density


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
