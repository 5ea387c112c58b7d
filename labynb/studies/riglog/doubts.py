"""Refuse numbers that no rig gave, and warn of what a log says but the reading left out."""

import difflib
import re
import warnings

import numpy as np

from labynb.fluids import AIR, Fluid
from labynb.inputs import Array
from labynb.studies.riglog.grid import Grid, Row, cell_text
from labynb.studies.riglog.headers import COLUMNS, MOTION, Column, stem, unit_or_none
from labynb.studies.riglog.units import volume_advice
from labynb.studies.text import listed, quoted

# The least and the greatest size, zero apart, that a reading can have, by its SI unit.
_POSSIBLE = {
    "m": (1e-8, 20),
    "Pa": (0, 1e9),
    "K": (1, 2500),
    "kg/s": (1e-15, 1e4),
    "rad/s": (0, 2e5),
    "m/s": (0, 5e3),
}
# What instruments write for a fault: all nines, or the end of an integer's range.
_CODES = [
    *(10.0**digits - last for digits in range(3, 10) for last in (1, 0.1, 0.01, 0.001)),
    *(end / scale for end in (32767, 32768, 65535) for scale in (1, 10, 100)),
    2**31 - 1,
    2**31,
]
_CODE_APART = 4  # times the column's largest other reading
# A few readings stand apart if they are this many times the next; temperatures are in kelvin.
_APART, _APART_KELVIN = 20, 2
_PHYSICAL = re.compile(
    r"\b(fluid|gas|medium|density|viscosity|rpm|speed|swirl|honeycomb|slant|wedge|roughness"
    r"|eccentricity|p ?atm|p ?amb|barometer|barometric|atmosphere|atmospheric"
    r"|rps|rad/s|1/min)\b"
)
_SAYS_GAUGE = re.compile(r"(?i)\b(barg|psig|kpag)\b|\b(pressures?\b.{0,20}\bgauge|gauge pressure)")
_SAYS_FLUID = re.compile(r"(?i)\b(fluid|gas|medium)\s*[:=|][\s|]*(?!(dry |compressed )?air\b)\w")
_SAYS_SPEED = re.compile(r"(?i)[1-9]0*[\s|]*rpm\b|\brpm[\])\s]*[:=|][\s|]*[1-9]")


class LogWarning(UserWarning):
    """Part of a log that may matter was not used."""


def require_readings(rows: list[Row], column: Column, typed: Array, si: Array) -> None:
    """Refuse an instrument's fault code, or a value that no seal's test could have."""
    least, most = _POSSIBLE.get(column.unit.si, (0, np.inf))
    absurd = (abs(si) > most) | ((si > 0) & (si < least))
    coded = np.isin(abs(typed).clip(max=1e12).round(3), np.round(_CODES, 3))
    others = abs(typed[~coded & ~absurd]).max(initial=0) if (~coded & ~absurd).any() else np.inf
    coded &= abs(typed) / _CODE_APART > others
    for i in np.flatnonzero(absurd | coded)[:1]:
        if absurd[i]:
            why = f"is {si[i]:.4g} {column.unit.si}, which no seal's test can have. It may be"
            remedy = "Check the unit, or delete the row."
        else:
            why = "is far from the column's other values, and looks like"
            remedy = "Delete the row or, if the reading is true, change its last digit."
        cell = quoted(cell_text(rows[i][1][column.index]))
        what = f"{cell} {why} an instrument's code for an overload or a missing reading. {remedy}"
        raise ValueError(column.fault(rows[i][0], what))


def warn_of_outliers(rows: list[Row], column: Column, si: Array) -> None:
    """Warn of a few readings that are possible, but far from all the rest of their column."""
    sizes = np.sort(abs(si[si != 0]))
    apart = _APART_KELVIN if column.unit.si == "K" else _APART
    for step in np.flatnonzero(sizes[1:] > apart * sizes[:-1]):
        above = abs(si) > sizes[step]
        few = min(above, ~above & (si != 0), key=np.sum)
        if 3 * few.sum() <= len(sizes):
            number, cells = rows[few.argmax()]
            what = (
                f"{quoted(cell_text(cells[column.index]))} is far from the column's other values. "
                "It is scored, so check it for a slip or a failed sensor."
            )
            warnings.warn(column.fault(number, what), LogWarning, stacklevel=3)


def require_formats_agree(grid: Grid, rows: list[Row], columns: dict[str, Column]) -> None:
    """Refuse a cell that a spreadsheet shows with a unit other than its column's."""
    by_index = {column.index: column for column in columns.values()}
    tests = {number for number, _ in rows} if grid.suffixes else set()
    for (index, suffix), numbers in grid.suffixes.items():
        if (column := by_index.get(index)) is None or not numbers & tests:
            continue
        if shown := unit_or_none(suffix, column.name):
            # A plain "bar" under "barg" says nothing of the datum.
            absolute = re.search(r"(?i)(bar|psi|pa)\W*a(bs)?\b", suffix)
            agrees = shown.name == column.unit.name and (
                shown.gauge == column.unit.gauge or not (shown.gauge or absolute)
            )
        else:
            is_unit = any(unit_or_none(suffix, name) for name in COLUMNS if COLUMNS[name][0])
            agrees = suffix == "°" or not (is_unit or volume_advice(suffix))
        if not agrees:
            what = f"the cell's number format shows {quoted(suffix)}, which is not the column's "
            raise ValueError(
                column.fault(min(numbers & tests), f"{what}unit. Correct one of them.")
            )


def warn_of_rows(numbers: list[int], why: str, remedy: str = "") -> None:
    """Say which rows were left out, and ``why``."""
    if numbers:
        message = f"Rows left out {why}: {listed(numbers)}. {remedy}"
        warnings.warn(message.strip(), LogWarning, stacklevel=3)


def warn_of_physics(unused: list[str], used: set[str]) -> None:
    """Warn of columns that look as if they change the flow, or like a misspelt optional one."""
    absent = [name.lower() for name in COLUMNS if name not in used and name != "length"]
    doubtful = [
        quoted(heading)
        for heading in unused
        if _PHYSICAL.search(heading.lower().replace("_", " "))
        or difflib.get_close_matches(stem(heading), absent, cutoff=0.8)
    ]
    if doubtful:
        warnings.warn(
            f"These columns may bear on the flow, but are not used: {', '.join(doubtful)}. The "
            "fluid and the atmosphere are set by options, and the optional columns are "
            f"{', '.join(MOTION)} and, for a labyrinth, wedge_angle, slant_angle, honeycomb_cell "
            "and edge_radius.",
            LogWarning,
            stacklevel=3,
        )


def warn_of_titles(titles: list[Row], columns: dict[str, Column], fluid: Fluid) -> None:
    """Warn of a note above the header that seems to contradict how the log was read."""
    absolute = not (columns["p_in"].unit.gauge or columns["p_out"].unit.gauge)
    doubts = (
        (_SAYS_GAUGE, absolute, "The pressures are taken as absolute: mark gauge ones as [barg]."),
        (_SAYS_FLUID, fluid is AIR, "The fluid is taken as air: name another with --fluid."),
        (_SAYS_SPEED, "rotor_speed" not in columns, "For rotation, add a rotor_speed column."),
    )
    for pattern, applies, remedy in doubts:
        for number, cells in titles if applies else ():
            if pattern.search("|".join(map(cell_text, cells))[:1000]):
                message = f"Row {number} is above the header, so it is not used. {remedy}"
                warnings.warn(message, LogWarning, stacklevel=3)
                break
