from collections import deque

import numpy as np
import pandas as pd
import pint
import pytest
import xarray as xr

from labynb import inputs

units = pint.UnitRegistry()
Q = units.Quantity


@pytest.mark.parametrize(
    ("value", "unit", "expected"),
    [
        (3, "m", 3.0),
        (np.float32(0.5), "m", 0.5),
        (Q(1, "inch"), "m", 0.0254),
        (Q(20, "degC"), "K", 293.15),
        (Q(60, "rpm"), "rad/s", 2 * np.pi),
        (Q(180, "degree"), "rad", np.pi),
        (Q(70, "percent"), "", 0.7),
        (pint.Quantity(2, "bar"), "Pa", 2e5),
        ([Q(1, "mm"), Q(1, "cm")], "m", [1e-3, 1e-2]),
        (Q(np.array([1, 2]), "mm"), "m", [1e-3, 2e-3]),
        (pd.Series([Q(1, "mm"), Q(1, "cm")], dtype=object), "m", [1e-3, 1e-2]),
        (pd.Series([1, 2]), "m", [1, 2]),
        (range(1, 3), "", [1, 2]),
        (xr.DataArray(Q(np.array(150.0), "degC")), "K", 423.15),
        (xr.DataArray(Q(np.array([0.0, 150.0]), "degC")), "K", [273.15, 423.15]),
        ([xr.DataArray(Q(np.array(2.0), "mm"))], "m", [2e-3]),
        (deque([Q(2, "mm")]), "m", [2e-3]),
        (pd.DataFrame([[Q(2, "mm"), Q(1, "cm")]], dtype=object), "m", np.array([[2e-3, 1e-2]])),
        (Q(np.ma.array([1.0, 2.0], mask=[0, 0]), "mm"), "m", [1e-3, 2e-3]),
    ],
)
def test_values_come_out_in_si(value, unit, expected):
    number = inputs.finite("x", value, unit)
    assert number == pytest.approx(expected)
    assert type(number) is (np.ndarray if np.ndim(expected) else float)


class ForeignQuantity(float):
    unit = "mm"


class ForeignContainer:
    def __array__(self, dtype=None, copy=None):
        return np.asarray(Q(np.array([1.0]), "mm"))


@pytest.mark.parametrize(
    ("value", "unit", "cause"),
    [
        (np.nan, "m", "finite"),
        ([1, np.inf], "m", "inf at index 1"),
        ("0.1", "m", "a number in m"),
        (None, "", "a number"),
        (True, "", "a number"),
        (1j, "", "a number"),
        (10**400, "", "a number"),
        ([[1, 2], [3]], "", "array of numbers"),
        (Q(1, "s"), "m", "convertible to m"),
        (Q(1, "m"), "", "pure number"),
        (Q(50, "Hz"), "rad/s", "rpm"),
        (Q(20, "delta_degC"), "K", "not a difference"),
        (ForeignQuantity(3), "m", "not pint's"),
        (np.ma.array([1.0, 2.0], mask=[0, 1]), "m", "masked"),
        (Q(np.ma.array([1.0, 2.0], mask=[0, 1]), "mm"), "m", "masked"),
        ([1.0, np.ma.masked], "m", "masked"),
        (pd.Series([1, None], dtype="Float64"), "m", "finite|a number"),
        (xr.DataArray([150.0], attrs={"units": "degC"}), "K", "not pint's"),
        (xr.Dataset({"T": 150.0}), "K", "a number in K"),
        (ForeignContainer(), "m", "inside a ForeignContainer"),
    ],
)
def test_bad_values_name_the_argument_and_the_cause(value, unit, cause):
    with pytest.raises(ValueError, match=f"^gap .*({cause})"):
        inputs.finite("gap", value, unit)


def test_zero_is_non_negative_but_not_positive():
    assert inputs.non_negative("x", 0) == 0
    with pytest.raises(ValueError, match="greater than zero"):
        inputs.positive("x", 0)
    with pytest.raises(ValueError, match="zero or more.*absolute"):
        inputs.non_negative("p_out", -1e-9, "Pa")


def test_an_array_is_copied_and_locked():
    mine = np.array([1.0, 2.0])
    checked = inputs.positive("x", mine)
    mine[0] = -1
    assert checked[0] == 1 and not checked.flags.writeable


@pytest.mark.parametrize("value", [0, 2.5, 11, [1, 1.5]])
def test_a_count_is_whole_and_bounded(value):
    assert inputs.count("n", [1, 10.0], most=10).tolist() == [1, 10]
    with pytest.raises(ValueError, match="whole number from 1 to 10"):
        inputs.count("n", value, most=10)


def test_a_choice_ignores_capitals_and_suggests_a_spelling():
    options = ["bell-bergelin", "vermes"]
    assert inputs.choice("x", "Bell_Bergelin", options) == "bell-bergelin"
    with pytest.raises(ValueError, match="Did you mean 'vermes'"):
        inputs.choice("x", "vemres", options)
