"""What manufacturing tolerance and wear do to the leakage, by Monte Carlo."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from labynb.fluids import Fluid
from labynb.inputs import Array, Given, choice, count, finite, non_negative, require, sweep_shape
from labynb.ranges import note, warns_once
from labynb.results import frozen
from labynb.seals import PerTooth, Seal
from labynb.studies.duty import Duty, Model, require_single

MAX_SAMPLES = 1_000_000
_SIGMAS = 3.0  # standard deviations in a tolerance


@dataclass(frozen=True)
class Batch:
    """A simulated batch of seals.

    Attributes
    ----------
    seals, mass_flow
        The seals as one sweep, and the leakage of each in kg/s.
    nominal
        The leakage of the seal as drawn, in kg/s.
    assumptions
        A sentence for each distribution, to report with the result: none is measured.
    """

    seals: Seal
    mass_flow: Array
    nominal: float
    assumptions: tuple[str, ...]

    def percentile(self, percent: Given) -> Any:
        """Return the leakage in kg/s that ``percent`` of the batch stay under.

        It is NaN if any seal has no solution, since those may be the worst.
        """
        percent = finite("percent", percent)
        require((percent >= 0) & (percent <= 100), "percent must be from 0 to 100", percent)
        return frozen(np.percentile(self.mass_flow, percent), np.shape(percent))

    def share_over(self, budget: Given) -> Any:
        """Return the fraction that leak more than ``budget`` in kg/s, or have no solution."""
        budget = non_negative("budget", budget, "kg/s")
        within = np.searchsorted(np.sort(self.mass_flow), budget, side="right")
        return frozen(1 - within / self.mass_flow.size, np.shape(budget))


@warns_once
def monte_carlo(
    model: Model,
    seal: Seal,
    fluid: Fluid,
    p_in: Given,
    p_out: Given,
    T_in: Given = None,
    *,
    tolerance: Mapping[str, Given] | None = None,
    wear: Given = 0.0,
    samples: int = 10_000,
    seed: int = 0,
    **options: Any,
) -> Batch:
    """Return the leakage of a batch of seals, made to a ``tolerance`` and then worn.

    The first six arguments and the ``options`` are as in :mod:`labynb.studies.design`.

    Parameters
    ----------
    tolerance
        The ± limit on each dimension, by name, in m or rad. An error is assumed normal, with the
        limit at three standard deviations and parts beyond it rejected. All teeth share one error,
        unless the dimension is ``PerTooth``: then each has its own.
    wear
        The most by which the clearance opens in service, in m. Each seal is assumed to have worn by
        an amount drawn uniformly from 0 to this, the same on all its teeth. Tips stay sharp.
    samples, seed
        The size of the batch, up to 1,000,000, and the seed. One seed gives the same seals to every
        model, and the same errors in one dimension whatever is asked of the others.

    Examples
    --------
    >>> import labynb as lb
    >>> seal = lb.Labyrinth(0.1, 0.3e-3, teeth=5, pitch=5e-3, tip_width=0.5e-3, tooth_height=4e-3)
    >>> batch = monte_carlo(lb.martin, seal, lb.AIR, 2e5, 1e5, 300, tolerance={"clearance": 6e-5})
    >>> (batch.percentile([5, 95]) / batch.nominal).round(2)
    array([0.89, 1.11])
    """
    duty = Duty.read(model, fluid, p_in, p_out, T_in, options)
    nominal = duty.flow(seal)
    samples, seed = count("samples", samples, MAX_SAMPLES), count("seed", seed, 2**53, least=0)
    wear = non_negative("wear", wear, "m")
    drawn = seal.dimensions()
    limits = _read_limits({} if tolerance is None else tolerance, drawn)
    shape = sweep_shape(flow=nominal, wear=wear, samples=samples, seed=seed, **limits)
    require_single("monte_carlo", shape)

    def uniform(stream: str) -> Array:
        return np.random.default_rng([seed, *stream.encode()]).random(samples)

    def made(name: str, value: float, tooth: int = 0) -> Array:
        tail = ndtr(-_SIGMAS)
        error = ndtri(tail + (1 - 2 * tail) * uniform(f"{name} {tooth}")) / _SIGMAS
        worn = wear * uniform("wear") if name == "clearance" else 0.0
        return value + limits.get(name, 0.0) * error + worn

    changes: dict[str, Any] = {}
    for name in {"clearance", *limits}:
        value = drawn[name]
        if isinstance(value, PerTooth):
            changes[name] = PerTooth([made(name, v, i) for i, v in enumerate(value.values)])
        else:
            changes[name] = made(name, value)
    try:
        seals = seal.replace(**changes)
    except ValueError as error:
        raise ValueError(f"tolerance is so wide that it makes impossible seals: {error}") from None

    mass_flow = duty.flow(seals)
    if failed := np.count_nonzero(np.isnan(mass_flow)):
        note(f"monte_carlo: the model has no solution for {failed:,} of {samples:,} seals.")
    assumptions = [
        f"Assumed: {name} is normal, cut off at ±{limit:g} {_unit(name)} (three standard "
        f"deviations), {'tooth by tooth' if isinstance(drawn[name], PerTooth) else 'seal by seal'}."
        for name, limit in limits.items()
    ]
    if wear:
        assumptions.append(f"Assumed: wear opens the clearance uniformly by 0 to {wear:g} m.")
    return Batch(seals, mass_flow, nominal, tuple(assumptions))


def _read_limits(tolerance: Any, drawn: dict[str, Any]) -> dict[str, Any]:
    if not isinstance(tolerance, Mapping):
        raise ValueError("tolerance must give limits by dimension, as in {'clearance': 5e-5}.")
    limits = {}
    for typed, limit in tolerance.items():
        name = choice("tolerance", typed, (name for name in drawn if name != "teeth"))
        limits[name] = non_negative(f"tolerance[{name!r}]", limit, _unit(name))
        if _unit(name) == "m":
            value = drawn[name]
            least = np.min(value.values if isinstance(value, PerTooth) else value, initial=np.inf)
            rule = f"tolerance[{name!r}] must be less than the {name} itself, {least:g} m"
            require((limits[name] < least) | (limits[name] == 0), rule, limits[name])
    return limits


def _unit(name: str) -> str:
    return "rad" if name.endswith("angle") else "m"
