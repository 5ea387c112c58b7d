"""scripts/make_pdf.py, on the sample book."""

import re
import unicodedata

import pytest
from pypdf import PdfReader

from . import sample
from .harness import ROOT

pytestmark = pytest.mark.browser


@pytest.fixture(scope="module")
def pdf(browser, tmp_path_factory):
    folder = sample.built_book(tmp_path_factory.mktemp("book") / "Seals [rev B]")
    site, target = folder / "_build/html", folder / "book.pdf"
    made = sample.python(ROOT / "scripts/make_pdf.py", "--site", site, "--output", target)
    assert made.returncode == 0, made.stdout
    return PdfReader(target)


def tight(text):
    return re.sub(r"\s", "", unicodedata.normalize("NFKC", text))


@pytest.fixture(scope="module")
def pages_with(pdf):
    texts = [tight(page.extract_text()) for page in pdf.pages]
    return lambda words: [n for n, text in enumerate(texts, start=1) if tight(words) in text]


def bookmarks(pdf, items):
    for item in items:
        if isinstance(item, list):
            yield from bookmarks(pdf, item)
        else:
            yield item.title, pdf.get_destination_page_number(item) + 1


def test_contents_bookmarks_and_feet_give_the_true_pages(pdf, pages_with):
    marks = dict(bookmarks(pdf, pdf.outline))
    for title, words in {
        "Worked example": "The flow falls as the square root",
        "Summary": "The flow follows",
        "Bibliography": "Batchelor",
    }.items():
        (number,) = pages_with(words)
        assert marks[title] == number
        assert pages_with(f"{title}{number}")[0] == 2
        assert str(number) in pdf.pages[number - 1].extract_text().split()


def test_answers_are_at_the_back_and_the_exercises_say_where(pages_with):
    (last_of_the_text,) = pages_with("Batchelor")
    for words, pointer in {
        "The share is 70.7%": "Solution on page",
        "(b) is right. By the law. Not (a): Take the root.": "Answers on page",
        "Use Eq. 2.2": "Hint on page",
    }.items():
        (number,) = pages_with(words)
        assert number > last_of_the_text > max(pages_with(f"{pointer} {number}."))


def test_explorers_are_at_their_default_and_notes_are_open(pages_with):
    assert pages_with("Count 4 Gas neon") == pages_with("1/4 for neon") != []
    assert pages_with("in his Eq. 2.3") and pages_with("def fall(ax)")
    assert not pages_with("def view") and not pages_with("Show the")


def test_every_link_leads_to_a_page_of_the_pdf(pdf, pages_with):
    links = [link.get_object() for page in pdf.pages for link in page.get("/Annots", [])]
    assert not any("file:" in link.get("/A", {}).get("/URI", "") for link in links)
    places = pdf.named_destinations
    for anchor, words in {
        "eq-chain": "(2.2)",
        "fig-fall": "Figure 2.1.",
        "han1978": "ORNL",
    }.items():
        (name,) = {link["/Dest"] for link in links if link.get("/Dest", "").endswith(anchor)}
        assert pdf.get_destination_page_number(places[name]) + 1 in pages_with(words)
