"""The flow factors: which tooth gets which value, and what is said when one is missing."""

import numpy as np
import pytest
from labynb.marching import leakage

import labynb as lb
from labynb.correlations import carryover, discharge, land

C, W = np.array([3.0, 3.5, 3.8, 3.2]) * 1e-4, np.array([2.5, 2.6, 2.4, 2.8]) * 1e-4
PITCH = np.array([4e-3, 4e-3, 9e-3, 6e-3])  # as each tooth sees it
UNEVEN = lb.Labyrinth(0.1, lb.PerTooth(C), 4, lb.PerTooth(PITCH[1:]), lb.PerTooth(W), 4e-3)
STEPPED = UNEVEN.replace(radius=lb.PerTooth([0.1, 0.1, 0.103, 0.101]))
SEAL = lb.Labyrinth(0.1, 0.3e-3, teeth=5, pitch=5e-3, tip_width=0.3e-3, tooth_height=4e-3)
NEUMANN = np.sqrt(4 / (4 - 3 * (1 - 1 / (1 + 16.6 * C / PITCH) ** 2)))
VERMES = np.r_[1, (1 - 8.52 / ((PITCH - W) / C + 7.23))[1:] ** -0.5]
HODKINSON = np.r_[1, np.sqrt(1 + C / PITCH / 0.02)[1:]]


def solve(seal, **options):
    return leakage(seal, lb.AIR, 1.6e5, 1e5, 300, **options)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("neumann", NEUMANN),
        ("auto", [*NEUMANN[:2], 1, 1]),
        ("VERMES", VERMES),
        ("hodkinson", HODKINSON),
        ("lesser", np.minimum(VERMES, HODKINSON)),
        ("stepped", 1),
    ],
)
def test_named_carryover(name, expected):
    flow = solve(STEPPED, carryover=name)
    assert flow.carryover == pytest.approx(expected, rel=1e-12)
    assert list(flow.stepped) == [False, True, True]


def test_a_pocket_too_short_for_vermes_has_no_solution_but_the_lesser_factor_does():
    seal = SEAL.replace(pitch=np.array([0.6e-3, 5e-3]))
    with pytest.warns(lb.RangeWarning, match="Vermes's carry-over") as caught:
        flow = solve(
            seal, carryover="vermes", rotor_speed=500, discharge=lambda at: 1 / at.carryover
        )
    assert len(caught) == 1 and "\n" not in str(caught[0].message)
    assert list(np.isnan(flow.mass_flow)) == [True, False] and not flow.choked[0]
    assert np.isnan(flow.pressure[0]).all() and np.isnan(flow.windage[0]).all()
    assert solve(seal, carryover="lesser").carryover[0, 1:] == pytest.approx(np.sqrt(26))


def test_the_lesser_factor_is_hodkinsons_however_short_the_pocket():
    seal = SEAL.replace(pitch=0.15e-3, tip_width=0.03e-3)
    assert solve(seal, carryover="lesser").carryover[1:] == pytest.approx(np.sqrt(1 + 2 / 0.02))


def test_each_of_three_teeth_takes_the_pitch_before_it():
    seal = SEAL.replace(teeth=3, pitch=lb.PerTooth([5e-3, 15e-3]))
    assert solve(seal, carryover="hodkinson").carryover == pytest.approx(np.sqrt([1, 4, 2]))


def test_a_lone_tooth_in_a_sweep_over_teeth_is_not_judged_by_its_pitch():
    flow = solve(SEAL.replace(teeth=[1, 3], pitch=[0.4e-3, 5e-3]), carryover="vermes")
    assert flow.mass_flow[0] == pytest.approx(solve(SEAL.replace(teeth=1), carryover=1).mass_flow)


def test_with_no_flow_a_coefficient_is_quoted_at_re_10000():
    inputs = SEAL.replace(tip_width=0.5e-3), lb.AIR, 1e5, 1e5, 300
    expected = 0.674 / (1 + (0.608 * 0.6**1.27) ** 1.01) ** 0.239
    assert leakage(*inputs, discharge="zimmermann").discharge == pytest.approx(expected)


@pytest.mark.parametrize("name", ["auto", "neumann", "vermes", "hodkinson", "lesser", "morrison"])
@pytest.mark.parametrize("pitch", [0.4e-3, lb.PerTooth([])])
def test_one_tooth_has_no_carryover(name, pitch):
    assert solve(SEAL.replace(teeth=1, pitch=pitch), carryover=name).carryover == [1]


