"""Marching on CoolProp's states, against chains of throttles that use PropsSI alone."""

import dataclasses
import pickle

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

import labynb as lb
from labynb.fluids import from_coolprop
from labynb.studies.sweeps import take

PropsSI = pytest.importorskip("CoolProp.CoolProp").PropsSI
SEAL = lb.Labyrinth(0.125, 0.3e-3, teeth=18, pitch=4e-3, tip_width=0.25e-3, tooth_height=4e-3)
SPEED = 11_000 * np.pi / 30
PLAIN = {"discharge": 0.7, "carryover": 1}


def solve(fluid, *conditions, seal=SEAL, **options):
    with lb.collect_notes() as notes:
        return lb.marching.leakage(seal, fluid, *conditions, **options), " ".join(notes)


def real_jets(name, p_in, p_out, enthalpy, teeth):
    """Return ṁ/A when every jet follows its real isentrope, with no gas constant or exponent."""
    drops = np.full(teeth, (p_in - p_out) / teeth)
    for _ in range(60):
        p = p_in - np.append(0, drops.cumsum())
        entropy = np.atleast_1d(PropsSI("S", "P", p[:-1], "H", enthalpy, name))
        left, density = (PropsSI(key, "P", p[1:], "S", entropy, name) for key in "HD")
        flux = density * np.sqrt(2 * (enthalpy - left))
        if np.ptp(flux) < 1e-4 * flux.mean():
            return flux.mean()
        drops = drops / flux**2
        drops *= (p_in - p_out) / drops.sum()
    raise AssertionError("the chain did not settle")


@pytest.mark.parametrize(
    ("name", "p_in", "p_out", "T_in", "teeth"),
    [
        ("CO2", 200e5, 190e5, 330, 18),
        ("CO2", 200e5, 80e5, 330, 18),
        ("CO2", 200e5, 100e5, 330, 3),
        ("Water", 120e5, 20e5, 773.15, 18),
        ("Hydrogen", 700e5, 200e5, 300, 8),
        ("Methane", 200e5, 70e5, 300, 5),
    ],
)
def test_a_chain_of_real_jets(name, p_in, p_out, T_in, teeth):
    fluid, seal = from_coolprop(name, p_in, T_in), SEAL.replace(teeth=teeth)
    flow, notes = solve(fluid, p_in, p_out, T_in, seal=seal, equation="isentropic", **PLAIN)
    enthalpy = PropsSI("H", "P", p_in, "T", T_in, name)
    expected = 0.7 * SEAL.area * real_jets(name, p_in, p_out, enthalpy, teeth)
    assert flow.mass_flow == approx(expected, rel=0.005) and notes == ""
    for key, found in (("T", flow.temperature), ("D", flow.density)):
        assert found == approx(PropsSI(key, "P", flow.pressure, "H", enthalpy, name), rel=1e-6)


def test_a_jet_too_strong_for_one_exponent_is_noted():
    methane, lone = from_coolprop("methane", 200e5, 300), SEAL.replace(teeth=1)
    flow, notes = solve(methane, 200e5, 20e5, 300, seal=lone, equation="isentropic", **PLAIN)
    enthalpy = PropsSI("H", "P", 200e5, "T", 300, "Methane")
    choked = max(real_jets("Methane", 200e5, p, enthalpy, 1) for p in np.linspace(80e5, 110e5, 7))
    assert flow.mass_flow / (0.7 * SEAL.area * choked) == approx(1.05, abs=0.005)
    assert "exponent changes along its jet" in notes


def heated_chain(name, p_in, p_out, T_in, speed):
    """Shoot downstream through four teeth, with Blasius friction and a land held at 400 K."""
    radius, area, diameter = 0.125, 0.01, 2 * 4.3e-3 * 4e-3 / 8.3e-3

    def march(flow):
        p, h, swirl = p_in, PropsSI("H", "P", p_in, "T", T_in, name), 0.0
        for tooth in range(4):
            density = PropsSI("D", "P", p, "H", h, name)
            p = np.sqrt(p**2 - (flow / (0.7 * SEAL.area)) ** 2 * p / density)
            arriving = h, swirl
            for _ in range(6 if tooth < 3 else 0):
                state = PropsSI(["D", "V", "T", "C"], "P", p, "H", h, name)

                def torque(slip, density=state[0], viscosity=state[1]):
                    shear = 0.0395 * density * (density * diameter / viscosity) ** -0.25
                    return shear * np.sign(slip) * abs(slip) ** 1.75 * area * radius

                def excess(v, before=arriving[1]):
                    return flow * radius * (v - before) - torque(speed * radius - v) - torque(-v)

                swirl = brentq(excess, 0, speed * radius)
                power = speed * torque(speed * radius - swirl) + 3000 * area * (400 - state[2])
                h = arriving[0] + power / flow
        return p, PropsSI("T", "P", p, "H", h, name)

    density = PropsSI("D", "P", p_in, "T", T_in, name)
    rough = 0.7 * SEAL.area * np.sqrt(density * (p_in - p_out) / 2)
    flow = brentq(lambda flow: march(flow)[0] - p_out, 0.7 * rough, 1.02 * rough, rtol=1e-8)
    return flow, march(flow)[1]


