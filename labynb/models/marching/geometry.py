"""The manual's geometry calculations: each tooth's gap, and each pocket's kind and walls."""

from dataclasses import dataclass

import numpy as np

from labynb.inputs import Array, require
from labynb.models.marching.batches import downstream, upstream
from labynb.ranges import note


@dataclass(frozen=True)
class Pockets:
    """The pockets of a batch of seals. Those that a shorter seal lacks are not ``real``."""

    real: Array
    stepped: Array
    radius: Array
    hydraulic_diameter: Array
    rotor_area: Array
    land_area: Array


def pockets_of(seal: dict[str, Array], most_teeth: int) -> Pockets:
    """Work out the pockets from a seal's dimensions, and the wall that its ``teeth_on`` names."""
    real = np.arange(1, most_teeth)[:, None] < seal["teeth"]
    radius, pitch = _mean(seal["radius"]), seal["pitch"]
    step = downstream(seal["radius"]) - upstream(seal["radius"])
    depth = _mean(seal["tooth_height"]) + _mean(seal["clearance"])
    # The manual measures the smooth wall from mid-tooth, but it lies a clearance from the tips.
    if seal["teeth_on"] == "rotor":
        rotor_area = _toothed_area(seal, real, seal["radius"], roots=-1)
        land_area = 2 * np.pi * (radius + _mean(seal["clearance"])) * pitch
    else:
        rotor_area = 2 * np.pi * radius * pitch
        land_area = _toothed_area(seal, real, seal["radius"] + seal["clearance"], roots=1)
    return Pockets(
        real=real,
        stepped=abs(step) > 1e-12 * radius,  # round-off in a radius is not a step
        radius=radius,
        hydraulic_diameter=2 * depth * pitch / (depth + pitch),
        rotor_area=rotor_area,
        land_area=land_area,
    )


def _toothed_area(seal: dict[str, Array], real: Array, tips: Array, roots: int) -> Array:
    """Add up two flanks, the floor and the next tooth's tip, each a ring at its own radius.

    ``roots`` is 1 if the teeth's roots lie outside their ``tips``, and -1 if inside.
    """
    wedge, slant = seal["wedge_angle"], seal["slant_angle"]
    steepest = wedge / 2 + abs(slant)
    rule = "wedge_angle/2 + |slant_angle| must be less than π/2, or a flank lies flat"
    require(steepest.max(initial=0) < np.pi / 2, rule, steepest.max(initial=0))
    angle_1, angle_2 = upstream(wedge / 2 + slant), downstream(wedge / 2 - slant)
    tip_1, tip_2 = upstream(tips), downstream(tips)
    height_1, height_2 = upstream(seal["tooth_height"]), downstream(seal["tooth_height"])
    width = downstream(seal["tip_width"])

    mouth = seal["pitch"] - width
    spread = height_1 * np.tan(angle_1) + height_2 * np.tan(angle_2)
    excess = np.maximum(spread / mouth, -roots * np.maximum(height_1 / tip_1, height_2 / tip_2))
    if np.any((excess > 1) & real):
        note(
            "Pocket walls: tooth_height is outside its range, since the flanks would meet each "
            "other or the axis above the pocket's floor. The wall's area is taken to that point."
        )
    kept = 1 / np.maximum(excess, 1)
    height_1, height_2 = kept * height_1, kept * height_2

    flank_1 = (tip_1 + roots * height_1 / 2) * height_1 / np.cos(angle_1)
    flank_2 = (tip_2 + roots * height_2 / 2) * height_2 / np.cos(angle_2)
    floor = (tip_1 + roots * height_1 + tip_2 + roots * height_2) / 2 * (mouth - kept * spread)
    return 2 * np.pi * (flank_1 + flank_2 + floor + tip_2 * width)


def behind(pocket_value: Array, first: float | None = None) -> Array:
    """Give each tooth the value of the pocket before it, and the first tooth ``first``.

    By default the first tooth takes the first pocket's value, or infinity if there is none.
    """
    if len(pocket_value) == 0:
        return np.full((1, 1), np.inf if first is None else first)
    if first is None:
        return (
            np.vstack([pocket_value[:1], pocket_value]) if len(pocket_value) > 1 else pocket_value
        )
    return np.vstack([np.full_like(pocket_value[:1], first), pocket_value])


def _mean(value: Array) -> Array:
    return value if len(value) == 1 else (value[:-1] + value[1:]) / 2
