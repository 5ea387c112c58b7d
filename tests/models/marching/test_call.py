"""Sweeps, the result, and what is said about bad input."""

import dataclasses
import math
import pickle
import sys
import tracemalloc

import numpy as np
import pint
import pytest
from labynb.marching import leakage

import labynb as lb

SEAL = lb.Labyrinth(0.1, 0.3e-3, teeth=5, pitch=5e-3, tip_width=0.3e-3, tooth_height=4e-3)
WATER = lb.Liquid(998.0, 1e-3)
OUTPUTS = [field.name for field in dataclasses.fields(lb.marching.MarchingFlow)]
OUTPUTS.remove("seal")
INCH = 0.0254


def assert_same(sweep, index, alone):
    for name in OUTPUTS:
        found, expected = getattr(sweep, name)[index], getattr(alone, name)
        if np.ndim(expected):
            found, rest = found[: len(expected)], found[len(expected) :]
            assert not rest.any() if rest.dtype == bool else np.isnan(rest).all(), name
        np.testing.assert_allclose(found * 1.0, expected * 1.0, 1e-9, 1e-12, err_msg=name)


def test_a_case_is_the_same_alone_and_in_a_sweep_over_everything():
    def solve(teeth, gamma, p_out, speed, heat):
        return leakage(
            *(SEAL.replace(teeth=teeth), lb.Gas(287.0, gamma, lb.AIR.viscosity), 4e5, p_out, 300),
            rotor_speed=speed,
            land_speed=-speed / 5,
            inlet_swirl=speed / 40,
            swirl_carryover=gamma / 2,
            rotor_heat=heat,
            carryover="vermes",
        )

    teeth = np.array([1, 2, 7])
    others = np.array([[1.4, 3e5, 0, 0], [1.2, 0, 2000, 30], [1.6, 3.9e5, -900, 0]])
    sweep = solve(teeth[:, None], *others.T)
    assert sweep.pressure.shape == (3, 3, 8) and sweep.windage.shape == (3, 3, 6)
    for i, j in np.ndindex(3, 3):
        assert_same(sweep, (i, j), solve(teeth[i], *others[j]))


def test_batches_join_up_and_share_one_warning(monkeypatch):
    # Honeycomb and rotation begin part of the way through, so outputs change shape between batches.
    cell, speed = np.r_[[0] * 4, 7e-4, 7e-4, 1e-3, 2e-3, 3e-3], np.r_[[0] * 6, 500, 900, 0]

    def solve():
        seal = SEAL.replace(honeycomb_cell=cell)
        with pytest.warns(lb.RangeWarning) as caught:
            flow = leakage(seal, lb.AIR, 2e5, 1e5, 300, rotor_speed=speed, honeycomb="stocker")
        assert len(caught) == 1 and str(caught[0].message).count("the multiplier") == 1
        return flow

    whole = solve()
    batches = sys.modules["labynb.models.marching.batches"]
    monkeypatch.setattr(batches, "BATCH_NUMBERS", 10)
    monkeypatch.setattr(batches, "LEAST_BATCH", 2)
    assert_same(solve(), slice(None), whole)


def test_one_tooth_of_a_list_can_be_swept():
    def solve(gap):
        seal = SEAL.replace(teeth=3, clearance=lb.PerTooth([3e-4, gap, 2e-4]))
        return leakage(seal, WATER, 3e5, 1e5, rotor_speed=100)

    assert_same(solve(np.array([1e-4, 5e-4])), 1, solve(5e-4))


def test_an_empty_sweep_gives_empty_outputs():
    assert leakage(SEAL, lb.AIR, 2e5, np.empty(0), 300, rotor_speed=10).pressure.shape == (0, 6)


