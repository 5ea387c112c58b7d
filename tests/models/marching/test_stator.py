"""Teeth on the stator, and the limit on swirl."""

import numpy as np
import pytest
from pytest import approx

import labynb as lb

SEAL = lb.Labyrinth(0.125, 0.3e-3, teeth=18, pitch=4e-3, tip_width=0.25e-3, tooth_height=4e-3)
GAS, SPEED = lb.Gas(492, 1.5, 1.9e-5), 11_000 * np.pi / 30
LIKE_ROSS = {"equation": "isentropic", "discharge": "vermes", "carryover": "vermes"}
LIKE_ROSS |= {"rotor_friction": "blasius", "land_friction": "blasius"}


def solve(seal=SEAL, **options):
    return lb.marching.leakage(seal, GAS, 200e5, 70e5, 373, **{"rotor_speed": SPEED} | options)


@pytest.mark.parametrize(("teeth_on", "by_ross"), [("stator", 0.398), ("rotor", 0.602)])
def test_the_exit_swirl_is_ross_s(teeth_on, by_ross):
    options = {"teeth_on": teeth_on, "inlet_swirl": 0.5 * SPEED * 0.125}
    with pytest.warns(lb.RangeWarning, match="Blasius"):
        alike = solve(**options, **LIKE_ROSS)
    assert alike.exit_swirl_ratio == approx(by_ross, abs=0.005)
    assert alike.inlet_swirl_ratio == approx(0.5)
    assert solve(**options).exit_swirl_ratio == approx(by_ross, abs=0.02)


def test_the_stator_s_teeth_stand_outside_the_gap():
    flow, tips, roots = solve(teeth_on="stator"), 0.1253, 0.1293
    flanks = 2 * np.pi * (roots**2 - tips**2)
    assert flow.land_area == approx(flanks + 2 * np.pi * (roots * 3.75e-3 + tips * 0.25e-3))
    assert flow.rotor_area == approx(2 * np.pi * 0.125 * 4e-3)


def test_the_shaft_does_the_work():
    flow = solve(teeth_on="stator")
    assert flow.windage == approx(SPEED * flow.rotor_torque)
    assert flow.windage_total < solve().windage_total


def test_at_rest_the_side_does_not_matter():
    assert solve(teeth_on="Stator", rotor_speed=0).mass_flow == solve(rotor_speed=0).mass_flow
    with pytest.raises(ValueError, match="teeth_on='casing' is not known"):
        solve(teeth_on="casing")


@pytest.mark.parametrize("teeth", [1, 18])
def test_a_supersonic_inlet_swirl_is_noted(teeth):
    sonic = np.sqrt(1.5 * 492 * 373 / 1.25)  # the static temperature is T/(1 + (γ − 1)/2)
    assert solve(SEAL.replace(teeth=teeth), inlet_swirl=0.99 * sonic).mass_flow > 0
    with pytest.warns(lb.RangeWarning, match="inlet_swirl is supersonic"):
        solve(SEAL.replace(teeth=teeth), inlet_swirl=[0, -1.01 * sonic])


def test_so_is_one_that_the_rotor_drives():
    with pytest.warns(lb.RangeWarning, match="in a pocket is supersonic"):
        solve(rotor_speed=10_000, land_speed=10_000)
