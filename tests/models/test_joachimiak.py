import pickle
import tracemalloc

import numpy as np
import pint
import pytest
from scipy.optimize import brentq

import labynb as lb
from labynb.models.joachimiak import matrix, passes
from labynb.studies.rigs import air_slot
from labynb.studies.tables import load_table

leakage = lb.joachimiak.leakage
RIG = air_slot()
SLOT = RIG.seal
GAS = lb.Gas(310.0, 1.3, lambda T: 1.1e-7 * T**0.9)
OTHER = lb.Slot(radius=0.05, clearance=1.1e-3, length=0.09)


def marched(seal, gas, p_in, p_out, T_in, correction, corrects, cells):
    """Both passes, no matrix: guess a flow, solve eq. 10 cell by cell, and aim at the outlet."""
    R, cp, dx = gas.gas_constant, gas.specific_heat, seal.length / cells
    area = np.pi * ((seal.radius + seal.clearance) ** 2 - seal.radius**2)
    p = np.linspace(p_in, p_out, cells + 1)

    def march(flow):
        T, heat = [T_in], 0.0
        for i in range(cells):
            density = p[i] / (R * T[i])
            u = flow / (area * density)
            plate = (u * (i + 1) * dx * density / gas.viscosity(T[i])) ** -0.2 * dx / seal.clearance
            heat += (0.0592 + correction) * plate * u**2 / cp
            loss = (0.0592 + (correction if corrects == "both" else 0)) * plate
            a, total = (1 + loss) * (flow * R / (area * p[i + 1])) ** 2 / 2, cp * T[i] + u**2 / 2
            T.append(2 * total / (cp + np.sqrt(cp**2 + 4 * a * total)))
        return np.array(T), heat

    def aim(T_out):
        return brentq(lambda flow: march(flow)[0][-1] - T_out, 1e-6, 5, xtol=1e-14)

    isentropic = T_in * (p_out / p_in) ** (1 - 1 / gas.gamma)
    first = aim(isentropic)
    second = aim(isentropic + march(first)[1])
    return first, second, march(second)[0]


@pytest.mark.parametrize("corrects", ["heating", "both"])
@pytest.mark.parametrize("cells", [2, 3, 40])
def test_the_matrix_method_equals_marching(corrects, cells):
    inputs = OTHER, GAS, 3e5, 2.1e5, 420.0
    first, second, temperature = marched(*inputs, -0.013, corrects, cells)
    flow = leakage(*inputs, correction=-0.013, corrects=corrects, cells=cells, tolerance=1e-11)
    assert flow.mass_flow == pytest.approx(second, rel=1e-9)
    assert flow.passes[0].mass_flow == pytest.approx(first, rel=1e-9)
    assert flow.passes[1].temperature == pytest.approx(temperature, rel=1e-10)
    speed = second * 310 * temperature[-1] / (OTHER.area * 2.1e5)
    assert flow.outlet_mach == pytest.approx(speed / np.sqrt(1.3 * 310 * temperature[-1]))
    assert flow.outlet_temperature == pytest.approx(temperature[-1])
    assert flow.passes[1].speed[-1] == pytest.approx(speed)
    assert flow.passes[1].position[[0, -1]] == pytest.approx([0, 0.09])
    assert flow.correction == -0.013 and flow.choked is False


def test_the_bands_are_the_derivatives_of_the_mismatch():
    case = lb.joachimiak.SCOPE.case(OTHER, GAS, 3e5, 2.1e5, 420.0)
    grid = passes.Problem(case, 0.0, False, 5, 1e-5)._grid(slice(1))
    cooling, loss = np.array([[4.0, 6, 5, 8, 7]]), np.array([[0.09, 0.08, 0.07, 0.06, 0.05]])
    above, middle, below = matrix.bands(*matrix.cell_flows(grid, cooling, loss)[1:])

    def mismatch(warming):
        moved = cooling - np.diff(warming, prepend=0, append=0)
        return -np.diff(matrix.cell_flows(grid, moved, loss)[0][0])

    differences = np.transpose([(mismatch(h) - mismatch(-h)) / 2e-4 for h in 1e-4 * np.eye(4)])
    B = np.diag(middle) + np.diag(above[1:], 1) + np.diag(below[:-1], -1)
    assert pytest.approx(differences, rel=1e-7, abs=1e-11) == B


def test_newton_stops_at_the_first_step_within_tolerance():
    for one in leakage(SLOT, lb.AIR, 1.5e5, 1e5, 300).passes:
        assert one.history[-1] <= 1e-5 < one.history[-2]
        assert len(one.history) <= 4


