"""``estimate`` for a uniform seal, in the three steps that the page takes.

The page calls ``before``, finds the root of ``rule.excess``, and calls ``after``. The formulas are
the package's own: these functions only hand the numbers from one to the next.
"""

from functools import partial
from types import SimpleNamespace
from typing import Any

import numpy as np

from labynb import throttle
from labynb.correlations.friction import APPROACH, gap_heads
from labynb.display.calculator.tracing import as_javascript
from labynb.fluids import Gas, Liquid, air_viscosity
from labynb.models import limits
from labynb.models.case import Case
from labynb.models.recommended import call, rule, spread
from labynb.seals import annulus_area


def before(
    gas: Any,
    clearance: Any,
    teeth: Any,
    pitch: Any,
    tip_width: Any,
    edge_radius: Any,
    honeycomb_cell: Any,
    density: Any,
    viscosity: Any,
    p_in: Any,
    p_out: Any,
) -> dict[str, Any]:
    """Return the arguments of ``rule.excess``, and the bound on its root. A slot is one tooth."""
    widening = np.where(honeycomb_cell > 0, rule.honeycomb_widening(clearance / honeycomb_cell), 1)
    gap = widening * clearance
    jet = rule.jet_heads(tip_width / gap, edge_radius / gap)
    share = rule.surviving_share(gap / pitch, tip_width / pitch)
    scale = np.sqrt(density * p_in)
    terms = {
        "drop": (p_in - p_out) / p_in,
        "gas": gas,
        "heads": rule.uniform_heads(teeth, jet, share, widening),
        "unit_reynolds": 2 * clearance * scale / viscosity,
        "laminar_length": teeth * (tip_width / clearance + APPROACH),
        "turbulent_length": teeth * tip_width / clearance,
    }
    return {**terms, "ratio": p_out / p_in, "scale": scale, "bound": rule.flux_bound(**terms)}


def after(
    gas: bool,
    flux: Any,
    scale: Any,
    heads: Any,
    unit_reynolds: Any,
    laminar_length: Any,
    turbulent_length: Any,
    radius: Any,
    clearance: Any,
    teeth: Any,
    pitch: Any,
    tip_width: Any,
    tooth_height: Any,
    edge_radius: Any,
    honeycomb_cell: Any,
    density: Any,
    viscosity: Any,
    gas_constant: Any,
    gamma: Any,
    compressibility: Any,
    vapour_pressure: Any,
    p_in: Any,
    p_out: Any,
    T_in: Any,
) -> dict[str, Any]:
    """Return the fields of an ``Estimate``, and which doubts widen its range."""
    # The constructors would ask for numbers.
    fluid = object.__new__(Gas if gas else Liquid)
    vars(fluid).update(density=density, viscosity=viscosity, gas_constant=gas_constant, gamma=gamma)
    case = Case(None, fluid, p_in, p_out, T_in, ())
    gaps: Any = SimpleNamespace(
        area=annulus_area(radius, clearance),
        least_clearance=clearance,
        laminar_length=lambda approach: teeth * (tip_width / clearance + approach),
    )
    mass_flow, reynolds = flux * scale * gaps.area, flux * unit_reynolds
    friction = gap_heads(reynolds, laminar_length, turbulent_length)
    friction_share = friction / (heads + friction)

    shape = (length / clearance for length in (pitch - tip_width, tooth_height, edge_radius))
    weights = {
        **spread.flow_weights(case.ratio, float(gas), teeth, friction_share, reynolds),
        **spread.shape_weights(teeth, *shape),
        "honeycomb": 1.0 * (honeycomb_cell > 0),
        "dense": spread.dense_weight(abs(1 - compressibility), case.ratio),
        "flashing": spread.flashing_weight(vapour_pressure, p_in, p_out),
    }
    low, high = spread.factors(spread.creeping_share(friction_share, reynolds), weights)
    return {
        "mass_flow": mass_flow,
        "low": mass_flow * low,
        "high": mass_flow * call.capped(high, limits.load(case, gaps, mass_flow)),
        "choked": gas and case.ratio <= rule.critical_ratio(flux),
        "area": gaps.area,
        "heads": heads + friction,
        "friction_share": friction_share,
        "reynolds": reynolds,
        "doubts": {name: spread.widens(name, weight) for name, weight in weights.items()},
    }


def script() -> str:
    """Return the formulas as a JavaScript object of functions."""
    functions: dict[str, Any] = {
        "before": before,
        "excess": rule.excess,
        "afterGas": partial(after, True),
        "afterLiquid": partial(after, False),
        "criticalRatio": rule.critical_ratio,
        "nozzleRatio": throttle.critical_ratio,
        "airViscosity": air_viscosity,
    }
    printed = (f"{name}: {as_javascript(function)}" for name, function in functions.items())
    return "{" + ",\n".join(printed) + "}"
