"""Read a workbook's cells, and what a spreadsheet shows of them that their values do not tell."""

import functools
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from labynb.studies.riglog.grid import (
    MAX_COLUMNS,
    Cell,
    Grid,
    Row,
    head,
    require_size,
    split_at_header,
)
from labynb.studies.riglog.headers import find_header
from labynb.studies.text import quoted

_LAST_SHEET_ROW = 1_048_576
# Programs that write formulas without working them out store 0, and ask for a calculation.
_NOT_CALCULATED = re.compile(rb"""fullCalcOnLoad=["'](1|true)|calcOnSave=["'](0|false)""")


def read_workbook(data: bytes, sheet: str | None) -> Grid:
    """Read the sheet named, or else the one that holds a log."""
    import openpyxl

    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        unpacked = sum(member.file_size for member in archive.infolist())
    except Exception as error:
        raise _damaged(error) from error
    require_size(unpacked, "Unpacked, the workbook is")
    with archive, warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # about styles that it cannot keep
        try:
            typed, saved = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=values)
                for values in (False, True)
            )
            # openpyxl reports fullCalcOnLoad as set even where the file leaves it out.
            books = [name for name in archive.namelist() if name.endswith("workbook.xml")]
            stale = any(_NOT_CALCULATED.search(archive.read(name)) for name in books)
            pages = {
                a.title: _Sheet(a, b, stale)
                for a, b in zip(typed.worksheets, saved.worksheets, strict=True)
            }
        except Exception as error:
            raise _damaged(error) from error
        page = pages[_choose_sheet(pages, sheet)]
        titles, rows = split_at_header(page.rows())
        return Grid(titles, rows, hidden=page.hidden(), suffixes=page.suffixes)


class _Sheet:
    """A sheet, opened twice: ``typed`` has its formulas, and ``saved`` their results."""

    def __init__(self, typed: Any, saved: Any, stale: bool) -> None:
        self.typed, self.saved, self.stale = typed, saved, stale
        self.suffixes: dict[tuple[int, str], set[int]] = {}

    def rows(self) -> Iterator[Row]:
        """Yield the rows that are not empty. A formula with no result is given as its text."""
        try:
            self.typed.reset_dimensions()  # some programs state a size that leaves rows out
            self.saved.reset_dimensions()
            results = enumerate(self.saved.iter_rows(), 1)
            for number, row in enumerate(self.typed.iter_rows(), 1):
                if number > _LAST_SHEET_ROW:
                    raise IndexError
                row = row[:MAX_COLUMNS]
                cells = [_cell(cell.value) for cell in row]
                if formulas := [i for i, cell in enumerate(row) if cell.data_type == "f"]:
                    result = next(found for at, found in results if at == number)
                    for i in formulas:
                        cells[i] = self._result(row[i].value, result[i])
                for i, cell in enumerate(row):
                    if isinstance(cells[i], float) and (suffix := _suffix(cell.number_format)):
                        self.suffixes.setdefault((i, suffix), set()).add(number)
                if cells.count("") < len(cells):
                    yield number, cells
        except Exception as error:
            raise _damaged(error) from error

    def _result(self, formula: Any, result: Any) -> Cell:
        unsaved = result.value is None and result.data_type != "str"
        if unsaved or (self.stale and result.value == 0):
            return formula if isinstance(formula, str) else getattr(formula, "text", None) or "="
        return _cell(result.value)

    def hidden(self) -> frozenset[int]:
        """Return the rows that are hidden or filtered out, which read-only openpyxl leaves out."""
        with self.typed._get_source() as source:
            tags = re.findall(rb"<(?:\w+:)?row\b([^<>]*)>", source.read())
        hidden, number = set(), 0
        for tag in tags:
            stated = re.search(rb"""\br=["'](\d+)""", tag)
            number = int(stated[1]) if stated else number + 1
            if re.search(rb"""\bhidden=["'](1|true)|\bht=["']0["']""", tag):
                hidden.add(number)
        return frozenset(hidden)


def _choose_sheet(pages: dict[str, _Sheet], sheet: str | None) -> str:
    if sheet is not None:
        named = [title for title in pages if title.casefold() == str(sheet).casefold()]
        if not named:
            listing = ", ".join(map(quoted, pages))
            raise ValueError(f"The workbook has no sheet {quoted(sheet)}. Choose from {listing}.")
        return named[0]
    if not pages:
        raise ValueError("The workbook has no sheet of cells.")
    known = {title: find_header(head(page.rows()))[1] for title, page in pages.items()}
    logs = [title for title in pages if known[title] >= 5]
    if len(logs) > 1:
        raise ValueError(
            f"Several sheets hold a log: {', '.join(map(quoted, logs))}. Choose one with "
            "--sheet (sheet= in Python)."
        )
    return max(known, key=known.__getitem__)


@functools.lru_cache(maxsize=256)
def _suffix(number_format: str) -> str:
    r"""Return the text that a number format shows with a positive number.

    >>> _suffix('0.0 "psi"'), _suffix(r"0\ \°\F"), _suffix("[Red]0.00E+00"), _suffix("0 [$bar]")
    ('psi', '°F', '', 'bar')
    """
    pieces = re.findall(
        r'"([^"]*)"|\\(.)|\[\$([^]-]*)[^]]*]|\[[^]]*]|[_*].|General|[Ee][-+]|([^\d#?.,@])',
        number_format.split(";")[0],
    )
    return "".join(map("".join, pieces)).strip()


def _cell(value: Any) -> Cell:
    if type(value) in (int, float):
        return float(value)
    return "" if value is None else str(value).strip()


def _damaged(error: Exception) -> ValueError:
    # A damaged archive can make zipfile, zlib, the XML parser or openpyxl raise almost anything.
    return ValueError(
        f"The file is damaged, or is not an .xlsx workbook ({type(error).__name__}). "
        "Save it again as .xlsx or CSV."
    )
