"""The range about the estimate. It is a judgement, and no confidence interval.

The factors are round numbers, chosen from the spread of the models with the sixteen measurements
in view. As in ``rule``, nothing branches: each doubt has a weight from 0 to 1.
"""

from typing import Any, NamedTuple

import numpy as np

from labynb.inputs import Number

USUAL = (0.8, 1.4)  # wider above, as the rule takes the lesser carry-over and a sharp entrance
CREEPING = (0.9, 1.1)  # laminar friction is exact, but for its end correction


class Doubt(NamedTuple):
    """A reason to widen the range, and the factors on its two ends at full weight."""

    low: float
    high: float
    reason: str


_UNMEASURED = "none of the measurements is of "
DOUBTS = {
    "expansion": Doubt(1.0, 1.1, _UNMEASURED + "a gas with p_out/p_in below 0.65, or choked"),
    "liquid": Doubt(0.95, 1.05, _UNMEASURED + "a liquid passing teeth"),
    "short": Doubt(1.0, 1.3, "the pockets are under 5 clearances long, so a jet may pass whole"),
    "shallow": Doubt(0.8, 1.5, "the pockets are under 3 clearances deep, and depth is left out"),
    "fast": Doubt(0.9, 1.0, "Blasius's law understates friction above Re = 100,000"),
    "edge": Doubt(0.9, 1.15, _UNMEASURED + "rounded edges, whose factor is read from a chart"),
    "honeycomb": Doubt(0.85, 1.4, _UNMEASURED + "honeycomb, on which the correlations disagree"),
    "stepped": Doubt(0.9, 1.15, _UNMEASURED + "a stepped seal, whose pockets are taken as perfect"),
    "uneven": Doubt(0.9, 1.1, _UNMEASURED + "uneven teeth"),
    "slant": Doubt(0.85, 1.1, "the slant of the teeth is left out"),
    "dense": Doubt(0.85, 1.15, "the gas is dense or wet, and is taken as ideal from its inlet on"),
    "flashing": Doubt(0.3, 1.0, "the liquid flashes to vapour, which can lower the flow greatly"),
    "thread": Doubt(0.8, 1.1, _UNMEASURED + "a thread, and only `high` has flow along its groove"),
}


def ramp(value: Number, start: float, end: float) -> Number:
    """Return 0 at ``start`` and before it, 1 at ``end`` and beyond it, and a line between."""
    return np.minimum(np.maximum((value - start) / (end - start), 0), 1)


def creeping_share(friction_share: Number, reynolds: Number) -> Number:
    """Return the share of the resistance that is friction in a flow that is surely laminar."""
    return friction_share * ramp(reynolds, 2000, 1000)


def flow_weights(
    ratio: Number, gas: Number, teeth: Number, friction_share: Number, reynolds: Number
) -> dict[str, Number]:
    """Return the weights of the doubts that come from the fluid and its state."""
    inertial = 1 - creeping_share(friction_share, reynolds)
    return {
        "expansion": gas * inertial * ramp(ratio, 0.65, 0.3),
        "liquid": (1 - gas) * inertial * ramp(teeth, 1, 2),
        "fast": friction_share * ramp(reynolds, 1e5, 1e6),
    }


def shape_weights(
    teeth: Number, pocket: Number, depth: Number, edge_radius: Number
) -> dict[str, Number]:
    """Return the weights of the doubts that come from a tooth. Lengths are over the clearance."""
    return {
        "short": ramp(teeth, 1, 2) * ramp(pocket, 5, 1),
        "shallow": ramp(teeth, 1, 2) * ramp(depth, 3, 0),
        "edge": ramp(edge_radius, 0, 0.1),
    }


def dense_weight(departure: Number, ratio: Number) -> Number:
    """Return the weight of "dense", where ``departure`` is |1 − Z| or the wetness."""
    return ramp(departure, 0.05, 0.3) * ramp(ratio, 1, 0.5)


def flashing_weight(vapour_pressure: Number, p_in: Number, p_out: Number) -> Number:
    """Return the weight of "flashing": the share of the drop that is below the vapour pressure."""
    return ramp(np.divide(vapour_pressure - p_out, p_in - p_out), 0, 1)


def factors(creeping: Number, weights: dict[str, Number]) -> tuple[Number, Number]:
    """Return the low and the high figure, each over the estimate.

    >>> factors(creeping=0.0, weights={"expansion": 0.0})
    (0.8, 1.4)
    """
    low, high = (
        usual ** (1 - creeping) * slow**creeping
        for usual, slow in zip(USUAL, CREEPING, strict=True)
    )
    for name, weight in weights.items():
        low, high = low * DOUBTS[name].low ** weight, high * DOUBTS[name].high ** weight
    return low, high


def widens(name: str, weight: Number) -> Any:
    """Say whether a doubt widens the range by more than half a per cent."""
    return (DOUBTS[name].high / DOUBTS[name].low) ** weight > 1.005


def reasons(weights: dict[str, Number]) -> tuple[str, ...]:
    """Return the reason for each doubt that widens the range."""
    return tuple(
        doubt.reason for name, doubt in DOUBTS.items() if np.any(widens(name, weights.get(name, 0)))
    )
