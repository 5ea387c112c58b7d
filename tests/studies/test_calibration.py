import dataclasses

import numpy as np
import pytest
from scipy import stats

import labynb as lb
from labynb.studies import rigs
from labynb.studies.calibration import calibrate
from labynb.studies.tables import table_path

SEAL = lb.Labyrinth(0.1, 0.3e-3, teeth=5, pitch=5e-3, tip_width=0.5e-3, tooth_height=4e-3)


def synthetic(model, discharge, p_in=(1.5e5, 2e5, 3e5), **options):
    rig = rigs.Rig(SEAL, lb.AIR, np.array(p_in), np.array(1e5), 300.0)
    with lb.collect_notes():
        flow = model.leakage(*rig.inputs, discharge=discharge, **options)
    return dataclasses.replace(rig, measured=flow.mass_flow)


def test_a_case_worked_by_hand():
    fit = calibrate(synthetic(lb.egli, [0.4, 0.6, 0.9]))
    assert (fit.model, fit.parameter) == ("egli", "discharge")
    assert fit.per_test == pytest.approx([0.4, 0.6, 0.9])
    assert fit.coefficient == pytest.approx(0.6)
    spread = 1.5 ** (4.303 / 3**0.5)  # Student's t for two degrees of freedom, from tables
    assert fit.interval == pytest.approx((0.6 / spread, 0.6 * spread), rel=1e-3)
    assert fit.fitted.error == pytest.approx([0.5, 0, -1 / 3], abs=1e-12)
    left_out = np.array([0.54**0.5 / 0.4 - 1, 0, 0.24**0.5 / 0.9 - 1])
    assert fit.left_out.error == pytest.approx(left_out, abs=1e-12)
    assert fit.leave_one_out_error == pytest.approx(np.linalg.norm(left_out) / 3**0.5)
    assert str(fit).splitlines() == [
        "egli: discharge = 0.600, from 3 tests",
        "95% confidence interval: 0.219 to 1.64",
        "In sample: 34.7% rms, +50.0% at worst",
        "Left out: 55.0% rms, +83.7% at worst",
    ]


def test_the_interval_is_scipys():
    fit = calibrate(table_path("example_slot"), confidence=0.8, options={"inlet": "static"})
    logs = np.log(fit.rig.measured / lb.fanno.leakage(*fit.rig.inputs, inlet="static").mass_flow)
    assert (fit.model, fit.parameter) == ("fanno", "factor")
    assert fit.interval == pytest.approx(
        np.exp(stats.ttest_1samp(logs, 0).confidence_interval(0.8))
    )


def test_a_model_whose_flow_is_not_proportional_to_the_coefficient():
    options = {"carryover": "morrison"}
    fit = calibrate(synthetic(lb.marching, [0.4, 0.5, 0.6], **options), "marching", options=options)
    assert fit.per_test == pytest.approx([0.4, 0.5, 0.6], rel=1e-6)
    others = synthetic(lb.marching, np.sqrt([0.3, 0.24, 0.2]), **options)
    assert fit.left_out.predicted == pytest.approx(others.measured, rel=1e-6)


def test_a_flow_beyond_the_sonic_limit_is_named():
    rig = synthetic(lb.egli, [0.5, 5, 0.5])
    with pytest.raises(ValueError, match="^Row 2: no discharge coefficient"):
        calibrate(rig, "marching")


def test_unsolved_tests_are_counted_and_not_fitted():
    fit = calibrate(rigs.air_slot(), "joachimiak", options={"correction": 0})
    assert np.isnan(fit.per_test).tolist() == [False] * 6 + [True] * 3
    assert fit.coefficient == pytest.approx(stats.gmean(fit.per_test[:6]))
    assert fit.left_out.scored == 6
    assert "without a solution, and not used: 3" in str(fit)


def test_bad_arguments():
    rig = synthetic(lb.egli, 0.7)
    for keywords in ({"confidence": 95}, {"confidence": 0}, {"options": {"discharge": 1}}):
        with pytest.raises(ValueError, match=next(iter(keywords))):
            calibrate(rig, **keywords)
    with pytest.raises(ValueError, match="two or more tests"):
        calibrate(synthetic(lb.egli, 0.7, p_in=[2e5]))


def test_the_estimate_gets_a_factor_on_its_flow():
    rig = rigs.Rig(SEAL, lb.AIR, np.array([1.5e5, 2e5]), 1e5, 300.0)
    measured = lb.estimate(*rig.inputs).mass_flow * [1.0, 1.44]
    fit = calibrate(dataclasses.replace(rig, measured=measured), lb.estimate)
    assert (fit.model, fit.parameter) == ("estimate", "factor")
    assert fit.coefficient == pytest.approx(1.2)


def test_a_flow_that_is_not_monotonic_in_the_coefficient_is_noted(monkeypatch):
    def wavy(seal, fluid, p_in, p_out, T_in, discharge):
        return lb.Flow(np.interp(discharge, [0, 0.4, 0.8, 1, 4], [0, 0.7, 0.3, 1, 4]), False)

    rig = dataclasses.replace(synthetic(lb.egli, 0.7), measured=np.full(3, 0.5))
    monkeypatch.setattr(lb.egli, "leakage", wavy)
    assert "not monotonic" in str(calibrate(rig, "egli"))
