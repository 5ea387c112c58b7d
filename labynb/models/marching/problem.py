"""A batch of cases made ready for the solver, and the state that the solver improves."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from labynb.fluids import Fluid
from labynb.inputs import Array
from labynb.models.marching import factors as flow_factors
from labynb.models.marching.batches import by_row, downstream, stacked
from labynb.models.marching.equations import Equation
from labynb.models.marching.geometry import Pockets, behind, pockets_of
from labynb.models.marching.states import Tooth
from labynb.models.marching.walls import Wall, wall_of
from labynb.seals import annulus_area
from labynb.throttle import nozzle_flux

# Two stand-ins let every case of a batch take the same path. A seal with no pressure drop is given
# a vanishing one, and a seal with fewer teeth than the rest is padded with vast gaps.
VANISHING = 1e-30
_SEEN_BY_A_TOOTH = (
    *("clearance", "tip_width", "tooth_height", "radius", "teeth", "wedge_angle", "slant_angle"),
    *("honeycomb_cell", "edge_radius", "rotor_speed", "land_speed"),
)


@dataclass(frozen=True)
class State:
    """The unknowns.

    ``drop`` is the pressure drop over each tooth. ``temperature`` and ``swirl`` are those before
    each tooth, so their first row is the inlet's. So is ``enthalpy``, which for a real fluid is the
    unknown in place of the temperature.
    """

    mass_flow: Array
    drop: Array
    temperature: Array
    swirl: Array
    choked: Array
    enthalpy: Any = None


@dataclass(frozen=True)
class Problem:
    """All that is known of a batch before it is solved."""

    equation: Equation | None  # None for a liquid
    fluid: dict[str, Any]
    tooth: Tooth
    area: Array
    real: Array
    factors: flow_factors.Factors
    pockets: Pockets
    walls: dict[str, Wall]
    swirl_carryover: Array
    inlet_swirl: Array
    T_in: Array
    p_out: Array
    drop: Array
    flowing: Array
    swirls: bool
    heats: bool
    substance: Any  # None for a fluid of constant properties

    def density_at(self, pressure: Array, temperature: Array) -> Array:
        """Return the density in kg/m³."""
        if self.equation is None:
            return self.fluid["density"]
        return pressure / (self.fluid["gas_constant"] * temperature)

    def pocket_density(self, pressure: Array, temperature: Array) -> Array:
        """Return the density in each pocket, from the pockets' pressures and temperatures."""
        if self.substance:
            return downstream(self.fluid["density"])
        return self.density_at(pressure, temperature)

    def viscosity_at(self, temperature: Array) -> Array:
        """Return the dynamic viscosity in Pa s."""
        viscosity = self.fluid["viscosity"]
        return np.atleast_2d(viscosity(temperature)) if callable(viscosity) else viscosity

    def pressures(self, drop: Array) -> Array:
        """Return the pressure at every station, from the inlet to the outlet."""
        pressure = stacked(drop.shape[1], (drop, len(drop)), (self.p_out, 1))
        rows = by_row(pressure)
        for station in reversed(range(len(drop))):
            rows[station] += rows[station + 1]
        return pressure


def pose(
    inputs: dict[str, Any], fluid: Fluid, equation: Equation | None, most_teeth: int
) -> Problem:
    """Set up one batch from its laid-out inputs."""
    pockets = pockets_of(inputs, most_teeth)
    number = np.arange(1, most_teeth + 1)[:, None]
    real = number <= inputs["teeth"]
    unknown = np.full((1, 1), np.nan)
    tooth = Tooth(
        **{name: inputs[name] for name in _SEEN_BY_A_TOOTH},
        **dict.fromkeys(("p_up", "p_down", "temperature", "reynolds"), unknown),
        pitch=behind(inputs["pitch"]),
        number=np.where(real, number, 1),  # padding repeats the first tooth, so adds no warning
        stepped=behind(pockets.stepped & pockets.real, first=False)
        if pockets.stepped.any()
        else np.zeros((1, 1), bool),
        gamma=inputs.get("gamma", unknown),
        carryover=np.ones((1, 1)),
    )
    walls = {
        "rotor": wall_of("rotor", inputs, pockets.rotor_area, pockets.real),
        "land": wall_of("land", inputs, pockets.land_area, pockets.real),
    }
    turns = any(wall.speed.any() for wall in walls.values())
    warmed = any(wall.heat.any() or wall.heat_transfer is not None for wall in walls.values())
    heats = (turns or warmed) and inputs["specific_heat"] is not None and most_teeth > 1

    properties = {name: inputs.get(name) for name in ("gas_constant", "density", "specific_heat")}
    properties["viscosity"] = inputs["viscosity"]
    if equation is not None:
        properties["sonic_flux"] = nozzle_flux(0.0, tooth.gamma)
    if not fluid.has_viscosity:
        properties["viscosity"] = unknown
    elif callable(fluid.viscosity):
        known, varies = fluid.viscosity_at, heats or inputs["substance"]
        properties["viscosity"] = known if varies else np.atleast_2d(known(inputs["T_in"]))

    p_in, flowing = inputs["p_in"], inputs["p_out"] < inputs["p_in"]
    p_out = np.maximum(inputs["p_out"], VANISHING * p_in)
    return Problem(
        equation=equation,
        fluid=properties,
        tooth=tooth,
        area=np.asarray(annulus_area(inputs["radius"], inputs["clearance"])),
        real=real,
        factors=flow_factors.settle_fixed(
            {name: inputs[name] for name in flow_factors.NAMED}, tooth
        ),
        pockets=pockets,
        walls=walls,
        swirl_carryover=inputs["swirl_carryover"]
        if real.all()
        else np.where(real, inputs["swirl_carryover"], 1.0),
        inlet_swirl=inputs["inlet_swirl"],
        T_in=inputs["T_in"],
        p_out=p_out,
        drop=np.where(flowing, p_in - p_out, VANISHING * p_in),
        flowing=flowing,
        swirls=bool(turns or inputs["inlet_swirl"].any()) and most_teeth > 1,
        heats=heats,
        substance=inputs["substance"],
    )
