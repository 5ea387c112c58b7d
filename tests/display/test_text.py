import numpy as np
import pytest
from matplotlib.colors import to_hex

from labynb.display.palette import COLORS, LINES, RAMP
from labynb.display.text import as_html, as_plain, number


@pytest.mark.parametrize(
    ("label", "expected"),
    [
        (r"$p_\mathrm{in}$ (bar)", "<var>p</var><sub>in</sub> (bar)"),
        (r"$r^{2/\gamma}$", "<var>r</var><sup>2/</sup><sup><var>γ</var></sup>"),
        (r"$\Delta p - 1$", "Δ<var>p</var> − 1"),
        (r"${\rm Re}$", "Re"),
        ("<b>&</b> $a<b$", "&lt;b&gt;&amp;&lt;/b&gt; <var>a</var>&lt;<var>b</var>"),
        ("costs $5", "costs $5"),
    ],
)
def test_labels_are_set_and_escaped(label, expected):
    assert as_html(label) == expected


@pytest.mark.parametrize(
    ("label", "expected"),
    [
        (r"$\dot m\sqrt{RT}$", "ṁ√(RT)"),
        (r"$\frac{a+b}{2c}$", "(a+b)/(2c)"),
        (r"$\frac{1}{20}\lambda$", "1/20λ"),
        (r"$\mathcal{T}$", "𝒯"),
        (r"$\nonsense{x$", r"\nonsensex"),
        ("$x_$", "x"),
    ],
)
def test_maths_keeps_its_meaning_in_plain_text(label, expected):
    assert as_plain(label) == expected


@pytest.mark.parametrize(
    ("value", "format", "expected"),
    [
        (0.123456, None, "0.1235"),
        (-2.5e-7, None, "−2.5×10⁻⁷"),
        (1e6, None, "10⁶"),
        (54321.0, None, "54,321"),
        (1234, None, "1234"),
        (-0.0, None, "0"),
        (np.inf, None, "∞"),
        (0.125, "+.1%", "+12.5%"),
        (2.0, "{:.1f} times", "2.0 times"),
    ],
)
def test_numbers(value, format, expected):
    assert number(value, format) == expected


def luminance(code):
    channels = np.array(list(bytes.fromhex(code[1:]))) / 255
    return ((channels + 0.055) / 1.055) ** 2.4 @ [0.2126, 0.7152, 0.0722]


@pytest.mark.parametrize(
    "code", sorted({*COLORS.values(), *map(to_hex, RAMP(np.linspace(0, 1, 5)))} - {"#000000"})
)
def test_every_colour_but_the_ink_has_a_contrast_of_three_on_both_pages(code):
    assert 1.05 / (luminance(code) + 0.05) >= 3
    assert (luminance(code) + 0.05) / (luminance("#121212") + 0.05) >= 3


def test_no_two_models_share_a_colour():
    models = "martin egli zimmermann vermes han joachimiak fanno marching stodola kearton aungier"
    assert len({COLORS[model] for model in [*models.split(), "estimate"]}) == 12
    assert LINES["stodola"]["linestyle"] != LINES["martin"]["linestyle"]
