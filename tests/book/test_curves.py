"""A curve drawn in the browser, read back through its ticks, equals Martin's equation."""

import numpy as np
import pytest

import labynb as lb
from labynb.display import Slider, explore

from ..display.reading import in_data, marks, soup
from .harness import tab, visit

pytestmark = pytest.mark.browser


def test_a_curve_follows_its_sliders(browser, tmp_path):
    r = np.linspace(0.5, 1, 30)

    def view(ax, teeth, clearance):
        seal = lb.Labyrinth(0.1, clearance * 1e-3, teeth, 5e-3, 0.5e-3, 4e-3)
        ax.plot(r, 1e3 * lb.martin.leakage(seal, lb.AIR, 2e5, 2e5 * r, 300).mass_flow)

    controls = {"teeth": Slider("Teeth", [2, 5, 9]), "clearance": Slider("Gap", [0.2, 0.3, 0.4])}
    file = tmp_path / "page.html"
    file.write_text(f"<meta charset=utf-8>{explore(view, **controls)._repr_html_()}", "utf-8")
    with tab(browser, tmp_path.as_uri()) as (page, faults):
        visit(page, file.as_uri())
        page.get_by_role("slider", name="Teeth").press("End")
        page.get_by_role("slider", name="Gap").press("Home")
        shown = soup(page.locator(".lb-panels").inner_html())
        assert faults == []
    flux = np.sqrt((1 - r**2) / (287 * 300 * (9 - np.log(r))))
    expected = 1e3 * 2 * np.pi * 0.1 * 0.2e-3 * 2e5 * flux
    assert in_data(shown, marks(shown)[0]) == pytest.approx(np.c_[r, expected], abs=0.1)
