"""The limits that no seal passes, and the effects that a model leaves out. Every model checks."""

from typing import Any, NamedTuple

import numpy as np

from labynb.correlations.friction import gap_heads, laminar_slot
from labynb.fluids import Gas
from labynb.inputs import Number
from labynb.models.case import Case
from labynb.models.gaps import Gaps
from labynb.ranges import note
from labynb.throttle import nozzle_flux

NOTICEABLE = 1.1  # an effect that is left out gets a note if it would divide the flow by this
_ROUND_OFF = 1 + 1e-6
_END_LOSSES = "end losses, or the loss at each tooth"
_INSTEAD = "Use labynb.estimate, which allows for friction in the gaps and for end losses."


class Load(NamedTuple):
    """A flow, measured against its seal. Each number is NaN where there is no drop."""

    head: Any  # one velocity head of the tightest gap, as a share of the drop
    reynolds: Any  # NaN for a fluid with no viscosity model
    over_nozzle: Any  # the flow over that of one loss-free nozzle of the tightest area
    over_laminar: Any  # the flow over ρ·A·c²·Δp/(12μL), with ρ at the mean pressure


def load(case: Case, gaps: Gaps, mass_flow: Number) -> Load:
    """Compare a flow with the two limits that no seal passes."""
    fluid, flux = case.fluid, mass_flow / gaps.area
    density = fluid.density_at((case.p_in + case.p_out) / 2, case.T_in)
    viscosity = fluid.viscosity_at(case.T_in) if fluid.has_viscosity else np.nan
    head = flux / (2 * density) * (flux / (case.p_in - case.p_out))
    reynolds = 2 * gaps.least_clearance * flux / viscosity
    over_nozzle = np.sqrt(head)
    if isinstance(fluid, Gas):
        ratio, scale = case.ratio, case.p_in / np.sqrt(fluid.gas_constant * case.T_in)
        compressible = flux / (scale * nozzle_flux(ratio, fluid.gamma))
        # Nearer to 1, round-off in the ratio could pass for an excess.
        over_nozzle = np.where(ratio < 1 - 1e-9, compressible, over_nozzle)
    over_laminar = head * 2 * laminar_slot(reynolds) * gaps.laminar_length(approach=0)
    return Load(head, reynolds, over_nozzle, over_laminar)


def check(
    case: Case, mass_flow: Number, *, has_friction: bool = False, missing_heads: Number = 0.0
) -> None:
    """Note a flow that is impossible, or that a left-out effect would cut by about 10% or more.

    ``has_friction`` says that the model includes wall friction in the gaps, and ``missing_heads``
    is the number of velocity heads, lost at ends or teeth, that it leaves out. NaN passes.
    """
    gaps = Gaps.of(case.seal)
    head, reynolds, over_nozzle, over_laminar = load(case, gaps, mass_flow)
    possible = _within(case, over_nozzle, "a single ideal nozzle of the same area passes from rest")
    possible = possible & _within(case, over_laminar, "laminar flow through the gaps alone allows")

    # Take the flow that is 10% less. If the drop cannot drive even that, the effect is larger.
    less, spare = head / NOTICEABLE**2, 1 - NOTICEABLE**-2
    if not has_friction:
        heads = gap_heads(reynolds / NOTICEABLE, gaps.laminar_length(), gaps.turbulent_length())
        _left_out(case, possible & (heads * less > spare), "viscous friction in the gaps")
    if np.any(missing_heads):
        left = np.where(reynolds < 2000, 1 - 1 / NOTICEABLE, spare)  # a laminar drop is linear
        _left_out(case, possible & (missing_heads * less > left), _END_LOSSES)


def _within(case: Case, share: Any, limit: str) -> Any:
    """Note any flow whose ``share`` of a limit is above 1, and return where it is not."""
    beyond = np.asarray(share > _ROUND_OFF)
    if beyond.any():
        note(
            f"{case.model}: the flow is outside its physical range{_where(case, beyond)}: more "
            f"than {limit}, by a factor of {np.max(share, where=beyond, initial=1):.3g}. {_INSTEAD}"
        )
    return ~beyond


def _left_out(case: Case, matters: Any, effect: str) -> None:
    if matters.any():
        note(
            f"{case.model}: outside its range{_where(case, matters)}, as it leaves out {effect}, "
            f"which would lower the flow by about 10% or more. {_INSTEAD}"
        )


def _where(case: Case, found: Any) -> str:
    if not case.shape:
        return ""
    found = np.broadcast_to(found, case.shape)
    return f" in {found.sum():,} of {found.size:,} cases"
