"""Real fluids. Expected properties are the IAPWS-IF97 formulation's, or CoolProp's PropsSI."""

import subprocess
import sys

import numpy as np
import pint
import pytest
from pytest import approx

import labynb as lb
from labynb.fluids import from_coolprop
from labynb.fluids import throttled as after_throttle

PropsSI = pytest.importorskip("CoolProp.CoolProp").PropsSI
Q = pint.UnitRegistry().Quantity
SEAL = lb.Labyrinth(0.1, 0.3e-3, teeth=5, pitch=5e-3, tip_width=0.5e-3, tooth_height=4e-3)


def notes_of(fluid, p_in, p_out, T_in):
    with lb.collect_notes() as notes:
        fluid.check_across(p_in, p_out, T_in)
    return " ".join(notes)


def across(name, bar_in, bar_out, T_in):
    p_in, p_out = 1e5 * np.asarray(bar_in), 1e5 * np.asarray(bar_out)
    return notes_of(from_coolprop(name, p_in, T_in), p_in, p_out, T_in)


def throttled(output, name, p_in, T_in, p_out):
    return PropsSI(output, "P", p_out, "H", PropsSI("H", "P", p_in, "T", T_in, name), name)


def test_steam_has_the_real_density_and_speed_of_sound():
    p, T = 100e5, 700.0
    steam = lb.Gas.from_coolprop("steam", p, T)
    density, sound, viscosity = (PropsSI(key, "P", p, "T", T, "IF97::Water") for key in "DAV")
    assert steam.density_at(p, T) == approx(density, rel=1e-3)
    assert np.sqrt(steam.gamma * steam.gas_constant * T) == approx(sound, rel=1e-3)
    assert steam.viscosity_at(T) == approx(viscosity, rel=1e-3)


def test_water_has_the_real_properties():
    water = lb.Liquid.from_coolprop("water", Q(5, "bar"), Q(80, "degC"))
    expected = [PropsSI(key, "P", 5e5, "T", 353.15, "IF97::Water") for key in "DVC"]
    assert [water.density, water.viscosity, water.specific_heat] == approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("names", "molar_mass"),
    [
        (["STEAM", "Water", "H₂O"], 18.015),
        (["co2", "CO₂", "Carbon dioxide"], 44.01),
        (["hydrogen", "h2"], 2.016),
        (["AIR"], 28.965),
    ],
)
def test_everyday_names(names, molar_mass):
    for name in names:
        assert from_coolprop(name, 100, 500).gas_constant == approx(8314.46 / molar_mass, rel=1e-3)


def test_a_sweep_equals_its_cases():
    p, T = np.array([[5e5], [1e5], [5e5]]), np.array([600.0, 500.0])
    swept = lb.Gas.from_coolprop("steam", p, T)
    assert swept.gamma.shape == (3, 2)
    flow = lb.egli.leakage(SEAL, swept, p, 0.9e5, T).mass_flow
    for i, j in np.ndindex(3, 2):
        alone = lb.Gas.from_coolprop("steam", p[i, 0], T[j])
        assert type(alone.gamma) is float
        assert flow[i, j] == approx(lb.egli.leakage(SEAL, alone, p[i, 0], 0.9e5, T[j]).mass_flow)


def test_the_phase_picks_the_kind():
    assert isinstance(from_coolprop("water", 1e5, 370), lb.Liquid)
    assert isinstance(from_coolprop("water", 1e5, 375), lb.Gas)
    assert isinstance(from_coolprop("CO2", 200e5, 300), lb.Liquid)
    assert isinstance(from_coolprop("CO2", 200e5, 310), lb.Gas)


def test_an_exponent_below_one_is_held():
    with pytest.warns(lb.RangeWarning, match="isentropic exponent, 0.8"):
        assert lb.Gas.from_coolprop("R134a", 25e5, 352).gamma == 1.01


@pytest.mark.parametrize(
    ("make", "arguments", "message"),
    [
        (from_coolprop, ("hydrogn", 1e5, 300), "Did you mean 'Hydrogen'"),
        (from_coolprop, (None, 1e5, 300), "not a fluid that CoolProp knows"),
        (from_coolprop, ("steam", 1e5, 350), "steam is a liquid"),
        (from_coolprop, ("water", 1e5, [300, 310, 400]), "is a gas at .* T = 400 K"),
        (lb.Gas.from_coolprop, ("water", 1e5, 300), "use Liquid.from_coolprop"),
        (lb.Liquid.from_coolprop, ("air", 1e5, 300), "use Gas.from_coolprop"),
        (from_coolprop, ("water", 1e5, 20), "T must lie in CoolProp's range"),
        (from_coolprop, ("air", 1e5, 2500), "T must lie in CoolProp's range"),
        (from_coolprop, ("water", 2e9, 900), "p must lie in CoolProp's range"),
        (from_coolprop, ("water", 9e8, 280), "neither frozen nor boiling"),
        (from_coolprop, ("air", -1, 300), "p must be greater than zero"),
        (from_coolprop, ("air", [1e5, 2e5], [300, 400, 500]), "do not broadcast"),
    ],
)
def test_bad_input_is_named(make, arguments, message):
    with pytest.raises(ValueError, match=message):
        make(*arguments)


