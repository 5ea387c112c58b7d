"""A small book that uses every convention of the real one, and the commands that act on it."""

import os
import re
import shutil
import subprocess
import sys

import nbformat

from .harness import ROOT

EXERCISE = r"""
#%% md
### Exercise 0: {teeth} teeth

*Hand calculation.* What share of one tooth's flow passes {teeth} teeth?

<details class="hint">
<summary>Hint</summary>

Use [Eq. 0](chain.ipynb#eq-chain).

</details>
#%% code your-work
#%% code solution
@chapter.always
def _():
    says("The share is {share:.1f}%", 100 / np.sqrt({teeth}))


answer("Share", 100 / np.sqrt({teeth}), "%")
#%% md
<details class="solution">
<summary>Solution</summary>

The share is {share:.1f}%, from $1/\sqrt{{n}}$.

</details>
"""
CHAIN = (
    r"""
#%% md
# A chain of teeth

How much does a row of teeth save? [Egli (1935)](reference/bibliography.md#egli1935) asked this.

**After this chapter you can**

- estimate the flow through $n$ teeth;
- say why each tooth saves less than the last.
#%% code setup
import numpy as np
import sympy as sp

from labynb.display import Chapter, Choice, Question, Readout, Right, Slider, Wrong, answer
from labynb.display import explore, figure, quiz, says, table
#%% code parameters
teeth = 4
clearance = 0.3e-3  # m
#%% code setup
chapter = Chapter("chain", globals(), teeth=4, clearance=0.3e-3)
#%% md
## Worked example

<a id="eq-drop"></a>

$$ \Delta p_i = \Delta p / n \tag{0} $$

<div class="alert alert-info key-result">

**The chain's law.** The flow falls as the square root of the number of teeth:

<a id="eq-chain"></a>

$$ \frac{\dot m}{\dot m_1} = \frac{1}{\sqrt{n}} \tag{0} $$

</div>

So our seal passes 50% of one tooth's flow, as [Figure 0](chain.ipynb#fig-fall) shows.

<a id="tab-limits"></a>**Table 0.** Where the law holds.

| Drop | Holds |
|---|---|
| Small | Yes |

<details class="source-note">
<summary>Source note: Han's symbols</summary>

[Han (1978)](reference/bibliography.md#han1978) writes $N$ for $n$, in his Eq. 2.3.

</details>
#%% code check
@chapter.check
def _():
    says("our seal passes 50% of", 100 / np.sqrt(teeth))


@chapter.always
def _():
    n = sp.Symbol("n", positive=True)
    assert sp.simplify(sp.sqrt(1 / n) - 1 / sp.sqrt(n)) == 0
#%% code
def fall(ax):
    n = np.arange(1, teeth + 1)
    ax.plot(n, n**-0.5)
    ax.set(xlabel="Teeth", ylabel="Share")


figure(fall, name="fall", number="0", caption="The flow falls.")
#%% code plot
table({"n": [1, 4], "γ": [1.0, 0.5]}, caption="Shares, γ.", name="shares", number="0")
#%% code plot
def view(ax, n, gas):
    ax.plot([0, 1], [0, n**-0.5])
    return Readout("Drop at each tooth", f"1/{n} for {gas}")


slider, menu = Slider("Count", [2, 4, 8], default=teeth), Choice("Gas", ["air", "neon"], "neon")
explore(view, n=slider, gas=menu, name="drop", number="0", caption="Each tooth's drop.")
#%% md
## Summary

The flow follows [Eq. 0](chain.ipynb#eq-chain).

## Quick questions
#%% code question
quiz(
    Question("Four teeth pass", Wrong("a quarter", "Take the root."), Right("half", "By the law.")),
    Question("More teeth leak", Right("less", "Each resists."), Wrong("more", "Drops shrink.")),
    Question("The law needs", Wrong("choking", "It fails then."), Right("small drops", "Indeed.")),
)
#%% md
## Exercises
"""
    + "".join(EXERCISE.format(teeth=n, share=100 / n**0.5) for n in (2, 3, 5, 6, 7))
    + """
#%% md
## Sources
"""
)
INDEX = """
#%% md
# A sample book

[Chapter 0](chain.ipynb) has [Eq. 0](chain.ipynb#eq-chain) and [Table 0](chain.ipynb#tab-shares).
#%% md contents
"""
WORKSHEET = """
#%% md
# Worksheet
"""
CONTENTS = """
format: jb-book
root: chapters/index
parts:
  - caption: Tools
    numbered: 1
    chapters:
      - file: chapters/worksheet
  - caption: Teeth
    numbered: 1
    chapters:
      - file: chapters/chain
  - caption: Reference
    chapters:
      - file: chapters/reference/bibliography
"""


def write_notebook(path, text, **metadata):
    """Write cells that each start with a line such as `#%% code plot`."""
    parts = re.split(r"(?m)^#%% (md|code)(.*)\n", text)[1:]
    make = {"md": nbformat.v4.new_markdown_cell, "code": nbformat.v4.new_code_cell}
    cells = [
        make[kind](source.strip(), metadata={"tags": tags.split()})
        for kind, tags, source in zip(parts[::3], parts[1::3], parts[2::3], strict=True)
    ]
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=metadata), path)


def write_book(folder):
    (folder / "chapters/reference").mkdir(parents=True)
    for name in ["_config.yml", "chapters/references.bib"]:
        shutil.copy(ROOT / name, folder / name)
    (folder / "_toc.yml").write_text(CONTENTS)
    (folder / "chapters/reference/bibliography.md").write_text(
        "# Bibliography\n\nSee [Table 0](../chain.ipynb#tab-limits).\n"
    )
    for name, text in {"index": INDEX, "worksheet": WORKSHEET, "chain": CHAIN}.items():
        write_notebook(folder / f"chapters/{name}.ipynb", text)
    return folder


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")


def python(*arguments, cwd=None, **environment):
    """Run Python as a reader would, with none of the settings of this test run."""
    ours = ("LABYNB_CHECKS", "LABYNB_NOTEBOOK", "PYTEST_")
    usual = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
    return subprocess.run(
        [sys.executable, *map(str, arguments)],
        cwd=cwd,
        env=usual | {name: str(value) for name, value in environment.items()},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    )


def tidy(folder, *arguments):
    return python(ROOT / "scripts/tidy_notebooks.py", "--book", folder, *arguments)


def build(folder, **environment):
    """Build the folder as `labynb book` does once it has written the sources."""
    code = "import sys, pathlib, labynb.book as b; sys.exit(not b.build(pathlib.Path(sys.argv[1])))"
    return python("-c", code, folder, **environment)


def built_book(folder):
    tidy(write_book(folder))
    built = build(folder, LABYNB_CHECKS="strict")
    assert built.returncode == 0, built.stdout
    return folder
