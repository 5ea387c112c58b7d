"""The flow and the pressures, against other programs and a plain scalar solver."""

import math

import numpy as np
import pytest
from labynb.marching import leakage
from scipy.optimize import brentq, minimize_scalar

import labynb as lb

SEAL = lb.Labyrinth(0.1, 0.3e-3, teeth=5, pitch=5e-3, tip_width=0.3e-3, tooth_height=4e-3)
R, GAMMA, T = 310.0, 1.3, 350.0
GAS = lb.Gas(R, GAMMA, 2e-5)
WATER = lb.Liquid(998.0, 1e-3)
EQUATIONS = ["neumann", "morrison", "isentropic"]
SONIC = math.sqrt(GAMMA / (R * T)) * (2 / (GAMMA + 1)) ** ((GAMMA + 1) / (2 * (GAMMA - 1)))


def area(clearance, radius=0.1):
    return math.pi * ((radius + clearance) ** 2 - radius**2)


def printed(equation, up, down):
    """The mass flux of each base equation, as the manual prints it."""
    if equation == "neumann":
        return math.sqrt((up**2 - down**2) / (R * T))
    if equation == "morrison":
        return (0.558 * down / up + 0.442) * math.sqrt(2 * up / (R * T) * (up - down))
    mach = math.sqrt(2 / (GAMMA - 1) * ((up / down) ** ((GAMMA - 1) / GAMMA) - 1))
    stretch = (1 + (GAMMA - 1) / 2 * mach**2) ** ((GAMMA + 1) / (2 * (GAMMA - 1)))
    return up * math.sqrt(GAMMA / (R * T)) * mach / stretch


def chaplygin(up, down):
    beta = min((up / down) ** ((GAMMA - 1) / GAMMA) - 1, 1.25)
    return math.pi / (math.pi + 2 - 5 * beta + 2 * beta**2)


def scalar_solver(equation, clearances, coefficient, p_in, p_out):
    """Nested root finding, with each equation's peak found by search."""
    peak = minimize_scalar(
        lambda r: -printed(equation, 1, r), bounds=(1e-9, 1), options={"xatol": 1e-12}
    ).x

    def excess(up, down, clearance, flow):
        down = max(down, peak * up)
        flux = min(coefficient(up, down) * printed(equation, up, down), SONIC * up)
        return area(clearance) * flux - flow

    def pressures(flow):
        found = [p_out]
        for clearance in reversed(clearances):
            found.insert(0, brentq(excess, found[0], 1e10, (found[0], clearance, flow)))
        return found

    flow = brentq(lambda flow: pressures(flow)[0] - p_in, 1e-6, 100, xtol=1e-15)
    return flow, pressures(flow)


def test_matches_ross():
    options = {"equation": "isentropic", "discharge": "vermes", "carryover": "vermes"}
    flow = leakage(SEAL, lb.AIR, 2e5, 1e5, 300, **options)
    assert flow.mass_flow == pytest.approx(0.037491, rel=0.03)
    assert flow.pressure[1:-1] == pytest.approx([178069, 162430, 145107, 125164], rel=0.03)


def test_matches_neqsim():
    seal = lb.Labyrinth(54.283e-3, 0.2286e-3, 5, 2e-3, 0.3e-3, 2e-3)
    carryover = lb.PerTooth([1] + [1.840223] * 4)
    flow = leakage(
        seal, lb.Gas(361.166, 1.20086, 1e-5), 377825, 255495, 359.27, carryover=carryover
    )
    assert flow.mass_flow == pytest.approx(0.025380, rel=1e-3)


