"""Design questions, put to any leakage model.

Each function that takes a ``model`` (``labynb.estimate``, a module such as ``labynb.martin``, or
the name of one) goes on with that model's arguments, options included. Range warnings are about
the answer, not about the seals that were tried on the way to it.
"""

import contextlib
import dataclasses
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from labynb import labels
from labynb.fluids import Fluid
from labynb.inputs import MAX_TEETH, Array, Given, Number, choice, positive, require, sweep_shape
from labynb.models import ALL_MODELS, models_for
from labynb.ranges import collect_notes, note, warns_once
from labynb.results import frozen
from labynb.roots import find_root
from labynb.seals import Labyrinth, PerTooth, Seal
from labynb.studies.duty import Duty, Model, require_single
from labynb.studies.sweeps import falls

_TIGHTEST = 1e-6  # m
_WIDEST = 0.5  # of the radius
_SCAN_POINTS = 96
_STEP = 1e-4


@dataclasses.dataclass(frozen=True)
class ToothCount:
    """The tooth count that leaks least in a given length.

    Attributes
    ----------
    teeth, pitch, mass_flow
        The best count, its pitch in m, and its leakage in kg/s.
    at_limit
        Whether the leakage was still falling when no more teeth could be tried. The count is then
        set by the geometry, and is no optimum.
    counts, flows
        Every count tried, and its leakage: NaN where the model has no solution.
    """

    teeth: int
    pitch: float
    mass_flow: float
    at_limit: bool
    counts: Array
    flows: Array


@warns_once
def best_tooth_count(
    model: Model,
    seal: Labyrinth,
    fluid: Fluid,
    p_in: Given,
    p_out: Given,
    T_in: Given = None,
    *,
    length: Given = None,
    min_pitch: Given = None,
    **options: Any,
) -> ToothCount:
    """Try every tooth count n that fits in ``length``, at a pitch of length/n.

    ``length`` is in m, and is by default the seal's own teeth × pitch. The pitch must exceed the
    tip width, and be at least ``min_pitch`` if that is given. If the best count is merely the last
    one that could be tried, ``at_limit`` and a warning say so. So does a warning if the curve has
    more than one minimum.

    >>> import labynb as lb
    >>> seal = lb.Labyrinth(0.1, 0.3e-3, teeth=5, pitch=5e-3, tip_width=0.5e-3, tooth_height=4e-3)
    >>> best = best_tooth_count(lb.vermes, seal, lb.AIR, p_in=2e5, p_out=1e5, T_in=300)
    >>> best.teeth, best.at_limit
    (10, False)
    """
    duty = Duty.read(model, fluid, p_in, p_out, T_in, options)
    if not isinstance(seal, Labyrinth):
        raise ValueError(f"seal must be a Labyrinth to have teeth, not a {type(seal).__name__}.")
    for name, value in (seal.dimensions() | options).items():
        if isinstance(value, PerTooth):
            raise ValueError(f"{name} is PerTooth, which fixes the tooth count. Give one value.")
    length = seal.teeth * seal.pitch if length is None else positive("length", length, "m")
    min_pitch = 0.0 if min_pitch is None else positive("min_pitch", min_pitch, "m")
    shape = sweep_shape(flow=duty.trial(seal), length=length, min_pitch=min_pitch)
    require_single("best_tooth_count", shape)

    counts = np.arange(1, MAX_TEETH + 1)
    pitches = length / counts
    # The slack keeps round-off from deciding a count that fits exactly.
    fits = (pitches > seal.tip_width * (1 + 1e-9)) & (pitches >= min_pitch * (1 - 1e-9))
    require(fits[0], "length must exceed tip_width, and be at least min_pitch", length)
    counts, pitches = counts[fits], pitches[fits]
    flows = duty.trial(seal.replace(teeth=counts, pitch=pitches))
    if not np.any(flows > 0):
        raise ValueError(
            "No tooth count gives a flow to compare. Check that p_out is below p_in, and call "
            "the model's leakage to see whether it has a solution for this seal."
        )

    best = int(np.nanargmin(flows))
    teeth, pitch = int(counts[best]), float(pitches[best])
    at_limit = bool(np.isnan(flows[best + 1 :]).all())
    if at_limit:
        note(
            f"best_tooth_count: the leakage is still falling at {teeth} teeth, the most that "
            "could be tried in this length. That is a limit, not an optimum."
        )
    # From the best count the leakage should rise steadily, to either side.
    dips = np.r_[falls(flows[best::-1])[:0:-1], falls(flows[best:])]
    if dips.any():
        other = counts[dips][flows[dips].argmin()]
        note(
            f"best_tooth_count: the leakage is not monotonic on each side of the best count, "
            f"{teeth}: it has another minimum at {other}. Plot flows against counts before you "
            "use either."
        )
    mass_flow = duty.flow(seal.replace(teeth=teeth, pitch=pitch))
    return ToothCount(teeth, pitch, mass_flow, at_limit, frozen(counts, counts.shape), flows)


