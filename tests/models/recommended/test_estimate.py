"""Expected values are measured, simulated, from another model, or worked here by another route."""

import numpy as np
import pytest
from scipy.optimize import brentq, minimize_scalar

import labynb as lb
from labynb.models import ALL_MODELS
from labynb.studies import rigs

SEAL = lb.Labyrinth(0.1, 0.3e-3, 5, 5e-3, 0.5e-3, 4e-3)
STEPPED = SEAL.replace(radius=lb.PerTooth([0.1, 0.101, 0.1, 0.101, 0.1]))
WATER = lb.Liquid(998, 1e-3)
THIN = lb.Liquid(1000, 1e-30)  # leaves no friction


def air(seal=SEAL, p_in=2e5):
    return lb.estimate(seal, lb.AIR, p_in, 1e5, 300)


def width(flow):
    return flow.high / flow.low


def by_hand(p_in, p_out):
    """The book's seal, with the rule written in pressure drops and left to peak."""
    x, c = 5 / 3, 0.3e-3
    K = 0.67675 - 0.08519 * x + 0.0878 * x**2 - 0.01819 * x**3 + 0.00111 * x**4
    heads = (1 + 4 * (1 - 8.52 / 22.23)) / K**2 + np.log(p_in / p_out)
    density, viscosity = (p_in + p_out) / (2 * 287 * 300), lb.AIR.viscosity_at(300)

    def drop(u):
        laminar = 12 * viscosity * u * 5 * (0.5e-3 + 1.28 * c) / c**2
        turbulent = 0.079 * (density * u * 2 * c / viscosity) ** -0.25 * density * u**2 * 2.5e-3 / c
        return heads * density * u**2 / 2 + max(laminar, turbulent)

    return density * SEAL.area * brentq(lambda u: drop(u) - p_in + p_out, 1e-9, 1e3)


@pytest.mark.parametrize("p_in", [1.0001e5, 1.01e5, 2e5])
def test_the_books_seal_by_hand(p_in):
    flow = air(p_in=p_in)
    assert flow.mass_flow == pytest.approx(by_hand(p_in, 1e5), rel=1e-8) and not flow.choked
    assert flow.reynolds == pytest.approx(0.6e-3 * flow.mass_flow / SEAL.area / 1.846e-5, rel=1e-4)


def test_a_choked_flow_is_the_peak():
    peak = minimize_scalar(lambda p: -by_hand(8e5, p), bounds=(1e4, 4e5))
    flow = lb.estimate(SEAL, lb.AIR, 8e5, [0, 0.999 * peak.x, 1.001 * peak.x], 300)
    assert flow.mass_flow[:2] == pytest.approx(-peak.fun, rel=1e-8)
    assert flow.choked.tolist() == [True, True, False]


@pytest.mark.parametrize(
    ("millimetres", "teeth", "p_in", "viscosity", "simulated"),
    [
        ((0.1, 3, 1, 2), 3, 1.02e5, 1e-3, 0.587),
        ((0.2, 4, 0.4, 3), 3, 1.03e5, 4e-4, 14.71),
        ((0.1, 2.5, 0.3, 2), 4, 1.03e5, 5e-5, 22.32),
    ],
)
def test_laminar_simulations(millimetres, teeth, p_in, viscosity, simulated):
    clearance, *tooth = 1e-3 * np.array(millimetres)
    seal = lb.Labyrinth(0.1, clearance, teeth, *tooth)
    flow = lb.estimate(seal, lb.Gas(287, 1.4, viscosity), p_in, 1e5, 300)
    assert flow.mass_flow == pytest.approx(simulated * seal.area, rel=0.1)
    assert flow.low < simulated * seal.area < flow.high


def test_wear_rings():
    assert round(lb.estimate(lb.Slot(0.075, 0.25e-3, 0.01), WATER, 11e5, 1e5).mass_flow, 1) == 3.7
    # Synthetic flows: Blasius friction and 1.5 velocity heads, worked out elsewhere.
    flow = lb.estimate(lb.Slot(0.1, 0.5e-3, 0.02), WATER, [3e5, 4e5, 5e5, 6e5], 1e5)
    assert flow.mass_flow == pytest.approx([4.379, 5.402, 6.268, 7.034], rel=0.005)


def test_a_long_gas_slot_is_fanno_flow():
    inputs = lb.Slot(0.1, [[0.02e-3], [0.2e-3]], 0.4), lb.AIR, 10e5, [9.9e5, 5e5, 0], 300
    flow, fanno = lb.estimate(*inputs), lb.fanno.leakage(*inputs)
    assert flow.mass_flow == pytest.approx(fanno.mass_flow, rel=0.02)
    assert flow.choked.tolist() == fanno.choked.tolist()


@pytest.mark.parametrize("bundle", ["3C", "6A"])
def test_hans_threads_lie_in_the_range(bundle):
    flow, han = (model.leakage(*rigs.thors(bundle).inputs) for model in (lb.estimate, lb.han))
    assert flow.mass_flow == pytest.approx(han.mass_flow, rel=0.13)
    assert np.all((flow.low < han.mass_flow) & (han.mass_flow < flow.high))


