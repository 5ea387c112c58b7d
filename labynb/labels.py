"""Keep the labels of pandas and xarray inputs, so that arrays which disagree are not paired.

A checked input is a plain NumPy array. Its labels are held here, by its identity, for as long as
it lives: a seal's clearances can then be compared with pressures that arrive in a later call.
"""

import weakref
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np


class Axis(NamedTuple):
    """One axis of a labelled array. pandas has no ``dimension``, and xarray may have no labels."""

    size: int
    dimension: object
    labels: Any


_kept: dict[int, tuple[Axis, ...]] = {}


def axes_of(value: Any) -> tuple[Axis, ...]:
    """Return the labelled axes of an input, checked or not; () if it has none."""
    if isinstance(value, np.ndarray):
        return _kept.get(id(value), ())
    if hasattr(value, "dims"):
        coordinates = getattr(value, "coords", ())
        indexes = {name: value[name].data for name in value.dims if name in coordinates}
        sizes = zip(value.dims, value.shape, strict=True)
        return tuple(Axis(size, name, indexes.get(name)) for name, size in sizes)
    if hasattr(value, "iloc"):
        return tuple(Axis(len(index), None, index) for index in value.axes)
    return ()


def carry(source: Any, array: Any) -> None:
    """Give ``array``, which was made from ``source``, the same labels."""
    if axes := axes_of(source):
        _kept[id(array)] = axes
        weakref.finalize(array, _kept.pop, id(array), None)


def require_agreement(values: dict[str, Any]) -> None:
    """Refuse arrays whose labels differ along an axis on which broadcasting would pair them."""
    seen: dict[int | str, list[tuple[str, Axis]]] = {}
    for name, value in values.items():
        for place, axis in _placed_axes(value):
            for other_name, other in seen.setdefault(place, []):
                if axis.size == other.size > 1 and (fault := _difference(other, axis)):
                    raise ValueError(
                        f"{other_name} and {name} have different {fault}. Arrays are paired "
                        "by position, so align them first (pandas's align, xarray's "
                        "broadcast), or drop the labels with .to_numpy()."
                    )
            seen[place].append((name, axis))


def _placed_axes(value: Any) -> Iterator[tuple[int | str, Axis]]:
    """Yield each labelled axis with its place from the last, or "teeth" for a PerTooth's own."""
    entries = None if hasattr(value, "ndim") else getattr(value, "values", None)
    if isinstance(entries, tuple):
        yield from (("teeth", axis) for axis in getattr(value, "labels", ()))
    for entry in entries if isinstance(entries, tuple) else (value,):
        yield from enumerate(reversed(axes_of(entry)))


def _difference(a: Axis, b: Axis) -> str:
    if None not in (a.dimension, b.dimension) and a.dimension != b.dimension:
        return f"dimensions, {a.dimension!r} and {b.dimension!r}"
    if a.labels is None or b.labels is None:
        return ""
    if hasattr(a.labels, "equals") and a.labels.equals(b.labels):  # quick, and NaN equals NaN
        return ""
    pairs = zip(a.labels, b.labels, strict=True)
    return next((f"labels, '{x!s:.40}' against '{y!s:.40}'" for x, y in pairs if x != y), "")
