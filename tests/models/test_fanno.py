import numpy as np
import pytest
from scipy.integrate import solve_ivp

import labynb as lb
from labynb.studies.rigs import air_slot

leakage = lb.fanno.leakage
SLOT = lb.Slot(radius=0.1, clearance=0.3e-3, length=0.05)


@pytest.mark.parametrize(
    ("gamma", "length", "pressure_ratio"),
    # At Mach 0.5, from the examples in the manual of MATLAB's flowfanno.
    [(1.3, 1.1724, 2.1056), (1.4, 1.0691, 2.1381), (1.67, 0.8549, 2.2198)],
)
def test_published_fanno_values(gamma, length, pressure_ratio):
    flux = 3e5 * 0.5 * np.sqrt(gamma * (1 + (gamma - 1) / 8) / (287 * 300))
    friction = 0.079 * (flux * 0.6e-3 / 2e-5) ** -0.25
    slot = SLOT.replace(length=length * 0.6e-3 / (4 * friction))
    flow = leakage(slot, lb.Gas(287, gamma, 2e-5), 3e5, 1e5, 300, inlet="Static")
    assert flow.choked and flow.outlet_mach == 1
    assert flow.inlet_mach == pytest.approx(0.5, rel=1e-4)
    assert flow.mass_flow == pytest.approx(flux * slot.area, rel=1e-4)
    assert flow.outlet_pressure == pytest.approx(3e5 / pressure_ratio, rel=1e-4)


@pytest.mark.parametrize("inlet", ["total", "static"])
@pytest.mark.parametrize("clearance", [0.3e-3, 0.05e-3])
def test_integrating_the_momentum_balance_ends_at_the_back_pressure(inlet, clearance):
    gas, slot = lb.Gas(310, 1.3, 2e-5), SLOT.replace(clearance=clearance)
    flow = leakage(slot, gas, 3e5, 1.4e5, 400, inlet=inlet, friction_multiplier=1.3)
    flux = flow.mass_flow / slot.area
    reynolds = flux * 2 * clearance / 2e-5
    assert (reynolds < 2000) == (clearance < 0.1e-3) and flow.reynolds == pytest.approx(reynolds)
    friction = 1.3 * (24 / reynolds if reynolds < 2000 else 0.079 / reynolds**0.25)

    def temperature(u):
        return 400 - u**2 / (2 * gas.specific_heat)

    def pressure(u):
        return flux * 310 * temperature(u) / u

    def acceleration(x, u):
        slope = (pressure(u + 1e-3) - pressure(u - 1e-3)) / 2e-3
        return -friction * flux * u / clearance / (flux + slope)

    u_in = flow.inlet_mach * np.sqrt(1.3 * 310 * 400 / (1 + 0.15 * flow.inlet_mach**2))
    u_out = solve_ivp(acceleration, (0, slot.length), [u_in], rtol=1e-10).y[0, -1]
    entry = (temperature(u_in) / 400) ** (1.3 / 0.3) if inlet == "total" else 1
    assert pressure(u_in) == pytest.approx(3e5 * entry, rel=1e-10)
    assert pressure(u_out) == pytest.approx(1.4e5, rel=1e-6)
    assert flow.outlet_mach == pytest.approx(u_out / np.sqrt(1.3 * 310 * temperature(u_out)))
    assert flow.outlet_pressure == 1.4e5 and flow.choked is False


@pytest.mark.parametrize("drop", [10.0, 1e-6])
def test_a_tiny_drop_gives_poiseuille_flow(drop):
    p_in = 1e5 + drop
    volume = SLOT.area * 0.3e-3**2 * (p_in - 1e5) / (12 * lb.AIR.viscosity(300) * 0.05)
    flow = leakage(SLOT, lb.AIR, p_in, 1e5, 300, inlet="static").mass_flow
    assert flow == pytest.approx(volume * 1e5 / (287 * 300), rel=1e-4, abs=0)


def test_a_flow_far_below_round_off_of_the_speed_of_sound_is_still_found():
    crack = SLOT.replace(clearance=np.array([1e-5, 1e-8]))
    speed = leakage(crack, lb.AIR, 1e3 + 1e-9, 1e3, 300).mass_flow / crack.area
    assert speed[1] / speed[0] == pytest.approx(1e-6, rel=1e-6)


@pytest.mark.parametrize(("p_out", "choked"), [(1.6e5, False), (0.5e5, True)])
def test_without_friction_the_slot_is_a_nozzle(p_out, choked):
    r = max(p_out / 2e5, (2 / 2.4) ** 3.5)
    nozzle = SLOT.area * 2e5 * np.sqrt(7 / (287 * 300) * (r ** (2 / 1.4) - r ** (2.4 / 1.4)))
    flow = leakage(SLOT, lb.AIR, 2e5, p_out, 300, friction_multiplier=1e-9)
    assert flow.mass_flow == pytest.approx(nozzle, rel=1e-6) and flow.choked == choked


@pytest.mark.parametrize("inlet", ["total", "static"])
def test_flow_rises_from_zero_through_transition_and_is_held_once_choked(inlet):
    p_out = 2e5 * (1 - np.linspace(0, 1, 2001) ** 2)
    flow = leakage(SLOT, lb.AIR, 2e5, p_out, 300, inlet=inlet)
    steps = np.diff(flow.mass_flow) / flow.mass_flow[-1]
    assert flow.mass_flow[0] == 0 and flow.reynolds[1] < 2000 < flow.reynolds[-1]
    assert (steps[~flow.choked[:-1]] > 0).all() and steps.max() < 2e-3
    assert abs(steps[flow.choked[:-1]]).max() < 1e-12
    assert (flow.choked == (p_out <= flow.outlet_pressure[-1])).all()
    for i in (0, 1, 700, 2000):
        alone = leakage(SLOT, lb.AIR, 2e5, p_out[i], 300, inlet=inlet).mass_flow
        assert alone == pytest.approx(flow.mass_flow[i], rel=1e-12)


def test_a_ratio_of_1000_chokes_and_leaves_the_range_of_blasius():
    with pytest.warns(lb.RangeWarning, match=r"Blasius.*Re.*up to 100000\."):
        flow = leakage(SLOT, lb.AIR, 1e8, 1e5, 300)
    assert flow.choked and 0 < flow.mass_flow < 0.685 * SLOT.area * 1e8 / np.sqrt(287 * 300)


def test_the_two_inlets_bracket_the_measurements():
    rig = air_slot()
    total, static = (leakage(*rig.inputs, inlet=i).mass_flow for i in ("total", "static"))
    assert total / rig.measured == pytest.approx(0.875, abs=0.02)
    assert static / rig.measured == pytest.approx(1.13, abs=0.015)


def test_the_multiplier_sweeps_and_acts_as_length():
    swept = leakage(SLOT, lb.AIR, 2e5, 1e5, 300, friction_multiplier=[0.5, 2]).mass_flow
    longer = leakage(SLOT.replace(length=[0.025, 0.1]), lb.AIR, 2e5, 1e5, 300).mass_flow
    assert swept == pytest.approx(longer)


@pytest.mark.parametrize(
    "options", [{"inlet": "totl"}, {"friction_multiplier": 0}, {"p_out": 3e5}, {"T_in": None}]
)
def test_bad_input_names_its_argument(options):
    with pytest.raises(ValueError, match=next(iter(options))):
        leakage(SLOT, lb.AIR, **{"p_in": 2e5, "p_out": 1e5, "T_in": 300} | options)
