"""Read numbers with a decimal point or a decimal comma, and refuse to guess between them."""

import functools
import math
import re
import statistics

import numpy as np

from labynb.inputs import Array
from labynb.studies.riglog.grid import Cell, Row
from labynb.studies.riglog.headers import COLUMNS, Column, unit_or_none
from labynb.studies.sweeps import blocks
from labynb.studies.text import quoted

MARKS = {".": "decimal point", ",": "decimal comma"}
FAULTS_SHOWN = 5

_NUMBER = {
    mark: re.compile(
        rf"[-+]?(?=[{mark}]?\d)(?:\d*|[1-9]\d{{0,2}}([{other} '’])\d{{3}}(?:\1\d{{3}})*)"
        rf"(?:[{mark}]\d*)?(?:[eE][-+]?\d+)?",
        re.ASCII,
    )
    for mark, other in (".,", ",.")
}
_PLAIN = str.maketrans(
    "０１２３４５６７８９．，−\u00a0\u2009\u202f", "0123456789.,-   ", "\u200b\u200e\u200f"
)
_SETTLE = "Retype it, or give the file's decimal mark with --decimal (decimal= in Python)."


def readings(cell: Cell) -> tuple[float, float]:
    """Return a cell's value with a decimal point and with a decimal comma; NaN if it has none.

    >>> readings("1,234"), readings("0,234")
    ((1234.0, 1.234), (nan, 0.234))
    """
    if isinstance(cell, float):
        return cell, cell
    if not cell.isascii():
        # Not NFKC throughout, which would turn 10² into 102.
        cell = cell.translate(_PLAIN)
    cell = cell.removeprefix("'")  # how a spreadsheet marks a number as text
    return _value(cell, "."), _value(cell, ",")


def _value(text: str, mark: str) -> float:
    found = _NUMBER[mark].fullmatch(text)
    if not found:
        return math.nan
    if separator := found[1]:
        if "e" in text.lower():
            return math.nan
        text = text.replace(separator, "")
    return float(text.replace(mark, "."))


def read_numbers(
    rows: list[Row], columns: list[Column], delimiter: str, decimal: str | None
) -> dict[str, Array]:
    """Return each column's numbers, in its own unit, or name the cells that cannot be read."""
    remembered = functools.lru_cache(maxsize=1024)(readings)  # a log repeats its dimensions
    both = np.empty((len(rows), len(columns), 2))
    for part in blocks(len(rows), "Reading numbers"):
        both[part] = [[remembered(cells[c.index]) for c in columns] for _, cells in rows[part]]
    for i, j in np.argwhere(np.isnan(both).all(axis=-1)).tolist():
        both[i, j] = _beside_unit(rows[i][1][columns[j].index], columns[j])
    both[np.isinf(both)] = np.nan
    point, comma = both[..., 0], both[..., 1]

    if decimal is not None:
        values = point if decimal == "." else comma
    else:
        values = _by_evidence(point, comma, columns, delimiter)
    faults = np.argwhere(np.isnan(values))
    if len(faults):
        lines = [
            columns[j].fault(
                rows[i][0], _explain(rows[i][1][columns[j].index], both[i, j], decimal)
            )
            for i, j in faults[:FAULTS_SHOWN]
        ]
        if len(faults) > FAULTS_SHOWN:
            lines.append(f"Cells that cannot be read: {len(faults):,} in all.")
        raise ValueError("\n".join(lines))
    return {column.name: values[:, j] for j, column in enumerate(columns)}


@functools.lru_cache(maxsize=1024)
def _beside_unit(cell: Cell, column: Column) -> tuple[float, float]:
    """Read a cell such as "0.3 mm", provided that its unit is the column's own."""
    found = re.fullmatch(r"([-+.,\d]++)(.+)", str(cell))
    same = found and column.unit.si and unit_or_none(found[2], column.name) == column.unit
    return readings(found[1]) if found and same else (math.nan, math.nan)


def _by_evidence(point: Array, comma: Array, columns: list[Column], delimiter: str) -> Array:
    """Read each cell that has one meaning, and let those cells settle the ones that have two."""
    only_point, only_comma = np.isnan(comma) & ~np.isnan(point), np.isnan(point) & ~np.isnan(comma)
    values = np.where(only_comma, comma, np.where(only_point | (point == comma), point, np.nan))
    if only_point.any() != only_comma.any():
        chosen, other = (point, comma) if only_point.any() else (comma, point)
    elif delimiter == "," and not only_comma.any():
        # Commas between cells imply decimal points, but say nothing of a quoted "1,234".
        return np.where(abs(point) > abs(comma), np.nan, point)
    else:
        return values

    for j, column in enumerate(columns):
        # To read a mark as grouping thousands, the result must also suit its column. Otherwise
        # one 1.234 typed among decimal commas would become 1234.
        grouped = abs(chosen[:, j]) > abs(other[:, j])
        with np.errstate(over="ignore"):
            fits = abs(column.unit.to_si(chosen[:, j])) <= COLUMNS[column.name][1]
        if sizes := [size for size in abs(values[:, j]).tolist() if size > 0]:
            fits &= abs(chosen[:, j]) / math.sqrt(1000) < statistics.median(sizes)
        values[:, j] = np.where(grouped & ~fits, np.nan, chosen[:, j])
    return values


def _explain(cell: Cell, meanings: Array, decimal: str | None) -> str:
    if cell == "":
        return "the cell is empty. Fill it in, or delete the row."
    if str(cell).startswith("="):
        return (
            f"the formula {quoted(cell)} has no saved value, as it was never calculated. Open "
            "the file in a spreadsheet, recalculate it and save it."
        )
    values = sorted(filter(math.isfinite, meanings), key=abs)
    if not values:
        return f"{quoted(cell)} is not a number in the column's unit. Retype it, or delete the row."
    if decimal is not None:
        return f"{quoted(cell)} is not a number with a {MARKS[decimal]}. Retype it."
    return f"{quoted(cell)} is ambiguous: it may be {values[0]:g} or {values[-1]:g}. {_SETTLE}"
