"""Set every model that applies beside measured flows."""

import html
import inspect
import os
import re
import textwrap
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from labynb import labels
from labynb.inputs import Array, choice, positive, sweep_shape
from labynb.models import ALL_MODELS, models_for
from labynb.ranges import collect_notes
from labynb.studies.duty import Model
from labynb.studies.riglog import RigLog, read_log
from labynb.studies.rigs import Rig
from labynb.studies.sweeps import blocks, first_refused, take
from labynb.studies.text import TextFrame

Measurements: TypeAlias = Rig | str | os.PathLike[str]

_RANGE = "The estimate is the recommended model. Its range holds {:,} of {:,} measured flows."
_LEGEND = (
    "Error = predicted/measured - 1. Bias is its mean, scatter its standard deviation, and worst "
    "the one furthest from zero. Unsolved tests, for which a model has no solution, are not scored."
)


@dataclass(frozen=True)
class Score:
    """How one model's flows compare with the measured ones. Errors are fractions, not per cent.

    Attributes
    ----------
    predicted
        The model's mass flow for each test, in kg/s; NaN where it has no solution.
    error
        predicted/measured − 1 for each test.
    notes
        What the model said of its range, a sentence or two each.
    in_range
        For the estimate, whether each measured flow lies from its ``low`` to its ``high``.
    """

    predicted: Array
    error: Array
    notes: tuple[str, ...] = ()
    in_range: Array | None = None

    @property
    def scored(self) -> int:
        """The number of tests for which the model has a solution."""
        return len(self._errors)

    @property
    def unsolved(self) -> int:
        """The number of tests for which it has none."""
        return len(self.error) - self.scored

    @property
    def bias(self) -> float:
        """The mean error."""
        return self._statistic(np.mean)

    @property
    def scatter(self) -> float:
        """The errors' sample standard deviation; NaN for fewer than two."""
        return self._statistic(lambda errors: errors.std(ddof=1), least=2)

    @property
    def rms(self) -> float:
        """The root-mean-square error, which counts both bias and scatter."""
        return self._statistic(lambda errors: np.sqrt(np.mean(errors**2)))

    @property
    def worst(self) -> float:
        """The error furthest from zero, with its sign."""
        return self._statistic(lambda errors: errors[np.argmax(abs(errors))])

    @property
    def _errors(self) -> Array:
        return self.error[~np.isnan(self.error)]

    def _statistic(self, of: Any, least: int = 1) -> float:
        with np.errstate(all="ignore"):
            return float(of(self._errors)) if self.scored >= least else np.nan


@dataclass(frozen=True, repr=False)
class Comparison:
    """The models' ``scores``, by name, against a ``rig``. Printing it gives the report."""

    rig: Rig
    scores: dict[str, Score]

    @property
    def measured(self) -> Array:
        """The measured mass flow of each test, in kg/s."""
        return measured_flows(self.rig)

    def summary(self) -> TextFrame:
        """Return a DataFrame with a row for each model, and its errors in per cent."""
        rows = [
            (score.scored, score.unsolved, 100 * score.bias, 100 * score.scatter, 100 * score.worst)
            for score in self.scores.values()
        ]
        columns = ["scored", "unsolved", "bias [%]", "scatter [%]", "worst [%]"]
        return TextFrame(rows, index=list(self.scores), columns=columns).rename_axis("model")

    def table(self) -> TextFrame:
        """Return a DataFrame with a row for each test: its extra columns, flow and errors."""
        columns: dict[str, Any] = {"measured [kg/s]": self.measured}
        columns |= {f"{name} error [%]": 100 * score.error for name, score in self.scores.items()}
        extras = self.rig.extras if isinstance(self.rig, RigLog) else {}
        extras = {f"{name} (log)" if name in columns else name: extras[name] for name in extras}
        return TextFrame(extras | columns, index=row_numbers(self.rig)).rename_axis("row")

    def report(self) -> str:
        """Return the scores and notes as text, which does not depend on how a log was saved."""
        layout = "{:<12}{:>8}{:>10}{:>11}{:>11}{:>11}"
        lines = [
            self._title(),
            "",
            layout.format(*["model", "scored", "unsolved", "bias", "scatter", "worst"]),
        ]
        for name, score in self.scores.items():
            errors = percent(score.bias), percent(score.scatter, sign=""), percent(score.worst)
            lines.append(layout.format(name, score.scored, score.unsolved, *errors))
        for paragraph in self._remarks():
            lines += ["", textwrap.fill(paragraph, 79)]
        if notes := self._notes():
            lines += ["", "Notes"]
            lines += [textwrap.fill(f"- {note}", 79, subsequent_indent="  ") for note in notes]
        return "\n".join(lines)

    def __repr__(self) -> str:
        return self.report()

    def _repr_html_(self) -> str:
        summary = self.summary().reset_index()
        table = summary.to_html(index=False, float_format="{:z.1f}".format, na_rep="–", border=0)
        table = re.sub("<(td|th)>", r'<\1 style="padding: 0.2em 0.6em; text-align: right">', table)
        notes = "".join(f"<li>{html.escape(note)}</li>" for note in self._notes())
        return (
            f'<div style="font-size: 0.9em"><p>{self._title()}</p>'
            f'<div style="overflow-x: auto; margin-bottom: 0.8em">{table}</div>'
            f"<p>{'</p><p>'.join(self._remarks())}</p><ul>{notes}</ul></div>"
        )

    def _title(self) -> str:
        size, kind = len(self.measured), type(self.rig.seal).__name__.lower()
        return f"{size:,} test{'s' * (size != 1)} of a {kind} seal."

    def _remarks(self) -> list[str]:
        held = [score.in_range for score in self.scores.values() if score.in_range is not None]
        return [_RANGE.format(tests.sum(), tests.size) for tests in held] + [_LEGEND]

    def _notes(self) -> list[str]:
        """Return each note once, led by the models that gave it."""
        models: dict[str, list[str]] = {}
        for name, score in self.scores.items():
            for note in score.notes:
                models.setdefault(note.removeprefix(f"{name}: "), []).append(name)
        notes = [f"{', '.join(names)}: {note}" for note, names in models.items()]
        if not any(0.1 < 1 + score.bias < 10 for score in self.scores.values()):
            notes.append("No model is within a factor of ten. Check the units and the fluid.")
        return notes


