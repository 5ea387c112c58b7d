import numpy as np
import pytest

from labynb import extras
from labynb.display import Choice, Readout, Slider, explore
from labynb.ranges import check_range

from .reading import in_data, labels, marks, settings, soup, texts


def line(ax, slope, sign=1):
    x = np.arange(slope + 1)
    ax.plot(x, sign * slope * x)
    return Readout("End", sign * slope**2, "m")


def example(view=line, **options):
    slope = Slider("Slope", [1, 2, 3], default=2, unit="m")
    return explore(view, slope=slope, sign=Choice("Sign", {"up": 1, "down": -1}), **options)


def test_one_bundle_holds_both_faces():
    bundle = example(caption="Lines.")._repr_mimebundle_()
    widget = "application/vnd.jupyter.widget-view+json"
    assert set(bundle) == {widget, "text/html", "text/plain", "image/png"}
    page = soup(bundle["text/html"])
    assert texts(page, "output, [selected], .lb-readout b") == ["2\u00a0m", "up", "4\u00a0m"]
    assert page.select_one("input")["aria-label"] == "Slope"
    assert page.select_one("[role=img]")["aria-label"] == "Lines."


def test_every_setting_is_stored_in_order_inside_the_same_axes():
    pages = settings(example())
    assert [texts(page, "b")[0][:-2] for page in pages] == ["1", "−1", "4", "−4", "9", "−9"]
    assert len({str(page.select(".lb-frame")) for page in pages}) == 1
    ends = np.array([in_data(page, marks(page)[0])[-1] for page in pages])
    assert ends == pytest.approx(np.c_[[1, 1, 2, 2, 3, 3], [1, -1, 4, -4, 9, -9]], abs=0.02)


def test_the_widgets_rerun_the_view_and_draw_what_the_book_stores():
    explorer = example()
    _, slope, sign, picture = explorer.widget().children
    slope.index, sign.index = 2, 1
    assert soup(picture.value).select(".lb-panel") == settings(explorer)[5].select(".lb-panel")


def test_an_error_after_the_grid_was_made_shows_in_place_of_a_stale_figure():
    divisor = [1]
    _, slope, _, picture = (
        example(lambda ax, slope, sign: line(ax, slope // divisor[0])).widget().children
    )
    divisor[0] = 0
    slope.index = 0
    assert "ZeroDivisionError" in picture.value and "<svg" not in picture.value


def test_an_error_at_any_setting_fails_the_cell_and_names_the_setting():
    with pytest.raises(ZeroDivisionError, match="'slope': 3"):
        example(lambda ax, slope, sign: line(ax, abs(1 // (slope - 3))))


def test_a_range_warning_becomes_one_note_at_its_own_setting():
    def view(ax, slope, sign):
        for _ in range(2):
            check_range("<Rule>", "slope", slope, 0, 2)
        return line(ax, slope, sign)

    notes = [texts(page, ".lb-warning") for page in settings(example(view))]
    assert notes == [[]] * 4 + [["<Rule>: slope = 3 is outside its range, 0 to 2."]] * 2
    assert not settings(example(view, range_notes=False))[-1].select(".lb-warning")


def test_a_grid_past_the_limit_is_refused_before_any_call():
    with pytest.raises(ValueError, match=r"51 \(a\) × 50 \(b\) = 2,550 .* 2,500: give a slider"):
        explore(pytest.fail, a=Slider("a", range(51)), b=Slider("b", range(50)))


def test_every_label_stays_text():
    word = '"><i>&amp;</script>'

    def view(ax, a, b):
        ax.plot([1, 2], label=word, gid=word)
        ax.set(xlabel=word, title=word)
        ax.legend()
        return [Readout(word, word), Readout(word, 1, word)]

    controls = {"a": Slider(word, [1, 2], unit=word), "b": Choice(word, [word, "b"])}
    explorer = explore(view, caption=word, alt=word, **controls)
    assert not soup(explorer).select("i") and not settings(explorer)[0].select("i")
    assert soup(explorer).get_text().count(word) == 9
    assert labels(soup(explorer)).count(word) == 3


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        (np.linspace(-0.1, 0.2, 4), ["−0.1", "0", "0.1", "0.2"]),
        ([1.0001, 1.0002], ["1.0001", "1.0002"]),
        ([1e-16, 1e-15], ["10⁻¹⁶", "10⁻¹⁵"]),
    ],
)
def test_a_slider_shows_enough_figures_to_tell_its_values_apart(values, expected):
    assert Slider("x", values).texts == expected


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Slider("x", [1, 2], default=np.nan), "finite"),
        (lambda: Slider("x", ["a", "b"]), "use Choice"),
        (lambda: Slider("x", [1, np.nan]), "finite"),
        (lambda: Choice("x", ["a", "b"], default="c"), "choose one of"),
        (lambda: Choice("x", ["a"]), "two or more"),
        (lambda: explore(line), "no controls"),
        (lambda: explore(line, slope=[1, 2]), "slope is a list"),
        (lambda: example(lambda slope, sign: None), "view drew nothing"),
        (lambda: example(rescale=["bx"]), "choose from the view's axes"),
        (lambda: Readout("x", [1, 2]), "one number"),
    ],
)
def test_bad_input_is_refused_with_advice(make, message):
    with pytest.raises(ValueError, match=message):
        make()


def test_a_default_that_is_not_among_the_values_joins_them_in_order():
    slider = Slider("x", [3, 2, 1], default=1.8)
    assert (slider.values, slider.start) == ([3, 2, 1.8, 1], 2)


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setattr(extras, "find_spec", lambda module: None)
    with pytest.raises(ImportError, match=r"Install labynb\[book\]"):
        example().widget()
