"""The manual's leakage flow factors: Cd = KFAC·KEMULT·HCMULT·SLMULT·GRVMULT·USERMULT.

A seventh, for rounded edges, is labynb's.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from labynb.correlations import carryover, discharge, edge, land
from labynb.inputs import Array, Given, choice, positive
from labynb.models import corrected
from labynb.models.marching.batches import changed
from labynb.models.marching.geometry import behind
from labynb.models.marching.states import Tooth, checked
from labynb.ranges import check_range, note
from labynb.seals import Labyrinth, PerTooth


@dataclass(frozen=True)
class Law:
    """A factor as a function of the state, with the parts of the state that can change it."""

    function: Callable[[Tooth], Any]
    follows_flow: bool = False
    follows_pressure: bool = False


Factors: TypeAlias = dict[str, Law | Array]


def _later(at: Tooth, value: Any, first: float = 1.0) -> Array:
    """Return ``value``, but not on the first tooth, which no jet reaches."""
    return np.where(at.number == 1, first, value)


def _morrison_discharge(at: Tooth) -> Array:
    first = discharge.morrison(at.tip_width / at.clearance, at.reynolds / 2)
    return first * _later(at, discharge.morrison_gain(at.carryover))


def _neumann(at: Tooth) -> Any:
    """An average over the whole seal, so it applies to the first tooth too."""
    return carryover.seal_factor(carryover.neumann_share(at.clearance / at.pitch), at.teeth)


def _hodkinson(at: Tooth) -> Array:
    return _later(at, carryover.tooth_factor(carryover.hodkinson_share(at.clearance / at.pitch)))


def _vermes(at: Tooth, shortest: float = 0.0) -> Any:
    pocket = np.maximum((at.pitch - at.tip_width) / at.clearance, shortest)
    return carryover.tooth_factor(carryover.vermes_share(_later(at, pocket, first=np.inf)))


def _lesser(at: Tooth) -> Array:
    # Vermes's factor grows without bound as the pocket shrinks to 1.29 clearances.
    return np.minimum(_vermes(at, shortest=1.29 + 1e-9), _hodkinson(at))


def _morrison_carryover(at: Tooth) -> Array:
    gap = np.where(at.teeth == 1, np.nan, at.clearance / at.pitch)  # a lone tooth has no range
    return _later(at, carryover.morrison(gap, at.tip_width / at.pitch, at.reynolds / 2))


def _honeycomb(curve: Callable[..., Any], at: Tooth, where: Any = True) -> Array:
    """Apply a curve to the teeth that face a honeycomb. NaN keeps the rest from its checks."""
    facing = (at.honeycomb_cell > 0) & where
    if not facing.any():
        return np.ones((1, 1))
    cell = np.where(facing, at.honeycomb_cell, np.nan)
    return np.where(facing, curve(at.clearance / cell, at.tip_width / cell), 1.0)


def _auto_honeycomb(at: Tooth) -> Array:
    if np.any((at.honeycomb_cell > 0) & ~at.stepped):
        note(
            "Honeycomb: the manual uses Tipton's curves on a first tooth and in straight pockets. "
            "labynb does not have them, and uses Stocker's formula. Pass honeycomb='stocker' to "
            "accept that, honeycomb='zimmermann' for a fit that stays bounded at small "
            "clearances, or a number or a function."
        )
    return _honeycomb(land.stocker, at, ~at.stepped) * _honeycomb(land.schramm, at, at.stepped)


def _auto_slant(at: Tooth) -> float:
    if np.any((at.slant_angle != 0) & ~at.stepped):
        note(
            "Slant: the manual uses Tipton's curve on a first tooth and in straight pockets. "
            "labynb does not have it, so slant_angle does not change the flow factor. Pass slant= "
            "a number or a function; the manual calls 0.85 to 1.1 typical."
        )
    return 1.0


def _rounded(at: Tooth, stepped: Any) -> Array:
    if not np.any(at.edge_radius):
        return np.ones((1, 1))
    rounding = at.edge_radius / at.clearance
    return np.where(stepped, edge.stepped(rounding), edge.straight(rounding))


def _auto_edge(at: Tooth) -> Array:
    """The fits are for whole seals, so the first tooth goes with the first pocket."""
    return _rounded(at, behind(at.stepped[1:]) if len(at.stepped) > 1 else at.stepped)


# Carry-over comes first, because a discharge coefficient may depend on it.
NAMED: dict[str, dict[str, Law]] = {
    "carryover": {
        "auto": Law(lambda at: np.where(at.stepped, 1.0, _neumann(at))),
        "neumann": Law(_neumann),
        "vermes": Law(_vermes),
        "hodkinson": Law(_hodkinson),
        "lesser": Law(_lesser),
        "morrison": Law(_morrison_carryover, follows_flow=True),
        "stepped": Law(lambda at: 1.0),
    },
    "discharge": {
        "chaplygin": Law(
            lambda at: discharge.chaplygin(at.p_down / at.p_up, at.gamma), follows_pressure=True
        ),
        "morrison": Law(_morrison_discharge, follows_flow=True),
        "morrison-once": Law(lambda at: _morrison_discharge(at) / at.carryover, follows_flow=True),
        **{
            name: Law(function, follows_flow=name not in ("aungier", "bell-bergelin", "vermes"))
            for name, function in corrected.NAMED.items()
        },
    },
    "honeycomb": {
        "auto": Law(_auto_honeycomb),
        "stocker": Law(lambda at: _honeycomb(land.stocker, at)),
        "schramm": Law(lambda at: _honeycomb(land.schramm, at)),
        "zimmermann": Law(lambda at: _honeycomb(lambda gap, width: land.zimmermann(gap), at)),
    },
    "edge": {
        "auto": Law(_auto_edge),
        "straight": Law(lambda at: _rounded(at, stepped=False)),
        "stepped": Law(lambda at: _rounded(at, stepped=True)),
    },
    "slant": {"auto": Law(_auto_slant), "stepped": Law(lambda at: 1.0)},
    "groove": {},
    "multiplier": {},
}


def read_factor(name: str, value: Given, seal: Labyrinth) -> Any:
    """Check a factor's option: a name, a function of a ``Tooth``, a number or a ``PerTooth``."""
    if isinstance(value, str):
        if not NAMED[name]:
            raise ValueError(f"{name} has no named curve. Give a number, PerTooth or function.")
        return NAMED[name][choice(name, value, NAMED[name])]
    if callable(value):
        return Law(checked(name, value, positive), follows_flow=True, follows_pressure=True)
    value = seal.along(name, value, positive)
    typed = value.stacked() if isinstance(value, PerTooth) else value
    then = "It is a plain ratio, not a percentage."
    check_range("Flow factor", name, typed, 0, corrected.LARGEST_DISCHARGE, then)
    return value


