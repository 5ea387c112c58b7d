"""The book's style sheet, and the axes that a view is given."""

import pickle
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure
from matplotlib.legend import Legend

from labynb.display.palette import RAMP
from labynb.display.svg import Renderer

#: The style sheet, for ``plt.style.use(STYLE)`` in figures of your own.
STYLE = Path(__file__).parent / "static" / "book.mplstyle"
_LOOKS = ["color", "facecolor", "edgecolor", "alpha", "linestyle", "linewidth", "hatch"]
_LOOKS += ["marker", "markersize", "markerfacecolor", "markeredgecolor"]
_MOST_LEGENDS = 256


@contextmanager
def book_style() -> Iterator[None]:
    """Draw in the book's style, and leave the reader's own settings as they were."""
    with matplotlib.rc_context({**_settings(), "image.cmap": RAMP.name}):
        yield


@cache
def _settings() -> Any:
    return matplotlib.rc_params_from_file(STYLE, use_default_template=False)


class PanelAxes(Axes):
    """Axes whose legend, unless it is given a place, stands below them and so hides no line."""

    legend_below: Legend | None = None

    def legend(self, *args: Any, **options: Any) -> Any:
        if len(args) == 1 or options.keys() & {"loc", "bbox_to_anchor", "labels"}:
            return super().legend(*args, **options)
        if "handles" in options:
            handles = list(options.pop("handles"))
            labels = [handle.get_label() for handle in handles]
        else:
            handles, labels = args or self.get_legend_handles_labels()
        width = self.figure.bbox.width
        # A legend takes longer to make than the lines that it names, and seldom changes.
        key = (width, repr(options), *labels, *map(_look, handles))
        if key not in _legends:
            if len(_legends) > _MOST_LEGENDS:
                _legends.clear()
            _legends[key] = _legend(list(handles), list(labels), width, options)
        self.legend_below = _legends[key] if labels else None
        return _legends[key]


_legends: dict[Hashable, Legend] = {}


def _look(handle: Any) -> Any:
    if isinstance(handle, tuple):  # bars or error bars, which are shown by their first parts
        return type(handle), *map(_look, handle[:3])
    looks = [getattr(handle, f"get_{name}", type(None))() for name in _LOOKS]
    if isinstance(handle, PathCollection):  # a scatter plot, whose marker is a path
        looks += [path.vertices for path in handle.get_paths()[:1]]
    return type(handle), *(v.tobytes() if isinstance(v, np.ndarray) else str(v) for v in looks)


def _legend(handles: list[Any], labels: list[str], width: float, options: Any) -> Legend:
    """Return a legend on a figure of its own, in as few rows as fit ``width`` points."""
    figure, renderer = Figure(figsize=(width / 72, 1), dpi=72), Renderer(width, 72)
    for rows in range(1, max(len(labels), 1) + 1):
        figure.legends.clear()
        columns = {} if "ncol" in options else {"ncols": max(-(-len(labels) // rows), 1)}
        place = {"loc": "upper center", "borderaxespad": 0, "borderpad": 0.2}
        legend = figure.legend(handles, labels, **{**columns, **place, **options})
        box = legend.get_window_extent(renderer)
        if box.width <= width:
            break
    figure.set_size_inches(width / 72, max(box.height, 1) / 72)
    return legend


def new_axes() -> PanelAxes:
    """Return empty axes on a figure of their own, whose pixels are points."""
    return pickle.loads(_empty_axes())  # a third of the time that making them takes


@cache
def _empty_axes() -> bytes:
    with book_style():
        ax = Figure(dpi=72, layout="constrained").add_subplot(axes_class=PanelAxes)
        locators: list[Any] = [ax.xaxis.get_major_locator(), ax.yaxis.get_major_locator()]
        for locator in locators:
            locator.set_params(steps=[1, 2, 5, 10])
        return pickle.dumps(ax)
