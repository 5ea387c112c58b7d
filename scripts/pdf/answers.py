"""Move the hints, the solutions and the answers to quick questions to the back of the book."""

import base64
import json
from html import escape
from pathlib import Path

from bs4 import Tag

from pdf.pages import Page, parsed

_SOLUTIONS = "details.solution, [data-id^=exercise-] > details:not([class])"


def page_of(target: str) -> str:
    """Return a link that will show the page number of ``target``."""
    return f'<a class="lb-page" href="#{target}">000</a>'


def back_matter(pages: list[Page]) -> list[Page]:
    hints, solutions = [], []
    for page in pages:
        for kind, found, sections in [
            ("hints", _taken(page, "details.hint", "Hint"), hints),
            ("solutions", _answers(page) + _taken(page, _SOLUTIONS, "Solution"), solutions),
        ]:
            if found:
                name, heading = f"{page.name}--back-{kind}", f"<h2>{escape(page.title)}</h2>"
                sections.append(f'<section id="{name}">{heading}{found}</section>')
    return [
        Page(Path(), "Hints and solutions", title, name, parsed(_article(title, sections)).article)
        for title, name, sections in [
            ("Hints", "hints", hints),
            ("Answers and solutions", "solutions", solutions),
        ]
        if sections
    ]


def _article(title: str, sections: list[str]) -> str:
    return (
        f'<article class="lb-back"><section><h1>{title}</h1>{"".join(sections)}</section></article>'
    )


def _taken(page: Page, selector: str, word: str) -> str:
    """Take folds out of the page, and leave the number of the page to which each has gone."""
    entries = []
    for count, fold in enumerate(page.article.select(selector)):
        exercise, name = fold.find_parent("section"), f"{page.name}--back-{word}-{count}"
        title = exercise.find(["h1", "h2", "h3", "h4"]).decode_contents()
        fold.summary.extract()
        entries.append(
            f'<div class="lb-entry" id="{name}"><h3><a href="#{exercise["id"]}">{title}</a></h3>'
            f"{fold.decode_contents()}</div>"
        )
        fold.extract()
        _point(exercise, f"{word} on page {page_of(name)}.")
    return "".join(entries)


def _answers(page: Page) -> str:
    questions, entries = page.article.select(".lb-question"), []
    for question in questions:
        right, wrong = [], []
        for choice in question.select("button"):
            key = json.loads(base64.b64decode(choice.attrs.pop("data-key")))
            if key["right"]:
                right.append(f"<b>{choice.span.text} is right.</b> {key['why']}")
            else:
                wrong.append(f"Not {choice.span.text}: {key['why']}")
            choice.name, choice["class"] = "div", "lb-choice"
        entries.append(f"<p>{question.legend.b} {' '.join(right + wrong)}</p>")
    if not questions:
        return ""
    name, section = f"{page.name}--back-answers", questions[-1].find_parent("section")
    _point(section, f"Answers on page {page_of(name)}.")
    heading = f'<h3><a href="#{section["id"]}">Quick questions</a></h3>'
    return f'<div class="lb-entry mathjax_ignore" id="{name}">{heading}{"".join(entries)}</div>'


def _point(section: Tag, markup: str) -> None:
    if not section.find(class_="lb-pointer", recursive=False):
        section.append(parsed('<p class="lb-pointer"></p>'))
    section.find(class_="lb-pointer", recursive=False).append(parsed(f" {markup}"))
