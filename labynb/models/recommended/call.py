"""``estimate``: solve the rule for one seal, set its range, and say how."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from labynb.correlations.friction import blasius, gap_heads
from labynb.fluids import Gas, Liquid, substances
from labynb.fluids.real import RealFluid
from labynb.inputs import Given, Number
from labynb.models import limits
from labynb.models.case import Case, Scope, model
from labynb.models.gaps import Gaps
from labynb.models.recommended import rule, spread
from labynb.models.recommended.passage import Passage
from labynb.ranges import note
from labynb.results import Flow, frozen
from labynb.seals import Labyrinth, Slot, Thread

SCOPE = Scope("estimate", (Labyrinth, Thread, Slot), (Gas, Liquid), tooth_by_tooth=True)


@dataclass(frozen=True)
class Estimate(Flow):
    """The recommended leakage, and how far to trust it.

    Attributes
    ----------
    low, high
        The ends of the range, in kg/s. It is a judgement from the spread of the models and from
        sixteen measurements, and has no probability attached to it.
    heads
        ζ_e + ζ_f, the velocity heads of the tightest gap that are lost at edges and to friction.
    friction_share
        ζ_f/(ζ_e + ζ_f).
    reynolds
        2·clearance·mass_flow/(viscosity·area) in the tightest gap, at the inlet temperature.
    method
        How the flow was found and why the range is as wide as it is, in words.
    reasons
        What widened the range; in a sweep, for any of its cases.
    """

    low: Any
    high: Any
    heads: Any
    friction_share: Any
    reynolds: Any
    method: str
    reasons: tuple[str, ...]


@model
def estimate(
    seal: Labyrinth | Thread | Slot,
    fluid: Gas | Liquid,
    p_in: Given,
    p_out: Given,
    T_in: Given = None,
) -> Estimate:
    """Return the book's recommended leakage for any seal and fluid, with a low and a high figure.

    The flow is ṁ = A·√(2ρΔp/(ζ_e + ζ_f − ln r)), with ρ at the mean pressure and r = p_out/p_in.
    A gas is held at its peak once choked, and a liquid has no ln r. The edges lose
    ζ_e = (1 + (n − 1)(1 − j))/C_d² velocity heads, and at least 1.5, with Vermes's C_d and the
    lesser of his and Hodkinson's carry-over j. ζ_f is the laminar or turbulent friction in the
    gaps. A slot is one wide tooth, and a thread has a tooth for each turn. Steps, rounded edges
    and honeycomb are allowed for; rotation, eccentricity and slant are not. Pressures are
    absolute, in Pa, and ``T_in`` is in K. No constant is fitted to the book's measurements.

    ``estimate`` may be given wherever a model's module may.

    >>> import labynb as lb
    >>> seal = lb.Labyrinth(0.1, 0.3e-3, teeth=5, pitch=5e-3, tip_width=0.5e-3, tooth_height=4e-3)
    >>> flow = lb.estimate(seal, lb.AIR, p_in=2e5, p_out=1e5, T_in=300)
    >>> [round(1e3 * value) for value in (flow.low, flow.mass_flow, flow.high)]
    [32, 40, 58]
    """
    case = SCOPE.case(seal, fluid, p_in, p_out, T_in)
    passage, gas = Passage.through(seal), isinstance(fluid, Gas)
    passage.check_fits()
    scale = np.sqrt(fluid.density_at(case.p_in, case.T_in) * case.p_in)
    unit_reynolds = passage.unit_reynolds(scale, fluid.viscosity_at(case.T_in))
    flux = passage.flux(case.ratio, (case.p_in - case.p_out) / case.p_in, gas, unit_reynolds)
    mass_flow, reynolds = flux * scale * passage.gaps.area, flux * unit_reynolds
    friction = gap_heads(reynolds, *passage.lengths)
    friction_share = 1 / (1 + passage.heads / friction)

    teeth = passage.gaps.total(1)
    weights = spread.flow_weights(case.ratio, float(gas), teeth, friction_share, reynolds)
    weights |= _seal_weights(seal, passage.gaps) | _substance_weights(case)
    low, high = spread.factors(spread.creeping_share(friction_share, reynolds), weights)
    high = mass_flow * capped(high, limits.load(case, passage.gaps, mass_flow))
    if isinstance(seal, Thread):
        high = high + _groove_flow(case, mass_flow)
    reasons = spread.reasons(weights)
    numbers = {
        "mass_flow": mass_flow,
        "choked": gas & (case.ratio <= rule.critical_ratio(flux)),
        "low": low * mass_flow,
        "high": high,
        "heads": passage.heads + friction,
        "friction_share": friction_share,
        "reynolds": reynolds,
    }
    return Estimate(
        **{name: frozen(value, case.shape) for name, value in numbers.items()},
        method=describe(type(seal), gas, reasons),
        reasons=reasons,
    )


vars(estimate).update(leakage=estimate, SCOPE=SCOPE)  # all that is asked of a model's module


def capped(high: Number, load: limits.Load) -> Number:
    """Return the high figure over the estimate, held within the physical limits."""
    return np.fmin(high, np.maximum(1 / np.fmax(load.over_nozzle, load.over_laminar), 1))


def describe(kind: type, gas: bool, reasons: tuple[str, ...] = ()) -> str:
    """Return the method in words, for a kind of seal and a gas or a liquid."""
    equation = "Martin's equation" if gas else "Bernoulli's equation"
    edges = (
        "1.5 velocity heads lost at the ends (more for a slot as short as an orifice)"
        if issubclass(kind, Slot)
        else "the velocity heads lost at the teeth (Vermes's discharge coefficient, and the lesser "
        "of his and Hodkinson's carry-over)"
    )
    wider = f" It is widened because {'; and '.join(reasons)}." if reasons else ""
    return (
        f"{equation}, with {edges}, plus laminar or Blasius friction in the gap, for a concentric "
        "rotor at rest. The range is a judgement from the spread of the models and from sixteen "
        f"measurements.{wider}"
    )


def _seal_weights(seal: Any, gaps: Gaps) -> dict[str, Number]:
    """Weigh the doubts about a seal's shape, each at the tooth for which it is greatest."""
    pocket, depth, rounding, step = (
        length / gaps.clearance
        for length in (gaps.pitch - gaps.width, gaps.depth, gaps.edge_radius, gaps.step)
    )
    each = spread.shape_weights(gaps.total(1)[..., None], pocket, depth, rounding) | {
        "honeycomb": 1.0 * (gaps.honeycomb_cell > 0),
        "stepped": spread.ramp(step, 1e-6, 1),
        "uneven": spread.ramp(gaps.clearance / gaps.least_clearance[..., None], 1, 1.5),
    }
    if isinstance(seal, Labyrinth) and np.any(slant := seal.per_tooth("slant_angle")):
        note("estimate: slant_angle is left out of the flow, and widens the range instead.")
        own = np.arange(slant.shape[-1]) < np.expand_dims(seal.teeth, -1)
        each["slant"] = own * spread.ramp(abs(slant), 0, 0.2)
    weights = {name: np.max(weight, axis=-1) for name, weight in each.items()}
    return weights | {"thread": float(isinstance(seal, Thread))}


