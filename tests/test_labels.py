"""Labelled arrays that disagree must not be paired by position."""

import gc

import pandas as pd
import pytest
import xarray as xr

import labynb as lb
from labynb import inputs, labels
from labynb.studies.comparison import compare
from labynb.studies.design import largest_clearance
from labynb.studies.rigs import Rig

SEAL = lb.Labyrinth(0.1, 0.3e-3, teeth=5, pitch=5e-3, tip_width=0.5e-3, tooth_height=4e-3)
P_IN = pd.Series([2e5, 3e5], ["cruise", "climb"])


def gaps(scale):
    return SEAL.replace(clearance=3e-4 * scale)


@pytest.mark.parametrize(
    "call",
    [
        lambda scale: lb.martin.leakage(SEAL, lb.AIR, P_IN, 1e5 * scale, 300),
        lambda scale: lb.estimate(gaps(scale).replace(teeth=4), lb.AIR, P_IN, 1e5, 300),
        lambda scale: lb.estimate(SEAL.replace(teeth=10 * scale), lb.AIR, P_IN, 1e5, 300),
        lambda scale: lb.estimate(SEAL, lb.Liquid(900 * scale, 1e-3), P_IN, 1e5),
        lambda scale: lb.egli.leakage(SEAL, lb.AIR, P_IN, 1e5, 300, discharge=0.6 * scale),
        lambda scale: lb.series([SEAL, gaps(scale)], lb.AIR, P_IN, 1e5, 300),
        lambda scale: largest_clearance("egli", SEAL, lb.AIR, P_IN, 1e5, 300, budget=0.1 * scale),
        lambda scale: compare(Rig(SEAL, lb.AIR, P_IN, 1e5, 300, 0.05 * scale), models="martin"),
        lambda scale: compare(Rig(gaps(scale), lb.AIR, P_IN, 1e5, 300, P_IN / 4e6), models="egli"),
    ],
)
def test_labels_must_agree(call):
    scale = pd.Series([1.0, 1.5], P_IN.index)
    call(scale)
    call(scale[::-1].to_numpy())
    with pytest.raises(ValueError, match="different labels, 'c.*' against 'c.*'.*align"):
        call(scale[::-1])


def test_xarray_is_paired_only_along_one_dimension_with_the_same_labels():
    def flow(p_out):
        p_in = xr.DataArray([2e5, 3e5], {"run": [1, 2]})
        return lb.martin.leakage(SEAL, lb.AIR, p_in, p_out, 300).mass_flow

    assert flow(xr.DataArray([1e5, 1.5e5], {"run": [1, 2]})) == pytest.approx(flow([1e5, 1.5e5]))
    with pytest.raises(ValueError, match="different labels"):
        flow(xr.DataArray([1e5, 1.5e5], {"run": [2, 1]}))
    with pytest.raises(ValueError, match="different dimensions, 'run' and 'day'"):
        flow(xr.DataArray([1e5, 1.5e5], dims="day"))


def test_labels_are_forgotten_with_their_array():
    checked = inputs.positive("p_in", P_IN)
    identity = id(checked)
    assert identity in labels._kept
    del checked
    gc.collect()
    assert identity not in labels._kept


def test_the_labels_of_values_along_a_seal_are_compared():
    gaps = pd.Series([2e-4, 3e-4, 4e-4], index=["first", "middle", "last"])
    seal = lb.Labyrinth(0.1, lb.PerTooth(gaps), 3, 5e-3, lb.PerTooth(2 * gaps), 4e-3)
    assert seal.per_tooth("tip_width").tolist() == [4e-4, 6e-4, 8e-4]
    with pytest.raises(ValueError, match="clearance and tip_width have different labels"):
        seal.replace(tip_width=lb.PerTooth(2 * gaps[::-1]))
