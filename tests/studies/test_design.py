"""Expected values are closed forms, worked by hand from each model's equation."""

from types import SimpleNamespace

import numpy as np
import pint
import pytest
from pytest import approx

import labynb as lb
from labynb.correlations import carryover
from labynb.studies.design import (
    best_tooth_count,
    design_rules,
    largest_clearance,
    leakage_table,
    sensitivities,
)

Q = pint.UnitRegistry().Quantity
SEAL = lb.Labyrinth(0.1, 0.3e-3, teeth=5, pitch=5e-3, tip_width=0.5e-3, tooth_height=4e-3)
SLOT = lb.Slot(0.05, 0.05e-3, 0.1)
THREAD = lb.Thread(0.05, 0.1e-3, length=0.03, pitch=3e-3, breadth=3e-3, flank=2e-3)
OIL = lb.Liquid(density=900, viscosity=0.05)
WATER = lb.Liquid(density=998, viscosity=1e-3)
AIR = (lb.AIR, 2e5, 1e5, 300)
TYPED = (lb.AIR, Q(2, "bar"), Q(100, "kPa"), Q(26.85, "degC"))


def model_of(flow):
    def leakage(seal, fluid, **conditions):
        return lb.Flow(flow(seal), False)

    return SimpleNamespace(leakage=leakage)


def neumann(seal):
    share = carryover.neumann_share(seal.clearance / seal.pitch)
    return carryover.seal_factor(share, seal.teeth) / np.sqrt(seal.teeth)


@pytest.mark.parametrize("teeth", [7, 12, 32])
def test_neumanns_best_count_is_the_closed_form(teeth):
    length = (teeth - 2) * 16.6 * SEAL.clearance
    best = best_tooth_count(model_of(neumann), SEAL, *AIR, length=length)
    assert (best.teeth, best.at_limit) == (teeth, False)
    assert best.pitch == approx(length / teeth)
    assert best.mass_flow == best.flows.min() == best.flows[teeth - 1]


@pytest.mark.parametrize(("min_pitch", "most"), [(None, 49), (1e-3, 25), (Q(1.1, "mm"), 22)])
def test_hodkinson_has_only_a_geometric_limit(min_pitch, most):
    with pytest.warns(lb.RangeWarning, match=f"still falling at {most} teeth"):
        best = best_tooth_count("Egli", SEAL, *TYPED, min_pitch=min_pitch, discharge=0.7)
    assert (best.teeth, best.at_limit) == (most, True)
    assert best.counts.tolist() == list(range(1, most + 1))
    chosen = SEAL.replace(teeth=most, pitch=25e-3 / most)
    with lb.collect_notes():  # 49 teeth are nearly a slot, in which friction matters
        assert best.mass_flow == approx(lb.egli.leakage(chosen, *AIR, discharge=0.7).mass_flow)


def test_counts_without_a_solution_are_passed_over_in_silence():
    best = best_tooth_count(lb.vermes, SEAL, *AIR, length=Q(25, "mm"))
    assert best.teeth == 10
    assert np.isnan(best.flows[28:]).all()  # 25/29 mm of pitch is under 0.5 + 1.29 × 0.3


def test_the_last_count_with_a_solution_is_a_limit():
    model = model_of(lambda seal: np.where(seal.teeth > 8, np.nan, 1 / seal.teeth))
    with pytest.warns(lb.RangeWarning, match="at 8 teeth"):
        assert best_tooth_count(model, SEAL, *AIR).at_limit


def test_largest_clearance_inverts_martins_equation():
    budget, radius = np.array([0.01, 0.05, 0.2]), np.array([[0.05], [0.1]])
    area = budget / (2e5 * np.sqrt(0.75 / (287 * 300 * (5 + np.log(2)))))
    with pytest.warns(lb.RangeWarning, match="1 of 6 cases, as it leaves out viscous friction"):
        found = largest_clearance(lb.martin, SEAL.replace(radius=radius), *AIR, budget=budget)
    assert found == approx(np.sqrt(radius**2 + area / np.pi) - radius, rel=1e-8)
    assert largest_clearance("martin", SEAL, *TYPED, budget=Q(50, "g/s")) == approx(found[1, 1])


