"""A seal in cross-section, drawn to scale on matplotlib axes."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgba
from matplotlib.patches import Polygon
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from labynb.display.palette import COLORS
from labynb.display.profiles import Floats, Profile, profile
from labynb.display.sketch import Pen, Sketch
from labynb.display.text import number
from labynb.seals import Labyrinth, Slot, Thread

_SYMBOLS = {
    Labyrinth: {"clearance": "$c$", "pitch": "$s$", "tip_width": "$w$", "tooth_height": "$h$"},
    Thread: {
        "clearance": "$c$",
        "pitch": "$s$",
        "breadth": "$B$",
        "flank": r"$\ell$",
        "length": "$L$",
    },
    Slot: {"clearance": "$c$", "length": "$L$"},
}
Limits = tuple[float, float] | None


def draw_seal(
    ax: Axes,
    seal: Labyrinth | Thread | Slot | Profile,
    *,
    stretch: float = 1,
    dimensions: bool | Mapping[str, str] = False,
    parts: bool = False,
    ends: tuple[str, str] | None = (r"$p_\mathrm{in}$", r"$p_\mathrm{out}$"),
    highlight: ArrayLike | None = None,
    highlight_label: str = "",
    shade: ArrayLike | None = None,
    shade_label: str = "",
    shade_range: Limits = None,
    shade_color: str = "blue",
    staggered: bool = False,
    teeth_on: str = "rotor",
    scale_bar: bool = True,
    xlim: Limits = None,
    ylim: Limits = None,
) -> None:
    """Draw the cross-section of a seal, with the rotor below and the flow from left to right.

    The axes are left in millimetres, to be drawn on: x from the upstream edge of the first tip
    (or the entry of a slot or thread), and y from that tip towards the land.

    Parameters
    ----------
    stretch
        Magnifies radial sizes; the drawing then says so.
    dimensions
        True for the usual symbols, or ``{size: label}`` from "clearance", "pitch", "tip_width",
        "tooth_height", "breadth", "flank" and "length".
    parts
        Names the rotor, the stator, a tooth, a pocket and the clearance.
    ends
        Labels for the arrows at the inlet and the outlet, or None for no arrows.
    highlight
        The index, from 0, of a tooth to colour, or a list of them.
    shade
        A value for each pocket (teeth − 1) or station (teeth + 1), or for equal lengths of a
        slot or thread. The passage is tinted from the low end of ``shade_range`` to the high.
    staggered
        Hangs every other tooth from the land.
    teeth_on
        "rotor" or "stator". With teeth on the stator, y runs downwards.
    xlim, ylim
        A window in millimetres, for a close view.
    """
    if not stretch > 0:
        raise ValueError(f"stretch is {stretch}: give a number above zero")
    if teeth_on not in ("rotor", "stator"):
        raise ValueError(f"teeth_on is {teeth_on!r}: choose 'rotor' or 'stator'")
    walls = seal if isinstance(seal, Profile) else profile(seal, staggered, teeth_on == "stator")
    if isinstance(dimensions, bool):
        usual = _SYMBOLS.get(type(seal), _SYMBOLS[Labyrinth]).items() if dimensions else ()
        dimensions = {name: label for name, label in usual if name in walls.sizes}
    if unknown := set(dimensions) - set(walls.sizes):
        raise ValueError(f"dimensions has {sorted(unknown)}: choose from {', '.join(walls.sizes)}")
    if parts:
        dimensions = {**dimensions, "clearance": f"Clearance {dimensions.get('clearance', '')}"}
    if shade is not None:
        _shade(ax, walls, shade, shade_range, COLORS.get(shade_color, shade_color), shade_label)
    for place, tooth in enumerate([] if highlight is None else np.atleast_1d(highlight)):
        if not -len(walls.teeth) <= tooth < len(walls.teeth):
            raise ValueError(f"highlight is {tooth}: give an index below {len(walls.teeth)}")
        label = highlight_label * (place == 0)
        ax.add_artist(
            Polygon(walls.teeth[int(tooth)].T, color=COLORS["red"], lw=1.2, label=label, zorder=1.6)
        )
    drawing = _Drawing(walls, 14 if parts else 9, dimensions)

    def notes(pen: Pen) -> None:
        for name in dimensions:
            drawing.dimension(pen, name)
        if parts:
            drawing.parts(pen, teeth_on)
        if ends:
            drawing.ends(pen, ends)
        if scale_bar:
            drawing.scale_bar(pen, stretch, teeth_on)

    reach = drawing.thickness + 0.5
    # A simulated flow ends at the window, and so must a tooth that stands in it.
    cut = seal is walls and ylim is not None and min(ylim) > walls.rotor[1].min() and not parts
    ax.add_artist(Sketch(drawing.metal, zorder=1.5, reach=(0 if cut else reach, reach)))
    ax.add_artist(Sketch(notes, zorder=3))
    ax.update_datalim(np.c_[walls.rotor, walls.land].T)
    ax.margins(0, 0.01)
    ax.set_aspect(stretch)
    ax.set_axis_off()
    if xlim:
        ax.set_xlim(xlim)
    if ylim:
        ax.set_ylim(ylim)
    if teeth_on == "stator":
        ax.yaxis.set_inverted(True)
    if (shade is not None and shade_label) or (highlight is not None and highlight_label):
        ax.legend()


def _shade(
    ax: Axes, walls: Profile, shade: ArrayLike, ends: Limits, color: str, label: str
) -> None:
    rotor, land, _, teeth, _ = walls
    values = np.ravel(np.asarray(shade, dtype=float))
    if teeth:
        cuts = np.array([land[0, 0], *(tooth[0, 1:3].mean() for tooth in teeth), land[0, -1]])
        if values.size not in (len(teeth) - 1, len(teeth) + 1):
            raise ValueError(f"shade has {values.size} values: give teeth − 1 or teeth + 1")
        cuts = cuts[1:-1] if values.size < len(teeth) else cuts
    else:
        cuts = np.linspace(land[0, 0], land[0, -1], values.size + 1)
    known = np.flatnonzero(np.isfinite(values))
    if known.size:
        low, high = ends or (values[known].min(), values[known].max())
        shares = np.clip((values - low) / (high - low), 0, 1) if high > low else 0 * values + 0.5
        outlines = [
            np.c_[_between(rotor, *cuts[n : n + 2]), _between(land, *cuts[n : n + 2])[:, ::-1]].T
            for n in known
        ]
        tints = [to_rgba(color, 0.06 + 0.64 * shares[n]) for n in known]
        ax.add_collection(PolyCollection(outlines, facecolors=tints, lw=0), autolim=False)
    if label:
        key = f"Deeper tint: higher {label}"
        ax.add_artist(Polygon(np.full((1, 2), np.nan), color=color, alpha=0.6, lw=0, label=key))


def _between(wall: Floats, left: float, right: float) -> Floats:
    """Return the stretch of a wall between two places where it crosses them nearest the gap."""
    x, y = wall
    nearest = []
    for at in (left, right):
        crossings = np.flatnonzero((x[:-1] <= at) & (at <= x[1:]) & (x[:-1] < x[1:]))
        nearest.append(crossings[np.argmax(np.minimum(y[crossings], y[crossings + 1]))])
    first, last = nearest
    ends = [np.interp(at, x[n : n + 2], y[n : n + 2]) for at, n in [(left, first), (right, last)]]
    return np.c_[[left, ends[0]], wall[:, first + 1 : last + 1], [right, ends[1]]]


class _Drawing:
    """The metal of a seal and the notes on it. A wall's ``thickness`` is in points."""

    def __init__(self, walls: Profile, thickness: float, labels: Mapping[str, str]) -> None:
        self.walls, self.thickness, self.labels = walls, thickness, labels

    def _backs(self, pen: Pen) -> tuple[float, float]:
        """Return the y of the back of each wall, as far as the window shows it."""
        low = max(self.walls.rotor[1].min(), pen.view.ymin)
        high = min(self.walls.land[1].max(), pen.view.ymax)
        return low - self.thickness * pen.up, high + self.thickness * pen.up

    def metal(self, pen: Pen) -> None:
        rotor, land, _, _, cell = self.walls
        depth = self.thickness * pen.up
        inner, outer = rotor[1].min() - depth, land[1].max() + depth
        for (x, y), back in [(rotor, inner), (land, outer)]:
            pen.metal(np.r_[x, x[-1], x[0]], np.r_[y, back, back])
            pen.line(x, y)
        if cell:
            for x in np.arange(land[0, 0], land[0, -1], max(cell, 1.5 * pen.across)):
                pen.line(x, [np.interp(x, *land), outer])

    def dimension(self, pen: Pen, name: str) -> None:
        (x0, y0), (x1, y1) = self.walls.sizes[name]
        label, across, up = self.labels[name], pen.across, pen.up
        inner, outer = self._backs(pen)
        if name == "clearance":  # too narrow to hold an arrow, so two point at it from outside
            x = x0 + 9 * across * bool(self.walls.teeth)
            pen.arrow(x, [outer + 5 * up, y1])
            pen.arrow(x, [y0 - 10 * up, y0])
            pen.line([x0, x + 3 * across], y0)
            pen.text(x + 2 * across, outer + 12 * up, label)
        elif name == "flank":
            pen.line([x0, x1], [y0, y1], "heavy")
            pen.text((x0 + x1) / 2 - 4 * across, (y0 + y1) / 2 + 4 * up, label, "right")
        elif name == "tooth_height":
            pen.arrow(x0, [y0, y1], both=True)
            pen.line([x0 - 6 * across, x0 + 3 * across], y1)
            pen.text(x0 + 3 * across, (y0 + y1) / 2, label, "left")
        elif name == "breadth" and self.walls.teeth:
            pen.arrow([x0, x1], y0, both=True)
            pen.text((x0 + x1) / 2, y0 + 8 * up, label)
        else:
            above = name in ("tip_width", "breadth")
            second_row = name == "length" and "pitch" in self.labels
            y = outer + 7 * up if above else inner - (8 + 17 * second_row) * up
            pen.line(x0, [y0, y], "dotted")
            pen.line(x1, [y1, y], "dotted")
            if x1 - x0 > 15 * across:
                pen.arrow([x0, x1], y, both=True)
            else:
                pen.arrow([x0 - 10 * across, x0], y)
                pen.arrow([x1 + 10 * across, x1], y)
            pen.text((x0 + x1) / 2, y + (9 if above else -7) * up, label)

    def parts(self, pen: Pen, teeth_on: str) -> None:
        teeth, half = self.walls.teeth, self.thickness / 2 * pen.up
        inner, outer = self._backs(pen)
        names = ("Rotor", "Stator") if teeth_on == "rotor" else ("Stator", "Rotor")
        x = np.clip(self.walls.land[0, [0, -1]], *pen.view.intervalx).mean()
        pen.text(x, inner + half, names[0])
        pen.text(x, outer - half, names[1])
        if teeth:
            x, y = teeth[min(len(teeth) - 1, len(teeth) // 2 + 1)].mean(axis=1)
            pen.line([x, x + 8 * pen.across], [y, inner - 5 * pen.up])
            pen.text(x + 8 * pen.across, inner - 12 * pen.up, "Tooth")
        if len(teeth) > 1:
            first = len(teeth) // 2 - 1
            x, y = np.hstack(teeth[first : first + 2]).mean(axis=1)
            pen.text(x, y - 3 * pen.up, "Pocket")

    def ends(self, pen: Pen, labels: tuple[str, str]) -> None:
        rotor, land, _, teeth, _ = self.walls
        left, right = np.clip(land[0, [0, -1]], *pen.view.intervalx)
        tips = [teeth[n][1, 1] if teeth else rotor[1, n] for n in (0, -1)]
        inlet, outlet = (np.array(tips) + land[1, [0, -1]]) / 2
        start = left - 22 * pen.across
        if teeth and left < -8 * pen.across:  # the flow turns up from the inlet chamber to the gap
            low = (max(rotor[1, 0], pen.view.ymin) + land[1, 0]) / 2
            end = np.array([-1.5 * pen.across, inlet - 1.5 * pen.up])
            bend = [end[0] - min(0.8 * (inlet - low) / pen.up * pen.across, -0.7 * left), low]
            t = np.linspace(0, 1, 12)[:, None]
            curve = (1 - t) ** 2 * np.array([start, low]) + 2 * t * (1 - t) * bend + t**2 * end
            pen.arrow(curve[:, 0], curve[:, 1], style="flow")
            inlet = low
        else:
            pen.arrow([start, left - 3 * pen.across], inlet, style="flow")
        pen.arrow([right + 3 * pen.across, right + 22 * pen.across], outlet, style="flow")
        pen.text(left - 3 * pen.across, inlet - 10 * pen.up, labels[0], "right")
        pen.text(right + 3 * pen.across, outlet - 10 * pen.up, labels[1], "left")

    def scale_bar(self, pen: Pen, stretch: float, teeth_on: str) -> None:
        steps = MaxNLocator(1, steps=[1, 2, 5, 10], min_n_ticks=1)
        length = steps.tick_values(0, 22 * pen.across)[-1]
        inner, outer = self._backs(pen)
        if teeth_on == "rotor":
            rows = len({"pitch", "length"} & set(self.labels))
            y, down = min(inner, pen.view.ymin) - (12 + 18 * rows) * pen.up, -pen.up
        else:
            y, down = max(outer, pen.view.ymax) + (12 + 18 * bool(self.labels)) * pen.up, pen.up
        x = max(pen.view.xmin, self.walls.land[0, 0])
        pen.line([x, x, x + length, x + length], y + down * np.array([-2, 2, 2, -2]))
        note = f"{number(length)} mm" + f"; radial sizes ×{number(stretch)}" * (stretch != 1)
        pen.text(x + length + 4 * pen.across, y, note, "left", size=8.5)
