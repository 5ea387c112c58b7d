"""Wrong text fails the build and nbmake. A reader's own inputs fail neither."""

import shutil

import pytest

from . import sample

FAULTS = {
    "prose": ("So our seal passes 50%", "So our seal passes 60%", "does not say"),
    "value": ("100 / np.sqrt(teeth)", "100 / teeth", "50 should be 25"),
    "algebra": ("1 / sp.sqrt(n)", "1 / n", "sp.simplify"),
    "solution": ("The share is 70.7%, from", "The share is 77.0%, from", "does not say"),
    "reassigned": ("@chapter.check", "teeth = 9\\n@chapter.check", "A later cell set teeth = 9"),
}


@pytest.fixture
def folder(tmp_path):
    """The sample book, with a copy of its chapter for each fault and one with changed inputs."""
    folder = sample.write_book(tmp_path / "book")
    sample.tidy(folder)
    for name, (old, new, *_) in {**FAULTS, "changed": ("teeth = 4", "teeth = 6")}.items():
        copy = shutil.copy(folder / "chapters/chain.ipynb", folder / f"chapters/{name}.ipynb")
        sample.edit(copy, old, new)
        with (folder / "_toc.yml").open("a") as contents:
            contents.write(f"      - file: chapters/{name}\n")
    return folder


def test_under_make_book(folder):
    built = sample.build(folder, LABYNB_CHECKS="strict")
    assert built.returncode == 1
    reports = built.stdout.partition("The book did not build")[2].split("\nchapters/")[1:]
    failed = dict(report.split(".ipynb failed.") for report in reports)
    assert failed.keys() == FAULTS.keys()
    for name, (*_, message) in FAULTS.items():
        assert message in failed[name]
    assert "changed.ipynb has changed inputs, so its text was not checked" in built.stdout


def test_under_plain_nbmake(folder):
    tested = sample.python("-m", "pytest", "--nbmake", "-rA", "chapters", cwd=folder)
    for name in FAULTS:
        assert f"FAILED chapters/{name}.ipynb" in tested.stdout
    for name in ["chain", "changed"]:
        assert f"PASSED chapters/{name}.ipynb" in tested.stdout


def test_a_reader_may_reword_the_text_and_change_the_inputs(tmp_path):
    folder = sample.write_book(tmp_path / "book")
    sample.tidy(folder)
    sample.edit(folder / "chapters/chain.ipynb", "teeth = 4", "teeth = 6")
    sample.edit(folder / "chapters/chain.ipynb", "The share is 70.7%, from", "I get 71%, from")
    built = sample.build(folder)
    assert built.returncode == 0, built.stdout
    page = (folder / "_build/html/chapters/chain.html").read_text(encoding="utf-8")
    assert page.count("You have changed teeth") == 1