def test_the_default_tolerance_is_one_part_in_100000():
    # Among so many cases, some take a step that ends only just outside it.
    inputs = SLOT, lb.AIR, np.linspace(1.15e5, 1.54e5, 200), 1e5, 300
    default, given = leakage(*inputs, cells=20), leakage(*inputs, cells=20, tolerance=1e-5)
    assert any(((one.history > 1e-5) & (one.history < 1.1e-5)).any() for one in given.passes)
    np.testing.assert_array_equal(default.mass_flow, given.mass_flow)


def test_table_1_model_column():
    published = load_table("joachimiak_table_1")["model [kg/s]"].to_numpy()
    with pytest.warns(lb.RangeWarning, match="no solution in 3 of 9 cases: friction heating"):
        flow = leakage(*RIG.inputs, correction=0)
    assert flow.mass_flow[:5] == pytest.approx(published[:5], rel=0.02)
    assert flow.mass_flow[5] == pytest.approx(published[5], rel=0.2)
    assert np.isnan(flow.mass_flow[6:]).all() and not flow.choked.any()
    assert np.isnan(flow.passes[1].temperature[6:, 1:]).all()


def test_the_default_reading_is_the_one_that_fits_the_measurements():
    assert leakage(*RIG.inputs).mass_flow == pytest.approx(RIG.measured, rel=0.08)
    assert leakage(*RIG.inputs, corrects="BOTH").mass_flow[-1] < 0.7 * RIG.measured[-1]


def test_equation_29_and_its_held_ends():
    assert lb.joachimiak.fitted_correction(1.3) == pytest.approx(-0.027234)
    with pytest.warns(lb.RangeWarning, match=r"eq. 29.*1.15 to 1.54"):
        held = lb.joachimiak.fitted_correction([1.01, 3])
    assert held == pytest.approx([-0.0329985, -0.01975176])


@pytest.mark.parametrize("length", [0.099, 0.401])
def test_equation_29_warns_for_a_slot_unlike_its_own(length):
    with pytest.warns(lb.RangeWarning, match="length/clearance.*50 to 200"):
        leakage(SLOT.replace(length=length), lb.AIR, 1.2e5, 1e5, 300)


def test_a_sweep_equals_its_cases_across_batches(monkeypatch):
    monkeypatch.setattr(passes, "CELLS_AT_ONCE", 100)
    p_out, correction = np.array([2e5, 1.9e5, 1.4e5, 0.2e5, 0]), np.array([[0], [-0.04]])
    gamma, viscosity = np.array([[1.3], [1.6]]), np.array([[1e-5], [2e-5]])
    with lb.collect_notes():
        gas = lb.Gas(300, gamma, viscosity)
        sweep = leakage(SLOT, gas, 2e5, p_out, 300, correction=correction, cells=30)
        for i, j in np.ndindex(2, 5):
            gas = lb.Gas(300, gamma[i, 0], viscosity[i, 0])
            one = leakage(SLOT, gas, 2e5, p_out[j], 300, correction=correction[i, 0], cells=30)
            assert sweep.mass_flow[i, j] == pytest.approx(one.mass_flow, rel=1e-13, nan_ok=True)
            assert sweep.choked[i, j] == one.choked
            for many, single in zip(sweep.passes, one.passes, strict=True):
                np.testing.assert_allclose(many.temperature[i, j], single.temperature, rtol=1e-13)
                steps = single.history.size
                np.testing.assert_allclose(many.history[i, j, :steps], single.history, atol=1e-13)
                assert np.isnan(many.history[i, j, steps:]).all()


@pytest.mark.parametrize("correction", [None, 0])
def test_equal_pressures_give_no_flow_and_no_warning(correction):
    flow = leakage(SLOT.replace(length=2.0), lb.AIR, 1e5, 1e5, 300, correction=correction)
    assert (flow.mass_flow, flow.choked, flow.outlet_mach) == (0, False, 0)
    assert flow.correction == pytest.approx(-0.0329985 if correction is None else 0)  # at Π = 1.15
    assert (flow.passes[1].temperature == 300).all() and not flow.passes[1].heating.any()


def test_a_tiny_ratio_is_solved_or_explained():
    inputs = SLOT, lb.AIR, 1.0001e5, 1e5, 300.0
    with pytest.warns(lb.RangeWarning, match="friction heating exceeds"):
        assert np.isnan(leakage(*inputs, correction=0).mass_flow)
    expected = marched(*inputs, -0.04, "heating", 100)[1]
    with pytest.warns(lb.RangeWarning, match="more than laminar flow"):
        assert leakage(*inputs, correction=-0.04).mass_flow == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("p_out", [0.4e5, 100, 0])
