"""One call, two faces: widgets that rerun Python in Jupyter, and stored drawings in the book."""

import base64
import gzip
import itertools
import json
import math
from collections.abc import Callable, Collection, Sequence
from html import escape
from typing import Any

from labynb.display.controls import Control
from labynb.display.figures import (
    Scene,
    Stage,
    asset,
    axes_parameters,
    body,
    drawing,
    framed,
    numbered,
    styles,
)
from labynb.display.text import as_plain
from labynb.extras import require_extra

MAX_SETTINGS = 2500


class Explorer:
    """A view evaluated at every setting of its controls. `explore` makes one."""

    def __init__(
        self,
        view: Callable[..., Any],
        controls: dict[str, Control],
        caption: str,
        alt: str,
        range_notes: bool,
        rescale: Collection[str] = (),
        anchor: str = "",
    ) -> None:
        self._view, self._controls, self._range_notes = view, controls, range_notes
        self._caption, self._alt = caption, alt or caption
        self._rescale, self._anchor = rescale, anchor
        grid = list(itertools.product(*(range(len(c.values)) for c in controls.values())))
        with drawing():
            scenes = [self._scene(setting) for setting in grid]
            self._stage = Stage(scenes, caption)
            self._pieces = [self._stage.pieces(scene) for scene in scenes]
        start = grid.index(tuple(control.start for control in controls.values()))
        self._first, self._opening = scenes[start], body(self._pieces[start], self._alt)

    def _scene(self, setting: Sequence[int]) -> Scene:
        controls = self._controls.items()
        values = {name: c.values[n] for (name, c), n in zip(controls, setting, strict=True)}
        scene = Scene()
        scene.call(self._view, values, self._range_notes, self._rescale)
        if not scene.panels:
            raise ValueError(
                "view drew nothing: give it a parameter with no control, such as ax, and draw on "
                "the matplotlib axes that it receives"
            )
        return scene

    def _stored(self) -> str:
        """Pack every setting's markup, keeping each distinct piece once."""
        pool: dict[str, int] = {}
        settings = [
            [[pool.setdefault(piece, len(pool)) for piece in part] for part in parts]
            for parts in self._pieces
        ]
        texts = [control.texts for control in self._controls.values()]
        content = {"pieces": list(pool), "settings": settings, "texts": texts}
        packed = gzip.compress(json.dumps(content, separators=(",", ":")).encode(), 6, mtime=0)
        return base64.b64encode(packed).decode()

    def _repr_html_(self) -> str:
        controls = "".join(control.html() for control in self._controls.values())
        content = (
            f'<div class="lb-controls">{controls}</div>{self._opening}'
            '<noscript><div class="lb-warning">Scripts are off, so the controls stay at '
            "these settings.</div></noscript>"
            f'<script type="application/gzip">{self._stored()}</script>'
        )
        figure = framed(content, self._caption, "lb-explorer", self._anchor)
        return f"{styles()}{figure}<script>{asset('explorer.js')}</script>"

    def widget(self) -> Any:
        """Return the widgets that Jupyter shows: the controls, and a figure that they redraw."""
        require_extra("book", "A live explorer", "ipywidgets")
        from ipywidgets import HTML, VBox

        controls = [control.widget() for control in self._controls.values()]
        # One widget holds the whole figure, so that a redraw neither blanks nor repeats it.
        picture = HTML(framed(self._opening, self._caption, anchor=self._anchor))

        def redraw(_: object) -> None:
            try:
                with drawing():
                    scene = self._scene([control.index for control in controls])
                    content = body(self._stage.pieces(scene), self._alt)
            except Exception as error:  # raised in a callback, it would reach only Jupyter's log
                content = f'<div class="lb-warning">{escape(repr(error))}</div>'
            picture.value = framed(content, self._caption, anchor=self._anchor)

        for control in controls:
            control.observe(redraw, "index")
        box = VBox([HTML(styles(), layout={"display": "none"}), *controls, picture])
        box.add_class("lb-live")
        return box

    def _repr_mimebundle_(self, **_: object) -> dict[str, Any]:
        bundle = self.widget()._repr_mimebundle_() | self._first.image(self._caption)
        return {**bundle, "text/html": self._repr_html_(), "text/plain": repr(self)}

    def __repr__(self) -> str:
        return f"Explorer: {as_plain(self._alt)}"


def explore(
    view: Callable[..., Any],
    /,
    *,
    caption: str = "",
    alt: str = "",
    range_notes: bool = True,
    rescale: Collection[str] | Control = (),
    name: str | Control = "",
    number: str | Control = "",
    **controls: Control,
) -> Explorer:
    """Give a figure sliders that work both in Jupyter and in the built book.

    ``view`` takes one keyword for each control. Each of its other parameters that has no default
    is given matplotlib axes, and it may return readouts. It is called at once for every
    combination of settings, at most 2,500, so an error anywhere fails the cell.

    The limits of the axes are fitted to all the settings, except for the parameters named in
    ``rescale``. A `~labynb.RangeWarning` becomes a note under the figure at that setting, unless
    ``range_notes`` is false. The other options are those of `figure`.

    Examples
    --------
    >>> from labynb.display import Slider
    >>> def view(ax, power):
    ...     ax.plot([1, 2, 3], [1, 2**power, 3**power])
    >>> explore(view, power=Slider("Power", [1, 2, 3]), caption="Powers of $x$.")
    Explorer: Powers of x.
    """
    options: dict[str, Any] = {"rescale": rescale, "name": name, "number": number}
    for key, value in options.items():
        if isinstance(value, Control):  # a view may have a parameter of the same name
            controls[key], options[key] = value, ""
    if not controls:
        raise ValueError("explore has no controls: give a Slider or a Choice, or use figure()")
    for key, control in controls.items():
        if not isinstance(control, Control):
            raise ValueError(f"{key} is a {type(control).__name__}: give a Slider or a Choice")
    counts = [len(control.values) for control in controls.values()]
    if math.prod(counts) > MAX_SETTINGS:
        sizes = " × ".join(f"{n} ({name})" for name, n in zip(controls, counts, strict=True))
        raise ValueError(
            f"the controls have {sizes} = {math.prod(counts):,} settings, and the limit is "
            f"{MAX_SETTINGS:,}: give a slider fewer values, put its quantity on an axis, "
            "or split the explorer in two"
        )
    panels = options["rescale"]
    panels = panels.split() if isinstance(panels, str) else panels
    if unknown := set(panels) - set(axes := axes_parameters(view, controls)):
        raise ValueError(f"rescale has {sorted(unknown)}: choose from the view's axes, {axes}")
    anchor = options["name"] and f"fig-{options['name']}"
    alt, caption = alt or caption, numbered(caption, options["number"])
    return Explorer(view, controls, caption, alt, range_notes, panels, anchor)
