"""Make a seal, a fluid and their measured flows from the rows of a log."""

import os
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from labynb import substances
from labynb.fluids import AIR, Fluid, Gas, Liquid, from_coolprop
from labynb.inputs import Array, Given, finite, positive, require
from labynb.seals import Seal
from labynb.studies.riglog import doubts
from labynb.studies.riglog.cells import read_grid
from labynb.studies.riglog.doubts import LogWarning as LogWarning
from labynb.studies.riglog.grid import MAX_COLUMNS, MAX_ROWS, TOO_MANY_ROWS, Grid, Row, cell_text
from labynb.studies.riglog.headers import MOTION, Column, read_columns
from labynb.studies.riglog.layout import read_layout
from labynb.studies.riglog.numbers import MARKS, read_numbers, readings
from labynb.studies.riglog.units import read_unit
from labynb.studies.rigs import ATMOSPHERE, Rig
from labynb.studies.sweeps import BLOCK, first_refused, progress, take
from labynb.studies.text import printable, quoted

EXTRAS_KEPT = 20
_REMARK = re.compile(r"#(?![A-Z/0]+[!?]|N/A)")  # but not a spreadsheet's #REF! or #DIV/0!
_SUMMARY = re.compile(r"(?i)((grand )?totals?|sum|mean|average|avg|median|std ?(dev)?)[.:]?")


@dataclass(frozen=True, kw_only=True)
class RigLog(Rig):
    """A :class:`~labynb.studies.rigs.Rig` that was read from a file, in SI units.

    Attributes
    ----------
    rows
        Each test's row number in the file.
    motion
        Any of ``rotor_speed``, ``land_speed`` and ``inlet_swirl`` that the log gives.
    unused
        The headings of the columns that were not used.
    extras
        The text in the first 20 of those columns, by heading.
    """

    rows: Array = field(repr=False)
    motion: dict[str, Array]
    unused: tuple[str, ...]
    extras: dict[str, list[str]] = field(repr=False)


def read_log(
    path: str | os.PathLike[str],
    *,
    fluid: Fluid | str = AIR,
    atmosphere: Given = ATMOSPHERE,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> RigLog:
    """Read a CSV file or an xlsx workbook whose columns are named as the arguments, with units.

    A fault raises ``ValueError`` with its row and column. The limits are 100,000 rows and 20 MB.

    Parameters
    ----------
    fluid
        A ``Gas``, a ``Liquid``, or a CoolProp name, which is taken at each row's inlet state.
    atmosphere
        What gauge pressures are measured over: in Pa, a pint quantity, or as in ``"0.98 bar"``.
    decimal
        ``"."`` or ``","``, if the file's own numbers do not settle it.
    encoding
        The encoding of a text file, if it is not recognised.
    sheet
        The name of a workbook's sheet, if several hold a log.

    Examples
    --------
    >>> from labynb.studies.tables import table_path
    >>> log = read_log(table_path("example_slot"))
    >>> type(log.seal).__name__, len(log.rows), float(log.measured[0])
    ('Slot', 9, 0.2554)
    """
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f"path must be the name of a file, not a {type(path).__name__}.")
    if not isinstance(fluid, Fluid | str):
        raise ValueError("fluid must be a Gas, a Liquid or a CoolProp name such as 'Water'.")
    if decimal not in (None, *MARKS):
        raise ValueError(f"decimal must be '.' or ',', not {quoted(decimal)}.")
    atmosphere = _read_atmosphere(atmosphere)

    grid = read_grid(Path(path).expanduser(), encoding, sheet)
    header_row, header = grid.rows[0]
    headings = [str(cell) for cell in header]
    if len(headings) > MAX_COLUMNS:
        raise ValueError(f"Row {header_row} has over {MAX_COLUMNS:,} columns. Delete some.")
    layout = read_layout(grid)
    kind, columns = read_columns(header_row, headings, layout.units, not isinstance(fluid, Liquid))
    hidden = [number for number, _ in layout.rows if number in grid.hidden]
    shown = [row for row in layout.rows if row[0] not in grid.hidden]
    doubts.warn_of_rows(hidden, "since they are hidden in the sheet", "Unhide them to score them.")
    doubts.warn_of_rows(layout.labels, "as labels, since they hold no readings")
    rows, remarks = _tests(grid, shown, list(columns.values()))
    doubts.warn_of_rows(remarks, "as remarks, since they start with #")
    doubts.require_formats_agree(grid, rows, columns)

    numbers = read_numbers(rows, list(columns.values()), grid.delimiter, decimal)
    with np.errstate(over="ignore"):
        si = {name: columns[name].unit.to_si(numbers[name], atmosphere) for name in columns}
    for name, column in columns.items():  # first, or a code would be laid on another column
        doubts.require_readings(rows, column, numbers[name], si[name])
    seal = _by_row(lambda part: _checked_seal(kind, take(si, part)), rows, columns)
    if isinstance(fluid, str):
        fluid = _named_fluid(fluid, si, rows, columns)

    for name, column in columns.items():
        doubts.warn_of_outliers(rows, column, si[name])
    used = {column.index for column in columns.values()}
    unused = {i: printable(name) for i, name in enumerate(headings) if name and i not in used}
    doubts.warn_of_physics(list(unused.values()), set(columns))
    doubts.warn_of_titles(grid.titles, columns, fluid)
    return RigLog(
        seal,
        fluid,
        si["p_in"],
        si["p_out"],
        si.get("T_in"),
        si["mass_flow"],
        rows=np.array([number for number, _ in rows]),
        motion={name: si[name] for name in MOTION if name in si},
        unused=tuple(unused.values()),
        extras=_extras(rows, unused),
    )