def test_supersonic_flow_is_nan_and_choked(p_out):
    with pytest.warns(lb.RangeWarning, match="Mach 1") as caught:
        flow = leakage(SLOT, lb.AIR, 1e5, p_out, 300)
    assert np.isnan(flow.mass_flow) and flow.choked and len(caught) == 1


def test_a_pass_that_does_not_converge_says_so(monkeypatch):
    monkeypatch.setattr(matrix, "MAX_STEPS", 2)
    with pytest.warns(lb.RangeWarning, match="did not converge"):
        assert np.isnan(leakage(SLOT, lb.AIR, 1.5e5, 1e5, 300).mass_flow)


def test_flow_rises_through_the_range_and_a_fall_is_flagged():
    rising = leakage(SLOT, lb.AIR, 1.4e5, 1.4e5 / np.linspace(1.15, 1.54, 200), 300).mass_flow
    assert (np.diff(rising) > 0).all()
    with pytest.warns(lb.RangeWarning, match="in 2 of 2 cases: a higher p_out would give more"):
        falling = leakage(SLOT, lb.AIR, 2e5, [0.95e5, 0.92e5], 300, correction=-0.02).mass_flow
    assert falling[1] < falling[0]


def test_the_finest_grid_still_iterates_and_agrees_with_a_coarser_one():
    fine, coarse = (leakage(SLOT, lb.AIR, 1.5e5, 1e5, 300, cells=n) for n in (100_000, 5_000))
    assert fine.mass_flow == pytest.approx(coarse.mass_flow, rel=3e-4)


def test_a_sweep_does_not_hold_its_profiles():
    def peak_memory(cases):
        tracemalloc.start()
        leakage(SLOT, lb.AIR, np.linspace(1.3e5, 1.5e5, cases), 1e5, 300)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak

    assert peak_memory(1600) - peak_memory(600) < 1000 * 100 * 8  # one profile for the extra cases


def test_units_empty_sweeps_and_pickling():
    units = pint.UnitRegistry()
    flow = leakage(SLOT, lb.AIR, 1.5 * units.bar, 100 * units.kPa, units.Quantity(26.85, "degC"))
    assert flow.mass_flow == pytest.approx(leakage(SLOT, lb.AIR, 1.5e5, 1e5, 300).mass_flow)
    assert pickle.loads(pickle.dumps(flow)).passes[1].mass_flow == flow.mass_flow
    assert leakage(SLOT, lb.AIR, [], 1e5, 300).mass_flow.shape == (0,)


@pytest.mark.parametrize(
    "options",
    [
        {"correction": np.nan},
        {"correction": "blasius"},
        {"corrects": "heat"},
        {"cells": 1},
        {"cells": 100_001},
        {"cells": 2.5},
        {"cells": [10, 20]},
        {"tolerance": 0.99e-12},
        {"tolerance": 1.01e-3},
        {"p_out": 2e5},
        {"fluid": lb.Liquid(1000, 1e-3)},
    ],
)
def test_bad_input_names_its_argument(options):
    good = {"seal": SLOT, "fluid": lb.AIR, "p_in": 1.5e5, "p_out": 1e5, "T_in": 300}
    with pytest.raises(ValueError, match=next(iter(options))):
        leakage(**good | options)


@pytest.mark.parametrize("tolerance", [1e-12, 1e-3])
def test_both_ends_of_the_range_of_tolerance_are_met(tolerance):
    inputs = OTHER, GAS, 3e5, 2.1e5, 420.0
    flow = leakage(*inputs, correction=-0.013, cells=3, tolerance=tolerance)
    assert flow.mass_flow == pytest.approx(marched(*inputs, -0.013, "heating", 3)[1], tolerance)


def test_the_least_correction_is_the_one_that_cancels_the_friction():
    with pytest.warns(lb.RangeWarning, match="single ideal nozzle"):
        flow = leakage(SLOT, lb.AIR, 1.2e5, 1e5, 300, correction=-0.0592)
    assert flow.outlet_temperature == pytest.approx(300 / 1.2 ** (0.4 / 1.4))
    with pytest.raises(ValueError, match="correction must be at least -0.0592"):
        leakage(SLOT, lb.AIR, 1.2e5, 1e5, 300, correction=-0.0593)
