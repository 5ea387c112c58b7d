"""The walls of each kind of seal, in millimetres.

x runs with the flow, from the upstream edge of the first tip or the entry of the gap. y runs
outwards, from the first tip or the inner wall of the gap.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from labynb.seals import Labyrinth, Slot, Thread

Floats = NDArray[np.float64]
Point = tuple[float, float]


class Profile(NamedTuple):
    """The two wetted walls as rows of x and y, and what a drawing needs to know about them."""

    rotor: Floats
    land: Floats
    sizes: dict[str, tuple[Point, Point]]  # the two ends of each dimension
    teeth: tuple[Floats, ...] = ()
    honeycomb_cell: float = 0


def _single(value: object, name: str) -> float:
    if np.ndim(value):  # type: ignore[arg-type]
        raise ValueError(f"{name} is an array, and a section shows one seal: give a single value")
    return float(value)  # type: ignore[arg-type]


def _stepped(edges: Floats, levels: Floats) -> Floats:
    return np.array([np.repeat(edges, 2)[1:-1], np.repeat(levels, 2)])


def rounded(tooth: Floats, radius: float) -> Floats:
    """Return the outline of a tooth, given by its four corners, with its leading edge rounded."""
    corner = tooth[:, 1:2]
    sides = tooth[:, [0, 2]] - corner
    lengths = np.hypot(*sides)
    if not (radius := min(radius, *lengths)):
        return tooth
    turn = np.linspace(0, np.pi / 2, 9)
    edge = corner + radius * sides / lengths @ (1 - np.array([np.sin(turn), np.cos(turn)]))
    return np.c_[tooth[:, :1], edge, tooth[:, 2:]]


def _labyrinth(seal: Labyrinth, staggered: bool, inwards: bool) -> Profile:
    count = int(_single(seal.teeth, "teeth"))

    def each(name: str, unit: float = 1e3) -> Floats:
        values = np.asarray(seal.per_tooth(name), dtype=float)
        _single(values.sum(axis=-1), name)
        return unit * values

    radius, gap, width, height, pitch = map(
        each, ["radius", "clearance", "tip_width", "tooth_height", "pitch"]
    )
    wedge, slant = each("wedge_angle", 1), each("slant_angle", 1)
    tip, front = (radius - radius[0]) * (-1 if inwards else 1), np.r_[0, np.cumsum(pitch)]
    back, floor, land = front + width, tip - height, tip + gap
    fore, aft = height * np.tan(wedge / 2 - slant), height * np.tan(wedge / 2 + slant)
    # Each tooth from its upstream root, over the tip, to its downstream root.
    x = np.array([front - fore, front, back, back + aft]).T
    y = np.array([floor, tip, tip, floor]).T
    hanging = (np.arange(count) % 2 == 1) & staggered
    y[hanging] = (floor + land)[hanging, None] - y[hanging]
    lead = 0.6 * (pitch.mean() if count > 1 else 1.5 * height[0])
    edges = np.r_[x[0].min() - lead, (x[:-1, 3] + x[1:, 0]) / 2, x[-1].max() + lead]
    land_edges = np.r_[edges[0], (back[:-1] + front[1:]) / 2, edges[-1]]

    corners = tuple(np.array([x[n], y[n]]) for n in range(count))
    outlines = list(map(rounded, corners, each("edge_radius")))

    def wall(edges: Floats, levels: Floats, toothed: Floats) -> Floats:
        flats = _stepped(edges, levels).reshape(2, count, 2)
        teeth = [outlines[n] if toothed[n] else np.empty((2, 0)) for n in range(count)]
        return np.hstack([np.c_[flats[:, n, 0], teeth[n], flats[:, n, 1]] for n in range(count)])

    last = count - 1 - int(hanging[-1])
    beside = x[-1].max() + lead / 2
    sizes = {
        "clearance": ((back[0], tip[0]), (back[0], land[0])),
        "tip_width": ((front[last], tip[last]), (back[last], tip[last])),
        "tooth_height": ((beside, floor[-1]), (beside, tip[-1])),
        "length": ((0, tip[0]), (back[-1], tip[-1])),
    }
    if count > 1:
        sizes["pitch"] = ((0, tip[0]), (front[1], tip[1]))
        sizes["breadth"] = ((back[0], tip[0] - height[0] / 2), (front[1], tip[0] - height[0] / 2))
    return Profile(
        wall(edges, floor, 1.0 - hanging),
        wall(land_edges, land, 1.0 * hanging),
        sizes,
        corners,
        each("honeycomb_cell").max(),
    )


def _plain(seal: Slot | Thread) -> Profile:
    length, gap = (1e3 * _single(getattr(seal, name), name) for name in ("length", "clearance"))
    sizes = {
        "clearance": ((0.15 * length, 0.0), (0.15 * length, gap)),
        "length": ((0.0, 0.0), (length, 0.0)),
    }
    return Profile(np.array([[0, length], [0, 0]]), np.array([[0, length], [gap, gap]]), sizes)


def _thread(seal: Thread) -> Profile:
    plain = _plain(seal)
    length, gap = plain.land[:, -1]
    pitch, breadth, flank = (
        1e3 * _single(getattr(seal, name), name) for name in ("pitch", "breadth", "flank")
    )
    depth, crest = math.sqrt(max(flank**2 - breadth**2 / 4, 0)), pitch - breadth
    turns = np.arange(math.ceil(length / pitch) + 1)
    x = (pitch * turns[:, None] + [0, crest, crest + breadth / 2]).ravel()
    y = np.tile([gap, gap, gap + depth], len(turns))
    land = np.array([np.r_[x[x < length], length], np.r_[y[x < length], np.interp(length, x, y)]])
    last = pitch * max(length // pitch - 1, 0) + crest
    sizes = {
        **plain.sizes,
        "clearance": ((crest / 2, 0), (crest / 2, gap)),
        "pitch": ((0, gap), (pitch, gap)),
        "breadth": ((last, gap), (last + breadth, gap)),
        "flank": ((last, gap), (last + breadth / 2, gap + depth)),
    }
    return Profile(plain.rotor, land, sizes)


def profile(
    seal: Labyrinth | Thread | Slot, staggered: bool = False, inwards: bool = False
) -> Profile:
    """Trace the walls of one seal.

    A staggered labyrinth has every other tooth on the land.
    With ``inwards``, y points to the axis.
    """
    if isinstance(seal, Labyrinth):
        return _labyrinth(seal, staggered, inwards)
    if isinstance(seal, Thread):
        return _thread(seal)
    if isinstance(seal, Slot):
        return _plain(seal)
    raise ValueError(f"seal is a {type(seal).__name__}: give a Labyrinth, a Thread or a Slot")
