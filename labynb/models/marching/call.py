"""The model's one public function: read the arguments, then solve the sweep batch by batch."""

import math
import re
from typing import Any

import numpy as np

from labynb.fluids import Gas, Liquid, RealFluid
from labynb.inputs import Array, Given, choice, finite, non_negative, positive, require
from labynb.models import limits
from labynb.models.case import Case, Scope, model
from labynb.models.marching import factors
from labynb.models.marching.batches import batches, changed, lay_out, select, store
from labynb.models.marching.equations import EQUATIONS, Equation
from labynb.models.marching.outputs import describe
from labynb.models.marching.problem import pose
from labynb.models.marching.real import read_substance
from labynb.models.marching.result import MarchingFlow, assemble
from labynb.models.marching.solve import solve
from labynb.models.marching.walls import read_wall
from labynb.ranges import collect_notes, muted, note
from labynb.seals import Labyrinth, PerTooth

SCOPE = Scope("marching", (Labyrinth,), (Gas, Liquid), tooth_by_tooth=True)

_SIDES = ("rotor", "land")
_NOMINAL_TEMPERATURE = 300.0  # K; where a liquid has no T_in, only the rise from this is reported


@model
def leakage(
    seal: Labyrinth,
    fluid: Gas | Liquid,
    p_in: Given,
    p_out: Given,
    T_in: Given = None,
    *,
    equation: str | None = None,
    discharge: Given = None,
    carryover: Given = "auto",
    honeycomb: Given = "auto",
    edge: Given = "auto",
    slant: Given = "auto",
    groove: Given = 1.0,
    multiplier: Given = 1.0,
    teeth_on: str = "rotor",
    rotor_speed: Given = 0.0,
    land_speed: Given = 0.0,
    inlet_swirl: Given = 0.0,
    swirl_carryover: Given = 1.0,
    rotor_friction: Given = "swamee-jain",
    land_friction: Given = "swamee-jain",
    rotor_friction_multiplier: Given = 1.0,
    land_friction_multiplier: Given = 1.0,
    rotor_roughness: Given = 0.0,
    land_roughness: Given = 0.0,
    laminar_reynolds: Given = 2070.0,
    turbulent_reynolds: Given = 2530.0,
    rotor_area: Given = None,
    land_area: Given = None,
    rotor_heat_transfer: Given = None,
    land_heat_transfer: Given = None,
    rotor_temperature: Given = None,
    land_temperature: Given = None,
    rotor_heat: Given = 0.0,
    land_heat: Given = 0.0,
) -> MarchingFlow:
    """Return the leakage, and the state in every pocket, by marching from tooth to tooth.

    Every tooth passes the same flow, ṁ = Cd·ṁ_ideal, where Cd is the product of ``discharge``,
    ``carryover``, ``honeycomb``, ``edge``, ``slant``, ``groove`` and ``multiplier``. A tooth is
    choked once its equation peaks or its gap turns sonic. Each pocket balances angular momentum and
    energy, and its state sets the properties at the next tooth. For a fluid made from CoolProp that
    state is the real one, at the pocket's pressure and enthalpy. Source: the Labyrinth Seal Tooth
    by Tooth element in the Altair Flow Simulator manual, whose names are given in capitals below.

    Each of the seven factors may be a number, a :class:`~labynb.PerTooth`, or a function of a
    :class:`~labynb.models.marching.Tooth`. Functions are given arrays, many times over, and must
    work element by element. Each wall option but the speed may be a ``PerTooth`` with one value
    for each pocket.

    Parameters
    ----------
    seal, fluid, p_in, p_out, T_in
        Pressures are absolute, in Pa, and ``T_in`` is the total temperature in K. A liquid needs
        ``T_in`` and a specific heat only for its temperatures. A vapour made by its quality
        needs no ``T_in``.
    equation
        The ideal flow: ``"neumann"``, A·√((p_up² − p_down²)/(RT)), the default for a gas;
        ``"morrison"``, A·Y·√(2ρ_up·Δp), the only one for a liquid; or ``"isentropic"``, a nozzle.
    discharge
        KFAC: ``"chaplygin"``, the default for a gas; ``"morrison"`` (Suryanarayanan and
        Morrison); ``"vermes"`` or ``"bell-bergelin"``; ``"aungier"``; or
        ``"zimmermann"``. Morrison's coefficient already holds the carry-over, by which the manual
        multiplies again. ``"morrison-once"``, the default for a liquid, divides that out.
    carryover
        KEMULT: ``"neumann"``, on every tooth; ``"vermes"``, ``"hodkinson"``, the ``"lesser"`` of
        those two, or ``"morrison"``, on all but the first; ``"stepped"``, which is 1; or
        ``"auto"``, which is 1 behind a stepped pocket and Neumann's elsewhere, with a warning
        if a step is too small to hide one gap from the next, or if the first pocket is stepped,
        since the first tooth keeps Neumann's factor even then.
    honeycomb
        HCMULT: ``"stocker"``, ``"schramm"``, or ``"auto"``, which is Schramm's behind a stepped
        pocket, and elsewhere Stocker's with a warning that it stands in for Tipton's curves. These
        grow without bound as the gap closes. ``"zimmermann"``, a fit to Zimmermann and Wolff's
        chart, is held at the ends of its range. All are 1 on a solid land.
    edge
        For the seal's ``edge_radius``: the fit to Zimmermann and Wolff's chart for a
        ``"straight"`` or a ``"stepped"`` seal, or ``"auto"``, which goes by the pocket before each
        tooth, and by the first pocket for the first. All are 1 for a sharp edge.
    slant
        SLMULT: ``"stepped"``, which is 1, or ``"auto"``, which is also 1, but warns where a slanted
        tooth needs Tipton's curve.
    groove, multiplier
        GRVMULT, for a groove worn in the land, and USERMULT, for anything else.
    teeth_on
        ``"rotor"`` or ``"stator"``. Either way the rotor is the inner wall, at the seal's
        ``radius``, and every ``land_`` option and output is the outer wall's.
    rotor_speed, land_speed
        Of the shaft and of the outer wall, in rad/s. Opposite signs turn opposite ways.
    inlet_swirl
        The tangential velocity before the first tooth, in m/s.
    swirl_carryover
        The share, from 0 to 1, of the swirl relative to the land that passes each tooth.
    rotor_friction, land_friction
        The Fanning factor: ``"swamee-jain"``, ``"blasius"``, ``"sultanian"``, a number, or a
        function of a :class:`~labynb.models.marching.Pocket`.
    rotor_friction_multiplier, land_friction_multiplier
        A factor on that friction.
    rotor_roughness, land_roughness
        The sand-grain roughness in m, for Swamee–Jain friction.
    laminar_reynolds, turbulent_reynolds
        Swamee–Jain and Blasius friction give way to 16/Re between these Reynolds numbers.
    rotor_area, land_area
        The wall's area in each pocket, in m². By default it follows from the shape of the teeth.
    rotor_heat_transfer, land_heat_transfer, rotor_temperature, land_temperature
        A heat transfer coefficient in W/(m² K), or a function of a ``Pocket`` that gives it, and
        the temperature of that wall in K. By default the walls are adiabatic.
    rotor_heat, land_heat
        A fixed heat flow into the fluid in each pocket, in W.

    Examples
    --------
    >>> import labynb as lb
    >>> seal = lb.Labyrinth(0.1, 0.3e-3, teeth=3, pitch=5e-3, tip_width=0.3e-3, tooth_height=4e-3)
    >>> flow = lb.marching.leakage(seal, lb.AIR, p_in=2e5, p_out=1e5, T_in=300, rotor_speed=2000)
    >>> round(flow.mass_flow, 4), flow.choked
    (0.059, False)
    >>> (flow.pressure / 1e5).round(2), flow.windage.round()
    (array([2.  , 1.72, 1.4 , 1.  ]), array([234., 171.]))

    Open the last two gaps, and the first tooth chokes:

    >>> worn = seal.replace(clearance=lb.PerTooth([0.2e-3, 0.6e-3, 0.6e-3]))
    >>> lb.marching.leakage(worn, lb.AIR, p_in=4e5, p_out=1e5, T_in=300).choked_tooth
    1
    """
    given = dict(locals())
    if not SCOPE.covers(seal, fluid):
        SCOPE.case(seal, fluid, p_in, p_out, T_in)  # raises the error that every model gives
    base = _read_equation(equation, fluid)
    options = _read_options(given)
    if isinstance(fluid, RealFluid) and not fluid.altered:
        fluid = changed(fluid, followed=True)
    case = SCOPE.case(seal, fluid, p_in, p_out, T_in, **options)
    if isinstance(fluid, RealFluid) and case.T_in is None:
        case = changed(case, T_in=fluid.temperature)
    _require_consistent(case, options)
    if options["carryover"] is factors.NAMED["carryover"]["auto"]:
        factors.check_steps(seal)
    flow = _solve_sweep(case, options, base)
    limits.check(case, flow.mass_flow)
    return flow