def test_without_coolprop_the_message_says_what_to_install():
    script = (
        "import sys, labynb; assert 'CoolProp' not in sys.modules;"
        "sys.modules['CoolProp'] = None; labynb.Gas.from_coolprop('air', 1e5, 300)"
    )
    error = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stderr
    assert "ImportError" in error and 'pip install ".[fluids]"' in error


@pytest.mark.parametrize(
    "duty",
    [
        ("air", 7, 1, 300),
        ("air", 2, 0, 300),
        ("air", 2, 2, 300),
        ("steam", 10, 1, 573),
        ("hydrogen", 20, 1, 300),
        ("water", 8, 1, 305),
        ("air", [], 1, 300),
    ],
)
def test_a_nearly_ideal_fluid_gives_no_note(duty):
    assert across(*duty) == ""


@pytest.mark.parametrize(
    ("duty", "message"),
    [
        (("steam", 100, 1, 590), "Steam from 100 bar and 590 K to 1 bar condenses in the pockets"),
        (("CO2", 70, 10, 310), "condenses in the pockets"),
        (("CO2", 20, 0.5, 258), "compressibility factor"),
        (("CO2", 9, 0.5, 232), "may freeze"),
        (("steam", 2, 1, 400), "may condense in the jets"),
        (("hydrogen", 200, 1, 300), "from 1.123 to 1.001"),
        (("hydrogen", 200, 1, 300), "hold, by -8.7%"),
        (("air", 200, 1, 300), "temperature by -34 K"),
        (("water", 20, 1, 450), "Water from 20 bar and 450 K to 1 bar flashes"),
        (("CO2", 300, 80, 300), "not incompressible"),
    ],
)
def test_each_failure_is_noted(duty, message):
    assert message in across(*duty)


def test_steam_that_is_dry_at_both_ends_can_be_wet_between():
    peak = PropsSI("H", "P", np.linspace(20e5, 40e5, 21), "Q", 1, "Water").max()
    wet, dry = (PropsSI("T", "P", 100e5, "H", peak + more, "Water") for more in (-1e3, 1e3))
    assert throttled("Q", "Water", 100e5, wet, 1e5) == -1
    assert "condenses in the pockets" in across("steam", 100, 1, wet)
    assert "condenses in the pockets" not in across("steam", 100, 1, dry)
    assert "condenses in the pockets" not in across("steam", 100, 80, wet)


@pytest.mark.parametrize(("p_out", "p_jet"), [(1.8e5, 1.8e5), (0.2e5, 0.542 * 2e5)])
def test_a_jet_condenses_where_its_isentrope_meets_the_saturation_line(p_out, p_jet):
    entropy = PropsSI("S", "P", p_jet, "Q", 1, "Water")
    T = PropsSI("T", "P", 2e5, "S", entropy, "Water")
    assert "jets" in across("steam", 2, p_out / 1e5, T - 1)
    assert "jets" not in across("steam", 2, p_out / 1e5, T + 1)


def test_a_liquid_flashes_at_its_vapour_pressure():
    water, boils = from_coolprop("water", 20e5, 450), PropsSI("P", "T", 450, "Q", 0, "Water")
    assert "flashes" in notes_of(water, 20e5, 0.995 * boils, None)
    assert notes_of(water, 20e5, 1.005 * boils, None) == ""


@pytest.mark.parametrize(("name", "T"), [("CO2", 450.0), ("Methane", 476.0), ("Air", 300.0)])
def test_sparing_cases_misses_none(name, T):
    for p_in in np.geomspace(20e5, 340e5, 12):
        for p_out in (0.05 * p_in, 0.63 * p_in):
            Z_in = PropsSI("Z", "P", p_in, "T", T, name)
            Z_out, T_out = (throttled(key, name, p_in, T, p_out) for key in "ZT")
            notes = across(name, p_in / 1e5, p_out / 1e5, T)
            assert ("compressibility" in notes) == (abs(Z_out / Z_in - 1) > 0.05)
            assert ("Joule-Thomson" in notes) == (abs(T_out / T - 1) > 0.05)


def test_one_bad_case_in_a_sweep_is_found():
    bar = np.linspace(2, 5, 500)
    bar[137] = 200
    assert "from 200 bar" in across("air", bar, 1, 300)