@pytest.mark.parametrize("seal", [SEAL, SLOT, THREAD, SEAL.replace(teeth=2, pitch=2e-3)])
@pytest.mark.parametrize("fluid", [lb.AIR, WATER])
def test_every_model_finds_its_own_clearance_again(seal, fluid):
    seal = seal.replace(clearance=0.4e-3)
    for model in lb.models_for(seal, fluid, with_estimate=True).values():
        with lb.collect_notes():
            budget = model.leakage(seal, fluid, 1.5e5, 1e5, 300).mass_flow
            if np.isnan(budget):
                continue
            found = largest_clearance(model, seal, fluid, 1.5e5, 1e5, 300, budget=budget)
            assert found == approx(0.4e-3, rel=1e-5)
            flow = model.leakage(seal.replace(clearance=found), fluid, 1.5e5, 1e5, 300)
        assert flow.mass_flow <= budget


def test_a_per_tooth_clearance_is_scaled_whole():
    model = model_of(lambda seal: seal.per_tooth("clearance").sum(axis=-1))
    seal = SEAL.replace(teeth=2, clearance=lb.PerTooth([1e-4, 3e-4]))
    assert largest_clearance(model, seal, *AIR, budget=1e-3).values == approx((2.5e-4, 7.5e-4))


def test_the_search_runs_from_a_micrometre_to_half_the_radius():
    budgets = [0.99e-6, 1.01e-6, 0.0499, 0.0501]
    with pytest.warns(lb.RangeWarning, match="does not reach the budget"):
        found = largest_clearance(model_of(lambda s: s.clearance), SEAL, *AIR, budget=budgets)
    assert found == approx([np.nan, 1.01e-6, 0.0499, np.nan], nan_ok=True)


def test_the_edge_of_a_models_solutions_is_not_an_answer():
    model = model_of(lambda seal: np.where(seal.clearance < 1e-3, seal.clearance, np.nan))
    with pytest.warns(lb.RangeWarning, match="does not reach the budget"):
        found = largest_clearance(model, SEAL, *AIR, budget=[0.99e-3, 2e-3])
    assert found == approx([0.99e-3, np.nan], nan_ok=True)


def test_the_answers_own_range_warning_is_kept():
    with pytest.warns(lb.RangeWarning, match="tip_width/clearance"):
        largest_clearance(lb.vermes, SEAL, *AIR, budget=0.005)


def test_sensitivities_of_martins_equation():
    r, resistance = 0.5, 5 + np.log(2)
    back = -(r**2) / (1 - r**2) + 0.5 / resistance
    expected = {
        "radius": 0.1 / 0.10015,
        "clearance": 1 + 0.15 / 100.15,
        "pitch": 0,
        "tip_width": 0,
        "tooth_height": 0,
        "teeth": -0.5 * np.log((resistance + 1) / (resistance - 1)) / np.log(6 / 4),
        "p_in": 1 - back,
        "p_out": back,
        "T_in": -0.5,
    }
    assert sensitivities(lb.martin, SEAL, *TYPED) == approx(expected, abs=1e-7)


def test_sensitivities_of_a_laminar_slot_in_a_sweep():
    found = sensitivities(lb.han, SLOT, OIL, p_in=[3e5, 1.00001e5], p_out=1e5)
    assert found.keys() == {"radius", "clearance", "length", "p_in", "p_out"}
    assert found["clearance"] == approx([3.0005] * 2, abs=1e-4)
    assert found["length"] == approx([-1, -1])
    assert found["p_out"] == approx([-0.5, -1e5], rel=1e-5)


def test_a_dimension_at_its_limit_is_varied_to_one_side():
    model = model_of(lambda seal: seal.breadth**2 / seal.pitch**3)
    found = sensitivities(model, THREAD, *AIR)
    assert (found["breadth"], found["pitch"]) == approx((2, -3))