def _read_atmosphere(given: Given) -> float:
    if isinstance(given, str):
        parts = re.fullmatch(r"\s*(\d+\.?\d*(?:[eE][-+]?\d+)?|\.\d+)\s*([^\d.,].*)?", given)
        try:
            if not parts or (unit := read_unit(parts[2] or "Pa", "Pa")).gauge:
                raise ValueError
        except ValueError:
            raise ValueError(
                f"atmosphere must be an absolute pressure such as '0.98 bar', not {quoted(given)}."
            ) from None
        given = unit.to_si(float(parts[1]))
    pressure = finite("atmosphere", given, "Pa")
    if np.ndim(pressure):
        raise ValueError("atmosphere must be one pressure. If it varies, log absolute pressures.")
    remedy = "A bare number is in Pa; give any other unit, as in '0.98 bar'."
    require(1e4 <= pressure <= 1e6, "atmosphere must be from 10 kPa to 1 MPa", pressure, remedy)
    return pressure


def _tests(grid: Grid, rows: list[Row], columns: list[Column]) -> tuple[list[Row], list[int]]:
    """Return the tests, each with a cell in every used column, and the numbers of the remarks."""
    header_row, header = grid.rows[0]
    width, used = len(header), [column.index for column in columns]
    reach = max(used) + 1
    # An unquoted decimal comma may push only an empty cell off the end, so uneven rows count too.
    uneven = grid.delimiter == "," and any(len(cells) <= width for _, cells in rows)
    tests, remarks = [], []
    for number, cells in rows:
        cells += [""] * (reach - len(cells))
        if _REMARK.match(str(cells[0])) and np.isnan([readings(cells[i]) for i in used]).all():
            remarks.append(number)
        elif grid.delimiter and len(cells) > width and (uneven or any(cells[width:])):
            raise ValueError(
                f"Row {number}, column {width + 1}: the row has {len(cells)} cells, but the header "
                f"has {width}. Look for a stray {grid.delimiter!r}, such as one inside a number."
            )
        else:
            tests.append((number, cells))
    if not tests:
        raise ValueError(f"The log has no tests under its header, row {header_row}.")
    for number, cells in tests[1:][-5:]:
        if _SUMMARY.fullmatch(str(cells[0])) and not _SUMMARY.fullmatch(str(tests[0][1][0])):
            raise ValueError(
                f"Row {number}, column 1: {quoted(cells[0])} looks like a summary of the rows "
                "above. Delete the row or, if it is a test, give it another label."
            )
    if len(tests) > MAX_ROWS:
        raise ValueError(TOO_MANY_ROWS)
    return tests, remarks


def _checked_seal(kind: type[Seal], si: dict[str, Array]) -> Seal:
    seal = kind(**{name: si[name] for name in kind.__dataclass_fields__ if name in si})
    p_in, p_out = si["p_in"], si["p_out"]
    gauge = "If the pressures are gauge, say so in the header, as in [barg]."
    require(p_in > 0, "p_in must be above vacuum", p_in, gauge)
    require(p_out >= 0, "p_out must not be below vacuum", p_out, gauge)
    remedy = "Check both pressures and their units; a row with no pressure drop cannot be scored."
    require(p_out < p_in, "p_out must be less than p_in", p_out, remedy)
    if "T_in" in si:
        require(si["T_in"] > 0, "T_in must be above absolute zero", si["T_in"], "Check its unit.")
    positive("mass_flow", si["mass_flow"])
    return seal


def _named_fluid(
    name: str, si: dict[str, Array], rows: list[Row], columns: dict[str, Column]
) -> Fluid:
    if name.strip().lower() == "air":
        return AIR
    substances.identify(name)  # so that a misspelt name is not laid on a row
    p, T = si["p_in"], si["T_in"]

    def at_inlet(part: slice) -> Fluid:
        phase = Gas if isinstance(from_coolprop(name, p[0], T[0]), Gas) else Liquid
        return phase.from_coolprop(name, p[part], T[part])

    with progress("Looking up the fluid") as show:
        if len(rows) > BLOCK:
            show(f"{len(rows):,} states")
        return _by_row(at_inlet, rows, columns)


def _by_row(make: Callable[[slice], Any], rows: list[Row], columns: dict[str, Column]) -> Any:
    """Return what ``make`` makes of all the rows, or restate its refusal in the file's terms."""
    everything = slice(0, len(rows))
    try:
        return make(everything)
    except ValueError as refusal:
        index, error = first_refused(make, everything, refusal)
    number, cells = rows[index]
    message = re.sub(r" at index \d+| \(in m\)", "", str(error))
    column = columns.get(message.split()[0])
    if column is None:
        state = " and ".join(quoted(columns[name].heading) for name in ("p_in", "T_in"))
        raise ValueError(f"Row {number}, columns {state}: {message}")
    typed = f"; the cell holds {quoted(cell_text(cells[column.index]))}"
    raise ValueError(column.fault(number, re.sub(r"; got \S+(?=\.)", lambda _: typed, message)))


def _extras(rows: list[Row], unused: dict[int, str]) -> dict[str, list[str]]:
    extras: dict[str, list[str]] = {}
    for i, heading in list(unused.items())[:EXTRAS_KEPT]:
        text = [printable(cell_text(cells[i])) if i < len(cells) else "" for _, cells in rows]
        extras[f"{heading} (column {i + 1})" if heading in extras else heading] = text
    return extras
