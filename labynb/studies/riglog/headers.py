"""Find the header, and in it the columns that matter and their units."""

import dataclasses
import difflib
import re
from collections.abc import Sequence
from dataclasses import dataclass

from labynb.seals import Labyrinth, Seal, Slot, Thread
from labynb.studies.riglog.units import USUAL, Unit, read_unit, volume_advice
from labynb.studies.text import quoted

# Each column's SI unit, and a value in that unit beyond any ordinary rig's. The second is used
# only to doubt that a number such as 1,234 is in the thousands.
COLUMNS: dict[str, tuple[str, float]] = {
    "radius": ("m", 3),
    "clearance": ("m", 0.02),
    "teeth": ("", 1000),
    "pitch": ("m", 0.1),
    "tip_width": ("m", 0.1),
    "tooth_height": ("m", 0.1),
    "length": ("m", 3),
    "breadth": ("m", 0.1),
    "flank": ("m", 0.1),
    "wedge_angle": ("rad", 0),
    "slant_angle": ("rad", 0),
    "honeycomb_cell": ("m", 0.02),
    "edge_radius": ("m", 0.02),
    "p_in": ("Pa", 3e7),
    "p_out": ("Pa", 3e7),
    "T_in": ("K", 1500),
    "mass_flow": ("kg/s", 10),
    "rotor_speed": ("rad/s", 2e4),
    "land_speed": ("rad/s", 2e4),
    "inlet_swirl": ("m/s", 0),
}
MOTION = ("rotor_speed", "land_speed", "inlet_swirl")

_BY_LETTERS = {name.replace("_", "").lower(): name for name in COLUMNS}
_NAMES = "|".join(name.replace("_", r"[\s_.-]*") for name in COLUMNS)
_HEADING = re.compile(rf"[#\s]*((?a:{_NAMES}))(?![^\W_])[\s_,:/]*(.*)", re.IGNORECASE | re.DOTALL)


@dataclass(frozen=True)
class Column:
    """A column that is used: its argument ``name``, its ``heading`` as typed, and its place."""

    name: str
    heading: str
    index: int
    unit: Unit

    def fault(self, row: int, what: str) -> str:
        """Return a message about this column's cell in ``row``."""
        return f"Row {row}, column {quoted(self.heading)}: {what}"


def split_heading(cell: object) -> tuple[str, str]:
    """Return the argument that a heading starts with, or "", and the text that follows it.

    >>> split_heading("Tip Width (mm)")
    ('tip_width', '(mm)')
    """
    found = _HEADING.fullmatch(" ".join(cell.split())) if isinstance(cell, str) else None
    if not found:
        return "", ""
    return _BY_LETTERS[re.sub(r"[\s_.-]", "", found[1]).lower()], found[2]


def find_header(rows: Sequence[Sequence[object]]) -> tuple[int, int]:
    """Return the place of the first row that names the most columns, and how many it names."""
    counts = [len({split_heading(cell)[0] for cell in row} - {""}) for row in rows] or [0]
    return counts.index(max(counts)), max(counts)


def is_units_row(headings: list[str], cells: Sequence[object], least: int = 1) -> bool:
    """Say whether a row gives units: it has ``least`` of them or more, and no measurements."""
    under = [
        (name, str(cell))
        for heading, cell in zip(headings, cells, strict=False)
        if (name := split_heading(heading)[0]) and COLUMNS[name][0]
    ]
    if any(re.fullmatch(r"[-+.,\d]+(?<=\d)", cell) for _, cell in under):
        return False
    return sum(bool(unit_or_none(cell, name)) for name, cell in under) >= least


