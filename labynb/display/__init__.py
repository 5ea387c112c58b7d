"""Explorers, figures and tables that look the same in JupyterLab and in the built book."""

import sys

from labynb.display import released, section
from labynb.display.chapter import Chapter, says
from labynb.display.controls import Choice, Slider
from labynb.display.explorer import explore
from labynb.display.fields import Field, load_field
from labynb.display.figures import Readout, figure
from labynb.display.flow import draw_flow
from labynb.display.palette import COLORS, LINES, RAMP
from labynb.display.parity import draw_parity
from labynb.display.questions import Question, Right, Wrong, answer, quiz
from labynb.display.released import (
    Area,
    Arrow,
    Band,
    Bars,
    Curve,
    Histogram,
    HLine,
    HSpan,
    Marker,
    Panel,
    Points,
    Regions,
    Section,
    Stack,
    Text,
    VLine,
    VSpan,
    axes,
)
from labynb.display.section import draw_seal
from labynb.display.style import STYLE
from labynb.display.tables import table

# The adapters can also be imported from these modules.
for _module in ("freehand", "marks", "panel"):
    sys.modules[f"{__name__}.{_module}"] = released
    globals()[_module] = released
section.Section = Section  # type: ignore[attr-defined]

__all__ = [
    "COLORS",
    "LINES",
    "RAMP",
    "STYLE",
    "Area",
    "Arrow",
    "Band",
    "Bars",
    "Chapter",
    "Choice",
    "Curve",
    "Field",
    "HLine",
    "HSpan",
    "Histogram",
    "Marker",
    "Panel",
    "Points",
    "Question",
    "Readout",
    "Regions",
    "Right",
    "Section",
    "Slider",
    "Stack",
    "Text",
    "VLine",
    "VSpan",
    "Wrong",
    "answer",
    "axes",
    "draw_flow",
    "draw_parity",
    "draw_seal",
    "explore",
    "figure",
    "load_field",
    "quiz",
    "says",
    "table",
]