def check_steps(seal: Labyrinth) -> None:
    """Note where the automatic carry-over misjudges a seal with steps."""
    if not isinstance(seal.radius, PerTooth):
        return
    tips = seal.per_tooth("radius")
    lands = tips + seal.per_tooth("clearance")
    overlap = np.minimum(lands[..., 1:], lands[..., :-1]) - np.maximum(
        tips[..., 1:], tips[..., :-1]
    )
    round_off = 1e-12 * tips[..., 1:]
    stepped = abs(np.diff(tips)) > round_off
    if np.any(stepped[..., :1] & (overlap[..., :1] <= round_off[..., :1])):
        note(
            "Carry-over: 'auto' follows the manual in giving the first tooth of a stepped seal "
            "Neumann's factor for a straight one, although no jet reaches that tooth. Its Cd is "
            "too high, and can exceed 1. If every pocket is stepped, pass carryover='stepped'; "
            "otherwise give a PerTooth that starts with 1."
        )
    if np.any(stepped & (overlap > round_off)):
        note(
            "Carry-over: 'auto' takes any change of radius as a step that stops the jet, but here "
            "one gap has a line of sight to the next. For a rubbed or tapered seal pass "
            "carryover='neumann'."
        )


def settle_fixed(factors: Factors, tooth: Tooth) -> Factors:
    """Replace each law that depends on geometry alone by its values, to spare the iteration."""
    return {
        name: np.atleast_2d(factor.function(tooth))
        if isinstance(factor, Law) and not (factor.follows_flow or factor.follows_pressure)
        else factor
        for name, factor in factors.items()
    }


def evaluate(factors: Factors, tooth: Tooth) -> dict[str, Array]:
    """Return every factor at this state, and their product as ``"coefficient"``."""
    values = {}
    for name, factor in factors.items():
        values[name] = factor.function(tooth) if isinstance(factor, Law) else factor
        if name == "carryover":
            # A case with no carry-over has already failed, and need not trouble the other laws.
            known = np.where(np.isnan(values[name]), 1.0, values[name])
            tooth = changed(tooth, carryover=known)
    first, *rest = sorted(values.values(), key=lambda value: value.size)  # small arrays first
    for value in rest:
        first = first * value
    return values | {"coefficient": first}
