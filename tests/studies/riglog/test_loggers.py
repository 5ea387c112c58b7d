"""What instruments, data loggers and spreadsheets put in a log. Every file here is synthetic."""

import io
import zipfile

import openpyxl
import pytest

from labynb.studies.riglog import LogWarning

pytestmark = pytest.mark.filterwarnings("error::labynb.studies.riglog.LogWarning")

NAMES = "radius,clearance,teeth,pitch,tip_width,tooth_height,p_in,p_out,T_in,mass_flow"
UNITS = "mm,mm,-,mm,mm,mm,bar,bar,degC,g/s"


def with_cell(text, column, cell, row=3):
    lines = [line.split(",") for line in text.splitlines()]
    lines[row - 1][NAMES.split(",").index(column)] = cell
    return "\n".join(map(",".join, lines))


@pytest.mark.parametrize("column", NAMES.split(","))
@pytest.mark.parametrize("code", ["9.9E+37", "-9.9E+37", "9999", "-999", "999.9", "32767", "OVER"])
def test_a_fault_code_is_named_in_any_column(read, clean, column, code):
    with pytest.raises(ValueError, match=f"^Row 3, column '{column}"):
        read(with_cell(clean, column, code))


def test_a_column_that_is_all_one_absurd_value_is_refused(read, clean):
    for row in (2, 3, 4):
        clean = with_cell(clean, "T_in", "9999", row)
    with pytest.raises(ValueError, match="^Row 2, column 'T_in.*no seal's test"):
        read(clean)


def test_nines_among_like_readings_are_a_reading(read, clean):
    assert read(with_cell(clean, "radius", "99.9")).seal.radius[1] == pytest.approx(0.0999)
    text = with_cell(with_cell(clean, "mass_flow", "999"), "mass_flow", "870", row=2)
    with pytest.warns(LogWarning, match="Row 4"):  # now the third flow is the odd one
        assert read(text).measured[1] == pytest.approx(0.999)


@pytest.mark.parametrize(
    ("column", "cell"), [("T_in", "850"), ("mass_flow", "12000"), ("mass_flow", "0.12")]
)
def test_a_possible_reading_far_from_the_rest_is_scored_aloud(read, clean, column, cell):
    with pytest.warns(LogWarning, match=f"^Row 3, column '{column}.*'{cell}' is far from"):
        assert len(read(with_cell(clean, column, cell)).rows) == 3


def segment(tests, units=UNITS):
    """Return one segment of a LabVIEW measurement file."""
    lines = [
        "Channels,10",
        "Samples" + f",{len(tests)}" * 10,
        f"Y_Unit_Label,{units},",
        "X_Dimension" + ",Time" * 10,
        "Delta_X" + ",1.000000" * 10,
        "***End_of_Header***",
        f"X_Value,{NAMES},Comment",
        *(f"{i}.000000,{test}" for i, test in enumerate(tests)),
    ]
    return "\n" + "\n".join(lines).replace(",", "\t") + "\n"


LABVIEW = "LabVIEW Measurement\t\nWriter_Version\t2\nSeparator\tTab\n***End_of_Header***\t\n"


def test_labview_with_one_segment_or_several(read, clean, assert_clean):
    tests = clean.splitlines()[1:]
    assert_clean(read(LABVIEW + segment(tests)))
    assert_clean(read(LABVIEW + segment(tests[:2]) + segment(tests[2:])))
    assert_clean(read(LABVIEW + "".join(segment([test]) for test in tests)))
    with pytest.raises(ValueError, match="'p_in': the unit changes here from 'bar' to 'psi'"):
        read(LABVIEW + segment(tests[:2]) + segment(tests[2:], UNITS.replace("bar", "psi")))


def test_units_as_pint_spells_them(read, clean, assert_clean):
    units = UNITS.replace("mm", "millimeter").replace("-", "No Unit")
    units = units.replace("degC", "degree_Celsius").replace("g/s", "gram / second")
    tests = [f"{i},{test}" for i, test in enumerate(clean.splitlines()[1:])]
    assert_clean(read("\n".join([f",{NAMES}", f"unit,{units}", *tests])))


@pytest.mark.parametrize(
    ("rows", "label"),
    [
        (["TOA5,Rig 4,CR1000", f"TIMESTAMP,{NAMES}", f"TS,{UNITS}", ",Smp" * 10], 4),
        ([f"Name,{NAMES}", "Channel,1,2,3,4,5,6,7,8,9,10", f"Unit,{UNITS}"], 2),
        ([f"Unit,{UNITS}", f"Time,{NAMES}", "Tag" + ",PT-101" * 10], 3),
    ],
)
def test_rows_of_labels_are_passed_over_aloud(read, clean, assert_clean, rows, label):
    tests = [f"2024-05-01 10:0{i}:00,{test}" for i, test in enumerate(clean.splitlines()[1:])]
    with pytest.warns(LogWarning, match=f"left out as labels.*: {label}\\."):
        assert_clean(read("\n".join(rows + tests)))


