from contextlib import nullcontext

import numpy as np
import pint
import pytest
from scipy.optimize import brentq

import labynb as lb
from labynb.studies import rigs
from labynb.studies.tables import load_table

RHO, NU = 900.0, 1.1e-6
LIQUID = lb.Liquid(RHO, RHO * NU)
SEAL = lb.Labyrinth(0.1, 0.3e-3, teeth=5, pitch=5e-3, tip_width=0.5e-3, tooth_height=4e-3)
SLOT = lb.Slot(0.1, 0.2e-3, 0.05)
THREAD = lb.Thread(0.1, 0.2e-3, length=0.03, pitch=4e-3, breadth=2e-3, flank=3e-3)
SHARES = ("wall_share", "tip_share", "cavity_share", "end_share")


def as_printed(number, U, C, S, B, H, C2=1.0, C3=1.0, C4=0.4, rho=RHO, nu=NU):
    """The drop across one pitch, in the paper's letters. A thread's A stands in H's place."""
    A, V = H, C4 * U
    laminar = 6 * C2 * rho * nu * C**-2 * (2 * S - B) * U
    turbulent = 0.0333 * C3 * rho * nu**0.25 * C**-1.25 * (2 * S - B) * U**1.75
    return {
        17: laminar + 0.664 * rho * nu**0.5 / C * (B**0.5 + 2 * H**0.5) * V**1.5,
        18: laminar + 1.992 * rho * nu**0.5 / C * B**0.5 * V**1.5,
        19: laminar + 0.036 * rho * nu**0.2 / C * (B**0.8 + 2 * H**0.8) * V**1.8,
        20: laminar + 0.108 * rho * nu**0.2 / C * B**0.8 * V**1.8,
        21: turbulent + 0.664 * rho * nu**0.5 / C * (B**0.5 + 2 * H**0.5) * V**1.5,
        22: turbulent + 1.992 * rho * nu**0.5 / C * B**0.5 * V**1.5,
        23: turbulent + 0.036 * rho * nu**0.2 / C * (B**0.8 + 2 * H**0.8) * V**1.8,
        24: turbulent + 0.108 * rho * nu**0.2 / C * B**0.8 * V**1.8,
        25: laminar + 1.328 * rho * nu**0.5 / C * A**0.5 * V**1.5,
        26: laminar + 1.328 * rho * nu**0.5 / C * B**0.5 * V**1.5,
        27: laminar + 0.072 * rho * nu**0.2 / C * A**0.8 * V**1.8,
        28: laminar + 0.072 * rho * nu**0.2 / C * B**0.8 * V**1.8,
        29: turbulent + 1.328 * rho * nu**0.5 / C * A**0.5 * V**1.5,
        30: turbulent + 1.328 * rho * nu**0.5 / C * B**0.5 * V**1.5,
        31: turbulent + 0.072 * rho * nu**0.2 / C * A**0.8 * V**1.8,
        32: turbulent + 0.072 * rho * nu**0.2 / C * B**0.8 * V**1.8,
        33: 12 * C2 * rho * nu * C**-2 * S * U,
        34: 0.0666 * C3 * rho * nu**0.25 * C**-1.25 * S * U**1.75,
    }[number]


def run(seal, drop, fluid=LIQUID, **options):
    return lb.han.leakage(seal, fluid, 1e5 + np.asarray(drop), 1e5, **options)


def losses_left_out():
    return pytest.warns(lb.RangeWarning, match="leaves out end losses|single ideal nozzle")


# The shallow one of each pair of equations, with a speed and clearance that put it in its regime.
REGIMES = [(0, 2.0, 2e-4), (2, 60.0, 1.5e-5), (4, 9.0, 2e-4), (6, 60.0, 2e-4)]
CASES = [
    (first + offset + deep, U, C, 0.07 if deep else 0.03)
    for first in (17, 25)
    for offset, U, C in REGIMES
    for deep in (0, 1)
] + [(33, 2.0, 2e-4, 0.03), (34, 9.0, 2e-4, 0.03)]


