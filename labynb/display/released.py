"""`Panel`, `Section`, their marks and `axes`, for notebooks that were written with them.

Each is a thin adapter onto matplotlib. New figures draw on the `Axes` that a view is given.
"""

import itertools
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import is_color_like, to_hex
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.ticker import FixedFormatter, FixedLocator, MaxNLocator, NullLocator
from numpy.typing import ArrayLike

from labynb.display.figures import Drawing, flatten
from labynb.display.palette import COLORS, HUES, LINES, RAMP
from labynb.display.section import draw_seal
from labynb.display.style import book_style
from labynb.display.svg import text_size
from labynb.display.text import as_plain, number

Color = str | float
Limits = tuple[float | None, float | None]
_POINTS = 0.75  # to one of the pixels in which these classes take their sizes
_SYMBOLS = {
    **{"dot": ("o", 3.6), "speck": ("s", 1.6), "circle": ("o", 5.4), "marker": ("o", 8)},
    **{"square": ("s", 5), "triangle": ("^", 6), "diamond": ("D", 5), "cross": ("x", 5.3)},
}
_SIDES = {
    "centre": (0, 0, "center"),
    "left": (-5, 0, "right"),
    "right": (5, 0, "left"),
    "above": (0, 9, "center"),
    "below": (0, -9, "center"),
}


def _paint(color: Color) -> str:
    if not isinstance(color, str) and 0 <= color <= 1:
        return to_hex(RAMP(float(color)))
    if isinstance(color, str) and is_color_like(code := COLORS.get(color, color)):
        return code
    raise ValueError(
        f"color is {color!r}: give a number from 0 to 1, a code such as '#2b7bd1', "
        f"or one of {', '.join(COLORS)}"
    )


def _chosen(name: str, value: str, options: Mapping[str, Any]) -> Any:
    if value not in options:
        raise ValueError(f"{name} is {value!r}: choose one of {', '.join(options)}")
    return options[value]


def _columns(*values: ArrayLike) -> Any:
    return [
        a.copy() for a in np.broadcast_arrays(*(np.atleast_1d(v).astype(float) for v in values))
    ]


def _label(text: str) -> str:
    """Keep the maths that matplotlib can set, and write the rest in plain letters."""
    return text if text.count("$") < 2 or _is_mathtext(text) else as_plain(text)


def _is_mathtext(text: str) -> bool:
    try:
        text_size(text, FontProperties(), True)
    except ValueError:
        return False
    return True


class Mark:
    """Something to draw, as a function of the axes and of the options ``color`` and ``label``."""

    names: tuple[str, ...] = ()  # of the rows of a bar chart, from the top down

    def __init__(self, draw: Callable[..., object], label: str, color: Color | None) -> None:
        self._draw, self._label = draw, _label(label)
        self._color = None if color is None else _paint(color)

    def draw(self, ax: Axes, spare_colors: Iterator[str]) -> None:
        self._draw(ax, color=self._color or next(spare_colors), label=self._label)


class Curve(Mark):
    """A line through ``x`` and ``y``, with a gap wherever either is NaN."""

    def __init__(
        self,
        x: ArrayLike,
        y: ArrayLike,
        label: str = "",
        color: Color | None = None,
        *,
        style: str | None = None,
        width: float = 2,
        opacity: float = 1,
        dots: bool = False,
        steps: bool = False,
    ) -> None:
        points = _columns(x, y)
        look = {
            "linestyle": style or LINES.get(str(color), LINES["ink"])["linestyle"],
            "linewidth": _POINTS * width,
            "alpha": opacity,
            "marker": "." if dots else "",
            "drawstyle": "steps-post" if steps else "default",
        }
        super().__init__(lambda ax, **pen: ax.plot(*points, **look, **pen), label, color)


