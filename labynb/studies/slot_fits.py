"""Fit each slot model's friction constant to measured flows."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import minimize_scalar

from labynb.inputs import Array, positive
from labynb.models import fanno, joachimiak
from labynb.models.joachimiak.passes import BLASIUS
from labynb.ranges import collect_notes, note
from labynb.roots import find_root
from labynb.studies.rigs import Rig

MULTIPLIERS = (0.01, 100.0)


@dataclass(frozen=True)
class FrictionFit:
    """Fanno's friction multiplier, fitted to measured flows.

    Attributes
    ----------
    multiplier
        The least-squares fit to all the rows, on the logarithm of the flow.
    error
        Each row's predicted/measured − 1 with that multiplier, so on the points that set it.
    left_out_error
        The same, with each row predicted from a fit to the other rows alone.
    """

    multiplier: float
    error: Array
    left_out_error: Array


def solve_correction(rig: Rig, **options: Any) -> Array:
    """Return the C_e at which Joachimiak's model gives each measured flow, as in his Table 2.

    ``options``, such as ``corrects`` and ``cells``, go to the model. C_e is sought between no
    friction and twice Blasius's; a row that none of those fits is NaN, with a warning. The flow
    falls as C_e rises, so no second value fits.

    >>> from labynb.studies.rigs import air_slot
    >>> solve_correction(air_slot())[:3].round(4)
    array([-0.021 , -0.0215, -0.0222])
    """
    measured = positive("rig.measured", rig.measured, "kg/s")

    def excess(correction: Array) -> Array:
        with collect_notes():
            flow = joachimiak.leakage(*rig.inputs, correction=correction, **options)
        # The flow falls to zero as the heating ends the solution, and is too high past Mach 1.
        return np.where(flow.choked, 1.0, np.nan_to_num(flow.mass_flow) / measured - 1)

    correction = find_root(excess, -BLASIUS, BLASIUS, tolerance=1e-8)
    fits = np.isfinite(correction) & (abs(excess(np.nan_to_num(correction))) < 1e-4)
    if not fits.all():
        note(f"No C_e from {-BLASIUS} to {BLASIUS} gives {np.sum(~fits)} of the measured flows.")
    return np.where(fits, correction, np.nan)


def fit_friction_multiplier(rig: Rig, inlet: str = "total") -> FrictionFit:
    """Fit one friction multiplier of the Fanno model to two or more measured flows.

    >>> from labynb.studies.rigs import air_slot
    >>> round(fit_friction_multiplier(air_slot()).multiplier, 2)
    0.54
    """
    measured = positive("rig.measured", rig.measured, "kg/s")
    if np.ndim(measured) != 1 or measured.size < 2:
        raise ValueError("rig.measured must list two or more flows, so that one can be left out.")

    def misses(multiplier: float | Array) -> Array:
        flow = fanno.leakage(*rig.inputs, inlet=inlet, friction_multiplier=multiplier)
        return flow.mass_flow / measured - 1

    def fit(rows: Array) -> float:
        with collect_notes():
            best = minimize_scalar(
                lambda log: np.sum(np.log1p(misses(np.exp(log))[rows]) ** 2),
                bounds=np.log(MULTIPLIERS),
            )
        return float(np.exp(best.x))

    rows = np.arange(measured.size)
    multiplier = fit(rows)
    if np.isclose(multiplier, MULTIPLIERS, rtol=1e-3).any():
        note(f"The friction multiplier stopped at its limit, {multiplier:.2g}: Fanno does not fit.")
    left_out = np.array([fit(rows != row) for row in rows])
    return FrictionFit(multiplier, misses(multiplier), misses(left_out))
