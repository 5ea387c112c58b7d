"""Notebooks written with `Panel`, `Section` and their marks keep working."""

import importlib

import numpy as np
import pytest

import labynb as lb
from labynb import display as d

from .reading import in_data, labels, marks, settings, soup

NAN = np.nan
SLOT = lb.Slot(0.074, 2e-3, length=0.2)


def box(left, right, low, high):
    return {(left, low), (right, low), (right, high), (left, high)}


def drawn(*items):
    """Return the corners of each line and area, on axes from 0 to 10."""
    page = soup(d.figure(d.Panel(*items, xlim=(0, 10), ylim=(0, 10))))
    return [set(map(tuple, in_data(page, path).round(1).tolist())) for path in marks(page)]


@pytest.mark.parametrize(
    ("mark", "expected"),
    [
        (d.Curve([1, 2, 3, 4, 5], [2, 4, NAN, 8, 9]), [{(1, 2), (2, 4), (4, 8), (5, 9)}]),
        (d.Curve([1, 3], [2, 5], steps=True), [{(1, 2), (3, 2), (3, 5)}]),
        (d.Curve([1, 3], 5, dots=True), [{(1, 5), (3, 5)}]),
        (d.Points(3, 5, xerr=1, yerr=2), [{(2, 5), (4, 5)}, {(3, 3), (3, 7)}]),
        (d.Marker(NAN, 2), []),
        (d.VLine(3), [{(3, 0), (3, 10)}]),
        (d.HLine(3), [{(0, 3), (10, 3)}]),
        (d.VSpan(2, 3), [box(2, 3, 0, 10)]),
        (d.HSpan(2, 3), [box(0, 10, 2, 3)]),
        (d.Area([1, 2, 3], [1, 4, 1]), [{(1, 1), (2, 4), (3, 1)}]),
        (d.Arrow([1, 9], [2, 2], both=True), [{(1, 2), (9, 2)}]),
        (
            d.Bars([2, 6], [3, 5], base=1, width=0.25, shift=0.125),
            [box(2, 3, 1, 4), box(6, 7, 1, 6)],
        ),
        (
            d.Histogram([1.5, 2.5, 2.5, *[NAN] * 22], [1, 2, 3]),
            [{(1, 0), (1, 4), (2, 4), (2, 8), (3, 8), (3, 0)}],
        ),
    ],
    ids=lambda value: type(value).__name__,
)
def test_marks_are_drawn_where_their_data_lie(mark, expected):
    assert drawn(mark) == expected


def test_bands_stacks_and_regions_cover_their_data():
    ax = d.axes()
    d.Panel(
        d.Band([1, 2, 3], [1, 2, NAN], 5),
        d.Stack([1, 2], {"a": [1, 2], "b": [3, 5]}),
        d.Regions([0, 4, 8], [2, 6], [list("aab"), list("aab")], {"b": "blue"}),
    ).show_on(ax)
    extents = [each.get_paths()[0].get_extents().extents.tolist() for each in ax.collections]
    assert extents == [[1, 1, 2, 5], [1, 0, 2, 2], [1, 1, 2, 7], [6, 2, 8, 6]]


def test_a_mark_keeps_its_values_when_the_array_is_reused():
    y = np.array([1.0, 2.0])
    curve = d.Curve([1, 2], y)
    y += 1
    assert drawn(curve) == [{(1, 1), (2, 2)}]


def test_named_bars_lie_in_rows_and_ticks_can_be_given():
    bars = d.Bars(["first", "second"], [3, 5], color=["red", "blue"])
    page = soup(d.figure(d.Panel(bars, xticks={2: "two", 9: "nine"})))
    assert labels(page, ".lb-ytick") == ["first", "second"]
    assert labels(page, ".lb-xtick") == ["two"]


def test_uncoloured_curves_differ_and_a_label_enters_the_legend_once():
    curves = [d.Curve([1, 2], n, label) for n, label in enumerate(["a", "b", "b", ""])]
    page = soup(d.figure(d.Panel(curves, None)))
    assert len({path["style"] for path in marks(page)}) == 4
    assert labels(page, ".lb-legend") == ["a", "b"]


def test_maths_that_matplotlib_cannot_set_is_written_in_plain_letters():
    assert "a≤b" in labels(soup(d.figure(d.Panel(d.Text(1, 1, r"$a\le{}b$")))))


@pytest.mark.parametrize(("rescale", "tops"), [(False, ["500", "500"]), (True, ["5", "500"])])
def test_a_view_may_return_panels(rescale, tops):
    def view(top):
        return [d.Section(SLOT), d.Panel(d.Curve([0, 1], [0, top]), rescale=rescale)]

    pages = settings(d.explore(view, top=d.Slider("Top", [5, 500])))
    assert [labels(page, ".lb-ytick")[-1] for page in pages] == tops


def test_a_section_on_matplotlib_axes_is_in_millimetres():
    ax = d.axes()
    d.Section(SLOT, stretch=5).draw(ax)
    assert ax.dataLim.extents.tolist() == [0, 0, 200, 2] and ax.get_aspect() == 5


@pytest.mark.parametrize(
    ("module", "name"),
    [("marks", "Curve"), ("panel", "Panel"), ("section", "Section"), ("freehand", "axes")],
)
def test_each_name_is_also_in_its_own_module(module, name):
    assert getattr(importlib.import_module(f"labynb.display.{module}"), name) is getattr(d, name)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: d.Panel("curve"), "marks holds a str"),
        (lambda: d.Curve([1, 2], [1, 2, 3]), "shape mismatch"),
        (lambda: d.Curve(1, 1, color="mauve"), "color is .* martin"),
        (lambda: d.Curve(1, 1, color=1.5), "color is .* martin"),
        (lambda: d.Points(1, 1, symbol="star"), "symbol .* circle"),
        (lambda: d.Text(1, 1, "", side="up"), "side .* above"),
        (lambda: d.Regions([1, 2], [1], ["a"], {}), "names has shape"),
        (lambda: d.figure(d.Curve(1, 1)), "cannot show a Curve"),
    ],
)
def test_bad_input_is_refused_with_advice(make, message):
    with pytest.raises(ValueError, match=message):
        make()
