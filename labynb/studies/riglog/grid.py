"""A log as numbered rows of cells, whatever kind of file it came from."""

import itertools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import TypeAlias

from labynb.studies.riglog.headers import find_header
from labynb.studies.sweeps import BLOCK, progress
from labynb.studies.text import quoted

MAX_ROWS = 100_000
MAX_BYTES = 20_000_000
MAX_COLUMNS = 1_000
HEADER_WITHIN = 200  # rows that are not empty
TOO_MANY_ROWS = f"The log has more than {MAX_ROWS:,} rows. Split it, or average the steady points."

Cell: TypeAlias = str | float
Row: TypeAlias = tuple[int, list[Cell]]


@dataclass(frozen=True)
class Grid:
    """The rows that are not empty: ``titles``, then the header on. A sheet has no ``delimiter``.

    It may have ``hidden`` rows, and ``suffixes``: the rows in which a column's number format shows
    some text, by that column's place and the text.
    """

    titles: list[Row]
    rows: list[Row]
    delimiter: str = ""
    hidden: frozenset[int] = frozenset()
    suffixes: dict[tuple[int, str], set[int]] = field(default_factory=dict)


def cell_text(cell: Cell) -> str:
    """Return a cell as it would be typed."""
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def require_size(size: int, subject: str) -> None:
    if size > MAX_BYTES:
        raise ValueError(
            f"{subject} larger than {MAX_BYTES // 10**6} MB. Split it, or delete what is not used."
        )


def head(rows: Iterable[Row]) -> list[list[Cell]]:
    """Return the rows among which the header may be. A fault is left for the full reading."""
    head = []
    try:
        for _, cells in itertools.islice(rows, HEADER_WITHIN):
            head.append(cells[:MAX_COLUMNS])
    except ValueError:
        pass
    return head


def split_at_header(rows: Iterator[Row]) -> tuple[list[Row], list[Row]]:
    kept = list(itertools.islice(rows, HEADER_WITHIN))
    if not kept:
        raise ValueError("The log is empty. It needs a header row, then a row for each test.")
    start, known = find_header([cells[:MAX_COLUMNS] for _, cells in kept])
    if known < 2:
        raise ValueError(
            f"No header found: row {kept[0][0]} begins {quoted(kept[0][1][0])}. One row must name "
            "the columns, as in 'radius [mm], clearance [mm], length [mm], p_in [bar], "
            "p_out [bar], T_in [degC], mass_flow [g/s]', with commas, semicolons or tabs between."
        )
    titles, kept = kept[:start], kept[start:]
    with progress("Reading") as show:
        for row in rows:
            kept.append(row)
            if len(kept) > MAX_ROWS + 10:  # with the header, and any rows of units or labels
                raise ValueError(TOO_MANY_ROWS)
            if len(kept) % BLOCK == 0:
                show(f"{len(kept):,} rows")
    return titles, kept