def test_sensitivity_to_teeth_at_one_tooth_and_with_per_tooth():
    model = model_of(lambda seal: seal.per_tooth("clearance").max() ** 2 / seal.teeth)
    assert sensitivities(model, SEAL.replace(teeth=1), *AIR)["teeth"] == approx(-1)
    found = sensitivities(model, SEAL.replace(teeth=2, clearance=lb.PerTooth([1e-4, 3e-4])), *AIR)
    assert "teeth" not in found and found["clearance"] == approx(2)


def test_rules_find_the_teeth_that_break_them():
    seal = lb.Labyrinth(
        radius=0.1,
        clearance=lb.PerTooth([1e-3, 0.6e-3, 1.25e-3, 0.2e-3]),
        teeth=4,
        pitch=lb.PerTooth([5e-3, 2e-3, 5e-3]),
        tip_width=lb.PerTooth([1e-3, 1e-3, 1.2e-3, 0.48e-3]),
        tooth_height=2e-3,
    )
    rules = design_rules(seal)
    assert rules["value"].tolist() == approx([0.6, 1.6, 1 / 0.6])
    assert rules["teeth"].tolist() == [(2, 3), (3,), (2, 4)]
    assert set(rules["verdict"]) == {"not met"}


def test_rules_at_their_limits():
    edge = SEAL.replace(tip_width=0.75e-3, pitch=1.51e-3, tooth_height=0.6e-3)
    assert set(design_rules(edge)["verdict"]) == {"met"}


def test_rules_that_do_not_apply_say_so():
    assert set(design_rules(SLOT)["verdict"]) == {"does not apply"}
    assert set(design_rules(THREAD)["verdict"]) == {"does not apply"}
    one = design_rules(SEAL.replace(teeth=1))
    assert one["verdict"].tolist() == ["does not apply", "met", "not met"]


def test_the_table_holds_every_model_and_its_notes():
    table = leakage_table(SEAL, *TYPED, options={"Stodola": {"discharge": 0.5}})
    assert list(table.index) == list(lb.models_for(SEAL, lb.AIR))
    stodola = 0.5 * SEAL.area * 2e5 * np.sqrt(0.75 / (287 * 300 * 5))
    assert table.loc["stodola"].tolist() == [approx(stodola), False, ()]
    assert any("Mach number" in sentence for sentence in table.loc["han", "notes"])
    assert leakage_table(SEAL, lb.AIR, 9e5, 1e5, 300).loc["martin", "choked"]
    assert list(leakage_table(SLOT, OIL, 2e5, 1e5).index) == ["han"]


def test_the_table_may_lead_with_the_estimate():
    table = leakage_table(lb.Slot(0.075, 0.25e-3, 0.01), WATER, 11e5, 1e5, with_estimate=True)
    assert list(table.index) == ["estimate", "han"]
    assert table.loc["estimate", "mass_flow"] == approx(3.7, abs=0.05)


@pytest.mark.parametrize("model", [lb.estimate, "Estimate"])
def test_the_estimate_is_taken_like_a_model(model):
    # Laminar flow in a long slot goes as c³/L.
    poiseuille = 900 * SLOT.area * 0.05e-3**2 * 2e5 / (12 * 0.05 * 0.1)
    found = largest_clearance(model, SLOT, OIL, 3e5, 1e5, budget=8 * poiseuille)
    assert found == approx(0.1e-3, rel=1e-3)
    slopes = sensitivities(model, SLOT, OIL, 3e5, 1e5)
    assert (slopes["clearance"], slopes["length"]) == approx((3, -1), abs=2e-3)
    # With Vermes's j, (n − 1)(1 − j) is 3.48, 3.52, 3.51 and 3.45 for 10 to 13 teeth.
    assert best_tooth_count(model, SEAL, *AIR, min_pitch=1.1e-3).teeth in (11, 12)


FINS = lb.Labyrinth(
    lb.PerTooth([0.1, 0.102, 0.104, 0.106]), 0.4e-3, 4, 8e-3, 0.3e-3, 4e-3, honeycomb_cell=1.6e-3
)