def test_rows_of_units_that_disagree_are_refused(read, clean):
    rows = [UNITS.replace("degC", "degF"), NAMES, UNITS, *clean.splitlines()[1:]]
    with pytest.raises(ValueError, match="Row 3, column 'T_in'.*another unit, 'degF'"):
        read("\n".join(rows))


@pytest.mark.parametrize("name", ["mass_flow", "Flow"])
@pytest.mark.parametrize("unit", ["SCFM", "Nm³/h", "Nm3/h", "SLPM", "Nl/min", "sccm"])
def test_a_standard_volume_flow_is_told_how_to_convert(read, clean, name, unit):
    with pytest.raises(ValueError, match="standard volume flow.*Multiply it by"):
        read(clean.replace("mass_flow [g/s]", f"{name} [{unit}]"))
    with pytest.raises(ValueError, match="standard volume flow.*Multiply it by"):
        rows = [NAMES.replace("mass_flow", name), UNITS.replace("g/s", unit)]
        read("\n".join(rows + clean.splitlines()[1:]))


def test_the_conversions_in_that_message(read, clean):
    with pytest.raises(ValueError) as caught:
        read(clean.replace("g/s", "SCFM"))
    at_0C, at_60F = 101_325 / (287 * 273.15), 101_325 / (287 * 288.71)
    for grams in (at_0C / 3.6, at_0C / 60, 1e3 * at_60F * 0.3048**3 / 60):
        assert f" {grams:.3g} g/s" in str(caught.value)


def test_an_actual_volume_flow_is_told_too(read, clean):
    with pytest.raises(ValueError, match="is a volume flow.*meter's own pressure"):
        read(clean.replace("g/s", "l/min"))


def workbook(text, change, *replacements):
    """Return a workbook's bytes, after ``change(sheet)`` and then replacements in its XML."""
    book, saved, edited = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    header, *rows = (line.split(",") for line in text.splitlines())
    for row in (header, *(list(map(float, row)) for row in rows)):
        book.active.append(row)
    change(book.active)
    book.save(saved)
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(edited, "w") as target:
        parts = {name: source.read(name) for name in source.namelist()}
        for old, new in replacements:
            assert any(old in part for part in parts.values())
            parts = {name: part.replace(old, new) for name, part in parts.items()}
        for name, part in parts.items():
            target.writestr(name, part)
    return edited.getvalue()


def test_a_stored_zero_is_a_result_only_if_the_workbook_was_calculated(read, clean):
    def formula(sheet):
        sheet["I3"] = "=K3-273.15"

    zero = (b"</f><v />", b"</f><v>0</v>")
    with pytest.raises(ValueError, match="Row 3, column 'T_in.*'=K3-273.15'.*never calculated"):
        read(workbook(clean, formula, zero))
    calculated = read(workbook(clean, formula, zero, (b'fullCalcOnLoad="1"', b"")))
    assert calculated.T_in[1] == 273.15


def test_a_hidden_row_is_left_out_aloud(read, clean):
    def hide(sheet):
        sheet.row_dimensions[3].hidden = True

    with pytest.warns(LogWarning, match="left out since they are hidden in the sheet: 3"):
        assert read(workbook(clean, hide)).measured == pytest.approx([0.0467, 0.01525])


@pytest.mark.parametrize(
    ("cell", "number_format", "agrees"),
    [
        ("G3", '0.0 "psi"', False),
        ("G3", '0.0 "barg"', False),
        ("I3", r"0\ \°\F", False),
        ("J3", '0 "SCFM"', False),
        ("B3", '0.000" kg/s"', False),
        ("B3", '0.000\\"', False),
        ("G3", '0.0 "bar"', True),
        ("I3", '0.0"°"', True),
        ("J3", "[Red]#,##0.00", True),
    ],
)
def test_a_unit_in_a_number_format(read, clean, assert_clean, cell, number_format, agrees):
    data = workbook(clean, lambda sheet: setattr(sheet[cell], "number_format", number_format))
    if agrees:
        assert_clean(read(data))
    else:
        with pytest.raises(ValueError, match="^Row 3, column .*number format shows"):
            read(data)
