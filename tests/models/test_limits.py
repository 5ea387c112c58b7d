"""The notes on physical limits and left-out effects. test_laws.py has the wide random sample."""

import numpy as np
import pint
import pytest

import labynb as lb
from labynb.studies import rigs

SEAL = lb.Labyrinth(0.1, 0.3e-3, 5, 5e-3, 0.5e-3, 4e-3)
WATER, OIL = lb.Liquid(998, 1e-3), lb.Liquid(860, 0.03)
RING = lb.Slot(0.1, 0.5e-3, 0.02)


def notes_of(model, *inputs, **options):
    with lb.collect_notes() as notes:
        model.leakage(*inputs, **options)
    return [note for note in notes if "Use labynb.estimate" in note]


def test_a_wear_ring_without_end_losses_beats_a_nozzle():
    with pytest.warns(
        lb.RangeWarning, match="han: .*ideal nozzle.* factor of 1.53. Use labynb.est"
    ):
        assert lb.han.leakage(RING, WATER, 6e5, 1e5).mass_flow == pytest.approx(15.2, abs=0.05)
    flow = lb.han.leakage(RING, WATER, 6e5, 1e5, inlet_loss=0.5, exit_loss=1)
    assert flow.mass_flow == pytest.approx(7.0, abs=0.05)


def test_oil_through_teeth_beats_the_viscous_limit():
    seal = lb.Labyrinth(0.05, 0.05e-3, 5, 5e-3, 4e-3, 1e-3)
    with pytest.warns(lb.RangeWarning, match="marching: .*more than laminar flow.* factor of 7.1"):
        assert lb.marching.leakage(seal, OIL, 21e5, 1e5).mass_flow == pytest.approx(0.067, abs=5e-4)
    assert 0.009 < lb.estimate(seal, OIL, 21e5, 1e5).mass_flow < 0.0094


def test_uneven_gaps_resist_in_series():
    gaps, widths = np.array([0.05e-3, 0.08e-3, 0.04e-3]), np.array([4e-3, 3e-3, 1e-3])
    radii = np.array([0.05, 0.06, 0.07])
    radius, clearance, tip = (lb.PerTooth(each) for each in (radii, gaps, widths))
    seal = lb.Labyrinth(radius, clearance, 3, 5e-3, tip, 1e-3)
    limit = 860 * 20e5 / np.sum(12 * 0.03 * widths / (np.pi * (2 * radii + gaps) * gaps**3))
    with lb.collect_notes() as notes:
        flow = lb.marching.leakage(seal, OIL, 21e5, 1e5).mass_flow
    assert f"alone allows, by a factor of {flow / limit:.3g}." in notes[-1]


@pytest.mark.parametrize(
    "name", [name for name in lb.MODELS if name not in ("han", "joachimiak", "fanno")]
)
def test_the_books_seal_is_quiet(name):
    assert lb.MODELS[name].leakage(SEAL, lb.AIR, 2e5, 1e5, 300).mass_flow > 0.03


def test_the_published_slots_and_threads_are_quiet():
    for model, rig in ((lb.fanno, rigs.air_slot()), (lb.joachimiak, rigs.air_slot())):
        assert not notes_of(model, *rig.inputs)
    assert not notes_of(lb.han, *rigs.thors("3C").inputs)


@pytest.mark.parametrize(("lower", "noted"), [(1.09, False), (1.11, True)])
def test_viscosity_is_noted_from_a_tenth(lower, noted):
    flow = lb.martin.leakage(SEAL, lb.AIR, 2e5, 1e5, 300).mass_flow
    creeping = flow / lower / (1 - lower**-2)
    viscosity = 1.5e5 / (287 * 300) * SEAL.area * 9e-8 * 1e5 / (12 * 5 * 0.884e-3 * creeping)
    notes = notes_of(lb.martin, SEAL, lb.Gas(287, 1.4, viscosity), 2e5, 1e5, 300)
    assert ["leaves out viscous friction" in note for note in notes] == [True] * noted


def test_turbulent_friction_on_wide_tips_is_noted():
    wide = SEAL.replace(tip_width=[0.5e-3, 12e-3], pitch=20e-3)
    (note,) = notes_of(lb.martin, wide, lb.AIR, 20e5, 10e5, 300)
    assert "in 1 of 2 cases, as it leaves out viscous friction" in note


def test_han_is_told_of_the_losses_at_teeth_even_with_end_losses():
    (note,) = notes_of(lb.han, *rigs.air_labyrinth().inputs, inlet_loss=0.5, exit_loss=1)
    assert "in 5 of 5 cases" in note and "loss at each tooth" in note


def test_fanno_leaves_out_the_entrance_of_a_short_slot():
    assert "leaves out end losses" in notes_of(lb.fanno, RING, lb.AIR, 1.2e5, 1e5, 300)[0]
    assert not notes_of(lb.fanno, RING.replace(length=0.2), lb.AIR, 1.2e5, 1e5, 300)
    for options in ({"inlet": "static"}, {"friction_multiplier": 0.54}):
        assert not notes_of(lb.fanno, RING.replace(length=0.05), lb.AIR, 1.2e5, 1e5, 300, **options)


@pytest.mark.parametrize("fluid", [WATER, lb.AIR])
def test_gravity_may_drive_more_than_the_drop_alone_allows(fluid):
    assert not notes_of(lb.han, lb.Slot(0.1, 1e-4, 0.2), fluid, 1e5 + 1, 1e5, 300, uphill=-1)


def test_a_cold_temperature_that_is_plainly_meant_is_quiet():
    helium = lb.Gas(2077, 5 / 3, 3.6e-6)
    typed = lb.martin.leakage(SEAL, helium, 1.1e5, 1e5, pint.Quantity(20, "K"))
    real = lb.martin.leakage(SEAL, lb.Gas.from_coolprop("helium", 1.1e5, 20), 1.1e5, 1e5, 20)
    assert real.mass_flow == pytest.approx(typed.mass_flow, rel=0.01)


def test_a_liquids_temperature_is_doubted_only_where_it_sets_the_viscosity():
    assert lb.estimate(RING, WATER, 2e5, 1e5, 20).mass_flow > 0
    with pytest.warns(lb.RangeWarning, match="°C was meant"):
        lb.estimate(RING, lb.Liquid(998, lambda T: 0.3 / T), 2e5, 1e5, 20)