@pytest.mark.parametrize(("viscosity", "drop"), [(0.1, 1e5), (1e-4, 100e5)])
def test_a_large_groove_is_noted_and_is_in_the_high_figure(viscosity, drop):
    thread = lb.Thread(0.02, 5e-6, 0.02, pitch=4e-3, breadth=3e-3, flank=3e-3)
    with pytest.warns(lb.RangeWarning, match="along the thread's groove"):
        flow = lb.estimate(thread, lb.Liquid(900, viscosity), 1e5 + drop, 1e5)
    diameter, length = 3e-3 / 3**0.5, 5 * np.hypot(4e-3, 0.04 * np.pi)

    def loss(u):
        reynolds = 900 * u * diameter / viscosity
        return max(64 / reynolds, 0.316 / reynolds**0.25) * length / diameter * 450 * u**2

    groove = 900 * 3**0.5 / 4 * 9e-6 * brentq(lambda u: loss(u) - drop, 1e-9, 1e3)
    assert 1 <= (flow.high - groove) / flow.mass_flow < 1.7


def test_the_range_holds_all_sixteen_measurements():
    held = []
    for rig in (rigs.air_labyrinth(), rigs.air_slot(), rigs.water_slots()):
        flow = lb.estimate(*rig.inputs)
        held += list((flow.low < rig.measured) & (rig.measured < flow.high))
    assert held == [True] * 16


@pytest.mark.parametrize("fluid", [lb.AIR, WATER])
def test_an_ordinary_straight_seal_has_a_range_under_two(fluid):
    teeth, clearance, p_in = np.ix_([1, 2, 5, 30], [0.1e-3, 0.3e-3, 0.8e-3], [1.01e5, 2e5, 30e5])
    flow = lb.estimate(SEAL.replace(teeth=teeth, clearance=clearance), fluid, p_in, 1e5, 300)
    assert np.all(width(flow) < 2)


@pytest.mark.parametrize(
    ("seal", "word"),
    [
        (STEPPED, "stepped"),
        (SEAL.replace(honeycomb_cell=1.6e-3), "honeycomb"),
        (SEAL.replace(edge_radius=3e-5), "rounded"),
        (SEAL.replace(clearance=lb.PerTooth([3e-4, 3e-4, 6e-4, 3e-4, 3e-4])), "uneven"),
        (SEAL.replace(pitch=1.2e-3), "clearances long"),
        (SEAL.replace(tooth_height=0.4e-3), "clearances deep"),
        (lb.Thread(0.1, 0.3e-3, 0.025, 5e-3, 4.5e-3, 4e-3), "thread"),
    ],
)
def test_the_range_widens_and_says_why(seal, word):
    plain, flow = air(p_in=1.2e5), air(seal, 1.2e5)
    assert plain.reasons == () and "widened" not in plain.method
    assert width(flow) > 1.1 * width(plain)
    assert [word in reason for reason in flow.reasons] == [True] and flow.reasons[0] in flow.method
    assert "judgement" in flow.method and "confidence" not in flow.method


def test_the_flow_itself_can_widen_or_narrow_the_range():
    usual = width(air(p_in=1.2e5))
    assert usual == pytest.approx(1.4 / 0.8)
    assert width(air(p_in=10e5)) > usual and "choked" in air(p_in=10e5).method
    assert "liquid passing teeth" in lb.estimate(SEAL, WATER, 2e5, 1e5).method
    assert "Blasius's law understates" in lb.estimate(lb.Slot(0.1, 2e-3, 1), WATER, 1e7, 1e5).method
    assert width(lb.estimate(SEAL, lb.Liquid(900, 1), 2e5, 1e5)) == pytest.approx(1.1 / 0.9, 1e-3)


def test_slant_is_noted_and_widens_the_range():
    with pytest.warns(lb.RangeWarning, match="slant_angle is left out"):
        flow = air(SEAL.replace(slant_angle=-0.3))
    assert flow.mass_flow == air().mass_flow and width(flow) > 1.2 * width(air())


@pytest.mark.parametrize(
    ("seal", "fit"),
    [(SEAL, 1 + 0.130 * np.tanh(0.2 / 0.127)), (STEPPED, 1 + 0.382 * np.tanh(0.2 / 0.178))],
)
def test_a_rounded_edge_multiplies_the_flow(seal, fit):
    flow = lb.estimate(seal.replace(edge_radius=[0, 0.06e-3]), THIN, 2e5, 1e5).mass_flow
    assert flow[1] / flow[0] == pytest.approx(fit, rel=1e-6)


@pytest.mark.parametrize("gap", [0.05, 0.1, 0.2, 0.4])
def test_honeycomb_acts_as_another_clearance(gap):
    fit = 0.863 + (0.0495 / gap) ** 2
    flow = lb.estimate(SEAL.replace(honeycomb_cell=0.3e-3 / gap), THIN, 2e5, 1e5).mass_flow
    solid = lb.estimate(SEAL.replace(clearance=[0.3e-3, fit * 0.3e-3]), THIN, 2e5, 1e5).mass_flow
    assert flow == pytest.approx(solid[1], rel=2e-3)
    assert flow == pytest.approx(fit * solid[0], rel=0.08)


