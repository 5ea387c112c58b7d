"""Clear a notebook's outputs, and fold each code cell as its tag asks.

The site and JupyterLab each need their own metadata to fold a cell.
"""

import nbformat

from tidy.pages import Page, tags_of

FOLDS = {
    "plot": ("hide-input", "the code"),
    "setup": ("hide-input", "the set-up"),
    "check": ("hide-input", "the check"),
    "solution": ("hide-input", "the solution's code"),
    "question": ("remove-input", "the answers"),
}
# JupyterLab shows the first line of a folded cell, which must not give an answer away.
COVERS = {
    "solution": "# The solution's code. Opening this cell shows the answer.",
    "question": "# Run this cell to see the questions. Opening it shows the answers.",
}
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


def clear_and_fold(page: Page) -> None:
    page.notebook.metadata = nbformat.from_dict(METADATA)
    for cell in page.cells:
        tags = tags_of(cell)
        cell.metadata = nbformat.from_dict({"tags": tags} if tags else {})
        if cell.cell_type != "code":
            continue
        cell.outputs, cell.execution_count = [], None
        own = {tag for tag in tags if not tag.startswith(("hide-", "remove-"))}
        if "your-work" in own:
            cell.metadata.tags = sorted({*own, "remove-cell"})
        for role in sorted(FOLDS.keys() & own):
            fold, subject = FOLDS[role]
            cell.metadata.tags = sorted({*own, fold})
            cell.metadata.jupyter = {"source_hidden": True}
            cell.metadata.mystnb = {
                "code_prompt_show": f"Show {subject}",
                "code_prompt_hide": f"Hide {subject}",
            }
            if role in COVERS and not cell.source.startswith(COVERS[role]):
                cell.source = f"{COVERS[role]}\n{cell.source}"