class Points(Mark):
    """Separate points, with optional error bars of ± ``xerr`` and ``yerr``."""

    def __init__(
        self,
        x: ArrayLike,
        y: ArrayLike,
        label: str = "",
        color: Color = "measured",
        *,
        symbol: str = "circle",
        hollow: bool = False,
        opacity: float = 1,
        xerr: ArrayLike | None = None,
        yerr: ArrayLike | None = None,
    ) -> None:
        points, (marker, size) = _columns(x, y), _chosen("symbol", symbol, _SYMBOLS)
        look = {"ls": "", "marker": marker, "ms": size, "alpha": opacity, "zorder": 2.1}
        look |= {"mfc": "none"} if hollow else {}

        def draw(ax: Any, **pen: Any) -> None:
            if xerr is not None or yerr is not None:
                ax.errorbar(*points, xerr=xerr, yerr=yerr, fmt="none", color=pen["color"], lw=1)
            ax.plot(*points, **look, **pen)

        super().__init__(draw, label, color)


class Marker(Points):
    """One large point. NaN hides it."""

    def __init__(
        self, x: ArrayLike, y: ArrayLike, label: str = "", color: Color = "ink", **options: Any
    ) -> None:
        super().__init__(x, y, label, color, **{"symbol": "marker", **options})


class VLine(Mark):
    """A vertical rule across the panel. NaN hides it."""

    def __init__(
        self, x: float, label: str = "", color: Color = "muted", *, style: str = "dashed"
    ) -> None:
        super().__init__(lambda ax, **pen: ax.axvline(x, ls=style, lw=1, **pen), label, color)


class HLine(Mark):
    """A horizontal rule across the panel. NaN hides it."""

    def __init__(
        self, y: float, label: str = "", color: Color = "muted", *, style: str = "dashed"
    ) -> None:
        super().__init__(lambda ax, **pen: ax.axhline(y, ls=style, lw=1, **pen), label, color)


class VSpan(Mark):
    """Shading from ``left`` to ``right``, over the whole height of the panel."""

    def __init__(self, left: float, right: float, label: str = "", color: Color = "muted") -> None:
        super().__init__(
            lambda ax, **pen: ax.axvspan(left, right, alpha=0.2, lw=0, **pen), label, color
        )


class HSpan(Mark):
    """Shading from ``low`` to ``high``, over the whole width of the panel."""

    def __init__(self, low: float, high: float, label: str = "", color: Color = "muted") -> None:
        super().__init__(
            lambda ax, **pen: ax.axhspan(low, high, alpha=0.2, lw=0, **pen), label, color
        )


class Area(Mark):
    """A filled polygon with corners ``x`` and ``y``."""

    def __init__(
        self,
        x: ArrayLike,
        y: ArrayLike,
        label: str = "",
        color: Color | None = None,
        *,
        opacity: float = 0.3,
    ) -> None:
        corners = _columns(x, y)
        super().__init__(
            lambda ax, **pen: ax.fill(*corners, alpha=opacity, lw=0, **pen), label, color
        )


class Band(Mark):
    """Shading between the curves ``low`` and ``high``, with a gap wherever either is NaN."""

    def __init__(
        self,
        x: ArrayLike,
        low: ArrayLike,
        high: ArrayLike,
        label: str = "",
        color: Color | None = None,
        *,
        opacity: float = 0.25,
    ) -> None:
        curves = _columns(x, low, high)
        super().__init__(
            lambda ax, **pen: ax.fill_between(*curves, alpha=opacity, lw=0, **pen), label, color
        )


class Stack(Mark):
    """Shares piled on one another from zero, given as ``{label: values}`` from the bottom up."""

    def __init__(
        self, x: ArrayLike, shares: Mapping[str, ArrayLike], colors: Sequence[Color] | None = None
    ) -> None:
        columns = _columns(x, *shares.values())
        look = {"labels": list(map(_label, shares)), "colors": list(map(_paint, colors or HUES))}
        super().__init__(
            lambda ax, **_: ax.stackplot(*columns, alpha=0.75, lw=0, **look), "", "ink"
        )


