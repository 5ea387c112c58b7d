"""A figure as one PNG, for a viewer or an export that shows no HTML."""

import base64
import io
import textwrap
from collections.abc import Sequence

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from labynb.display.layout import legend_of

_DPI = 110
_ROW = 9 * _DPI  # pixels
_LETTERS_PER_INCH = 15


def still(figures: Sequence[Figure], words: Sequence[str]) -> str:
    """Return the figures in rows, with the words beneath them, encoded as a notebook stores it."""
    rows: list[list[Image.Image]] = [[]]
    for figure in figures:
        panel = _stacked([_raster(part) for part in (figure, legend_of(figure)) if part])
        if rows[-1] and sum(each.width for each in rows[-1]) + panel.width > _ROW:
            rows.append([])
        rows[-1].append(panel)
    parts = [_beside(row) for row in rows if row]
    inches = max([6, *(part.width / _DPI for part in parts)])
    lines = [
        line for text in words for line in textwrap.wrap(text, int(_LETTERS_PER_INCH * inches))
    ]
    note = Figure(figsize=(inches, 0.16 * len(lines) + 0.1))
    note.text(0.01, 0.5, "\n".join(lines), size=8.5, va="center", parse_math=False)
    file = io.BytesIO()
    _stacked([*parts, _raster(note)]).save(file, "png")
    return base64.b64encode(file.getvalue()).decode()


def _raster(figure: Figure) -> Image.Image:
    canvas, dpi = FigureCanvasAgg(figure), figure.dpi
    figure.set_dpi(_DPI)
    pixels, size = canvas.print_to_buffer()
    figure.set_dpi(dpi)
    image = Image.frombytes("RGBA", size, pixels)
    return Image.alpha_composite(Image.new("RGBA", size, "white"), image)


def _stacked(images: Sequence[Image.Image]) -> Image.Image:
    width, top = max(image.width for image in images), 0
    whole = Image.new("RGB", (width, sum(image.height for image in images)), "white")
    for image in images:
        whole.paste(image, ((width - image.width) // 2, top))
        top += image.height
    return whole


def _beside(images: Sequence[Image.Image]) -> Image.Image:
    turn = Image.Transpose.TRANSPOSE
    return _stacked([image.transpose(turn) for image in images]).transpose(turn)
