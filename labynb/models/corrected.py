"""What the whole-seal gas models share: ideal flow × discharge coefficient × carry-over."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from labynb.correlations import discharge as coefficients
from labynb.inputs import Given, Number, choice, non_negative, positive
from labynb.models import limits, martin
from labynb.models.case import Case
from labynb.ranges import muted, note
from labynb.results import Flow
from labynb.roots import find_root
from labynb.seals import PerTooth
from labynb.throttle import Throttle, ask

Discharge: TypeAlias = Number | Callable[[Throttle], Number]

NAMED: dict[str, Callable[[Throttle], Number]] = {
    "aungier": lambda at: coefficients.aungier(at.clearance / at.tip_width),
    "bell-bergelin": lambda at: coefficients.vermes(at.tip_width / at.clearance),
    "vermes": lambda at: coefficients.vermes(at.tip_width / at.clearance),
    "zimmermann": lambda at: coefficients.zimmermann(
        at.reynolds, at.clearance / at.tip_width, at.teeth
    ),
}
USUAL_DISCHARGE, LARGEST_DISCHARGE = 0.7, 10.0


@dataclass(frozen=True)
class CorrectedFlow(Flow):
    """The leakage by a whole-seal model with empirical factors.

    Attributes
    ----------
    discharge, carryover
        The two factors by which the ideal flow was multiplied.
    reynolds
        2·clearance·mass_flow/(viscosity·area), at the inlet temperature. NaN for a fluid that has
        no viscosity model.
    critical_ratio
        The p_out/p_in below which the seal is choked.
    """

    discharge: Any
    carryover: Any
    reynolds: Any
    critical_ratio: Any


def read_discharge(discharge: Given) -> Discharge:
    """Check a ``discharge=`` option: a name, a number or a function of a ``Throttle``."""
    if isinstance(discharge, str):
        return NAMED[choice("discharge", discharge, NAMED)]
    if isinstance(discharge, PerTooth):
        raise ValueError("discharge can be PerTooth only in labynb.marching.leakage.")
    return discharge if callable(discharge) else positive("discharge", discharge)


def corrected_flow(
    case: Case,
    discharge: Discharge,
    carryover: Number,
    flux: Callable[[Number, Number], Number] = martin.flux,
    critical: Number | None = None,
) -> CorrectedFlow:
    """Multiply ``flux(ratio, teeth)``, held below the ``critical`` ratio, by the two factors."""
    seal = case.seal
    if critical is None:
        critical = martin.critical_ratio(seal.teeth)
    ratio = np.maximum(case.ratio, critical)
    carryover = np.where(seal.teeth == 1, 1.0, carryover)  # one tooth has no pocket to cross
    unit_flow = carryover * case.flow_scale * flux(ratio, seal.teeth)
    needed = case.fluid.has_viscosity or discharge is NAMED["zimmermann"]
    viscosity = case.fluid.viscosity_at(case.T_in) if needed else np.nan
    unit_reynolds = 2 * seal.clearance * unit_flow / (viscosity * seal.area)
    if callable(discharge):
        discharge = _settle(discharge, case, ratio, unit_reynolds)

    mass_flow = np.where(case.ratio == 1, 0.0, discharge * unit_flow)
    limits.check(case, mass_flow)
    return case.result(
        CorrectedFlow,
        mass_flow=mass_flow,
        choked=(case.ratio <= critical) & ~np.isnan(mass_flow),
        discharge=discharge,
        carryover=carryover,
        reynolds=discharge * unit_reynolds,
        critical_ratio=critical,
    )


def _settle(
    law: Callable[[Throttle], Number], case: Case, ratio: Number, unit_reynolds: Number
) -> Number:
    """Find the coefficient that ``law`` gives at the Reynolds number of the resulting flow."""
    seal = case.seal
    # A case with no flow has no Reynolds number; a mid-range stand-in keeps the law defined.
    flowing = unit_reynolds != 0

    def at(coefficient: Number) -> Number:
        state = Throttle(
            clearance=seal.clearance,
            pitch=seal.pitch,
            tip_width=seal.tip_width,
            tooth_height=seal.tooth_height,
            radius=seal.radius,
            teeth=seal.teeth,
            p_up=case.p_in,
            p_down=ratio * case.p_in,
            temperature=case.T_in,
            reynolds=np.where(flowing, coefficient * unit_reynolds, 1e4)[()],
        )
        value = ask("discharge", law, state)
        value = non_negative("discharge (the value that its function returned)", value)
        try:
            np.broadcast_to(value, case.shape)
        except ValueError:
            raise ValueError(
                f"discharge: its function returned shape {np.shape(value)} for a sweep of shape "
                f"{case.shape}. To sweep discharge, pass the array itself."
            ) from None
        return value

    with muted():
        # Look near the answer first, since a user's fit may mean nothing at a far Reynolds number.
        beyond = np.clip(at(USUAL_DISCHARGE) ** 2 / USUAL_DISCHARGE, 1e-12, LARGEST_DISCHARGE)
        coefficient = find_root(lambda trial: trial - at(trial), USUAL_DISCHARGE, beyond)
        if (far := np.isnan(coefficient)).any():
            low, high = (np.where(far, end, USUAL_DISCHARGE) for end in (1e-12, LARGEST_DISCHARGE))
            wide = find_root(lambda trial: trial - at(trial), low, high)
            coefficient = np.where(far, wide, coefficient)
    unsolved = np.isnan(coefficient)
    if unsolved.any():
        note(
            f"discharge: no coefficient from 0 to {LARGEST_DISCHARGE:g} agrees with the function "
            "at the flow that it gives, so there is no solution."
        )
    return np.where(unsolved, np.nan, at(np.where(unsolved, 1.0, coefficient)))
