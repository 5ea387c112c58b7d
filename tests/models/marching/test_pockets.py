"""Swirl, windage and heat, against balances written out again from the printed formulas."""

import math

import numpy as np
import pytest
from labynb.marching import leakage

import labynb as lb

SEAL = lb.Labyrinth(0.1, 0.3e-3, teeth=5, pitch=5e-3, tip_width=0.3e-3, tooth_height=4e-3)
RADII, GAPS = np.array([0.1, 0.104, 0.104, 0.099]), np.array([3e-4, 2e-4, 4e-4, 3e-4])
PITCHES, HEIGHTS = np.array([5e-3, 7e-3, 6e-3]), np.array([4e-3, 3e-3, 5e-3, 4e-3])
UNEVEN = lb.Labyrinth(
    lb.PerTooth(RADII), lb.PerTooth(GAPS), 4, lb.PerTooth(PITCHES), 3e-4, lb.PerTooth(HEIGHTS)
)
OIL = lb.Liquid(870.0, lambda T: 0.03 * np.exp((300 - T) / 30), specific_heat=1900.0)


def mean(values):
    return (values[:-1] + values[1:]) / 2


def fanning(reynolds, roughness):
    turbulent = 0.0625 / np.log10(roughness / 3.7 + 5.74 / reynolds**0.9) ** 2
    share = np.interp(reynolds, [2070, 2530], [0, 1])
    return share * turbulent + (1 - share) * 16 / reynolds


@pytest.mark.parametrize("fluid", [lb.AIR, OIL])
@pytest.mark.filterwarnings("ignore:marching. .*outside its")  # the physical limits
def test_mass_angular_momentum_and_energy_balance_with_every_term_at_work(fluid):
    eta, given_heat = np.array([0.9, 0.5, 0.7, 0.8]), np.array([15.0, -10.0, 5.0])
    walls = {"rotor": (1500, 2e-5, 1.2, 400, 380), "land": (-300, 6e-5, 0.9, 250, 290)}
    names = ("speed", "roughness", "friction_multiplier", "heat_transfer", "temperature")
    flow = leakage(
        *(UNEVEN, fluid, 1.8e5, 1e5, 320),
        **{f"{side}_{k}": v for side in walls for k, v in zip(names, walls[side], strict=True)},
        inlet_swirl=25,
        swirl_carryover=lb.PerTooth(eta),
        rotor_heat=lb.PerTooth(given_heat),
        discharge=0.7,
        carryover=1,
    )
    m, p, T, V, cp = (
        flow.mass_flow,
        flow.pressure,
        flow.temperature,
        flow.swirl,
        fluid.specific_heat,
    )
    gap = np.pi * ((RADII + GAPS) ** 2 - RADII**2)
    passed = 2 * 870 * -np.diff(p) if fluid is OIL else -np.diff(p**2) / (287 * T[:-1])
    assert 0.7 * gap * np.sqrt(passed) == pytest.approx(m, rel=1e-8)

    R, depth = mean(RADII), mean(HEIGHTS + GAPS)
    diameter = 2 * depth * PITCHES / (depth + PITCHES)
    density = 870 if fluid is OIL else p[1:-1] / (287 * T[1:-1])
    torque, heat = {}, {"rotor": given_heat, "land": 0}
    for side, (speed, roughness, multiplier, coefficient, wall) in walls.items():
        slip, area = speed * R - V[1:-1], getattr(flow, f"{side}_area")
        reynolds = density * abs(slip) * diameter / fluid.viscosity(T[1:-1])
        friction = multiplier * fanning(reynolds, roughness / diameter)
        torque[side] = friction * density * slip * abs(slip) / 2 * area * R
        relative = T[1:-1] + (slip**2 - V[1:-1] ** 2) / (2 * cp)
        heat[side] = heat[side] + coefficient * area * (wall - relative)
        assert getattr(flow, f"{side}_reynolds") == pytest.approx(reynolds, rel=1e-9)
        assert getattr(flow, f"{side}_friction") == pytest.approx(friction, rel=1e-9)
        assert getattr(flow, f"{side}_torque") == pytest.approx(torque[side], rel=1e-9)
        assert getattr(flow, f"{side}_heat") == pytest.approx(heat[side], rel=1e-9)

    before = np.r_[RADII[0], R]
    entering = before * (-300 * before + eta * (V[:-1] + 300 * before))
    gained = m * (R * V[1:-1] - entering[:-1])
    assert gained == pytest.approx(torque["rotor"] + torque["land"], rel=1e-6)
    assert V[0] == 25 and RADII[-1] * V[-1] == pytest.approx(entering[-1])

    at_teeth = m * (entering - before * V[:-1])[:-1]
    windage = 1500 * torque["rotor"] - 300 * (torque["land"] + at_teeth)
    assert flow.windage == pytest.approx(windage, rel=1e-9)
    assert m * cp * np.diff(T[:-1]) == pytest.approx(windage + sum(heat.values()), rel=1e-6)
    assert T[0] == 320 and T[-1] == T[-2] == flow.exit_temperature
    assert flow.temperature_rise == pytest.approx(T[-1] - 320)
    assert flow.windage_total == pytest.approx(windage.sum())
    assert flow.swirl_ratio == pytest.approx((V[1:-1] + 300 * R) / (1800 * R))
    assert flow.inlet_swirl_ratio == pytest.approx(25 / 150)
    assert flow.exit_swirl_ratio == pytest.approx(V[-1] / (1500 * 0.099))
    assert flow.hydraulic_diameter == pytest.approx(diameter)