def compare(
    measurements: Measurements,
    *,
    models: Iterable[Model] | Model | None = None,
    options: Mapping[str, Mapping[str, Any]] | None = None,
    with_estimate: bool = False,
    **reading: Any,
) -> Comparison:
    """Run every model that applies on a set of measurements, and score it. Nothing is fitted.

    Range warnings are not issued, but kept in each score's ``notes``.

    Parameters
    ----------
    measurements
        The path of a rig log, or a :class:`~labynb.studies.rigs.Rig` with measured flows.
    models
        The models to run, or their names, if not all the published ones that apply.
    options
        Keywords for the models, by name, as in ``{"egli": {"discharge": 0.7}}``.
    with_estimate
        Whether to score :func:`labynb.estimate` before them, as ``labynb compare`` does.
    **reading
        For a path, the keywords of :func:`~labynb.studies.riglog.read_log`, such as ``fluid``.

    Examples
    --------
    >>> from labynb.studies.rigs import air_labyrinth
    >>> score = compare(air_labyrinth()).scores["martin"]
    >>> score.scored, abs(score.worst) < 0.15
    (5, True)
    """
    rig = as_rig(measurements, reading)
    measured = measured_flows(rig)
    if models is None:
        models = models_for(rig.seal, rig.fluid)
    several = isinstance(models, Iterable) and not isinstance(models, str)
    listed: Any = models if several else [models]
    names = [applicable(rig, model) for model in [*["estimate"] * with_estimate, *listed]]
    if not names:
        raise ValueError("No model to run: none was named, or none is for this seal and fluid.")
    options = options or {}
    if not isinstance(options, Mapping) or not all(
        isinstance(o, Mapping) for o in options.values()
    ):
        raise ValueError("options must give keywords by model, as {'egli': {'discharge': 0.7}}.")
    chosen = {choice("options", name, names): given for name, given in options.items()}
    scores = {}
    for name in dict.fromkeys(names):
        fields = ("mass_flow", "low", "high") if name == "estimate" else ("mass_flow",)
        (predicted, *ends), notes = _results(rig, name, chosen.get(name, {}), fields)
        in_range = (ends[0] <= measured) & (measured <= ends[1]) if ends else None
        with np.errstate(over="ignore"):
            scores[name] = Score(predicted, predicted / measured - 1, notes, in_range)
    return Comparison(rig, scores)


def as_rig(measurements: Measurements, reading: dict[str, Any]) -> Rig:
    """Return ``measurements`` if it is a rig, or else read it as the path of a log."""
    for keyword in reading:
        choice("keyword", keyword, inspect.signature(read_log).parameters)
    if not isinstance(measurements, Rig):
        return read_log(measurements, **reading)
    if reading:
        raise ValueError(f"{', '.join(reading)} is for reading a file, but a Rig was given.")
    return measurements