@pytest.mark.parametrize("equation", ["neumann", "morrison", "isentropic"])
def test_random_seals_across_the_manuals_ranges_converge_and_balance(equation):
    count = 10_000 if equation == "neumann" else 1_000
    random = np.random.default_rng(705)

    def spread(low, high):
        return np.exp(random.uniform(np.log(low), np.log(high), count))

    gap, pitch = spread(0.004, 0.061) * INCH, spread(4, 156)
    width = spread(0.25, np.minimum(63, 0.67 * pitch))
    teeth, radius = random.integers(1, 19, count), spread(2, 7.63) * INCH
    seal = lb.Labyrinth(radius, gap, teeth, pitch * gap, width * gap, spread(0.1, 0.5) * INCH)
    speed = random.uniform(0, 30_000, count) * np.pi / 30 * (random.random(count) > 0.1)
    with lb.collect_notes() as notes:
        flow = leakage(
            seal, lb.AIR, spread(1.04, 6.8) * 1e5, 1e5, 300, equation=equation, rotor_speed=speed
        )
    solved = np.isfinite(flow.mass_flow)
    assert solved.mean() >= 0.999
    assert solved.all() or any("solution" in note for note in notes)

    m, p = flow.mass_flow, flow.pressure
    torque = np.nansum(flow.rotor_torque + flow.land_torque, axis=-1)
    leaving = m * radius * flow.swirl[np.arange(count), teeth]
    np.testing.assert_allclose(leaving[solved], torque[solved], rtol=1e-6)
    heating = m * 1004.5 * flow.temperature_rise
    np.testing.assert_allclose(heating[solved], flow.windage_total[solved], 1e-6, 1e-9)
    orifice = flow.area * np.sqrt(2 * flow.density[:, :-1] * -np.diff(p))
    sonic = flow.area * p[:, :-1] * np.sqrt(1.4 / (287 * flow.temperature[:, :-1])) / 1.2**3
    passed = np.minimum(flow.coefficient * flow.expansion * orifice, sonic)
    assert np.nanmax(abs(passed / m[:, None] - 1)) < 1e-6


def test_the_result_is_frozen_plain_and_apart_from_the_callers_arrays():
    flow = leakage(SEAL, lb.AIR, 2e5, 1e5, 300, rotor_speed=100)
    assert (type(flow.mass_flow), type(flow.choked), type(flow.choked_tooth)) == (float, bool, int)
    assert flow.pressure[0] == 2e5 and flow.pressure[-1] == 1e5
    with pytest.raises(dataclasses.FrozenInstanceError):
        flow.mass_flow = 0
    speed = np.array([100.0, 200.0])
    sweep = leakage(SEAL, lb.AIR, 2e5, 1e5, 300, rotor_speed=speed)
    speed[:] = 0
    assert list(sweep.rotor_speed) == [100, 200]
    assert not any(getattr(sweep, name).flags.writeable for name in OUTPUTS)


def test_quantities_are_converted():
    units = pint.UnitRegistry()
    typed = {
        "rotor_speed": 6000 * units.rpm,
        "inlet_swirl": 36 * units("km/h"),
        "land_roughness": 20 * units.um,
        "land_heat_transfer": 0.2 * units("kW/m**2/K"),
        "land_temperature": units.Quantity(100, "degC"),
        "rotor_heat": 0.01 * units.kW,
        "rotor_area": 80 * units("cm**2"),
    }
    plain = dict(zip(typed, (200 * np.pi, 10, 2e-5, 200, 373.15, 10, 8e-3), strict=True))
    flows = [leakage(SEAL, lb.AIR, 2e5, 1e5, 300, **options) for options in (typed, plain)]
    assert flows[0].temperature == pytest.approx(flows[1].temperature, rel=1e-12)