@pytest.mark.parametrize(("number", "U", "C", "H"), CASES)
def test_each_of_the_eighteen_equations(number, U, C, H):
    R, S, B, N = 0.3, 0.052, 0.04, 7 if number < 25 else 7.4
    C1, C2, C3, C4, Kc, Ke = 0.6, 1.2, 1.1, 0.45, 0.4, 0.9
    if number < 25:
        seal = lb.Labyrinth(R, C, N, S, S - B, H)
    else:
        seal = lb.Thread(R, C, N * S, S, B, H) if number < 33 else lb.Slot(R, C, N * S)
    friction = N * as_printed(number, U, C, S, B, H, C2, C3, C4)
    ends = (Kc + Ke) * RHO * U**2 / 2
    with losses_left_out() if 21 <= number <= 24 else nullcontext():
        flow = run(
            seal,
            friction + ends + C1 * RHO * 9.80665 * N * S,
            uphill=C1,
            laminar_entry=C2,
            turbulent_entry=C3,
            cavity_speed_ratio=C4,
            inlet_loss=Kc,
            exit_loss=Ke,
        )
    assert (flow.equation, flow.in_transition, flow.choked) == (number, False, False)
    assert flow.velocity == pytest.approx(U, rel=1e-10)
    assert flow.volume_flow == pytest.approx(np.pi * ((R + C) ** 2 - R**2) * U)
    assert flow.mass_flow == pytest.approx(RHO * flow.volume_flow)

    breadth = 0 if number > 32 else B
    plate = min(H, B) if 25 <= number <= 32 else breadth
    assert flow.reynolds == pytest.approx(2 * C * U / NU)
    assert flow.cavity_reynolds == pytest.approx(U * breadth / NU)
    assert flow.boundary_layer_reynolds == pytest.approx(C4 * U * plate / NU)
    assert flow.turbulent_gap == (2 * C * U / NU > 2000)
    assert flow.turbulent_cavity == (C4 * U * plate / NU > 5e5)

    wall = N * as_printed(33 + flow.turbulent_gap, U, C, S, B, H, C2, C3) / 2
    tips = wall * (S - breadth) / S
    expected = np.array([wall, tips, friction - wall - tips, ends]) / (friction + ends)
    assert [getattr(flow, name) for name in SHARES] == pytest.approx(expected, abs=1e-10)


def test_a_square_cavity_counts_as_deep():
    with losses_left_out():
        assert run(THREAD.replace(flank=2e-3), 1e4).equation == 26


@pytest.mark.parametrize(("bundle", "table"), [("3C", "han_table_1"), ("6A", "han_table_2")])
def test_sodium_tables(bundle, table):
    flow = lb.han.leakage(*rigs.thors(bundle).inputs)
    assert 1e3 * flow.volume_flow == pytest.approx(load_table(table)["leakage [l/s]"], rel=0.012)
    assert (flow.equation == 26).all()


def test_air_table():
    with pytest.warns(lb.RangeWarning, match="Mach number"):
        flow = lb.han.leakage(*rigs.air_labyrinth().inputs)
    assert flow.velocity == pytest.approx(load_table("han_table_3")["U_cal [m/s]"], rel=0.015)
    assert (flow.equation == 22).all()


def test_a_gas_is_a_liquid_at_its_mean_pressure():
    with losses_left_out():
        gas = lb.han.leakage(SEAL, lb.AIR, 2.02e5, 2e5, 350)
    liquid = lb.Liquid(2.01e5 / (287 * 350), lb.AIR.viscosity_at(350))
    with losses_left_out():
        assert gas.mass_flow == pytest.approx(lb.han.leakage(SEAL, liquid, 2.02e5, 2e5).mass_flow)


def test_entry_length_estimate_is_taken_at_the_answer():
    def drop(U):
        C2 = 1 + 0.018 * 0.2e-3 * (2 * 0.2e-3 * U / NU) / 0.05
        return as_printed(33, U, 0.2e-3, 0.05, 0, 0, C2)

    expected = brentq(lambda U: drop(U) - 6e4, 0, 10)
    with losses_left_out():
        assert run(SLOT, 6e4, laminar_entry="Estimate").velocity == pytest.approx(expected)


def test_of_two_regimes_the_laminar_one_is_kept():
    border = 1000 * NU / 0.2e-3
    laminar, turbulent = (as_printed(n, border, 0.2e-3, 0.05, 0, 0) for n in (33, 34))
    assert turbulent < laminar
    with losses_left_out():
        flow = run(SLOT, [(laminar + turbulent) / 2, laminar * (1 - 1e-9), laminar * (1 + 1e-9)])
    assert flow.equation.tolist() == [33, 33, 34]
    assert flow.reynolds[1:] == pytest.approx([2000, 2000 * (laminar / turbulent) ** (1 / 1.75)])
    assert not flow.in_transition.any()


