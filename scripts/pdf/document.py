"""Join the pages into one HTML document, with a title page, contents and running heads."""

import json
import re
from html import escape
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from labynb import __version__
from pdf.answers import page_of
from pdf.pages import Page

_HERE = Path(__file__).parent


class Heading(NamedTuple):
    """A line of the contents, and a bookmark. ``level`` is 0 for a part and 2 for a section."""

    level: int
    markup: str
    target: str


def headings(pages: list[Page]) -> list[Heading]:
    found = []
    for part, members in groupby(pages, lambda page: page.part):
        for place, page in enumerate(members):
            if part and not place:
                found.append(Heading(0, escape(part), page.name))
            found.append(Heading(1 if part else 0, escape(page.title), page.name))
            for title in page.article.select("section > h2"):
                markup = re.sub(r"</?a\b[^>]*>", "", title.decode_contents())
                found.append(Heading(2, markup, title.parent["id"]))
    return found


def document(site: Path, title: str, pages: list[Page]) -> str:
    # Every output carries its styles, and one copy of each is enough.
    styles = {tag.extract().string: None for page in pages for tag in page.article.select("style")}
    bodies = []
    for page in pages:
        page.article["id"], page.article["style"] = page.name, f"page: {page.name}"
        head = json.dumps(page.title, ensure_ascii=False)
        styles[f"@page {page.name} {{ @top-right {{ content: {head}; }} }}"] = None
        bodies.append(str(page.article))
    static = (site / "_static").as_uri()
    return f"""<!doctype html>
<html lang="en" data-theme="light"><meta charset="utf-8"><title>{escape(title)}</title>
<link rel="stylesheet" href="{static}/pygments.css">
<style>{"".join(filter(None, styles))}</style>
<style>{(_HERE / "print.css").read_text(encoding="utf-8")}</style>
<script>{(_HERE / "print.js").read_text(encoding="utf-8")}</script>
<script defer src="{static}/mathjax/tex-chtml.js"></script>
<body><header class="lb-title-page"><h1>{escape(title)}</h1><p>labynb {__version__}</p>
<p>Each explorer is printed at its default setting. In the online book and in the notebooks its
controls move, and the code behind every figure can be opened. Hints, answers and solutions are at
the back.</p></header>
<nav class="lb-contents"><h1>Contents</h1><div>{_contents(pages)}</div></nav>{"".join(bodies)}"""


def _contents(pages: list[Page]) -> str:
    parts = {escape(page.part) for page in pages}
    lines = []
    for level, markup, target in headings(pages):
        if level == 0 and markup in parts:
            lines.append(f'<p class="lb-part">{markup}</p>')
        else:
            kind = "lb-section-line" if level == 2 else "lb-chapter-line"
            lines.append(f'<p class="{kind}"><a href="#{target}">{markup}</a>{page_of(target)}</p>')
    return "".join(lines)