def test_the_table_has_a_row_for_each_tooth_in_the_units_of_its_headers():
    sweep = leakage(SEAL.replace(teeth=np.array([1, 3, 5])), lb.AIR, 2e5, 1e5, 300, rotor_speed=900)
    flow = leakage(SEAL.replace(teeth=3), lb.AIR, 2e5, 1e5, 300, rotor_speed=900)
    for table in (flow.table(full=True), sweep.table(1, full=True)):
        assert list(table.index) == [1, 2, 3]
        for header, expected in {
            "p before [kPa]": flow.pressure[:-1] / 1e3,
            "p after [kPa]": flow.pressure[1:] / 1e3,
            "T after [K]": flow.temperature[1:],
            "clearance [mm]": 0.3,
            "pitch [mm]": [5, 5, np.nan],
            "area [mm²]": flow.area * 1e6,
            "Cd": flow.coefficient,
            "windage [W]": [*flow.windage, np.nan],
            "land torque [N m]": [*flow.land_torque, np.nan],
        }.items():
            np.testing.assert_allclose(table[header], expected, rtol=1e-9, err_msg=header)
    assert sweep.table(0).shape == (1, 11)
    for case in ((), 3):
        with pytest.raises(ValueError, match="one case"):
            sweep.table(case)


def test_the_table_leaves_plain_numbers_and_flags_as_they_are():
    seal = SEAL.replace(teeth=2, radius=lb.PerTooth([0.1, 0.102]), slant_angle=0.1)
    options = {"honeycomb": 1.1, "slant": 0.9, "groove": 1.2, "multiplier": 0.8, "carryover": 1.3}
    flow = leakage(seal, lb.AIR, 8e5, 1e5, 300, rotor_speed=900, land_heat=7, **options)
    table = flow.table(full=True)
    for header, expected in {
        **options,
        "discharge": flow.discharge,
        "Mach": flow.mach,
        "expansion": flow.expansion,
        "Re": flow.reynolds,
        "swirl after [m/s]": flow.swirl[1:],
        "density after [kg/m³]": flow.density[1:],
        "swirl ratio": [*flow.swirl_ratio, np.nan],
        "land heat [W]": [7, np.nan],
    }.items():
        np.testing.assert_allclose(table[header], expected, rtol=1e-12, err_msg=header)
    assert table["choked"].dtype == table["slanted"].dtype == bool
    assert list(table["choked"]) == [False, True]


@pytest.mark.parametrize(
    ("fluid", "options", "message"),
    [
        (lb.AIR, {"equation": "nueman"}, "Did you mean 'neumann'"),
        (lb.AIR, {"honeycomb": "tipton"}, "honeycomb='tipton' is not known"),
        (lb.AIR, {"groove": "zimmermann"}, "groove has no named curve"),
        (lb.AIR, {"land_friction": "moody"}, "land_friction='moody'"),
        (lb.AIR, {"rotor_sped": 1}, "Did you mean 'rotor_speed'"),
        (lb.AIR, {"discharge": 0}, "discharge must be greater than zero"),
        (lb.AIR, {"discharge": lambda at: -1.0}, "discharge .the value that its function"),
        (lb.AIR, {"slant": lambda at: np.ones(7)}, "slant: its function must work element"),
        (lb.AIR, {"carryover": lb.PerTooth([1, 2])}, "carryover has 2 PerTooth values"),
        (lb.AIR, {"land_heat": lb.PerTooth([1] * 5)}, "one for each pocket"),
        (lb.AIR, {"rotor_speed": lb.PerTooth([1] * 5)}, "rotor_speed cannot be PerTooth"),
        (lb.AIR, {"rotor_speed": np.nan}, "rotor_speed must be a finite"),
        (lb.AIR, {"rotor_speed": [1, 2], "groove": [1, 2, 3]}, "do not broadcast"),
        (lb.AIR, {"swirl_carryover": 1.1}, "swirl_carryover is a share"),
        (lb.AIR, {"rotor_roughness": -1e-6}, "rotor_roughness must be zero or more"),
        (lb.AIR, {"rotor_heat": None}, "rotor_heat must be a number"),
        (lb.AIR, {"laminar_reynolds": 2530}, "less than turbulent_reynolds"),
        (lb.AIR, {"land_heat_transfer": 10}, "land_temperature go together"),
        (WATER, {"equation": "neumann"}, "is for a gas"),
        (WATER, {"discharge": "Chaplygin"}, "is for a gas"),
        (WATER, {"land_heat_transfer": 1, "land_temperature": 300}, "specific_heat"),
        ("air", {}, "fluid must be a Gas or a Liquid"),
    ],
)
def test_bad_options_are_named(fluid, options, message):
    with pytest.raises(ValueError, match=message):
        leakage(SEAL, fluid, 2e5, 1e5, 300, **options)


