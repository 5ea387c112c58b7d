"""What the tooth-by-tooth model returns, and its table."""

from dataclasses import dataclass, field, fields
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from labynb.inputs import Array
from labynb.models.case import Case
from labynb.models.marching.batches import as_sweep, changed, lay_out
from labynb.results import Flow
from labynb.seals import Labyrinth

if TYPE_CHECKING:
    import pandas as pd

# How many values an output has on its last axis, beyond the number of teeth.
_STATION, _TOOTH, _POCKET = ({"extra": extra} for extra in (1, 0, -1))


@dataclass(frozen=True, repr=False)
class MarchingFlow(Flow):
    """The leakage by the tooth-by-tooth model, with the state at every tooth and pocket.

    An output that varies along the seal has its stations (the inlet, each pocket, the outlet),
    teeth or pockets on the last axis. In a sweep over ``teeth``, those that a shorter seal lacks
    are NaN, or False.

    Attributes
    ----------
    pressure, temperature, density, swirl
        Per station: static pressure in Pa, total temperature in K, density in kg/m³, and
        tangential velocity in m/s. The temperature is NaN where it cannot be known: for a liquid
        without ``T_in``, or one that is heated but has no specific heat.
    quality
        Per station: the vapour's share of the mass where a fluid from CoolProp is wet; else NaN.
    choked_tooth
        The number, counted from 1, of the first choked tooth, which sets the flow; 0 if none.
    choked_teeth, slanted
        Per tooth: whether it is at its sonic limit or its equation's peak, and whether it leans.
    discharge, carryover, honeycomb, edge, slant, groove, multiplier, coefficient
        Per tooth: the seven flow factors, and their product Cd. At the sonic limit a tooth passes
        less than its Cd says.
    area, reynolds, mach, expansion
        Per tooth: the gap's area in m², 2cṁ/(μA), the Mach number of an isentropic flow that fills
        the gap (NaN for a liquid), and Y = ṁ_ideal/(A·√(2ρ_up·Δp)).
    windage, rotor_heat, land_heat
        Per pocket, in W: the power of both walls, and the heat from each, into the fluid.
    rotor_torque, land_torque
        Per pocket, in N m: the friction torque of each wall on the fluid. A land at rest
        brakes a positive swirl, so its torque is then negative.
    rotor_reynolds, land_reynolds, rotor_friction, land_friction
        Per pocket: Re of the slip past each wall, and its Fanning factor (NaN with no slip).
    swirl_ratio
        Per pocket: the swirl over the rotor's surface speed, both relative to the land.
    stepped, hydraulic_diameter, rotor_area, land_area
        Per pocket: whether its two teeth differ in radius, D_h in m, and wall areas in m².
    windage_total, rotor_area_total, land_area_total
        Sums over the pockets.
    exit_temperature, temperature_rise
        The total temperature at the outlet, and its rise from the inlet, in K.
    inlet_swirl_ratio, exit_swirl_ratio
        The swirl over the rotor's surface speed; NaN for a rotor at rest.
    seal, rotor_speed, land_speed
        As given, in SI units.
    """

    seal: Labyrinth
    choked_tooth: Any
    windage_total: Any
    exit_temperature: Any
    temperature_rise: Any
    inlet_swirl_ratio: Any
    exit_swirl_ratio: Any
    rotor_speed: Any
    land_speed: Any
    rotor_area_total: Any
    land_area_total: Any

    pressure: Array = field(metadata=_STATION)
    temperature: Array = field(metadata=_STATION)
    density: Array = field(metadata=_STATION)
    swirl: Array = field(metadata=_STATION)

    choked_teeth: Array = field(metadata=_TOOTH)
    slanted: Array = field(metadata=_TOOTH)
    area: Array = field(metadata=_TOOTH)
    discharge: Array = field(metadata=_TOOTH)
    carryover: Array = field(metadata=_TOOTH)
    honeycomb: Array = field(metadata=_TOOTH)
    slant: Array = field(metadata=_TOOTH)
    groove: Array = field(metadata=_TOOTH)
    multiplier: Array = field(metadata=_TOOTH)
    coefficient: Array = field(metadata=_TOOTH)
    expansion: Array = field(metadata=_TOOTH)
    reynolds: Array = field(metadata=_TOOTH)
    mach: Array = field(metadata=_TOOTH)

    stepped: Array = field(metadata=_POCKET)
    hydraulic_diameter: Array = field(metadata=_POCKET)
    swirl_ratio: Array = field(metadata=_POCKET)
    windage: Array = field(metadata=_POCKET)
    rotor_area: Array = field(metadata=_POCKET)
    land_area: Array = field(metadata=_POCKET)
    rotor_reynolds: Array = field(metadata=_POCKET)
    land_reynolds: Array = field(metadata=_POCKET)
    rotor_friction: Array = field(metadata=_POCKET)
    land_friction: Array = field(metadata=_POCKET)
    rotor_torque: Array = field(metadata=_POCKET)
    land_torque: Array = field(metadata=_POCKET)
    rotor_heat: Array = field(metadata=_POCKET)
    land_heat: Array = field(metadata=_POCKET)

    edge: Array = field(metadata=_TOOTH, default_factory=lambda: np.empty(0))
    quality: Array = field(metadata=_STATION, default_factory=lambda: np.empty(0))

    def __getattr__(self, name: str) -> Any:
        """Pad an output of a sweep over ``teeth`` when it is first asked for, to spare memory."""
        if name in vars(self).get("_put_off", ()):
            vars(self)[name] = self._put_off[name]()
        return object.__getattribute__(self, name)

    def __dir__(self) -> list[str]:
        return list({*super().__dir__(), *self.__dataclass_fields__})

    def table(self, case: int | tuple[int, ...] = (), *, full: bool = False) -> "pd.DataFrame":
        """Return a row for each tooth, with the pocket that follows it, and units in the headers.

        ``case`` is the index of one case, if this is a sweep. ``full`` adds the geometry and every
        other output to the columns that are most often wanted.
        """
        import pandas as pd

        shape = np.shape(self.mass_flow)
        try:
            teeth = int(np.broadcast_to(self.seal.teeth, shape)[case].item())
            index = np.unravel_index(
                np.arange(np.size(self.mass_flow)).reshape(shape)[case].item(), shape
            )
        except (IndexError, ValueError):
            raise ValueError(
                f"case={case!r} does not pick one case from a sweep of shape {shape}. Give one "
                "index for each axis, as in table(0) or table((0, 2))."
            ) from None

        columns = {}
        for header, (name, rows, scale) in (_COLUMNS | _MORE_COLUMNS if full else _COLUMNS).items():
            value = getattr(self, name) if hasattr(self, name) else self.seal.per_tooth(name)
            per_pocket = value.shape[-1] < self.area.shape[-1]
            value = np.broadcast_to(value, (*shape, value.shape[-1]))[index]
            value = value[rows][: teeth - per_pocket]
            columns[header] = pd.Series(value if scale == 1 else value * scale)
        table = pd.DataFrame(columns)
        table.index = pd.RangeIndex(1, teeth + 1, name="tooth")
        return table


