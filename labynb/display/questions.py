"""Questions that the page marks by itself, with no kernel and no network.

What would give an answer away is encoded in an attribute, so that no search, screen reader,
printout or exported notebook shows it before the reader has tried.
"""

import base64
import json
import math
from dataclasses import dataclass
from html import escape
from string import ascii_lowercase

from labynb.display.figures import Html, asset
from labynb.display.text import as_html, as_plain


@dataclass(frozen=True)
class Right:
    """The right choice, and why it is right."""

    text: str
    why: str


@dataclass(frozen=True)
class Wrong:
    """A wrong choice, and why it is wrong."""

    text: str
    why: str


class Question:
    """A question with one :class:`Right` choice and one or more :class:`Wrong` ones."""

    def __init__(self, text: str, *choices: Right | Wrong) -> None:
        kinds = [type(choice) for choice in choices]
        if kinds.count(Right) != 1 or set(kinds) != {Right, Wrong}:
            raise ValueError(f"the question {text!r} needs one Right choice, and the rest Wrong")
        if not all(choice.why.strip() for choice in choices):
            raise ValueError(f"every choice of the question {text!r} needs its reason")
        self.text, self.choices = text, choices


def quiz(*questions: Question) -> Html:
    """Show questions whose choices, when picked, say why they are right or wrong.

    >>> quiz(Question("Which chokes?", Wrong("The first", "Too slow."), Right("The last", "Yes.")))
    1. Which chokes?
       (a) The first
       (b) The last
    """
    markup, lines = [], []
    for number, question in enumerate(questions, start=1):
        buttons = []
        lines.append(f"{number}. {as_plain(question.text)}")
        for letter, choice in zip(ascii_lowercase, question.choices, strict=False):
            key = _encoded(right=isinstance(choice, Right), why=as_html(choice.why))
            buttons.append(
                f'<button type="button" aria-pressed="false" data-key="{key}">'
                f"<span>({letter})</span> <span>{as_html(choice.text)}</span></button>"
            )
            lines.append(f"   ({letter}) {as_plain(choice.text)}")
        markup.append(
            f'<fieldset class="lb-question"><legend><b>{number}.</b> {as_html(question.text)}'
            f"</legend>{''.join(buttons)}{_VERDICT}</fieldset>"
        )
    return _framed("".join(markup), "\n".join(lines))


def answer(label: str, value: float, unit: str = "", tolerance: float = 0.02) -> Html:
    """Show a box that checks a typed number against ``value``, within a relative ``tolerance``.

    >>> answer("Leakage", 0.80, "kg/s")
    Leakage: ________ kg/s
    """
    if not math.isfinite(value) or not 0 <= tolerance < 1:
        raise ValueError(f"the answer {label!r} needs a finite value, and a tolerance from 0 to 1")
    key = _encoded(value=float(value), tolerance=tolerance, unit=as_plain(unit))
    name = escape(as_plain(f"{label}, in {unit}" if unit else label))
    markup = (
        f'<form class="lb-answer" data-key="{key}"><label><span>{as_html(label)}</span> '
        f'<span><input type="text" autocomplete="off" spellcheck="false" aria-label="{name}"> '
        f"{as_html(unit)}</span></label> <button>Check</button>{_VERDICT}</form>"
    )
    return _framed(markup, as_plain(f"{label}: ________ {unit}").strip())


_VERDICT = '<div class="lb-verdict" role="status"></div>'


def _encoded(**facts: object) -> str:
    return base64.b64encode(json.dumps(facts).encode()).decode()


def _framed(markup: str, summary: str) -> Html:
    # JupyterLab would otherwise take Enter and the digits for its own shortcuts.
    return Html(
        f"<style>{asset('questions.css')}</style>"
        '<div class="lb-quiz tex2jax_ignore mathjax_ignore" data-lm-suppress-shortcuts="true">'
        f"{markup}<noscript>Checking an answer needs JavaScript.</noscript></div>"
        f"<script>{asset('questions.js')}</script>",
        summary,
    )
