"""Joachimiak and Krzyślak's model of a gas in a plain slot, solved by their matrix method."""

import dataclasses
import functools
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from labynb.fluids import Gas
from labynb.inputs import MAX_CELLS, Array, Given, Number, choice, count, finite, positive, require
from labynb.models import limits
from labynb.models.case import Scope, model
from labynb.models.joachimiak.passes import BLASIUS, Problem, Profile
from labynb.ranges import check_range, muted, note
from labynb.results import Flow, frozen
from labynb.seals import Slot

SCOPE = Scope("joachimiak", (Slot,), (Gas,))
FITTED_RATIOS = (1.15, 1.54)
TRUSTED_LENGTHS = (50, 200)  # L/c: our own choice, a factor of two about the one slot tested
READINGS = ("heating", "both")


@dataclass(frozen=True)
class JoachimiakFlow(Flow):
    """The leakage through a slot. A choked case is beyond the model, and its flow is NaN.

    Attributes
    ----------
    correction
        The C_e that was used.
    outlet_temperature, outlet_mach
        The static temperature in K and the Mach number at the outlet, after the second pass.
    """

    correction: Any
    outlet_temperature: Any
    outlet_mach: Any
    _problem: Problem = field(repr=False, compare=False)

    @functools.cached_property
    def passes(self) -> tuple[Profile, Profile]:
        """The :class:`Profile` of the first pass and of the second, which is the answer.

        They are worked out when first asked for, so a large sweep need not hold them.
        """
        with np.errstate(all="ignore"):
            firsts, seconds = zip(*self._problem.batches(), strict=True)
        return _join(firsts, self._problem.case.shape), _join(seconds, self._problem.case.shape)


def fitted_correction(pressure_ratio: Given) -> Number:
    """Return C_e = −0.0186·Π² + 0.084·Π − 0.105 (eq. 29), where Π = p_in/p_out.

    It is dimensionless, and was fitted to air in one slot, 2 mm high and 200 mm long, for Π from
    1.15 to 1.54. Outside that range the value at the nearer end is held, with a warning.

    >>> round(float(fitted_correction(1.5)), 5)
    -0.02085
    """
    return _equation_29(positive("pressure_ratio", pressure_ratio))


@model
def leakage(
    seal: Slot,
    fluid: Gas,
    p_in: Given,
    p_out: Given,
    T_in: Given = None,
    *,
    correction: Given = None,
    corrects: str = "heating",
    cells: int = 100,
    tolerance: float = 1e-5,
) -> JoachimiakFlow:
    """Return the leakage of a gas through a slot by Joachimiak and Krzyślak's method.

    The pressure falls linearly, and each cell keeps the balance of their eq. 10,
    c_p·T_i + u_i²/2 = c_p·T_(i+1) + (1 + c_f·Δx/c)·u_(i+1)²/2, with c_f = 0.0592/Re_x^0.2.
    A first pass ends at the isentropic temperature. A second ends warmer by the first's friction
    heating, the sum of c_f·u²·Δx/(c·c_p) (eq. 3). Pressures are absolute, in Pa, and ``T_in`` is
    in K; all are static values inside the slot.

    The flow is NaN, with a warning, where that heating exceeds the cooling (long slots and small
    pressure ratios) or the gas passes Mach 1. There is also a warning where a higher back pressure
    would give more flow, as no real slot does. ``labynb.fanno`` has none of these limits.

    Parameters
    ----------
    correction
        C_e, which is added to 0.0592 (eq. 28). 0 gives plain Blasius friction, and the default
        is :func:`fitted_correction`, with a warning for a slot unlike the one it was fitted to.
    corrects
        Where C_e enters: the ``"heating"`` of eq. 3 alone, which fits the paper's measurements
        best, or ``"both"`` that and eq. 10, to which its text points.
    cells
        The number of cells, from 2 to 100,000: one number for the whole sweep.
    tolerance
        δ: a pass ends when the flows of all its cells agree to this fraction.

    Examples
    --------
    >>> import labynb as lb
    >>> slot = lb.Slot(radius=0.074, clearance=2e-3, length=0.2)
    >>> flow = lb.joachimiak.leakage(slot, lb.AIR, p_in=144556, p_out=96371, T_in=295.7)
    >>> round(flow.mass_flow, 3), flow.passes[1].temperature.shape
    (0.243, (101,))
    """
    if correction is not None:
        correction = finite("correction", correction)
        rule = f"correction must be at least {-BLASIUS}, or friction would be negative"
        require(correction >= -BLASIUS, rule, correction, "Use 0 for plain Blasius friction.")
    in_balance = choice("corrects", corrects, READINGS) == "both"
    cells, tolerance = count("cells", cells, MAX_CELLS, least=2), positive("tolerance", tolerance)
    for name, value in {"cells": cells, "tolerance": tolerance}.items():
        if np.ndim(value):
            raise ValueError(f"{name} must be one number for the whole sweep: loop over it.")
    require(1e-12 <= tolerance <= 1e-3, "tolerance must be from 1e-12 to 0.001", tolerance)
    case = SCOPE.case(seal, fluid, p_in, p_out, T_in, correction=correction)
    if correction is None:
        slenderness = np.where(case.p_in == case.p_out, np.nan, seal.length / seal.clearance)
        then = "It was fitted to one slot, where that is 100."
        check_range(_NAME, "length/clearance", slenderness, *TRUSTED_LENGTHS, then)

    def problem_at(p_out: Number) -> Problem:
        used = _default_correction(case.p_in, p_out) if correction is None else correction
        return Problem(dataclasses.replace(case, p_out=p_out), used, in_balance, cells, tolerance)

    problem = problem_at(case.p_out)
    mass_flow, temperature, mach, overheated = _outlet(problem)
    choked = (mach > 1) | (case.p_out == 0)
    with muted():
        nearby = _outlet(problem_at(case.p_out + 1e-3 * (case.p_in - case.p_out)))[0]
    falling = (nearby > mass_flow) & ~choked
    for failed, reason in (
        (overheated > 0, _OVERHEATED),
        (choked, _SUPERSONIC),
        (np.isnan(mass_flow) & (overheated == 0) & ~choked, _UNSOLVED),
        (falling, _FALLING),
    ):
        if failed.any():
            where = f" in {failed.sum():,} of {failed.size:,} cases" if failed.ndim else ""
            note(f"joachimiak: {reason.format(where)} labynb.fanno covers this.")
    mass_flow = np.where(choked, np.nan, mass_flow)
    limits.check(case, mass_flow, has_friction=True)  # its pressures are inside the slot's ends
    flow = {
        "mass_flow": mass_flow,
        "choked": choked,
        "correction": problem.correction,
        "outlet_temperature": temperature,
        "outlet_mach": mach,
    }
    return JoachimiakFlow(
        **{name: frozen(value, case.shape) for name, value in flow.items()}, _problem=problem
    )


