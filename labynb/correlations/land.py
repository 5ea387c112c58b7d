"""Honeycomb lands: the flow over a tooth that faces open cells, over that on a solid land."""

import numpy as np

from labynb.inputs import Number
from labynb.ranges import check_range

CHARTED_GAPS = (0.05, 0.4)  # of c/HC, on Zimmermann and Wolff's chart


def schramm(clearance_to_cell: Number, width_to_cell: Number) -> Number:
    """Return Schramm's multiplier for a stepped seal, 1 + (0.0794 − 0.1208·w/HC)/(c/HC)².

    It is dimensionless, and HC is the cell size. The Altair manual's test cases span c/HC from
    0.04 to 0.65 and w/HC from 0.08 to 0.48. It calls 0.8 to 1.2 usual, yet the formula reaches
    44.6 in a corner of that span. Leaving any of the three ranges gives a warning, and a value of
    zero or less becomes NaN. Source: Schramm et al. (2002), as given in the Altair Flow Simulator
    manual.

    >>> round(float(schramm(clearance_to_cell=0.5, width_to_cell=0.3)), 4)
    1.1726
    """
    return _multiplier("Schramm's honeycomb multiplier", clearance_to_cell, width_to_cell, 1.0)


def stocker(clearance_to_cell: Number, width_to_cell: Number) -> Number:
    """Return Stocker's multiplier for a straight seal.

    It is :func:`schramm` with its second term times exp(−0.1725/(c/HC)^0.6846), and has the same
    units and ranges. Source: Stocker (1978), as given in the Altair Flow Simulator manual.

    >>> round(float(stocker(clearance_to_cell=0.5, width_to_cell=0.3)), 4)
    1.1308
    """
    weight = np.exp(-0.1725 / clearance_to_cell**0.6846)
    return _multiplier("Stocker's honeycomb multiplier", clearance_to_cell, width_to_cell, weight)


def zimmermann(clearance_to_cell: Number) -> Number:
    """Return the multiplier from Zimmermann and Wolff's chart, 0.863 + (0.0495·HC/c)².

    It is dimensionless, and multiplies the flow of a whole seal. The chart is for a 1/8 in cell
    and c/HC from 0.05 to 0.4. Outside, the nearer end is held, with a warning. This is labynb's
    own fit to the chart of Zimmermann and Wolff (1998) as CalculiX tabulates it, and misses the
    points it was fitted to by 11% at worst. We do not know how far the chart rests on measurement.

    >>> round(float(zimmermann(0.1)), 3)
    1.108
    """
    name = "Zimmermann and Wolff's honeycomb multiplier"
    held = "The value at the end of the range is used."
    check_range(name, "clearance/honeycomb_cell", clearance_to_cell, *CHARTED_GAPS, held)
    narrowest, widest = CHARTED_GAPS
    return 0.863 + (0.0495 / np.minimum(np.maximum(clearance_to_cell, narrowest), widest)) ** 2


def _multiplier(name: str, clearance: Number, width: Number, weight: Number) -> Number:
    value = 1 + weight * (0.0794 - 0.1208 * width) / clearance**2
    check_range(name, "clearance/honeycomb_cell", clearance, 0.04, 0.65)
    check_range(name, "tip_width/honeycomb_cell", width, 0.08, 0.48)
    then = "At zero or less there is no solution." if np.any(value <= 0) else ""
    check_range(name, "the multiplier", value, 0.8, 1.2, then)
    return np.where(value > 0, value, np.nan)[()]
