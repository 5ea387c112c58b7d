"""Time an explorer's redraw in the built book and in JupyterLab, and weigh the pages.

Run `make book` first. In the book, a redraw runs from the slider's event to the end of the
browser's layout. In JupyterLab it runs from a key press, through the kernel, to the same point.
"""

import argparse
import statistics
import sys
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests" / "book"))
import harness

BOOK_TARGET, LAB_TARGET, PAGE_TARGET = 16, 150, 2.5  # ms, ms, MB
MOVES = 20
VISITS = 3  # to each page, spread out in time so that one slow spell spoils no median

TIME_BOOK = """async (moves) => {
    const results = [];
    for (const explorer of document.querySelectorAll(".lb-explorer")) {
        explorer.closest("details")?.setAttribute("open", "");
        explorer.scrollIntoView({behavior: "instant"});
        const controls = explorer.querySelectorAll("input, select"), times = [];
        for (let move = 0; move < moves; move++) {
            await new Promise((resume) => requestAnimationFrame(() => setTimeout(resume)));
            const control = controls[move % controls.length], start = performance.now();
            const steps = control.length ?? Number(control.max) + 1;
            control.value = (Number(control.value) + 1) % steps;
            control.dispatchEvent(new Event("input"));
            explorer.getBoundingClientRect();
            times.push(performance.now() - start);
        }
        results.push(times);
    }
    return results;
}"""
WATCH_LAB = """(explorer) => {
    let start;
    window.times = [];
    explorer.addEventListener("keydown", () => (start = performance.now()), true);
    window.watcher?.disconnect();
    window.watcher = new MutationObserver(() => {
        explorer.getBoundingClientRect();
        times.push(performance.now() - start);
    });
    watcher.observe(explorer.querySelector(".lb-figure").parentElement, {childList: true});
}"""


def time_book(browser: Any) -> dict[str, list[float]]:
    times, home = {}, harness.BOOK.as_uri() + "/"
    with harness.tab(browser, home, viewport={"width": 1280, "height": 900}) as (page, _):
        for name in harness.EXPLORER_PAGES * VISITS:
            harness.visit(page, home + name)
            for place, moves in enumerate(page.evaluate(TIME_BOOK, MOVES), 1):
                times.setdefault(f"{Path(name).stem} {place}", []).extend(moves)
    return times


def time_lab(browser: Any, chapter: str) -> dict[str, list[float]]:
    times = {}
    with harness.jupyterlab(browser, harness.BOOK / f"_sources/chapters/{chapter}.ipynb") as page:
        for place, explorer in enumerate(page.locator(".lb-live:has([role=slider])").all(), 1):
            slider = explorer.locator("[role=slider]").first
            at_start = float(slider.get_attribute("aria-valuenow")) == 0
            keys = ["ArrowRight", "ArrowLeft"] if at_start else ["ArrowLeft", "ArrowRight"]
            explorer.evaluate(WATCH_LAB)
            for move in range(MOVES):
                slider.press(keys[move % 2])
                page.wait_for_function(f"times.length > {move}")
            times[f"{chapter} {place}"] = page.evaluate("times")
    return times


def report(where: str, times: dict[str, list[float]], target: float) -> bool:
    medians = {name: statistics.median(moves) for name, moves in times.items()}
    slowest = max(medians, key=medians.__getitem__)
    moves = [move for each in times.values() for move in each]
    print(
        f"{where}: {len(times)} explorers, {len(moves)} moves; median "
        f"{statistics.median(moves):.1f} ms, 95th percentile "
        f"{statistics.quantiles(moves, n=20)[-1]:.1f} ms; slowest explorer ({slowest}) "
        f"median {medians[slowest]:.1f} ms; target {target} ms"
    )
    return medians[slowest] < target


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "chapters", nargs="*", default=["martin", "slot-results", "swirl"], help="for JupyterLab"
    )
    chapters = parser.parse_args().chapters
    if not harness.PAGES or harness.find_chromium() is None:
        sys.exit("This needs Chromium and a built book: install the one and run `make book`.")
    sizes = {name: (harness.BOOK / name).stat().st_size / 1e6 for name in harness.PAGES}
    largest = max(sizes, key=sizes.__getitem__)
    print(f"Largest page: {largest}, {sizes[largest]:.2f} MB; target {PAGE_TARGET} MB")
    with harness.chromium() as browser:
        print(f"Chromium {browser.version}")
        book_met = report("Built book", time_book(browser), BOOK_TARGET)
        lab = {k: v for chapter in chapters for k, v in time_lab(browser, chapter).items()}
        lab_met = report("JupyterLab", lab, LAB_TARGET)
    return 0 if book_met and lab_met and sizes[largest] <= PAGE_TARGET else 1


if __name__ == "__main__":
    sys.exit(main())
