"""Marks that travel along streamlines. Python times the journeys, and tracers.js plays them."""

import json
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Affine2D

from labynb.display.fields import Field
from labynb.display.profiles import Floats
from labynb.display.svg import Renderer

_FASTEST = 330  # points a second on the page, at most, unless the slowing is given
_INTERVAL = 0.6  # seconds on the page between one tracer and the next on a line
_TRAIL = 0.04  # seconds of its path that a tracer shows, so that its length gives its speed
_STEP = 1.5  # points between the places whose times are stored


def journey(field: Field, line: Floats) -> Floats:
    """Return the time, in seconds, at which the fluid reaches each point of a streamline."""
    speed = field.at("speed", *((line[1:] + line[:-1]) / 2).T)
    speed = np.fmax(speed, 1e-4 * np.nanmax(field.speed))  # a line may graze a wall
    return np.r_[0, np.cumsum(1e-3 * np.hypot(*np.diff(line, axis=0).T) / speed)]


class Tracers(Artist):
    """Tracers at their starting places. In a page they carry their timetable with them."""

    def __init__(self, field: Field, lines: list[Floats], slowed: float | None) -> None:
        super().__init__()
        if slowed is not None and not 0 < slowed < np.inf:
            raise ValueError(f"tracers is {slowed}: give True, or how many times to slow them")
        self._field, self._lines, self._slowed = field, lines, slowed
        self.set(zorder=1.2, in_layout=False)

    def _tracks(self, to_points: Any, slowed: float, window: Any) -> list[Floats]:
        """Return rows of x and y in points, and time on the page, for each pass through view."""
        tracks = []
        for line in self._lines:
            points, times = to_points(line), slowed * journey(self._field, line)
            run = np.r_[0, np.cumsum(np.hypot(*np.diff(points, axis=0).T))]
            even = np.linspace(0, run[-1], max(int(run[-1] / _STEP), 12))
            track = np.column_stack([np.interp(even, run, each) for each in (*points.T, times)])
            seen = ((window.min < track[:, :2]) & (track[:, :2] < window.max)).all(axis=1)
            cuts = np.flatnonzero(np.diff(seen)) + 1
            passes = np.split(track, cuts)[int(not seen[0]) :: 2]
            tracks += [each - [0, 0, each[0, 2]] for each in passes if len(each) > 1]
        return tracks

    def draw(self, renderer: Any) -> None:
        ax: Any = self.axes
        point = ax.figure.dpi / 72
        per_metre = 1e3 * ax.bbox.width / point / ax.viewLim.width
        least = np.nanmax(self._field.speed) * per_metre / _FASTEST
        rounded = MaxNLocator(1, steps=[1, 2, 5, 10], min_n_ticks=1).tick_values(0, least)[-1]
        slowed = self._slowed or rounded
        window = ax.bbox.padded(2 * _STEP * point).transformed(Affine2D().scale(1 / point))
        tracks = self._tracks(lambda line: ax.transData.transform(line) / point, slowed, window)
        timetable, trails = [], []
        for n, (x, y, t) in enumerate(track.T for track in tracks):
            count = max(round(t[-1] / _INTERVAL), 1)
            interval = t[-1] / count  # so that a closed line has no gap where it joins
            start = interval * (0.618 * n % 1)  # the golden ratio keeps neighbours out of step
            for now in start + interval * np.arange(count):
                times = now - _TRAIL * np.array([1, 0.5, 0]) + [0, 0, 1e-3]
                trails.append(Path(point * np.c_[np.interp(times, t, x), np.interp(times, t, y)]))
            down = ax.figure.bbox.height / point - y
            rows = {"x": x.round(1), "y": down.round(1), "t": t.round(4)}
            timetable.append(
                {"count": count, "start": round(start, 4)}
                | {name: row.tolist() for name, row in rows.items()}
            )
        if not trails:
            return
        marks = PathPatch(Path.make_compound_path(*trails), fill=False, lw=1.6, capstyle="round")
        marks.set(figure=ax.figure, edgecolor="black", alpha=0.85, clip_box=ax.bbox, snap=False)
        if isinstance(renderer, Renderer):
            data = {"slowed": slowed, "trail": _TRAIL, "tracks": timetable}
            with renderer.labelled("tracers", json.dumps(data, separators=(",", ":"))):
                marks.draw(renderer)
        else:
            marks.draw(renderer)