def _substance_weights(case: Case) -> dict[str, Number]:
    """Weigh the doubts about a fluid from CoolProp, which the rule treats as an ideal one."""
    fluid = case.fluid
    if not isinstance(fluid, RealFluid):
        return {}
    if isinstance(fluid, Liquid):
        T_in = fluid.temperature if case.T_in is None else case.T_in
        boils = substances.vapour_pressure(fluid.name, T_in)
        return {"flashing": np.nan_to_num(spread.flashing_weight(boils, case.p_in, case.p_out))}
    equation = substances.equation_of(fluid.name)
    compressibility = case.fluid.gas_constant * equation.molar_mass() / equation.gas_constant()
    departure = np.fmax(abs(1 - compressibility), 1 - fluid.quality)
    return {"dense": spread.dense_weight(departure, case.ratio)}


def _groove_flow(case: Case, mass_flow: Number) -> Number:
    """Return the flow along a thread's groove, taken as a smooth V-shaped pipe, in kg/s."""
    seal, viscosity = case.seal, case.fluid.viscosity_at(case.T_in)
    depth = np.sqrt(np.maximum(seal.flank**2 - seal.breadth**2 / 4, 0))
    area = seal.breadth * depth / 2
    diameter = 4 * area / (seal.breadth + 2 * seal.flank)
    length = seal.length * np.hypot(1, 2 * np.pi * seal.radius / seal.pitch)
    # The square of the mass flux, times 4fL/D or the end losses, is 2ρΔp.
    drive = 2 * case.fluid.density_at((case.p_in + case.p_out) / 2, case.T_in)
    drive = drive * (case.p_in - case.p_out)
    laminar = drive * diameter**2 / (64 * viscosity * length)
    turbulent = (drive * diameter / (4 * blasius(diameter / viscosity) * length)) ** (4 / 7)
    flow = area * np.fmin(np.fmin(laminar, turbulent), np.sqrt(drive / rule.END_HEADS))
    if np.any(flow > (limits.NOTICEABLE - 1) * mass_flow):
        note(
            "estimate: the flow along the thread's groove is left out of mass_flow, and may add "
            "10% or more to it. The high figure includes it."
        )
    return flow
