"""Fanno flow: an ideal gas in an insulated slot with wall friction, up to and including choking."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from labynb.correlations.friction import blasius, laminar_slot
from labynb.fluids import Gas
from labynb.inputs import Array, Given, Number, choice, positive
from labynb.models import limits
from labynb.models.case import Scope, model
from labynb.ranges import check_range
from labynb.results import Flow
from labynb.roots import find_root
from labynb.seals import Slot

SCOPE = Scope("fanno", (Slot,), (Gas,))
INLETS = ("total", "static")
SHARP_ENTRANCE = 0.5  # velocity heads, which the model leaves out


@dataclass(frozen=True)
class FannoFlow(Flow):
    """The leakage through a slot.

    Attributes
    ----------
    inlet_mach, outlet_mach
        The Mach numbers just inside the two ends.
    outlet_pressure
        The pressure just inside the outlet, in Pa. It is above p_out if the slot is choked.
    reynolds
        On twice the clearance, with the viscosity at T_in.
    """

    inlet_mach: Any
    outlet_mach: Any
    outlet_pressure: Any
    reynolds: Any


def friction_factor(reynolds: Number) -> Number:
    """Return the Fanning factor of a smooth slot: the greater of 24/Re and 0.079·Re^−0.25.

    Re is on twice the clearance. The two laws cross at Re = 2,042, about where a real slot turns
    turbulent, so flow is continuous and monotonic in the pressure drop. A real transition is less
    tidy. Blasius's law holds up to about Re = 100,000.

    >>> friction_factor(np.array([1e3, 1e4]))
    array([0.024 , 0.0079])
    """
    return np.maximum(laminar_slot(reynolds), blasius(reynolds))


@model
def leakage(
    seal: Slot,
    fluid: Gas,
    p_in: Given,
    p_out: Given,
    T_in: Given = None,
    *,
    inlet: str = "total",
    friction_multiplier: Given = 1.0,
) -> FannoFlow:
    """Return the leakage of a gas through a slot, as adiabatic flow with friction.

    The Mach numbers at the two ends satisfy F(Ma_in) − F(Ma_out) = 4fL/D_h, where D_h = 2c and
    F = (1 − Ma²)/(γ·Ma²) + (γ + 1)/(2γ)·ln((γ + 1)·Ma²/(2 + (γ − 1)·Ma²)). The outlet is at
    ``p_out``, or at Mach 1 if the slot is choked. Pressures are absolute, in Pa, and ``T_in`` is
    in K. The flow is taken as developed all along, with no loss at the entrance, and there is a
    warning where a sharp entrance would lower it by about 10% or more.

    Parameters
    ----------
    inlet
        ``"total"`` if ``p_in`` belongs to gas at rest ahead of the slot, or ``"static"`` if it is
        the wall pressure just inside. ``T_in`` is the total temperature in both, which is about
        what a thermometer reads.
    friction_multiplier
        Multiplies f, which is :func:`friction_factor` at the viscosity of ``T_in``.

    Examples
    --------
    >>> import labynb as lb
    >>> slot = lb.Slot(radius=0.1, clearance=0.3e-3, length=0.05)
    >>> flow = lb.fanno.leakage(slot, lb.AIR, p_in=5e5, p_out=1e5, T_in=300)
    >>> round(flow.mass_flow, 3), flow.choked
    (0.142, True)
    """
    from_rest = choice("inlet", inlet, INLETS) == "total"
    multiplier = positive("friction_multiplier", friction_multiplier)
    case = SCOPE.case(seal, fluid, p_in, p_out, T_in, friction_multiplier=multiplier)
    gamma, clearance = fluid.gamma, seal.clearance
    half = (gamma - 1) / 2
    flow_scale = case.flow_scale * np.sqrt(gamma)
    reynolds_per_flow = 2 * clearance / (seal.area * fluid.viscosity_at(case.T_in))
    length = multiplier * 4 * seal.length / (2 * clearance)
    # ln(p_in/p_out). The cap stands in for a vacuum, and is far past the choking of any slot.
    expansion = np.minimum(np.log1p(np.divide(case.p_in - case.p_out, case.p_out)), 100)

    def state(mach: Array) -> tuple[Array, Array, Array]:
        """From the inlet's Ma, give ṁ, ln(p_in/p) there, and (Ma_out/Ma)² − 1 at p_out."""
        square = mach**2
        cooling = np.log1p(half * square)
        entry = from_rest * gamma / (gamma - 1) * cooling
        mass_flow = flow_scale * mach * np.exp(cooling / 2 - entry)
        # Continuity keeps p²·Ma²·(1 + half·Ma²) fixed. Its root is written so as not to cancel.
        rise = (1 + half * square) * np.expm1(2 * (expansion - entry))
        slope = 1 + 2 * half * square
        return mass_flow, entry, 2 * rise / (slope + np.sqrt(slope**2 + 4 * half * square * rise))

    def spare_length(mach: Array) -> Array:
        """γ·Ma² times the 4fL/D_h that would pass this flow, less the slot's own."""
        mass_flow, _, growth = state(mach)
        square = mach**2
        growth = np.minimum(growth, 1 / square - 1)
        logarithm = np.log1p(growth / (1 + half * square * (1 + growth)))
        friction = friction_factor(mass_flow * reynolds_per_flow) * length
        return growth / (1 + growth) - square * ((gamma + 1) / 2 * logarithm + gamma * friction)

    # Twice what laminar friction could allow, which keeps a creeping flow's bracket to its scale.
    laminar = flow_scale * reynolds_per_flow / (24 * length) * np.expm1(2 * expansion)
    highest = np.minimum(2 * gamma * laminar, 1)
    mach = np.where(expansion == 0, 0.0, find_root(spare_length, 1e-60 * highest, highest))
    mass_flow, entry, growth = state(mach)
    unchoked = mach * np.sqrt(1 + growth)
    sonic_pressure = case.p_in * np.exp(-entry) * mach * np.sqrt((1 + half * mach**2) / (1 + half))
    reynolds = mass_flow * reynolds_per_flow
    check_range("Blasius friction", "Re", reynolds, -np.inf, 1e5, "It understates f beyond that.")
    # Less friction than a smooth wall's comes only from a fit, which holds the entrance too.
    entrance = from_rest * (multiplier >= 1) * SHARP_ENTRANCE
    limits.check(case, mass_flow, has_friction=True, missing_heads=entrance)
    return case.result(
        FannoFlow,
        mass_flow=mass_flow,
        choked=unchoked >= 1,
        inlet_mach=mach,
        outlet_mach=np.minimum(unchoked, 1),
        outlet_pressure=np.maximum(sonic_pressure, case.p_out),
        reynolds=reynolds,
    )
