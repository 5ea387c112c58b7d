"""An artist whose parts keep their size in points, whatever limits the axes end up with."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.colors import to_rgba
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Bbox
from numpy.typing import ArrayLike

from labynb.display.palette import COLORS

_STYLES: dict[str, dict[str, Any]] = {
    "metal": {"facecolor": to_rgba(COLORS["muted"], 0.4), "linewidth": 0},
    "thin": {"fill": False, "linewidth": 0.7},
    "dotted": {"fill": False, "linewidth": 0.7, "linestyle": ":"},
    "flow": {"fill": False, "linewidth": 1.1},
    "heavy": {"fill": False, "linewidth": 2},
    "head": {"facecolor": "black", "linewidth": 0.5},
}


class Pen:
    """Gathers lines and words in data units. One point is ``across`` in x and ``up`` in y."""

    def __init__(self, ax: Any) -> None:
        self.view = ax.viewLim
        self.across, self.up = np.abs(self.view.size / ax.bbox.size) * ax.figure.dpi / 72
        self._paths: dict[str, list[Path]] = {style: [] for style in _STYLES}
        self._fills: list[Artist] = []
        self._texts: list[Artist] = []

    def line(self, x: ArrayLike, y: ArrayLike, style: str = "thin") -> None:
        self._paths[style].append(Path(np.column_stack(np.broadcast_arrays(x, y))))

    def metal(self, x: ArrayLike, y: ArrayLike) -> None:
        self.line(x, y, "metal")

    def fill(self, x: ArrayLike, y: ArrayLike, color: Any) -> None:
        self._fills.append(PathPatch(Path(np.c_[x, y]), facecolor=color, linewidth=0))

    def arrow(self, x: ArrayLike, y: ArrayLike, both: bool = False, style: str = "thin") -> None:
        self.line(x, y, style)
        points = np.asarray(self._paths[style][-1].vertices)
        for end in [points[-2:], points[1::-1]][: 1 + both]:
            self.head(end[:, 0], end[:, 1])

    def head(self, x: ArrayLike, y: ArrayLike, size: float = 1) -> None:
        """Draw the head of an arrow that runs from the first of two points to the second."""
        point = np.array([self.across, self.up])
        before, tip = np.c_[x, y] / point
        along = size * (tip - before) / max(np.hypot(*(tip - before)), 1e-9)
        base, side = tip - 5 * along, 1.7 * along[::-1] * [-1, 1]
        self._paths["head"].append(Path(np.array([tip, base + side, base - side, tip]) * point))

    def text(self, x: float, y: float, words: str, ha: Any = "center", size: float = 10) -> None:
        self._texts.append(Text(x, y, words.strip(), ha=ha, va="center_baseline", size=size))

    def artists(self) -> list[Artist]:
        lines: list[Artist] = [
            PathPatch(
                Path.make_compound_path(*paths),
                edgecolor="black",
                joinstyle="round",
                **_STYLES[style],
            )
            for style, paths in self._paths.items()
            if paths
        ]
        return self._fills + lines + self._texts


class Sketch(Artist):
    """What ``sketch`` draws with a `Pen`, cut off ``reach`` points below and above the axes."""

    def __init__(
        self, sketch: Callable[[Pen], None], zorder: float, reach: tuple[float, float] | None = None
    ) -> None:
        super().__init__()
        self._sketch, self._reach = sketch, reach
        self.set_zorder(zorder)
        self.set_clip_on(False)

    def _window(self) -> Any:
        ax: Any = self.axes
        if self._reach is None:
            return None
        below, above = np.multiply(self._reach, ax.figure.dpi / 72 * (not ax.axison))
        return Bbox(ax.bbox.get_points() + [[0, -below], [0, above]])

    def _artists(self) -> list[Artist]:
        ax: Any = self.axes
        pen, window = Pen(ax), self._window()
        self._sketch(pen)
        artists = pen.artists()
        for artist in artists:
            artist.set_figure(ax.figure)
            artist.set_transform(ax.transData)
            artist.set_clip_box(window)
        return artists

    def draw(self, renderer: Any) -> None:
        for artist in self._artists():
            artist.draw(renderer)

    def get_window_extent(self, renderer: Any = None) -> Bbox:
        if self._reach is not None:
            return self._window()
        boxes = [artist.get_window_extent(renderer) for artist in self._artists()]
        return Bbox.union(boxes) if boxes else Bbox.null()