class Bars(Mark):
    """Bars from ``base``: upright at numbers ``at``, or lying in rows if ``at`` holds names."""

    def __init__(
        self,
        at: ArrayLike | Sequence[str],
        values: ArrayLike,
        label: str = "",
        color: Color | Sequence[Color] | None = None,
        *,
        base: ArrayLike = 0,
        width: float = 0.7,
        shift: float = 0,
    ) -> None:
        places = np.atleast_1d(at)
        if places.dtype.kind in "UO":
            self.names = tuple(map(str, places))
            places, shift = -np.arange(len(places)), -shift
        places, lengths, starts = _columns(places, values, base)
        spacing = np.diff(np.unique(places)).min() if len(set(places)) > 1 else 1
        bars = (places + spacing * shift, lengths, spacing * width, starts)
        several: Any = None if color is None or np.isscalar(color) else color
        each = {} if several is None else {"color": list(map(_paint, several)), "label": ""}

        def draw(ax: Any, **pen: Any) -> None:
            (ax.barh if self.names else ax.bar)(*bars, alpha=0.85, **(pen | each))

        super().__init__(draw, label, "ink" if each else color)  # type: ignore[arg-type]


class Histogram(Area):
    """The percentage of all ``samples`` in each bin; ``bins`` is a count or the edges."""

    def __init__(
        self, samples: ArrayLike, bins: Any = 30, label: str = "", color: Color | None = None
    ) -> None:
        samples = np.ravel(np.asarray(samples, dtype=float))
        counts, edges = np.histogram(samples[np.isfinite(samples)], bins)
        heights = np.r_[0, np.repeat(100 * counts / samples.size, 2), 0]
        super().__init__(np.repeat(edges, 2), heights, label, color, opacity=0.6)


class Regions(Mark):
    """A map of named regions: ``names[j][i]`` holds at ``x[i]``, ``y[j]``."""

    def __init__(
        self, x: ArrayLike, y: ArrayLike, names: ArrayLike, colors: Mapping[Any, Color]
    ) -> None:
        grid = np.array(names)
        if grid.shape != (np.size(y), np.size(x)):
            raise ValueError(f"names has shape {grid.shape}: give it the shape (len(y), len(x))")

        def draw(ax: Axes, **_: Any) -> None:
            for name, color in colors.items():
                ax.contourf(x, y, 1.0 * (grid == name), [0.5, 1.5], colors=_paint(color), alpha=0.4)
                ax.fill([], [], color=_paint(color), alpha=0.4, lw=0, label=_label(str(name)))

        super().__init__(draw, "", "ink")


class Text(Mark):
    """Words at a point: ``side`` is "centre", "left", "right", "above" or "below" it."""

    def __init__(
        self, x: float, y: float, text: str, color: Color = "ink", *, side: str = "centre"
    ) -> None:
        *offset, align = _chosen("side", side, _SIDES)
        at = np.ravel(_columns(x, y))

        def draw(ax: Axes, color: str, label: str) -> None:
            ax.update_datalim([at])
            ax.annotate(
                label,
                tuple(at),
                tuple(offset),
                textcoords="offset points",
                ha=align,
                va="center",
                color=color,
            )

        super().__init__(draw, text, color)


class Arrow(Mark):
    """A line through ``x`` and ``y`` with a head on its last point, or on ``both`` ends."""

    def __init__(
        self,
        x: ArrayLike,
        y: ArrayLike,
        label: str = "",
        color: Color = "ink",
        *,
        width: float = 1.4,
        both: bool = False,
    ) -> None:
        points = np.column_stack(_columns(x, y))

        def draw(ax: Any, **pen: Any) -> None:
            ax.plot(*points.T, lw=_POINTS * width, **pen)
            head = {"arrowstyle": "-|>", "color": pen["color"], "shrinkA": 0, "shrinkB": 0}
            for before, tip in [points[-2:], points[1::-1]][: (1 + both) * (len(points) > 1)]:
                ax.annotate("", tip, before, arrowprops=head, size=8)

        super().__init__(draw, label, color)


