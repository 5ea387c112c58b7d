import math

import pytest

import labynb as lb
from labynb.studies.riglog import LogWarning
from labynb.studies.riglog.units import read_unit

INCH, POUND = 0.0254, 0.45359237
PSI = POUND * 9.80665 / INCH**2
TWO_IN_SI = {
    "m": {"MM": 2e-3, "Mm": 2e-3, "µm": 2e-6, "μm": 2e-6, "cm": 0.02, "in.": 2 * INCH}
    | {'"': 2 * INCH, "″": 2 * INCH, "mil": 2e-3 * INCH, "thou": 2e-3 * INCH, "ft": 24 * INCH},
    "Pa": {"Bar": 2e5, "bara": 2e5, "bar abs": 2e5, "KPA": 2e3, "kPaa": 2e3, "MPa": 2e6, "mpa": 2e6}
    | {"MBAR": 200, "psia": 2 * PSI, "N/m²": 2, "atm": 202_650, "mmHg": 266.645, "(abs) [Pa]": 2}
    | {"barg": 3e5, "bar(g)": 3e5, "kPag": 102e3, "PSIG": 1e5 + 2 * PSI, "(gauge) [bar]": 3e5}
    | {"kgf/cm²": 196_133, "bar, gauge": 3e5, "hPa": 200},
    "K": {"K": 2, "C": 275.15, "°C": 275.15, "℃": 275.15, "ºC": 275.15, "deg C": 275.15}
    | {"°F": 461.67 / 1.8, "degR": 2 / 1.8},
    "kg/s": {"g/s": 2e-3, "kg/h": 2 / 3600, "lb/s": 2 * POUND, "lbm/hr": POUND / 1800}
    | {"kg·s⁻¹": 2, "t/h": 2 / 3.6, "g/min": 2e-3 / 60},
    "rad": {"°": math.pi / 90, "rad": 2},
    "rad/s": {"RPM": math.pi / 15, "1/min": math.pi / 15, "rev/s": 4 * math.pi},
}


@pytest.mark.parametrize("si", TWO_IN_SI)
def test_units_against_their_definitions(si):
    found = {typed: read_unit(typed, si).to_si(2.0, atmosphere=1e5) for typed in TWO_IN_SI[si]}
    assert found == pytest.approx(TWO_IN_SI[si], rel=1e-6)


@pytest.mark.parametrize(
    ("typed", "si"),
    [("mPa", "Pa"), ("psid", "Pa"), ("GPa", "Pa"), ("bar,", "Pa"), ("bar", "m"), ("\ufffdm", "m")]
    + [("9**9**9**9", "m"), ("mm^2", "m"), ("Hz", "rad/s"), ("l/min", "kg/s"), ("mm", "")],
)
def test_units_that_are_refused(typed, si):
    with pytest.raises(ValueError, match="unit|millipascal|volume flow"):
        read_unit(typed, si)


@pytest.mark.parametrize(
    "heading",
    ["Tip Width (mm)", "TIP_WIDTH [MM]", "tipwidth[mm]", "tip-width / mm", "tip_width_mm"]
    + ["Tip width in mm", "tip\u00a0width {mm}"],
)
def test_headings_as_people_type_them(read, clean, assert_clean, heading):
    assert_clean(read(clean.replace("tip_width [mm]", heading)))


def test_a_row_of_units(read, clean, assert_clean):
    full, *rows = clean.splitlines()
    bare = "radius,clearance,teeth,pitch,tip_width,tooth_height,p_in,p_out,T_in,mass_flow"
    units = "mm,[mm],-,mm,mm,mm,bar,bar,°C,g/s"
    for header, below in ((bare, units), (full, units), (full, "mm,-,-,-")):
        assert_clean(read("\n".join([header, below, *rows])))
    with pytest.raises(ValueError, match="column 'p_in .*another unit, 'psi'"):
        read("\n".join([full, units.replace("bar", "psi"), *rows]))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("clearance [mm]", "clearance", "Row 1, column 'clearance': no unit"),
        ("clearance [mm]", "clearance [kg]", r"Row 1, column 'clearance \[kg\]': .*not a known"),
        ("clearance [mm]", "clearence [mm]", r"no column for clearance.*If 'clearence \[mm\]' is"),
        ("teeth", "length [mm]", "no column for teeth, which the log of a labyrinth needs"),
        ("T_in [degC]", "T_out [degC]", "no column for T_in"),
        ("[g/s]", "[g/s],P in (psi)", "columns 7 .* and 11 .* both give p_in"),
    ],
)
def test_faults_in_the_header(read, clean, old, new, message):
    with pytest.raises(ValueError, match=message):
        read(clean.replace(old, new))


def test_extra_columns_are_listed(read, clean, assert_clean):
    extras = ("clearance error [mm]", "p_in (sensor)", "p_in/p_out [-]", "length [mm]", "T_out [K]")
    log = read(clean.replace("[g/s]", ",".join(["[g/s]", *extras])))
    assert_clean(log)
    assert log.unused == extras


@pytest.mark.parametrize("heading", ["Fluid", "shaft speed [rpm]", "honeycom_cell [mm]", "p_atm"])
def test_an_unused_column_that_bears_on_the_flow_is_warned_of(read, clean, heading):
    with pytest.warns(LogWarning, match="may bear on the flow"):
        read(clean.replace("[g/s]", f"[g/s],{heading}"))


def test_optional_columns(read, clean):
    header, *rows = clean.splitlines()
    header += ",Wedge angle (°),slant_angle [rad],honeycomb_cell [mm],rotor_speed [rpm]"
    log = read("\n".join([header, *(row + ",18,-0.1,0.8,3000" for row in rows)]))
    found = log.seal.wedge_angle, log.seal.slant_angle, log.seal.honeycomb_cell
    assert [values[0] for values in found] == pytest.approx([math.pi / 10, -0.1, 0.8e-3])
    assert log.motion["rotor_speed"] == pytest.approx(100 * math.pi)


def test_the_columns_decide_the_kind_of_seal(read):
    header = "radius [m],clearance [m],length [m],p_in [Pa],p_out [Pa],mass_flow [kg/s]"
    water = lb.Liquid(1000, 1e-3)
    slot = read(f"{header}\n9,1,8,2,1,1", fluid=water)
    assert (slot.seal, slot.T_in, slot.fluid) == (lb.Slot([9], [1], [8]), None, water)
    thread = read(f"{header},pitch [m],breadth [m],flank [m]\n9,1,8,2,1,1,4,3,2", fluid=water)
    assert thread.seal == lb.Thread([9], [1], [8], [4], [3], [2])
