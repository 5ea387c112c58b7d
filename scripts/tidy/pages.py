"""The book's pages, read as lists of cells whether they are notebooks or Markdown."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import nbformat
import yaml
from nbformat import NotebookNode

_FENCED = re.compile(r"(?ms)^((`{3,}).*?^\2$)")
_CODE_SPAN = re.compile(r"(?<!`)(`+)(?!`).+?(?<!`)\1(?!`)", re.S)


@dataclass
class Page:
    """``chapter`` is empty for a page without a number. ``labels`` maps anchors to numbers."""

    path: Path
    notebook: NotebookNode
    chapter: str = ""
    part: str = ""
    labels: dict[str, str] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)

    @property
    def is_notebook(self) -> bool:
        return self.path.suffix == ".ipynb"

    @property
    def cells(self) -> list[NotebookNode]:
        return self.notebook.cells

    @property
    def prose(self) -> list[NotebookNode]:
        return [cell for cell in self.cells if cell.cell_type == "markdown"]

    @property
    def markdown(self) -> str:
        return "\n\n".join(cell.source for cell in self.prose)

    @property
    def title(self) -> str:
        return next(iter(self.headings("#")), self.path.stem)

    def headings(self, level: str = "#+") -> list[str]:
        return re.findall(rf"(?m)^{level} +(.+)$", _FENCED.sub("", self.markdown))

    def tagged(self, tag: str) -> list[NotebookNode]:
        return [cell for cell in self.cells if tag in tags_of(cell)]

    def text(self) -> str:
        if self.is_notebook:
            return nbformat.writes(self.notebook) + "\n"
        return "".join(cell.source for cell in self.cells)


def tags_of(cell: NotebookNode) -> list[str]:
    return cell.metadata.get("tags", [])


def without_code(markdown: str) -> str:
    """Blank out code, in which nothing is a link or an anchor. Every position stays as it was."""
    for code in (_FENCED, _CODE_SPAN):
        markdown = code.sub(lambda match: "`" * len(match[0]), markdown)
    return markdown


def read_page(path: Path) -> Page:
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".ipynb":
        return Page(path, nbformat.reads(text, as_version=4))
    return Page(path, nbformat.v4.new_notebook(cells=[nbformat.v4.new_markdown_cell(text)]))


def read_book(root: Path) -> dict[Path, Page]:
    """Return the pages in the order of ``_toc.yml``, numbered as the site numbers them."""
    pages, count = {}, 0
    for name, part in _entries(yaml.safe_load((root / "_toc.yml").read_text(encoding="utf-8"))):
        paths = [(root / f"{name}{suffix}").resolve() for suffix in (".ipynb", ".md")]
        path = next(filter(Path.exists, paths), None)
        if path is None:
            raise ValueError(f"_toc.yml lists {name}, which does not exist.")
        page = pages[path] = read_page(path)
        page.part = part.get("caption", "")
        if part.get("numbered"):
            count += 1
            page.chapter = str(count)
    return pages


def _entries(contents: dict) -> Iterator[tuple[str, dict]]:
    yield contents["root"], {}
    for part in contents.get("parts", []):
        for entry in part["chapters"]:
            yield entry["file"], part
