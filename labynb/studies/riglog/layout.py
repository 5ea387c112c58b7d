"""Sort the rows round a header into units, labels and tests, as data loggers lay them out."""

import re
from dataclasses import dataclass, field

import numpy as np

from labynb.studies.riglog.grid import Cell, Grid, Row
from labynb.studies.riglog.headers import is_units_row, split_heading, unit_or_none
from labynb.studies.riglog.numbers import readings
from labynb.studies.riglog.units import volume_advice
from labynb.studies.text import quoted

LABEL_ROWS = 8  # the most that may lie between the header and the first test
_SETTING = re.compile(
    r"(?i)(channels?|range|gain|offset|scale|sensor|serial|samples|accuracy|uncertainty)\b\D*"
)


@dataclass
class Layout:
    """A log's ``units`` by column, its ``rows`` of tests, and the numbers of its label rows."""

    units: dict[int, str]
    rows: list[Row] = field(default_factory=list)
    labels: list[int] = field(default_factory=list)


def read_layout(grid: Grid) -> Layout:
    """Read each segment of a log: a logger, or joining two files, may repeat the header."""
    header = grid.rows[0][1]
    named = {i: name for i, cell in enumerate(header) if (name := split_heading(cell)[0])}
    reach = max(named) + 1
    starts = [i for i, (_, cells) in enumerate(grid.rows) if cells[:reach] == header[:reach]]
    headings, above, whole = list(map(str, header)), grid.titles, None
    for start, stop in zip(starts, [*starts[1:], len(grid.rows)], strict=True):
        rows = grid.rows[start + 1 : stop]
        part = _segment(headings, named, above, rows)
        if stop < len(grid.rows):
            above = _pop_titles(headings, named, grid.titles, part.rows)
        if whole is None:
            whole = part
            continue
        for i in part.units.keys() & named.keys():
            typed = part.units[i]
            first = whole.units.get(i) or split_heading(headings[i])[1]
            if unit_or_none(typed, named[i]) != unit_or_none(first, named[i]):
                raise ValueError(
                    f"Row {grid.rows[start][0]}, column {quoted(headings[i])}: the unit changes "
                    f"here from {quoted(first)} to {quoted(typed)}. Convert it, or split the log."
                )
        whole.rows += part.rows
        whole.labels += part.labels
    assert whole is not None
    return whole


def _segment(
    headings: list[str], named: dict[int, str], above: list[Row], below: list[Row]
) -> Layout:
    """Read the rows under one header, with the units from a row above it or below it."""
    # One cell of a title may spell a unit by chance, so a row above the header needs two.
    unit_rows = [row for row in above if is_units_row(headings, row[1], least=2)][-1:]
    labels, first = [], 0
    for number, cells in below[:LABEL_ROWS]:
        if is_units_row(headings, cells):
            unit_rows.append((number, cells))
        elif _is_label(named, cells):
            labels.append(number)
        else:
            break
        first += 1

    units: dict[int, str] = {}
    for number, cells in unit_rows:
        # A volume flow under another name is kept, to say how to convert it.
        units |= {
            i: str(c) for i, c in enumerate(cells) if i not in named and volume_advice(str(c))
        }
        for i, name in named.items():
            typed = str(cells[i]).strip("-–—") if i < len(cells) else ""
            new, old = unit_or_none(typed, name), unit_or_none(units.get(i, ""), name)
            if new and old and new != old:
                raise ValueError(
                    f"Row {number}, column {quoted(headings[i])}: an earlier row gives another "
                    f"unit, {quoted(units[i])}. Keep one."
                )
            spare = below and number < below[0][0] and split_heading(headings[i])[1]
            if typed and not old and (new or not spare):
                units[i] = typed
    return Layout(units, below[first:], labels)


def _is_label(named: dict[int, str], cells: list[Cell]) -> bool:
    """Say whether a row describes the channels: it has no digit first, or is led by a setting."""
    if 0 not in named and _SETTING.fullmatch(str(cells[0])):
        return True
    under = [str(cells[i]) for i in named if i < len(cells)]
    return any(under) and not any(re.match(r"['\"]?[-+−.,]*\d|[=#]", cell) for cell in under)


def _pop_titles(
    headings: list[str], named: dict[int, str], titles: list[Row], rows: list[Row]
) -> list[Row]:
    """Take from the end of ``rows`` the next segment's titles, known by the first one's labels."""

    def has_numbers(cells: list[Cell]) -> bool:
        return not np.isnan([readings(cells[i]) for i in named if i < len(cells)]).all()

    taken: list[Row] = []
    for _, title in reversed(titles):
        if not rows:
            break
        cells = rows[-1][1]
        alike = cells[0] == title[0] != "" and has_numbers(cells) <= has_numbers(title)
        if alike or cells == title or is_units_row(headings, cells, least=2):
            taken.insert(0, rows.pop())
    return taken
