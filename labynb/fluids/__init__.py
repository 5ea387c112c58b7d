"""Gases and liquids, typed in or taken from CoolProp.

``ideal`` has the fluids of constant properties, and ``real`` makes them from CoolProp, by way of
``names`` and ``substances``. ``departures`` says where such a stand-in fails, and ``pockets`` gives
the real states to a model that can follow them. CoolProp is imported only when it is needed.
"""

from labynb.fluids.ideal import AIR, Fluid, Gas, Liquid, air_viscosity
from labynb.fluids.real import LEAST_EXPONENT, RealFluid, from_coolprop, throttled

__all__ = [
    "AIR",
    "LEAST_EXPONENT",
    "Fluid",
    "Gas",
    "Liquid",
    "RealFluid",
    "air_viscosity",
    "from_coolprop",
    "throttled",
]
