"""Real substances, by way of CoolProp, which is imported only when one is asked for."""

import difflib
import functools
import unicodedata
from types import ModuleType
from typing import Any, NamedTuple

import numpy as np

from labynb.extras import require_extra
from labynb.inputs import Array, Number, require

SATURATION_POINTS = 400


class State(NamedTuple):
    """Properties in SI units, each an array of the shape of the pressures and temperatures."""

    density: Array
    viscosity: Array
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


def identify(name: Any) -> str:
    """Return CoolProp's name for a substance, whatever the capitals, dashes or subscripts."""
    require_extra("fluids", "A real fluid", "CoolProp")
    known = _names()
    if isinstance(name, str) and spelling(name) in known:
        return known[spelling(name)]
    near = difflib.get_close_matches(spelling(str(name)[:60]), known, n=1)
    hint = f"Did you mean {known[near[0]]!r}? " if near else ""
    raise ValueError(
        f"name={name!r:.60} is not a fluid that CoolProp knows. {hint}Use one of its pure "
        "fluids, such as 'air', 'steam', 'water', 'CO2', 'hydrogen', 'nitrogen' or 'methane'."
    )


def spelling(name: str) -> str:
    """Reduce a name to its lower-case letters and digits."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", name).casefold()))


def state(substance: str, p: Number, T: Number) -> State:
    """Return the properties at ``p`` in Pa and ``T`` in K, or raise if CoolProp has none."""
    equation = _equation(substance)
    coldest, hottest, highest = equation.Tmin(), equation.Tmax(), equation.pmax()
    require(
        (coldest <= T) & (hottest >= T),
        f"T must lie in CoolProp's range for {substance}, {coldest:g} to {hottest:g} K",
        T,
    )
    require(p <= highest, f"p must lie in CoolProp's range for {substance}, to {highest:g} Pa", p)

    # A complex number holds the pair, so that each distinct state is looked up once.
    pairs = np.asarray(p + 1j * T)
    distinct, place = np.unique(pairs.ravel(), return_inverse=True)
    table = _table(substance, distinct.tobytes())[place]
    *numbers, liquid = (column.reshape(pairs.shape) for column in table.T)
    return State._make([*numbers, liquid == 1])


def throttled(substance: str, enthalpy: float, p: float) -> tuple[float, float, float]:
    """Return the temperature, density and Z at this enthalpy and pressure, or NaN for each."""
    equation = _equation(substance)
    try:
        equation.update(_coolprop().HmassP_INPUTS, enthalpy, p)
    except ValueError:
        return np.nan, np.nan, np.nan
    return equation.T(), equation.rhomass(), equation.compressibility_factor()


@functools.cache
def saturation(substance: str) -> Saturation:
    """Return the saturation line as a table, closely spaced where it bends at the top."""
    equation = _equation(substance)
    coldest, critical = equation.Tmin(), equation.T_critical()
    rows = []
    for below in np.linspace(1, 0.01, SATURATION_POINTS) ** 2:
        try:
            equation.update(_coolprop().QT_INPUTS, 1, critical - below * (critical - coldest))
        except ValueError:  # some equations do not converge at the very ends
            continue
        rows.append((equation.p(), equation.T(), equation.hmass(), equation.smass()))
    return Saturation(*np.transpose(rows))


@functools.lru_cache(maxsize=4)  # a fluid is checked at the states at which it was made
def _table(substance: str, pairs: bytes) -> Array:
    equation = _equation(substance)
    states = np.frombuffer(pairs).reshape(-1, 2).tolist()
    rows = [_properties(substance, equation, p, T) for p, T in states]
    return np.reshape(rows, (-1, len(State._fields)))


def _properties(substance: str, equation: Any, p: float, T: float) -> tuple[float, ...]:
    coolprop = _coolprop()
    try:
        equation.update(coolprop.PT_INPUTS, p, T)
        density, ideal_heat = equation.rhomass(), equation.cp0molar()
        return (
            density,
            equation.viscosity(),
            equation.cpmass(),
            density * equation.speed_sound() ** 2 / p,
            equation.compressibility_factor(),
            equation.hmass(),
            equation.smass(),
            -equation.hmolar_residual() / (ideal_heat * T),
            equation.phase() in (coolprop.iphase_liquid, coolprop.iphase_supercritical_liquid),
        )
    except ValueError as error:
        raise ValueError(
            f"CoolProp cannot give {substance} at p = {p:g} Pa and T = {T:g} K ({error}). Choose "
            "a state that is neither frozen nor boiling, or type the properties into Gas or Liquid."
        ) from None


@functools.cache
def _coolprop() -> ModuleType:
    from CoolProp import CoolProp

    return CoolProp


def _equation(substance: str) -> Any:
    # A new one for each call, as CoolProp's state objects cannot be shared between threads.
    return _coolprop().AbstractState("HEOS", substance)


@functools.cache
def _names() -> dict[str, str]:
    coolprop = _coolprop()
    fluids = coolprop.FluidsList()
    aliases = {spelling(alias): name for name in fluids for alias in coolprop.get_aliases(name)}
    aliases.pop("", None)
    return aliases | {spelling(name): name for name in fluids} | {"steam": "Water"}
