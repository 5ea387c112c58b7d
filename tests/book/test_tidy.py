"""scripts/tidy_notebooks.py, on the sample book."""

import importlib

import nbformat
import pytest

from . import sample
from .harness import ROOT


@pytest.fixture
def folder(tmp_path):
    return sample.write_book(tmp_path / "book")


@pytest.fixture
def tidy(folder, monkeypatch, capsys):
    monkeypatch.syspath_prepend(ROOT / "scripts")
    main = importlib.import_module("tidy_notebooks").main

    def run(*arguments):
        return main(["--book", str(folder), *map(str, arguments)]), capsys.readouterr().out

    return run


def cells(folder, name):
    return nbformat.read(folder / f"chapters/{name}.ipynb", as_version=4).cells


def text(folder, name):
    return "\n".join(cell.source for cell in cells(folder, name))


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.rglob("*.*")}


def test_everything_is_numbered_in_order_and_links_follow(folder, tidy):
    assert tidy() == (0, "") and tidy("--check") == (0, "")
    for expected in [
        r"\Delta p / n \tag{2.1}",
        r"\sqrt{n}} \tag{2.2}",
        "**Table 2.1.** Where",
        'caption="Shares, γ.", name="shares", number="2.2")',
        'name="fall", number="2.1"',
        "[Figure 2.1](chain.ipynb#fig-fall)",
        "### Exercise 2.5: 7 teeth",
        "in his Eq. 2.3.",
    ]:
        assert expected in text(folder, "chain")
    assert text(folder, "index").endswith(
        "[Chapter 2](chain.ipynb) has [Eq. 2.2](chain.ipynb#eq-chain) and "
        "[Table 2.2](chain.ipynb#tab-shares).\n**Tools**\n\n1. [Worksheet](worksheet.ipynb)\n\n"
        "**Teeth**\n\n2. [A chain of teeth](chain.ipynb)"
    )
    assert b"[Table 2.1](../chain.ipynb#tab-limits)" in contents(folder)["bibliography.md"]

    sample.edit(folder / "_toc.yml", "    numbered: 1\n", "")
    before = contents(folder)
    assert tidy("--check")[0] == 1 and contents(folder) == before
    tidy()
    assert "[Chapter 1](chain.ipynb) has [Eq. 1.2]" in text(folder, "index")


def test_a_path_changes_that_page_alone_and_only_warns(folder, tidy):
    sample.edit(folder / "chapters/index.ipynb", "#tab-shares", "#tab-later")
    before = contents(folder)
    status, said = tidy(folder / "chapters/index.ipynb")
    assert status == 0 and "#tab-later) points at no anchor" in said
    assert [name for name, now in contents(folder).items() if now != before[name]] == [
        "index.ipynb"
    ]
    assert "[Eq. 2.2]" in text(folder, "index")


def test_a_papers_own_numbers_and_code_are_left_alone(folder, tidy):
    own = "[Table 3 of Han](chain.ipynb#tab-limits), [eq. 13](chain.ipynb), `[Eq. 0](x.md#eq-y)`"
    sample.edit(folder / "chapters/index.ipynb", "[Chapter 0](chain.ipynb)", own)
    assert tidy() == (0, "") and own in text(folder, "index")


def test_sources_list_what_is_cited(folder, tidy):
    tidy()
    egli, han = cells(folder, "chain")[-1].source.splitlines()
    assert egli.startswith(
        "- Egli, A. (1935). The Leakage of Steam Through Labyrinth Seals. "
        "*Transactions of the ASME* 57, 115–122."
    )
    assert han.startswith("- Han, J. T. (1978). *A Fluid Mechanics Model")


def test_folded_cells_show_no_answer_on_their_first_line(folder, tidy):
    tidy()
    hidden = [
        c
        for c in cells(folder, "chain")
        if {"solution", "question"} & {*c.metadata.get("tags", [])}
    ]
    assert len(hidden) == 6
    assert all(c.metadata.jupyter.source_hidden and c.source.startswith("# ") for c in hidden)


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("tag{2.2}", "tag{2.7}", "stale numbers"),
        ("[Figure 2.1]", "[Figure 2.4]", "stale numbers"),
        ("chain.ipynb#fig-fall", "chain.ipynb#fig-rise", "points at no anchor"),
        ("chain.ipynb#fig-fall", "chains.ipynb#fig-fall", "points at no file"),
        ("chain.ipynb#fig-fall", "chain.ipynb#tab-limits", "another kind of thing"),
        ("#egli1935", "#egli1936", "points at no anchor"),
        ("[Figure 2.1](chain.ipynb#fig-fall)", "Figure 2.1", "is not a link"),
        ("eq-drop", "eq-chain", "name of two things"),
        (r"\\tag{2.1}", "", "no numbered equation follows #eq-drop"),
        ("asked this", "{cite:t}`han1978`", "{cite:t} is MyST"),
        ("How much does", "```{note}", "is MyST"),
        ("After this chapter", "Then", "lacks its aims"),
        ("## Summary", "## End", 'lacks the section "## Summary"'),
        ('"parameters"', '"inputs"', "tagged `parameters`"),
        ("teeth = 4", "teeth = 6", "teeth is 6, but the text was written for 4"),
        ("def fall(ax):", "assert teeth\\ndef fall(ax):", "bare assert"),
        ("figure(fall", "print(fall", "no figure's code in the open"),
        ("    Question(", "    dict(", "has 2 quick questions"),
        ("### Exercise 2.1", "### Task", "has 4 exercises"),
        (r"class=\"hint\"", "", "Exercise 2.1 lacks its hint"),
        ("*Hand calculation.*", "", "Exercise 2.1 lacks its grade"),
        ("</div>", "", "does not close"),
    ],
)
def test_check_finds(folder, tidy, old, new, fault):
    tidy()
    sample.edit(folder / "chapters/chain.ipynb", old, new)
    status, said = tidy("--check")
    assert status == 1 and fault in said
