"""Put the book's pages in order: outputs, folds, numbers, links, sources and contents.

Whatever cannot be mended, such as a link to nothing or a chapter without its summary, is listed.
With --check nothing is changed, and any fault or untidy page is a failure.
"""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from tidy import cells, links, numbers, shape, sources
from tidy.pages import Page, read_book, read_page

ROOT = Path(__file__).resolve().parent.parent


def tidied(root: Path, paths: Sequence[Path]) -> list[Page]:
    """Return the pages at ``paths``, or all of them, as they should be."""
    book = read_book(root)
    references = sources.read_references(root / "chapters" / "references.bib")
    paths = [path.resolve() for path in paths or [*book, *sorted(root.glob("chapters/*.ipynb"))]]
    unlisted = {path: read_page(path) for path in paths if path not in book}
    for page in unlisted.values():
        page.faults.append("is not in _toc.yml")
    pages = book | unlisted
    for page in pages.values():
        if page.path.name == sources.BIBLIOGRAPHY:
            sources.write_bibliography(page, references)
        numbers.renumber(page)
    chosen = [pages[path] for path in dict.fromkeys(paths)]
    for page in chosen:
        links.write_contents(page, book)
        links.relabel(page, book)
        if page.is_notebook:
            sources.write_sources(page, references)
            cells.clear_and_fold(page)
            page.faults += shape.faults_of(page)
    return chosen


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pages", nargs="*", type=Path, help="change only these (default: all)")
    parser.add_argument("--check", action="store_true")
    parser.add_argument("--book", type=Path, default=ROOT, help="the folder that holds _toc.yml")
    arguments = parser.parse_args(argv)
    try:
        pages = tidied(arguments.book, arguments.pages)
    except (ValueError, OSError) as error:
        parser.error(str(error))
    for page in pages:
        if (text := page.text()) != page.path.read_text(encoding="utf-8"):
            if arguments.check:
                page.faults.append("has stale numbers, lists, outputs or folds: run `make tidy`")
            else:
                page.path.write_text(text, encoding="utf-8")
        for fault in dict.fromkeys(page.faults):
            print(f"{page.path.name}: {fault}")
    return int(arguments.check and any(page.faults for page in pages))


if __name__ == "__main__":
    sys.exit(main())
