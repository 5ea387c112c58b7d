import math

import numpy as np
import pint
import pytest

import labynb as lb
from labynb.studies.hosien import flow_coefficient

SEAL = lb.Labyrinth(0.05, 0.5e-3, teeth=9, pitch=10e-3, tip_width=6e-3, tooth_height=5e-3)
WATER = lb.Liquid(995.0, 7.6e-4)


def test_it_inverts_equation_14a_as_printed():
    z, C, m, P0, Pf, V0 = 9, 0.5e-3, 10e-3, 4e5, 1.2e5, 1 / 995
    epsilon = 1 / math.sqrt(1 - (z - 1) * (C / m) / (z * (C / m + 0.02)))
    area = math.pi * (0.0505**2 - 0.05**2)
    flow = (
        0.8 * epsilon * area * math.sqrt(P0 / V0 * (1 - (Pf / P0) ** 2) / (z + math.log(P0 / Pf)))
    )
    alpha = flow_coefficient(SEAL, WATER, P0, Pf, mass_flow=flow)
    assert type(alpha) is float
    assert alpha == pytest.approx(0.8)


def test_for_a_gas_it_returns_the_coefficient_that_egli_was_given():
    p_out, discharge = np.array([[1e5], [1.8e5]]), np.array([0.6, 0.7, 0.9])
    with pytest.warns(lb.RangeWarning, match="viscous friction"):  # the tips are 12 gaps wide
        flow = lb.egli.leakage(SEAL, lb.AIR, 2e5, p_out, 300, discharge=discharge)
    alpha = flow_coefficient(SEAL, lb.AIR, 2e5, p_out, 300, mass_flow=flow.mass_flow)
    np.testing.assert_allclose(alpha, [discharge, discharge])


def test_quantities_are_converted():
    units = pint.UnitRegistry()
    alpha = flow_coefficient(SEAL, WATER, 4 * units.bar, 2e5, mass_flow=60 * units("kg/min"))
    assert alpha == pytest.approx(flow_coefficient(SEAL, WATER, 4e5, 2e5, mass_flow=1.0))


@pytest.mark.parametrize(
    ("p_out", "mass_flow", "name"),
    [
        (4e5, 1.0, "p_out"),
        (0.0, 1.0, "p_out"),
        (5e5, 1.0, "p_out"),
        (2e5, -1.0, "mass_flow"),
        ([1e5, 2e5], [1.0, 1.0, 1.0], "mass_flow"),
    ],
)
def test_impossible_readings_are_refused(p_out, mass_flow, name):
    with pytest.raises(ValueError, match=name):
        flow_coefficient(SEAL, WATER, 4e5, p_out, mass_flow=mass_flow)
