"""The wait for a first answer: from the command to the demo's chart, and to a forecast.

Times are by the clock. Ours and the yardstick take turns, and the median of each counts. A first
run has an empty cache, as on a new computer, though Python has compiled the code.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median
from time import perf_counter

from playwright.sync_api import Browser, sync_playwright

from benchmarks.dashboard import BareServer, figures_on
from benchmarks.ratios import Ratio, report
from dogpop_core.simulate.city import City
from dogpop_core.simulate.run import simulate
from tests.browser.driving import Server

TURNS = 5
_Timed = Callable[[], float]


def to_first_chart(browser: Browser, server: Server, keep: Path | None = None) -> float:
    """The browser is open, but has never seen the site. `keep` is a file for the bare app."""
    with browser.new_page(viewport={"width": 1366, "height": 768}) as page:
        start = perf_counter()
        with server:
            page.goto(server.url, wait_until="commit")
            page.wait_for_function("document.querySelector('.js-plotly-plot .trace')", polling=50)
            taken = perf_counter() - start
            if keep:
                page.wait_for_selector("[data-test-script-state=notRunning]")
                keep.write_text(json.dumps({"Overview": {"figures": [figures_on(page)]}}))
    return taken


def python(*arguments: object) -> float:
    start = perf_counter()
    subprocess.run([sys.executable, *map(str, arguments)], check=True, stdout=subprocess.DEVNULL)
    return perf_counter() - start


def first_run(folder: Path, timed: _Timed) -> float:
    shutil.rmtree(folder / "cache", ignore_errors=True)
    return timed()


def in_turns(yardstick: _Timed, ours: dict[tuple[str, float | None], _Timed]) -> list[Ratio]:
    turns = [[timed() for timed in (yardstick, *ours.values())] for _ in range(TURNS)]
    bare, *times = map(median, zip(*turns, strict=True))
    return [
        (f"{label}: {mine:.1f} s over {bare:.2f} s", mine / bare, limit)
        for (label, limit), mine in zip(ours, times, strict=True)
    ]


def starting(folder: Path) -> list[Ratio]:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))

        def ours(keep: Path | None = None) -> float:
            return to_first_chart(browser, Server(folder), keep)

        def first() -> float:
            return first_run(folder, partial(ours, folder / "pages.json"))

        first()
        return in_turns(
            lambda: to_first_chart(browser, BareServer(folder)),
            {("Demo's chart, first start", None): first, ("Demo's chart", 1.4): ours},
        )


def city_files(folder: Path) -> list[Path]:
    """The simulated city among the outside records, or else one like it."""
    if shared := os.environ.get("DOGPOP_SHARED"):
        return sorted(Path(shared, "simulated-city").glob("*.csv"))
    city = City(adults=19_000, spays_per_month=180, castrations_per_month=60)
    for kind, book in simulate(city).books.items():
        book.to_csv(folder / f"{kind}.csv", index=False)
    return sorted(folder.glob("*.csv"))


def projecting(folder: Path) -> list[Ratio]:
    files, stored = city_files(folder), ("--programme=City", f"--data={folder}")
    python("-m", "dogpop_core", "import", *stored, *files)
    project = partial(python, "-m", "dogpop_core", "project", "--json")
    again = partial(project, *stored)
    return in_turns(
        partial(python, "-c", "import pandas, scipy.optimize"),
        {
            ("project, files", 5): partial(project, *files),
            ("project, stored, first run", 5): partial(first_run, folder, again),
            ("project, stored, unchanged", 2): again,
            ("project, stored, another plan", None): partial(again, "--spays-per-month=300"),
        },
    )


def main() -> bool:
    with tempfile.TemporaryDirectory() as name:
        return report([*starting(Path(name)), *projecting(Path(name))])
