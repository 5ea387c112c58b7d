import pytest
from docutils import nodes

from labynb.display.sphinx_extension.layout import _set_tags_apart


@pytest.mark.parametrize(
    ("tex", "expected"),
    [
        (r"a\\b", [r"a\\b"]),
        (
            r"a\\b\tag{13A}",
            ['<div class="lb-equation">', r"\[a\\b\]", '<span class="lb-tag">(13A)</span></div>'],
        ),
        (r"a\\b\tag*{x}", [r"\[a\\b\tag*{x}\]"]),
    ],
)
def test_a_tag_is_set_apart_from_its_equation(tex, expected):
    section = nodes.section("", nodes.math_block(tex, tex, nowrap=False))
    _set_tags_apart(None, section, "page")
    assert [node.astext() for node in section] == expected
