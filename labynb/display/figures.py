"""A figure: drawings in a row, numbers read out beneath them, and a caption."""

import gc
import hashlib
import inspect
import itertools
import math
import os
import re
import sys
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from html import escape
from importlib.resources import files
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from labynb.display.layout import Layout, kind
from labynb.display.stills import still
from labynb.display.style import book_style, new_axes
from labynb.display.text import as_html, as_plain, number
from labynb.ranges import collect_notes

_MAX_NOTES = 3
_figures_made = itertools.count()


@cache
def asset(name: str) -> str:
    """Read a style sheet or script, without its comments and indentation."""
    source = (files("labynb.display") / "static" / name).read_text(encoding="utf-8")
    return re.sub(r"\n\s*", " ", re.sub(r"/\*.*?\*/", "", source, flags=re.DOTALL))


def styles() -> str:
    """Every output carries its styles, so that a notebook looks right wherever it is opened."""
    return f"<style>{asset('figure.css')}</style>"


class Html:
    """Markup that a notebook displays when it is the last value of a cell."""

    def __init__(
        self, markup: str, summary: str, others: Callable[[], dict[str, str]] = dict
    ) -> None:
        self._markup, self._summary, self._others = markup, summary, others

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        """Add the forms for a viewer or an export that shows no HTML."""
        return {"text/html": self._repr_html_(), "text/plain": repr(self), **self._others()}

    def _repr_html_(self) -> str:
        return styles() + self._markup

    def __repr__(self) -> str:
        return self._summary


class Readout:
    """A number with its unit, or a word, shown under the panels. NaN reads as ``missing``."""

    def __init__(
        self,
        label: str,
        value: object,
        unit: str = "",
        format: str | None = None,
        *,
        missing: str = "no solution",
    ) -> None:
        if np.size(value) != 1:  # type: ignore[arg-type]
            raise ValueError(f"value of the readout {label!r} is an array: give one number")
        single = np.asarray(value).item()
        if isinstance(single, bool):
            text = "yes" if single else "no"
        elif isinstance(single, str):
            text = single
        elif single is None or math.isnan(single):
            text = missing
        else:
            if format is None and isinstance(single, float) and 1e-3 <= abs(single) < 99.95:
                format = "#.3g"  # trailing zeros keep the figures from jumping about
            text = with_unit(number(single, format, digits=3), unit)
        self.label, self.text = label, text

    def pieces(self) -> list[str]:
        return [
            f'<div class="lb-readout"><span>{as_html(self.label)}</span> <b>',
            f"{as_html(self.text)}</b></div>",
        ]


def with_unit(text: str, unit: str) -> str:
    return text + ("" if unit in ("", "%", "°", "×") else "\u00a0") + unit


class Drawing(ABC):
    """An object that `figure` shows, or a view returns, in place of drawing on axes itself."""

    rescale = False

    @abstractmethod
    def show_on(self, ax: Any) -> None:
        """Draw on new axes."""


def flatten(nested: Iterable[object]) -> list[object]:
    """Open out lists within a list, and drop each ``None``."""
    flat: list[object] = []
    for item in nested:
        if isinstance(item, list | tuple):
            flat += flatten(item)
        elif item is not None:
            flat.append(item)
    return flat


def axes_parameters(view: Callable[..., Any], controls: Collection[str] = ()) -> list[str]:
    """Name the parameters of a view that have neither a control nor a default."""
    return [
        name
        for name, p in inspect.signature(view).parameters.items()
        if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)
        and p.default is p.empty
        and name not in controls
    ]


class Scene:
    """What a figure shows, or an explorer at one setting."""

    def __init__(self) -> None:
        self.panels: list[tuple[Figure, bool]] = []  # each with whether its limits are held
        self.readouts: list[Readout] = []
        self.notes: list[str] = []

    def call(
        self,
        view: Callable[..., Any],
        values: Mapping[str, Any],
        range_notes: bool,
        rescale: Collection[str] = (),
    ) -> None:
        """Add what a view draws on its axes, and what it returns."""
        axes = {name: new_axes() for name in axes_parameters(view, values)}
        with collect_notes() as notes:
            try:
                returned = flatten([view(**axes, **values)])
            except Exception as error:
                if values:
                    error.add_note(f"The explorer's setting was {values}.")
                if axes:
                    error.add_note(f"The view was given matplotlib axes for {', '.join(axes)}.")
                raise
        self.panels += [(ax.figure, name not in rescale) for name, ax in axes.items()]  # type: ignore[misc]
        for item in returned:
            # A short view may return whatever its last call to matplotlib did.
            if not axes or isinstance(item, Readout | Drawing):
                self.add(item)
        if len(notes) > _MAX_NOTES:
            notes[_MAX_NOTES - 1 :] = [f"{len(notes) - _MAX_NOTES + 1} more range warnings."]
        self.notes += notes if range_notes else []

    def add(self, item: Any) -> None:
        if isinstance(item, Readout):
            self.readouts.append(item)
        elif isinstance(item, Drawing):
            ax: Any = new_axes()
            item.show_on(ax)
            self.panels.append((ax.figure, not item.rescale))
        elif isinstance(item, Axes | Figure):
            whole: Any = item.figure
            if whole.canvas.manager is not None:  # or pyplot would show it a second time
                sys.modules["matplotlib.pyplot"].close(whole)
            if (whole, True) not in self.panels:
                self.panels.append((whole, True))
        else:
            raise ValueError(
                f"a figure cannot show a {type(item).__name__}: give a function that draws on "
                "the axes it is given, a Readout, or matplotlib axes"
            )

    def image(self, caption: str) -> dict[str, str]:
        """Return the scene as a notebook's PNG output. The built book has no use for one."""
        if os.environ.get("LABYNB_IMAGES") == "off":
            return {}
        readouts = ";  ".join(f"{each.label}: {each.text}" for each in self.readouts)
        words = [as_plain(readouts), *self.notes, as_plain(caption)]
        with book_style():
            return {"image/png": still([panel for panel, _ in self.panels], words)}


