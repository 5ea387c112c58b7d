from dataclasses import replace

import numpy as np
import pytest

import labynb as lb
from labynb.models.joachimiak.passes import BLASIUS
from labynb.studies.rigs import air_slot
from labynb.studies.slot_fits import fit_friction_multiplier, solve_correction
from labynb.studies.tables import load_table

RIG = air_slot()


@pytest.mark.parametrize(("corrects", "miss"), [("heating", 0.0025), ("both", 0.006)])
def test_solved_corrections_return_the_measurements_and_lie_near_table_2(corrects, miss):
    solved = solve_correction(RIG, corrects=corrects)
    flow = lb.joachimiak.leakage(*RIG.inputs, correction=solved, corrects=corrects)
    assert flow.mass_flow == pytest.approx(RIG.measured, rel=1e-6)
    assert solved == pytest.approx(load_table("joachimiak_table_2")["C_e [-]"].to_numpy(), abs=miss)


@pytest.mark.parametrize("corrects", ["heating", "both"])
def test_a_flow_that_no_correction_gives_is_nan(corrects):
    impossible = replace(RIG, measured=RIG.measured * np.r_[5, np.ones(8)])
    with pytest.warns(lb.RangeWarning, match="gives 1 of the measured"):
        solved = solve_correction(impossible, corrects=corrects, cells=10)
    assert np.isnan(solved).tolist() == [True] + 8 * [False]


@pytest.mark.parametrize("corrects", ["heating", "both"])
def test_the_flow_falls_as_the_correction_rises(corrects):
    corrections = np.linspace(-BLASIUS, BLASIUS, 41)[:, None]
    with lb.collect_notes():
        flow = lb.joachimiak.leakage(
            *RIG.inputs, correction=corrections, corrects=corrects, cells=10
        )
    for curve in np.where(flow.choked, np.nan, flow.mass_flow).T:
        steps = np.diff(curve[np.isfinite(curve)])
        assert steps.size and (steps < 0).all()


@pytest.mark.parametrize("inlet", ["total", "static"])
def test_one_constant_predicts_each_left_out_row(inlet):
    fit = fit_friction_multiplier(RIG, inlet)
    assert abs(fit.left_out_error).max() < 0.015
    assert (abs(fit.left_out_error) > abs(fit.error)).all()


def test_a_left_out_row_has_no_say_in_its_own_prediction():
    synthetic = lb.fanno.leakage(*RIG.inputs, friction_multiplier=1.7).mass_flow
    fit = fit_friction_multiplier(replace(RIG, measured=synthetic * np.r_[1.25, np.ones(8)]))
    assert fit.left_out_error[0] == pytest.approx(-0.2, abs=1e-4)
    exact = fit_friction_multiplier(replace(RIG, measured=synthetic))
    assert exact.multiplier == pytest.approx(1.7, rel=1e-4)


def test_a_fit_that_reaches_its_limit_says_so():
    with pytest.warns(lb.RangeWarning, match="stopped at its limit, 0.01"):
        fit_friction_multiplier(replace(RIG, measured=3 * RIG.measured))


@pytest.mark.parametrize("measured", [None, np.array([0.2]), -RIG.measured])
def test_a_fit_needs_measurements(measured):
    with pytest.raises(ValueError, match="rig.measured"):
        fit_friction_multiplier(replace(RIG, measured=measured))
