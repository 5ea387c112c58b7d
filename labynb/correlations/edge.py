"""Rounded teeth: the flow past a worn or radiused leading edge, over that past a sharp one."""

import numpy as np

from labynb.inputs import Number
from labynb.ranges import check_range

ROUNDEST = 0.4  # the e/c at which the charts end


def straight(edge_to_clearance: Number) -> Number:
    """Return the multiplier for a straight seal, 1 + 0.130·tanh((e/c)/0.127).

    It is dimensionless, and multiplies the flow of a whole seal. Beyond e/c = 0.4 it is held, with
    a warning. This is labynb's own fit to the chart of Zimmermann and Wolff (1998) as CalculiX
    tabulates it, and misses the points it was fitted to by 2.3% at worst.

    >>> round(float(straight(0.1)), 4)
    1.0854
    """
    return 1 + 0.130 * np.tanh(_held(edge_to_clearance) / 0.127)


def stepped(edge_to_clearance: Number) -> Number:
    """Return the multiplier for a stepped seal, 1 + 0.382·tanh((e/c)/0.178).

    Units, range and source are as for :func:`straight`. Its worst miss is 0.5%.

    >>> round(float(stepped(0.1)), 4)
    1.1946
    """
    return 1 + 0.382 * np.tanh(_held(edge_to_clearance) / 0.178)


def _held(edge_to_clearance: Number) -> Number:
    name, then = (
        "Zimmermann and Wolff's edge multiplier",
        "The value at the end of the range is used.",
    )
    check_range(name, "edge_radius/clearance", edge_to_clearance, 0, ROUNDEST, then)
    return np.minimum(edge_to_clearance, ROUNDEST)