@warns_once
def largest_clearance(
    model: Model,
    seal: Seal,
    fluid: Fluid,
    p_in: Given,
    p_out: Given,
    T_in: Given = None,
    *,
    budget: Given,
    **options: Any,
) -> Any:
    """Return the clearance in m at which the leakage first reaches ``budget``, in kg/s.

    The search runs from 1 µm to half the radius; where it finds nothing, the result is NaN and a
    warning says so. If the leakage falls anywhere as the gap widens, a warning gives the span, and
    any wider clearance that also meets the budget. Arrays are sweeps. A ``PerTooth`` clearance is
    scaled as a whole, and comes back as a ``PerTooth``.

    >>> import labynb as lb
    >>> seal = lb.Labyrinth(0.1, 0.3e-3, teeth=5, pitch=5e-3, tip_width=0.5e-3, tooth_height=4e-3)
    >>> round(1e3 * largest_clearance(lb.martin, seal, lb.AIR, 2e5, 1e5, 300, budget=0.03), 3)
    0.193
    """
    duty = Duty.read(model, fluid, p_in, p_out, T_in, options)
    budget = positive("budget", budget, "kg/s")
    shape = sweep_shape(flow=duty.trial(seal), budget=budget)
    given = seal.dimensions() | vars(fluid) | duty.conditions | options
    labels.require_agreement(given | {"budget": budget})

    def opened(log_scale: Any) -> Seal:
        return seal.replace(clearance=_scaled(seal.clearance, np.exp(log_scale)))

    def excess(log_scale: Any) -> Array:
        """No solution counts as over budget."""
        return np.nan_to_num(duty.trial(opened(log_scale)) / budget - 1, nan=1e3)

    # The flow need not rise steadily, nor exist everywhere, so scan for the first crossing.
    widest_gap = _extreme(np.max, seal.clearance)
    first = np.broadcast_to(np.log(_TIGHTEST / widest_gap), shape)
    last = np.log(_WIDEST * _extreme(np.min, seal.radius) / widest_gap)
    scan = np.linspace(first, last, _SCAN_POINTS)
    flows = duty.trial(opened(scan))
    over = ~(flows <= budget)
    crossing = ~over[:-1] & over[1:]

    def crossed(index: Any) -> Array:
        low, step = np.take_along_axis(scan, index[None], axis=0)[0], scan[1] - scan[0]
        part = find_root(lambda part: excess(low + (part - 1) * step), 1.0, 2.0, 1e-10)
        return np.where(np.isnan(part), 0.0, low + (part - 1) * step)

    root = crossed(crossing.argmax(axis=0))
    if (falling := falls(flows)).any():
        gaps = 1e3 * widest_gap * np.exp(scan)
        message = (
            "largest_clearance: the model's leakage is not monotonic: it falls as the gap widens "
            f"from about {gaps[:-1][falling[1:]].min():.2g} to {gaps[falling].max():.2g} mm, which "
            "suggests a correlation outside its range. The result is the first crossing of the "
            "budget."
        )
        if (again := crossing.sum(axis=0) > 1).any():
            latest = np.exp(crossed(len(crossing) - 1 - crossing[::-1].argmax(axis=0)))
            widest = np.max(1e3 * widest_gap * latest, where=again, initial=0)
            message += f" The budget is also met at {widest:.3g} mm{' in one case' * bool(shape)}."
        note(f"{message} Plot the curve, or use labynb.estimate.")

    # A crossing may be only the edge of the model's solutions.
    found = crossing.any(axis=0) & np.isfinite(duty.trial(opened(root + 1e-6)))
    if not found.all():
        note(
            "largest_clearance: the model's leakage does not reach the budget at any clearance "
            "from 1 µm to half the radius for which it has a solution. The result is NaN there."
        )
    root = np.where(found, root - 1e-9, 0.0)  # errs on the side of the budget
    duty.flow(opened(root))
    return _scaled(seal.clearance, frozen(np.where(found, np.exp(root), np.nan), shape))


