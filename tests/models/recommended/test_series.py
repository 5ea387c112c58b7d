import numpy as np
import pint
import pytest
from CoolProp.CoolProp import PropsSI
from scipy.optimize import brentq

import labynb as lb

SEAL = lb.Labyrinth(0.1, 0.3e-3, 5, 5e-3, 0.5e-3, 4e-3)
BUSH = lb.Slot(0.1, 0.1e-3, 0.02)
GLAND = [SEAL.replace(teeth=20), SEAL.replace(teeth=8), SEAL.replace(teeth=4)]


def air(seal, p_in, p_out):
    return lb.estimate(seal, lb.AIR, p_in, p_out, 300).mass_flow


def test_one_seal_is_its_estimate():
    alone, flow = lb.estimate(SEAL, lb.AIR, 2e5, 1e5, 300), lb.series([SEAL], lb.AIR, 2e5, 1e5, 300)
    for name in ("mass_flow", "low", "high", "choked"):
        assert getattr(flow, name) == pytest.approx([getattr(alone, name)])
    assert flow.pressure.tolist() == [2e5, 1e5] and flow.leak_off.shape == (0,)


@pytest.mark.parametrize("seals", [[SEAL, BUSH], [BUSH, SEAL], [BUSH, lb.Slot(0.1, 3e-3, 0.02)]])
@pytest.mark.parametrize(("p_in", "p_out"), [(1.001e5, 1e5), (2e5, 1e5), (30e5, 1e5), (2e5, 0)])
def test_a_closed_chamber_passes_on_what_it_gets(seals, p_in, p_out):
    first, second = seals
    least = max(p_out + 1e-6, 1e3)  # an inlet at a lower pressure gets a note
    between = brentq(lambda p: air(first, p_in, p) - air(second, p, p_out), least, p_in)
    flow = lb.series(seals, lb.AIR, p_in, p_out, 300)
    assert flow.pressure == pytest.approx([p_in, between, p_out], rel=1e-9)
    assert flow.mass_flow == pytest.approx([air(first, p_in, between)] * 2, rel=1e-8)
    assert flow.leak_off.tolist() == [0] and flow.temperature.tolist() == [300] * 3
    assert np.all((flow.low < flow.mass_flow) & (flow.mass_flow <= flow.high))


def test_creeping_resistances_add():
    slots = [BUSH.replace(length=length) for length in (0.1, 0.2, 0.7)]
    flow = lb.series(slots, lb.Liquid(900, 0.5), 11e5, 1e5)
    lengths = np.cumsum(np.r_[0, np.array([0.1, 0.2, 0.7]) + 1.28e-4])  # with end corrections
    assert flow.pressure == pytest.approx(11e5 - 1e6 * lengths / lengths[-1], rel=1e-6)
    assert flow.mass_flow == pytest.approx(900 * BUSH.area * 1e-8 * 1e6 / 6 / lengths[-1], rel=1e-6)
    assert np.isnan(flow.temperature).all()


def test_held_and_closed_chambers_mix():
    flow = lb.series([SEAL, BUSH, BUSH], lb.AIR, 9e5, 1e5, 300, [None, pint.Quantity(2, "bar")])
    front = lb.series([SEAL, BUSH], lb.AIR, 9e5, 2e5, 300).mass_flow
    assert flow.mass_flow == pytest.approx([*front, air(BUSH, 2e5, 1e5)])
    assert flow.leak_off == pytest.approx([0, front[0] - air(BUSH, 2e5, 1e5)])


@pytest.mark.parametrize("leak_offs", [[20e5, 1.3e5], [None, 1.3e5], None])
def test_steam_keeps_its_enthalpy_through_a_gland(leak_offs):
    with lb.collect_notes():
        steam = lb.Gas.from_coolprop("steam", 120e5, 773.15)
        flow = lb.series(GLAND, steam, 120e5, 1e5, 773.15, leak_offs)
        enthalpy = PropsSI("H", "P", 120e5, "T", 773.15, "Water")
        p, T = flow.pressure, PropsSI("T", "P", flow.pressure.copy(), "H", enthalpy, "Water")
        each = [
            lb.estimate(seal, lb.Gas.from_coolprop("steam", p[i], T[i]), p[i], p[i + 1], T[i])
            for i, seal in enumerate(GLAND)
        ]
    assert flow.temperature == pytest.approx(T, abs=0.05)
    assert flow.mass_flow == pytest.approx([one.mass_flow for one in each], rel=1e-4)


def test_a_sweep_equals_its_cases():
    gaps, inlets = np.array([[0.05e-3], [0.2e-3]]), np.array([1e5, 2e5, 20e5])
    sweep = lb.series([SEAL, SEAL, BUSH.replace(clearance=gaps)], lb.AIR, inlets, 1e5, 300)
    assert sweep.mass_flow.shape == (2, 3, 3) and sweep.pressure.shape == (2, 3, 4)
    assert not sweep.mass_flow[:, 0].any() and not sweep.high[:, 0].any()
    for i, j in np.ndindex(2, 3):
        alone = lb.series(
            [SEAL, SEAL, BUSH.replace(clearance=gaps[i, 0])], lb.AIR, inlets[j], 1e5, 300
        )
        for name in ("mass_flow", "pressure", "low", "high", "choked"):
            assert getattr(sweep, name)[i, j] == pytest.approx(getattr(alone, name), rel=1e-9)
    with pytest.raises(ValueError, match="read-only"):
        sweep.pressure[0] = 0
    with lb.collect_notes():
        assert lb.series([SEAL, BUSH], lb.AIR, 9e5, 1e5, 300, [[2e5, 3e5]]).leak_off.shape == (2, 1)


