import datetime
import io
import zipfile

import openpyxl
import pytest

from labynb.studies.riglog import LogWarning, grid, read_log


def german(text):
    return text.replace(",", ";").replace(".", ",")


def each_line(text, change):
    return "".join(change(line) + "\n" for line in text.splitlines())


SAVED_AS = {
    "clean": lambda t: t,
    "semicolons": lambda t: t.replace(",", ";"),
    "decimal commas": german,
    "tabs": lambda t: german(t).replace(";", "\t"),
    "quoted decimal commas": lambda t: each_line(german(t), lambda x: f'"{x}"').replace(";", '","'),
    "sep line": lambda t: "sep=~\n" + t.replace(",", "~"),
    "title": lambda t: 'Rig 3, 8" seal; clearance study\n\nOperator:,none\n' + t,
    "empty rows": lambda t: t.replace("\n", "\n\n,,,\n  \n"),
    "line ends": lambda t: t.replace("\n", "\r\n", 2).replace("120\n", "120\r") + "\x1a",
    "spaces": lambda t: t.replace(",", " , "),
    "trailing separator": lambda t: t.replace("\n", ",\n").replace(",\n", "\n", 1),
    "unnamed index": lambda t: each_line(t, lambda x: "0," + x)[1:],
    "joined files": lambda t: t.replace("120\n", "120\n" + t.splitlines()[0] + "\n"),
    "savetxt header": lambda t: "# " + t,
    "wrapped heading": lambda t: t.replace("radius [mm]", '"radius\n[mm]"'),
}


@pytest.mark.parametrize("change", SAVED_AS.values(), ids=SAVED_AS)
def test_layouts(read, clean, assert_clean, change):
    assert_clean(read(change(clean)))


@pytest.mark.parametrize(
    "encoding",
    [
        "utf-8",
        "utf-8-sig",
        "utf-16",
        "utf-16-le",
        "utf-16-be",
        "utf-32",
        "cp1252",
        "cp1251",
        "cp850",
        "mac_roman",
        "cp932",
    ],
)
def test_encodings(read, clean, assert_clean, encoding):
    assert_clean(read(clean.replace("degC", "°C").encode(encoding)))


def test_a_named_encoding_is_used(read, clean):
    data = clean.replace("[g/s]", "[g/s],Łódź").encode("cp1250")
    assert read(data, encoding="cp1250").unused == ("Łódź",)
    for encoding in ("utf-8", "no-such", "hex"):
        with pytest.raises(ValueError, match="cannot be read with encoding"):
            read(data, encoding=encoding)


def test_rows_are_numbered_as_in_the_file(read, clean):
    assert list(read("Title\n\n" + clean.replace("46.7\n", "46.7\n\n")).rows) == [4, 6, 7]


def test_a_stray_quote_cannot_swallow_a_test(read, clean):
    text = clean.replace("[g/s]", "[g/s],note").replace("46.7", '46.7,"').replace("120", '120,"')
    with pytest.raises(ValueError, match="Row 2, column 11: a quote"):
        read(text)
    log = read(clean.replace("[g/s]", "[g/s],note").replace("46.7", '46.7,"two\nlines"'))
    assert list(log.rows) == [2, 4, 5]
    assert log.extras == {"note": ["two lines", "", ""]}


@pytest.mark.parametrize("heading", ["", ",note"])
def test_an_unquoted_decimal_comma_cannot_shift_a_row(read, clean, heading):
    text = clean.replace("\n", ",\n" if heading else "\n").replace("[g/s],", "[g/s]" + heading)
    with pytest.raises(ValueError, match=r"Row 2, column 1[12]: the row has"):
        read(text.replace("46.7", "46,7"))


def test_a_row_of_means_is_not_taken_for_a_test(read, clean):
    lines = clean.splitlines()
    with pytest.raises(ValueError, match="Row 4, column 1: 'Mean' looks like a summary"):
        read("\n".join(map(",".join, zip(["run", "a", "b", "Mean"], lines, strict=True))))
    labels = ["tapping", "total", "static", "total"]
    assert len(read("\n".join(map(",".join, zip(labels, lines, strict=True)))).rows) == 3