def _read_equation(name: str | None, fluid: Gas | Liquid) -> Equation | None:
    if isinstance(fluid, Gas):
        return EQUATIONS[choice("equation", "neumann" if name is None else name, EQUATIONS)]
    if name is not None and choice("equation", name, EQUATIONS) != "morrison":
        raise ValueError(f"equation={name!r} is for a gas. For a liquid, use equation='morrison'.")
    return None


def _read_options(given: dict[str, Given]) -> dict[str, Any]:
    seal = given["seal"]
    if given["discharge"] is None:
        given["discharge"] = "chaplygin" if isinstance(given["fluid"], Gas) else "morrison-once"
    for name in ("rotor_speed", "land_speed", "inlet_swirl"):
        if isinstance(given[name], PerTooth):
            raise ValueError(f"{name} cannot be PerTooth: give one value for the whole seal.")
    return {
        **{name: factors.read_factor(name, given[name], seal) for name in factors.NAMED},
        **read_wall("rotor", given, seal),
        **read_wall("land", given, seal),
        "teeth_on": choice("teeth_on", given["teeth_on"], ("rotor", "stator")),
        "inlet_swirl": finite("inlet_swirl", given["inlet_swirl"], "m/s"),
        "swirl_carryover": seal.along("swirl_carryover", given["swirl_carryover"], _share),
        "laminar_reynolds": positive("laminar_reynolds", given["laminar_reynolds"]),
        "turbulent_reynolds": positive("turbulent_reynolds", given["turbulent_reynolds"]),
    }