def test_notes_leave_as_one_warning_and_name_their_seal():
    with pytest.warns(lb.RangeWarning) as caught:
        flow = lb.series([BUSH, SEAL.replace(edge_radius=1e-3)], lb.AIR, 3e5, 1e5, 300, [2.9e5])
    (message,) = (str(one.message) for one in caught)
    assert "Seal 2: Zimmermann" in message and "chamber 1" in message and flow.leak_off < 0


@pytest.mark.parametrize(
    ("seals", "leak_offs", "message"),
    [
        (SEAL, None, "seals must be a list"),
        ([], None, "seals must be a list"),
        ([SEAL, "bush"], None, "seal must be a"),
        ([SEAL, BUSH], 2e5, "leak_offs must list"),
        ([SEAL, BUSH], [2e5, None], "leak_offs must list"),
        ([SEAL], 2e5, "leak_offs must list"),
        ([SEAL, BUSH], [-1], r"leak_offs\[0\]"),
        ([SEAL, BUSH], [4e5], "must fall from p_in to p_out; got 400000"),
        ([SEAL, BUSH], [0.9e5], "must fall .* got 90000.* air leaks inward"),
        ([SEAL.replace(teeth=[2, 3]), BUSH], [[2e5] * 3], "broadcast"),
    ],
)
def test_bad_input_is_named(seals, leak_offs, message):
    with pytest.raises(ValueError, match=message):
        lb.series(seals, lb.AIR, 3e5, 1e5, 300, leak_offs)


def test_a_temperature_in_celsius_is_noted_once_unless_it_has_a_unit():
    with lb.collect_notes() as notes:
        plain = lb.series([SEAL, BUSH], lb.AIR, 2e5, 1e5, 150)
    typed = lb.series([SEAL, BUSH], lb.AIR, 2e5, 1e5, pint.Quantity(-123.15, "degC"))
    assert len(notes) == 1 and typed.pressure == pytest.approx(plain.pressure)
    assert typed.temperature == pytest.approx(150)


def noted_series(*inputs, **options):
    with lb.collect_notes() as notes:
        return lb.series(*inputs, **options), " ".join(notes)


@pytest.mark.parametrize(("name", "p_in", "T_in"), [("Water", 200e5, 450), ("R410A", 40e5, 300)])
def test_a_liquid_that_flashes_is_at_its_saturation_temperature(name, p_in, T_in):
    liquid = lb.Liquid.from_coolprop(name, p_in, T_in)
    flow, notes = noted_series([BUSH] * 3, liquid, p_in, 2e5, T_in, leak_offs=[25e5, 3e5])
    enthalpy = PropsSI("H", "P", p_in, "T", T_in, name)
    expected = PropsSI("T", "P", flow.pressure, "H", enthalpy, name)
    assert flow.temperature == pytest.approx(expected, abs=0.1)
    assert "Seal 3" in notes and "flashes" in notes
    assert not any(false in notes for false in ("is a gas", "another state", "not be checked"))


def test_a_flashing_outlet_after_a_closed_chamber():
    water = lb.Liquid.from_coolprop("water", 200e5, 450)
    flow, _ = noted_series([BUSH] * 2, water, 200e5, np.array([2e5, 20e5]), 450)
    assert flow.temperature[0] == pytest.approx([450, 451.2, 393.4], abs=0.1)
    assert flow.temperature[1, -1] > 451


@pytest.mark.parametrize("leak_offs", [None, [5.1e5]])
def test_a_state_that_coolprop_lacks_has_no_temperature(leak_offs):
    gas, seals = lb.Gas.from_coolprop("CO2", 200e5, 330), [SEAL.replace(teeth=18)] * 2
    flow, notes = noted_series(seals, gas, 200e5, 5e5, 330, leak_offs=leak_offs)
    assert np.isnan(flow.temperature[-1]) and np.isfinite(flow.mass_flow).all()
    assert "temperature is NaN" in notes and "5.1 bar and 330 K" not in notes


@pytest.mark.parametrize(("p_out", "looked_up_at"), [(0, 1200), (500, 1200), (5e3, 5e3)])
def test_the_outlet_state_in_a_vacuum_is_noted(p_out, looked_up_at):
    steam = lb.Gas.from_coolprop("steam", 120e5, 773.15)
    flow, notes = noted_series([SEAL, SEAL], steam, 120e5, p_out, 773.15)
    with lb.collect_notes() as alone:
        lb.fluids.throttled(steam, 120e5, 773.15, p_out)
    enthalpy = PropsSI("H", "P", 120e5, "T", 773.15, "Water")
    expected = PropsSI("T", "P", looked_up_at, "H", enthalpy, "Water")
    assert flow.temperature[-1] == pytest.approx(expected, abs=0.05)
    for said in (notes, " ".join(alone)):
        assert ("that at 0.0001 p_in" in said) == (p_out != looked_up_at)


def test_a_typed_liquid_keeps_its_temperature():
    flow, _ = noted_series([BUSH] * 2, lb.Liquid(998, 1e-3, 4180), 200e5, 2e5, 300)
    assert flow.temperature.tolist() == [300] * 3
