"""Let a reader's copy of a chapter of version 0.1 build, though a number in its text is outdated.

Those chapters checked their text with bare ``assert`` statements, which a corrected model or a
changed input would fail. Here each prints a line instead, and the rest of its cell still runs.
"""

import ast
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from nbformat import NotebookNode

OUTDATED = "A check of the text, written for labynb 0.1, does not hold:"
_ROLES = {"check", "solution", "plot"}


class _Soften(ast.NodeTransformer):
    def visit_Assert(self, node: ast.Assert) -> ast.stmt:
        test = ast.unparse(node.test)
        return ast.parse(f"if not ({test}): print({OUTDATED!r}, {test!r})").body[0]


@contextmanager
def soft_checks(notebook: NotebookNode) -> Iterator[None]:
    """Soften the checks for as long as the notebook runs. Any other notebook is left alone."""
    code = [(c, set(c.metadata.get("tags", []))) for c in notebook.cells if c.cell_type == "code"]
    released = any({"check", "hide-cell"} <= tags for _, tags in code)
    written = [(cell, cell.source) for cell, tags in code if released and tags & _ROLES]
    for cell, source in written:
        if "assert" in source:
            with suppress(SyntaxError):  # IPython's own syntax
                cell.source = ast.unparse(_Soften().visit(ast.parse(source)))
    try:
        yield
    finally:
        for cell, source in written:
            cell.source = source