def test_wall_areas_are_those_swept_by_the_pockets_outline():
    seal = lb.Labyrinth(
        *(0.05, lb.PerTooth([2e-4, 4e-4]), 2, 8e-3, lb.PerTooth([3e-4, 5e-4]), 4e-3),
        wedge_angle=lb.PerTooth([0.2, 0.4]),
        slant_angle=lb.PerTooth([0.3, 0.1]),
    )
    flow = leakage(seal, lb.AIR, 2e5, 1e5, 300, slant=1)
    x = np.array([0, 4e-3 * math.tan(0.4), 7.5e-3 - 4e-3 * math.tan(0.1), 7.5e-3, 8e-3])
    r = np.array([0.05, 0.046, 0.046, 0.05, 0.05])
    pappus = 2 * np.pi * np.sum(mean(r) * np.hypot(np.diff(x), np.diff(r)))
    assert flow.rotor_area == pytest.approx([pappus], rel=1e-12)
    assert flow.land_area == pytest.approx([2 * np.pi * 0.0503 * 8e-3], rel=1e-12)


def test_a_flank_may_lean_until_it_is_almost_flat():
    seal = SEAL.replace(teeth=2, slant_angle=1.56)
    flanks = 2 * 0.098 * 4e-3 / math.cos(1.56)  # parallel, so the floor keeps its length
    expected = 2 * np.pi * (flanks + 0.096 * 4.7e-3 + 0.1 * 3e-4)
    assert leakage(seal, lb.AIR, 2e5, 1e5, 300, slant=1).rotor_area == pytest.approx([expected])


def test_flanks_that_meet_make_a_vee_and_a_warning():
    with pytest.warns(lb.RangeWarning, match="tooth_height"):
        flow = leakage(SEAL.replace(wedge_angle=np.pi / 2), lb.AIR, 2e5, 1e5, 300)
    vee = 2 * np.pi * (2 * (0.1 - 2.35e-3 / 2) * 2.35e-3 * math.sqrt(2) + 0.1 * 3e-4)
    assert flow.rotor_area_total == pytest.approx(4 * vee)


@pytest.mark.parametrize("inlet_swirl", [-50, 0, 150])
@pytest.mark.parametrize(("friction", "power"), [(0.01, 2), ("blasius", 1.75)])
@pytest.mark.filterwarnings("ignore:marching. .*outside its")  # the physical limits
def test_swirl_tends_to_the_balance_of_the_two_torques(inlet_swirl, friction, power):
    flow = leakage(
        *(SEAL.replace(teeth=200), lb.Liquid(998.0, 5e-3), 2e5, 1e5),
        **{"rotor_friction": friction, "land_friction": friction},
        **{"rotor_area": 9e-3, "land_area": 4e-3},
        rotor_speed=700,
        inlet_swirl=inlet_swirl / 2,
    )
    equilibrium = 1 / (1 + (4 / 9) ** (1 / power))
    assert flow.swirl_ratio[-1] == pytest.approx(equilibrium, rel=1e-8)
    assert np.all(np.diff(abs(flow.swirl_ratio[:6] - equilibrium)) < 0)
    assert flow.land_area_total == pytest.approx(199 * 4e-3)