def test_bad_seals_and_conditions_are_named():
    with pytest.raises(ValueError, match="seal must be a Labyrinth"):
        leakage(lb.Slot(0.1, 1e-3, 0.1), lb.AIR, 2e5, 1e5, 300)
    with pytest.raises(ValueError, match="a flank lies flat"):
        leakage(SEAL.replace(wedge_angle=1.2, slant_angle=-1), lb.AIR, 2e5, 1e5, 300)
    with pytest.raises(ValueError, match="T_in is needed"):
        leakage(SEAL, lb.Liquid(998.0, lambda T: 0.3 / T), 2e5, 1e5)


@pytest.mark.parametrize(
    ("fluid", "options", "passes"),
    [
        (lb.AIR, {}, 5),
        (lb.AIR, {"equation": "isentropic", "carryover": 1}, 6),
        (lb.AIR, {"equation": "morrison", "discharge": "morrison", "carryover": "morrison"}, 6),
        (lb.Liquid(870.0, 0.1), {"carryover": "morrison"}, 5),
        (lb.AIR, {"rotor_speed": 1000, "inlet_swirl": -30}, 7),
    ],
)
@pytest.mark.filterwarnings("ignore:marching. .*outside its")  # the physical limits
def test_newtons_method_needs_few_passes(monkeypatch, fluid, options, passes):
    # A wrong derivative still finds the right answer, only slowly, so nothing else would notice.
    monkeypatch.setattr(sys.modules["labynb.models.marching.solve"], "MAX_PASSES", passes)
    flow = leakage(SEAL, fluid, 3e5, np.array([2.7e5, 1.5e5, 0.3e5]), 300, **options)
    assert np.all(flow.mass_flow > 0)


def test_inputs_too_extreme_to_compute_with_say_so():
    with pytest.warns(lb.RangeWarning, match="left the range of numbers"):
        assert np.isnan(leakage(SEAL, lb.AIR, 1e300, 1e5, 300).mass_flow)


def test_a_sweep_over_teeth_pads_an_output_only_when_it_is_asked_for():
    seal = SEAL.replace(teeth=np.arange(3000) % 10 + 1)
    tracemalloc.start()
    flow = leakage(seal, lb.AIR, 2e5, 1e5, 300)
    held, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert held < 16 * flow.pressure.nbytes  # all 31 outputs, padded, take 25 times as much

    copy = pickle.loads(pickle.dumps(flow))
    assert_same(copy, 2, leakage(SEAL.replace(teeth=3), lb.AIR, 2e5, 1e5, 300))
    assert "groove" in dir(flow)
    assert flow.groove is flow.groove
    assert not flow.groove.flags.writeable
    assert not hasattr(flow, "grove")


def test_functions_written_for_one_number_work_too():
    def solve(discharge, friction):
        options = {"discharge": discharge, "rotor_friction": friction, "rotor_speed": [500, 900]}
        return leakage(SEAL, lb.AIR, 2e5, 1e5, 300, **options)

    plain = solve(
        lambda at: 0.6 if at.number == 1 else 0.8, lambda at: math.pow(at.reynolds, -0.25) / 10
    )
    whole = solve(lb.PerTooth([0.6, 0.8, 0.8, 0.8, 0.8]), lambda at: at.reynolds**-0.25 / 10)
    assert plain.mass_flow == pytest.approx(whole.mass_flow)
    assert plain.windage == pytest.approx(whole.windage)


@pytest.mark.parametrize(
    "option", [{"discharge": 60}, {"multiplier": lb.PerTooth([1, 1, 95, 1, 1])}]
)
def test_a_factor_typed_as_a_percentage_is_noticed(option):
    with pytest.warns(lb.RangeWarning, match=f"{next(iter(option))} = .*not a percentage"):
        leakage(SEAL, lb.AIR, 2e5, 1e5, 300, **option)
