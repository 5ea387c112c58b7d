"""Keep a chapter's text true to its calculations, without stopping a reader who changes them.

The environment variable ``LABYNB_CHECKS`` says what a failed check does.

- ``strict``, for the authors and the default under pytest: it raises. So does a phrase of
  :func:`says` that is not in the notebook, and an input that a later cell reassigns.
- ``build``, the default of ``labynb book``: it raises, but the text may have been reworded.
- ``interactive``, the default elsewhere: it prints one line.

At no level does a reader's change to the inputs stop a notebook.
"""

import json
import os
import re
import warnings
from collections.abc import Callable, Mapping
from contextvars import ContextVar
from pathlib import Path
from typing import Any

import numpy as np

from labynb.display.prose import numbers_in, stands_in
from labynb.ranges import RangeWarning

LEVELS = ("strict", "build", "interactive")
CHANGED = "the figures follow your inputs, but the numbers in the text no longer apply."

_markdown: ContextVar[str | None] = ContextVar("markdown", default=None)


def level_of_checks(default: str = "build") -> str:
    """Return the value of ``LABYNB_CHECKS``, or ``default`` if it has none."""
    level = os.environ.get("LABYNB_CHECKS") or default
    if level not in LEVELS:
        raise ValueError(f"LABYNB_CHECKS is {level!r}: use one of {', '.join(LEVELS)}")
    return level


class Chapter:
    """The inputs for which a chapter's text was written, and the checks of that text.

    ``namespace`` is the notebook's ``globals()``. If a value there differs from the one in
    ``written``, one line says so, and range warnings are printed as plain notes from then on.

    >>> chapter = Chapter("martin", {"teeth": 5}, teeth=5)
    >>> chapter.as_written
    True
    """

    def __init__(self, name: str, namespace: Mapping[str, Any], /, **written: object) -> None:
        self.name, self._namespace, self._written = name, namespace, written
        self._level = level_of_checks("strict" if _test_under_way() else "interactive")
        self._changed_at_first = self._changed()
        _print_range_warnings(bool(self._changed_at_first))
        if self._changed_at_first:
            print(f"You have changed {', '.join(self._changed_at_first)}: {CHANGED}")

    @property
    def as_written(self) -> bool:
        """Whether every input has the value for which the text was written."""
        changed = self._changed()
        if changed and not self._changed_at_first and self._level == "strict":
            found = ", ".join(f"{name} = {self._namespace.get(name)!r}" for name in changed)
            raise AssertionError(f"A later cell set {found}, which would switch off the checks.")
        return not changed

    def check(self, function: Callable[[], object]) -> None:
        """Run ``function`` at once, unless the inputs have been changed. Use it as a decorator."""
        if self.as_written:
            self.always(function)

    def always(self, function: Callable[[], object]) -> None:
        """Run ``function`` at once, whatever the inputs. Use it as a decorator."""
        token = _markdown.set(self._read_markdown() if self._level == "strict" else None)
        try:
            function()
        except Exception as error:
            if self._level != "interactive" and self.as_written:
                raise
            # A solution's phrase is its answer, so the line quotes no failed comparison.
            cause = "" if isinstance(error, AssertionError) else f" ({_first_line(error)})"
            print(
                f"This check of the text does not hold{cause}. If you have changed the code or "
                "reused a name, that is the likely cause, and you can go on."
            )
        finally:
            _markdown.reset(token)

    def _changed(self) -> list[str]:
        written = self._written.items()
        return [name for name, value in written if not _same(self._namespace.get(name), value)]

    def _read_markdown(self) -> str:
        tested = Path(_test_under_way().partition("::")[0])
        usual = tested.name if tested.suffix == ".ipynb" else f"{self.name}.ipynb"
        path = Path(os.environ.get("LABYNB_NOTEBOOK") or usual)
        cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
        return "\n\n".join("".join(c["source"]) for c in cells if c["cell_type"] == "markdown")


def says(phrase: str, *values: Any) -> None:
    """Assert that each number in a phrase of the text is its value, rounded. None skips one.

    >>> says("40% of the total, against 12%", 39.6, None)
    >>> says("it leaks 0.80 kg/s", 0.806)
    Traceback (most recent call last):
    AssertionError: The text says "it leaks 0.80 kg/s", but 0.80 should be 0.806.
    """
    numbers = numbers_in(phrase)
    if len(numbers) != len(values):
        listed = ", ".join(number.text for number in numbers) or "none"
        raise ValueError(f'"{phrase}" needs one value for each of its numbers ({listed}).')
    for number, value in zip(numbers, values, strict=True):
        if value is None:
            continue
        computed = float(np.asarray(value).item())
        if not abs(computed - number.value) <= number.rounding * (1 + 1e-9):
            raise AssertionError(
                f'The text says "{phrase}", but {number.text} should be {computed:.6g}.'
            )
    markdown = _markdown.get()
    if markdown is not None and not stands_in(phrase, markdown):
        raise AssertionError(f'The text does not say "{phrase}".')


def _test_under_way() -> str:
    return os.environ.get("PYTEST_CURRENT_TEST", "")


def _same(value: Any, written: Any) -> bool:
    """Allow for round-off, as between ``0.3e-3`` and ``0.3 * 1e-3``."""
    try:
        return np.shape(value) == np.shape(written) and np.allclose(value, written, 1e-12, 0)
    except (TypeError, ValueError):
        return type(value) is type(written) and bool(value == written)


def _first_line(error: Exception) -> str:
    return re.split(r"\.?(?:\n|$)", f"{type(error).__name__}: {error}")[0]


class RangeNotes:
    """Stands in for ``warnings.showwarning``, and passes on every other kind of warning."""

    def __init__(self, usual: Callable[..., None]) -> None:
        self.usual = usual

    def __call__(self, message: object, category: type[Warning], *where: Any) -> None:
        if issubclass(category, RangeWarning):
            print("\n".join(f"Note: {line}" for line in str(message).splitlines()))
        else:
            self.usual(message, category, *where)


def _print_range_warnings(wanted: bool) -> None:
    show: Any = warnings.showwarning
    usual = show.usual if isinstance(show, RangeNotes) else show
    warnings.showwarning = RangeNotes(usual) if wanted else usual  # type: ignore[assignment]
