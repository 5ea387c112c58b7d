"""The states of real substances, by way of CoolProp.

A wet vapour is a homogeneous mixture: its drops move with the vapour. Its density and enthalpy are
those of equilibrium. Its speed of sound is the *frozen* one, with no time for drops to form or
evaporate, as in a jet that crosses a tooth in microseconds.
"""

import contextlib
import functools
import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from labynb.fluids.names import (
    coolprop,
    equation_of,
    identify,
    is_incompressible,
    is_mixture,
    spelling,
)
from labynb.inputs import Array, Number, require

__all__ = ["Saturation", "State", "identify", "saturation", "spelling", "state", "throttled"]

SATURATION_POINTS = 400


class State(NamedTuple):
    """Properties in SI units, each an array of the shape of the pressures and temperatures."""

    density: Array
    viscosity: Array  # NaN where CoolProp has no model of it
    specific_heat: Array
    isentropic_exponent: Array  # ρa²/p, the slope of ln p against ln ρ at constant entropy
    compressibility: Array  # Z
    enthalpy: Array
    entropy: Array
    departure: Array  # (h_ideal − h)/(c_p,ideal·T): the relative cooling on throttling to vacuum
    liquid: Array


class Saturation(NamedTuple):
    """The saturated vapour, from the triple point to the critical point."""

    pressure: Array
    temperature: Array
    enthalpy: Array
    entropy: Array


class Local(NamedTuple):
    """What a throttle needs to know of one state, or of an array of them, in SI units."""

    temperature: Any
    density: Any
    viscosity: Any
    specific_heat: Any
    isentropic_exponent: Any
    enthalpy: Any
    quality: Any  # the vapour's share of the mass; NaN in a single phase


def state(substance: str, p: Number, T: Number, quality: Number | None = None) -> State:
    """Return the properties at ``p`` in Pa and ``T`` in K, or raise if CoolProp has none.

    Wherever ``quality`` is a number and not NaN, it fixes the state in place of ``T``.
    """
    equation = equation_of(substance)
    coldest, hottest = equation.Tmin(), equation.Tmax()
    highest = _optional(equation.pmax, np.inf)
    require(
        (coldest <= T) & (hottest >= T),
        f"T must lie in CoolProp's range for {substance}, {coldest:g} to {hottest:g} K",
        T,
    )
    require(p <= highest, f"p must lie in CoolProp's range for {substance}, to {highest:g} Pa", p)

    # A complex number holds the pair, so that each distinct state is looked up once.
    pairs = np.asarray(p + 1j * (T if quality is None else np.where(quality > 0, -quality, T)))
    distinct, place = np.unique(pairs.ravel(), return_inverse=True)
    table = _table(substance, distinct.tobytes())[place]
    *numbers, liquid = (column.reshape(pairs.shape) for column in table.T)
    return State._make([*numbers, liquid == 1])


def throttled(substance: str, enthalpy: float, p: float) -> tuple[float, float, float]:
    """Return the temperature, density and Z at this enthalpy and pressure, or NaN for each."""
    equation = equation_of(substance)
    try:
        equation.update(coolprop().HmassP_INPUTS, enthalpy, p)
    except (ValueError, IndexError):  # the IF97 backend raises the second
        return np.nan, np.nan, np.nan
    return equation.T(), equation.rhomass(), _compressibility(equation, p)


def boiling_point(substance: str, p: Number, quality: float = 1) -> Any:
    """Return the temperature in K of saturation at ``p`` in Pa, or NaN if there is none.

    >>> round(float(boiling_point("Water", 10e5)), 2)
    453.03
    """
    equation = equation_of(substance)

    def at(pressure: float) -> float:
        equation.update(coolprop().PQ_INPUTS, pressure, quality)
        return equation.T() if equation.T() >= equation.Tmin() else np.nan

    return _each_distinct(at, p)


def vapour_pressure(substance: str, T: Number) -> Any:
    """Return the pressure in Pa below which a liquid at ``T`` in K boils, or NaN if unknown."""
    if (line := saturation(substance)).pressure.size:
        return np.exp(np.interp(T, line.temperature, np.log(line.pressure)))
    equation = equation_of(substance)

    def at(temperature: float) -> float:
        equation.update(coolprop().QT_INPUTS, 0, temperature)
        return equation.p()

    return _each_distinct(at, T)


@functools.cache
def saturation(substance: str) -> Saturation:
    """Return the saturation line as a table, closely spaced where it bends at the top.

    It is empty for a mixture, and for a liquid of which CoolProp knows no vapour.
    """
    rows = []
    if not (is_mixture(substance) or is_incompressible(substance)):
        equation = equation_of(substance)
        coldest, critical = equation.Tmin(), equation.T_critical()
        for below in np.linspace(1, 0.01, SATURATION_POINTS) ** 2:
            with contextlib.suppress(ValueError, IndexError):  # some fail at the very ends
                equation.update(coolprop().QT_INPUTS, 1, critical - below * (critical - coldest))
                rows.append((equation.p(), equation.T(), equation.hmass(), equation.smass()))
    return Saturation(*np.reshape(rows, (-1, 4)).T)