def test_windage_and_heat_raise_the_enthalpy():
    walls = {"rotor_friction": "blasius", "land_friction": "blasius"}
    walls |= {"rotor_area": 0.01, "land_area": 0.01}
    walls |= {"land_heat_transfer": 3000, "land_temperature": 400}
    fluid, seal = from_coolprop("CO2", 200e5, 330), SEAL.replace(teeth=4)
    flow, _ = solve(fluid, 200e5, 198e5, 330, seal=seal, rotor_speed=SPEED, **PLAIN, **walls)
    expected = heated_chain("CO2", 200e5, 198e5, 330, SPEED)
    assert (flow.mass_flow, flow.exit_temperature) == approx(expected, rel=1e-5)
    assert flow.temperature_rise > 2


def test_dense_carbon_dioxide_is_warmed_by_a_few_kelvin():
    fluid = from_coolprop("CO2", 200e5, 330)
    flow, notes = solve(fluid, 200e5, 190e5, 330, rotor_speed=SPEED, inlet_swirl=SPEED * 0.0625)
    enthalpy = PropsSI("H", "P", 200e5, "T", 330, "CO2") + flow.windage_total / flow.mass_flow
    assert flow.exit_temperature == approx(PropsSI("T", "P", 190e5, "H", enthalpy, "CO2"))
    assert flow.exit_temperature == approx(338, abs=2)
    assert flow.mass_flow == approx(2.60, rel=0.02) and notes == ""


@pytest.mark.parametrize(
    ("name", "T_in"),
    [
        ("Water", 300),
        ("IF97::Water", 773),
        ("INCOMP::LiqNa", 700),
        ("INCOMP::MEG-30%", 280),
        ("Methane[0.9]&Ethane[0.1]", 330),
    ],
)
def test_every_kind_of_name_is_followed(name, T_in):
    flow, _ = solve(from_coolprop(name, 60e5, T_in), 60e5, 20e5, T_in, rotor_speed=300)
    enthalpy = PropsSI("H", "P", 60e5, "T", T_in, name) + flow.windage_total / flow.mass_flow
    assert flow.exit_temperature == approx(PropsSI("T", "P", 20e5, "H", enthalpy, name), abs=1e-3)


def test_a_liquid_takes_its_own_temperature_and_each_pocket_s_density():
    flow, _ = solve(from_coolprop("CO2", 300e5, 290), 300e5, 80e5, **PLAIN)
    enthalpy = PropsSI("H", "P", 300e5, "T", 290, "CO2")
    density = PropsSI("D", "P", flow.pressure[:-1], "H", enthalpy, "CO2")
    each = 0.7 * SEAL.area * np.sqrt(2 * density * -np.diff(flow.pressure))
    assert each == approx(flow.mass_flow, rel=1e-6) and flow.temperature[0] == 290


def test_wet_steam_dries_as_it_is_throttled():
    flow, notes = solve(from_coolprop("steam", 10e5, quality=0.9), 10e5, 5e5, **PLAIN)
    enthalpy = PropsSI("H", "P", 10e5, "Q", 0.9, "Water")
    assert flow.quality == approx(PropsSI("Q", "P", flow.pressure, "H", enthalpy, "Water"))
    expected = 0.7 * SEAL.area * real_jets("Water", 10e5, 5e5, enthalpy, 18)
    assert flow.mass_flow == approx(expected, rel=0.02) and "homogeneous" in notes


@pytest.mark.parametrize(("p_out", "looked_up_at"), [(0, 1200), (5e3, 5e3)])
def test_the_exit_temperature_in_a_vacuum_is_noted(p_out, looked_up_at):
    flow, notes = solve(from_coolprop("steam", 120e5, 773.15), 120e5, p_out, 773.15, **PLAIN)
    enthalpy = PropsSI("H", "P", 120e5, "T", 773.15, "Water")
    expected = PropsSI("T", "P", looked_up_at, "H", enthalpy, "Water")
    assert flow.temperature[-1] == approx(expected, abs=0.05)
    assert ("close to a vacuum" in notes) == (p_out != looked_up_at)