@warns_once
def sensitivities(
    model: Model,
    seal: Seal,
    fluid: Fluid,
    p_in: Given,
    p_out: Given,
    T_in: Given = None,
    **options: Any,
) -> dict[str, Number]:
    """Return ∂ln ṁ/∂ln x, the per cent of leakage for one per cent of x, by the name of x.

    Each dimension that is not zero, each pressure and the temperature is varied alone, with the
    fluid's constants held. A ``PerTooth`` is scaled as a whole. ``teeth`` compares one tooth more
    with one fewer at the same pitch, and is left out if anything is ``PerTooth``.

    >>> import labynb as lb
    >>> seal = lb.Labyrinth(0.1, 0.3e-3, teeth=5, pitch=5e-3, tip_width=0.5e-3, tooth_height=4e-3)
    >>> found = sensitivities(lb.egli, seal, lb.AIR, p_in=2e5, p_out=1e5, T_in=300, discharge=0.7)
    >>> round(found["clearance"], 2), round(found["T_in"], 2)
    (1.19, -0.5)
    """
    duty = Duty.read(model, fluid, p_in, p_out, T_in, options)
    nominal = duty.flow(seal)
    ratio = duty.conditions["p_out"] / duty.conditions["p_in"]
    require(ratio < 1, "p_out must be below p_in, or there is no flow to vary", ratio)
    dimensions = seal.dimensions()

    def slope(name: str, step: Number) -> Number:
        ends = []
        for change in (-step, step):
            value = _scaled((dimensions | duty.conditions)[name], np.exp(change))
            end: Any = 0.0, nominal  # stays if a step to this side makes an impossible seal
            if name in duty.conditions:
                end = change, duty.trial(seal, **{name: value})
            else:
                with contextlib.suppress(ValueError):
                    end = change, duty.trial(seal.replace(**{name: value}))
            ends.append(end)
        (before, low), (after, high) = ends
        return np.log(high / low) / (after - before)

    found = {}
    for name, value in dimensions.items():
        if name != "teeth" and np.any(value.stacked() if isinstance(value, PerTooth) else value):
            found[name] = slope(name, _STEP)
    listed = any(isinstance(value, PerTooth) for value in (dimensions | options).values())
    if isinstance(seal, Labyrinth) and not listed:
        fewer, more = np.maximum(seal.teeth - 1, 1), np.minimum(seal.teeth + 1, MAX_TEETH)
        gain = duty.trial(seal.replace(teeth=more)) / duty.trial(seal.replace(teeth=fewer))
        found["teeth"] = np.log(gain) / np.log(more / fewer)
    for name in duty.conditions:
        found[name] = slope(name, _STEP if name == "T_in" else _STEP * (1 - ratio))
    return {name: frozen(value, np.shape(nominal)) for name, value in found.items()}


