"""The names of real substances, and CoolProp's equation of state for each."""

import difflib
import functools
import unicodedata
from types import ModuleType
from typing import Any

from labynb.extras import require_extra

_NICKNAMES = {"steam": "Water", "sco2": "CarbonDioxide", "supercriticalco2": "CarbonDioxide"}
_HINTS = {"sodium": "INCOMP::LiqNa", "glycol": "INCOMP::MEG-30%"}
_SHORTEST_GUESSED = 5  # in a formula or a refrigerant's number, one letter makes another fluid
_EXAMPLES = (
    "Use a pure fluid such as 'air', 'steam', 'water', 'CO2' or 'methane', a liquid such as "
    "'INCOMP::MEG-30%', or a mixture by moles such as 'Methane[0.9]&Ethane[0.1]'."
)


def identify(name: Any) -> str:
    """Return CoolProp's name for a substance.

    A pure fluid is known whatever its capitals, dashes or subscripts. A name with a backend or
    fractions is read as CoolProp's ``PropsSI`` reads it.

    >>> identify("sCO₂"), identify("HEOS::Water"), identify("INCOMP::LiqNa")
    ('CarbonDioxide', 'Water', 'INCOMP::LiqNa')
    """
    require_extra("fluids", "A real fluid", "CoolProp")
    if not isinstance(name, str):
        raise _unknown(name, "")
    backend, _, fluid = name.strip().rpartition("::")
    backend = backend.upper()
    if backend in ("", "HEOS"):
        if not is_mixture(fluid):
            if spelling(fluid) in _pure_fluids():
                return _pure_fluids()[spelling(fluid)]
            if "[" not in fluid:
                raise _unknown(name, _guess(spelling(fluid[:60])))
        substance = fluid
    else:
        substance = f"{backend}::{fluid}"
    if int(coolprop().get_global_param_string("version").split(".")[0]) < 8:
        raise ImportError(f"{name} needs CoolProp 8 or later: pip install --upgrade CoolProp")
    try:
        equation_of(substance)
    except (ValueError, RuntimeError) as error:
        raise _unknown(name, f"{str(error)[:200].strip(' .')}. ") from None
    return substance


def spelling(name: str) -> str:
    """Reduce a name to its lower-case letters and digits."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", name).casefold()))


def is_mixture(substance: str) -> bool:
    """Say whether a name is that of a mixture, which has no single saturation line."""
    return "&" in substance or substance.lower().endswith(".mix")


def is_incompressible(substance: str) -> bool:
    """Say whether a name is one of CoolProp's fits to a liquid, which have no vapour."""
    return substance.startswith("INCOMP::")


def equation_of(substance: str) -> Any:
    """Return a new CoolProp state object, since one cannot be shared between threads."""
    backend, _, fluid = substance.rpartition("::")
    if "&" in backend:
        raise ValueError("Tabulated backends are not offered")
    parts, fractions = coolprop().extract_fractions(fluid)
    equation = coolprop().AbstractState(backend or "HEOS", "&".join(parts))
    if not is_incompressible(substance):
        # CoolProp itself takes fractions that do not add up, and gives wrong properties.
        if (fractions or len(parts) > 1) and abs(sum(fractions) - 1) > 1e-3:
            raise ValueError(f"Its mole fractions must add up to 1, not {sum(fractions):g}")
        if fractions:
            equation.set_mole_fractions([share / sum(fractions) for share in fractions])
    elif equation.using_volu_fractions():
        equation.set_volu_fractions(fractions or [1.0])
    else:
        equation.set_mass_fractions(fractions or [1.0])
    return equation


@functools.cache
def coolprop() -> ModuleType:
    """Import CoolProp, which takes seconds, when it is first needed."""
    from CoolProp import CoolProp

    return CoolProp


def _unknown(name: Any, hint: str) -> ValueError:
    return ValueError(f"name={name!r:.60} is not a fluid that CoolProp knows. {hint}{_EXAMPLES}")


def _guess(typed: str) -> str:
    liquids = coolprop().get_global_param_string("incompressible_list_pure").split(",")
    known = {spelling(name): f"INCOMP::{name}" for name in liquids} | _HINTS | _pure_fluids()
    cutoff = 0.75 if len(typed) >= _SHORTEST_GUESSED else 1
    near = difflib.get_close_matches(typed, known, n=1, cutoff=cutoff)
    return f"Did you mean {known[near[0]]!r}? " if near else ""


@functools.cache
def _pure_fluids() -> dict[str, str]:
    fluids, about = coolprop().FluidsList(), coolprop().get_fluid_param_string
    aliases = {
        spelling(alias): name
        for name in fluids
        for alias in (*coolprop().get_aliases(name), about(name, "CAS"))
    }
    aliases.pop("", None)
    return aliases | {spelling(name): name for name in fluids} | _NICKNAMES
