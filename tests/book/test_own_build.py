"""A reader's own build works on their machine, and says plainly why when it cannot."""

import json
import sys

import pytest
from bs4 import BeautifulSoup

from . import sample

PLOT = """
#%% md
# Mine
#%% code
import sys
import matplotlib.pyplot as plt
print(sys.executable)
plt.plot([1, 2]);
"""
# A reader's copy of a chapter of version 0.1, with its roles, its marks and its bare checks.
RELEASED = """
#%% md
# A chain of teeth

My own note, after {cite:t}`egli1935` and {cite:t}`mine`.

<details><summary>Solution</summary>

Half.

</details>
#%% code hide-input plot
from labynb.display import Curve, Panel, figure
assert 4**-0.5 == 0.5
figure(Panel(Curve([1, 4], [1, 0.5], "Share"), xlabel="Teeth"), caption="As released.")
#%% code check hide-cell
assert round(100 * 4**-0.5) == 51
note = "My seal is out of range."
#%% code
import warnings
import labynb
warnings.warn(note, labynb.RangeWarning)
"""


@pytest.fixture
def folder(tmp_path):
    folder = sample.write_book(tmp_path / "Seals [rev B]")
    assert sample.tidy(folder).stdout == ""
    return folder


def page(folder, name):
    text = (folder / f"_build/html/chapters/{name}.html").read_text(encoding="utf-8")
    return BeautifulSoup(text, "html.parser").article


def test_it_needs_nothing_of_the_readers_kernels_and_settings(folder, tmp_path):
    kernel = tmp_path / "jupyter/kernels/python3/kernel.json"
    settings = tmp_path / "matplotlib/matplotlibrc"  # a folder with no font cache
    startup = tmp_path / "ipython/profile_default/startup/mine.py"
    for path, text in {
        kernel: json.dumps({"argv": ["false"], "display_name": "Broken", "language": "python"}),
        settings: "text.latex.unicode: True\nsavefig.jpeg_quality: 95\n",
        startup: "import os; os._exit(1)",
        folder / "chapters/scratch.md": "# Not in the contents\n",
    }.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    gone = {"name": "conda-env-old-py", "display_name": "Old", "language": "python"}
    sample.write_notebook(folder / "chapters/worksheet.ipynb", PLOT, kernelspec=gone)
    sample.write_notebook(folder / "chapters/index.ipynb", PLOT + "#%% code\n'no kernelspec'")
    built = sample.build(
        folder,
        JUPYTER_PATH=tmp_path / "jupyter",
        MPLCONFIGDIR=settings.parent,
        IPYTHONDIR=tmp_path / "ipython",
        MPLBACKEND="pdf",
    )
    assert built.returncode == 0, built.stdout
    assert "warning" not in built.stdout.lower() and "kernel" not in built.stdout.lower()
    for name in ["index", "worksheet"]:
        assert page(folder, name).select_one(".stream").text.strip() == sys.executable
        assert page(folder, name).select(".cell_output img")
    assert not (folder / "_build/html/chapters/scratch.html").exists()


def test_every_failure_names_its_notebook_and_shows_the_message(folder):
    for name, code in {
        "index": "assert False, 'no' + 'such' + 'seal'",
        "worksheet": "import sys; print('rubbed' + 'tooth', file=sys.stderr)",
        "chain": "import os; os._exit(1)",
    }.items():
        sample.write_notebook(folder / f"chapters/{name}.ipynb", f"#%% md\n# A\n#%% code\n{code}")
    built = sample.build(folder)
    assert built.returncode == 1
    assert "nosuchseal" in built.stdout.partition("chapters/index.ipynb failed.")[2]
    assert "worksheet.ipynb, cell 2, wrote to standard error:\nrubbedtooth" in built.stdout
    assert "chapters/chain.ipynb failed. Kernel died" in built.stdout
    assert "site-packages" not in built.stdout


def test_a_damaged_notebook_is_named(folder):
    (folder / "chapters/chain.ipynb").write_text("<<<<<<< HEAD")
    built = sample.build(folder)
    assert built.returncode == 1 and "chain.ipynb cannot be read" in built.stdout


@pytest.mark.parametrize("bibliography", ["shipped", "released"])
def test_a_readers_released_pages_build_beside_new_ones(folder, bibliography):
    sample.edit(folder / "_toc.yml", "file: chapters/worksheet", "file: chapters/mine")
    (folder / "chapters/mine.md").write_text(
        "# Mine\n\n[Egli](reference/bibliography.md#egli1935), [sheet](worksheet.ipynb)\n"
    )
    sample.write_notebook(folder / "chapters/chain.ipynb", RELEASED)
    with (folder / "chapters/references.bib").open("a") as references:
        references.write("@misc{mine, author = {{Our rig}}, title = {Log}, year = {2020}}\n")
    if bibliography == "released":
        (folder / "chapters/reference/bibliography.md").write_text(
            "# Bibliography\n\n```{bibliography}\n```\n"
        )
    built = sample.build(folder)
    assert built.returncode == 0, built.stdout
    assert "chain.ipynb, cell 3: a number in the text near it is outdated" in built.stdout
    assert "Your chapters/chain has no #eq-chain" in built.stdout
    assert built.stdout.count("chapters/worksheet is not in your _toc.yml") == 1
    assert page(folder, "index").find(string="Eq. 2.2").find_parent("a")["href"] == "chain.html"

    chapter, works = page(folder, "chain"), page(folder, "reference/bibliography")
    assert "Note: My seal is out of range." in chapter.text and chapter.select("figure svg")
    assert "assert round(100 * 4**-0.5) == 51" in chapter.text
    cited = [link["href"].partition("#")[2] for link in chapter.select("a[href*=bibliography]")]
    egli, mine = (works.find(id=name).text for name in cited)
    assert "Egli" in egli and "Our rig" in mine
    assert works.text.lower().count("the leakage of steam") == 1


def test_the_authors_build_refuses_a_link_to_nothing(folder):
    sample.edit(folder / "chapters/index.ipynb", "#eq-chain", "#eq-gone")
    built = sample.build(folder, LABYNB_CHECKS="strict")
    assert built.returncode == 1 and "eq-gone" in built.stdout
