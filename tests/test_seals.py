import dataclasses

import numpy as np
import pint
import pytest

import labynb as lb

SEAL = lb.Labyrinth(0.1, 0.3e-3, 3, 5e-3, 0.5e-3, 4e-3)


def test_the_area_lies_between_two_circles():
    assert SEAL.area == pytest.approx(np.pi * (0.1003**2 - 0.1**2), rel=1e-10)
    rubbed = SEAL.replace(clearance=lb.PerTooth([0.3e-3, 0.6e-3, 0.3e-3]))
    assert rubbed.area.values[1] == pytest.approx(np.pi * (0.1006**2 - 0.1**2), rel=1e-10)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"radius": -0.1}, "radius must be greater than zero"),
        ({"clearance": 0}, "clearance must be greater than zero"),
        ({"teeth": 2.5}, "teeth must be a whole number"),
        ({"teeth": 0}, "teeth must be a whole number"),
        ({"teeth": 1001}, "1,000"),
        ({"tip_width": 5e-3}, "tip_width must be less than pitch"),
        ({"tip_width": lb.PerTooth([6e-3, 1e-3, 1e-3])}, "tip_width must be less than pitch"),
        ({"pitch": lb.PerTooth([5e-3, 0.4e-3])}, "tip_width must be less than pitch"),
        ({"wedge_angle": 15}, "radians"),
        ({"slant_angle": -1.6}, "radians"),
        ({"honeycomb_cell": -1e-3}, "honeycomb_cell"),
        ({"clearance": lb.PerTooth([1e-4, 1e-4])}, "one for each tooth"),
        ({"pitch": lb.PerTooth([5e-3] * 3)}, "one for each pocket"),
        ({"clearance": lb.PerTooth([1e-4, np.nan, 1e-4])}, r"clearance\[1\]"),
        ({"clearance": [1e-4, 2e-4], "teeth": [1, 2, 3]}, "do not broadcast"),
    ],
)
def test_an_impossible_labyrinth_is_refused(changes, message):
    with pytest.raises(ValueError, match=message):
        SEAL.replace(**changes)


def test_other_impossible_seals_are_refused():
    with pytest.raises(ValueError, match="breadth must not exceed pitch"):
        lb.Thread(0.05, 1e-4, 0.03, pitch=1e-3, breadth=2e-3, flank=1e-3)
    with pytest.raises(ValueError, match="only a Labyrinth"):
        lb.Slot(0.05, lb.PerTooth([1e-4]), 0.03)
    with pytest.raises(ValueError, match="length"):
        lb.Slot(0.05, 1e-4, -0.03)
    with pytest.raises(ValueError, match="list of values"):
        lb.PerTooth(3e-4)


def test_per_tooth_values_take_units_and_sweeps():
    millimetres = pint.Quantity([0.2, 0.3, 0.4], "mm")
    tapered = SEAL.replace(clearance=lb.PerTooth(millimetres))
    assert tapered.per_tooth("clearance") == pytest.approx([2e-4, 3e-4, 4e-4])
    assert (tapered.varying(), tapered.shape) == (["clearance"], ())
    swept = SEAL.replace(clearance=lb.PerTooth([1e-4, [2e-4, 3e-4], 4e-4]))
    assert swept.shape == (2,)
    assert swept.per_tooth("clearance").tolist() == [[1e-4, 2e-4, 4e-4], [1e-4, 3e-4, 4e-4]]
    assert SEAL.per_tooth("pitch").tolist() == [5e-3, 5e-3]


def test_a_seal_is_a_frozen_value():
    with pytest.raises(dataclasses.FrozenInstanceError):
        SEAL.teeth = 4
    assert len({SEAL, SEAL.replace(teeth=3.0), SEAL.replace(honeycomb_cell=None)}) == 1


def test_a_misspelt_change_is_named():
    with pytest.raises(ValueError, match="Labyrinth has no 'clerance'. Did you mean 'clearance'"):
        SEAL.replace(clerance=1e-4)


def test_an_edge_radius_is_a_length_of_zero_or_more():
    assert SEAL.edge_radius == 0
    assert SEAL.replace(edge_radius=pint.Quantity(30, "um")).edge_radius == pytest.approx(3e-5)
    assert SEAL.replace(edge_radius=lb.PerTooth([0, 1e-5, 0])).varying() == ["edge_radius"]
    with pytest.raises(ValueError, match="edge_radius must be zero or more"):
        SEAL.replace(edge_radius=-1e-5)