def test_between_two_gap_regimes_the_speed_is_held():
    U, shape = 1000 * NU / 0.3e-3, (0.3e-3, 5e-3, 4.5e-3, 4e-3)
    laminar, turbulent = (5 * as_printed(n, U, *shape, C3=1.5) for n in (17, 21))
    cavity = laminar - 5 * as_printed(17, U, *shape, C4=0)
    ends = 0.7 * RHO * U**2 / 2
    drop = (laminar + turbulent) / 2 + ends
    with losses_left_out():
        flow = run(SEAL, drop, turbulent_entry=1.5, exit_loss=0.7)
    assert flow.in_transition
    assert flow.reynolds == pytest.approx(2000)
    assert (flow.cavity_share, flow.end_share) == pytest.approx((cavity / drop, ends / drop))
    assert flow.wall_share == pytest.approx(10 * flow.tip_share)


def test_between_two_cavity_regimes_the_speed_is_held():
    seal, shape = lb.Labyrinth(0.3, 2e-4, 5, 0.05, 0.01, 0.05), (2e-4, 0.05, 0.04, 0.05)
    U = 5e5 * NU / (0.4 * 0.04)
    ends = 0.7 * RHO * U**2 / 2
    low, high = (5 * as_printed(n, U, *shape) + ends for n in (22, 24))
    drop = np.array([0.999 * low, 1.001 * low, 0.999 * high, 1.001 * high])
    with losses_left_out():
        flow = run(seal, drop, exit_loss=0.7)
    assert flow.in_transition.tolist() == [False, True, True, False]
    assert flow.equation.tolist() == [22, 24, 24, 24]
    assert flow.velocity[1:3] == pytest.approx(U)
    gap = 5 * as_printed(22, U, *shape, C4=0)
    assert flow.cavity_share[1:3] == pytest.approx(1 - (gap + ends) / drop[1:3])


