import numpy as np
import pytest

import labynb as lb
from labynb.display import Slider, axes, draw_seal, explore, figure
from labynb.display.profiles import profile

from .reading import labels, marks, settings, soup, vertices

SEAL = lb.Labyrinth(0.1, 0.3e-3, teeth=3, pitch=5e-3, tip_width=0.5e-3, tooth_height=4e-3)
THREAD = lb.Thread(0.1, 0.5e-3, length=13e-3, pitch=8e-3, breadth=6e-3, flank=5e-3)
SLOT = lb.Slot(0.074, 2e-3, length=0.2)


def test_a_tooth_widens_by_its_wedge_and_leans_into_the_flow():
    # Flanks at 45° and at 0° to the radial: the whole lean is on the downstream side.
    tooth = profile(SEAL.replace(wedge_angle=np.pi / 4, slant_angle=np.pi / 8)).teeth[1]
    assert tooth == pytest.approx(np.array([[5, 5, 5.5, 9.5], [-4, 0, 0, -4]]))


def test_a_rounded_edge_is_a_quarter_circle_on_the_upstream_corner():
    x, y = profile(SEAL.replace(edge_radius=lb.PerTooth([0, 0.2e-3, 0]))).rotor
    edge = (abs(x - 5.1) < 0.11) & (y > -1)
    assert edge.sum() > 4
    assert np.hypot(x[edge] - 5.2, y[edge] + 0.2) == pytest.approx(0.2)
    assert {(0, 0), (5.5, 0), (10, 0)} <= set(zip(x, y, strict=True))


def test_each_tooth_has_its_own_size_and_the_land_steps_between_teeth():
    seal = SEAL.replace(
        radius=lb.PerTooth([0.1, 0.102, 0.104]),
        clearance=lb.PerTooth([0.3e-3, 0.6e-3, 0.3e-3]),
        pitch=lb.PerTooth([5e-3, 7e-3]),
    )
    walls = profile(seal)
    tips = np.array([tooth[:, 1] for tooth in walls.teeth])
    assert tips == pytest.approx(np.array([[0, 0], [5, 2], [12, 4]]))
    assert np.interp([2.7, 2.8, 8.7, 8.8], *walls.land) == pytest.approx([0.3, 2.6, 2.6, 4.3])


def test_a_staggered_tooth_hangs_from_the_land_with_the_same_clearance():
    walls = profile(SEAL, staggered=True)
    assert np.interp([0.25, 5.25], *walls.rotor) == pytest.approx([0, -4])
    assert np.interp([0.25, 5.25], *walls.land) == pytest.approx([0.3, -3.7])


def test_a_thread_is_a_v_groove_that_ends_with_the_seal():
    expected = [[0, 2, 5, 8, 10, 13], [0.5, 0.5, 4.5, 0.5, 0.5, 4.5]]  # a 3-4-5 triangle
    assert profile(THREAD).land == pytest.approx(np.array(expected))


def drawn(seal, **options):
    return soup(figure(lambda ax: draw_seal(ax, seal, **options)))


@pytest.mark.parametrize("stretch", [1, 10])
def test_the_drawing_and_its_scale_bar_are_to_scale(stretch):
    page = drawn(SLOT, stretch=stretch, ends=None)
    left, right, outer, _ = vertices(marks(page)[1])
    per_mm = (right[0] - left[0]) / 200
    assert left[1] - outer[1] == pytest.approx(2 * stretch * per_mm, abs=0.15)
    bar = vertices(page.select("svg > path[d]:not([clip-path], [data-text])")[0])
    assert np.ptp(bar[:, 0]) == pytest.approx(20 * per_mm, abs=0.15)
    assert labels(page) == ["20 mm" if stretch == 1 else "20 mm; radial sizes ×10"]


def test_a_rescaled_seal_fills_its_panel_and_the_page_below_does_not_jump():
    def view(ax, teeth):
        draw_seal(ax, SEAL.replace(teeth=teeth))

    pages = settings(explore(view, teeth=Slider("Teeth", [3, 40]), rescale=["ax"]))
    short, long = (np.ptp(vertices(marks(page)[1]), axis=0) for page in pages)
    assert short[0] == pytest.approx(long[0], abs=0.2) and short[1] > 5 * long[1]
    assert len({page.svg["viewbox"] for page in pages}) == 1


def test_what_is_drawn_afterwards_shares_the_millimetres_of_the_walls():
    def view(ax):
        draw_seal(ax, SLOT, stretch=10)
        ax.plot([0, 200], [2, 2])

    _, walls, line = marks(soup(figure(view)))
    assert vertices(line).tolist() == vertices(walls)[2:].tolist()


@pytest.mark.parametrize("teeth_on", ["rotor", "stator"])
def test_the_parts_are_named_with_the_rotor_below(teeth_on):
    page = drawn(SEAL, parts=True, teeth_on=teeth_on)
    assert {"Rotor", "Stator", "Tooth", "Pocket", "Clearance"} <= set(labels(page))
    depth = {
        text["data-text"]: float(text["transform"].split()[1][:-1])
        for text in page.select("[data-text]")
    }
    assert depth["Rotor"] > depth["Pocket"] > depth["Stator"]


@pytest.mark.parametrize(
    ("seal", "dimensions", "expected"),
    [
        (SEAL, True, "c s w h"),
        (SEAL.replace(teeth=1), True, "c w h"),
        (SEAL, {"breadth": "$B$", "length": "$L$"}, "B L"),
        (THREAD, True, r"c s B \ell L"),
        (SLOT, True, "c L"),
    ],
)
def test_dimensions(seal, dimensions, expected):
    page = drawn(seal, dimensions=dimensions, ends=None, scale_bar=False)
    assert labels(page) == [f"${symbol}$" for symbol in expected.split()]


@pytest.mark.parametrize("seal", [SEAL, SEAL.replace(slant_angle=-0.5), THREAD, SLOT])
def test_the_tint_deepens_with_the_value_and_skips_nan(seal):
    draw_seal(ax := axes(), seal, shade=[3, np.nan, 2, 1])
    assert ax.collections[0].get_facecolor()[:, 3] == pytest.approx([0.70, 0.38, 0.06])


def test_a_highlight_covers_its_tooth():
    draw_seal(ax := axes(), SEAL, highlight=2)
    assert ax.patches[0].get_path().get_extents().extents == pytest.approx([10, -4, 10.5, 0])


@pytest.mark.parametrize(
    ("seal", "options", "message"),
    [
        (SEAL.replace(clearance=[1e-4, 2e-4]), {}, "clearance is an array"),
        (SEAL.replace(teeth=[2, 3]), {}, "teeth is an array"),
        ("seal", {}, "give a Labyrinth"),
        (SEAL, {"stretch": 0}, "stretch"),
        (SEAL, {"teeth_on": "shaft"}, "teeth_on"),
        (SEAL, {"highlight": 3}, "highlight is 3"),
        (SEAL, {"shade": [1, 2, 3]}, "shade has 3"),
        (SLOT, {"dimensions": {"pitch": "s"}}, "choose from clearance, length"),
    ],
)
def test_bad_input_is_refused_with_advice(seal, options, message):
    with pytest.raises(ValueError, match=message):
        draw_seal(axes(), seal, **options)
