"""Turn a CSV file or a workbook into numbered rows of cells."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from pathlib import Path

from labynb.studies.riglog.grid import MAX_BYTES, Grid, Row, head, require_size, split_at_header
from labynb.studies.riglog.headers import find_header
from labynb.studies.riglog.workbook import read_workbook
from labynb.studies.text import printable, quoted

_BYTE_ORDER_MARKS = {  # UTF-32's mark begins with UTF-16's, so it comes first
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = ("cp1252", "cp850", "mac_roman", "cp932", "gbk", "cp949")


def read_grid(path: Path, encoding: str | None, sheet: str | None) -> Grid:
    """Read a file, whose kind is known by its first bytes and not by its name."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise ValueError(f"Cannot read {printable(str(path))}: {error.strerror}.") from None
    require_size(len(data), "The file is")
    if data.startswith(b"PK\x03\x04"):
        return read_workbook(data, sheet)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError("This is an old or encrypted Excel file. Save it as plain .xlsx or CSV.")
    if sheet is not None:
        raise ValueError("sheet is for a workbook, and this file is text. Leave the option out.")
    return _delimited(_decode(data, encoding))


def _decode(data: bytes, encoding: str | None) -> str:
    if encoding is not None:
        try:
            return data.decode(encoding)
        except (LookupError, TypeError, ValueError):
            raise ValueError(
                f"The file cannot be read with encoding {quoted(encoding)}. Name another, such "
                "as utf-8 or cp1252, or leave the option out."
            ) from None
    for mark, name in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return data.decode(name, "replace")
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if even + odd > len(data[:2000]) / 4:  # UTF-16 pads each Latin letter with a zero
        return data.decode("utf-16-be" if even > odd else "utf-16-le", "replace")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        # Outside ASCII only the signs in units matter, so take a code page that spells them.
        for name in ("utf-8", *_CODE_PAGES):
            if re.search(
                r"[°º] ?[CFKR]\b|[\[(][℃℉]|[µμ]m\b", data[:20_000].decode(name, "replace")
            ):
                return data.decode(name, "replace")
        return data.removeprefix(codecs.BOM_UTF8).decode(_CODE_PAGES[0], "replace")


def _delimited(text: str) -> Grid:
    text = text.replace("\ufeff", "").rstrip("\x1a\x00")
    declared = re.match(r'"?sep=([^"\r\n])"?[,;\t]*[\r\n]', text, re.IGNORECASE)
    heads = {
        delimiter: head(_records(text[:120_000], delimiter))
        for delimiter in (declared[1] if declared else "") + ",;\t|"
    }
    delimiter = max(heads, key=lambda each: find_header(heads[each])[1])
    return Grid(*split_at_header(_records(text, delimiter)), delimiter)


def _records(text: str, delimiter: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for record in reader:
            if "".join(record).strip():
                if reader.line_num > line:
                    _require_no_swallowed_row(line, record, delimiter)
                yield line, [cell.strip() for cell in record]
            line = reader.line_num + 1
    except csv.Error:
        raise ValueError(f"Row {line} has a quote that is not closed, or is not text.") from None


def _require_no_swallowed_row(line: int, record: list[str], delimiter: str) -> None:
    for column, cell in enumerate(record, 1):
        for inner in cell.split("\n")[1:]:
            numbers = [re.fullmatch(r"[-+.,\deE ]+", part) for part in inner.split(delimiter)]
            if sum(map(bool, numbers)) >= 5:
                raise ValueError(
                    f'Row {line}, column {column}: a quote (") opens here and takes in the rows '
                    "below. Close it or delete it."
                )