def test_no_windage_at_rest_though_an_inlet_swirl_decays():
    flow = leakage(SEAL, lb.AIR, 2e5, 1e5, 300, inlet_swirl=np.array([0, 80]))
    assert np.all(flow.windage == 0) and np.all(flow.temperature == 300)
    assert np.all(flow.swirl[0] == 0) and np.all(np.diff(flow.swirl[1, :-1]) < 0)
    assert np.isnan(flow.rotor_friction[0]).all() and np.all(flow.rotor_reynolds[0] == 0)
    for ratio in (flow.swirl_ratio, flow.inlet_swirl_ratio, flow.exit_swirl_ratio):
        assert np.isnan(ratio).all()
    torque = flow.rotor_torque[1].sum() + flow.land_torque[1].sum()
    assert flow.mass_flow[1] * 0.1 * (flow.swirl[1, -1] - 80) == pytest.approx(torque, rel=1e-6)


def test_walls_and_fluid_that_turn_together_make_no_windage():
    options = {"rotor_speed": 900, "land_speed": 900, "inlet_swirl": 90, "swirl_carryover": 0.5}
    flow = leakage(SEAL, lb.AIR, 2e5, 1e5, 300, **options)
    assert flow.windage == pytest.approx(0, abs=1e-9) and flow.swirl == pytest.approx(90)


def test_sultanian_friction_uses_the_speeds_relative_to_the_land():
    laws = {"rotor_friction": "sultanian", "land_friction": "sultanian"}
    flow = leakage(SEAL, lb.AIR, 2e5, 1e5, 300, rotor_speed=1500, land_speed=-200, **laws)
    reynolds = flow.density[1:-1] * 1700 * 0.1**2 / lb.AIR.viscosity(flow.temperature[1:-1])
    swirl = flow.swirl_ratio
    assert flow.rotor_friction == pytest.approx(0.070 / reynolds**0.2 / (1 - swirl) ** 0.65)
    assert flow.land_friction == pytest.approx(0.063 / reynolds**0.2 / swirl**0.13)
    assert leakage(SEAL, lb.AIR, 2e5, 1e5, 300, rotor_speed=[0, 50], **laws).windage_total[0] == 0
    with pytest.warns(lb.RangeWarning, match="Sultanian"):
        still = leakage(SEAL, lb.AIR, 2e5, 1e5, 300, inlet_swirl=50, **laws)
    assert still.swirl == pytest.approx(leakage(SEAL, lb.AIR, 2e5, 1e5, 300, inlet_swirl=50).swirl)


def test_the_transition_can_be_moved_and_blasius_knows_its_range():
    limits = {"laminar_reynolds": 1e6, "turbulent_reynolds": 2e6}
    flow = leakage(SEAL, lb.AIR, 2e5, 1e5, 300, rotor_speed=1000, **limits)
    assert flow.rotor_friction == pytest.approx(16 / flow.rotor_reynolds)
    with pytest.warns(lb.RangeWarning, match="Blasius friction on the rotor.*up to 100000"):
        leakage(SEAL, lb.AIR, 3e5, 2e5, 300, rotor_speed=2000, rotor_friction="blasius")


def test_friction_and_heat_transfer_may_be_functions_of_the_pocket():
    flow = leakage(
        *(SEAL, lb.AIR, 2e5, 1e5, 300),
        rotor_speed=1000,
        land_friction=lambda at: 0.1 * at.reynolds**-0.3,
        land_heat_transfer=lambda at: 20 * at.slip**0.8,
        land_temperature=400,
    )
    assert flow.land_friction == pytest.approx(0.1 * flow.land_reynolds**-0.3)
    conductance = 20 * flow.swirl[1:-1] ** 0.8 * flow.land_area
    assert flow.land_heat == pytest.approx(conductance * (400 - flow.temperature[1:-1]))


def test_a_fixed_heat_warms_the_gas_and_so_cuts_the_flow():
    flow = leakage(SEAL, lb.AIR, 2e5, 1e5, 300, land_heat=np.array([-300, 0, 300]))
    assert flow.mass_flow * 1004.5 * flow.temperature_rise == pytest.approx([-1200, 0, 1200])
    assert flow.mass_flow[0] > flow.mass_flow[1] > flow.mass_flow[2]


def test_a_liquid_needs_no_temperature_for_flow_swirl_and_windage():
    known = leakage(SEAL, lb.Liquid(998.0, 1e-3, 4180.0), 5e5, 1e5, 290, rotor_speed=300)
    for specific_heat, T_in in ((None, None), (None, 290), (4180.0, None)):
        flow = leakage(SEAL, lb.Liquid(998.0, 1e-3, specific_heat), 5e5, 1e5, T_in, rotor_speed=300)
        assert flow.windage == pytest.approx(known.windage) and np.all(flow.windage > 0)
        assert np.isnan(flow.temperature[1:]).all()
    assert flow.temperature_rise == pytest.approx(known.temperature_rise)
    assert np.all(leakage(SEAL, lb.Liquid(998.0, 1e-3), 5e5, 1e5, 290).temperature == 290)
    with pytest.warns(lb.RangeWarning, match="no specific_heat"):
        leakage(SEAL, lb.Liquid(870.0, OIL.viscosity), 5e5, 1e5, 290, rotor_speed=300)


