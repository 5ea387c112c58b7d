"""Read the built site's pages, and make each fit for paper and for a place in one document."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote, urlsplit

from bs4 import BeautifulSoup, Tag

_SCREEN_ONLY = (
    "script, noscript, .headerlink, .toctree-wrapper, .cell details.hide, .lb-verdict, "
    ".cell:has(.lb-answer), .lb-screen-only"
)


@dataclass
class Page:
    """``name`` is the id of the page's start, and the prefix of every id within it."""

    path: Path
    part: str
    title: str
    name: str
    article: Tag


def parsed(markup: str) -> BeautifulSoup:
    return BeautifulSoup(markup, "html.parser")


def read_site(site: Path) -> list[Page]:
    """Return the pages in the order of the site's own contents."""
    pages = []
    for path, part, title in _contents(site):
        article = parsed(path.read_text(encoding="utf-8")).select_one("article.bd-article")
        name = path.relative_to(site).with_suffix("").as_posix().replace("/", "-")
        pages.append(Page(path, part, title, name, article.extract()))
    names = {page.path: page.name for page in pages}
    for page in pages:
        _for_paper(page.article)
        _rename(page, names)
    return pages


def _contents(site: Path) -> Iterator[tuple[Path, str, str]]:
    redirect = re.search(r'url=([^"]+)', (site / "index.html").read_text(encoding="utf-8"))
    front = site / (redirect[1] if redirect else "index.html")
    sidebar = parsed(front.read_text(encoding="utf-8")).select_one("nav.bd-docs-nav")
    yield front, "", "Introduction"
    for link in sidebar.select("a.reference.internal"):
        if not link["href"].startswith("#"):
            caption = link.find_previous(class_="caption-text")
            path = (front.parent / unquote(link["href"])).resolve()
            yield path, caption.text if caption else "", link.text.strip()


def _for_paper(article: Tag) -> None:
    for element in article.select(_SCREEN_ONLY):
        element.extract()
    for control in article.select(".lb-control"):
        for menu in control.select("select"):
            chosen = menu.select_one("option[selected]") or menu.option
            menu.replace_with(parsed(f"<output>{chosen.decode_contents()}</output>"))
        for slider in control.select("input"):
            slider.extract()
    for cell in article.select("div.cell"):
        if not cell.select_one(".cell_input, .output, img"):
            cell.extract()
    for fold in article.select("details"):
        fold["open"] = ""


def _rename(page: Page, names: dict[Path, str]) -> None:
    """Make ids unique in the book, and point links at them."""
    for element in page.article.select("[id]:not(svg, svg *)"):
        element["data-id"], element["id"] = element["id"], f"{page.name}--{element['id']}"
    for link in page.article.select("a[href]"):
        address = urlsplit(link["href"])
        if address.scheme:
            continue
        path = (page.path.parent / unquote(address.path)).resolve() if address.path else page.path
        if path in names:
            link["href"] = "#" + "--".join(filter(None, [names[path], address.fragment]))
        else:
            link.unwrap()  # a file of the site, which does not travel with the PDF
    for image in page.article.select("img[src]"):
        if not urlsplit(image["src"]).scheme:
            image["src"] = Path(os.path.normpath(page.path.parent / unquote(image["src"]))).as_uri()
