"""Write the bibliography, and each chapter's list of sources, from references.bib."""

import codecs
import re
from pathlib import Path

import latexcodec  # noqa: F401 (registers the codec "ulatex")
from nbformat.v4 import new_markdown_cell
from pybtex.database import Entry, Person, parse_file

from tidy.links import LINK
from tidy.pages import Page, tags_of, without_code

BIBLIOGRAPHY = "bibliography.md"
LIST_MARK = "<!-- `make tidy` writes the rest of this page from references.bib. -->"
_PUBLISHERS = ("howpublished", "publisher", "institution", "school", "organization")


def read_references(path: Path) -> dict[str, str]:
    """Return each entry as Markdown, in the order of authors and years.

    An ``annote``, on the copy that was read, is a second line, which only the bibliography shows.
    """
    lines = {key: _line(entry) for key, entry in parse_file(path, "bibtex").entries.items()}
    return dict(sorted(lines.items(), key=lambda item: item[1].casefold()))


def write_bibliography(page: Page, references: dict[str, str]) -> None:
    (cell,) = page.cells
    entries = [f'- <a id="{key}"></a>{line}\n' for key, line in references.items()]
    cell.source = f"{cell.source.partition(LIST_MARK)[0].rstrip()}\n\n{LIST_MARK}\n\n"
    cell.source += "".join(entries)


def write_sources(page: Page, references: dict[str, str]) -> None:
    """List what a chapter cites in its last cell, under the heading "Sources"."""
    if "Sources" not in page.headings("##"):
        return
    cited = {
        link["anchor"]
        for link in LINK.finditer(without_code(page.markdown))
        if link["file"].endswith(BIBLIOGRAPHY)
    }
    if "sources" not in tags_of(page.cells[-1]):
        page.cells.append(new_markdown_cell(id="sources", metadata={"tags": ["sources"]}))
    cell = page.cells[-1]
    own = re.sub(r"(?m)^- .*\n?", "", cell.source).strip()
    entries = "\n".join(
        f"- {text.splitlines()[0]}" for key, text in references.items() if key in cited
    )
    cell.source = f"{own}\n\n{entries}".strip()
    if not cell.source:
        page.cells.pop()


def _line(entry: Entry) -> str:
    fields = {name.lower(): _plain(value) for name, value in entry.fields.items() if name != "url"}
    *others, last = map(_name, entry.persons.get("author") or entry.persons["editor"])
    authors = f"{', '.join(others)} and {last}" if others else last
    container = fields.get("journal") or fields.get("booktitle")
    volume = fields.get("volume", "")
    place = [
        f"*{container}* {volume}".strip() if container else volume and f"Volume {volume}",
        fields.get("edition") and f"{fields['edition']} edition",
        "PhD thesis" if entry.type == "phdthesis" else "",
        *(fields.get(name) for name in _PUBLISHERS),
        "" if container else fields.get("number"),
        fields.get("pages"),
    ]
    sentences = [
        f"{authors} ({fields.get('year', 'n.d.')})",
        fields["title"] if container else f"*{fields['title']}*",
        ", ".join(filter(None, place)),
        fields.get("doi") and f"doi:{fields['doi']}",
        entry.fields.get("url") and f"<{entry.fields['url']}>",
        fields.get("note"),
    ]
    line = " ".join(f"{sentence.rstrip('.')}." for sentence in sentences if sentence)
    return f"{line}\n  {fields['annote']}." if "annote" in fields else line


def _name(person: Person) -> str:
    family = _plain(" ".join(person.prelast_names + person.last_names))
    given = [_plain(name) for name in person.first_names + person.middle_names]
    initials = " ".join("-".join(f"{part[0]}." for part in name.split("-")) for name in given)
    return f"{family}, {initials}" if initials else family


def _plain(latex: str) -> str:
    text = re.sub(r"[{}]", "", codecs.decode(latex, "ulatex"))
    return re.sub(r"([_*])", r"\\\1", text)
