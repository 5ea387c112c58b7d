"""Lay out one panel for all the settings of an explorer, so that only what moves is redrawn."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Bbox

from labynb.display.style import PanelAxes
from labynb.display.svg import Renderer

_PAD = 3  # points round a panel
_WIDE = 6 * 72  # points: a panel this wide has a row to itself
_PIXELS = 100 / 72  # on a wide screen, to a point


def kind(figure: Figure) -> Hashable:
    """Panels of one kind, at one place in an explorer, share their limits and their margins."""
    return tuple(figure.get_size_inches()), *(
        (ax.get_xlabel(), ax.get_ylabel(), ax.get_xscale(), ax.get_yscale(), ax.axison)
        + (ax.get_aspect(), ax.xaxis_inverted(), ax.yaxis_inverted(), bool(ax.get_title()))
        for ax in figure.axes
    )


class Layout:
    """The limits, margins and frames of the ``figures``, which are all of one kind."""

    def __init__(self, figures: Sequence[Figure], prefix: str, steady: bool) -> None:
        self._prefix, self._steady = prefix, steady
        self._frames: dict[Hashable, list[str]] = {}
        self._legends: dict[Any, list[str]] = {}
        self._limits: dict[tuple[int, str], tuple[float, float]] = {}
        self._width, self._height = 72 * figures[0].get_size_inches()
        for figure in figures:
            figure.set_dpi(72)
            self._widen(figure)
        for figure in figures:
            self._hold(figure)
        self._plain = all(map(_is_plain, figures))
        self._boxes = self._fit(figures) if self._plain else self._fit_whole(figures[0])
        # The tallest legend sets the room for all, so that the page does not jump.
        legends = filter(None, map(legend_of, figures))
        self._legend_height = max((legend.bbox.height + _PAD for legend in legends), default=0)

    def _widen(self, figure: Figure) -> None:
        for place, ax in enumerate(figure.axes):
            for name in "xy" if self._steady and ax.get_label() != "<colorbar>" else "":
                has_data = np.isfinite(getattr(ax.dataLim, f"interval{name}")).all()
                if has_data or not getattr(ax, f"get_autoscale{name}_on")():
                    low, high = getattr(ax, f"get_{name}bound")()
                    least, most = self._limits.get((place, name), (low, high))
                    self._limits[place, name] = min(low, least), max(high, most)

    def _hold(self, figure: Figure) -> None:
        for (place, name), limits in self._limits.items():
            ax = figure.axes[place]
            if getattr(ax, f"get_{name}bound")() != limits:
                getattr(ax, f"set_{name}bound")(*limits)
            getattr(ax, f"set_autoscale{name}_on")(False)

    def _fit(self, figures: Sequence[Figure]) -> list[Bbox]:
        """Leave room for whatever stands outside the axes, and crop what a drawing leaves empty."""
        width, height = self._width, self._height
        axes = [figure.axes[0] for figure in figures]
        # Each rescaled graph has its own tick labels to make room for.
        samples = axes if axes[0].axison and not self._steady else {axes[0], axes[-1]}
        margins = np.array([45, 35, 8, 5] if axes[0].axison else [_PAD] * 4, dtype=float)
        # What overhangs a drawing depends on the drawing's scale, so that is measured twice.
        for _ in range(1 if axes[0].get_aspect() == "auto" else 2):
            box = Bbox.from_extents(*margins[:2], width - margins[2], height - margins[3])
            margins = np.max([self._overhang(ax, box) for ax in samples], axis=0) + _PAD
            margins = np.minimum(
                margins, np.array([0.6, 0.4, 0.35, 0.4]) * np.tile([width, height], 2)
            )
        left, bottom, right, top = margins
        across, up = width - left - right, height - bottom - top
        if axes[0].get_aspect() != "auto" and axes[0].get_adjustable() == "box":
            up = min(up, across * max(float(ax.get_aspect()) * ax.get_data_ratio() for ax in axes))
            self._height = bottom + up + top
        return [
            Bbox.from_bounds(left / width, bottom / self._height, across / width, up / self._height)
        ]

    def _overhang(self, ax: Axes, box: Bbox) -> Any:
        _count_in_whole_numbers(ax)
        ax.set_position(box.transformed(ax.figure.transFigure.inverted()))
        heading = _heading(ax)
        ax.title.set_visible(not heading)
        reach: Any = ax.get_tightbbox(Renderer(self._width, self._height)) or ax.bbox
        ax.title.set_visible(True)
        overhang = np.maximum((ax.bbox.extents - reach.extents) * [1, 1, -1, -1], 0)
        return overhang + [0, 0, 0, heading]

    def _fit_whole(self, figure: Figure) -> list[Bbox]:
        """Leave twin axes, colour bars and a reader's own figures to matplotlib's layout."""
        if engine := figure.get_layout_engine():
            engine.execute(figure)
        return [ax.get_position(original=True) for ax in figure.axes]

    def pieces(self, figure: Figure) -> list[str]:
        """Return the markup of one figure of this kind. One made later may widen the limits."""
        figure.set_dpi(72)
        self._widen(figure)
        self._hold(figure)
        figure.set_layout_engine("none")
        if figure.bbox.height != self._height:
            figure.set_size_inches(self._width / 72, self._height / 72)
        for ax, box in zip(figure.axes, self._boxes, strict=True):
            ax.set_position(box)
        if self._plain:
            drawn = self._frame_and_marks(figure.axes[0])
        else:
            figure.patch.set_visible(False)
            drawn = Renderer(self._width, self._height).pieces([figure], self._prefix)
        legend = legend_of(figure)
        height = self._height + max(self._legend_height, legend.bbox.height if legend else 0)
        return [
            f'<div class="lb-panel{" lb-row" * bool(self._width >= _WIDE)}" '
            f'style="--lb-width: {self._width * _PIXELS:.0f}px">'
            f'<svg viewBox="0 0 {self._width:.1f} {height:.1f}" fill="currentColor">',
            *drawn,
            *(self._legend(legend) if legend else []),
            "</svg></div>",
        ]

    def _frame_and_marks(self, ax: Axes) -> list[str]:
        ax.apply_aspect()
        if _heading(ax):
            ax.title.set(transform=ax.figure.transFigure, position=(0.5, 1), va="top")
        frame = [ax.patch, ax.xaxis, ax.yaxis, *ax.spines.values()]
        marks = [each for each in ax.get_children() if each not in frame and each.get_visible()]
        marks.sort(key=lambda artist: artist.get_zorder())
        drawn = Renderer(self._width, self._height).pieces(marks, self._prefix)
        if not ax.axison:
            return drawn
        spines = tuple((each.get_visible(), each.get_position()) for each in ax.spines.values())
        key = (ax.viewLim.bounds, ax.get_facecolor(), _ticks(ax.xaxis), _ticks(ax.yaxis), spines)
        if key not in self._frames:
            _count_in_whole_numbers(ax)
            pieces = Renderer(self._width, self._height).pieces(frame, f"{self._prefix}f")
            self._frames[key] = ['<g class="lb-frame">' + "".join(pieces) + "</g>"]
        return self._frames[key] + drawn

    def _legend(self, legend: Figure) -> list[str]:
        if legend not in self._legends:
            pieces = Renderer(*legend.bbox.size).pieces(legend.legends, f"{self._prefix}l")
            place = f"translate({(self._width - legend.bbox.width) / 2:.1f} {self._height:.1f})"
            self._legends[legend] = [
                f'<g class="lb-legend" transform="{place}">{"".join(pieces)}</g>'
            ]
        return self._legends[legend]


def legend_of(figure: Figure) -> Any:
    """Return the figure that holds the legend below a panel, or None."""
    legends = [getattr(ax, "legend_below", None) for ax in figure.axes]
    return next((legend.figure for legend in legends if legend), None)


def _heading(ax: Axes) -> float:
    """Return the room, in points, for a drawing's title, which stands above all that overhangs."""
    lines = len(ax.get_title().splitlines()) * (not ax.axison)
    return 1.3 * lines * float(ax.title.get_fontsize())


def _is_plain(figure: Figure) -> bool:
    extras = figure.legends + figure.texts + figure.artists + figure.lines + figure.patches
    return [type(ax) for ax in figure.axes] == [PanelAxes] and not extras


def _ticks(axis: Axis) -> Hashable:
    """Describe how an axis is marked, without the cost of marking it."""
    locator, formatter = axis.get_major_locator(), axis.get_major_formatter()
    fixed = not (axis.isDefault_majloc and axis.isDefault_majfmt) or axis.units is not None
    places = list(locator()) if fixed else []
    labels = formatter.format_ticks(places) if fixed else []
    return type(locator), type(formatter), *places, *labels, repr(axis.get_tick_params())


def _count_in_whole_numbers(ax: Axes) -> None:
    """A count of teeth gets no tick at 2.5."""
    columns = [np.asarray(n.get_xdata()) for n in ax.lines if n.get_transform() is ax.transData]
    locator = ax.xaxis.get_major_locator()
    counted = any(x.dtype.kind == "i" and x.size > 2 for x in columns)
    if counted and isinstance(locator, MaxNLocator):
        locator.set_params(integer=True)