def test_use_far_from_the_state_is_noted():
    steam, water = from_coolprop("steam", 1e5, 700), from_coolprop("water", 5e5, 300)
    assert notes_of(steam, 10e5, 9e5, 700) == ""
    assert "inlet density is -2." in notes_of(steam, 25e5, 20e5, 700)
    assert "inlet viscosity is +1" in notes_of(water, 5e5, 1e5, 306)
    assert notes_of(water, 5e5, 1e5, 303) == ""
    assert "is a liquid at the inlet" in notes_of(steam, 10e5, 1e5, 300)
    assert "is a gas at the inlet" in notes_of(water, 1e5, 0.5e5, 400)
    assert "could not be checked" in notes_of(steam, 10e5, 1e5, 3000)


def test_every_model_gives_the_notes_as_one_warning():
    steam = lb.Gas.from_coolprop("steam", 100e5, 590)
    for seal in (SEAL, lb.Slot(0.1, 0.3e-3, 0.03)):
        for model in lb.models_for(seal, steam).values():
            with pytest.warns(lb.RangeWarning, match="condenses") as caught:
                model.leakage(seal, steam, 100e5, 70e5, 590)
            assert len(caught) == 1


def test_the_released_import_paths():
    from labynb.departures import across
    from labynb.substances import identify

    assert identify("steam") == "Water"
    assert "flashes" in across("Water", True, 20e5, 1e5, 450, 891, 1.53e-4)[0]


def test_dry_saturated_steam_needs_no_temperature():
    steam = lb.Gas.from_coolprop("steam", 10e5, quality=1)
    assert lb.martin.leakage(SEAL, steam, 10e5, 5e5).mass_flow == approx(0.1554, abs=5e-5)
    boils = PropsSI("T", "P", 10e5, "Q", 1, "IF97::Water")
    for seal in (SEAL, lb.Slot(0.1, 0.3e-3, 0.03)):
        for model in lb.models_for(seal, steam).values():
            with lb.collect_notes() as notes:
                flows = [model.leakage(seal, steam, 10e5, 9e5, T).mass_flow for T in (None, boils)]
            assert flows[0] == flows[1] > 0 and "T_in" not in " ".join(notes)
    with pytest.warns(lb.RangeWarning, match="saturation temperature at p_in is used"):
        assert lb.martin.leakage(SEAL, steam, 10e5, 5e5, 500).mass_flow == approx(0.1554, abs=5e-5)


def test_wet_steam_is_a_homogeneous_mixture():
    quality = np.array([0.8, 0.95, 1])
    steam = from_coolprop("steam", Q(10, "bar"), quality=Q(100 * quality, "percent"))
    volume = 1 / PropsSI("D", "P", 10e5, "Q", quality, "IF97::Water")
    with pytest.warns(lb.RangeWarning, match="homogeneous"):
        flow = lb.martin.leakage(SEAL, steam, 10e5, 5e5).mass_flow
    assert flow == approx(SEAL.area * np.sqrt(10e5 / volume * 0.75 / (5 + np.log(2))), rel=1e-3)
    liquid, vapour = PropsSI("V", "P", 10e5, "Q", [0, 1], "IF97::Water")
    assert 1 / steam.viscosity == approx(quality / vapour + (1 - quality) / liquid, rel=1e-3)
    assert steam.gamma[-1] == approx(from_coolprop("steam", 10e5, 453.04).gamma, rel=1e-3)


@pytest.mark.parametrize("T", [453.0, 453.028, 440])
def test_a_state_below_saturation_is_told_the_saturation_temperature(T):
    with pytest.raises(ValueError, match=r"453.03 K \(179.88 °C\).*quality"):
        lb.Gas.from_coolprop("steam", 10e5, T)
    assert "453.03 K" in notes_of(from_coolprop("steam", 10e5, 460), 10e5, 5e5, T)


@pytest.mark.parametrize(
    ("name", "p", "options", "message"),
    [
        ("steam", 1e5, {}, "Give either T"),
        ("steam", 1e5, {"T": 400, "quality": 1}, "Give either T"),
        ("steam", 1e5, {"quality": 95}, "at most 1"),
        ("steam", 1e5, {"quality": 0}, "above 0"),
        ("steam", 250e5, {"quality": 1}, "triple and critical"),
        ("steam", 10, {"quality": 1}, "triple and critical"),
        ("INCOMP::LiqNa", 1e5, {"quality": 1}, "pure fluid"),
        ("Methane[0.5]&Ethane[0.1]", 1e5, {"T": 300}, "add up to 1, not 0.6"),
        ("Methane[0.5]&Propane[0.5]", 20e5, {"T": 260}, "part liquid"),
        ("sodium", 1e5, {"T": 600}, "Did you mean 'INCOMP::LiqNa'"),
        ("xCO2", 1e5, {"T": 300}, "knows. Use a pure fluid"),
        ("INCOMP::MEG-30%", 1e5, {"T": 250}, "freezing"),
        ("neon", 1e5, {"T": 300, "viscosity": -1}, "viscosity must be greater"),
    ],
)
def test_a_bad_state_or_name_is_explained(name, p, options, message):
    with pytest.raises(ValueError, match=message):
        from_coolprop(name, p, **options)