def test_morrison_counts_carryover_twice_as_in_the_manual_or_once():
    for name, power in (("morrison", 1.861), ("morrison-once", 0.861)):
        flow = solve(UNEVEN, discharge=name, carryover="morrison")
        reynolds = flow.mass_flow / (np.pi * (0.2 + C) * lb.AIR.viscosity_at(300.0))
        carry = np.r_[1, carryover.morrison(C / PITCH, W / PITCH, reynolds)[1:]]
        expected = discharge.morrison(W / C, reynolds) * np.r_[1, 0.925 * carry[1:] ** power]
        assert flow.coefficient == pytest.approx(expected, rel=1e-9)


def test_the_whole_seal_discharge_coefficients_apply_tooth_by_tooth():
    assert solve(UNEVEN, discharge="Bell Bergelin").discharge == pytest.approx(
        discharge.vermes(W / C)
    )
    assert solve(UNEVEN, discharge="aungier").discharge == pytest.approx(discharge.aungier(C / W))
    flow = solve(SEAL.replace(tip_width=0.5e-3), discharge="zimmermann")
    assert flow.discharge == pytest.approx(discharge.zimmermann(flow.reynolds, 0.6, 5))


def test_auto_honeycomb_is_schramm_behind_a_step_and_says_what_replaces_tipton():
    seal = STEPPED.replace(honeycomb_cell=lb.PerTooth([0.6e-3, 0, 0.6e-3, 0.6e-3]))
    stocker, schramm = land.stocker(C / 0.6e-3, W / 0.6e-3), land.schramm(C / 0.6e-3, W / 0.6e-3)
    with pytest.warns(lb.RangeWarning, match="Tipton.*Stocker"):
        assert solve(seal).honeycomb == pytest.approx([stocker[0], 1, *schramm[2:]])
    assert solve(seal, honeycomb="stocker").honeycomb == pytest.approx(
        [stocker[0], 1, *stocker[2:]]
    )
    assert solve(seal, honeycomb="schramm").honeycomb == pytest.approx(
        [schramm[0], 1, *schramm[2:]]
    )
    behind_steps = STEPPED.replace(honeycomb_cell=lb.PerTooth([0, 0, 0.6e-3, 0.6e-3]))
    assert solve(behind_steps).honeycomb == pytest.approx([1, 1, *schramm[2:]])


def test_a_slanted_straight_tooth_is_never_a_silent_one():
    seal = STEPPED.replace(slant_angle=lb.PerTooth([0, 0.3, 0, 0]))
    with pytest.warns(lb.RangeWarning, match="Slant.*Tipton"):
        assert np.all(solve(seal).slant == 1)
    assert np.all(solve(seal, slant="stepped").slant == 1)
    flow = solve(STEPPED.replace(slant_angle=lb.PerTooth([0, 0, 0.3, -0.3])))
    assert list(flow.slanted) == [False, False, True, True]


@pytest.mark.parametrize(
    "name", ["discharge", "carryover", "honeycomb", "slant", "groove", "multiplier"]
)
def test_each_factor_takes_a_number_a_list_or_a_function(name):
    plain = dict.fromkeys(("discharge", "carryover"), 1.0)
    reference = solve(UNEVEN, **plain).mass_flow
    assert solve(UNEVEN, **plain | {name: 0.6}).mass_flow == pytest.approx(0.6 * reference)
    listed = solve(UNEVEN, **plain | {name: lb.PerTooth([0.6, 0.7, 0.8, 0.9])})
    computed = solve(UNEVEN, **plain | {name: lambda at: 0.5 + at.number / 10})
    assert getattr(computed, name) == pytest.approx([0.6, 0.7, 0.8, 0.9])
    assert computed.pressure == pytest.approx(listed.pressure, rel=1e-9)


def test_a_function_sees_the_local_state():
    seen = []
    seal = STEPPED.replace(wedge_angle=0.2)
    flow = solve(seal, groove=lambda at: seen.append(at) or 1.0, rotor_speed=900, land_speed=-50)
    at = seen[-1]
    assert isinstance(at, lb.Throttle)
    for value, expected in (
        (at.p_up, flow.pressure[:-1]),
        (at.p_down, flow.pressure[1:]),
        (at.temperature, flow.temperature[:-1]),
        (at.reynolds, flow.reynolds),
        (at.carryover, flow.carryover),
        (at.pitch, PITCH),
        (at.stepped * 1, [0, 0, 1, 1]),
        ([at.wedge_angle, at.rotor_speed, at.land_speed, at.gamma], [0.2, 900, -50, 1.4]),
    ):
        assert np.ravel(value) == pytest.approx(expected)