@pytest.mark.parametrize(
    ("name", "end", "beyond"),
    [
        ("edge_radius", 0.12e-3, 1e-3),
        ("honeycomb_cell", 6e-3, 0.02),
        ("honeycomb_cell", 0.75e-3, 1e-4),
    ],
)
def test_the_charts_are_held_at_their_ends(name, end, beyond):
    with pytest.warns(lb.RangeWarning, match="end of the range is used"):
        flow = air(SEAL.replace(**{name: beyond}))
    assert flow.mass_flow == pytest.approx(air(SEAL.replace(**{name: end})).mass_flow)


@pytest.mark.parametrize("teeth", [1, 2, 5])
def test_equal_teeth_listed_one_by_one_are_a_uniform_seal(teeth):
    seal = SEAL.replace(teeth=teeth, edge_radius=2e-5, honeycomb_cell=2e-3)
    listed = seal.replace(
        clearance=lb.PerTooth([0.3e-3] * teeth), pitch=lb.PerTooth([5e-3] * (teeth - 1))
    )
    for name in ("mass_flow", "low", "high"):
        assert getattr(air(listed), name) == pytest.approx(getattr(air(seal), name), rel=1e-12)


def test_a_step_removes_carry_over_as_it_closes_the_line_of_sight():
    steps = np.array([0, 0.15e-3, 0.3e-3, 1e-3])
    seal = SEAL.replace(teeth=2, radius=lb.PerTooth([1e3, 1e3 + steps]))
    flow = lb.estimate(seal, THIN, 2e5, 1e5).mass_flow
    assert flow / flow[-1] == pytest.approx(
        np.sqrt(2 / (2 - 8.52 / 22.23 * np.array([1, 0.5, 0, 0]))), 1e-5
    )


@pytest.mark.parametrize("p_in", [1.2e5, 2e5, 8e5])
@pytest.mark.parametrize(
    "gaps", [[3, 3, 6, 3, 3], [6, 5, 4, 3, 3], [3, 3, 4, 5, 6], [5, 5, 2, 5, 5]]
)
def test_uneven_teeth_follow_the_tooth_by_tooth_model(gaps, p_in):
    seal = SEAL.replace(clearance=lb.PerTooth(1e-4 * np.array(gaps)))
    with lb.collect_notes():
        marched = lb.marching.leakage(
            seal,
            lb.AIR,
            p_in,
            1e5,
            300,
            equation="isentropic",
            discharge="vermes",
            carryover="lesser",
        )
    assert air(seal, p_in).mass_flow == pytest.approx(marched.mass_flow, rel=0.1)


def test_saturated_steam_needs_no_temperature():
    with lb.collect_notes():
        steam = lb.Gas.from_coolprop("steam", 10e5, quality=1)
        flow = lb.estimate(SEAL, steam, 10e5, 5e5)
    # Martin's flow is 0.1554 kg/s, and the ratio to it is that for air, but for friction.
    assert flow.mass_flow == pytest.approx(0.1554 * air().mass_flow / 0.0467, rel=0.01)


def test_it_stands_in_for_a_model_and_leaves_the_published_list_alone():
    assert lb.estimate.leakage is lb.estimate is ALL_MODELS[lb.estimate.SCOPE.name]
    assert "estimate" not in lb.MODELS | lb.models_for(SEAL, lb.AIR)
    assert list(lb.models_for(STEPPED, WATER, with_estimate=True)) == ["estimate", "marching"]


def test_a_dense_gas_widens_the_range_which_holds_the_march_on_real_states():
    with lb.collect_notes():
        dense = lb.Gas.from_coolprop("CO2", 200e5, 330)
        inputs = SEAL.replace(teeth=12), dense, 200e5, [190e5, 90e5], 330
        flow = lb.estimate(*inputs)
        marched = lb.marching.leakage(*inputs, discharge="vermes", carryover="lesser").mass_flow
    assert "dense or wet" in flow.method and width(flow)[1] > 1.3 * width(flow)[0]
    assert np.all((flow.low < marched) & (marched < flow.high))
    thin = lb.Gas.from_coolprop("air", 1.2e5, 300)
    assert lb.estimate(SEAL, thin, 1.2e5, 1e5, 300).reasons == ()


def test_flashing_lowers_the_low_figure():
    hot = lb.Liquid.from_coolprop("water", 30e5, 500)
    with pytest.warns(lb.RangeWarning, match="flashes"):
        flow = lb.estimate(SEAL, hot, 30e5, [30e5, 28e5, 1e5])
    assert "flashes" in flow.method and flow.low[0] == 0
    assert flow.low[1] > 0.75 * flow.mass_flow[1] and flow.low[2] < 0.3 * flow.mass_flow[2]
