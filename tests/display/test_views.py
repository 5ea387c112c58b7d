"""Whatever a view draws on its axes reaches the page, at every setting."""

import base64
import io

import matplotlib
import numpy as np
import pytest
from PIL import Image

from labynb.display import Choice, Slider, explore, figure

from .reading import in_data, labels, marks, settings, soup

GRID = np.outer(np.arange(4), np.arange(4))
DRAWINGS = {
    "error bars": lambda ax, k: ax.errorbar([1, 2], [1, 2], yerr=0.1 * k, capsize=3),
    "annotation": lambda ax, k: ax.annotate("a", (0.5, 0.5), (0.2 * k, 0.1), arrowprops={}),
    "contours": lambda ax, k: ax.clabel(ax.contour(GRID**k)),
    "hatched bars": lambda ax, k: ax.bar(["a", "b"], [1, k], hatch="//"),
    "log scale": lambda ax, k: ax.loglog([1, 10], [1, 10**k], "o-"),
    "scatter": lambda ax, k: ax.scatter([1, 2, 3], [1, k, 3], c=[1, 2, 3]),
    "image": lambda ax, k: ax.imshow(GRID**k),
    "rasterized": lambda ax, k: ax.pcolormesh(GRID**k, rasterized=True),
    "histogram": lambda ax, k: ax.hist([1, 2, k]),
    "colour bar": lambda ax, k: ax.figure.colorbar(ax.contourf(GRID**k)),
    "twin axes": lambda ax, k: ax.twinx().plot([1, 2], [1, k]),
    "inset": lambda ax, k: ax.inset_axes([0.5, 0.5, 0.4, 0.4]).plot([1, 2], [1, k]),
    "title": lambda ax, k: ax.set_title(f"k = {k}"),
    "ticks": lambda ax, k: ax.set_xticks([0.5], [f"k = {k}"]),
    "formatter": lambda ax, k: ax.xaxis.set_major_formatter(lambda x, _: f"{k * x:g}"),
    "legend below": lambda ax, k: (ax.plot([1, 2], label=f"k = {k}"), ax.legend()),
    "legend inside": lambda ax, k: (ax.plot([1, 2], label=f"k = {k}"), ax.legend(loc="center")),
    "pie": lambda ax, k: ax.pie([1, k]),
}


@pytest.mark.parametrize("name", DRAWINGS)
def test_a_drawing_follows_its_slider_in_the_page_and_under_widgets(name):
    explorer = explore(DRAWINGS[name], k=Slider("k", [2, 3], default=2))
    pages = settings(explorer)
    assert pages[0].svg != pages[1].svg
    for page in pages:
        used = {use["href"][1:] for use in page.select("use")}
        used |= {each["clip-path"][5:-1] for each in page.select("[clip-path]")}
        assert used <= {each["id"] for each in page.select("[id]")}
    _, slider, picture = explorer.widget().children
    slider.index = 1
    assert soup(picture.value).svg == pages[1].svg


def test_limits_are_steady_unless_a_panel_is_rescaled_or_relabelled():
    def view(steady, free, renamed, top):
        for ax in (steady, free, renamed):
            ax.plot([0, 1], [0, top])
        renamed.set_ylabel(str(top))

    pages = settings(explore(view, top=Slider("Top", [5, 500]), rescale=["free"]))
    tops = [[labels(p, ".lb-ytick")[-1] for p in page.select(".lb-panel")] for page in pages]
    assert tops == [["500", "5", "5"], ["500"] * 3]


def test_an_empty_setting_and_an_inverted_axis_do_not_spoil_the_limits():
    def view(ax, y):
        ax.plot([10, 20], [y, y + 10])
        ax.invert_yaxis()

    page = settings(explore(view, y=Choice("y", {"some": 100, "none": np.nan})))[0]
    ticks = [float(tick.use["y"]) for tick in page.select(".lb-ytick")]
    assert labels(page, ".lb-ytick")[0] == "100" and ticks == sorted(ticks)


def test_a_live_view_whose_data_have_grown_stays_inside_its_axes():
    scale = [1]
    explorer = explore(lambda ax, k: ax.plot([0, 1], [0, k * scale[0]]), k=Slider("k", [1, 2]))
    _, slider, picture = explorer.widget().children
    scale[0], slider.index = 50, 0
    page = soup(picture.value)
    assert labels(page, ".lb-ytick")[-1] == "50"
    assert in_data(page, marks(page)[0])[-1] == pytest.approx([1, 50], rel=0.01)


def test_a_count_gets_whole_ticks():
    page = soup(figure(lambda ax: ax.plot([1, 2, 3], [0.1, 0.2, 0.4])))
    assert labels(page, ".lb-xtick") == ["1", "2", "3"]


def test_two_legends_with_the_same_words_keep_their_own_colours():
    def view(ax, color):
        ax.plot([1, 2], color=color, label="line")
        ax.legend()

    colors = ["#112233", "#445566"]
    for color, page in zip(colors, settings(explore(view, color=Choice("c", colors))), strict=True):
        assert color in str(page.select_one(".lb-legend"))


def test_a_control_may_be_called_by_the_name_of_an_option():
    explorer = explore(lambda ax, name: ax.set_title(name), name=Choice("Name", ["a", "b"]))
    assert "b" in labels(settings(explorer)[1])


def test_a_figure_has_its_number_its_address_and_an_image():
    def view(ax):
        ax.axhspan(0, 1, color="#ff0000")

    shown = figure(view, caption="Red.", name="red", number="3.2")
    assert soup(shown).select_one("#fig-red figcaption").get_text() == "Figure 3.2. Red."
    image = Image.open(io.BytesIO(base64.b64decode(shown._repr_mimebundle_()["image/png"])))
    assert image.getpixel((image.width // 2, image.height // 3)) == (255, 0, 0)


def test_the_readers_own_settings_are_left_alone():
    with matplotlib.rc_context({"axes.grid": False, "font.size": 23}):
        figure(lambda ax: ax.plot([1, 2]))
        assert (matplotlib.rcParams["axes.grid"], matplotlib.rcParams["font.size"]) == (False, 23)


def test_a_forgotten_control_is_pointed_out():
    with pytest.raises(TypeError, match="given matplotlib axes for ax, teeth"):
        explore(lambda ax, teeth, k: teeth * k, k=Slider("k", [1, 2]))


def test_a_straight_side_that_follows_a_curve_stays_straight():
    page = soup(figure(lambda ax: ax.text(0.5, 0.5, "a", bbox={"boxstyle": "round"}, gid="box")))
    (box,) = [p["d"] for p in page.select("path:not([data-text])") if " Q " in p.get("d", "")]
    assert [word for word in box.split() if word.isalpha()] == [*"MLQLQLQLQz"]
