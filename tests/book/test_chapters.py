"""The book's own notebooks, run as a learner runs them."""

import ast
import re

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbclient import NotebookClient
from nbconvert import LatexExporter

from .harness import ROOT

NOTEBOOKS = sorted(path.stem for path in ROOT.glob("chapters/*.ipynb"))


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.setenv("LABYNB_CHECKS", "interactive")

    def ran(notebook):
        where = {"metadata": {"path": str(tmp_path)}}
        return NotebookClient(notebook, timeout=600, resources=where).execute()

    return ran


def read(name):
    return nbformat.read(ROOT / f"chapters/{name}.ipynb", as_version=4)


def tagged(notebook, tag):
    return [cell for cell in notebook.cells if tag in cell.metadata.get("tags", [])]


def change(parameters):
    """Add two teeth and 20% of clearance, or else 20% to the chapter's first input."""
    nodes = ast.walk(ast.parse(parameters.source))
    names = [n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)]
    steps = {"teeth": "teeth + 2", "clearance": "1.2 * clearance"}
    steps["seal"] = "seal.replace(teeth=seal.teeth + 2, clearance=1.2 * seal.clearance)"
    steps = {n: steps[n] for n in steps if n in names} or {names[0]: f"1.2 * {names[0]}"}
    parameters.source += "".join(f"\n{name} = {step}" for name, step in steps.items())


@pytest.mark.parametrize("name", [name for name in NOTEBOOKS if tagged(read(name), "parameters")])
def test_a_chapter_runs_with_other_inputs_and_shows_no_answer(run, name):
    notebook = read(name)
    change(*tagged(notebook, "parameters"))
    outputs = [output for cell in run(notebook).cells for output in cell.get("outputs", [])]
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []
    printed = "".join(output.get("text", "") for output in outputs)
    has_checked_text = any("Chapter(" in cell.source for cell in notebook.cells)
    assert (
        len(re.findall(r"(?m)^You have changed .*no longer apply\.$", printed)) == has_checked_text
    )
    assert "does not hold" not in printed

    assert [output for cell in tagged(notebook, "check") for output in cell.outputs] == []
    for output in (output for cell in tagged(notebook, "solution") for output in cell.outputs):
        assert re.fullmatch(r".+: ________.*", output.data["text/plain"])
        assert 'class="lb-answer"' in output.data["text/html"]


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_built_page_shows_no_answer_and_offers_cells_to_work_in(book, name):
    text = (book / f"chapters/{name}.html").read_text(encoding="utf-8")
    page, notebook = BeautifulSoup(text, "html.parser"), read(name)
    assert not page.select("details.solution[open], details.hint[open], .tag_your-work")
    assert not page.select(".tag_question .cell_input, .tag_solution .cell_input")
    assert not page.select(".tag_solution .output:not(:has(.lb-answer))")
    assert len(page.select("details.solution")) == len(tagged(notebook, "your-work"))
    download = nbformat.read(book / f"_sources/chapters/{name}.ipynb", as_version=4)
    assert tagged(download, "your-work") == tagged(notebook, "your-work")


def test_the_worksheet_in_latex_holds_its_pictures_and_numbers(run):
    notebook = run(read("worksheet"))
    shown = [
        output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])
    ]
    pages = [BeautifulSoup(data.get("text/html", ""), "html.parser") for data in shown]
    # Markdown cells would need pandoc, and hold no results.
    exporter = LatexExporter(exclude_markdown=True, exclude_input=True)
    latex, resources = exporter.from_notebook_node(notebook)

    pictures = re.findall(r"\\adjustimage\{.*\}\{(.+\.png)\}", latex)
    assert len(pictures) == sum(bool(page.select("figure svg")) for page in pages) > 0
    assert all(resources["outputs"][name].startswith(b"\x89PNG") for name in pictures)
    cells = [cell.text for page in pages for cell in page.select("td.lb-number")]
    numbers = re.findall(r"\d+\.\d+", " ".join(cells))
    assert len(numbers) > 10 and [number for number in numbers if number not in latex] == []