def read(equation: Any, p: float) -> Local:
    """Return the state that ``equation`` holds. Reading a wet one moves the equation off it."""
    T, density, enthalpy = equation.T(), equation.rhomass(), equation.hmass()
    if not is_wet(equation):
        return Local(T, density, *_of_one_phase(equation, p), enthalpy, math.nan)
    quality = min(max(equation.Q(), 0.0), 1.0)
    fluidity = heat = softness = 0.0
    for end, share in ((0, 1 - quality), (1, quality)):
        equation.update(coolprop().PQ_INPUTS, p, end)
        viscosity, specific_heat, exponent = _of_one_phase(equation, p)
        fluidity += share / viscosity  # McAdams's rule
        heat += share * specific_heat
        softness += share * density / equation.rhomass() / exponent  # Wood's rule, by volume
    return Local(T, density, 1 / fluidity, heat, 1 / softness, enthalpy, quality)


def is_wet(equation: Any) -> bool:
    """Say whether the state that ``equation`` holds has two phases."""
    return _optional(equation.phase, None) == coolprop().iphase_twophase


def _of_one_phase(equation: Any, p: float) -> tuple[float, float, float]:
    exponent = equation.rhomass() * _optional(equation.speed_sound, math.inf) ** 2 / p
    return _optional(equation.viscosity, math.nan), equation.cpmass(), exponent


@functools.lru_cache(maxsize=4)  # a fluid is checked at the states at which it was made
def _table(substance: str, pairs: bytes) -> Array:
    equation = equation_of(substance)
    states = np.frombuffer(pairs).reshape(-1, 2).tolist()
    rows = [_properties(substance, equation, p, second) for p, second in states]
    return np.reshape(rows, (-1, len(State._fields)))


def _properties(substance: str, equation: Any, p: float, second: float) -> tuple[float, ...]:
    """Look up one state. ``second`` is a temperature, or if negative, minus a quality."""
    try:
        if second > 0:
            equation.update(coolprop().PT_INPUTS, p, second)
            if is_wet(equation):
                raise ValueError("it is part liquid and part vapour")
        else:
            equation.update(coolprop().PQ_INPUTS, p, -second)
        departure = _optional(
            lambda: -equation.hmolar_residual() / (equation.cp0molar() * equation.T()), math.inf
        )
        rest = equation.smass(), departure, _is_liquid(substance, equation)
        compressibility, at = _compressibility(equation, p), read(equation, p)
    except (ValueError, IndexError) as error:
        given = f"T = {second:g} K" if second > 0 else f"quality = {-second:g}"
        raise ValueError(
            f"CoolProp cannot give {substance} at p = {p:g} Pa and {given} ({error}). "
            f"{boiling_advice(substance, p, second)}Choose a state that is neither frozen nor "
            "boiling, or type the properties into Gas or Liquid."
        ) from None
    thermal = at.specific_heat, at.isentropic_exponent, compressibility, at.enthalpy
    return at.density, at.viscosity, *thermal, *rest


def boiling_advice(substance: str, p: float, T: float) -> str:
    """Return sentences that give the saturation temperature at ``p``, if there is one."""
    if is_mixture(substance) or np.isnan(boils := boiling_point(substance, p)):
        return ""
    advice = (
        f"Its saturation temperature at that pressure is {boils:.2f} K ({boils - 273.15:.2f} °C). "
    )
    if abs(T / boils - 1) < 0.05:
        advice += "For saturated or wet vapour, give Gas.from_coolprop a quality in place of T. "
    return advice


def _is_liquid(substance: str, equation: Any) -> bool:
    if is_incompressible(substance):
        return True
    if is_wet(equation):
        return False
    if is_mixture(substance):  # CoolProp calls any dense mixture a liquid, however hot
        dense = equation.rhomolar() > equation.rhomolar_reducing()
        return dense and equation.T() < equation.T_reducing()
    # The backends do not name the phases alike, but all know the critical point.
    return equation.T() < equation.T_critical() and equation.rhomass() > equation.rhomass_critical()


def _compressibility(equation: Any, p: float) -> float:
    molar_gas_constant = 8.314462618
    return p / (_optional(equation.rhomolar, math.nan) * molar_gas_constant * equation.T())


def _optional(look_up: Callable[[], Any], otherwise: Any) -> Any:
    """Return a property that not every fluid or backend has."""
    try:
        return look_up()
    except (ValueError, IndexError):
        return otherwise


def _each_distinct(look_up: Callable[[float], float], values: Number) -> Any:
    distinct, place = np.unique(np.ravel(values), return_inverse=True)
    found = [_optional(functools.partial(look_up, value), np.nan) for value in distinct.tolist()]
    return np.array(found)[place].reshape(np.shape(values))[()]
