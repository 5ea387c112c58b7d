"""The three kinds of seal. Lengths are in metres and angles in radians."""

import dataclasses
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from typing import Any, Self

import numpy as np

from labynb.inputs import (
    MAX_TEETH,
    Array,
    Given,
    Number,
    count,
    finite,
    non_negative,
    positive,
    require,
    suggest,
    sweep_shape,
)
from labynb.labels import axes_of


class PerTooth:
    """One value for each tooth, from the inlet on (for each pocket, where a pocket has it).

    A plain array is always a sweep over seals, so values that vary *along* a seal need this
    wrapper. An entry may itself be an array, which sweeps that one tooth.

    >>> PerTooth([0.3e-3, 0.6e-3, 0.3e-3])
    PerTooth([0.0003, 0.0006, 0.0003])
    """

    def __init__(self, values: Given) -> None:
        try:
            if isinstance(values, str | bytes | dict | set):
                raise TypeError
            size = len(values)
        except TypeError:
            raise ValueError(f"PerTooth takes a list of values, not {values!r:.60}.") from None
        require(size <= MAX_TEETH, f"PerTooth takes at most {MAX_TEETH:,} values", size)
        self.values: tuple[Any, ...] = tuple(values)
        self.labels = axes_of(values)[:1]

    def checked(self, name: str, check: Callable[..., Any], unit: str = "") -> "PerTooth":
        """Return a copy in SI units, each entry having passed ``check(name, entry, unit)``."""
        entries = {f"{name}[{i}]": value for i, value in enumerate(self.values)}
        entries = {label: check(label, value, unit) for label, value in entries.items()}
        sweep_shape(**entries)
        copy = PerTooth(list(entries.values()))
        copy.labels = self.labels
        return copy

    def stacked(self) -> Array:
        """Return the checked values as one array, with the teeth on its last axis."""
        return np.stack(np.broadcast_arrays(*self.values), axis=-1) if self else np.empty(0)

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of the sweep that the checked entries make; () if each is one number."""
        return np.broadcast_shapes(*{np.shape(value) for value in self.values})

    def __len__(self) -> int:
        return len(self.values)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PerTooth) and np.array_equal(self.stacked(), other.stacked())

    def __hash__(self) -> int:
        return hash(self.values)

    def __repr__(self) -> str:
        return f"PerTooth({list(self.values)})"


def annulus_area(radius: Number, clearance: Number) -> Number:
    """Return the exact area of a gap whose inner wall lies at ``radius``, in m².

    >>> round(annulus_area(1.0, 1.0) / np.pi, 12)
    3.0
    """
    return 2 * np.pi * (radius + clearance / 2) * clearance


@dataclass(frozen=True)
class Seal:
    """What every seal has: an annular gap, whose inner wall lies at ``radius``."""

    radius: Given
    clearance: Given

    def __post_init__(self) -> None:
        for name, value in self.dimensions().items():
            if isinstance(value, PerTooth):
                raise ValueError(f"{name} cannot be PerTooth: only a Labyrinth has teeth.")
            object.__setattr__(self, name, positive(name, value, "m"))
        sweep_shape(**self.dimensions())

    @property
    def area(self) -> Any:
        """The flow area of the gap, 2π(radius + clearance/2)·clearance, in m²."""
        return annulus_area(self.radius, self.clearance)

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of the sweep that the dimensions make; () for a single seal."""
        return sweep_shape(**self.dimensions())

    def dimensions(self) -> dict[str, Any]:
        """Return the arguments that would make this seal again."""
        return {name: getattr(self, name) for name in self.__dataclass_fields__}

    def replace(self, **changes: Given) -> Self:
        """Return a seal like this one but for ``changes``."""
        for name in changes.keys() - (known := self.__dataclass_fields__.keys()):
            raise ValueError(f"A {type(self).__name__} has no {name!r}. {suggest(name, known)}")
        return dataclasses.replace(self, **changes)


@dataclass(frozen=True)
class Slot(Seal):
    """A plain annulus of the given ``length``.

    >>> round(Slot(radius=0.074, clearance=2e-3, length=0.2).area * 1e6, 1)
    942.5
    """

    length: Given


@dataclass(frozen=True)
class Thread(Seal):
    """A seal with a helical groove in its outer wall.

    The groove is ``breadth`` wide at its mouth, each of its two walls is ``flank`` long, and it
    comes round once in every ``pitch`` of the seal's ``length``.
    """

    length: Given
    pitch: Given
    breadth: Given
    flank: Given

    def __post_init__(self) -> None:
        super().__post_init__()
        require(self.breadth <= self.pitch, "breadth must not exceed pitch", self.breadth)