def test_remarks_are_skipped_aloud_and_nothing_else_is(read, clean, assert_clean):
    with pytest.warns(LogWarning, match="start with #: 5"):
        assert_clean(read(clean + "# valve changed\n"))
    for row in ("End of data", "#N/A,#N/A", "#100,0.3,5,5,0.5,4,2,1,20,46.7"):
        with pytest.raises(ValueError, match="Row 5, column 'radius"):
            read(clean + row)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"a,b\n1,2\n", "No header found: row 1"),
        (b"\xd0\xcf\x11\xe0 and so on", "old or encrypted"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"radius [m],length [m]\n" + b"9" * 200_000, "Row 2 has a quote"),
    ],
    ids=range(5),
)
def test_what_is_not_a_log(read, content, message):
    with pytest.raises(ValueError, match=message):
        read(content)


def test_a_missing_file_or_a_folder(tmp_path):
    for path in (tmp_path / "absent.csv", tmp_path):
        with pytest.raises(ValueError, match="Cannot read"):
            read_log(path)


def test_the_limit_on_rows(read, clean, monkeypatch):
    header, row = clean.splitlines(keepends=True)[:2]
    with pytest.raises(ValueError, match="more than 100,000 rows"):
        read(header + "x\n" * 100_010)
    monkeypatch.setattr("labynb.studies.riglog.log.MAX_ROWS", 300)
    monkeypatch.setattr(grid, "MAX_ROWS", 300)
    assert len(read(header + "mm\n" + row * 300).rows) == 300  # a row of units is not counted
    with pytest.raises(ValueError, match="more than"):
        read(header + row * 301)


def test_the_limit_on_size_comes_before_any_parsing(read):
    with pytest.raises(ValueError, match="file is larger than 20 MB"):
        read(bytes(20_000_001))
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("one", bytes(10_000_000))
        archive.writestr("two", bytes(10_000_001))
    with pytest.raises(ValueError, match="Unpacked, the workbook is larger than 20 MB"):
        read(packed.getvalue())


def workbook(text, titles=("Log",), replace=(b"", b""), **changes):
    """Return a workbook's bytes: a cover sheet, then the log from row 3 of each other sheet."""
    book = openpyxl.Workbook()
    book.active.append(["Notes on the clearance"])
    header, *rows = (line.split(",") for line in text.splitlines())
    for title in titles:
        page = book.create_sheet(title)
        for row in (["A title"], [], header, *(list(map(float, row)) for row in rows)):
            page.append(row)
        for address, value in changes.items():
            page[address] = value
    saved, edited = io.BytesIO(), io.BytesIO()
    book.save(saved)
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(edited, "w") as target:
        for name in source.namelist():
            assert replace[0] in source.read("xl/worksheets/sheet2.xml")
            target.writestr(name, source.read(name).replace(*replace))
    return edited.getvalue()


def test_a_workbook(read, clean, assert_clean):
    log = read(workbook(clean, B4="0,3", replace=(b'ref="A1:J6"', b'ref="A1:B4"')))
    assert_clean(log)
    assert list(log.rows) == [4, 5, 6]


def test_several_sheets(read, clean, assert_clean):
    data = workbook(clean, titles=("Monday", "Tuesday"))
    with pytest.raises(ValueError, match="'Monday', 'Tuesday'.*--sheet"):
        read(data)
    assert_clean(read(data, sheet="tuesday"))
    with pytest.raises(ValueError, match="no sheet 'Friday'"):
        read(data, sheet="Friday")
    with pytest.raises(ValueError, match="sheet is for a workbook"):
        read(clean, sheet="Monday")


def test_formulas(read, clean, assert_clean):
    assert_clean(read(workbook(clean, J5="=2*60", replace=(b"60</f><v />", b"60</f><v>120</v>"))))
    blank = (b'<c r="A7"><f>', b'<c r="A7" t="str"><f>')
    assert_clean(read(workbook(clean, A7='=""', replace=blank)))
    with pytest.raises(ValueError, match="Row 7, column 'radius .*no saved value"):
        read(workbook(clean, A7="=A6"))


@pytest.mark.parametrize("value", [True, datetime.datetime(2020, 5, 1), "#DIV/0!"])
def test_a_cell_of_another_type_is_not_a_number(read, clean, value):
    with pytest.raises(ValueError, match="Row 5, column 'teeth': .* is not a number"):
        read(workbook(clean, C5=value))


def test_a_damaged_sheet(read, clean):
    for replace in ((b"</sheetData>", b""), (b'<row r="6"', b'<row r="99999999999"')):
        with pytest.MonkeyPatch.context() as patch, pytest.raises(ValueError, match="damaged"):
            patch.setattr("labynb.studies.riglog.workbook._LAST_SHEET_ROW", 1000)
            read(workbook(clean, replace=replace))