def applicable(rig: Rig, model: Model) -> str:
    """Return the name of the model that was meant, which must apply to this rig."""
    typed = next((name for name, module in ALL_MODELS.items() if module is model), model)
    name = choice("model", typed, ALL_MODELS)
    suited = models_for(rig.seal, rig.fluid, with_estimate=True)
    if name not in suited:
        raise ValueError(f"{name} is not for this seal and fluid. Choose from {', '.join(suited)}.")
    return name


def measured_flows(rig: Rig) -> Array:
    """Return a rig's measured mass flows in kg/s, one for each test."""
    if rig.measured is None:
        raise ValueError("This rig has no measured flows. Give it measured=, in kg/s.")
    measured = np.atleast_1d(positive("measured", rig.measured, "kg/s"))
    conditions = {
        name: np.empty(np.shape(getattr(rig, name))) for name in ("p_in", "p_out", "T_in")
    }
    shape = sweep_shape(seal=rig.seal, **vars(rig.fluid), **conditions, measured=measured)
    if shape != (measured.size,) or not measured.size:
        raise ValueError(f"measured must list one flow for each test; the sweep has shape {shape}.")
    return measured


def row_numbers(rig: Rig) -> Array:
    """Return each test's row in its file, or count from 1 for a rig that has none."""
    return rig.rows if isinstance(rig, RigLog) else np.arange(1, len(measured_flows(rig)) + 1)


def predict(rig: Rig, name: str, options: Mapping[str, Any]) -> tuple[Array, tuple[str, ...]]:
    """Return a model's mass flow for each of a rig's tests, and its notes."""
    (flows,), notes = _results(rig, name, options, ("mass_flow",))
    return flows, notes


def _results(
    rig: Rig, name: str, options: Mapping[str, Any], fields: tuple[str, ...]
) -> tuple[Array, tuple[str, ...]]:
    """Return a row of flows for each of the ``fields`` of a model's result, and its notes."""
    leakage, rows = ALL_MODELS[name].leakage, row_numbers(rig)
    arguments = dict(zip(("seal", "fluid", "p_in", "p_out", "T_in"), rig.inputs, strict=True))
    ignored = []
    for column, values in (rig.motion if isinstance(rig, RigLog) else {}).items():
        if column in inspect.signature(leakage).parameters:
            arguments[column] = values
        elif values.any():
            ignored.append(f"{column} is ignored, as the model has no rotation.")
    if np.any(rig.seal.dimensions().get("wedge_angle")) and name != "marching":
        ignored.append("wedge_angle is ignored, as the model takes no account of a tooth's flanks.")
    arguments |= options
    # Blocks are cut by position, so labels are compared first.
    given = rig.seal.dimensions() | vars(rig.fluid) | arguments
    labels.require_agreement(given | {"measured": rig.measured})

    def run(part: slice) -> Any:
        return leakage(**take(arguments, part))

    flows = np.empty((len(fields), len(rows)))
    with collect_notes() as notes:
        for part in blocks(len(rows), name):
            try:
                result = run(part)
            except ValueError as refusal:
                index, error = first_refused(run, part, refusal)
                reason = re.sub(r" at index \d+", "", str(error))
                place = "" if options and index == 0 else f"Row {rows[index]}, "
                raise ValueError(f"{place}{name}: {reason}") from None
            for row, field in zip(flows, fields, strict=True):
                row[part] = getattr(result, field)
    flows[np.isinf(flows)] = np.nan
    return flows, (*ignored, *_merged(notes))


def _merged(notes: list[str]) -> list[str]:
    """Of notes that differ only in their figures, as those of a long log do, keep the first."""
    alike: dict[str, list[str]] = {}
    for note in notes:
        alike.setdefault(re.sub(r"-?\d[\d.,e+-]*( to -?\d[\d.,e+-]*)?", "#", note), []).append(note)
    return [
        first + " Other tests give similar notes." * bool(more) for first, *more in alike.values()
    ]


def percent(fraction: float, sign: str = "+") -> str:
    """Return a fraction in per cent, to one decimal, or a dash for NaN.

    >>> percent(-0.1234), percent(-1e-9), percent(float("nan"))
    ('-12.3%', '+0.0%', '-')
    """
    if np.isnan(fraction):
        return "-"
    return f"{fraction:{sign}z.1%}" if abs(fraction) < 1000 else f"{100 * fraction:{sign}.0e}%"
