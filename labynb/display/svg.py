"""Matplotlib's SVG, in pieces that the settings of an explorer can share."""

import io
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from html import escape
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backends.backend_svg import RendererSVG
from matplotlib.colors import to_hex
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import text_to_path

_CUT = "\0"
_IMAGE_DPI = 144
_NO_METADATA = dict.fromkeys(["Creator", "Date", "Format", "Type"])
_PATH = re.compile(r'<path d="[^"]*"')
_PAST_TENTHS = re.compile(r"(?<=\.\d)\d+")
_PLACE_PAST_TENTHS = re.compile(r'(?<=\.\d)\d+(?=" (?:y|style)=)')
_COMMANDS = {Path.MOVETO: "M", Path.LINETO: "L", Path.CURVE3: "Q", Path.CURVE4: "C"}


class Renderer(RendererSVG):
    """Draws into a string. Each text becomes one outline, which is worked out only once."""

    def __init__(self, width: float, height: float) -> None:
        self._file = io.StringIO()
        super().__init__(width, height, self._file, image_dpi=_IMAGE_DPI, metadata=_NO_METADATA)
        self._start = self._file.tell()
        self._groups: list[bool] = []

    def open_group(self, s: str, gid: str | None = None) -> None:
        tick = f'class="lb-{s}"' * (s in ("xtick", "ytick"))
        name = f'data-gid="{escape(gid)}"' if gid else tick
        self._groups.append(bool(name))
        self._file.write(f"<g {name}>" * bool(name))

    def close_group(self, s: str) -> None:
        self._file.write("</g>" * self._groups.pop() + _CUT * (s != "text"))

    @contextmanager
    def labelled(self, name: str, data: str) -> Iterator[None]:
        """Put what is drawn in a group that holds ``data`` for a script."""
        self._file.write(f"<g data-{name}='{escape(data).replace('&quot;', chr(34))}'>")
        yield
        self._file.write("</g>")

    # Artists marked as rasterized stay vectors.
    def start_rasterizing(self) -> None: ...

    def stop_rasterizing(self) -> None: ...

    def get_text_width_height_descent(self, s: str, prop: Any, ismath: Any) -> Any:
        return text_size(s, prop.copy(), ismath)

    def draw_text(
        self,
        gc: Any,
        x: float,
        y: float,
        s: str,
        prop: Any,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        scale = prop.get_size_in_points() / text_to_path.FONT_SCALE
        alpha = gc.get_alpha() if gc.get_forced_alpha() else gc.get_rgb()[3]
        self._file.write(
            f'<path transform="translate({x:.1f} {y:.1f}) rotate({-angle + 0:.4g}) '
            f'scale({scale:.4g} {-scale:.4g})" '
            f'style="fill: {to_hex(gc.get_rgb())}{f"; opacity: {alpha:.2f}" * (alpha < 1)}"'
            f"{_CUT}{_outline(s, prop.copy(), ismath)}{_CUT}"
        )

    def pieces(self, artists: Iterable[Artist], prefix: str) -> list[str]:
        """Draw the artists. Ids are page-wide, so each gets the ``prefix``."""
        for artist in artists:
            artist.draw(self)
        self.finalize()
        markup = self._file.getvalue()[self._start :].rpartition("</svg>")[0]
        markup = _PATH.sub(_shortened, " ".join(markup.split()))
        markup = _PLACE_PAST_TENTHS.sub("", markup)
        for old, new in [
            (": #000000", ": currentColor"),
            (": #ffffff", ": var(--lb-paper)"),
            (' id="', f' id="{prefix}'),
            ('xlink:href="#', f'href="#{prefix}'),
            ("url(#", f"url(#{prefix}"),
        ]:
            markup = markup.replace(old, new)
        return [piece for piece in markup.split(_CUT) if piece.strip()]


def _shortened(path: re.Match[str]) -> str:
    """Round a path to tenths. Its L commands go without saying, except after a curve."""
    data = _PAST_TENTHS.sub("", path[0])
    return data if " Q " in data or " C " in data else data.replace(" L ", " ")


@lru_cache(maxsize=4096)
def text_size(text: str, font: FontProperties, ismath: Any) -> Any:
    return text_to_path.get_text_width_height_descent(text, font, ismath)


@lru_cache(maxsize=4096)
def _outline(text: str, font: FontProperties, ismath: Any) -> str:
    """Return the end of a text's element: the words, for whoever inspects it, and their shape."""
    points, codes = text_to_path.get_text_path(font, text, ismath=ismath)
    data, left = [], 0
    for (x, y), code in zip(
        np.rint(np.reshape(points, (-1, 2))).astype(int).tolist(), codes, strict=True
    ):
        if code == Path.CLOSEPOLY:
            data.append("z")
        else:
            data.append(f"{' ' if left else _COMMANDS[code]}{x} {y}")
            left = left - 1 if left else Path.NUM_VERTICES_FOR_CODE[code] - 1
    return f' data-text="{escape(text)}" d="{"".join(data)}"/>'
