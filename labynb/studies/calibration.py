"""Fit a model's discharge coefficient to measured flows, and say how far to trust it."""

import inspect
import textwrap
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import stdtrit

from labynb.inputs import Array, finite, require
from labynb.models import ALL_MODELS, models_for
from labynb.roots import find_root
from labynb.studies.comparison import (
    Measurements,
    Score,
    applicable,
    as_rig,
    measured_flows,
    percent,
    predict,
    row_numbers,
)
from labynb.studies.duty import Model
from labynb.studies.rigs import Rig
from labynb.studies.sweeps import falls


@dataclass(frozen=True, repr=False)
class Calibration:
    """One constant fitted to a ``rig`` for a ``model``. Printing it gives a short report.

    Attributes
    ----------
    parameter
        ``"discharge"`` if the ``coefficient`` is a value for that option of the model. It is
        ``"factor"`` for a model that has no such option: multiply the model's flow by it.
    coefficient, interval, confidence
        The fitted value, and the ends of its confidence interval at that level.
    per_test
        The coefficient that each test alone would give; NaN where the model has no solution.
    fitted
        The model with the fitted coefficient, scored on the tests that it was fitted to.
    left_out
        Each test predicted with a coefficient fitted to the others only.
    """

    rig: Rig
    model: str
    parameter: str
    coefficient: float
    interval: tuple[float, float]
    confidence: float
    per_test: Array
    fitted: Score
    left_out: Score

    @property
    def leave_one_out_error(self) -> float:
        """The root-mean-square error of the left-out predictions, as a fraction."""
        return self.left_out.rms

    def report(self) -> str:
        """Return the coefficient, its interval and both kinds of error as text."""
        what = "discharge" if self.parameter == "discharge" else "factor on the flow"
        low, high = self.interval
        lines = [
            f"{self.model}: {what} = {self.coefficient:#.3g}, from {self.fitted.scored:,} tests",
            f"{100 * self.confidence:g}% confidence interval: {low:#.3g} to {high:#.3g}",
        ]
        for label, score in (("In sample", self.fitted), ("Left out", self.left_out)):
            lines.append(f"{label}: {percent(score.rms, '')} rms, {percent(score.worst)} at worst")
        if self.fitted.unsolved:
            lines.append(f"Tests without a solution, and not used: {self.fitted.unsolved:,}")
        lines += [
            textwrap.fill(f"- {note}", 79, subsequent_indent="  ") for note in self.fitted.notes
        ]
        return "\n".join(lines)

    def __repr__(self) -> str:
        return self.report()


def calibrate(
    measurements: Measurements,
    model: Model | None = None,
    *,
    confidence: float = 0.95,
    options: Mapping[str, Any] | None = None,
    **reading: Any,
) -> Calibration:
    """Fit one discharge coefficient, with a confidence interval and a leave-one-out error.

    Each test gives the coefficient with which the model meets it exactly. The estimate is their
    geometric mean, which minimises the squared logarithmic errors if flow is proportional to the
    coefficient. The interval is Student's, on the logarithms. It takes the tests' errors to be
    independent, so it cannot show an error that they share, such as a mismeasured clearance.

    A model with no ``discharge`` option (the estimate, Martin's, Han's, and those for slots) gets a
    factor on its whole flow in place of one. The time taken is proportional to the number of tests.

    Parameters
    ----------
    measurements, **reading
        As for :func:`~labynb.studies.comparison.compare`.
    model
        A model or its name: by default the first of egli, fanno, marching and han that applies.
    confidence
        The level of the interval, between 0 and 1.
    options
        The model's other keywords, as in ``{"inlet": "static"}``.

    Examples
    --------
    >>> from labynb.studies.rigs import air_labyrinth
    >>> fit = calibrate(air_labyrinth(), "stodola")
    >>> round(fit.coefficient, 2), fit.leave_one_out_error > fit.fitted.rms
    (1.01, True)
    """
    confidence = finite("confidence", confidence)
    within = np.ndim(confidence) == 0 and 0 < confidence < 1
    require(within, "confidence must be one number between 0 and 1", confidence, "Try 0.95.")
    others = dict(options or {})
    if "discharge" in others:
        raise ValueError("options must not set discharge, which is what is being fitted.")
    rig = as_rig(measurements, reading)
    measured = measured_flows(rig)
    name = applicable(rig, model or _usual_model(rig))
    has_discharge = "discharge" in inspect.signature(ALL_MODELS[name].leakage).parameters
    unit_flows, unit_notes = predict(
        rig, name, others | ({"discharge": 1.0} if has_discharge else {})
    )
    solved = unit_flows > 0
    size = int(solved.sum())
    if size < 2:
        raise ValueError(f"Calibration needs two or more tests that {name} can solve, not {size}.")

    doubts: list[str] = []

    def score(coefficient: Any) -> Score:
        if has_discharge:
            given = others | {"discharge": np.where(solved, coefficient, 1.0)}
            flows, notes = predict(rig, name, given)
        else:
            flows, notes = coefficient * unit_flows, unit_notes
        flows = np.where(solved, flows, np.nan)
        return Score(flows, flows / measured - 1, (*notes, *doubts))

    per_test = measured / np.where(solved, unit_flows, np.nan)
    if not np.all(abs(score(per_test).error[solved]) < 1e-9):
        # Flow is not proportional to the coefficient near a sonic limit, or if Re feeds back.
        near = np.where(solved, per_test, 1.0)
        per_test = find_root(lambda trial: score(trial).error, near / 4, near * 4, tolerance=1e-9)
        if (missed := solved & np.isnan(per_test)).any():
            raise ValueError(
                f"Row {row_numbers(rig)[missed][0]}: no discharge coefficient makes {name} give "
                "this mass_flow, which may be above the sonic limit. Check it and the clearance."
            )
        curves = np.array([score(near * step).predicted for step in np.geomspace(1 / 4, 4, 9)])
        if (turning := falls(curves).any(axis=0)).any():
            doubts.append(
                f"Row {row_numbers(rig)[turning][0]}: the flow is not monotonic in the discharge "
                "coefficient, so another value may fit as well."
            )

    logs = np.log(per_test)
    mean = np.nanmean(logs)
    half_width = stdtrit(size - 1, (1 + confidence) / 2) * np.nanstd(logs, ddof=1) / np.sqrt(size)
    return Calibration(
        rig,
        name,
        parameter="discharge" if has_discharge else "factor",
        coefficient=float(np.exp(mean)),
        interval=(float(np.exp(mean - half_width)), float(np.exp(mean + half_width))),
        confidence=confidence,
        per_test=per_test,
        fitted=score(np.exp(mean)),
        left_out=score(np.exp((size * mean - logs) / (size - 1))),
    )


def _usual_model(rig: Rig) -> str:
    suited = models_for(rig.seal, rig.fluid)
    return next((name for name in ("egli", "fanno", "marching") if name in suited), "han")
