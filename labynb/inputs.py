"""Turn what a user passes into checked SI numbers and option names."""

import difflib
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from labynb import labels

Array: TypeAlias = NDArray[Any]
Number: TypeAlias = float | Array
Given: TypeAlias = Any  # a number, a list or array of them, or a pint quantity

MAX_TEETH = 1_000
MAX_CELLS = 100_000


def finite(name: str, value: Given, unit: str = "") -> Any:
    """Return ``value`` in ``unit`` as a float, or as a read-only copy if it is an array."""
    if type(value) is float and value - value == 0:  # the common case, kept quick
        return value
    bare = _magnitude(name, value, unit)
    try:
        array = np.asarray(bare)
        if array.dtype.kind not in "iuf":
            raise TypeError
    except (TypeError, ValueError):
        wanted = f"a number in {unit}" if unit else "a number"
        raise ValueError(
            f"{name} must be {wanted} or an array of numbers, not {value!r:.60}."
        ) from None
    array = array.astype(float)
    require(np.isfinite(array), f"{name} must be a finite number", array)
    array.flags.writeable = False
    if not array.ndim:
        return float(array)
    labels.carry(value, array)
    return array


def positive(name: str, value: Given, unit: str = "") -> Any:
    """Like :func:`finite`, for a quantity that must be above zero."""
    number = finite(name, value, unit)
    require(number > 0, f"{name} must be greater than zero{_scale(unit)}", number)
    return number


def non_negative(name: str, value: Given, unit: str = "") -> Any:
    """Like :func:`finite`, for a quantity that may also be zero."""
    number = finite(name, value, unit)
    require(number >= 0, f"{name} must be zero or more{_scale(unit)}", number)
    return number


def count(name: str, value: Given, most: int, least: int = 1) -> Any:
    """Return a whole number from ``least`` to ``most``, or a read-only array of them."""
    number = finite(name, value)
    require(
        (number % 1 == 0) & (number >= least) & (number <= most),
        f"{name} must be a whole number from {least} to {most:,}",
        number,
    )
    if isinstance(number, float):
        return int(number)
    whole = number.astype(int)
    whole.flags.writeable = False
    labels.carry(number, whole)
    return whole


def choice(name: str, value: Any, options: Iterable[str]) -> str:
    """Return the option that ``value`` names, whatever its capitals, spaces or dashes."""
    by_spelling = {_plain(option): option for option in options}
    if isinstance(value, str) and _plain(value) in by_spelling:
        return by_spelling[_plain(value)]
    raise ValueError(f"{name}={value!r:.60} is not known. {suggest(value, by_spelling.values())}")


def suggest(typed: Any, options: Iterable[str]) -> str:
    """Return a sentence that lists the options, led by the one nearest to what was typed."""
    by_lower = {option.lower(): option for option in options}
    listing = f"Choose from {', '.join(map(repr, by_lower.values()))}."
    near = difflib.get_close_matches(str(typed).lower(), by_lower, n=1)
    return f"Did you mean {by_lower[near[0]]!r}? {listing}" if near else listing


def require(holds: Any, rule: str, value: Any, remedy: str = "") -> None:
    """Raise ``ValueError`` with the first ``value`` that breaks the rule, unless all keep it."""
    if holds is True or np.all(holds):
        return
    holds, value = np.broadcast_arrays(holds, value)
    first = np.unravel_index(np.argmin(holds), holds.shape)
    place = f" at index {', '.join(map(str, first))}" if first else ""
    raise ValueError(f"{rule}; got {value[first]:g}{place}. {remedy}".strip())


def sweep_shape(**values: Any) -> tuple[int, ...]:
    """Return the shape to which the named values broadcast. Any labels on them must agree."""
    shapes = {name: value.shape for name, value in values.items() if getattr(value, "shape", ())}
    paired = {n: value for n, value in values.items() if n in shapes or hasattr(value, "labels")}
    if len(paired) > 1:
        labels.require_agreement(paired)
    try:
        return np.broadcast_shapes(*shapes.values()) if shapes else ()
    except ValueError:
        listing = ", ".join(f"{name} has shape {shape}" for name, shape in shapes.items())
        raise ValueError(
            f"These arrays do not broadcast together: {listing}. An array is a sweep, so give "
            "them equal lengths, or an axis each, as in x[:, None]. For one value per tooth, "
            "use PerTooth([...])."
        ) from None