def _share(name: str, value: Given, unit: str) -> Any:
    share = non_negative(name, value, unit)
    require(share <= 1, f"{name} is a share, so it must lie from 0 to 1", share)
    return share


def _require_consistent(case: Case, options: dict[str, Any]) -> None:
    laminar, turbulent = options["laminar_reynolds"], options["turbulent_reynolds"]
    require(laminar < turbulent, "laminar_reynolds must be less than turbulent_reynolds", laminar)
    if not case.fluid.has_viscosity and _needs_viscosity(options):
        case.fluid.viscosity_at(case.T_in)  # raises, and says how to give one
    if isinstance(case.fluid, Gas):
        return
    if case.fluid.has_viscosity:
        case.fluid.viscosity_at(case.T_in)  # raises if the viscosity needs a T_in that is missing
    if options["discharge"] is factors.NAMED["discharge"]["chaplygin"]:
        raise ValueError("discharge='chaplygin' is for a gas. For a liquid, leave it out.")
    for name in ("rotor_heat_transfer", "land_heat_transfer"):
        if options[name] is not None and (case.T_in is None or case.fluid.specific_heat is None):
            raise ValueError(
                f"{name} needs temperatures: give T_in and the liquid's specific_heat."
            )


def _needs_viscosity(options: dict[str, Any]) -> bool:
    """Say whether a named factor, or the friction of a swirl, depends on a Reynolds number."""
    by_flow = any(
        law is options[name] and law.follows_flow
        for name, laws in factors.NAMED.items()
        for law in laws.values()
    )
    swirls = any(np.any(options[name]) for name in ("rotor_speed", "land_speed", "inlet_swirl"))
    return by_flow or (swirls and any(callable(options[f"{side}_friction"]) for side in _SIDES))


def _solve_sweep(case: Case, options: dict[str, Any], equation: Equation | None) -> MarchingFlow:
    names = ("gas_constant", "gamma") if equation else ("density",)
    inputs = {
        **case.seal.dimensions(),
        **{name: getattr(case.fluid, name) for name in (*names, "viscosity", "specific_heat")},
        **options,
        "p_in": case.p_in,
        "p_out": case.p_out,
        "T_in": _NOMINAL_TEMPERATURE if case.T_in is None else case.T_in,
    }
    inputs = {name: lay_out(value, case.shape) for name, value in inputs.items()}
    inputs |= {"T_in_given": case.T_in is not None, "substance": read_substance(case)}
    cases, most_teeth = math.prod(case.shape), int(np.max(case.seal.teeth, initial=1))

    found: dict[str, Array] = {}
    with collect_notes() as notes:
        for batch in batches(cases, most_teeth):
            part = select(inputs, batch) if cases > 1 else inputs
            problem = pose(part, case.fluid, equation, most_teeth)
            with muted():
                state, outcome = solve(problem, len(range(cases)[batch]))
            for name, value in describe(problem, state, outcome, part).items():
                found[name] = store(found.get(name), value, batch, cases)
    # Each batch quotes its own values, so keep one note of each kind.
    for message in {re.sub(r"= .* is outside", "", text): text for text in notes}.values():
        note(message)
    return assemble(found, case, most_teeth)