def design_rules(seal: Seal) -> pd.DataFrame:
    """Check a seal against what Hosien and Selim conclude from their water tests.

    There is a row for each of their two numerical rules (section 5), and for their finding that
    the flow coefficient peaks at a tip two clearances wide (section 3.3); calling 1.5 to 2.5
    "near" that peak is our choice. ``value`` is that of the worst tooth, ``verdict`` is "met" or
    "not met", and ``teeth`` counts from 1 those that fail. The rules are for straight-through
    teeth, so for a slot, a thread or the pitch of a single tooth the verdict is "does not apply".

    >>> import labynb as lb
    >>> seal = lb.Labyrinth(0.1, 0.3e-3, teeth=5, pitch=5e-3, tip_width=0.5e-3, tooth_height=4e-3)
    >>> design_rules(seal)["verdict"].tolist()
    ['met', 'met', 'not met']
    """
    if not isinstance(seal, Seal):
        raise ValueError(f"seal must be a Labyrinth, Thread or Slot, not {seal!r:.60}.")
    require_single("design_rules", seal.shape)
    width = height = gap = pitch = np.full(1, np.nan)
    if isinstance(seal, Labyrinth):
        width, height, gap = map(seal.per_tooth, ("tip_width", "tooth_height", "clearance"))
        beside = np.pad(seal.per_tooth("pitch"), 1, constant_values=np.nan)
        pitch = np.fmin(beside[:-1], beside[1:])

    # Each margin is positive where the rule is met; the slack settles a ratio typed at its limit.
    slack = 1e-9
    rules = {
        "tip_width/pitch below 0.5": (width / pitch, 0.5 - width / pitch - slack),
        "tooth_height/clearance at least 2": (height / gap, height / gap - 2 + slack),
        "tip_width/clearance not near 2": (width / gap, abs(width / gap - 2) - 0.5 + slack),
    }
    rows: list[tuple[float, str, tuple[int, ...]]] = []
    for value, margin in rules.values():
        failing = tuple((np.flatnonzero(margin < 0) + 1).tolist())
        verdict = "does not apply" if np.isnan(margin).all() else "not met" if failing else "met"
        rows.append((value[margin.argmin()], verdict, failing))
    return pd.DataFrame(rows, pd.Index(rules, name="rule"), ["value", "verdict", "teeth"])


def leakage_table(
    seal: Seal,
    fluid: Fluid,
    p_in: Given,
    p_out: Given,
    T_in: Given = None,
    *,
    options: Mapping[str, Mapping[str, Any]] | None = None,
    with_estimate: bool = False,
) -> pd.DataFrame:
    """Return a row for every model that applies: ``mass_flow`` in kg/s, ``choked`` and ``notes``.

    ``notes`` holds the sentences of the model's range warning, which is not issued. ``options``
    gives a model's keywords under its name, as in ``{"han": {"exit_loss": 1}}``; those for a
    model that does not apply get a warning.
    ``with_estimate`` puts a row for :func:`labynb.estimate` before the published models.

    >>> import labynb as lb
    >>> seal = lb.Labyrinth(0.1, 0.3e-3, teeth=5, pitch=5e-3, tip_width=0.5e-3, tooth_height=4e-3)
    >>> float(leakage_table(seal, lb.AIR, 2e5, 1e5, 300).loc["martin", "mass_flow"].round(4))
    0.0467
    """
    options = {} if options is None else options
    if not isinstance(options, Mapping) or not all(
        isinstance(v, Mapping) for v in options.values()
    ):
        raise ValueError("options must give keywords by model, as in {'han': {'exit_loss': 1}}.")
    keywords = {choice("options", name, ALL_MODELS): given for name, given in options.items()}
    models = models_for(seal, fluid, with_estimate)
    if not models:
        raise ValueError(
            "No model applies: seal must be a Labyrinth, Thread or Slot and fluid a Gas or Liquid, "
            f"but they are a {type(seal).__name__} and a {type(fluid).__name__}."
        )
    for name in keywords:
        if name not in models:
            note(f"The options for {name} are not used, as it does not apply here.")
    rows = []
    for name, model in models.items():
        with collect_notes() as notes:
            flow = model.leakage(seal, fluid, p_in, p_out, T_in, **keywords.get(name, {}))
        require_single("leakage_table", np.shape(flow.mass_flow))
        rows.append((flow.mass_flow, flow.choked, tuple(notes)))
    return pd.DataFrame(rows, pd.Index(models, name="model"), ["mass_flow", "choked", "notes"])


def _scaled(value: Any, factor: Any) -> Any:
    if isinstance(value, PerTooth):
        return PerTooth([entry * factor for entry in value.values])
    return value * factor


def _extreme(pick: Any, value: Any) -> Any:
    return pick(value.stacked(), axis=-1) if isinstance(value, PerTooth) else value
