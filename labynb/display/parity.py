"""Predicted against measured flow, on which a perfect model lies along the diagonal."""

import itertools
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from labynb.display.figures import Drawing, Html, figure
from labynb.display.palette import COLORS
from labynb.display.style import PanelAxes
from labynb.inputs import Array, positive, require
from labynb.studies.calibration import Calibration
from labynb.studies.comparison import Comparison, measured_flows

MOST_TESTS = 1_000
_SYMBOLS = "os^Dx"


def draw_parity(
    ax: Axes,
    measured: Array,
    predicted: Mapping[str, Array],
    band: float = 0.1,
    include: Sequence[float] = (),
) -> None:
    """Draw each named set of flows against the measured ones, all in kg/s, on equal axes.

    A name that starts with a model's takes its colour. The shaded ``band`` is a fraction. The
    axes also ``include`` any flows listed, which can hold them still in an explorer.
    """
    require(positive("band", band) < 1, "band must be a fraction below 1", band, "Try 0.1.")
    flows = 1e3 * np.concatenate([measured, *predicted.values(), include])
    flows = flows[flows > 0]
    low, high = ends = flows.min() / 1.15, flows.max() * 1.15
    scale = "log" if high > 10 * low else "linear"
    ax.fill_between(
        ends,
        np.multiply(ends, 1 - band),
        np.multiply(ends, 1 + band),
        color=COLORS["muted"],
        alpha=0.25,
        linewidth=0,
        label=f"±{100 * band:g}%",
    )
    ax.plot(ends, ends, color=COLORS["muted"], linewidth=0.8)
    for place, ((name, values), marker) in enumerate(
        zip(predicted.items(), itertools.cycle(_SYMBOLS))
    ):
        color = COLORS.get(name.split(",")[0].lower(), "black")
        face = "none" if place >= len(_SYMBOLS) else color
        ax.plot(
            1e3 * np.asarray(measured),
            1e3 * np.asarray(values),
            marker,
            color=color,
            mfc=face,
            label=name,
        )
    ax.set(xlabel="Measured flow (g/s)", ylabel="Predicted flow (g/s)")
    ax.set(xscale=scale, yscale=scale, xlim=(low, high), ylim=(low, high))
    if isinstance(ax, PanelAxes):
        ax.figure.set_size_inches(4.2, 3.9)  # type: ignore[union-attr]
    ax.legend()


class _Parity(Drawing):
    def __init__(self, *arguments: Any) -> None:
        self._arguments = arguments

    def show_on(self, ax: Any) -> None:
        draw_parity(ax, *self._arguments)


def parity_panel(
    measured: Array,
    predicted: Mapping[str, Array],
    band: float = 0.1,
    include: Sequence[float] = (),
) -> Drawing:
    """Return what `draw_parity` draws, as an item for `figure` or for a view to return."""
    return _Parity(measured, predicted, band, include)


def parity_plot(
    result: Comparison | Calibration,
    band: float = 0.1,
    caption: str = "",
    *,
    name: str = "",
    number: str = "",
) -> Html:
    """Show the parity plot of a comparison, or of a calibration's left-out predictions.

    Of more than 1,000 tests an even sample is drawn, and the caption says so.
    """
    if isinstance(result, Calibration):
        scores = {f"{result.model}, calibrated on the other tests": result.left_out}
    elif isinstance(result, Comparison):
        scores = result.scores
    else:
        raise ValueError("result must be what compare or calibrate returned.")
    measured = measured_flows(result.rig)
    step = math.ceil(len(measured) / MOST_TESTS)
    caption = caption or "Predicted against measured flow. Above the line a model is too high."
    if step > 1:
        caption += f" One test in every {step} is drawn."
    if unsolved := [model for model, score in scores.items() if score.unsolved]:
        caption += f" Tests without a solution are missing for {', '.join(unsolved)}."
    predicted = {name: score.predicted[::step] for name, score in scores.items()}
    biases = [f"{name} {score.bias:+.0%}" for name, score in scores.items() if score.scored]
    return figure(
        parity_panel(measured[::step], predicted, band),
        caption=caption,
        name=name,
        number=number,
        alt=f"Predicted against measured flow. Mean errors: {'; '.join(biases)}.",
    )
