"""A table whose text stays text, and which scrolls sideways on a narrow screen."""

from collections.abc import Mapping, Sequence
from html import escape
from numbers import Real
from typing import Any

import numpy as np

from labynb.display.figures import Html, figcaption, numbered
from labynb.display.text import as_html, as_plain
from labynb.display.text import number as written

MAX_ROWS = 500
_LONG_TEXT = 28  # characters: a longer cell wraps


def table(
    data: Any,
    caption: str = "",
    formats: Mapping[str, str] | str | None = None,
    *,
    missing: str = "–",
    maths: bool = False,
    name: str = "",
    number: str = "",
) -> Html:
    """Show a DataFrame, or anything that one can be made from.

    Parameters
    ----------
    formats
        A format such as ".2f" or "+.1%" for each named column, or one for every fraction.
        Other numbers show four significant figures.
    missing
        What stands for NaN.
    maths
        Set ``$...$`` as maths in the cells, as it always is in the headings.
    name, number
        As for `figure`; the address is ``#tab-name``.

    The index is shown if it has a name or holds text. Rows past the 500th are counted, not shown.
    """
    import pandas as pd

    frame = pd.DataFrame(data)
    if any(frame.index.names) or not pd.api.types.is_integer_dtype(frame.index):
        names = [level or "" for level in frame.index.names]
        frame = frame.reset_index(names=names, allow_duplicates=True)
    named = formats if isinstance(formats, Mapping) else {}
    if unknown := set(named) - set(frame.columns):
        raise ValueError(f"formats has {sorted(unknown)}: choose from {list(frame.columns)}")

    def cell(value: Any, column: str) -> tuple[str, bool]:
        """Return a cell's text, and whether it may hold maths."""
        if pd.isna(value) is True:
            return missing, False
        if isinstance(value, bool | np.bool_):
            return "yes" if value else "no", False
        if isinstance(value, Real):
            usual = formats if isinstance(formats, str) and isinstance(value, float) else None
            return written(value, named.get(column, usual)), False  # type: ignore[arg-type]
        return str(value), maths

    kinds, columns = [], []
    for key, column in frame.head(MAX_ROWS).items():
        values = column.tolist()
        if any(isinstance(v, Real) and not isinstance(v, bool) and v == v for v in values):
            kinds.append("number")
        else:
            kinds.append("prose" if any(len(str(v)) > _LONG_TEXT for v in values) else "word")
        heading = " ".join(map(str, key)) if isinstance(key, tuple) else str(key)
        columns.append([(heading, True), *(cell(value, key) for value in values)])
    rows = list(zip(*columns, strict=True))
    if len(frame) > MAX_ROWS:
        caption += f" The first {MAX_ROWS} of {len(frame):,} rows are shown."
    summary = as_plain(numbered(caption, number, "Table") if number else f"Table: {caption}")
    caption = numbered(caption, number, "Table")
    anchor = f' id="tab-{escape(name)}"' if name else ""
    return Html(
        f'<figure class="lb-figure lb-table tex2jax_ignore mathjax_ignore"{anchor}>'
        f'{figcaption(caption)}<div class="lb-scroll" tabindex="0" role="group" '
        f'aria-label="{escape(as_plain(caption)) or "Table"}">{_html(rows, kinds)}</div></figure>',
        f"{summary}\n{_text(rows, kinds)}",
    )


Rows = Sequence[Sequence[tuple[str, bool]]]


def _html(rows: Rows, kinds: list[str]) -> str:
    def line(row: Sequence[tuple[str, bool]], tag: str, scope: str = "") -> str:
        cells = (
            f'<{tag}{scope} class="lb-{kind}">{as_html(text) if maths else escape(text)}</{tag}>'
            for (text, maths), kind in zip(row, kinds, strict=True)
        )
        return f"<tr>{''.join(cells)}</tr>"

    head = "".join(line(row, "th", ' scope="col"') for row in rows[:1])
    body = "".join(line(row, "td") for row in rows[1:])
    return f"<table><thead>{head}</thead><tbody>{body}</tbody></table>"


def _text(rows: Rows, kinds: list[str]) -> str:
    """Set the table in columns of plain text, for a terminal or an export."""
    plain = [[as_plain(text) if maths else text for text, maths in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*plain, strict=True)]
    return "\n".join(
        "  ".join(
            text.rjust(width) if kind == "number" else text.ljust(width)
            for text, width, kind in zip(row, widths, kinds, strict=True)
        ).rstrip()
        for row in plain
    )