def _magnitude(name: str, value: Given, unit: str) -> Any:
    """Strip units by converting. Quantities are known by their methods, so any registry works."""
    if isinstance(value, np.generic) or type(value) in (int, float):
        return value
    if hasattr(value, "m_as"):
        return _magnitude(name, _convert(name, value, unit), "")  # which may hold a mask
    if isinstance(value, Sequence) and not isinstance(value, str | bytes):
        return [_magnitude(name, item, unit) for item in value]
    if isinstance(value, Mapping):  # such as an xarray Dataset, which holds several arrays
        return None
    if hasattr(value, "dims") and hasattr(value.data, "m_as"):  # xarray round a quantity
        return _magnitude(name, value.data, unit)
    if hasattr(type(value), "quantity") and hasattr(value.quantity, "m_as"):
        return _magnitude(name, value.quantity, unit)  # an array of pint-pandas
    stated = {str(key).lower() for key in getattr(value, "attrs", ())} & {"unit", "units"}
    if stated or hasattr(value, "unit") or hasattr(value, "units"):
        raise ValueError(f"{name} has a unit that is not pint's. Use pint, or plain SI numbers.")
    if isinstance(value, np.ndarray):
        if np.any(getattr(value, "mask", False)):
            raise ValueError(f"{name} has masked entries. Fill them, or leave those cases out.")
        return _magnitude(name, value.tolist(), unit) if value.dtype.kind == "O" else value
    if hasattr(value, "iloc") and value.ndim == 2:  # each column may have its own unit
        return np.transpose([_magnitude(name, column, unit) for _, column in value.items()])
    if hasattr(value, "dims"):
        return _magnitude(name, value.data, unit)
    if hasattr(getattr(value, "array", None), "quantity"):
        return _magnitude(name, value.array, unit)
    return _unwrapped(name, value, unit) if hasattr(value, "__array__") else value


def _unwrapped(name: str, container: Any, unit: str) -> Any:
    """Open any other kind of array. pint only warns when that loses a unit."""
    with warnings.catch_warnings():
        warnings.filterwarnings("error", "The unit of the quantity is stripped")
        try:
            array = np.asanyarray(container)
        except UserWarning:
            raise ValueError(
                f"{name} holds a quantity inside a {type(container).__name__}, which would lose "
                "its unit. Pass the quantity itself."
            ) from None
    return _magnitude(name, array, unit)


def _convert(name: str, quantity: Any, unit: str) -> Any:
    # pint takes an angle to be a pure number, so it would read 50 Hz as 50 rad/s.
    if unit == "rad/s" and "radian" not in dict(quantity.to_root_units().unit_items()):
        raise ValueError(f"{name} in {quantity.units} names no angle. Use rpm, rps or rad/s.")
    if unit == "K" and "delta_" in f"{quantity.units:D}":
        raise ValueError(f"{name} is a temperature, not a difference. Use K, degC or degF.")
    try:
        return quantity.m_as(unit)
    except TypeError:  # pint's DimensionalityError
        wanted = f"convertible to {unit}" if unit else "a pure number"
        message = f"{name} must be {wanted}; got a quantity in {quantity.units}."
        if "mil" in dict(quantity.unit_items()):
            message += " To pint a mil is an angle: for a thousandth of an inch, write 'thou'."
        elif unit == "Pa*s" and quantity.check("[length]**2/[time]"):
            message += " That is a kinematic viscosity: multiply it by the density."
        raise ValueError(message) from None


def _scale(unit: str) -> str:
    return {"": "", "Pa": " (absolute, in Pa)"}.get(unit, f" (in {unit})")


def _plain(option: str) -> str:
    return "".join(letter for letter in option.casefold() if letter.isalnum())
