"""Explorers, figures and tables that look the same in JupyterLab and in the built book."""

from labynb.display.chapter import Chapter, says
from labynb.display.controls import Choice, Slider
from labynb.display.explorer import explore
from labynb.display.figures import Readout, figure
from labynb.display.freehand import axes
from labynb.display.marks import (
    Area,
    Arrow,
    Band,
    Bars,
    Curve,
    Histogram,
    HLine,
    HSpan,
    Marker,
    Points,
    Regions,
    Stack,
    Text,
    VLine,
    VSpan,
)
from labynb.display.palette import COLORS
from labynb.display.panel import Panel
from labynb.display.questions import Question, Right, Wrong, answer, quiz
from labynb.display.section import Section
from labynb.display.tables import table

__all__ = [
    "Area",
    "Arrow",
    "Band",
    "Bars",
    "COLORS",
    "Chapter",
    "Choice",
    "Curve",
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
    "explore",
    "figure",
    "quiz",
    "says",
    "table",
]
