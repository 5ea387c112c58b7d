"""Tracers in Chromium: their speeds, the pause button, reduced motion, and JupyterLab."""

import re

import nbformat
import numpy as np
import pytest

from labynb.display import draw_flow, figure, load_field

from .harness import jupyterlab, tab, visit

pytestmark = pytest.mark.browser

MARKS = "[data-tracers] path"
MOVED = f"before => document.querySelector('{MARKS}').getAttribute('d') !== before"
FRAMES = "async () => { for (let n = 0; n < 5; n++) await new Promise(requestAnimationFrame) }"
# The test, not the screen, says when each frame is drawn.
OWN_FRAMES = """
    window.requestAnimationFrame = (next) => { window.next = next; return 1 };
    window.cancelAnimationFrame = () => { window.next = null };
"""
CELL = """
from IPython.display import display
from labynb.display import Slider, draw_flow, explore, figure, load_field

display(figure(lambda ax: draw_flow(ax, load_field("book"), tracers=True)))
explore(lambda ax, n: ax.plot([0, n]), n=Slider("n", [1, 2]))
"""


def moves(page):
    page.locator(".lb-moving .lb-panel").scroll_into_view_if_needed()
    page.wait_for_function(MOVED, arg=page.get_attribute(MARKS, "d"))
    return True


def rests(page):
    before = page.get_attribute(MARKS, "d")
    page.evaluate(FRAMES)
    return page.get_attribute(MARKS, "d") == before


def test_every_tracer_has_the_velocity_of_the_fluid_slowed_by_the_stated_factor(browser, tmp_path):
    field, panels = load_field("book"), []

    def view(ax):
        ax.figure.set_size_inches(16, 5)
        draw_flow(ax, field, tracers=True)
        panels.append(ax)

    (tmp_path / "page.html").write_text(figure(view)._repr_html_(), encoding="utf-8")
    with tab(browser, tmp_path.as_uri()) as (page, faults):
        page.add_init_script(OWN_FRAMES)
        page.goto((tmp_path / "page.html").as_uri())
        page.wait_for_function("!!window.next", polling=50)
        slowed = float(re.sub(r"\D", "", page.inner_text(".lb-player")))
        places = []
        for milliseconds in (0, 1000, 1020):
            page.evaluate("now => next(now)", milliseconds)
            points = np.array(re.findall(r"-?[\d.]+", page.get_attribute(MARKS, "d")), dtype=float)
            x, down = points.reshape(-1, 3, 2)[:, -1].T
            up = panels[0].figure.bbox.height - down
            places.append(panels[0].transData.inverted().transform(np.c_[x, up]))
        assert faults == []
    _, before, after = places
    seen = 1e-3 * (after - before) / 0.020 * slowed
    true = np.column_stack([field.at(name, *((before + after) / 2).T) for name in "uv"])
    # Leave out those that have just come round again, and those too slow for the page's rounding.
    kept = (np.hypot(*(after - before).T) < 1) & (np.hypot(*true.T) > 10)
    speeds, errors = np.hypot(*true[kept].T), np.hypot(*(seen - true)[kept].T)
    assert kept.sum() > 100
    assert speeds.max() > 10 * speeds.min()
    assert np.median(errors / speeds) < 0.03
    assert (errors / speeds).max() < 0.2


def test_the_front_page_has_tracers_that_the_keyboard_pauses(browser, site):
    with tab(browser, site) as (page, faults):
        visit(page, site + "chapters/index.html")
        assert moves(page)
        page.get_by_role("button", name="Pause the tracers").press("Enter")
        assert rests(page)
        page.get_by_role("button", name="Play the tracers").press("Space")
        assert moves(page)
        assert faults == []


def test_tracers_rest_for_a_reader_who_asks_for_reduced_motion(browser, book):
    with tab(browser, book.as_uri(), reduced_motion="reduce") as (page, _):
        visit(page, (book / "chapters/index.html").as_uri())
        page.locator(".lb-moving .lb-panel").scroll_into_view_if_needed()
        assert rests(page)
        page.get_by_role("button", name="Play the tracers").click()
        assert moves(page)


def test_tracers_move_and_pause_in_jupyterlab(browser, tmp_path):
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(CELL)], metadata=kernel)
    nbformat.write(notebook, tmp_path / "tracers.ipynb")
    with jupyterlab(browser, tmp_path / "tracers.ipynb") as page:
        assert moves(page)
        page.get_by_role("button", name="Pause the tracers").click()
        assert rests(page)