@pytest.mark.parametrize("laminar_entry", [1.0, 2.5, "estimate"])
def test_the_answer_is_the_first_speed_that_takes_up_the_drop(laminar_entry):
    """A scan up from rest, with the two borders in either order and almost together."""
    C, drops = 1e-4, np.geomspace(3e4, 3e7, 500)
    for B in (0.02, 0.12, 0.126, 0.3):
        for C3 in (1.0, 2.0):
            S, U = B + 0.01, np.geomspace(1e-3, 1e3, 40_000)
            Re = 2 * C * U / NU
            C2 = 1 + 0.018 * C * Re / (3 * S) if laminar_entry == "estimate" else laminar_entry
            number = 18 + 4 * (Re > 2000) + 2 * (0.4 * U * B / NU > 5e5)
            laws = [3 * as_printed(n, U, C, S, B, 0.4, C2, C3) for n in (18, 20, 22, 24)]
            reached = np.maximum.accumulate(np.choose((number - 18) // 2, laws))
            with lb.collect_notes():
                seal = lb.Labyrinth(1.0, C, 3, S, 0.01, 0.4)
                flow = run(seal, drops, laminar_entry=laminar_entry, turbulent_entry=C3)
            np.testing.assert_allclose(flow.velocity, U[np.searchsorted(reached, drops)], 4e-4)
            assert (np.diff(flow.mass_flow) >= 0).all()
            assert (flow.boundary_layer_reynolds[~flow.turbulent_cavity] <= 5e5).all()
            assert all((getattr(flow, name) >= 0).all() for name in SHARES)


def test_a_gas_flow_never_falls_with_the_back_pressure():
    with pytest.warns(lb.RangeWarning, match="never chokes"):
        flow = lb.han.leakage(SEAL, lb.AIR, 2e5, np.linspace(2e5, 0, 4000), 300)
    assert (np.diff(flow.mass_flow) > 0).all()


@pytest.mark.parametrize("seal", [SEAL, THREAD, SLOT])
def test_equal_pressures_give_no_flow_and_no_warning(seal):
    flow = run(seal, 0.0, laminar_entry="estimate", inlet_loss=0.5)
    assert flow.mass_flow == 0
    assert flow.wall_share + flow.tip_share == pytest.approx(1)


def test_a_slot_too_short_for_friction_follows_bernoulli():
    speed = np.array([0.05, 200.0])  # far to each side of the transition, at 5.5 m/s
    flow = run(SLOT.replace(length=1e-10), 1.4 * RHO * speed**2 / 2, inlet_loss=0.4, exit_loss=1)
    assert flow.velocity == pytest.approx(speed, rel=1e-5)


def test_gravity_alone_drives_a_falling_film():
    flow = run(SLOT, 0.0, uphill=-1)
    assert flow.velocity == pytest.approx(9.80665 * 0.2e-3**2 / (12 * NU))


def test_a_drop_below_the_head_has_no_forward_flow():
    head = RHO * 9.80665 * 0.05
    with pytest.warns(lb.RangeWarning, match="backwards"):
        flow = run(SLOT, [0.999 * head, 2 * head], uphill=1)
    assert np.isnan(flow.mass_flow[0])
    assert flow.equation.tolist() == [0, 33]
    assert flow.mass_flow[1] == pytest.approx(run(SLOT, head).mass_flow)
    slopes = np.linspace(0.1, 1, 20)
    assert run(SLOT, slopes * head, uphill=slopes).mass_flow == pytest.approx(0, abs=1e-12)


def test_a_sweep_equals_its_cases():
    teeth, drops, losses = np.array([1, 100]), np.array([1e4, 1e5, 1e6]), np.array([0.0, 0.8])
    seal = SEAL.replace(teeth=teeth[:, None, None])
    with losses_left_out():
        sweep = run(seal, drops[:, None], inlet_loss=losses)
    for i, j, k in np.ndindex(2, 3, 2):
        with lb.collect_notes():
            alone = run(SEAL.replace(teeth=teeth[i]), drops[j], inlet_loss=losses[k])
        for name, value in vars(alone).items():
            assert type(value) in (float, int, bool)
            assert getattr(sweep, name)[i, j, k] == pytest.approx(value, rel=1e-12)


def test_quantities_are_converted():
    units = pint.UnitRegistry()
    with losses_left_out():
        flow = lb.han.leakage(
            SEAL, LIQUID, 3 * units.bar, 100 * units.kPa, cavity_speed_ratio=30 * units.percent
        )
        assert flow.mass_flow == pytest.approx(run(SEAL, 2e5, cavity_speed_ratio=0.3).mass_flow)


@pytest.mark.parametrize(
    ("seal", "drop", "options", "message"),
    [
        (SLOT.replace(radius=1.9e-3), 1e4, {}, "radius/clearance = 9.5 .* 10 and above"),
        (SLOT.replace(clearance=5e-3), 1e5, {}, "Blasius.* up to 100000"),
        (SEAL, 1.0, {}, "cavity Reynolds number .* 100 and above"),
        (SEAL.replace(tooth_height=0.027), 1e5, {}, "depth/breadth = 6 .* 0 to 5\\."),
        (THREAD.replace(flank=0.012), 1e5, {}, "depth/breadth = 6 "),
        (THREAD.replace(pitch=0.07), 1e5, {}, "circumference/pitch = 8.976 .* 10 and above"),
        (SEAL, 1e5, {"cavity_speed_ratio": 1}, "cavity_speed_ratio .* 0.25 to 0.62"),
        (SEAL, 1e5, {"laminar_entry": 0.9}, "laminar_entry .* 1 and above"),
        (SEAL, 1e5, {"turbulent_entry": 0.9}, "turbulent_entry .* 1 and above"),
        (SLOT.replace(length=2e-3), 5e3, {"laminar_entry": "estimate"}, "entry .* 0.02 and"),
    ],
)
def test_each_assumption_has_its_warning(seal, drop, options, message):
    with pytest.warns(lb.RangeWarning, match=message) as caught:
        assert run(seal, drop, **options).mass_flow > 0
    assert len(caught) == 1


def test_entry_length_does_not_limit_a_turbulent_gap():
    seal = SLOT.replace(length=2e-3)
    assert run(seal, 5e4, laminar_entry="estimate", exit_loss=1) == run(seal, 5e4, exit_loss=1)


def test_a_gas_has_limits_on_mach_number_and_pressure_ratio():
    with lb.collect_notes() as notes:
        flow = lb.han.leakage(SEAL, lb.AIR, 2e5, 1e5, 300)
    mach = flow.velocity / 347.189
    assert f"Mach number = {mach:.4g} is outside its range, 0 to 0.3." in notes[0]
    assert "p_out/p_in = 0.5 is outside its range, 0.7 to 1." in notes[1]


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("uphill", 1.01),
        ("uphill", -1.01),
        ("inlet_loss", -0.1),
        ("exit_loss", np.nan),
        ("laminar_entry", "estimat"),
        ("laminar_entry", 0),
        ("turbulent_entry", "estimate"),
        ("cavity_speed_ratio", 0),
        ("cavity_speed_ratio", 1.01),
        ("C4", 0.4),
    ],
)
def test_impossible_options_are_refused(name, value):
    with pytest.raises(ValueError, match=name):
        run(SEAL, 1e5, **{name: value})
