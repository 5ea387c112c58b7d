"""Sliders and choices, each as an HTML control and as a widget."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from html import escape
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from labynb.display.figures import with_unit
from labynb.display.text import as_html, as_plain, number


class Control(ABC):
    """A label, the ``values`` on offer, their ``texts``, and the place of the default."""

    label: str
    values: list[Any]
    texts: list[str]
    start: int

    @abstractmethod
    def html(self) -> str:
        """Return the control for the built book, disabled until the script wakes it."""

    @abstractmethod
    def widget(self) -> Any:
        """Return the control for Jupyter; its ``index`` is the place of the chosen value."""

    def _widget_options(self) -> dict[str, Any]:
        return {
            "options": [(text, place) for place, text in enumerate(self.texts)],
            "index": self.start,
            "description": as_plain(self.label),
            "style": {"description_width": "14em"},
            "layout": {"width": "min(98%, 44em)"},
        }


class Slider(Control):
    """A slider over the numbers ``values``, which opens on ``default`` or else the middle one.

    A default that is not among the values is added to them, so it can be a reader's input.
    """

    def __init__(
        self,
        label: str,
        values: ArrayLike,
        default: float | None = None,
        unit: str = "",
        format: str | None = None,
    ) -> None:
        numbers = np.asarray(values)
        if numbers.ndim != 1 or numbers.size < 2 or numbers.dtype.kind not in "iuf":
            raise ValueError(
                f"values of the slider {label!r} must be two or more numbers; use Choice for names"
            )
        if not np.isfinite(numbers).all():
            raise ValueError(f"values of the slider {label!r} must be finite: remove NaN and inf")
        self.start = numbers.size // 2
        if default is not None:
            if not np.isfinite(default):
                raise ValueError(f"default of the slider {label!r} must be finite")
            if np.abs(numbers - default).min() > 1e-9 * np.abs(numbers).max():
                falling = numbers[0] > numbers[-1]
                numbers = np.sort(np.append(numbers, default))[:: -1 if falling else 1]
            self.start = int(np.argmin(np.abs(numbers - default)))
        self.label, self.values = label, numbers.tolist()
        # Rounding can leave a slider that passes through zero a hair away from it.
        shown = np.where(np.abs(numbers) < 1e-9 * np.abs(np.diff(numbers)).min(), 0, numbers)
        for digits in range(4, 16):  # as few figures as tell the values apart
            texts = [number(value, format, digits) for value in shown.tolist()]
            if len(set(texts)) == len(set(self.values)):
                break
        self.texts = [as_plain(with_unit(text, unit)) for text in texts]

    def html(self) -> str:
        text = escape(self.texts[self.start])
        room = max(map(len, self.texts))  # so that the label does not rewrap as the value changes
        return (
            f'<label class="lb-control"><span>{as_html(self.label)}</span>'
            f'<input type="range" min="0" max="{len(self.values) - 1}" step="1" '
            f'value="{self.start}" aria-label="{escape(as_plain(self.label))}" '
            f'aria-valuetext="{text}" autocomplete="off" disabled>'
            f'<output aria-hidden="true" style="min-width: {room}ch">{text}</output></label>'
        )

    def widget(self) -> Any:
        from ipywidgets import SelectionSlider

        return SelectionSlider(**self._widget_options())


class Choice(Control):
    """A choice among names, or among ``{name: value}``; it opens on ``default`` or the first."""

    def __init__(
        self, label: str, options: Iterable[str] | Mapping[str, Any], default: str | None = None
    ) -> None:
        named = dict(options) if isinstance(options, Mapping) else {name: name for name in options}
        if len(named) < 2:
            raise ValueError(f"options of the choice {label!r} must hold two or more names")
        if default is not None and default not in named:
            raise ValueError(
                f"default of the choice {label!r} is {default!r}: choose one of {list(named)}"
            )
        self.label, self.values = label, list(named.values())
        self.texts = [as_plain(str(name)) for name in named]
        self.start = 0 if default is None else list(named).index(default)

    def html(self) -> str:
        options = "".join(
            f'<option value="{place}"{" selected" * (place == self.start)}>{escape(text)}</option>'
            for place, text in enumerate(self.texts)
        )
        return (
            f'<label class="lb-control"><span>{as_html(self.label)}</span>'
            f'<select aria-label="{escape(as_plain(self.label))}" autocomplete="off" disabled>'
            f"{options}</select></label>"
        )

    def widget(self) -> Any:
        from ipywidgets import Dropdown

        return Dropdown(**self._widget_options())
