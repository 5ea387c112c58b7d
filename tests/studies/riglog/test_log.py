import pint
import pytest

import labynb as lb
from labynb.studies import rigs
from labynb.studies.riglog import LogWarning, read_log
from labynb.studies.tables import table_path


@pytest.mark.parametrize(
    ("name", "make"), [("example_slot", rigs.air_slot), ("example_labyrinth", rigs.air_labyrinth)]
)
def test_the_examples_restate_the_published_tables(name, make):
    log, rig = read_log(table_path(name)), make()
    for dimension, value in rig.seal.dimensions().items():
        assert getattr(log.seal, dimension) == pytest.approx(value)
    for condition in ("p_in", "p_out", "T_in"):
        assert getattr(log, condition) == pytest.approx(getattr(rig, condition), rel=1e-7)
    assert log.measured == pytest.approx(rig.measured, abs=5e-6)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("0.584", "-0.584", r"'clearance \[mm\]': .*greater than zero; the cell holds '-0.584'"),
        (",8,", ",2.5,", "'teeth': teeth must be a whole number"),
        (",8,", ",1001,", "'teeth': teeth must be a whole number"),
        ("6.5,0.5", "6.5,7", "'tip_width .*less than pitch"),
        ("3.5,1.25", "1.2,1.25", "'p_out .*less than p_in"),
        ("3.5,1.25", "1.25,1.25", "'p_out .*no pressure drop"),
        ("3.5,1.25", "3.5,-0.2", "'p_out .*below vacuum.*gauge"),
        ("3.5,1.25", "0,0", "'p_in .*above vacuum"),
        ("3.5,1.25", "1e308,1", "'p_in .*no seal's test"),
        ("35.5", "-274", "'T_in .*absolute zero"),
        ("120", "0", "'mass_flow .*greater than zero"),
        (",120", "", "'mass_flow .*empty"),
    ],
)
def test_an_impossible_row_is_named(read, clean, old, new, message):
    with pytest.raises(ValueError, match="^Row 3, column " + message):
        read(clean.replace(old, new))


def test_the_first_impossible_row_is_the_one_named(read, clean):
    with pytest.raises(ValueError, match="^Row 2, column 'mass_flow"):
        read(clean.replace("46.7", "-1").replace("0.254", "0"))


def test_gauge_pressures(read, clean):
    text = clean.replace("[bar]", "[barg]").replace("2.125,1", "0,-0.5")
    log = read(text)
    assert (log.p_in[0], log.p_out[0]) == pytest.approx((101_325, 51_325))
    for atmosphere in (98_000, "98000", "0.98 bar", "9.8e1kPa", pint.Quantity(980, "hPa")):
        assert read(text, atmosphere=atmosphere).p_out[0] == pytest.approx(48_000)
    assert read(clean, atmosphere=98_000).p_out[0] == pytest.approx(1e5)


@pytest.mark.parametrize("atmosphere", [0.98, "1013", "1 barg", "1,013 bar", "high", [1e5, 1e5]])
def test_an_impossible_atmosphere(read, clean, atmosphere):
    with pytest.raises(ValueError, match="^atmosphere must be"):
        read(clean, atmosphere=atmosphere)


def test_a_named_fluid_is_taken_at_each_inlet(read, clean):
    assert read(clean, fluid="Air").fluid is lb.AIR
    assert read(clean, fluid="helium").fluid.gas_constant == pytest.approx([2077] * 3, rel=0.005)
    water = read(clean.replace("-10", "80"), fluid="water").fluid
    assert water.density == pytest.approx([998.2, 993.9, 971.8], abs=0.3)
    with pytest.raises(ValueError, match="^Row 4, columns 'p_in .* is a gas"):
        read(clean.replace("-10", "150"), fluid="water")
    with pytest.raises(ValueError, match="^(?!Row).*hellium"):
        read(clean, fluid="hellium")


@pytest.mark.parametrize(
    ("title", "remedy"),
    [
        ("All pressures are gauge", "taken as absolute"),
        ("Readings in psig", "taken as absolute"),
        ("Fluid: steam", "taken as air"),
        ("Gas,CO2", "taken as air"),
        ("Shaft at 12000 rpm", "rotor_speed"),
        ("Speed [rpm],9000", "rotor_speed"),
    ],
)
def test_a_title_that_contradicts_the_reading_is_owned_up_to(
    read, clean, assert_clean, title, remedy
):
    with pytest.warns(LogWarning, match=f"^Row 2 is above the header.*{remedy}"):
        assert_clean(read(f"Rig 4\n{title}\n{clean}"))


@pytest.mark.filterwarnings("error")
def test_a_title_that_agrees_with_the_reading_is_passed_over(read, clean):
    read("Gas seal rig,,,\nFluid: dry air\nRun 12,0 rpm\nDial gauge 7\n" + clean)
    read("Gauge pressures\n" + clean.replace("[bar]", "[barg]"))
    read("Fluid: helium\n" + clean, fluid=lb.Gas(2077, 5 / 3, 2e-5))
    read("9000 rpm\n" + clean.replace("\n", ",9000\n").replace("9000", "rotor_speed [rpm]", 1))


def test_a_speed_under_another_name_is_known_by_its_unit(read, clean):
    with pytest.warns(LogWarning, match="may bear on the flow.*1/min"):
        read(clean.replace("\n", ",9000\n").replace("9000", "n [1/min]", 1))
