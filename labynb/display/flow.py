"""A simulated flow, drawn over the seal's section: speed, streamlines and tracers."""

from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Affine2D
from numpy.typing import ArrayLike

from labynb.display.fields import Field
from labynb.display.profiles import Floats, Profile, profile, rounded
from labynb.display.section import Limits, draw_seal
from labynb.display.sketch import Pen, Sketch
from labynb.display.text import number
from labynb.display.tracers import Tracers

# Each tint lies over those before it. Slow fluid lets the page show through, light or dark.
_TINTS = [
    to_rgba(color, alpha)
    for color, alpha in [
        ("#2b7bd1", 0.10),
        ("#2b7bd1", 0.14),
        ("#2b7bd1", 0.18),
        ("#4a78da", 0.26),
        ("#7a6ddc", 0.38),
        ("#a862cc", 0.50),
        ("#d25ca6", 0.60),
        ("#ee6578", 0.70),
        ("#f9814d", 0.80),
        ("#fca636", 0.90),
    ]
]
_DETAIL = 500  # a curve is kept true to a ninth of this fraction of the window's width


def draw_flow(
    ax: Axes,
    field: Field,
    *,
    xlim: Limits = None,
    ylim: Limits = None,
    top_speed: float | None = None,
    streamlines: int | ArrayLike = 5,
    tracers: bool | float = False,
    key: bool = True,
    **section: Any,
) -> None:
    """Draw the speed and the streamlines of a simulation, inside the walls of its seal.

    The axes are left in millimetres. Other keywords go to `draw_seal`.

    Parameters
    ----------
    xlim, ylim
        A window in millimetres, for a close view.
    top_speed
        The end of the colour scale, in m/s. Give one to compare simulations.
    streamlines
        How many pass through the gap, or their values of ``field.stream``. With a count, the same
        flow passes between each line and the next, in the vortices too.
    tracers
        Adds marks that move along the streamlines in a `figure`. A number is how many times slower.
    key
        Shows the colour scale.
    """
    if not isinstance(field, Field):
        raise ValueError(f"field is a {type(field).__name__}: give the result of load_field(name)")
    if top_speed is None:
        top_speed = MaxNLocator(10).tick_values(0, np.nanmax(field.speed))[-1]
    if not 0 < top_speed < np.inf:
        raise ValueError(f"top_speed is {top_speed}: give a speed above zero, in m/s")
    if fixed := section.keys() & {"staggered", "teeth_on"}:
        raise ValueError(f"{min(fixed)} cannot be given: the simulation sets the walls")
    walls = _walls(field, xlim)
    left, right = xlim or walls.land[0, [0, -1]]
    section.setdefault("ends", None)
    draw_seal(ax, walls, xlim=(left, right), ylim=ylim, **section)
    window = (float(left), float(right), float(section.get("stretch", 1)))
    for tint, outline in zip(_TINTS, _regions(field, top_speed, *window), strict=True):
        ax.add_artist(PathPatch(outline, facecolor=tint, lw=0, zorder=0.5)).set_in_layout(False)
    lines, path = _lines(field, _levels(field, streamlines), *window)
    faint = to_rgba("black", 0.25 if tracers else 0.6)
    ax.add_artist(PathPatch(path, fill=False, edgecolor=faint, lw=0.55)).set_in_layout(False)
    if tracers:
        slowed = None if tracers is True else tracers
        ax.add_artist(Tracers(field, lines, slowed))
    else:
        ax.add_artist(Sketch(lambda pen: _arrowheads(pen, walls, lines), zorder=1.2))
    if key:
        below = 26 if section.get("parts") else 21
        dimensions = section.get("dimensions") or ()
        below += 18 * (1 if dimensions is True else len({"pitch", "length"} & set(dimensions)))
        ax.add_artist(Sketch(lambda pen: _key(pen, walls, top_speed, below), zorder=3))