def test_heats_that_cancel_leave_the_temperature_known_without_a_specific_heat():
    water = lb.Liquid(998.0, 1e-3)
    flow = leakage(SEAL, water, 5e5, 1e5, 290, rotor_heat=40, land_heat=[-40, 40])
    assert np.all(flow.temperature[0] == 290) and np.isnan(flow.temperature[1, 1:]).all()


def test_with_no_flow_only_a_cooled_wall_can_take_the_windage():
    with pytest.warns(lb.RangeWarning, match="no flow carries"):
        flow = leakage(SEAL, lb.AIR, 1e5, 1e5, 300, rotor_speed=np.array([0, 1000]))
    assert np.all(flow.mass_flow == 0) and np.all(flow.pressure == 1e5) and not flow.choked.any()
    assert np.all(flow.reynolds == 0) and np.all(flow.mach == 0)
    assert np.all(flow.temperature[0] == 300) and flow.temperature[1, 0] == 300
    assert np.isnan(flow.temperature[1, 1:]).all()
    assert flow.rotor_torque[1] == pytest.approx(-flow.land_torque[1]) and flow.windage[1].all()
    cooling = {"land_heat_transfer": 200, "land_temperature": 300}
    cooled = leakage(SEAL, lb.AIR, 1e5, 1e5, 300, rotor_speed=1000, **cooling)
    assert cooled.land_heat == pytest.approx(-cooled.windage) and cooled.temperature_rise > 0


def test_too_little_flow_for_the_windage_is_flagged_and_at_last_has_no_solution():
    seal = SEAL.replace(teeth=18, clearance=1e-4)
    with pytest.warns(lb.RangeWarning, match="temperature/T_in.*0.5 to 2"):
        assert leakage(seal, lb.AIR, 1.04e5, 1e5, 300, rotor_speed=3000).mass_flow > 0
    with pytest.warns(lb.RangeWarning, match="runs away"):
        assert np.isnan(leakage(seal, lb.AIR, 1.00001e5, 1e5, 300, rotor_speed=5000).mass_flow)
    with pytest.warns(lb.RangeWarning, match="runs away"):
        assert np.isnan(leakage(seal, lb.AIR, 1.04e5, 1e5, 300, land_heat=-1e5).mass_flow)


@pytest.mark.filterwarnings("ignore:marching. .*outside its")  # the physical limits
def test_flow_never_falls_with_the_back_pressure_when_the_rotor_turns():
    p_out = 2e5 * (1 - np.geomspace(1e-3, 1, 60))
    flow = leakage(SEAL, lb.AIR, 2e5, p_out, 300, rotor_speed=np.array([[500], [1500]]))
    assert np.all(np.diff(flow.mass_flow) > -1e-12) and flow.choked[:, -2:].all()
    assert flow.mass_flow[:, -1] == pytest.approx(flow.mass_flow[:, -2], rel=1e-10)


@pytest.mark.parametrize("discharge", [0.6, "morrison-once"])
@pytest.mark.filterwarnings("ignore:marching. .*outside its")  # the physical limits
def test_an_oil_that_thins_sharply_as_it_warms_still_settles(discharge):
    # At the middle speeds the plain iteration swings for ever, and only damped steps settle.
    seal = SEAL.replace(clearance=5e-5, teeth=8)
    oil = lb.Liquid(870.0, lambda T: 1e-3 + 2 * np.exp((300 - T) / 15), specific_heat=1900.0)
    speed = np.geomspace(20, 1000, 15)
    flow = leakage(seal, oil, 3e5, 1e5, 300, rotor_speed=speed, discharge=discharge)
    assert flow.mass_flow * 1900 * flow.temperature_rise == pytest.approx(flow.windage_total)


def test_friction_passes_from_laminar_to_turbulent_between_the_manuals_limits():
    flow = leakage(SEAL, lb.AIR, 2e5, 1e5, 300, rotor_speed=np.geomspace(10, 300, 40))
    reynolds = flow.rotor_reynolds
    assert np.histogram(reynolds, [0, 2070, 2300, 2530, np.inf])[0].all()
    assert flow.rotor_friction == pytest.approx(fanning(reynolds, roughness=0))
