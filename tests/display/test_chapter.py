"""Both sides of the checks: they fail for the authors, and never stop a reader."""

import warnings

import nbformat
import pytest

from labynb import RangeWarning
from labynb.display import Chapter, says
from labynb.display.prose import numbers_in

CHECKS = {
    "right": lambda: says("gives 16% too little", 15.6),
    "wrong number": lambda: says("gives 16% too little", 15.4),
    "reworded": lambda: says("gives 16% less", 15.6),
    "broken": lambda: 1 / 0,
}


@pytest.fixture
def open_chapter(tmp_path, monkeypatch):
    text = nbformat.v4.new_markdown_cell("> It gives\n> 16% too little, or 0.55 g/s.")
    code = nbformat.v4.new_code_cell('says("gives 16% less", 15.6)')
    nbformat.write(nbformat.v4.new_notebook(cells=[text, code]), tmp_path / "martin.ipynb")
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("LABYNB_NOTEBOOK", raising=False)

    def opened(level, teeth=5):
        monkeypatch.setenv("LABYNB_CHECKS", level)
        return Chapter("martin", {"teeth": teeth, "gap": 0.1 + 0.2}, teeth=5, gap=0.3)

    return opened


@pytest.mark.parametrize("kind", ["check", "always"])
@pytest.mark.parametrize("name", CHECKS)
@pytest.mark.parametrize(
    ("level", "raising", "printing"),
    [
        ("strict", {"wrong number", "reworded", "broken"}, set()),
        ("build", {"wrong number", "broken"}, set()),
        ("interactive", set(), {"wrong number", "broken"}),
    ],
)
def test_what_a_check_does_at_each_level(
    open_chapter, capsys, level, raising, printing, name, kind
):
    run = getattr(open_chapter(level), kind)
    if name in raising:
        with pytest.raises((AssertionError, ZeroDivisionError)):
            run(CHECKS[name])
    else:
        run(CHECKS[name])
    printed = capsys.readouterr()
    assert (printed.out.count("\n"), printed.err) == (name in printing, "")
    assert "16" not in printed.out and "15" not in printed.out  # it might be an answer


@pytest.mark.parametrize("level", ["strict", "build", "interactive"])
@pytest.mark.parametrize("teeth", [7, [5, 5], "five", None])
def test_changed_inputs_give_one_line_and_skip_the_numbers(open_chapter, capsys, level, teeth):
    chapter, ran = open_chapter(level, teeth), []
    chapter.check(lambda: ran.append("check"))
    chapter.always(lambda: ran.append("always"))
    (line,) = capsys.readouterr().out.splitlines()
    assert "changed teeth:" in line and "no longer apply" in line
    assert ran == ["always"]


def test_the_authors_cannot_skip_the_checks_by_reassigning_an_input(open_chapter):
    open_chapter("strict")
    inputs = {"teeth": 5}
    chapter = Chapter("martin", inputs, teeth=5)
    inputs["teeth"] = 6
    with pytest.raises(AssertionError, match="teeth = 6"):
        chapter.check(CHECKS["right"])


def test_a_phrase_may_not_cut_a_number_short(open_chapter):
    with pytest.raises(AssertionError, match="does not say"):
        open_chapter("strict").check(lambda: says("or 0.5", 0.5))


def test_a_readers_pytest_raises_and_a_misspelt_level_is_refused(open_chapter, monkeypatch):
    with pytest.raises(ValueError, match="strict, build, interactive"):
        open_chapter("stirct")
    monkeypatch.delenv("LABYNB_CHECKS")
    with pytest.raises(AssertionError):
        Chapter("martin", {}).check(CHECKS["wrong number"])


def test_range_warnings_are_notes_only_while_inputs_are_changed(open_chapter, capsys):
    shown = []
    with warnings.catch_warnings():
        warnings.simplefilter("always")
        warnings.showwarning = lambda message, *rest: shown.append(str(message))
        for teeth in (7, 8, 5):
            open_chapter("interactive", teeth)
            warnings.warn(f"range {teeth}", RangeWarning, stacklevel=1)
            warnings.warn(f"other {teeth}", stacklevel=1)
    assert shown == ["other 7", "other 8", "range 5", "other 5"]
    assert capsys.readouterr().out.count("Note: range") == 2


@pytest.mark.parametrize(
    ("phrase", "expected"),
    [
        ("from −3.5% to +2%", [(-3.5, 0.05), (2, 0.5)]),
        ("2–4 teeth, 1,2 or 5%-6%", [(n, 0.5) for n in (2, 4, 1, 2, 5, 6)]),
        (r"$p_{10} r^2 = 12{,}345$ in [Table 3.1](#tab-3)", [(12345, 0.5), (3.1, 0.05)]),
        (r"$\approx1.20\times10^{-5}$, 3e5, 2×10⁵", [(1.2e-5, 5e-8), (3e5, 5e4), (2e5, 5e4)]),
        ("$10^5$, 300 K, 2000 rpm, 4 m²", [(1e5, 5e4), (300, 0.5), (2000, 50), (4, 0.5)]),
    ],
)
def test_numbers_are_read_with_their_rounding(phrase, expected):
    assert [number[1:] for number in numbers_in(phrase)] == expected


def test_says_needs_a_true_value_for_each_number():
    with pytest.raises(ValueError, match=r"\(40, 12\)"):
        says("40% against 12%", 40)
    with pytest.raises(AssertionError, match="nan"):
        says("40%", float("nan"))
