import numpy as np
import pandas as pd
import pytest

from labynb.display import Readout, axes, figure, table

from .reading import soup, texts


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ((46.0, "g/s"), "46.0\u00a0g/s"),
        ((np.array([123.4]), "%"), "123%"),
        ((4567.8,), "4568"),
        ((999.7,), "1000"),
        ((np.int64(5),), "5"),
        ((0.25, "", ".0%"), "25%"),
        ((np.nan, "g/s"), "no solution"),
        ((np.True_,), "yes"),
        (("laminar",), "laminar"),
    ],
)
def test_readouts(arguments, expected):
    assert texts(soup(figure(Readout("x", *arguments))), "b") == [expected]


def test_matplotlib_figures_take_the_pages_ink_and_share_no_ids():
    first, second = axes(), axes()
    first.plot([1, 2], color="black")
    page = soup(figure(first, second.figure))
    drawings = "".join(map(str, page.select(".lb-panel")))
    assert "stroke: currentColor" in drawings and "#000000" not in drawings
    ids = [element["id"] for element in page.select("[id]")]
    assert len(ids) == len(set(ids)) and not page.select("svg style")
    assert {use["href"][1:] for use in page.select("use")} <= set(ids)


def test_a_table_formats_numbers_and_keeps_text_as_text():
    data = {"$n$": [1, 2], "e": [0.5, np.nan], "<b>": ["<i>$x$", None], "ok": [True, False]}
    page = soup(table(data, "<u>", {"e": "+.0%"}))
    assert texts(page, "figcaption, th") == ["<u>", "n", "e", "<b>", "ok"]
    assert texts(page, "td") == ["1", "+50%", "<i>$x$", "yes", "2", "–", "–", "no"]
    assert texts(page, "th.lb-number") == ["n", "e"]
    assert texts(soup(table({"a": ["$x$"]}, maths=True)), "td var") == ["x"]


def test_a_table_carries_its_numbers_as_text():
    shown = table(
        {"Model": ["Egli", "Martin"], r"$\dot m$": [41.26, 7.0]},
        "Flows.",
        ".1f",
        name="x",
        number="2.1",
    )
    lines = ["Table 2.1. Flows.", "Model      ṁ", "Egli    41.3", "Martin   7.0"]
    assert shown._repr_mimebundle_()["text/plain"].splitlines() == lines
    assert texts(soup(shown), "#tab-x figcaption b") == ["Table 2.1."]


def test_one_format_serves_every_fraction_but_no_count():
    assert texts(soup(table({"n": [3], "x": [0.126]}, formats=".2f")), "td") == ["3", "0.13"]


@pytest.mark.parametrize(
    ("index", "cells"),
    [([7], ["1"]), (["Egli"], ["Egli", "1"]), (pd.Index([7], name="row"), ["7", "1"])],
)
def test_the_index_shows_only_if_it_says_something(index, cells):
    assert texts(soup(table(pd.DataFrame({"x": [1]}, index=index))), "td") == cells


def test_a_long_table_says_what_it_leaves_out():
    page = soup(table({"x": range(501)}))
    assert len(page.select("td")) == 500 and "first 500 of 501" in page.get_text()


def test_a_format_for_a_missing_column_is_refused():
    with pytest.raises(ValueError, match=r"formats has \['y'\]"):
        table({"x": [1]}, formats={"y": ".1f"})
