"""Print the built site as one PDF, with Chromium. Run `make book` first."""

import argparse
import io
import re
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from pdf.answers import back_matter
from pdf.document import Heading, document, headings
from pdf.pages import parsed, read_site
from pypdf import PdfReader, PdfWriter

from labynb.display.text import as_plain

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT / "tests" / "book"))
import harness  # noqa: E402

MOST_PRINTS = 4


def make_pdf(site: Path, target: Path) -> int:
    """Write the PDF, and return its number of pages."""
    pages = read_site(site)
    title = pages[0].article.h1.text
    pages += back_matter(pages)
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch) / "book.html"
        source.write_text(document(site, title, pages), encoding="utf-8")
        with harness.chromium() as browser, harness.tab(browser, "file://") as (tab, faults):
            tab.set_default_timeout(0)
            tab.emulate_media(media="print", color_scheme="light")
            tab.goto(source.as_uri())
            faults += tab.evaluate("fitToPaper()")
            if faults:
                raise ValueError(f"the book's pages have faults: {faults}")
            printed, numbers = _print_until_settled(tab)
    book = PdfWriter(printed, incremental=True)
    _add_bookmarks(book, headings(pages), numbers)
    target.parent.mkdir(parents=True, exist_ok=True)
    book.write(target)
    return len(printed.pages)


def _print_until_settled(tab: Any) -> tuple[PdfReader, dict[str, int]]:
    """Print, read off the page of each link's target, write those numbers in, and print again."""
    written = None
    for _ in range(MOST_PRINTS):
        printed = PdfReader(io.BytesIO(tab.pdf(prefer_css_page_size=True, print_background=True)))
        numbers = {
            name.lstrip("/"): printed.get_destination_page_number(place) + 1
            for name, place in printed.named_destinations.items()
        }
        if numbers == written:
            return printed, numbers
        tab.evaluate("numbers => writePageNumbers(numbers)", numbers)
        written = numbers
    raise ValueError("the page numbers did not settle")


def _add_bookmarks(book: PdfWriter, contents: list[Heading], numbers: dict[str, int]) -> None:
    book.add_outline_item(title="Contents", page_number=1)
    above: list[tuple[int, Any]] = []
    for level, markup, target in contents:
        above = [entry for entry in above if entry[0] < level]
        words = as_plain(re.sub(r"\\[()]", "$", parsed(markup).text))
        parent = above[-1][1] if above else None
        mark = book.add_outline_item(
            title=words, page_number=numbers[target] - 1, parent=parent, is_open=level == 0
        )
        above.append((level, mark))
    book.page_mode = "/UseOutlines"


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--site", type=Path, default=ROOT / "_build" / "html")
    parser.add_argument("--output", type=Path, default=ROOT / "_build" / "labynb.pdf")
    arguments = parser.parse_args(argv)
    if harness.find_chromium() is None:
        parser.error("no Chromium was found: install it, or set LABYNB_CHROMIUM to its path")
    if not (arguments.site / "index.html").exists():
        parser.error(f"there is no built book in {arguments.site}: run `make book`")
    try:
        count = make_pdf(arguments.site.resolve(), arguments.output)
    except ValueError as error:
        parser.exit(1, f"{parser.prog}: {error}\n")
    print(f"The PDF has {count} pages. Open {arguments.output}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
