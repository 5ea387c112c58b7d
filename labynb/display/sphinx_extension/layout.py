"""Set out a chapter's plain Markdown as a textbook does, where CSS alone cannot."""

import re

from docutils import nodes
from sphinx.application import Sphinx

from labynb.display.text import as_html


def _set_tags_apart(app: Sphinx, doctree: nodes.document, page: str) -> None:
    r"""Take each ``\tag`` out of its equation, to stand beside it or, on a phone, below it.

    MathJax keeps the tag's width clear on both sides, which leaves a phone no room, and Sphinx
    puts an equation of several lines in ``split``, where a tag is an error.
    """
    for equation in list(doctree.findall(nodes.math_block)):
        tex = equation.astext()
        if r"\tag" not in tex or equation.get("nowrap"):
            continue
        if tex.count(r"\tag") == 1 and (tag := re.search(r"\\tag\{([^{}]*)\}", tex)):
            tex = tex.replace(tag[0], "")
            closing = f'<span class="lb-tag">({as_html(tag[1])})</span></div>'
            parent, place = equation.parent, equation.parent.index(equation)
            parent.insert(place + 1, nodes.raw("", closing, format="html"))
            parent.insert(place, nodes.raw("", '<div class="lb-equation">', format="html"))
        equation["nowrap"] = True
        equation[:] = [nodes.Text(f"\\[{tex}\\]")]


def _mark_paragraphs(app: Sphinx, doctree: nodes.document, page: str) -> None:
    """Name the paragraphs that have a job: a bare anchor, a table's caption, a chapter's aims."""
    for paragraph in doctree.findall(nodes.paragraph):
        text = paragraph.astext()
        if re.fullmatch(r'(<a id="[^"]+"></a>\s*)+', text):
            paragraph["classes"].append("lb-anchor")
        elif re.match(r'(<a id="[^"]+"></a>)?Table [\d.]+\. ', text):
            paragraph["classes"].append("lb-caption")
        elif text.startswith("After this chapter you can"):
            paragraph["classes"].append("lb-aims")


def _fold_code_into_solutions(app: Sphinx, doctree: nodes.document, page: str) -> None:
    """Move a solution's code to the end of the worded solution, and leave its answer box."""
    for cell in list(doctree.findall(nodes.container)):
        if "tag_solution" not in cell["classes"] or cell.get("hide_mode") != "input":
            continue
        later = cell.parent.children[cell.parent.index(cell) + 1 :]
        if not later or not later[0].astext().startswith('<details class="solution"'):
            continue
        if end := next((node for node in later if node.astext().strip() == "</details>"), None):
            code = nodes.container("", cell.pop(0), classes=["cell"])
            cell.parent.insert(cell.parent.index(end), code)


def setup(app: Sphinx) -> None:
    for step in (_set_tags_apart, _mark_paragraphs, _fold_code_into_solutions):
        app.connect("doctree-resolved", step)