@pytest.mark.parametrize("equation", EQUATIONS)
@pytest.mark.parametrize("p_in", [1.6e5, 9e5, 1e8])
@pytest.mark.parametrize("clearances", [[3e-4, 4e-4, 2.5e-4, 3e-4], [5e-4, 1.5e-4, 6e-4, 7e-4]])
@pytest.mark.parametrize(
    ("options", "coefficient"),
    [
        ({"discharge": 0.6, "carryover": 1.05}, lambda up, down: 0.63),
        ({"carryover": 1.3}, lambda up, down: 1.3 * chaplygin(up, down)),
    ],
)
def test_matches_a_scalar_solver(equation, p_in, clearances, options, coefficient):
    seal = SEAL.replace(teeth=4, clearance=lb.PerTooth(clearances))
    flow = leakage(seal, GAS, p_in, 1e5, T, equation=equation, **options)
    mass_flow, pressure = scalar_solver(equation, clearances, coefficient, p_in, 1e5)
    assert flow.mass_flow == pytest.approx(mass_flow, rel=1e-7)
    assert flow.pressure == pytest.approx(pressure, rel=1e-7)
    assert flow.density == pytest.approx(np.array(pressure) / (R * T), rel=1e-7)


def test_a_liquid_is_orifices_in_series():
    clearances, coefficients = [2e-4, 5e-4, 3e-4], [0.6, 0.7, 0.8]
    seal = SEAL.replace(teeth=3, clearance=lb.PerTooth(clearances))
    flow = leakage(seal, WATER, 6e5, 1e5, discharge=lb.PerTooth(coefficients), carryover=1)
    resistance = [1 / (k * area(c)) ** 2 for k, c in zip(coefficients, clearances, strict=True)]
    mass_flow = math.sqrt(2 * 998 * 5e5 / sum(resistance))
    assert flow.mass_flow == pytest.approx(mass_flow, rel=1e-10)
    assert -np.diff(flow.pressure) == pytest.approx(np.array(resistance) * mass_flow**2 / (2 * 998))
    assert not flow.choked and np.all(flow.expansion == 1) and np.all(flow.density == 998)
    assert np.isnan(flow.temperature).all() and np.isnan(flow.mach).all()


@pytest.mark.filterwarnings("ignore:marching. .*outside its")  # the physical limits
def test_a_liquids_default_is_morrison_once_at_the_reynolds_number_of_its_own_flow():
    oil = lb.Liquid(870.0, 0.05)
    carry = math.sqrt(5 / (5 - 4 * (1 - 1 / (1 + 16.6 * 0.06) ** 2)))

    def drop(flow):
        first = (0.7757 - 0.002051) / (1 + 44.86 * math.pi * 0.2003 * 0.05 / flow) ** 0.2157
        each = [first] + [first * 0.925 * carry**0.861] * 4
        return sum((flow / (k * area(3e-4))) ** 2 / (2 * 870) for k in each)

    expected = brentq(lambda flow: drop(flow) - 2e4, 1e-6, 10, xtol=1e-14)
    assert leakage(SEAL, oil, 1.2e5, 1e5).mass_flow == pytest.approx(expected, rel=1e-9)


def test_tends_to_martin_for_many_teeth():
    seal = SEAL.replace(teeth=np.array([3, 30, 300]))
    flow = leakage(seal, GAS, 2e5, 1e5, T, equation="isentropic", discharge=1, carryover=1)
    miss = abs(flow.mass_flow / lb.martin.leakage(seal, GAS, 2e5, 1e5, T).mass_flow - 1)
    assert miss[0] > 5 * miss[1] > 25 * miss[2] and miss[2] < 1e-3


@pytest.mark.parametrize("tight", [0, 1, 2, 3])
def test_any_tooth_can_choke_and_is_named(tight):
    clearances = np.where(np.arange(4) == tight, 1e-4, 9e-4)
    seal = SEAL.replace(teeth=4, clearance=lb.PerTooth(clearances))
    flow = leakage(seal, GAS, 5e5, np.array([4.9e5, 1.5e5, 1.2e5]), T, carryover=1)
    assert list(flow.choked) == [False, True, True]
    assert list(flow.choked_tooth) == [0, tight + 1, tight + 1]
    assert list(flow.choked_teeth[1]) == [i == tight for i in range(4)]
    assert flow.mass_flow[1:] == pytest.approx(SONIC * area(1e-4) * flow.pressure[1, tight])
    assert flow.mach[1, tight] == 1


