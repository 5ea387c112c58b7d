"""Find numbers and phrases in a chapter's Markdown."""

import re
from typing import NamedTuple

_PLAIN = str.maketrans("−⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "--0123456789")
_POWER = r"10(?:\^\{[-−+]?\d+\}|\^\d|⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)"
_NUMBER = re.compile(
    rf"""
    [_^]\{{[^{{}}]*\}} | \]\([^)]*\) | \\[A-Za-z]+ | [_^]\d | [A-Za-z][A-Za-z0-9]*  # not numbers
    | (?P<sign>(?<![\w%)}}-])[-−])?
      (?: (?P<bare>{_POWER})
        | (?P<whole>[1-9]\d{{0,2}}(?:(?:,|\{{,\}}|\\,)\d{{3}}(?!\d))+|\d+) (?:\.(?P<decimals>\d+))?
          (?: e(?P<e>[-+]?\d+) | \s*(?:\\times|\\cdot|×)\s*(?P<power>{_POWER}) )? )
    """,
    re.VERBOSE,
)


class Printed(NamedTuple):
    """A number as a text prints it, and how far from it a value may be and still round to it."""

    text: str
    value: float
    rounding: float


def numbers_in(phrase: str) -> list[Printed]:
    r"""Return the numbers in a phrase, leaving out subscripts, exponents and parts of names.

    From 1000 up, a whole number's last zeros count as rounding, down to two significant figures.

    >>> [n[1:] for n in numbers_in(r"$p_1 = -1.2 \times 10^5$, CO2 at 12,000 or 2-4.5")]
    [(-120000.0, 5000.0), (12000.0, 500.0), (2.0, 0.5), (4.5, 0.05)]
    """
    found = []
    for match in _NUMBER.finditer(phrase):
        if not (match["whole"] or match["bare"]):
            continue
        whole, decimals = re.sub(r"\D", "", match["whole"] or "1"), match["decimals"] or ""
        power = (match["bare"] or match["power"] or "100")[2:].translate(_PLAIN).strip("^{}")
        exponent = int(match["e"] or power)
        place = -len(decimals)
        if not decimals and len(whole) > 3:
            place = len(whole) - max(len(whole.rstrip("0")), 2)
        value = float(f"{'-' if match['sign'] else ''}{whole}.{decimals}e{exponent}")
        found.append(Printed(match[0], value, float(f"0.5e{place + exponent}")))
    return found


def stands_in(phrase: str, markdown: str) -> bool:
    r"""Say whether the phrase is in the text, white space aside, and cuts no number short.

    >>> stands_in("is 16% low", "> It is 16%\n> low."), stands_in("6% low", "It is 1.6% low.")
    (True, False)
    """
    text = " ".join(re.sub(r"(?m)^>", "", markdown).split())
    phrase = " ".join(phrase.split())
    before = r"(?<!\d)(?<!\d[.,])" if phrase[:1].isdigit() else ""
    after = r"(?![.,]?\d)" if phrase[-1:].isdigit() else ""
    return re.search(before + re.escape(phrase) + after, text) is not None
