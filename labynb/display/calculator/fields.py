"""What the calculator asks for, in which units, and the fluids that it knows by name."""

from typing import NamedTuple

from scipy import constants


class Unit(NamedTuple):
    """A number in this unit is ``size``·(number + ``offset``) in SI units."""

    label: str
    size: float
    offset: float = 0.0


_METRIC = {
    "length": Unit("mm", 1e-3),
    "pressure": Unit("bar", 1e5),
    "temperature": Unit("K", 1),
    "density": Unit("kg/m³", 1),
    "viscosity": Unit("Pa s", 1),
    "gas_constant": Unit("J/(kg K)", 1),
    "area": Unit("mm²", 1e-6),
    "flow": Unit("g/s", 1e-3),
    "hourly": Unit("kg/h", 1 / 3600),
    "volume": Unit("L/min", 1e-3 / 60),
    "number": Unit("", 1),
}
_INCH = {
    "length": Unit("in", constants.inch),
    "pressure": Unit("psia", constants.psi),
    "temperature": Unit("°F", 5 / 9, 459.67),
    "density": Unit("lb/ft³", constants.lb / constants.foot**3),
    "viscosity": Unit("cP", 1e-3),
    "gas_constant": Unit("ft lbf/(lb °R)", constants.foot * constants.g * 9 / 5),
    "area": Unit("in²", constants.inch**2),
    "flow": Unit("lb/s", constants.lb),
    "hourly": Unit("lb/h", constants.lb / 3600),
    "volume": Unit("US gal/min", constants.gallon / 60),
}
UNITS = {
    "metric": _METRIC,
    "celsius": _METRIC | {"temperature": Unit("°C", 1, constants.zero_Celsius)},
    "inch": _METRIC | _INCH,
}


class Fluid(NamedTuple):
    """A choice of fluid. ``asks`` names its fields, and ``substance`` its table from CoolProp."""

    label: str
    gas: bool
    substance: str = ""
    asks: tuple[str, ...] = ("T_in",)


FLUIDS = {
    "air": Fluid("Air, as an ideal gas", True),
    "steam": Fluid("Steam, superheated", True, "steam"),
    "saturated-steam": Fluid("Steam, dry saturated", True, "steam", asks=()),
    "nitrogen": Fluid("Nitrogen", True, "nitrogen"),
    "CO2": Fluid("Carbon dioxide", True, "CO2"),
    "methane": Fluid("Methane", True, "methane"),
    "hydrogen": Fluid("Hydrogen", True, "hydrogen"),
    "helium": Fluid("Helium", True, "helium"),
    "gas": Fluid("Another gas…", True, asks=("gas_constant", "gamma", "viscosity", "T_in")),
    "water": Fluid("Water", False, "water"),
    "n-dodecane": Fluid("Dodecane (a light fuel)", False, "n-dodecane"),
    "liquid": Fluid("Oil or another liquid…", False, asks=("density", "viscosity")),
}


class Field(NamedTuple):
    """A number that the reader types. It is named as the argument that it becomes."""

    label: str
    symbol: str
    quantity: str
    opening: str  # in metric units
    may_be_zero: bool = False


SEAL = {
    "radius": Field("Inner radius of gap", "", "length", "100"),
    "clearance": Field("Radial clearance", "$c$", "length", "0.3"),
    "teeth": Field("Teeth", "$n$", "number", "5"),
    "pitch": Field("Pitch", "$s$", "length", "5"),
    "tip_width": Field("Tip width", "$w$", "length", "0.5"),
    "tooth_height": Field("Tooth height", "$h$", "length", "4"),
    "edge_radius": Field("Edge radius", "", "length", "0", may_be_zero=True),
    "honeycomb_cell": Field("Honeycomb cell", "", "length", "0", may_be_zero=True),
    "length": Field("Length", "$L$", "length", "20"),
}
PROPERTIES = {
    "gas_constant": Field("Gas constant", "$R$", "gas_constant", "287"),
    "gamma": Field("Ratio of specific heats", r"$\gamma$", "number", "1.4"),
    "density": Field("Density", r"$\rho$", "density", "870"),
    "viscosity": Field("Dynamic viscosity", r"$\mu$", "viscosity", "1.85e-5"),
}
LIQUID_VISCOSITY = "0.03"  # the field's opening for a liquid
CONDITIONS = {
    "p_in": Field("Inlet pressure", "", "pressure", "2"),
    "p_out": Field("Outlet pressure", "", "pressure", "1", may_be_zero=True),
    "T_in": Field("Inlet temperature", "", "temperature", "300"),
}
FIELDS = SEAL | PROPERTIES | CONDITIONS
SEALS = {
    "labyrinth": [name for name in SEAL if name != "length"],
    "slot": ["radius", "clearance", "length"],
}
