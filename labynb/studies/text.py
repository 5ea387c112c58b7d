"""Show what a user typed as plain text, in a terminal or in a notebook."""

from collections.abc import Sequence

import pandas as pd


def printable(text: str) -> str:
    r"""Return ``text`` on one line, with any control code spelled out.

    >>> print(printable("run\n\x1b[2J7"))
    run \x1b[2J7
    """
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in " ".join(text.split()))


def quoted(text: object) -> str:
    """Return ``text`` in quotes and cut short, for a message."""
    whole = str(text)
    return f"'{printable(whole[:40])}{'...' if len(whole) > 40 else ''}'"


def listed(rows: Sequence[int]) -> str:
    """Return the first ten of some row numbers, for a message."""
    return ", ".join(map(str, rows[:10])) + (", ..." if len(rows) > 10 else "")


class TextFrame(pd.DataFrame):
    """A DataFrame whose cells a notebook never takes for HTML or for mathematics."""

    @property
    def _constructor(self) -> type["TextFrame"]:
        return TextFrame

    def _repr_html_(self) -> str | None:
        with pd.option_context("display.html.use_mathjax", False):
            html = super()._repr_html_()
        # Not every MathJax heeds the class that pandas sets, but none looks across elements.
        return html and html.replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")
