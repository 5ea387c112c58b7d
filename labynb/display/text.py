"""Labels and numbers as escaped markup.

Readouts change as a slider moves and must show with scripts off, so their maths cannot wait for
MathJax. The little TeX that a label needs is set here with Unicode, italics and subscripts.
"""

import math
import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from html import escape
from numbers import Integral
from typing import NamedTuple

_SYMBOLS = {
    **dict.fromkeys([",", ":", ";"], "\u2009"),
    **dict.fromkeys([" ", "quad"], "\u00a0"),
    **dict.fromkeys(["!", "left", "right"], ""),
    **{name: name for name in ["%", "{", "}", "_", "min", "max"]},
    **{name: name + "\u2009" for name in ["ln", "log", "exp", "sin", "cos", "tan"]},
    **{"times": "×", "cdot": "·", "pm": "±", "infty": "∞", "partial": "∂", "circ": "∘"},
    **{"le": "≤", "leq": "≤", "ge": "≥", "geq": "≥", "approx": "≈", "propto": "∝", "to": "→"},
    **{"ell": "ℓ", "ast": "*", "star": "*", "prime": "′", "sum": "Σ", "lambda": "λ"},
    **{"ne": "≠", "sim": "∼", "ll": "≪", "gg": "≫", "dots": "…", "langle": "⟨", "rangle": "⟩"},
    **{"Lambda": "Λ", "varphi": "φ", "phi": "ϕ", "varepsilon": "ε"},
}
_ACCENTS = {
    "dot": "\u0307",
    "bar": "\u0304",
    "overline": "\u0304",
    "hat": "\u0302",
    "tilde": "\u0303",
}
_UPRIGHT = {"mathrm", "text", "textrm", "operatorname", "mathbf", "mathsf"}
_SCRIPT = str.maketrans("ABCDEFGHIJKLMNOPQRSTUVWXYZ", "𝒜ℬ𝒞𝒟ℰℱ𝒢ℋℐ𝒥𝒦ℒℳ𝒩𝒪𝒫𝒬ℛ𝒮𝒯𝒰𝒱𝒲𝒳𝒴𝒵")
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class _Run(NamedTuple):
    text: str
    italic: bool = False
    level: int = 0  # -1 for a subscript, 1 for a superscript


def _symbol(name: str) -> str:
    if name in _SYMBOLS:
        return _SYMBOLS[name]
    case = "CAPITAL" if name[0].isupper() else "SMALL"
    try:
        return unicodedata.lookup(f"GREEK {case} LETTER {name.upper()}")
    except KeyError:
        return "\\" + name


def _bracketed(runs: list[_Run], level: int) -> list[_Run]:
    body = "".join(run.text for run in runs if run.level == level)
    if len(body) == 1 or body.isdigit():
        return runs
    return [_Run("(", False, level), *runs, _Run(")", False, level)]


def _atom(token: str, rest: Iterator[str], italic: bool, level: int) -> list[_Run]:
    """Set one token, taking its arguments from the tokens that follow."""

    def argument(italic: bool = italic, level: int = level) -> list[_Run]:
        return _atom(next((part for part in rest if part != " "), ""), rest, italic, level)

    if token == "{":
        runs: list[_Run] = []
        while (token := next(rest, "}")) != "}":
            if token.strip() == r"\rm":
                italic = False
            else:
                runs += _atom(token, rest, italic, level)
        return runs
    if token in ("_", "^"):
        return argument(level=1 if token == "^" else -1)
    name = token[1:].strip() or " " if token.startswith("\\") and token != "\\" else ""
    if name in _UPRIGHT:
        return argument(italic=False)
    if name in _ACCENTS and (runs := argument()):
        accented = unicodedata.normalize("NFC", runs[0].text + _ACCENTS[name])
        return [runs[0]._replace(text=accented), *runs[1:]]
    if name == "mathcal":
        return [run._replace(text=run.text.translate(_SCRIPT)) for run in argument(italic=False)]
    if name == "sqrt":
        return [_Run("√", False, level), *_bracketed(argument(), level)]
    if name in ("frac", "tfrac"):
        above, below = _bracketed(argument(), level), _bracketed(argument(), level)
        return [*above, _Run("/", False, level), *below]
    text = _symbol(name) if name else {"-": "−", "'": "′"}.get(token, token)
    if name and token.endswith(" ") and not (text.isalpha() or text.endswith(("\u2009", "\u00a0"))):
        text += " "  # a space after a sign is meant; one after a letter only ends its name
    is_variable = len(text) == 1 and text.isalpha() and (text.isascii() or text.islower())
    return [_Run(text, italic and is_variable, level)]


def _runs(label: str) -> list[_Run]:
    runs: list[_Run] = []
    for place, part in enumerate(re.split(r"\$([^$]+)\$", label)):
        if place % 2:
            tokens = re.findall(r"\\[A-Za-z]+ ?|\\.|.", part)
            runs += _atom("{", iter(tokens), True, 0)
        else:
            runs.append(_Run(part))
    merged: list[_Run] = []
    for run in runs:
        if merged and merged[-1][1:] == run[1:]:
            merged[-1] = run._replace(text=merged[-1].text + run.text)
        elif run.text:
            merged.append(run)
    return merged


@lru_cache(maxsize=4096)
def as_html(label: str) -> str:
    """Escape a label for HTML, setting any ``$...$`` as maths."""
    parts = []
    for text, italic, level in _runs(label):
        part = f"<var>{escape(text)}</var>" if italic else escape(text)
        parts.append({0: "{}", -1: "<sub>{}</sub>", 1: "<sup>{}</sup>"}[level].format(part))
    return "".join(parts)


def as_plain(label: str) -> str:
    """Return a label without its TeX, unescaped, for a place that takes no markup."""
    return "".join(run.text for run in _runs(label))


def number(value: float, format: str | None = None, digits: int = 4) -> str:
    """Write a number with a true minus sign and ×10ⁿ, to ``digits`` figures unless formatted."""
    if format is not None:
        text = format.format(value) if "{" in format else f"{value:{format}}"
    elif isinstance(value, Integral) or 10**digits - 0.5 <= abs(value) < 1e6:
        text = f"{value:,.0f}" if abs(value) >= 1e4 else f"{value:.0f}"
    else:
        text = f"{value + 0.0:.{digits}g}"
    if math.isinf(value):
        text = text.replace("inf", "∞")
    text = re.sub(
        r"(?<=\d)e([+-]\d+)", lambda m: "×10" + str(int(m[1])).translate(_SUPERSCRIPTS), text
    )
    return re.sub(r"^(-?)1×", r"\1", text).replace("-", "−")