def read_columns(
    row: int, headings: list[str], units: dict[int, str], needs_temperature: bool
) -> tuple[type[Seal], dict[str, Column]]:
    """Return the kind of seal that the header describes, and the columns to be read for it."""
    candidates: dict[str, list[tuple[int, str, str]]] = {}
    for index, heading in enumerate(headings):
        name, rest = split_heading(heading)
        # "clearance mm" is the clearance, but "clearance error [mm]" is something else.
        if name and (not rest or rest[0] in "([{" or unit_or_none(rest, name)):
            candidates.setdefault(name, []).append((index, rest, units.get(index, "")))

    kind = _kind_of_seal(set(candidates))
    conditions = ["p_in", "p_out", *["T_in"] * needs_temperature, "mass_flow"]
    if missing := [name for name in _required(kind) + conditions if name not in candidates]:
        message = _missing(row, missing, kind, headings)
        for index, heading in enumerate(headings) if "mass_flow" in missing else ():
            heading = f"{heading} {units.get(index, '')}".strip()
            ends = [heading[gap.end() :] for gap in re.finditer(r"^|[\s_(\[]", heading[:80])]
            if advice := next(filter(None, map(volume_advice, ends)), ""):
                raise ValueError(f"{message} {quoted(heading)} {advice}")
        raise ValueError(message)
    wanted = [*kind.__dataclass_fields__, *conditions, "T_in", *MOTION]
    return kind, {
        name: _column(row, name, headings, found)
        for name, found in candidates.items()
        if name in wanted
    }


def _required(kind: type[Seal]) -> list[str]:
    return [field.name for field in dataclasses.fields(kind) if not field.kw_only]


def _kind_of_seal(names: set[str]) -> type[Seal]:
    """A log with any column that a slot lacks is not a slot's, even if it is short of others."""
    kinds: list[type[Seal]] = [
        kind for kind in (Labyrinth, Thread) if names & set(_required(kind)) - set(_required(Slot))
    ]
    if not kinds:
        return Slot
    return min(kinds, key=lambda kind: len(set(_required(kind)) - names))


def _missing(row: int, names: list[str], kind: type[Seal], headings: list[str]) -> str:
    wanted = [f"'{name} [{USUAL[COLUMNS[name][0]][0]}]'".replace(" [-]", "") for name in names]
    message = (
        f"Row {row}, the header, has no column for {', '.join(names)}, which the log of a "
        f"{kind.__name__.lower()} needs. Add {', '.join(wanted)}, in any unit."
    )
    stems = {stem(heading): heading for heading in headings}
    others = [each for each in stems if each.replace("_", "") not in _BY_LETTERS]
    for name in names:
        for near in difflib.get_close_matches(name.lower(), others, n=1, cutoff=0.7):
            message += f" If {quoted(stems[near])} is {name}, rename it."
    return message


def stem(heading: str) -> str:
    """Return a heading without its unit, spelled as an argument would be."""
    return "_".join(re.split(r"[(\[]", heading[:80])[0].lower().split())


def _column(row: int, name: str, headings: list[str], found: list[tuple[int, str, str]]) -> Column:
    # Beside "p_in [bar]", a "p_in (sensor)" is an extra column, not a second p_in.
    readable = [each for each in found if unit_or_none(each[1] or each[2], name)] or found[:1]
    if len(readable) > 1:
        both = " and ".join(f"{i + 1} ({quoted(headings[i])})" for i, _, _ in readable[:2])
        raise ValueError(f"Row {row}: columns {both} both give {name}. Rename or delete one.")
    index, beside, below = readable[0]
    try:
        units = {_unit(typed, name) for typed in (beside, below) if typed} or {_unit("", name)}
        if len(units) > 1:
            raise ValueError(f"the row of units gives another unit, {quoted(below)}. Keep one.")
    except ValueError as error:
        raise ValueError(f"Row {row}, column {quoted(headings[index])}: {error}") from None
    return Column(name, headings[index], index, units.pop())


def _unit(typed: str, name: str) -> Unit:
    return read_unit(re.sub(r"(?i)^in (?!hg|h2o)", "", typed), COLUMNS[name][0])  # "radius in mm"


def unit_or_none(typed: str, name: str) -> Unit | None:
    try:
        return _unit(typed, name)
    except ValueError:
        return None
