"""Sliders and pages in Chromium, against a bare Streamlit app with the same charts and widgets.

The programme is the demo's twelve years, stored as a real one. Times are taken inside the browser,
from the key or click to the frame in which the result is drawn. The two apps take turns.
"""

import json
import shutil
import tempfile
from pathlib import Path
from statistics import median
from typing import Any

from playwright.sync_api import Page, sync_playwright

from benchmarks.bare_app import WIDGETS
from benchmarks.ratios import Ratio, report
from dogpop_core.analysis.demo import demo
from dogpop_core.analysis.programme import Programme
from dogpop_core.records.reading.file import read_file
from dogpop_core.records.writing.export import workbook
from dogpop_core.store import Store, Upload
from tests.browser.driving import Server, go_to, settle

MOVES, VISITS = 21, 5
FIGURES = """() => [...document.querySelectorAll('.js-plotly-plot')].map(
    plot => ({data: plot.data, layout: plot.layout}))"""
LABELS = """kinds => [...document.querySelectorAll('[data-testid=stMain] [data-testid]')]
    .filter(widget => kinds.includes(widget.dataset.testid))
    .map(widget => [widget.dataset.testid,
        (widget.querySelector('[role=tablist], summary, label') ?? widget).innerText || 'Label'])"""
SLIDER = "Slider"
"""A bare page with one slider and the Plan's chart, and none of its other widgets."""
CURVE = "[...document.querySelectorAll('.scatterlayer .js-line')].at(-1)?.getAttribute('d')"
STOPWATCH = """([event, conditions]) => {
    window.taken = conditions.map(() => 0);
    addEventListener(event, ({timeStamp}) => conditions.forEach((condition, n) => {
        const done = new Function('return ' + condition);
        const look = () => done() ? taken[n] = performance.now() - timeStamp
                                  : requestAnimationFrame(look);
        requestAnimationFrame(look);
    }), {once: true, capture: true});
}"""


class BareServer(Server):
    def arguments(self, folder: Path) -> tuple[str, ...]:
        app = str(Path(__file__).with_name("bare_app.py"))
        options = "--server.headless=true", f"--server.port={self.port}"
        return "streamlit", "run", app, *options, "--", str(folder / "pages.json")


def figures_on(page: Page) -> Any:
    page.wait_for_timeout(1500)
    text = page.evaluate(f"JSON.stringify(({FIGURES})(), (k, v) => k[0] == '_' ? undefined : v)")
    return json.loads(text)


def move_slider(page: Page) -> float:
    page.bring_to_front()
    page.evaluate(f"window.before = {CURVE}")
    # A chart that is being rebuilt has no curve for a moment, which is not yet the new one.
    page.evaluate(STOPWATCH, ["keydown", [f"({CURVE} ?? window.before) != window.before"]])
    page.get_by_role("slider", name="Spays a month").press("ArrowRight")
    return _taken(page)[0]


def open_page(page: Page, title: str, charts: int) -> tuple[float, float]:
    """The times to the page's frame, and to its whole content."""
    page.bring_to_front()
    go_to(page, "Survival" if title == "Settings" else "Settings")
    frame = f"document.querySelector('h1')?.textContent == '{title}'"
    drawn = f"document.querySelectorAll('.js-plotly-plot:has(.trace)').length >= {charts}"
    whole = f"{frame} && {drawn} && document.querySelector('[data-test-script-state=notRunning]')"
    page.evaluate(STOPWATCH, ["click", [frame, whole]])
    page.get_by_test_id("stSidebarNav").get_by_role("link", name=title).click()
    framed, filled = _taken(page)
    return framed, filled


def _taken(page: Page) -> list[float]:
    times = page.wait_for_function("taken.every(Boolean) && taken", polling=250).json_value()
    settle(page)
    return list(times)


def ratio(label: str, pairs: list[tuple[float, float]], limit: float) -> Ratio:
    mine, bare = (median(times) for times in zip(*pairs, strict=True))
    return f"{label}: {mine:.0f} ms over {bare:.0f} ms", mine / bare, limit


def stored(folder: Path, programme: Programme) -> Store:
    store, data = Store(folder), workbook(programme.records)
    store.create_programme("City")
    store.import_files("City", [Upload(read_file("city.xlsx", data), data)], by="benchmark")
    store.save_settings("City", programme.settings.texts)
    return store


def main() -> bool:
    return report(against_bare(demo(), every_page=True))


def against_bare(programme: Programme, *, every_page: bool) -> list[Ratio]:
    """The slider, and then each page if asked."""
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        folder = Path(name)
        store = stored(folder, programme)
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        mine, bare = (browser.new_page(viewport={"width": 1366, "height": 768}) for _ in "ab")
        with Server(folder) as server:
            mine.goto(server.url)
            settle(mine)
            links = mine.get_by_test_id("stSidebarNav").get_by_role("link").all_inner_texts()
            titles, pages = [link.splitlines()[-1] for link in links], {}
            for title in titles if every_page else ["Plan"]:
                go_to(mine, title)
                figures, widgets = figures_on(mine), mine.evaluate(LABELS, list(WIDGETS))
                pages[title] = {"figures": [figures], "widgets": widgets}
            go_to(mine, "Plan")
            move_slider(mine)
            pages[SLIDER] = {"figures": [*pages["Plan"]["figures"], figures_on(mine)]}
            blank = {title: {"figures": [[]]} for title in titles}
            (folder / "pages.json").write_text(json.dumps(blank | pages))
            with BareServer(folder) as yardstick:
                bare.goto(yardstick.url)
                go_to(bare, SLIDER)
                mine.wait_for_timeout(1500)
                moves = [(move_slider(mine), move_slider(bare)) for _ in range(MOVES)]
                ratios = [ratio("Slider to redrawn chart", moves, 1.5)]
                for title in titles if every_page else ():
                    ratios += _visits(mine, bare, store, title, len(pages[title]["figures"][0]))
    return ratios


def _visits(mine: Page, bare: Page, store: Store, title: str, charts: int) -> list[Ratio]:
    first, again, whole = [], [], []
    for _ in range(VISITS):
        store.save_settings("City", store.settings("City"))  # All but the kept fit is found anew.
        framed, filled = open_page(mine, title, charts)
        _, yardstick = open_page(bare, title, charts)
        first.append((framed, yardstick))
        whole.append(filled / 1000)
        again.append((open_page(mine, title, charts)[1], yardstick))
    return [
        ratio(f"{title}, opened again", again, 2),
        ratio(f"{title}, first frame", first, 2),
        (f"{title}, first time in full, seconds", median(whole), None),
    ]
