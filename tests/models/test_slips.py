"""A likely slip of a unit gets a note from every model, or an error that says what to write."""

import pint
import pytest

import labynb as lb

Q = pint.get_application_registry().Quantity
SEAL, RING = lb.Labyrinth(0.1, 0.3e-3, 5, 5e-3, 0.5e-3, 4e-3), lb.Slot(0.1, 0.25e-3, 0.025)
SLIPS = {
    "if mm was meant": ({"clearance": 0.3}, lb.AIR, 2e5),
    "clearance = 0.3 m": ({"clearance": 0.3, "radius": 100}, lb.AIR, 2e5),
    "if bar was meant": ({}, lb.AIR, 2),
    "above 100 bar": ({}, lb.AIR, [2e5, 150e5]),
    "molar mass": ({}, lb.Gas(18.5, 1.3, 1e-5), 2e5),
    "kJ/(kg K)": ({}, lb.Gas(0.45, 1.3, 1e-5), 2e5),
    "specific gravity": ({}, lb.Liquid(0.998, 1e-3), 2e5),
    "lb/ft³": ({}, lb.Liquid(62.4, lambda T: 1e-3), 2e5),
}


def notes_of(model, seal, fluid, p_in):
    with lb.collect_notes() as notes:
        model(seal, fluid, p_in, 0.7 * Q(p_in).m, 300)
    return " ".join(notes)


@pytest.mark.parametrize("words", SLIPS)
@pytest.mark.parametrize("seal", [SEAL, RING])
def test_every_model_names_the_slip(seal, words):
    sizes, fluid, p_in = SLIPS[words]
    seal = seal.replace(**sizes)
    for name, model in lb.models_for(seal, fluid, with_estimate=True).items():
        assert words in notes_of(model.leakage, seal, fluid, p_in), name
    assert words in notes_of(lb.series, [seal, seal], fluid, p_in)


def test_one_tooth_in_millimetres_is_found():
    seal = SEAL.replace(clearance=lb.PerTooth([3e-4, 3e-4, 0.6, 3e-4, 3e-4]))
    assert "clearance = 0.6 m" in notes_of(lb.estimate, seal, lb.AIR, 2e5)


@pytest.mark.parametrize(
    ("fluid", "p_in"),
    [
        (lb.AIR, 100e5),
        (lb.AIR, 0.05e5),
        (lb.Gas(56.9, 1.1, 1.5e-5), 2e5),
        (lb.Liquid(1.2, 2e-5), 2e5),
    ],
)
def test_unusual_but_real_cases_are_quiet(fluid, p_in):
    assert notes_of(lb.estimate, lb.Slot(0.074, 2e-3, 0.2), fluid, p_in) == ""


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: SEAL.replace(clearance=Q(12, "mil")), "write 'thou'"),
        (lambda: lb.Liquid(870, Q(32, "cSt")), "multiply it by the density"),
        (lambda: lb.estimate(SEAL, "steam", 2e5, 1e5, 500), r"Gas.from_coolprop\('steam'"),
    ],
)
def test_an_error_says_what_to_write(call, words):
    with pytest.raises(ValueError, match=words):
        call()
