"""Read a unit as people type it.

Only the spellings below reach pint. Left to itself it would take ``Mm`` for megametres, ``mil``
for an angle and ``C`` for coulombs, and it would work out ``9**9**9``.
"""

import functools
import re
import unicodedata
from dataclasses import dataclass
from typing import Any

from labynb.studies.text import quoted


def _spellings(**by_pint_name: str) -> dict[str, str]:
    return {typed: name for name, listed in by_pint_name.items() for typed in listed.split()}


_MASSES = _spellings(
    kg="kg kilogram kilograms",
    g="g gram grams",
    lb="lb lbm lbs pound pounds",
    tonne="t tonne metricton",
)
_TIMES = _spellings(s="s sec second", min="min minute", hour="h hr hour")
_SPELLINGS: dict[str, dict[str, str]] = {
    "m": _spellings(
        m="m metre metres meter meters",
        cm="cm centimetre centimeter",
        mm="mm millimetre millimetres millimeter millimeters",
        um="μm um micron microns micrometre micrometres micrometer micrometers",
        inch="in inch inches \" '' ′′ ”",
        thou="mil mils thou",
        ft="ft foot feet",
    ),
    "Pa": {
        **_spellings(Pa="pa pascal n/m2 newton/meter2", hPa="hpa hectopascal", torr="torr"),
        **_spellings(kPa="kpa kilopascal", MPa="mpa megapascal n/mm2", bar="bar bars"),
        **_spellings(mbar="mbar millibar", psi="psi lbf/in2 poundforcepersquareinch"),
        **_spellings(atm="atm standardatmosphere", mmHg="mmhg millimeterhg", inHg="inhg inchhg"),
        **_spellings(inH2O="inh2o inchh2o", mmH2O="mmh2o millimeterh2o"),
        **_spellings(technical_atmosphere="kgf/cm2 technicalatmosphere"),
    },
    "K": _spellings(
        K="k °k degk kelvin",
        degC="c °c oc degc degreec degreesc celsius degreecelsius degreescelsius",
        degF="f °f of degf degreef degreesf fahrenheit degreefahrenheit degreesfahrenheit",
        degR="r °r degr rankine degreerankine",
    ),
    "kg/s": {
        form.format(mass, time): f"{_MASSES[mass]}/{_TIMES[time]}"
        for mass in _MASSES
        for time in _TIMES
        for form in ("{}/{}", "{}{}-1", "{}per{}")
    }
    | {"pph": "lb/hour", "pps": "lb/s"},
    "m/s": _spellings(mps="m/s ms-1 meter/second meterpersecond", fps="ft/s foot/second"),
    "rad": _spellings(degree="° o deg degree degrees", rad="rad radian radians"),
    "rad/s": _spellings(
        rpm="rpm rev/min r/min u/min 1/min min-1 revolutionsperminute turn/minute",
        rps="rps rev/s revolutionspersecond turn/second",
    )
    | dict.fromkeys(["rad/s", "rads-1", "radian/second"], "rad/s"),
    "": dict.fromkeys(["", "-", "–", "—", "1", "#", "n", "no", "count", "number", "teeth"], "")
    | dict.fromkeys(["nounit", "none", "dimensionless", "unitless"], ""),
}
USUAL = {
    "m": ("mm", "m", "µm", "in", "mil"),
    "Pa": ("bar", "barg", "Pa", "kPa", "MPa", "psi", "psig"),
    "K": ("degC", "K", "degF", "degR"),
    "kg/s": ("g/s", "kg/s", "kg/h", "lb/s", "lb/h"),
    "m/s": ("m/s", "ft/s"),
    "rad": ("deg", "rad"),
    "rad/s": ("rpm", "rad/s", "rps"),
    "": ("-",),
}
_VOLUME_FLOW = (
    r"(?:[cd]?m3|m?l|lit(?:re|er)s?|meter3|ft3|cc|cf|gal(?:lon)?)[ns]?(?:/|per)"
    rf"(?:{'|'.join(_TIMES)}|m|d|day)|a?cf[mh]|lp[smh]|gp[mh]"
)
_DATUMS = {  # the ways to mark a pressure's unit, and whether each means gauge
    r"(.+?)[,-]?(?:g|gauge|gage|ü)": True,
    r"(?:gauge|gage)(.+)": True,
    r"(.+?)[,-]?(?:a|abs|absolute)": False,
    r"(?:absolute|abs)(.+)": False,
}


@dataclass(frozen=True)
class Unit:
    """A unit by its pint ``name``, the ``si`` unit of its kind, and whether it is ``gauge``."""

    name: str
    si: str
    gauge: bool = False

    def to_si(self, value: Any, atmosphere: float = 0.0) -> Any:
        """Convert ``value``; a gauge pressure has ``atmosphere``, in Pa, added."""
        if self.name != self.si:
            value = _registry().Quantity(value, self.name).m_as(self.si)
        return value + atmosphere if self.gauge else value


def read_unit(typed: str, si: str) -> Unit:
    """Return the unit that ``typed`` names, which must be of the same kind as ``si``.

    >>> read_unit("Bar (g)", "Pa")
    Unit(name='bar', si='Pa', gauge=True)
    """
    plain = _plain(typed)
    if "mPa" in plain and si == "Pa":
        raise ValueError("mPa is a millipascal. Write MPa for megapascals, or convert to Pa.")
    plain, known = plain.lower(), _SPELLINGS[si]
    if plain in known:
        return Unit(known[plain], si)
    for pattern, gauge in _DATUMS.items() if si == "Pa" else ():
        if (found := re.fullmatch(pattern, plain)) and found[1] in known:
            return Unit(known[found[1]], si, gauge)
    if si == "kg/s" and (advice := volume_advice(typed)):
        raise ValueError(f"{quoted(typed)} {advice}")
    if not si:
        raise ValueError(f"a count has no unit, so delete {quoted(typed)}.")
    fault = f"{quoted(typed)} is not a known unit for this column" if plain else "no unit is given"
    advice = f"Put one in brackets after the name, such as [{'], ['.join(USUAL[si])}]."
    if not plain.isascii():
        advice += " If a sign looks garbled, give --encoding (encoding= in Python)."
    raise ValueError(f"{fault}. {advice}")


def volume_advice(typed: str) -> str:
    """Return how to make a mass flow from a flow in the unit ``typed``; "" if it is no volume."""
    plain = _plain(typed).lower()
    if re.fullmatch(rf"(?:n|s|std|normal|standard)(?:{_VOLUME_FLOW})|slm|sccm|mmscfd", plain):
        return (
            "is a standard volume flow, and meters differ in their standard state. Multiply it by "
            "the gas's density at your meter's standard state, p/(R T), not at the seal's inlet, "
            "and give the result as mass_flow. For air at 101.325 kPa, 1 Nm3/h (0 degC) is "
            "0.359 g/s, 1 SLPM (0 degC) is 0.0215 g/s and 1 SCFM (60 degF) is 0.577 g/s."
        )
    if re.fullmatch(_VOLUME_FLOW, plain):
        return (
            "is a volume flow. Multiply it by the density at the meter's own pressure and "
            "temperature, and give the result as mass_flow."
        )
    return ""


def _plain(typed: str) -> str:
    plain = unicodedata.normalize("NFKC", typed.replace("˚", "°")).replace("−", "-")
    return re.sub(r"[\s()\[\]{}_.·⋅*^]", "", plain)


@functools.cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()
