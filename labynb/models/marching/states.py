"""The local states that a user's own correlation is given, and how such a function is called."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from labynb.inputs import Array
from labynb.throttle import Throttle, ask


@dataclass(frozen=True)
class Tooth(Throttle):
    """The state at a tooth, handed to a flow factor that is given as a function.

    It has all that a :class:`~labynb.Throttle` has. ``pitch`` is that of the pocket upstream, or
    for the first tooth that of the first pocket. Once the base equation has peaked, ``p_down``
    stays at its value at the peak.

    Attributes
    ----------
    number
        The tooth's place, counted from 1 at the inlet.
    stepped
        Whether the pocket upstream is stepped. The first tooth counts as straight.
    wedge_angle, slant_angle, honeycomb_cell, edge_radius
        As in :class:`~labynb.Labyrinth`.
    rotor_speed, land_speed
        In rad/s.
    gamma
        The ratio of specific heats, or a real gas's isentropic exponent; NaN for a liquid.
    carryover
        This tooth's carry-over factor; 1 in the function that is to give it.
    """

    number: Any
    stepped: Any
    wedge_angle: Any
    slant_angle: Any
    honeycomb_cell: Any
    rotor_speed: Any
    land_speed: Any
    gamma: Any
    carryover: Any
    edge_radius: Any = 0.0


@dataclass(frozen=True)
class Pocket:
    """The state at one wall of a pocket, for a friction or heat transfer function.

    Each attribute is an array of SI numbers, so write the function with NumPy.

    Attributes
    ----------
    slip
        The speed of the fluid past this wall, in m/s; always above zero.
    reynolds
        density·slip·hydraulic_diameter/viscosity.
    rotor_velocity
        The speed of the rotor's surface past the land's, in m/s; zero or more.
    radius, hydraulic_diameter, roughness
        The mean radius of the two tooth tips, the pocket's D_h, and this wall's roughness, in m.
    density, viscosity, temperature
        Of the fluid in the pocket.
    """

    slip: Any
    reynolds: Any
    rotor_velocity: Any
    radius: Any
    hydraulic_diameter: Any
    roughness: Any
    density: Any
    viscosity: Any
    temperature: Any


def checked(
    name: str, function: Callable[[Any], Any], check: Callable[..., Any], unit: str = ""
) -> Callable[[Tooth | Pocket], Array]:
    """Wrap a user's function so that what it returns is checked as a typed value would be."""

    def call(at: Tooth | Pocket) -> Array:
        value = ask(name, function, at)
        value = check(f"{name} (the value that its function returned)", value, unit)
        try:
            return np.broadcast_to(value, at.reynolds.shape)  # type: ignore[union-attr]
        except ValueError:
            raise ValueError(
                f"{name}: its function must work element by element on the state that it is "
                f"given, but returned shape {np.shape(value)} for {np.shape(at.reynolds)}. To "
                f"sweep {name}, pass the array itself; for one value a tooth, use PerTooth."
            ) from None

    return call
