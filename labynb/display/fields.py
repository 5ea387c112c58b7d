"""The simulated flow fields that are shipped in ``data/fields``."""

from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import contourpy
import numpy as np
from numpy.typing import ArrayLike

from labynb.display.profiles import Floats
from labynb.inputs import choice
from labynb.seals import Labyrinth
from labynb.sources import DATA

_LENGTHS = ("radius", "clearance", "pitch", "tip_width", "tooth_height", "edge_radius")
_QUANTITIES = ("u", "v", "speed", "pressure", "stream")


@dataclass(frozen=True, repr=False, eq=False)
class Field:
    """One simulation of a plane flow of air. `load_field` reads it.

    ``x`` and ``y`` are grid lines in millimetres, as `draw_seal` measures them. All else is SI.
    The arrays are indexed ``[y, x]``, and are NaN inside the metal. ``stream`` is the share of the
    leakage that passes between the rotor and a point, so it is negative in a pocket's vortex.
    Every second tooth is ``step_height`` shorter, and faces a step in the land.
    """

    name: str
    turbulence: str
    seal: Labyrinth
    step_height: float
    p_in: float
    p_out: float
    T_in: float
    mass_flow: float
    x: Floats
    y: Floats
    u: Floats
    v: Floats
    speed: Floats
    pressure: Floats
    stream: Floats

    def __repr__(self) -> str:
        return f"Field({self.name!r}, {self.turbulence}, {1e3 * self.mass_flow:.3g} g/s)"

    def at(self, quantity: str, x: ArrayLike, y: ArrayLike) -> Floats:
        """Interpolate a quantity at places given in mm. It is NaN outside the fluid."""
        from scipy.interpolate import interpn

        values = getattr(self, choice("quantity", quantity, _QUANTITIES))
        places = np.stack(np.broadcast_arrays(y, x), axis=-1)
        known, total = (
            interpn((self.y, self.x), each, places, bounds_error=False).reshape(places.shape[:-1])
            for each in (1.0 * np.isfinite(self.speed), np.nan_to_num(values))
        )
        return np.where(known > 1 - 1e-6, total, np.nan)[()]  # a point on a wall has a value

    def streamlines(self, stream: float) -> list[Floats]:
        """Return the lines with this value of ``stream``: rows of x and y, in the flow's order."""
        return [np.asarray(line) for line in self._contours["stream"].lines(stream)]

    def faster_than(self, speed: float) -> list[Floats]:
        """Return the outlines of the region in which the fluid exceeds this speed."""
        regions: Any = self._contours["speed"].filled(speed, np.inf)
        pairs = zip(*regions, strict=True)  # each region's points, and where its rings start
        return [ring for points, cuts in pairs for ring in np.split(points, cuts[1:-1])]

    @cached_property
    def _contours(self) -> dict[str, contourpy.ContourGenerator]:
        """Contour on a finer grid, by cubics that do not overshoot, so that curves look smooth."""
        from scipy.interpolate import pchip_interpolate

        x, y = (
            np.interp(np.arange(3 * len(n) - 2) / 3, range(len(n)), n) for n in (self.x, self.y)
        )
        in_land = np.cumsum(np.isfinite(self.speed[::-1]), axis=0)[::-1] == 0
        filled = {
            "speed": np.nan_to_num(self.speed),
            "stream": np.where(np.isnan(self.stream), in_land, self.stream),
        }
        return {
            name: contourpy.contour_generator(
                x, y, pchip_interpolate(self.x, pchip_interpolate(self.y, values, y), x, axis=1)
            )
            for name, values in filled.items()
        }


@cache
def load_field(name: str) -> Field:
    """Read the simulation that has this name in ``data/computed_flows.csv``."""
    from labynb.studies.tables import load_table

    runs = load_table("computed_flows").set_index("name")
    run = runs.loc[choice("name", name, list(runs.index))]
    with np.load(DATA / "fields" / f"{name}.npz") as stored:
        arrays = {key: stored[key].astype(float) for key in ("x", "y", "u", "v", "stream")}
        share = stored["pressure"].astype(float)
    p_in, p_out = 1e5 * float(run["p_in [bar]"]), 1e5 * float(run["p_out [bar]"])
    arrays["pressure"] = p_out + share * (p_in - p_out)
    arrays["speed"] = np.hypot(arrays["u"], arrays["v"])
    for key in _QUANTITIES:
        arrays[key][np.isnan(share)] = np.nan
    for values in arrays.values():
        values.flags.writeable = False  # every caller is handed the same arrays
    sizes = {key: 1e-3 * float(run[f"{key} [mm]"]) for key in _LENGTHS}
    return Field(
        name=name,
        turbulence=str(run["turbulence"]),
        seal=Labyrinth(teeth=int(run["teeth"]), **sizes),
        step_height=1e-3 * float(run["step_height [mm]"]),
        p_in=p_in,
        p_out=p_out,
        T_in=float(run["T_in [K]"]),
        mass_flow=1e-3 * float(run["mass_flow [g/s]"]),
        **arrays,
    )
