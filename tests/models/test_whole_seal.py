"""Martin's equation, and the models that correct it."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import minimize_scalar

import labynb as lb

SEAL = lb.Labyrinth(0.1, 0.3e-3, 5, 5e-3, 0.5e-3, 4e-3)
AREA = math.pi * (0.1003**2 - 0.1**2)
SCALE = AREA * 2e5 / math.sqrt(287 * 300)
MARTIN = SCALE * math.sqrt(0.75 / (5 + math.log(2)))
CORRECTED = [lb.egli, lb.zimmermann, lb.vermes, lb.stodola, lb.kearton, lb.aungier]


def leak(model, seal=SEAL, p_out=1e5, **options):
    return model.leakage(seal, lb.AIR, 2e5, p_out, 300, **options)


def test_martins_pockets_follow_eglis_differential_equation():
    flow = leak(lb.martin)
    flux = flow.mass_flow / SCALE
    # Eq. 11A with 2/γ taken as 1, in pressures over p_in and distances in teeth.
    path = solve_ivp(
        lambda _, p: flux**2 / (flux**2 / p - 2 * p), (0, 5), [1.0], t_eval=range(6), rtol=1e-10
    )
    pockets = lb.martin.pocket_pressures(SEAL, lb.AIR, 2e5, 1e5, 300)
    assert pockets == pytest.approx(2e5 * path.y[0], rel=1e-5)
    assert flow.flow_function == pytest.approx(MARTIN * math.sqrt(300) / (AREA * 2e5))


def test_one_tooth_has_an_inlet_an_outlet_and_no_pocket():
    stations = lb.martin.pocket_pressures(SEAL.replace(teeth=1), lb.AIR, 2e5, 1e5, 300)
    assert stations.tolist() == [2e5, 1e5]


def test_pockets_in_a_sweep_over_teeth_when_choked_and_at_rest():
    seals = SEAL.replace(teeth=[1, 2])
    pockets = lb.martin.pocket_pressures(seals, lb.AIR, 2e5, [[2e5], [2e4], [0]], 300)
    np.testing.assert_array_equal(pockets[0], [[2e5, 2e5, np.nan], [2e5, 2e5, 2e5]])
    middle = pockets[1, 1, 1] / 2e5
    assert (1 - middle**2) / (1 - math.log(middle)) == pytest.approx(2 * 0.37968**2, rel=1e-4)
    assert pockets[2, 1].tolist() == [2e5, pockets[1, 1, 1], 0]


@pytest.mark.parametrize("teeth", [1, 2, 5, 100, 1000])
def test_martin_holds_the_peak_of_his_equation(teeth):
    peak = minimize_scalar(
        lambda r: -(1 - r * r) / (teeth - math.log(r)), bounds=(1e-3, 1), options={"xatol": 1e-10}
    )
    p_out = 2e5 * peak.x * np.array([0, 0.999, 1.001])
    with lb.collect_notes():  # a thousand teeth pass so little that viscosity would matter
        flow = leak(lb.martin, SEAL.replace(teeth=teeth), p_out)
    assert flow.choked.tolist() == [True, True, False]
    assert flow.critical_ratio == pytest.approx(peak.x, rel=1e-5)
    assert flow.mass_flow[:2] == pytest.approx(SCALE * math.sqrt(-peak.fun), rel=1e-9)


def test_egli_by_hand():
    assert leak(lb.egli, discharge=0.7).mass_flow == pytest.approx(0.7 * MARTIN / math.sqrt(0.4))
    assert leak(lb.egli, SEAL.replace(tip_width=0.3e-3 / 0.533)).discharge == pytest.approx(0.75)


def test_zimmermanns_flow_is_the_fixed_point_of_its_reynolds_number():
    mass_flow = 1.0
    for _ in range(50):
        reynolds = 0.6e-3 * mass_flow / (1.846e-5 * AREA)
        coefficient = 0.674 / (1 + (6080 * 0.6**1.27 / reynolds) ** 1.01) ** 0.239
        mass_flow = coefficient * math.sqrt(1.25 / 0.4) * MARTIN
    flow = leak(lb.zimmermann)
    assert (flow.mass_flow, flow.reynolds) == pytest.approx((mass_flow, reynolds), rel=1e-5)


def test_with_no_flow_a_coefficient_is_quoted_at_re_10000():
    flow = leak(lb.zimmermann, p_out=2e5)
    assert flow.discharge == pytest.approx(0.674 / (1 + (0.608 * 0.6**1.27) ** 1.01) ** 0.239)
    assert flow.mass_flow == flow.reynolds == 0


@pytest.mark.parametrize("model", CORRECTED)
def test_one_tooth_has_no_carry_over_whatever_its_pitch(model):
    seal = SEAL.replace(teeth=1, pitch=[0.51e-3, 50e-3])
    flow = leak(model, seal, discharge=0.6)
    assert flow.carryover.tolist() == [1, 1]
    assert flow.mass_flow[0] == flow.mass_flow[1] > 0


@pytest.mark.parametrize("model", CORRECTED)
def test_choking_is_flagged_just_where_the_flow_stops_rising(model):
    critical = leak(model, discharge=0.6).critical_ratio
    flow = leak(model, p_out=2e5 * critical * np.array([0, 0.999, 1.01]), discharge=0.6)
    assert flow.choked.tolist() == [True, True, False]
    assert flow.mass_flow[0] == flow.mass_flow[1] > flow.mass_flow[2]


def test_keartons_single_tooth_peaks_before_martins():
    # (1 − r²)·r is greatest at r = 1/√3.
    flow = leak(lb.kearton, SEAL.replace(teeth=[1, 100]), p_out=1e5)
    assert flow.critical_ratio[0] == pytest.approx(1 / math.sqrt(3), rel=1e-6)
    assert flow.critical_ratio[1] >= lb.martin.critical_ratio(100)


@pytest.mark.parametrize(("teeth", "x1", "x2"), [(12, 15.04745, 1.3196), (13, 15.2625, 1.32)])
def test_aungiers_carry_over_either_side_of_twelve_teeth(teeth, x1, x2):
    def by_hand(gap):
        return 1 + x1 * (gap - x2 * math.log(1 + gap)) / (1 - x2)

    assert lb.aungier.carryover(0.3, teeth) == pytest.approx(by_hand(0.3))
    with pytest.warns(lb.RangeWarning, match="Aungier's carry-over"):
        assert lb.aungier.carryover(0.321, teeth) == pytest.approx(by_hand(x2 - 1), rel=1e-9)


def test_discharge_as_a_name_a_number_and_a_function():
    def chart(tooth):
        assert (tooth.p_up, tooth.p_down, tooth.temperature, tooth.teeth) == (2e5, 1e5, 300, 5)
        return 0.01 * np.sqrt(tooth.reynolds) / 2

    # Cd = √Re/200 and Re = Cd·Re₁ give Cd = Re₁/40,000.
    unit_reynolds = 0.6e-3 * MARTIN / math.sqrt(0.4) / (1.846e-5 * AREA)
    assert leak(lb.egli, discharge=chart).discharge == pytest.approx(unit_reynolds / 4e4, rel=1e-5)
    with pytest.warns(lb.RangeWarning, match="more than laminar flow"):
        trickle = leak(
            lb.egli, p_out=2e5 - 1e-6, discharge=lambda tooth: 0.5 + 0.1 * tooth.reynolds
        )
    assert trickle.discharge == pytest.approx(0.5 + 0.1 * trickle.reynolds)
    assert leak(lb.egli, discharge=lambda tooth: 0.7) == leak(lb.egli, discharge=0.7)
    assert leak(lb.egli, discharge="BELL-BERGELIN").discharge == leak(lb.vermes).discharge


@pytest.mark.parametrize(
    "discharge", [0, -1, "zimerman", None, lambda tooth: -0.5, lb.PerTooth([0.7] * 5)]
)
def test_a_bad_discharge_is_refused(discharge):
    with pytest.raises(ValueError, match="discharge"):
        leak(lb.egli, discharge=discharge)


def test_a_discharge_function_with_no_fixed_point_is_flagged():
    with pytest.warns(lb.RangeWarning, match="from 0 to 10 .* no solution"):
        assert math.isnan(leak(lb.egli, discharge=lambda tooth: 10.5).mass_flow)


def test_two_teeth_above_the_charts_reynolds_number():
    with pytest.warns(lb.RangeWarning, match="Re = .* 100 to 50000") as caught:
        flow = lb.zimmermann.leakage(SEAL.replace(teeth=2), lb.AIR, 20e5, 10e5, 300)
    assert len(caught) == 1 and caught[0].filename == __file__
    assert flow.discharge == pytest.approx(0.643 / (1 + (0.129 * 0.6**2.44) ** 0.561) ** 0.462)


def test_a_pitch_barely_over_the_tip_leaves_vermes_no_solution():
    with pytest.warns(lb.RangeWarning, match="1.29"):
        flow = leak(lb.vermes, SEAL.replace(pitch=[0.501e-3, 5e-3]), p_out=0)
    assert np.isnan(flow.mass_flow).tolist() == [True, False]
    assert flow.choked.tolist() == [False, True]
    with pytest.warns(lb.RangeWarning, match="1.29"):
        assert leak(lb.vermes, SEAL.replace(pitch=0.501e-3), p_out=2e5).mass_flow == 0


def test_a_flow_above_one_ideal_nozzles_is_flagged():
    nozzle = SCALE * math.sqrt(1.4) / 1.2**3
    limit = nozzle / (MARTIN / math.sqrt(0.4))
    assert leak(lb.egli, discharge=0.999 * limit).mass_flow < nozzle
    with pytest.warns(lb.RangeWarning, match="single ideal nozzle"):
        leak(lb.egli, discharge=1.001 * limit)


@pytest.mark.parametrize("model", [lb.martin, *CORRECTED])
def test_a_non_uniform_seal_is_sent_to_marching(model):
    lone = SEAL.replace(teeth=1)
    listed = lone.replace(clearance=lb.PerTooth([0.3e-3]))
    with lb.collect_notes():
        assert leak(model, listed) == leak(model, lone)
    even = SEAL.replace(clearance=lb.PerTooth([0.3e-3] * 5))
    assert leak(model, even) == leak(model)
    rubbed = SEAL.replace(clearance=lb.PerTooth([0.3e-3] * 4 + [0.6e-3]))
    with pytest.raises(ValueError, match="clearance.*marching"):
        leak(model, rubbed)
    assert model not in lb.models_for(rubbed, lb.AIR).values()
    with pytest.warns(lb.RangeWarning, match="honeycomb_cell is ignored"):
        leak(model, SEAL.replace(honeycomb_cell=1.6e-3))


def test_a_discharge_function_written_for_one_number_works_in_a_sweep():
    def discharge(at):
        return math.sqrt(0.36) if at.p_down > 1.2e5 else 0.8

    flow = leak(lb.stodola, p_out=[1e5, 1.5e5], discharge=discharge)
    by_hand = [0.8 * SCALE * math.sqrt(0.75 / 5), 0.6 * SCALE * math.sqrt(0.4375 / 5)]
    assert flow.mass_flow == pytest.approx(by_hand)


@pytest.mark.parametrize("function", [lambda: 0.6, lambda re: 0.6 + 1 / re, lambda at: [0.6, 0.7]])
@pytest.mark.parametrize("model", [lb.egli, lb.marching])
def test_a_discharge_function_of_the_wrong_form_is_named(model, function):
    with pytest.raises(ValueError, match="^discharge: its function"):
        leak(model, discharge=function)


def test_a_discharge_fit_need_not_hold_far_from_the_answer():
    unit = leak(lb.egli, discharge=1.0).reynolds
    # The first is negative below Re = 18. The second is too steep to be found near 0.7.
    for law in (lambda re: 0.7 - 3 / np.sqrt(re), lambda re: 0.1 + 0.8 * re / unit):
        expected = 1.0
        for _ in range(200):
            expected = law(expected * unit)
        flow = leak(lb.egli, discharge=lambda at, law=law: law(at.reynolds))
        assert flow.discharge == pytest.approx(expected, rel=1e-10)
