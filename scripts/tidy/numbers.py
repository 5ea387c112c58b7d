"""Number a page's equations, figures, tables and exercises, in the order in which they stand."""

import ast
import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from tidy.pages import Page, without_code

KINDS = {"eq": "equation", "fig": "figure", "tab": "table", "ex": "exercise"}
_MARK = re.compile(
    r"""
    <a\ id="(?P<anchor>[^"]+)"></a>
    | \\tag\{(?P<eq>[^{}]*)\}
    | \*\*Table\ (?P<tab>\d+(?:\.\d+)?)\.\*\*
    | \*\*Figure\ (?P<fig>\d+(?:\.\d+)?)\.\*\*
    | ^\#\#\#\ Exercise\ (?P<ex>\d+(?:\.\d+)?)
    """,
    re.MULTILINE | re.VERBOSE,
)


class Slot(NamedTuple):
    """Where a number stands in a cell. An anchor that has no number has no ``kind``."""

    kind: str
    anchor: str
    start: int = 0
    end: int = 0


def renumber(page: Page) -> None:
    """Write the numbers into the cells, and record every anchor in ``page.labels``."""
    counts: Counter[str] = Counter()
    for cell in page.cells:
        find = _in_code if cell.cell_type == "code" else _in_markdown
        edits = []
        for slot in find(cell.source, page.faults):
            number = ""
            if slot.kind:
                counts[slot.kind] += 1
                number = f"{page.chapter}.{counts[slot.kind]}".lstrip(".")
                edits.append((slot.start, slot.end, number))
            if slot.anchor in page.labels:
                page.faults.append(f"#{slot.anchor} is the name of two things")
            elif slot.anchor:
                page.labels[slot.anchor] = number
        cell.source = edited(cell.source, edits)


def edited(text: str, edits: list[tuple[int, int, str]]) -> str:
    for start, end, new in sorted(edits, reverse=True):
        text = text[:start] + new + text[end:]
    return text


def kind_of(anchor: str) -> str:
    kind = anchor.partition("-")[0]
    return kind if kind in KINDS else ""


def _in_markdown(source: str, faults: list[str]) -> Iterator[Slot]:
    waiting: list[str] = []
    for match in _MARK.finditer(without_code(source)):
        kind = str(match.lastgroup)
        if kind == "anchor" and kind_of(match[kind]):
            waiting.append(match[kind])
        elif kind == "anchor":
            yield Slot("", match[kind])
        else:
            anchor = waiting.pop() if waiting and kind_of(waiting[-1]) == kind else ""
            if kind == "eq" and not anchor and not re.fullmatch(r"0|\d+\.\d+", match[kind]):
                faults.append(f"{match[0]} looks like a paper's number: put it in a source note")
            else:
                yield Slot(kind, anchor, *match.span(kind))
    for anchor in waiting:
        faults.append(f"no numbered {KINDS[kind_of(anchor)]} follows #{anchor} in its cell")


def _in_code(source: str, faults: list[str]) -> Iterator[Slot]:
    try:
        tree = ast.parse(source)
    except SyntaxError:  # IPython's own syntax
        return
    lines = source.encode().splitlines(keepends=True)

    def position(line: int, column: int) -> int:  # ast counts columns in bytes
        return len((b"".join(lines[: line - 1]) + lines[line - 1][:column]).decode())

    calls = [node for node in ast.walk(tree) if isinstance(node, ast.Call)]
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        given = {
            keyword.arg: keyword.value
            for keyword in call.keywords
            if isinstance(keyword.value, ast.Constant) and isinstance(keyword.value.value, str)
        }
        function = ast.unparse(call.func)
        kind = "tab" if function.endswith("table") else "fig"
        anchor = f"{kind}-{given['name'].value}" if "name" in given else ""
        if number := given.get("number"):
            start = position(number.lineno, number.col_offset)
            end = position(number.end_lineno, number.end_col_offset)
            yield Slot(kind, anchor, start + 1, end - 1)
        elif anchor and function in ("explore", "figure", "table"):
            yield Slot("", anchor)
