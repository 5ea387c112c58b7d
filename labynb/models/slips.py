"""Inputs that are possible, but are more likely to be in the wrong unit. Every model checks."""

from typing import Any

import numpy as np

from labynb.fluids import AIR, Gas, RealFluid
from labynb.inputs import Number
from labynb.ranges import note
from labynb.seals import PerTooth

WIDEST_SHARE = 0.1  # of the radius
WIDEST = 0.02  # m, for a seal whose every size is in mm
LEAST_PRESSURE = 1e3  # Pa
IDEAL_AIR = 100e5  # Pa
LEAST_GAS_CONSTANT = 50.0  # J/(kg K), that of a molar mass of 166 g/mol
LEAST_DENSITY = 65.0  # kg/m³; water is 62.4 in lb/ft³
GAS_VISCOSITY = 5e-5  # Pa s; a light Liquid as thin as this is a gas taken as incompressible


def check(seal: Any, fluid: Any, p_in: Number) -> None:
    """Note each value that is far from the usual, with the slip that would explain it."""
    sizes = seal.clearance, seal.radius
    if any(isinstance(size, PerTooth) for size in sizes):
        sizes = seal.per_tooth("clearance"), seal.per_tooth("radius")
    clearance, radius = sizes
    _note(
        clearance,
        (clearance > WIDEST_SHARE * radius * (1 + 1e-9)) | (clearance > WIDEST),
        "clearance = {:g} m is outside the models' range of narrow gaps, up to a tenth of the "
        "radius and 20 mm. Lengths are in metres: if mm was meant, divide by 1000.",
    )
    _note(
        p_in,
        p_in < LEAST_PRESSURE,
        "p_in = {:g} Pa is a vacuum, in which a liquid may boil and a gas may be too thin for a "
        "continuum model. Pressures are absolute and in Pa: if bar was meant, multiply by 1e5.",
    )
    if fluid is AIR:
        _note(
            p_in,
            p_in > IDEAL_AIR,
            "AIR is an ideal gas, which is doubtful above 100 bar, and p_in = {:g} Pa. Check that "
            "it is in Pa, and use Gas.from_coolprop('air', p_in, T_in).",
        )
    elif isinstance(fluid, RealFluid):
        return
    elif isinstance(fluid, Gas):
        _note(
            fluid.gas_constant,
            fluid.gas_constant < LEAST_GAS_CONSTANT,
            "gas_constant = {:g} J/(kg K) is that of a very heavy gas. If it is a molar mass in "
            "g/mol, give 8314 divided by it. If it is in kJ/(kg K), multiply by 1000.",
        )
    else:
        viscous = callable(fluid.viscosity) or fluid.viscosity > GAS_VISCOSITY
        _note(
            fluid.density,
            viscous & (fluid.density < LEAST_DENSITY),
            "density = {:g} kg/m³ is too low for a liquid. If it is a specific gravity or in "
            "g/cm³, multiply by 1000. If it is in lb/ft³, multiply by 16.02.",
        )


def _note(value: Number, doubtful: Any, message: str) -> None:
    if doubtful is not False and np.any(doubtful):
        note(message.format(np.broadcast_to(value, np.shape(doubtful))[doubtful].flat[0]))
