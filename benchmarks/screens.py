"""How long a planner waits in a real browser: for a click on Seeds, and for an edit on What if."""

import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright

from benchmarks.data import write_day
from solver import warm_up
from tests.browser.chromium import launch, new_profile
from tests.browser.dashboard import Planner, Server

_TRIES = 7
_DRAWN = """([name, before]) => {
    const plot = document.querySelector(`.lasso-map[data-name="${name}"] .plot`);
    return plot._fullLayout.meta.revision > before;
}"""


def redraw(planner: Planner, name: str, act: Callable[[], None]) -> float:
    """Seconds from an action until the map shows the day's next revision."""
    before, began = planner.on_map(name, "plot.layout.meta.revision"), time.perf_counter()
    act()
    planner.page.wait_for_function(_DRAWN, arg=[name, before])
    return time.perf_counter() - began


def click(planner: Planner, customer: str) -> float:
    """One more seed, when there are enough for clusters."""
    planner.page.mouse.move(*planner.point("seeds", customer), steps=2)
    planner.settle()
    planner.page.mouse.down()
    return redraw(planner, "seeds", planner.page.mouse.up)


def edit(planner: Planner, row: int) -> float:
    """A return so large that its truck overflows."""
    planner.settle()
    planner.open_cell(row, 2).fill("90")
    return redraw(planner, "what-if", lambda: planner.page.keyboard.press("Enter"))


def measure(planner: Planner, day: Path) -> None:
    """Print the median and the longest wait."""
    planner.load(day, capacity=150)
    planner.press("Plan this day")
    planner.sees("plan so far")
    planner.press("Stop")
    planner.planned()
    planner.go("Seeds")
    planner.press("Take the ringed")
    clicks = [click(planner, str(customer)) for customer in range(1, _TRIES + 1)]
    planner.go("What if")
    edits = [edit(planner, row) for row in range(_TRIES)]
    for what, waits in (("a click on Seeds", clicks), ("an edit on What if", edits)):
        print(f"{day.stem}, {what}: median {median(waits):.2f} s, longest {max(waits):.2f} s")


def main() -> None:
    """At 200 and 1,000 customers."""
    warm_up()
    for customers in (200, 1000):
        with TemporaryDirectory() as folder, sync_playwright() as playwright:
            server = Server(folder)
            try:
                measure(
                    Planner(new_profile(launch(playwright)), server.url),
                    write_day(Path(folder), customers),
                )
            finally:
                server.kill()


if __name__ == "__main__":
    main()