class _Marked(Drawing):
    def __init__(self, marks: Iterable[object], title: str) -> None:
        self.title = title
        self.marks: list[Any] = flatten(marks)
        for mark in self.marks:
            if not isinstance(mark, Mark):
                raise ValueError(f"marks holds a {type(mark).__name__}: give marks such as Curve")

    def _draw_marks(self, ax: Axes) -> None:
        spare_colors = itertools.cycle(HUES.values())
        for mark in self.marks:
            mark.draw(ax, spare_colors)
        if self.title:
            ax.set_title(_label(self.title))
        handles, labels = ax.get_legend_handles_labels()
        shared: dict[str, tuple[Any, ...]] = {}
        for handle, label in zip(handles, labels, strict=True):
            shared[label] = (*shared.get(label, ()), handle)
        if shared:
            ax.legend([each if each[1:] else each[0] for each in shared.values()], list(shared))


class Panel(_Marked):
    """A graph of ``marks``. Its ``height`` is in pixels, for a width of 400."""

    def __init__(
        self,
        *marks: object,
        xlabel: str = "",
        ylabel: str = "",
        title: str = "",
        xscale: str = "linear",
        yscale: str = "linear",
        xlim: Limits = (None, None),
        ylim: Limits = (None, None),
        xticks: Any = None,
        yticks: Any = None,
        clip: bool = False,
        rescale: bool = False,
        height: float | None = None,
    ) -> None:
        super().__init__(marks, title)
        names = next((mark.names for mark in self.marks if mark.names), ())
        if names:
            yticks = {-row: name for row, name in enumerate(names)}
            ylim = (0.4 - len(names), 0.6)
        self.height = height or (53 + 28 * max(len(names), 3) if names else 290)
        self.labels, self.scales, self.limits = (xlabel, ylabel), (xscale, yscale), (xlim, ylim)
        self.ticks, self.rescale = (xticks, yticks), rescale

    def show_on(self, ax: Any) -> None:
        ax.figure.set_size_inches(4.2, 4.2 * self.height / 400)
        self._draw_marks(ax)
        for name, label, scale, limits, ticks in zip(
            "xy", self.labels, self.scales, self.limits, self.ticks, strict=True
        ):
            axis = getattr(ax, f"{name}axis")
            axis.set_label_text(_label(label))
            if scale == "integer":
                axis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
            elif scale != "linear":
                getattr(ax, f"set_{name}scale")(scale)
            if any(end is not None for end in limits):
                getattr(ax, f"set_{name}lim")(*limits)
            if ticks is not None:
                named = ticks if isinstance(ticks, Mapping) else {at: number(at) for at in ticks}
                axis.set_major_locator(FixedLocator(list(named)))
                axis.set_major_formatter(FixedFormatter([_label(str(n)) for n in named.values()]))
                axis.set_minor_locator(NullLocator())


class Section(_Marked):
    """A seal as `draw_seal` draws it, with the same options, and ``marks`` in millimetres."""

    def __init__(self, seal: Any, *marks: object, title: str = "", **options: Any) -> None:
        super().__init__(marks, title)
        self.seal, self.options = seal, options
        options["shade_color"] = _paint(options.get("shade_color", "blue"))

    def show_on(self, ax: Any) -> None:
        draw_seal(ax, self.seal, **self.options)
        self._draw_marks(ax)

    def draw(self, ax: Any) -> None:
        """Draw the walls and tints alone on matplotlib axes."""
        bare: dict[str, Any] = {
            "ends": None,
            "dimensions": False,
            "shade_label": "",
            "highlight": None,
        }
        draw_seal(ax, self.seal, **self.options | bare, scale_bar=False)


def axes(height: float = 3.1, **options: Any) -> Any:
    """Return matplotlib axes as wide as a panel and ``height`` inches tall, for `figure`."""
    with book_style():
        ax = Figure(figsize=(4.3, height), layout="constrained").add_subplot(**options)
        ax.grid(False)
    return ax
