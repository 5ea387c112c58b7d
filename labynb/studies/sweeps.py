"""Work through a sweep a block at a time, and find a case that is refused or out of order."""

import dataclasses
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from labynb.fluids import Fluid
from labynb.inputs import Array
from labynb.ranges import muted
from labynb.seals import PerTooth, Seal

BLOCK = 2_000


def take(value: Any, part: slice) -> Any:
    """Return some cases of a one-dimensional sweep: of an array, a seal, a fluid, or several.

    >>> take({"p_in": np.array([3.0, 2.0, 1.5]), "p_out": 1.0}, slice(1, 3))
    {'p_in': array([2. , 1.5]), 'p_out': 1.0}
    """
    if isinstance(value, dict):
        return {name: take(item, part) for name, item in value.items()}
    if isinstance(value, PerTooth):
        return PerTooth([take(item, part) for item in value.values])
    if isinstance(value, Seal | Fluid) and dataclasses.is_dataclass(value):
        given = {f.name: getattr(value, f.name) for f in dataclasses.fields(value) if f.init}
        return dataclasses.replace(value, **take(given, part))
    return value[part] if np.ndim(value) == 1 and len(value) > 1 else value


def first_refused(
    attempt: Callable[[slice], Any], part: slice, error: ValueError
) -> tuple[int, ValueError]:
    """Given that ``attempt(part)`` raised ``error``, return the first case at fault and why."""
    accepted, refused = part.start, part.stop
    while refused - accepted > 1:
        middle = (accepted + refused) // 2
        try:
            with muted():
                attempt(slice(part.start, middle))
            accepted = middle
        except ValueError as earlier:
            refused, error = middle, earlier
    return accepted, error


def falls(values: Array) -> Array:
    """Say where values are below the last one before them, along the first axis. NaN is skipped.

    >>> falls(np.array([1.0, 3.0, np.nan, 2.0, 2.5]))
    array([False, False, False,  True, False])
    """
    places = np.arange(len(values)).reshape(-1, *[1] * (values.ndim - 1))
    latest = np.maximum.accumulate(np.where(np.isnan(values), 0, places))
    before = np.take_along_axis(values, np.concatenate([latest[:1], latest[:-1]]), axis=0)
    return values < before * (1 - 1e-6)  # the slack is for a solver's round-off on a level curve


def blocks(size: int, task: str) -> Iterator[slice]:
    """Yield the slices that cover ``size`` cases, showing progress if there are several."""
    with progress(task) as show:
        for start in range(0, size, BLOCK):
            if size > BLOCK:
                show(f"{start / size:.0%}")
            yield slice(start, min(start + BLOCK, size))


@contextmanager
def progress(task: str) -> Iterator[Callable[[str], None]]:
    """Give a function that shows how far ``task`` has got, if standard error is a terminal."""
    width = 0

    def show(state: str) -> None:
        nonlocal width
        if sys.stderr is not None and sys.stderr.isatty():
            line = f"{task}: {state}".ljust(width)
            width = len(line)
            print(f"\r{line}", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        if width:
            print(f"\r{' ' * width}\r", end="", file=sys.stderr, flush=True)