class Stage:
    """The layouts that let every one of the ``scenes`` be drawn inside the same frames."""

    def __init__(self, scenes: Sequence[Scene], caption: str) -> None:
        # Ids are page-wide, and JupyterLab's page holds the figures of several kernels.
        seed = f"{caption}{next(_figures_made)}".encode()
        self._prefix = f"f{hashlib.sha256(seed).hexdigest()[:5]}"
        alike: dict[Hashable, list[Figure]] = {}
        self._kinds = {scene: self._kinds_in(scene) for scene in scenes}
        for scene, kinds in self._kinds.items():
            for key, (panel, _) in zip(kinds, scene.panels, strict=True):
                alike.setdefault(key, []).append(panel)
        self._layouts = {key: self._layout(key, panels) for key, panels in alike.items()}

    def _kinds_in(self, scene: Scene) -> list[Hashable]:
        return [(n, steady, kind(panel)) for n, (panel, steady) in enumerate(scene.panels)]

    def _layout(self, key: Any, panels: list[Figure]) -> Layout:
        return Layout(panels, f"{self._prefix}-{key[0]}", steady=key[1])

    def pieces(self, scene: Scene) -> list[list[str]]:
        """Return the markup of the words under the panels, and then that of each panel."""
        words = [piece for readout in scene.readouts for piece in readout.pieces()]
        parts = [words + [f'<div class="lb-warning">{escape(n)}</div>' for n in scene.notes]]
        kinds = self._kinds.pop(scene, None) or self._kinds_in(scene)
        for key, (panel, _) in zip(kinds, scene.panels, strict=True):
            if key not in self._layouts:
                self._layouts[key] = self._layout(key, [panel])
            parts.append(self._layouts[key].pieces(panel))
        return parts


@contextmanager
def drawing() -> Iterator[None]:
    """Use the book's style, and spare the collector its walks through axes that are all in use."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        with book_style():
            yield
    finally:
        if collecting:
            gc.enable()


def body(parts: list[list[str]], alt: str) -> str:
    words, *panels = map("".join, parts)
    return (
        f'<div class="lb-panels" role="img" aria-label="{escape(as_plain(alt))}">'
        f"{''.join(panels)}</div>"
        f'<div class="lb-readouts" aria-live="polite">{words}</div>'
    )


def numbered(caption: str, number: str, word: str = "Figure") -> str:
    """Put "Figure 3.2." before a caption, if there is a number."""
    return f"{word} {number}. {caption}".strip() if number else caption


def figcaption(caption: str) -> str:
    words = re.sub(r"^(?:Figure|Table) [\w.]+\.(?= |$)", r"<b>\g<0></b>", as_html(caption))
    return f"<figcaption>{words}</figcaption>" if caption else ""


def framed(content: str, caption: str, classes: str = "", anchor: str = "") -> str:
    classes = f"lb-figure tex2jax_ignore mathjax_ignore {classes}".strip()
    name = f' id="{escape(anchor)}"' if anchor else ""
    return f'<figure class="{classes}"{name}>{content}{figcaption(caption)}</figure>'


def figure(
    *items: object,
    caption: str = "",
    alt: str = "",
    name: str = "",
    number: str = "",
    range_notes: bool = True,
) -> Html:
    """Show a still figure.

    An item is a view, which is given matplotlib axes for each parameter that has no default and
    may return readouts. It may also be a `Readout`, or axes or a figure of your own. ``alt``
    describes the picture for a reader who cannot see it; by default the caption does. The caption
    starts with the ``number``, and ``name`` gives the figure the address ``#fig-name``.

    Examples
    --------
    >>> def view(ax):
    ...     ax.plot([1, 2, 3], [1, 4, 9])
    >>> figure(view, caption="The square of $x$.")
    Figure: The square of x.
    """
    scene, alt, caption = Scene(), alt or caption, numbered(caption, number)
    with drawing():
        for item in flatten(items):
            if callable(item):
                scene.call(item, {}, range_notes)
            else:
                scene.add(item)
        content = body(Stage([scene], caption).pieces(scene), alt)
    moving = "<g data-tracers=" in content
    markup = framed(content, caption, "lb-moving" * moving, name and f"fig-{name}")
    markup += f"<script>{asset('tracers.js')}</script>" * moving
    return Html(markup, f"Figure: {as_plain(alt)}", lambda: scene.image(caption))
