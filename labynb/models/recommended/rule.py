"""The rule behind :func:`labynb.estimate`, as pure functions of dimensionless numbers.

A seal loses ζ_e velocity heads at its edges, and ζ_f to friction in its gaps. With ζ for their
sum, the flux φ = ṁ/(A·√(ρ_in·p_in)) and r = p_out/p_in,

    (ζ − ln r)·φ² = 1 − r²  for a gas, which is Martin's equation with ζ in place of n, and
    ζ·φ² = 2(1 − r)         for a liquid.

Nothing here branches or indexes, so these functions can be traced into another language.
"""

import numpy as np

from labynb.correlations import carryover, discharge, edge, land
from labynb.correlations.friction import gap_heads
from labynb.inputs import Number

END_HEADS = 1.5  # half a head at a sharp entrance, and a whole one at the exit


def honeycomb_widening(clearance_to_cell: Number) -> Number:
    """Return the factor by which a honeycomb land in effect widens the clearance.

    Just above the chart's narrow end, clearance times the fit dips by 0.2%. That dip is filled.

    >>> round(float(honeycomb_widening(0.1)), 3)
    1.108
    """
    narrowest = land.CHARTED_GAPS[0]
    level = land.zimmermann(narrowest) * narrowest / np.maximum(clearance_to_cell, narrowest)
    return np.maximum(land.zimmermann(clearance_to_cell), level)


def line_of_sight(step_to_clearance: Number) -> Number:
    """Return the share of one gap that is in line with the next: 1 if straight, 0 if stepped."""
    return np.maximum(1 - step_to_clearance, 0)


def jet_heads(width_to_clearance: Number, edge_to_clearance: Number, sight: Number = 1) -> Number:
    """Return 1/C_d², the energy of a tooth's jet in velocity heads of its gap.

    C_d is Vermes's K times the multiplier for a rounded edge, in a straight or a stepped seal.

    >>> round(float(jet_heads(1.0, 0.0)), 3)
    2.28
    """
    straight, stepped = edge.straight(edge_to_clearance), edge.stepped(edge_to_clearance)
    return (discharge.vermes(width_to_clearance) * (sight * straight + (1 - sight) * stepped)) ** -2


def surviving_share(clearance_to_pitch: Number, width_to_pitch: Number) -> Number:
    """Return the share j of a jet's energy that is carried over: Hodkinson's or Vermes's, if less.

    >>> round(float(surviving_share(0.06, 0.1)), 4)
    0.3833
    """
    pocket = (1 - width_to_pitch) / clearance_to_pitch
    return np.minimum(carryover.hodkinson_share(clearance_to_pitch), carryover.wall_jet(pocket))


def uniform_heads(teeth: Number, jet: Number, share: Number, widening: Number = 1) -> Number:
    """Return ζ_e for equal teeth: (1 + (n − 1)(1 − j))/C_d², and no less than a slot's end losses.

    ``jet`` is :func:`jet_heads`, and a slot is one tooth as wide as the slot is long.

    >>> float(uniform_heads(teeth=5, jet=2.0, share=0.5))
    6.0
    """
    return np.maximum((1 + (teeth - 1) * (1 - share)) * jet / widening**2, END_HEADS)


def excess(
    flux: Number,
    ratio: Number,
    drop: Number,
    gas: Number,
    heads: Number,
    unit_reynolds: Number,
    laminar_length: Number,
    turbulent_length: Number,
) -> Number:
    """Return the left side of the rule less its right. It rises with φ, and is 0 at the answer.

    ``ratio`` is r, and ``drop`` is 1 − r, given apart so that a small drop keeps its digits.
    ``gas`` is 1 for a gas and 0 for a liquid, and ``unit_reynolds`` is Re at φ = 1. The lengths
    are as for :func:`~labynb.correlations.friction.gap_heads`. A gas's flux peaks at r = φ/√2,
    and is held there for any lower r. The answer lies between :func:`flux_bound` and a tenth of it.
    """
    friction = gap_heads(flux * unit_reynolds, laminar_length, turbulent_length)
    expansion = -gas * np.log(np.maximum(ratio, critical_ratio(flux)))
    drive = np.minimum(drop * (2 - gas * drop), 2 - gas * (1 + critical_ratio(flux) ** 2))
    return (heads + friction + expansion) * flux**2 - drive


def critical_ratio(flux: Number) -> Number:
    """Return φ/√2, the r at and below which a gas that passes this flux is choked."""
    return flux / 2**0.5


def flux_bound(
    drop: Number,
    gas: Number,
    heads: Number,
    unit_reynolds: Number,
    laminar_length: Number,
    turbulent_length: Number,
) -> Number:
    """Return a flux a little above the least that edges, laminar or turbulent friction allow."""
    drive = drop * (2 - gas * drop)
    laminar = drive / gap_heads(unit_reynolds, laminar_length, 0.0)
    turbulent = (drive / (gap_heads(unit_reynolds, 0.0, turbulent_length) + 1e-300)) ** (4 / 7)
    return 1.01 * np.minimum(np.sqrt(drive / heads), np.minimum(laminar, turbulent))
