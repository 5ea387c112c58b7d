"""A slider in a real JupyterLab reruns the Python."""

import nbformat
import pytest

from .harness import jupyterlab

CELL = """
from labynb.display import Choice, Readout, Slider, explore

calls = 0

def view(ax, power, sign):
    global calls
    calls += 1
    ax.plot([1, 2, 3], [sign * x**power for x in (1, 2, 3)], label="<b>y</b>")
    ax.legend()
    return [Readout("Last", sign * 3**power), Readout("Calls", calls)]

explore(view, power=Slider("Power", [1, 2, 3], 1, "m"), sign=Choice("Sign", {"up": 1, "down": -1}))
"""
COUNT_FIGURES = """() => {
    window.counts = new Set();
    new MutationObserver(() => counts.add(document.querySelectorAll(".lb-panel > svg").length))
        .observe(document.querySelector(".lb-live"), {childList: true, subtree: true});
}"""


@pytest.mark.browser
def test_a_slider_reruns_python_and_keeps_one_figure(browser, tmp_path):
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(CELL)], metadata=kernel)
    nbformat.write(notebook, tmp_path / "slider.ipynb")
    with jupyterlab(browser, tmp_path / "slider.ipynb") as page:
        readouts, curve = (
            page.locator(".lb-readout b"),
            page.locator(".lb-panel > svg > path[clip-path]"),
        )
        assert readouts.all_text_contents() == ["3", "1"]
        before = curve.get_attribute("d")
        page.evaluate(COUNT_FIGURES)

        page.locator(".lb-live [role=slider]").press("ArrowRight")
        page.wait_for_selector(".lb-readout b:text-is('9')")
        assert readouts.all_text_contents() == ["9", "7"]  # six calls made the grid
        assert curve.get_attribute("d") != before
        assert page.locator(".lb-live .widget-readout").text_content() == "2\u00a0m"

        page.locator(".lb-live select").select_option(label="down")
        page.wait_for_selector(".lb-readout b:text-is('−9')")
        assert page.evaluate("[...counts]") == [1]  # never blank, never doubled
        assert page.locator(".lb-legend [data-text]").get_attribute("data-text") == "<b>y</b>"
        assert page.locator(".lb-panels").evaluate("e => getComputedStyle(e).display") == "flex"