def _equation_29(pressure_ratio: Number) -> Number:
    then = "The value at the nearer end is held."
    check_range(_NAME, "p_in/p_out", pressure_ratio, *FITTED_RATIOS, then)
    held = np.clip(pressure_ratio, *FITTED_RATIOS)
    return -0.0186 * held**2 + 0.084 * held - 0.105


def _default_correction(p_in: Number, p_out: Number) -> Number:
    # With no flow the correction does nothing, so it is not worth a warning.
    return _equation_29(np.where(p_in == p_out, FITTED_RATIOS[0], np.divide(p_in, p_out)))


def _outlet(problem: Problem) -> Array:
    """Return each case's flow, outlet temperature and Mach number, and whether it overheats."""
    batches = [
        np.stack(
            [
                second.mass_flow,
                second.temperature[:, -1],
                second.mach[:, -1],
                (first.mass_flow > 0) & np.isnan(second.history[:, 0]),
            ]
        )
        for first, second in problem.batches()
    ]
    return np.concatenate(batches, axis=-1).reshape(4, *problem.case.shape)


def _join(batches: tuple[Profile, ...], shape: tuple[int, ...]) -> Profile:
    """Put the batches of one pass back into the shape of the sweep."""
    steps = max(batch.history.shape[-1] for batch in batches)
    joined = {}
    for name in Profile.__dataclass_fields__:
        parts = [getattr(batch, name) for batch in batches]
        if name == "history":
            parts = [
                np.pad(part, [(0, 0), (0, steps - part.shape[-1])], constant_values=np.nan)
                for part in parts
            ]
        whole = shape + parts[0].shape[1:]
        joined[name] = frozen(np.concatenate(parts).reshape(whole), whole)
    return Profile(**joined)


_NAME = "Joachimiak's C_e (eq. 29)"
_OVERHEATED = (
    "no solution{}: friction heating exceeds the cooling by expansion, and eq. 11 needs a falling "
    "temperature. The slot is too long, or p_in/p_out too small, for this model."
)
_SUPERSONIC = "no solution{}: the outlet would pass Mach 1, and the model is for subsonic flow."
_UNSOLVED = (
    "no solution{}: the cells' flows did not converge, as p_in/p_out or the slot's proportions "
    "are far outside the model's range of subsonic flow."
)
_FALLING = (
    "outside its range{}: a higher p_out would give more flow, as no real slot does, so the answer "
    "is not to be trusted."
)