def test_a_search_on_the_honeycomb_curve_warns_and_names_the_true_clearance():
    with lb.collect_notes():
        budget = lb.marching.leakage(FINS, *AIR).mass_flow
    with pytest.warns(lb.RangeWarning, match=r"not monotonic.*also met at 0\.4 mm\."):
        assert largest_clearance(lb.marching, FINS, *AIR, budget=budget) < 0.05e-3
    budget = lb.estimate(FINS, *AIR).mass_flow
    assert largest_clearance(lb.estimate, FINS, *AIR, budget=budget) == approx(0.4e-3)


def test_a_dip_is_reported_even_where_the_budget_is_crossed_once():
    def dipping(seal):
        return np.interp(seal.clearance, [0, 1e-3, 2e-3, 0.1], [0, 2, 1, 99])

    with pytest.warns(lb.RangeWarning, match=r"from about (1|0\.9\d|1\.1) to (1\.9|2)") as caught:
        found = largest_clearance(model_of(dipping), SEAL, *AIR, budget=[0.5, 3])
    assert found == approx([0.25e-3, 4e-3])
    assert "also met" not in str(caught[0].message)
    with pytest.warns(lb.RangeWarning, match=r"also met at 2\.5 mm in one case"):
        largest_clearance(model_of(dipping), SEAL, *AIR, budget=[0.5, 1.5])


@pytest.mark.parametrize(("depths", "best", "other"), [((1, 2), 4, 20), ((2, 1), 20, 4)])
def test_a_second_minimum_in_the_tooth_count_is_named(depths, best, other):
    def flow(seal):
        return np.interp(seal.teeth, [1, 4, 10, 20, 49], [5, depths[0], 3, depths[1], 5])

    with pytest.warns(lb.RangeWarning, match=f"not monotonic.*another minimum at {other}\\."):
        assert best_tooth_count(model_of(flow), SEAL, *AIR).teeth == best


UNEVEN = SEAL.replace(teeth=2, clearance=lb.PerTooth([1e-4, 3e-4]))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: best_tooth_count("martn", SEAL, *AIR), "Did you mean 'martin'"),
        (lambda: best_tooth_count(lb.han, SLOT, *AIR), "must be a Labyrinth"),
        (lambda: best_tooth_count(lb.martin, UNEVEN, *AIR), "clearance is PerTooth"),
        (lambda: best_tooth_count(lb.martin, SEAL, *AIR, length=0.5e-3), "length must exceed"),
        (lambda: best_tooth_count(lb.martin, SEAL, *AIR, length=[1, 2]), "takes one seal"),
        (lambda: best_tooth_count(lb.martin, SEAL, lb.AIR, 1e5, 1e5, 300), "No tooth count"),
        (lambda: best_tooth_count(lb.martin, SEAL, *AIR, lenght=1), "no argument 'lenght'"),
        (lambda: largest_clearance(lb.martin, SEAL, *AIR, budget=0), "budget must be greater"),
        (lambda: largest_clearance(lb.martin, SEAL, *AIR, budget=Q(1, "l/s")), "convertible"),
        (lambda: largest_clearance(lb.martin, None, *AIR, budget=1), "seal must be"),
        (lambda: sensitivities(lb.martin, SEAL, lb.AIR, 1e5, 1e5, 300), "no flow to vary"),
        (lambda: design_rules("seal"), "seal must be"),
        (lambda: design_rules(SEAL.replace(teeth=[2, 3])), "takes one seal"),
        (lambda: leakage_table(SEAL, "air", 2e5, 1e5, 300), "No model applies"),
        (lambda: leakage_table(SEAL, lb.AIR, [2e5, 3e5], 1e5, 300), "takes one seal"),
        (lambda: leakage_table(SEAL, *AIR, options={"discharge": 0.7}), "keywords by model"),
        (lambda: leakage_table(SEAL, *AIR, options={"hann": {}}), "Did you mean 'han'"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