@pytest.mark.parametrize(
    ("name", "T", "kind"),
    [
        ("HEOS::Water", 300, lb.Liquid),
        ("IF97::Water", 800, lb.Gas),
        ("7732-18-5", 300, lb.Liquid),
        ("INCOMP::LiqNa", 700, lb.Liquid),
        ("INCOMP::MEG-30%", 280, lb.Liquid),
        ("INCOMP::AEG[0.3]", 280, lb.Liquid),
        ("Methane[0.9]&Ethane[0.1]", 300, lb.Gas),
        ("Air.mix", 300, lb.Gas),
    ],
)
def test_the_names_that_coolprop_accepts(name, T, kind):
    fluid = from_coolprop(name, 20e5, T)
    assert isinstance(fluid, kind) and notes_of(fluid, 20e5, 15e5, T) == ""
    expected = [PropsSI(key, "P", 20e5, "T", T, name) for key in "DV"]
    assert [fluid.density_at(20e5, T), fluid.viscosity] == approx(expected)


def test_dense_gases_are_gases():
    assert from_coolprop("sCO2", 200e5, 330) == from_coolprop("CO2", 200e5, 330)
    assert isinstance(from_coolprop("Methane[0.9]&Ethane[0.1]", 300e5, 290), lb.Gas)


def test_other_backends_are_checked_across_the_seal():
    assert "flashes" in across("INCOMP::LiqNa", 5, 0.1, 1100)
    assert "condenses" in across("Methane[0.7]&Propane[0.3]", 150, 20, 310)
    assert "Joule-Thomson" in across("Methane[0.9]&Ethane[0.1]", 200, 70, 330)


@pytest.mark.parametrize("name", ["martin", "stodola", "egli", "vermes", "kearton", "aungier"])
def test_a_model_that_needs_no_viscosity_runs_without_one(name):
    unknown, given = (from_coolprop("neon", 2e5, 300, viscosity=mu) for mu in (None, 3.2e-5))
    flows = [lb.MODELS[name].leakage(SEAL, neon, 2e5, 1e5, 300) for neon in (unknown, given)]
    assert flows[0].mass_flow == approx(flows[1].mass_flow)


def test_a_model_that_needs_a_viscosity_asks_for_one():
    unknown, given = (from_coolprop("neon", 2e5, 300, viscosity=mu) for mu in (None, 3.2e-5))
    for model, seal in [(lb.zimmermann, SEAL), (lb.fanno, lb.Slot(0.1, 0.3e-3, 0.1))]:
        with pytest.raises(ValueError, match="CoolProp has none for Neon.*viscosity="):
            model.leakage(seal, unknown, 2e5, 1e5, 300)
    flow = lb.zimmermann.leakage(SEAL, given, 2e5, 1e5, 300)
    assert flow.reynolds == approx(0.6e-3 * flow.mass_flow / (3.2e-5 * SEAL.area))


def test_throttling_makes_the_fluid_again_wet_or_dry():
    p_out = np.array([90e5, 30e5, 1e5])
    steam, T = after_throttle(from_coolprop("steam", 100e5, 590), 100e5, 590, p_out)
    assert T.tolist() == approx(throttled("T", "Water", 100e5, 590, p_out))
    assert steam.density_at(p_out, T) == approx(throttled("D", "Water", 100e5, 590, p_out))
    assert np.isnan(steam.quality).tolist() == [True, False, True]
    _, again = after_throttle(steam, p_out, T, 0.5e5)
    assert again == approx(throttled("T", "Water", 100e5, 590, 0.5e5))
    assert after_throttle(lb.AIR, 2e5, 300, 1e5) == (lb.AIR, 300)


def test_a_throttled_liquid_warms_unless_it_flashes():
    water = from_coolprop("water", 100e5, 400, viscosity=1e-3)
    after, T = after_throttle(water, 100e5, None, 10e5)
    assert approx(throttled("T", "Water", 100e5, 400, 10e5)) == T and after.viscosity == 1e-3
    with pytest.warns(lb.RangeWarning, match="flashes"):
        assert after_throttle(water, 100e5, None, 1e5)[1] == approx(
            throttled("T", "Water", 100e5, 400, 1e5), abs=0.01
        )
