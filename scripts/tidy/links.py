"""Give each link the number of what it points at, and find those that point at nothing."""

import os
import re
from pathlib import Path
from urllib.parse import unquote

from myst_parser.mdit_to_docutils.base import default_slugify

from tidy.numbers import edited, kind_of
from tidy.pages import Page, without_code

LINK = re.compile(r"\[(?P<text>[^\[\]]*)\]\((?P<file>[^():#\s]*)(?:#(?P<anchor>[^()\s]+))?\)")
_WORD = r"(?:eqs?\.|equations?|figs?\.|figures?|tables?|exercises?|chapters?)"
_LABEL = re.compile(
    rf"(?:(?P<word>{_WORD})\s+)?\(?(?P<number>\d+(?:\.\d+)?)(?:[a-z]?\)?|(?P<rest>\W.*))",
    re.IGNORECASE | re.DOTALL,
)
_UNLINKED = re.compile(rf"(?<!\*\*)(?<!# )\b{_WORD}\s+(?:0|\d+\.\d+)(?!\.?\d)", re.IGNORECASE)


def relabel(page: Page, book: dict[Path, Page]) -> None:
    for cell in page.prose:
        edits, text = [], without_code(cell.source)
        for link in LINK.finditer(text):
            try:
                target = _follow(link, page, book)
                if target and (label := _LABEL.fullmatch(text, *link.span("text"))):
                    number = _number(label, target, link["anchor"] or "")
                    edits.append((*label.span("number"), number))
            except LookupError as error:
                page.faults.append(f"{' '.join(link[0].split())} {error}")
        # In a source note, "Eq. 2.3" is a paper's own number.
        open_text = re.sub(r'(?s)<details class="source-note">.*?</details>', "", text)
        for words in _UNLINKED.findall(LINK.sub("", open_text)):
            page.faults.append(f'"{words}" is not a link, so its number cannot be kept true')
        cell.source = edited(cell.source, edits)


def write_contents(page: Page, book: dict[Path, Page]) -> None:
    """Fill the cell tagged ``contents`` with the chapters, in order."""
    lines, part = [], ""
    for chapter in (other for other in book.values() if other.chapter):
        if chapter.part != part:
            part = chapter.part
            lines.append(f"\n**{part}**\n")
        address = Path(os.path.relpath(chapter.path, page.path.parent)).as_posix()
        lines.append(f"{chapter.chapter}. [{chapter.title}]({address})")
    for cell in page.tagged("contents"):
        cell.source = "\n".join(lines).strip()


def _follow(link: re.Match[str], page: Page, book: dict[Path, Page]) -> Page | None:
    """Return the page that a link opens, or None for a file that is not a page."""
    path = (page.path.parent / unquote(link["file"])).resolve() if link["file"] else page.path
    if not path.exists():
        raise LookupError("points at no file")
    if path.suffix not in (".ipynb", ".md"):
        return None
    target = page if path == page.path else book.get(path)
    if target is None:
        raise LookupError("points at a page that is not in _toc.yml")
    anchor = link["anchor"]
    if anchor and anchor not in {*target.labels, *map(default_slugify, target.headings())}:
        raise LookupError("points at no anchor")
    return target


def _number(label: re.Match[str], target: Page, anchor: str) -> str:
    word, written = (label["word"] or "").lower(), label["number"]
    if word.startswith("chapter") or not (word or anchor or label["rest"]):
        number = target.chapter
    elif written.isdigit() and written != "0" and (label["rest"] or not kind_of(anchor)):
        return written  # a paper's own number, as in "Table 3 of Han"
    elif not word and not kind_of(anchor):
        return written
    elif word.startswith(kind_of(anchor) or "?") or not word:
        number = target.labels.get(anchor, "")
    else:
        raise LookupError("points at another kind of thing")
    if not number:
        raise LookupError("points at something that has no number")
    return number