@dataclass(frozen=True)
class Labyrinth(Seal):
    """A row of ``teeth``, ``pitch`` apart, whose tips stand at ``radius``.

    Every argument but ``teeth`` may be a :class:`PerTooth`, for the tooth-by-tooth model.
    ``pitch`` then has one value per pocket, which is one fewer than the teeth.

    Parameters
    ----------
    radius, clearance
        The radius of the tooth tips, and the radial gap above them, in m.
    teeth
        The number of teeth, from 1 to 1,000.
    pitch, tip_width, tooth_height
        The distance from tooth to tooth, and a tooth's width at its tip and its height, in m.
    wedge_angle
        The angle between a tooth's two flanks, in rad.
    slant_angle
        The lean of a tooth from the radial, in rad; positive into the flow.
    honeycomb_cell
        The cell size of a honeycomb land, in m; 0 for a solid land.
    edge_radius
        The rounding of a tooth's leading edge, in m; 0 for a sharp edge.

    Examples
    --------
    >>> seal = Labyrinth(0.1, 0.3e-3, teeth=5, pitch=5e-3, tip_width=0.5e-3, tooth_height=4e-3)
    >>> seal.replace(teeth=2).per_tooth("clearance")
    array([0.0003, 0.0003])
    """

    teeth: Given
    pitch: Given
    tip_width: Given
    tooth_height: Given
    _: KW_ONLY
    wedge_angle: Given = 0.0
    slant_angle: Given = 0.0
    honeycomb_cell: Given = 0.0
    edge_radius: Given = 0.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "teeth", count("teeth", self.teeth, MAX_TEETH))
        if self.honeycomb_cell is None:
            object.__setattr__(self, "honeycomb_cell", 0.0)
        for name, (check, unit) in _TOOTH_CHECKS.items():
            value = self.along(name, getattr(self, name), check, unit, pockets=name == "pitch")
            object.__setattr__(self, name, value)
        sweep_shape(**self.dimensions())

        pitch, width = self.pitch, self.tip_width
        if isinstance(pitch, PerTooth) or isinstance(width, PerTooth):
            pitch, width = self.per_tooth("pitch"), self.per_tooth("tip_width")
            width = np.maximum(width[..., :-1], width[..., 1:])
        remedy = "Narrow the tip or widen the pitch; a seal with no pockets is a Slot."
        require(width < pitch, "tip_width must be less than pitch", width, remedy)

    def along(
        self,
        name: str,
        value: Given,
        check: Callable[..., Any],
        unit: str = "",
        pockets: bool = False,
    ) -> Any:
        """Check a value that is uniform or ``PerTooth``, and that the latter fits this seal."""
        if not isinstance(value, PerTooth):
            return check(name, value, unit)
        kind = "pocket (teeth - 1)" if pockets else "tooth"
        require(
            self.teeth - pockets == len(value),
            f"{name} has {len(value)} PerTooth values, but needs one for each {kind}, "
            f"so teeth would have to be {len(value) + pockets}",
            self.teeth,
        )
        return value.checked(name, check, unit)

    def per_tooth(self, name: str) -> Array:
        """Return a dimension with the teeth on the last axis (the pockets, for ``"pitch"``)."""
        value = getattr(self, name)
        if isinstance(value, PerTooth):
            return value.stacked()
        size = int(np.max(self.teeth, initial=1)) - (name == "pitch")
        return np.broadcast_to(np.expand_dims(value, -1), (*np.shape(value), size))

    def varying(self) -> list[str]:
        """Return the names of the dimensions that change from tooth to tooth."""
        return [
            name
            for name, value in self.dimensions().items()
            if isinstance(value, PerTooth)
            and (not value or np.any(value.stacked() != value.stacked()[..., :1]))
        ]

    @property
    def area(self) -> Any:
        """The flow area over a tooth in m²; a ``PerTooth`` if the radius or clearance is one."""
        if isinstance(self.radius, PerTooth) or isinstance(self.clearance, PerTooth):
            areas = annulus_area(self.per_tooth("radius"), self.per_tooth("clearance"))
            return PerTooth(np.moveaxis(np.asarray(areas), -1, 0))
        return super().area


def _wedge(name: str, value: Given, unit: str) -> Any:
    angle = non_negative(name, value, unit)
    require(angle < np.pi, f"{name} must be less than π", angle, _RADIANS)
    return angle


def _slant(name: str, value: Given, unit: str) -> Any:
    angle = finite(name, value, unit)
    require(abs(angle) < np.pi / 2, f"{name} must lie between -π/2 and π/2", angle, _RADIANS)
    return angle


_RADIANS = "Angles are in radians: convert degrees with numpy.radians."
_TOOTH_CHECKS: dict[str, tuple[Callable[..., Any], str]] = {
    "radius": (positive, "m"),
    "clearance": (positive, "m"),
    "pitch": (positive, "m"),
    "tip_width": (positive, "m"),
    "tooth_height": (positive, "m"),
    "wedge_angle": (_wedge, "rad"),
    "slant_angle": (_slant, "rad"),
    "honeycomb_cell": (non_negative, "m"),
    "edge_radius": (non_negative, "m"),
}
