"""The rule has no branches, so SymPy can follow it and print it in another language."""

import operator

import numpy as np
import pytest
import sympy as sp
from numpy.lib.mixins import NDArrayOperatorsMixin
from scipy.optimize import brentq

import labynb as lb
from labynb.correlations.friction import APPROACH, gap_heads
from labynb.models.recommended import rule, spread
from labynb.ranges import muted

OPERATIONS = {
    **{"add": operator.add, "subtract": operator.sub, "negative": operator.neg},
    **{"multiply": operator.mul, "divide": operator.truediv, "power": operator.pow},
    **{"log": sp.log, "sqrt": sp.sqrt, "tanh": sp.tanh},
    "minimum": lambda *pair: sp.Min(*pair, evaluate=False),
    "maximum": lambda *pair: sp.Max(*pair, evaluate=False),
}


class Traced(NDArrayOperatorsMixin):
    """A SymPy expression that NumPy's functions accept."""

    def __init__(self, formula):
        self.formula = formula

    def __array_ufunc__(self, ufunc, method, *inputs):
        return Traced(OPERATIONS[ufunc.__name__](*(getattr(x, "formula", x) for x in inputs)))


def traced(function, *values):
    """Turn a function into a formula, and evaluate that without NumPy."""
    symbols = sp.symbols(f"x:{len(values)}")
    with muted():
        formula = function(*map(Traced, symbols)).formula
    assert "Not supported" not in sp.jscode(formula)
    return sp.lambdify(symbols, formula, "math")


def heads(teeth, gap_to_pitch, width, rounding):
    share = rule.surviving_share(gap_to_pitch, width * gap_to_pitch)
    return rule.uniform_heads(teeth, rule.jet_heads(width, rounding), share)


def low_factor(ratio, gas, teeth, friction_share, reynolds, pocket, depth, rounding):
    weights = spread.flow_weights(ratio, gas, teeth, friction_share, reynolds)
    weights |= spread.shape_weights(teeth, pocket, depth, rounding)
    return spread.factors(spread.creeping_share(friction_share, reynolds), weights)[0]


@pytest.mark.parametrize(
    ("seal", "fluid", "shape"),
    [
        (
            lb.Labyrinth(0.1, 3e-4, 5, 1.5e-3, 6e-4, 6e-4, edge_radius=3e-5),
            lb.AIR,
            (5, 0.2, 2, 0.1),
        ),
        (lb.Slot(0.1, 3e-4, 0.03), lb.Liquid(900, 0.01), (1, 1e-9, 100, 0)),
    ],
)
def test_the_traced_rule_gives_the_estimate(seal, fluid, shape):
    teeth, gap_to_pitch, width, rounding = shape
    gas, scale = float(fluid is lb.AIR), np.sqrt(fluid.density_at(8e5, 300) * 8e5)
    N, unit_reynolds = traced(heads, *shape)(*shape), 6e-4 * scale / fluid.viscosity_at(300)
    terms = 7 / 8, gas, N, unit_reynolds, teeth * (width + APPROACH), teeth * width
    bound, excess = traced(rule.flux_bound, *terms)(*terms), traced(rule.excess, 1, 1, *terms)
    flux = brentq(excess, bound / 10, bound, args=(1 / 8, *terms))
    friction = gap_heads(flux * unit_reynolds, *terms[-2:])
    state = 1 / 8, gas, teeth, friction / (N + friction), flux * unit_reynolds
    state += 1 / gap_to_pitch - width, 2, rounding

    flow = lb.estimate(seal, fluid, 8e5, 1e5, 300)
    assert flux * scale * seal.area == pytest.approx(flow.mass_flow)
    assert traced(low_factor, *state)(*state) == pytest.approx(flow.low / flow.mass_flow)