def assemble(found: dict[str, Array], case: Case, most_teeth: int) -> MarchingFlow:
    """Make the result from the outputs of all the batches."""
    teeth = lay_out(case.seal.teeth, case.shape)
    ragged = teeth.min(initial=most_teeth) < most_teeth
    values: dict[str, Any] = {"seal": case.seal}
    put_off = {}
    for output in fields(MarchingFlow):
        if output.name in values:
            continue
        value, extra = found.pop(output.name), output.metadata.get("extra")
        if extra is None:
            values[output.name] = as_sweep(value, case.shape, None) if case.shape else value.item()
        elif not ragged:
            values[output.name] = as_sweep(value, case.shape, most_teeth + extra)
        elif 1 in value.shape:  # padding would give it a number for every tooth of every case
            put_off[output.name] = partial(_padded, value, teeth, extra, case.shape)
        else:
            values[output.name] = _padded(value, teeth, extra, case.shape)
    if not put_off:
        return MarchingFlow(**values)
    return changed(object.__new__(MarchingFlow), **values, _put_off=put_off)


def _padded(value: Array, teeth: Array, extra: int, shape: tuple[int, ...]) -> Array:
    """Return an output with NaN, or False, in the places that a shorter seal lacks."""
    rows = teeth.max() + extra
    real = np.arange(rows)[:, None] < teeth + extra
    return as_sweep(np.where(real, value, False if value.dtype == bool else np.nan), shape, rows)


_ALL, _AFTER = slice(None), slice(1, None)
_COLUMNS: dict[str, tuple[str, slice, float]] = {
    "clearance [mm]": ("clearance", _ALL, 1e3),
    "p before [kPa]": ("pressure", _ALL, 1e-3),
    "p after [kPa]": ("pressure", _AFTER, 1e-3),
    "discharge": ("discharge", _ALL, 1),
    "carryover": ("carryover", _ALL, 1),
    "Cd": ("coefficient", _ALL, 1),
    "Mach": ("mach", _ALL, 1),
    "choked": ("choked_teeth", _ALL, 1),
    "T after [K]": ("temperature", _AFTER, 1),
    "swirl after [m/s]": ("swirl", _AFTER, 1),
    "windage [W]": ("windage", _ALL, 1),
}
_MORE_COLUMNS: dict[str, tuple[str, slice, float]] = {
    **{
        f"{name.replace('_', ' ')} [mm]": (name, _ALL, 1e3)
        for name in ("radius", "tip_width", "tooth_height", "pitch", "hydraulic_diameter")
    },
    **{
        f"{name.replace('_', ' ')} [mm²]": (name, _ALL, 1e6)
        for name in ("area", "rotor_area", "land_area")
    },
    **{
        name.replace("_", " "): (name, _ALL, 1)
        for name in ("slanted", "stepped", "honeycomb", "edge", "slant", "groove", "multiplier")
    },
    "expansion": ("expansion", _ALL, 1),
    "Re": ("reynolds", _ALL, 1),
    "density after [kg/m³]": ("density", _AFTER, 1),
    "quality after": ("quality", _AFTER, 1),
    "swirl ratio": ("swirl_ratio", _ALL, 1),
    **{
        f"{side} {header}": (f"{side}_{name}", _ALL, 1)
        for side in ("rotor", "land")
        for header, name in (
            ("Re", "reynolds"),
            ("friction", "friction"),
            ("torque [N m]", "torque"),
            ("heat [W]", "heat"),
        )
    },
}