def _walls(field: Field, xlim: Limits) -> Profile:
    """Return the seal's walls with their steps, and as far each way as the window needs."""
    plain = profile(field.seal)
    step, edge = 1e3 * field.step_height, 1e3 * float(field.seal.edge_radius)
    teeth = [
        tooth - step * (n % 2) * np.array([[0] * 4, [0, 1, 1, 0]])
        for n, tooth in enumerate(plain.teeth)
    ]
    outlines = [rounded(tooth, edge) for tooth in teeth]
    land = plain.land.copy()
    land[1] -= step * (np.arange(land.shape[1]) // 2 % 2)
    ends = np.array([*land[0, [0, -1]], *(xlim or ())])
    land[0, [0, -1]] = np.clip([ends.min(), ends.max()], *field.x[[0, -1]])
    floor = plain.rotor[1, 0]
    rotor = np.c_[[land[0, 0], floor], np.hstack(outlines), [land[0, -1], floor]]
    return plain._replace(rotor=rotor, land=land, teeth=tuple(teeth))


def _levels(field: Field, streamlines: int | ArrayLike) -> tuple[float, ...]:
    if not isinstance(streamlines, int | np.integer):
        return tuple(np.ravel(streamlines).tolist())
    if streamlines < 0:
        raise ValueError(f"streamlines is {streamlines}: give a count, or values of field.stream")
    low, high = streamlines * np.nanmin(field.stream), streamlines * np.nanmax(field.stream)
    return tuple((n + 0.5) / streamlines for n in range(round(low), round(high)))


def _simplified(lines: list[Floats], left: float, right: float, stretch: float) -> Path:
    """Join lines into one path, without the points that the window cannot show."""
    if not lines:
        return Path(np.zeros((1, 2)))
    margin = 0.02 * (right - left)
    whole: Any = Path.make_compound_path(*map(Path, lines))
    x = whole.vertices[:, 0]
    np.clip(x, left - margin, right + margin, out=x)
    scale = Affine2D().scale(_DETAIL / (right - left)).scale(1, stretch)
    short = whole.cleaned(scale, simplify=True)
    return Path(scale.inverted().transform(short.vertices[:-1]), short.codes[:-1])


def _in_window(lines: list[Floats], left: float, right: float) -> list[Floats]:
    return [line for line in lines if line[:, 0].max() > left and line[:, 0].min() < right]


@lru_cache(maxsize=256)
def _regions(field: Field, top: float, left: float, right: float, stretch: float) -> list[Path]:
    speeds = top * np.r_[0.02, np.arange(1, len(_TINTS)) / len(_TINTS)]
    outlines = [_in_window(field.faster_than(speed), left, right) for speed in speeds]
    return [_simplified(each, left, right, stretch) for each in outlines]


@lru_cache(maxsize=256)
def _lines(
    field: Field, levels: tuple[float, ...], left: float, right: float, stretch: float
) -> tuple[list[Floats], Path]:
    lines = _in_window([line for level in levels for line in field.streamlines(level)], left, right)
    return lines, _simplified(lines, left, right, stretch)


def _arrowheads(pen: Pen, walls: Profile, lines: list[Floats]) -> None:
    """Show the direction where the lines cross the middle of each pocket, if there is room."""
    fronts, backs = np.array([tooth[0, 1:3] for tooth in walls.teeth]).T
    view = pen.view.padded(-4 * pen.across, -2 * pen.up)
    middles = [x for x in 0.45 * backs[:-1] + 0.55 * fronts[1:] if view.containsx(x)]
    for x in middles or [view.x0 + 0.8 * view.width]:
        crossings = [
            (line[n, 1] + (x - line[n, 0]) * along[1] / along[0], *along)
            for line in lines
            for n in np.flatnonzero(np.diff(line[:, 0] > x))
            for along in [line[n + 1] - line[n]]
        ]
        last = -np.inf
        for y, dx, dy in sorted(crossings):
            if y - last > 9 * pen.up and view.containsy(y):
                half, last = 2 / np.hypot(dx / pen.across, dy / pen.up), y
                pen.head([x, x + half * dx], [y, y + half * dy], size=0.7)


def _key(pen: Pen, walls: Profile, top_speed: float, below: float) -> None:
    """Draw the colour scale at the right, level with the scale bar."""
    words = f"{number(top_speed)} m/s"
    y = max(walls.rotor[1].min(), pen.view.ymin) - below * pen.up
    end = pen.view.xmax - (5 * len(words) + 3) * pen.across
    starts = end - 6 * pen.across * np.arange(len(_TINTS), 0, -1)
    for start, tint in zip(starts, _TINTS, strict=True):
        pen.fill([start, end, end, start], y + 3.5 * pen.up * np.array([-1, -1, 1, 1]), tint)
    pen.text(starts[0] - 3 * pen.across, y, "0", "right", size=8.5)
    pen.text(end + 3 * pen.across, y, words, "left", size=8.5)