@pytest.mark.parametrize("fluid", [lb.AIR, lb.Liquid(998.0, 0.03)])
@pytest.mark.parametrize(
    "law",
    [
        lambda at: np.minimum(0.8, 0.004 * at.reynolds**0.6),
        lambda at: 0.3 + 2 * (1 - at.p_down / at.p_up),
        lambda at: 0.9 - 0.5 * (1 - at.p_down / at.p_up),
        lambda at: 0.5 * at.p_up / 1e5,
    ],
)
@pytest.mark.filterwarnings("ignore:marching. .*outside its")  # the physical limits
def test_a_strongly_varying_function_is_met_at_every_tooth(fluid, law):
    options = {"equation": "morrison", "carryover": 1}
    flow = leakage(UNEVEN, fluid, 1.6e5, 1e5, 300, discharge=law, **options)
    fixed = leakage(
        UNEVEN, fluid, 1.6e5, 1e5, 300, discharge=lb.PerTooth(flow.discharge), **options
    )
    assert fixed.mass_flow == pytest.approx(flow.mass_flow, rel=1e-8)
    assert fixed.pressure == pytest.approx(flow.pressure, rel=1e-8)


def test_a_function_that_no_flow_satisfies_gives_nan_and_the_reason():
    reynolds = solve(SEAL, discharge=0.6, carryover=1).reynolds[0]
    with pytest.warns(lb.RangeWarning, match="did not settle"):
        flow = solve(
            SEAL, discharge=lambda at: np.where(at.reynolds > reynolds, 0.5, 0.7), carryover=1
        )
    assert np.isnan(flow.mass_flow)


@pytest.mark.parametrize("direction", [1, -1])
def test_a_step_that_a_jet_can_cross_is_flagged(direction):
    def leak(step, **options):
        radius = lb.PerTooth([0.1, 0.1, 0.1 + direction * step])
        seal = lb.Labyrinth(radius, 0.3e-3, 3, 5e-3, 0.5e-3, 4e-3)
        return lb.marching.leakage(seal, lb.AIR, 2e5, 1e5, 300, **options)

    assert leak(0.3e-3).carryover[2] == 1
    assert leak(0.29e-3, carryover="neumann").carryover[2] > 1
    with pytest.warns(lb.RangeWarning, match="line of sight"):
        assert leak(0.29e-3).carryover[2] == 1


@pytest.mark.parametrize("pocket", [0, 1, 2])
def test_a_line_of_sight_depends_on_the_gap_of_the_lower_tooth(pocket):
    after = np.arange(4) > pocket
    seal = SEAL.replace(teeth=4, clearance=lb.PerTooth(np.where(after, 0.2e-3, 0.4e-3)))
    down, up = (seal.replace(radius=lb.PerTooth(0.1 + step * after)) for step in (-3e-4, 3e-4))
    with lb.collect_notes() as notes:
        assert solve(down).carryover[pocket + 1] == 1
    assert ["first tooth" in note for note in notes] == [True] * (pocket == 0)
    with pytest.warns(lb.RangeWarning, match="line of sight"):
        solve(up)


@pytest.mark.parametrize("first", [0.098, 0.102])
def test_a_line_of_sight_is_found_beyond_a_true_step(first):
    with pytest.warns(lb.RangeWarning, match="line of sight"):
        solve(SEAL.replace(teeth=3, radius=lb.PerTooth([first, 0.1, 0.1001])))


STAIRS = SEAL.replace(radius=lb.PerTooth(0.1 + 2e-3 * np.arange(5)))


def test_the_default_carryover_on_a_stepped_seal_s_first_tooth_is_noted():
    with pytest.warns(lb.RangeWarning, match="first tooth of a stepped seal"):
        assert solve(STAIRS).carryover[0] > 1.5
    assert solve(STAIRS, carryover="stepped").carryover.max() == 1


@pytest.mark.parametrize(
    ("seal", "name", "gain"),
    [(SEAL, "auto", 1.0854), (STAIRS, "auto", 1.1946), (SEAL, "stepped", 1.1946)],
)
def test_a_rounded_edge_multiplies_the_whole_seal_s_flow(seal, name, gain):
    rounded = solve(seal.replace(edge_radius=0.03e-3), carryover=1, edge=name)
    assert rounded.edge == pytest.approx(gain, abs=1e-4)
    assert rounded.mass_flow / solve(seal, carryover=1).mass_flow == pytest.approx(gain, abs=1e-4)


def test_one_rounded_tooth():
    worn = SEAL.replace(edge_radius=lb.PerTooth([0, 0.03e-3, 0, 0, 0]))
    assert solve(worn).edge == pytest.approx([1, 1.0854, 1, 1, 1], abs=1e-4)


def test_zimmermann_s_honeycomb_keeps_the_flow_rising_with_clearance():
    seal = SEAL.replace(honeycomb_cell=3e-3)
    assert solve(seal, honeycomb="zimmermann").honeycomb == pytest.approx(0.863 + 0.495**2)
    with pytest.warns(lb.RangeWarning, match="end of the range"):
        flow = solve(seal.replace(clearance=np.geomspace(1e-5, 1e-3)), honeycomb="zimmermann")
    assert np.all(np.diff(flow.mass_flow) > 0)