@pytest.mark.filterwarnings("ignore:marching. .*outside its")  # the physical limits
def test_an_open_honeycomb_raises_the_sonic_limit_and_a_tight_one_does_not_lower_it():
    flow = leakage(SEAL.replace(teeth=1), GAS, 5e5, 1e5, T, discharge=1.5, honeycomb=[0.8, 1.15])
    assert flow.mass_flow == pytest.approx(SONIC * area(3e-4) * 5e5 * np.array([1, 1.15]))


@pytest.mark.parametrize("equation", EQUATIONS)
@pytest.mark.parametrize("multiplier", [0.2, 1, 2])
@pytest.mark.filterwarnings("ignore:marching. .*outside its")  # the physical limits
def test_flow_never_falls_with_the_back_pressure_and_choked_means_unchanged(equation, multiplier):
    p_out = 1e6 * np.r_[np.linspace(1, 0.02, 80), np.geomspace(1e-2, 1e-7, 20), 0]
    seal = SEAL.replace(teeth=np.array([[1], [2], [7]]))
    flow = leakage(seal, GAS, 1e6, p_out, T, equation=equation, multiplier=multiplier)
    share = flow.mass_flow / flow.mass_flow[:, -1:]
    assert np.all(np.diff(share) > -1e-12) and np.all(share[:, 0] == 0)
    assert share[flow.choked] == pytest.approx(1, abs=1e-12) and flow.choked[:, -1].all()
    assert np.all(share[:, :80][~flow.choked[:, :80]] < 1 - 1e-9)


@pytest.mark.parametrize("equation", EQUATIONS)
@pytest.mark.parametrize("teeth", [1, 1000])
@pytest.mark.filterwarnings("ignore:marching. .*outside its")  # the physical limits
def test_a_tiny_drop_is_incompressible(equation, teeth):
    p_in = 1e5 + np.array([10, 2.0**-20])
    seal = SEAL.replace(teeth=teeth)
    flow = leakage(seal, GAS, p_in, 1e5, T, equation=equation, discharge=0.7, carryover=1)
    expected = 0.7 * area(3e-4) * np.sqrt(2e5 / (R * T) * (p_in - 1e5) / teeth)
    assert np.all(abs(flow.mass_flow / expected - 1) < [1e-4, 1e-10])


@pytest.mark.parametrize("equation", EQUATIONS)
def test_gap_outputs_follow_their_definitions(equation):
    flow = leakage(SEAL, GAS, 2.5e5, 1e5, T, equation=equation, honeycomb=1.1, carryover=1.2)
    up, drop, mach = flow.pressure[:-1], -np.diff(flow.pressure), flow.mach
    orifice = area(3e-4) * np.sqrt(2 * up / (R * T) * drop)
    assert flow.coefficient * flow.expansion * orifice == pytest.approx(flow.mass_flow, rel=1e-9)
    stretch = (1 + 0.15 * mach**2) ** (2.3 / 0.6)
    filling = 1.1 * area(3e-4) * up * math.sqrt(GAMMA / (R * T)) * mach / stretch
    assert filling == pytest.approx(flow.mass_flow, rel=1e-11) and np.all(mach < 1)
    assert flow.reynolds == pytest.approx(2 * flow.mass_flow / (math.pi * 0.2003 * 2e-5))
    assert flow.area == pytest.approx(area(3e-4))


def test_a_flow_that_viscosity_forbids_is_noted():
    seal, oil = lb.Labyrinth(0.05, 0.05e-3, 5, 5e-3, 4e-3, 1e-3), lb.Liquid(860, 0.03)
    with pytest.warns(lb.RangeWarning, match="more than laminar flow .* factor of 7.1"):
        lb.marching.leakage(seal, oil, 21e5, 1e5)