def test_condensation_is_reported_from_the_pockets_as_solved():
    steam = from_coolprop("steam", 100e5, 590)
    assert "condenses in the pockets" in solve(steam, 100e5, 10e5, 590)[1]
    heated, notes = solve(steam, 100e5, 10e5, 590, land_heat=2e4)
    assert np.isnan(heated.quality).all() and "pockets:" not in notes and "quality" not in notes


def test_a_sweep_equals_its_cases():
    p_in, teeth = np.array([[200e5], [120e5]]), np.array([1, 2, 6])
    fluid, seal = from_coolprop("CO2", p_in, 350), SEAL.replace(teeth=teeth)
    swept, _ = solve(fluid, p_in, 90e5, 350, seal=seal, rotor_speed=SPEED)
    for i, j in np.ndindex(2, 3):
        fluid, seal = from_coolprop("CO2", p_in[i, 0], 350), SEAL.replace(teeth=teeth[j])
        alone, _ = solve(fluid, p_in[i, 0], 90e5, 350, seal=seal, rotor_speed=SPEED)
        assert swept.mass_flow[i, j] == approx(alone.mass_flow, rel=1e-8)
        assert swept.exit_temperature[i, j] == approx(alone.exit_temperature, rel=1e-8)
    assert solve(from_coolprop("air", 2e5, 300), 2e5, np.empty(0), 300)[0].mass_flow.shape == (0,)


def test_the_state_at_which_the_fluid_was_made_does_not_matter():
    here, far = (from_coolprop("steam", p, 773) for p in (120e5, 1e5))
    flow, notes = solve(far, 120e5, 20e5, 773)
    assert flow.mass_flow == approx(solve(here, 120e5, 20e5, 773)[0].mass_flow) and notes == ""


def test_a_user_s_viscosity_is_taken_at_each_pocket_s_temperature():
    fluid = from_coolprop("CO2", 200e5, 330, viscosity=lambda T: 1e-7 * T)
    flow, _ = solve(fluid, 200e5, 80e5, 330)
    viscosity = 2 * 0.3e-3 * flow.mass_flow / (SEAL.area * flow.reynolds)
    assert viscosity == approx(1e-7 * flow.temperature[:-1]) and flow.temperature_rise < -20


def test_only_what_needs_a_viscosity_is_refused_without_one():
    neon = from_coolprop("neon", 2e5, 300)
    flow, _ = solve(neon, 2e5, 1e5, 300)
    typed = lb.Gas(8314.46 / 20.179, 5 / 3, 3.2e-5)
    assert flow.mass_flow == approx(solve(typed, 2e5, 1e5, 300)[0].mass_flow, rel=2e-3)
    assert np.isnan(flow.reynolds).all()
    fixed = {"rotor_friction": 0.005, "land_friction": 0.005}
    assert solve(neon, 2e5, 1e5, 300, rotor_speed=500, **fixed)[0].windage_total > 0
    for options in ({"rotor_speed": 500}, {"discharge": "morrison"}):
        with pytest.raises(ValueError, match="viscosity="):
            solve(neon, 2e5, 1e5, 300, **options)


def test_states_beyond_coolprop_are_reported():
    flow, notes = solve(from_coolprop("CO2", 70e5, 310), 70e5, 1e5, 310)
    assert flow.mass_flow > 0 and np.isnan(flow.exit_temperature) and "may freeze" in notes
    air = from_coolprop("air", 2e5, 300)
    flow, notes = solve(air, 2e5, 1.9e5, 300, land_heat=1e5)
    assert np.isnan(flow.mass_flow) and "range in a pocket" in notes
    flow, notes = solve(air, 2e5, 1e5, 2500)
    assert flow.mass_flow > 0 and "keep the constants" in notes


def test_a_constant_that_the_user_replaces_is_used():
    air = from_coolprop("air", 2e5, 300)
    assert pickle.loads(pickle.dumps(air)) == air
    thick, _ = solve(dataclasses.replace(air, viscosity=1e-4), 2e5, 1e5, 300)
    assert thick.reynolds == approx(0.6e-3 * thick.mass_flow / (1e-4 * SEAL.area))
    light, typed = dataclasses.replace(air, gas_constant=400), lb.Gas(400, air.gamma, air.viscosity)
    assert solve(light, 2e5, 1e5, 300)[0].mass_flow == solve(typed, 2e5, 1e5, 300)[0].mass_flow


def test_part_of_a_sweep_is_still_followed():
    p_in = np.array([120e5, 110e5, 100e5])
    steam = take(from_coolprop("steam", p_in, 773.15), slice(0, 2))
    assert solve(steam, p_in[:2], 20e5, 773.15)[0].exit_temperature[0] == approx(719.4, abs=0.1)
