"""Han's model: an incompressible flow, resisted by the friction of the gap and of its cavities."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from labynb.fluids import Gas, Liquid
from labynb.inputs import Array, Given, Number, choice, finite, non_negative, positive, require
from labynb.models import limits
from labynb.models.case import Case, Scope, model
from labynb.models.recommended.passage import Passage
from labynb.models.recommended.rule import END_HEADS
from labynb.ranges import check_range, note
from labynb.results import Flow
from labynb.roots import find_root
from labynb.seals import Labyrinth, Slot, Thread

SCOPE = Scope("han", (Labyrinth, Thread, Slot), (Liquid, Gas))

GRAVITY = 9.80665
GAP_TRANSITION = 2_000  # of Re = 2cu/ν
CAVITY_TRANSITION = 500_000  # of Re_ℓ = C₄uB/ν


@dataclass(frozen=True)
class HanFlow(Flow):
    """Han's leakage. The fluid is incompressible, so ``choked`` is always false.

    Attributes
    ----------
    velocity, volume_flow
        The mean speed u in the gap in m/s, and the flow in m³/s; for a gas, at its mean pressure.
    reynolds, cavity_reynolds, boundary_layer_reynolds
        Re = 2cu/ν, Re_c = uB/ν, and Re_ℓ = C₄·Re_c (taken on a thread's flank, if that is shorter
        than its breadth). A slot has no cavity, so its last two are zero.
    turbulent_gap, turbulent_cavity
        The regime of the gap, and of the boundary layer on the cavity walls.
    equation
        Han's number for that regime and shape, from 17 to 34; 0 where there is no solution.
    in_transition
        Whether the drop falls between two regimes, so that the speed is held at their border.
    wall_share, tip_share, cavity_share, end_share
        The parts of the driving pressure drop that are spent on the smooth wall (D₁), on the tips
        between cavities (D₂), in the cavities (D₃), and at the two ends. They add up to 1.
    """

    velocity: Any
    volume_flow: Any
    reynolds: Any
    cavity_reynolds: Any
    boundary_layer_reynolds: Any
    turbulent_gap: Any
    turbulent_cavity: Any
    equation: Any
    in_transition: Any
    wall_share: Any
    tip_share: Any
    cavity_share: Any
    end_share: Any


@model
def leakage(
    seal: Labyrinth | Thread | Slot,
    fluid: Liquid | Gas,
    p_in: Given,
    p_out: Given,
    T_in: Given = None,
    *,
    uphill: Given = 0.0,
    inlet_loss: Given = 0.0,
    exit_loss: Given = 0.0,
    laminar_entry: Given = 1.0,
    turbulent_entry: Given = 1.0,
    cavity_speed_ratio: Given = 0.4,
) -> HanFlow:
    """Return the leakage at which the three drags and the end losses take up the pressure drop.

    The balance is p_in − p_out − C₁ρgL = n(D₁ + D₂ + D₃)/A + (K_c + K_e)ρu²/2, for n pitches in
    the length L. Pressures are absolute, in Pa, and ``T_in`` is in K. A gas is taken at ``T_in``
    and at the mean of the two pressures. Source: Han (1978), eqs. 1 to 36.

    Parameters
    ----------
    uphill
        C₁, the outlet's height above the inlet as a fraction of the length: 1 for flow straight
        up, 0 for level, −1 for straight down. Gravity drives a flow downhill even between equal
        pressures. Where the drop cannot lift the fluid uphill, the flow is NaN, with a warning.
    inlet_loss, exit_loss
        K_c and K_e, in velocity heads. Each is at most about 1.
    laminar_entry
        C₂, the factor on laminar friction in the gap for flow that is still developing.
        ``"estimate"`` takes Han's 1 + 0.018·c·Re/L, at the Re of the answer itself.
    turbulent_entry
        C₃, the same factor for turbulent friction.
    cavity_speed_ratio
        C₄, the speed along the cavity walls as a fraction of u; Han found 0.25 to 0.62.

    Notes
    -----
    The friction laws jump at Re = 2,000 and at Re_ℓ = 500,000, so a drop may suit two regimes or
    none. The answer is the first speed, on the way up from rest, at which the resistance reaches
    the drop. Of two regimes that is the slower; between two it is the speed at their border. The
    flow therefore never falls as the drop grows.

    The range is Re up to 100,000, Re_c from 100, and cavities up to 5 breadths deep. Han also asks
    for a thin annulus, a shallow helix and a nearly incompressible flow. We take those to mean
    radius/clearance and circumference/pitch from 10 and, for a gas, a Mach number up to 0.3 and
    p_out/p_in from 0.7. The model has no loss at the edges of teeth: on Han's own thin-toothed
    example it gives 2.4 to 3.9 times the measured flow.

    Examples
    --------
    The last row of Han's Table 1, for which he gives 0.0362 l/s:

    >>> import labynb as lb
    >>> seal = lb.Thread(48.9e-3, 0.0229e-3, 25.4e-3, 3.05e-3, breadth=0.6375e-3, flank=1.23e-3)
    >>> sodium = lb.Liquid(density=845, viscosity=845 * 3.05e-7)
    >>> flow = lb.han.leakage(seal, sodium, p_in=803e3, p_out=100e3)
    >>> round(1e3 * flow.volume_flow, 4), flow.equation
    (0.036, 26)
    """
    estimate = isinstance(laminar_entry, str)
    if estimate:
        choice("laminar_entry", laminar_entry, ["estimate"])
    options = {
        "uphill": finite("uphill", uphill),
        "inlet_loss": non_negative("inlet_loss", inlet_loss),
        "exit_loss": non_negative("exit_loss", exit_loss),
        "laminar_entry": 1.0 if estimate else positive("laminar_entry", laminar_entry),
        "turbulent_entry": positive("turbulent_entry", turbulent_entry),
        "cavity_speed_ratio": positive("cavity_speed_ratio", cavity_speed_ratio),
    }
    uphill, speed_ratio = options["uphill"], options["cavity_speed_ratio"]
    require(abs(uphill) <= 1, "uphill, the rise over the length, must be from -1 to 1", uphill)
    require(speed_ratio <= 1, "cavity_speed_ratio must not exceed 1", speed_ratio)
    case = SCOPE.case(seal, fluid, p_in, p_out, T_in, **options)

    density = np.asarray(case.fluid.density_at((case.p_in + case.p_out) / 2, case.T_in))
    passage = _Passage.through(case.seal)
    resistance = _Resistance(
        passage,
        density,
        nu=case.fluid.viscosity_at(case.T_in) / density,
        end_loss=options["inlet_loss"] + options["exit_loss"],
        laminar_entry=None if estimate else options["laminar_entry"],
        turbulent_entry=options["turbulent_entry"],
        speed_ratio=speed_ratio,
    )
    drop = _driving_drop(case, head=uphill * density * GRAVITY * passage.length)
    speed, gap, cavity, held_by_gap, held_by_cavity = resistance.balance(drop)

    # A floor on the speed gives the shares their limiting values at zero flow.
    wall, tips, cavities, ends = resistance.parts(np.maximum(speed, 1e-100), gap, cavity)
    # At a border, the drag that is changing regime takes whatever the others leave.
    gap_scale = np.where(held_by_gap, (drop - cavities - ends) / (wall + tips), 1)
    wall, tips = gap_scale * wall, gap_scale * tips
    cavities = np.where(held_by_cavity, drop - wall - tips - ends, cavities)
    total = wall + tips + cavities + ends

    flow = case.result(
        HanFlow,
        mass_flow=density * case.seal.area * speed,
        choked=False,
        velocity=speed,
        volume_flow=case.seal.area * speed,
        reynolds=2 * passage.clearance * speed / resistance.nu,
        cavity_reynolds=passage.breadth * speed / resistance.nu,
        boundary_layer_reynolds=speed_ratio * passage.plates[0] * speed / resistance.nu,
        turbulent_gap=gap,
        turbulent_cavity=cavity,
        equation=np.where(np.isnan(speed), 0, _equation(case.seal, passage, gap, cavity)),
        in_transition=held_by_gap | held_by_cavity,
        wall_share=wall / total,
        tip_share=tips / total,
        cavity_share=cavities / total,
        end_share=ends / total,
    )
    _check_ranges(case, resistance, flow)
    _check_limits(case, drop, resistance.end_loss, flow.mass_flow)
    return flow


@dataclass(frozen=True)
class _Passage:
    """Any of the three seals as Han sees it: a straight gap with cavities along one wall."""

    clearance: Number
    length: Number
    cavities: Number
    breadth: Number
    depth: Number
    plates: tuple[Number, ...]  # the lengths of one cavity's walls; the first sets Re_ℓ

    @classmethod
    def through(cls, seal: Labyrinth | Thread | Slot) -> "_Passage":
        if isinstance(seal, Slot):
            return cls(seal.clearance, seal.length, 0.0, 0.0, 0.0, (0.0,))
        # Only the top vortex of a deep cavity drags, and it is one breadth deep.
        if isinstance(seal, Thread):
            side, turns = np.minimum(seal.flank, seal.breadth), seal.length / seal.pitch
            return cls(seal.clearance, seal.length, turns, seal.breadth, seal.flank, (side, side))
        breadth, height = seal.pitch - seal.tip_width, seal.tooth_height
        side, length = np.minimum(height, breadth), seal.teeth * seal.pitch
        return cls(seal.clearance, length, seal.teeth, breadth, height, (breadth, side, side))


@dataclass(frozen=True)
class _Resistance:
    """The pressure drop that a speed in the gap calls for: eqs. 17 to 34 as one sum."""

    passage: _Passage
    density: Array
    nu: Array
    end_loss: Number
    laminar_entry: Number | None  # None for Han's estimate
    turbulent_entry: Number
    speed_ratio: Number

    def parts(self, u: Array, turbulent_gap: Any, turbulent_cavity: Any) -> tuple[Array, ...]:
        """Return the drops in Pa that D₁, D₂, D₃ and the ends take, over the whole seal."""
        passage, rho, nu, c = self.passage, self.density, self.nu, self.passage.clearance
        entry = self.laminar_entry
        if entry is None:
            entry = 1 + 0.018 * c * (2 * c * u / nu) / passage.length
        shear = rho * np.where(  # eqs. 3 to 7
            turbulent_gap,
            0.0333 * self.turbulent_entry * (nu / c) ** 0.25 * u**1.75,
            6 * entry * nu * u / c,
        )
        u_c = self.speed_ratio * u  # eq. 16
        cavity_drag = rho * np.where(  # eqs. 8 to 15, per unit of circumference
            turbulent_cavity,
            0.036 * nu**0.2 * sum(plate**0.8 for plate in passage.plates) * u_c**1.8,
            0.664 * nu**0.5 * sum(plate**0.5 for plate in passage.plates) * u_c**1.5,
        )
        return (
            shear * passage.length / c,
            shear * np.maximum(passage.length - passage.cavities * passage.breadth, 0) / c,
            passage.cavities * cavity_drag / c,
            self.end_loss * rho * u**2 / 2,
        )

    def total(self, u: Array, turbulent_gap: Any, turbulent_cavity: Any) -> Any:
        return sum(self.parts(u, turbulent_gap, turbulent_cavity))

    def balance(self, drop: Array) -> tuple[Array, ...]:
        """Return the first speed that takes up ``drop``, its two regimes, and where it is held."""
        gap_border = GAP_TRANSITION * self.nu / (2 * self.passage.clearance)
        cavity_border = CAVITY_TRANSITION * self.nu / (self.speed_ratio * self.passage.plates[0])
        # A part turns turbulent if, still laminar at its border, it cannot hold back the drop.
        gap = drop > self.total(gap_border, False, gap_border > cavity_border)
        cavity = drop > self.total(cavity_border, gap, False)

        # Every term grows as a power of u from 1 to 2, so one trial speed brackets the answer.
        excess = drop / self.total(gap_border, gap, cavity)
        low, high = np.minimum(excess, excess**0.5), np.maximum(excess, excess**0.5)
        free = find_root(
            lambda u: self.total(u, gap, cavity) - drop,
            0.99 * low * gap_border,
            1.01 * high * gap_border,
        )
        least = np.maximum(np.where(gap, gap_border, 0), np.where(cavity, cavity_border, 0))
        held, speed = free < least, np.maximum(free, least)
        held_by_gap = held & gap & (speed == gap_border)
        return speed, gap, cavity | (speed > cavity_border), held_by_gap, held & ~held_by_gap


def _driving_drop(case: Case, head: Array) -> Array:
    """Return what is left of the pressure drop once it has lifted the fluid: eq. 1."""
    drop = case.p_in - case.p_out - head
    backward = drop < -1e-14 * case.p_in  # beyond round-off
    if backward.any():
        note(
            "han: p_in - p_out is less than the head that uphill sets, so the fluid would run "
            "backwards. The flow is NaN there."
        )
    return np.where(backward, np.nan, np.maximum(drop, 0))


def _equation(seal: Any, passage: _Passage, gap: Array, cavity: Array) -> Array:
    if isinstance(seal, Slot):
        return 33 + gap
    first = 25 if isinstance(seal, Thread) else 17
    return first + 4 * gap + 2 * cavity + (passage.depth >= passage.breadth)


def _check_limits(case: Case, drop: Array, end_loss: Number, mass_flow: Number) -> None:
    """Check the flow against the drop that is left after gravity, and the losses not given."""
    if isinstance(case.seal, Labyrinth):
        missing = np.maximum(Passage.through(case.seal).heads - end_loss, 0)
    else:  # a rounded entrance loses nothing, so one head at the exit may be all there is
        missing = np.where(end_loss < 1, END_HEADS - end_loss, 0)
    if isinstance(case.fluid, Gas):  # half of the head at each end keeps the mean density
        lift = np.minimum((drop - (case.p_in - case.p_out)) / 2, case.p_out)
        level = replace(case, p_in=case.p_in + lift, p_out=case.p_out - lift)
    else:
        level = replace(case, p_in=drop, p_out=0.0)
    limits.check(level, mass_flow, has_friction=True, missing_heads=missing)


def _check_ranges(case: Case, resistance: _Resistance, flow: HanFlow) -> None:
    seal, passage = case.seal, resistance.passage
    check_range("han", "radius/clearance", seal.radius / seal.clearance, 10, np.inf)
    check_range("han (Blasius friction)", "Re", flow.reynolds, -np.inf, 1e5)
    if not isinstance(seal, Slot):
        moving = np.where(flow.velocity > 0, flow.cavity_reynolds, np.nan)
        check_range("han", "cavity Reynolds number", moving, 100, np.inf)
        check_range("han", "cavity depth/breadth", passage.depth / passage.breadth, 0, 5)
        check_range("han", "cavity_speed_ratio", resistance.speed_ratio, 0.25, 0.62)
    if isinstance(seal, Thread):
        check_range("han", "circumference/pitch", 2 * np.pi * seal.radius / seal.pitch, 10, np.inf)
    check_range("han", "turbulent_entry", resistance.turbulent_entry, 1, np.inf)
    if resistance.laminar_entry is not None:
        check_range("han", "laminar_entry", resistance.laminar_entry, 1, np.inf)
    else:
        laminar = np.where(flow.turbulent_gap, np.nan, flow.reynolds)
        developed = passage.length / (seal.clearance * laminar)
        check_range("han (entry length)", "length/(clearance·Re)", developed, 0.02, np.inf)
    if isinstance(case.fluid, Gas):
        sound = np.sqrt(case.fluid.gamma * case.fluid.gas_constant * case.T_in)
        then = "The model is for incompressible flow, and never chokes."
        check_range("han", "Mach number", flow.velocity / sound, 0, 0.3, then)
        check_range("han", "p_out/p_in", case.ratio, 0.7, 1, then)
