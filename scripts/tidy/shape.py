"""Find what a chapter lacks, and what would not read properly in plain JupyterLab."""

import ast
import re
from collections.abc import Iterator

from tidy.pages import Page, tags_of, without_code

# Pages that are tools, and so need no aims, worked example, summary, questions or exercises.
TOOLS = ("index", "worksheet", "calculator")
SECTIONS = ("Worked example", "Summary", "Quick questions", "Exercises", "Sources")
LEAST_QUESTIONS, LEAST_EXERCISES = 3, 5
_MYST = re.compile(r"(?m)\{[\w:-]+\}(?=`)|^ *(?:```+\{[\w:-]+\}|:::+)|^\([\w-]+\)=$")
_GRADE = re.compile(r"\*(Hand calculation|Derivation|Computation|Design)\.\*")


def faults_of(page: Page) -> Iterator[str]:
    yield from _markdown_faults(page)
    yield from _input_faults(page)
    if page.chapter and page.path.stem not in TOOLS:
        yield from _chapter_faults(page)
        yield from _exercise_faults(page)
    if page.path.stem == "index" and not page.tagged("contents"):
        yield "lacks a Markdown cell tagged `contents`, for the list of chapters"


def _markdown_faults(page: Page) -> Iterator[str]:
    for cell in page.prose:
        for syntax in _MYST.findall(cell.source):
            yield f"{syntax.strip()} is MyST, which JupyterLab shows raw"
        text = without_code(cell.source)
        for tag in ("details", "div"):
            if text.count(f"<{tag}") != text.count(f"</{tag}>"):
                yield f"a <{tag}> does not close in its own cell: {text[:40]!r}"
        if re.search(r"(?:</summary>|<div [^>]*>)\n?[^\n<]", text):
            yield f"Markdown needs a blank line after </summary> or <div>: {text[:40]!r}"
        if re.search(r"(?ms)<details(?:(?!</details>).)*^#+ ", text):
            yield f"a heading stands inside a <details>: {text[:40]!r}"


def _input_faults(page: Page) -> Iterator[str]:
    """Inputs that differ from those given to ``Chapter`` would switch off the checks."""
    code = "\n".join(cell.source for cell in page.tagged("parameters") + page.tagged("setup"))
    try:
        statements = [node for node in ast.parse(code).body if isinstance(node, ast.Assign)]
    except SyntaxError:  # IPython's own syntax
        return
    values: dict[str, str] = {}
    for statement in statements:
        names, given = statement.targets[0], statement.value
        if isinstance(given, ast.Call) and ast.unparse(given.func) == "Chapter":
            for keyword in given.keywords:
                name, written = keyword.arg, ast.unparse(keyword.value)
                if name in values and not _equal(values[name], written):
                    yield f"{name} is {values[name]}, but the text was written for {written}"
        elif isinstance(names, ast.Tuple) and isinstance(given, ast.Tuple):
            pairs = zip(names.elts, given.elts, strict=False)
            values |= {ast.unparse(name): ast.unparse(value) for name, value in pairs}
        else:
            values[ast.unparse(names)] = ast.unparse(given)


def _equal(one: str, other: str) -> bool:
    try:
        return ast.literal_eval(one) == ast.literal_eval(other)
    except ValueError:
        return one == other


def _chapter_faults(page: Page) -> Iterator[str]:
    if "**After this chapter you can" not in page.markdown:
        yield 'lacks its aims, under "**After this chapter you can**"'
    for section in SECTIONS:
        if not any(heading.startswith(section) for heading in page.headings("##")):
            yield f'lacks the section "## {section}"'
    if [tags_of(cell) for cell in page.tagged("parameters")] != [["parameters"]]:
        yield "needs one cell tagged `parameters`, with no other tag"
    code = [cell for cell in page.cells if cell.cell_type == "code"]
    if not any(f'Chapter("{page.path.stem}"' in re.sub(r"\s", "", cell.source) for cell in code):
        yield f'lacks chapter = Chapter("{page.path.stem}", globals(), ...)'
    if any(re.search(r"(?m)^assert\b", cell.source) for cell in code):
        yield "has a bare assert, which would stop a reader who changes an input"
    if not any(re.search(r"\b(explore|figure)\(", c.source) for c in code if not tags_of(c)):
        yield "shows no figure's code in the open"
    questions = sum(cell.source.count("Question(") for cell in page.tagged("question"))
    if questions < LEAST_QUESTIONS:
        yield f"has {questions} quick questions, and needs {LEAST_QUESTIONS}"


def _exercise_faults(page: Page) -> Iterator[str]:
    outline = "\n".join(
        cell.source if cell.cell_type == "markdown" else f"<code {' '.join(tags_of(cell))}>"
        for cell in page.cells
    )
    exercises = re.findall(r"(?ms)^### (Exercise [\d.]+)(.*?)(?=^##+ |\Z)", outline)
    if len(exercises) < LEAST_EXERCISES:
        yield f"has {len(exercises)} exercises, and needs {LEAST_EXERCISES}"
    for name, body in exercises:
        needs = {
            "grade, such as *Hand calculation.*": _GRADE.search(body),
            "hint": '<details class="hint">' in body,
            "cell tagged `your-work`": re.search(r"<code [^>]*your-work", body),
            "solution": '<details class="solution">' in body,
        }
        yield from (f"{name} lacks its {part}" for part, found in needs.items() if not found)
    if any(cell.source.strip() for cell in page.tagged("your-work")):
        yield "a cell tagged `your-work` is not empty"
