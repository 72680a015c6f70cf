"""Ten signed-in browsers move sliders while a vet uploads 250,000 rows to the same server.

The browsers share the machine with the server, so the times say more about it than about DogPop.
What must hold is that nothing fails and that memory is bounded. Needs Linux, for /proc.
"""

import mmap
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from statistics import median
from threading import Event, Thread
from time import perf_counter

from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.dashboard import stored
from benchmarks.importing import write_register
from benchmarks.ratios import report
from dogpop_core.analysis.demo import demo
from dogpop_core.store import Role
from dogpop_core.ui import log
from dogpop_core.ui.web.exposure import COOKIE
from tests.browser.driving import Server, settle
from tests.clinic import person

BROWSERS, ROWS, QUIET_ROUNDS = 10, 250_000, 5
PATIENCE_SECONDS = 300
PLAN = "plan?programme=City&spays=990"
"""From there the slider has nearly a hundred steps to go down, each a new plan."""
FAILURES = "[data-testid=stException], [data-testid=stAlertContentError]"
SPAYS = "document.querySelector('p.answer')?.textContent.match(/With ([\\d,]+) spay/)?.[1]"


class Crowd:
    def __init__(self, browser: Browser, server: Server, folder: Path) -> None:
        self.browser, self.server, self.folder = browser, server, folder
        self.errors: list[object] = []
        self.planners = [self.seat(f"viewer {n}", Role.VIEWER, PLAN) for n in range(BROWSERS)]
        self.rounds = 0

    def seat(self, name: str, role: Role, path: str) -> Page:
        context = self.browser.new_context(viewport={"width": 1366, "height": 768})
        context.set_default_timeout(PATIENCE_SECONDS * 1000)
        token = person(self.folder, name, role, "City")
        context.add_cookies([{"name": COOKIE, "value": token, "url": self.server.url}])
        page = context.new_page()
        page.on("pageerror", lambda error: self.errors.append(error))
        page.on("websocket", lambda stream: stream.on("close", lambda _: self.errors.append(name)))
        page.goto(f"{self.server.url}/{path}")
        settle(page)
        return page

    def move_sliders(self) -> float:
        """All at once. Returns the seconds until the last browser shows its new answer."""
        self.rounds += 1
        start, before = perf_counter(), [page.evaluate(SPAYS) for page in self.planners]
        for page in self.planners:
            page.get_by_role("slider", name="Spays a month").press("ArrowLeft")
        for page, spays in zip(self.planners, before, strict=True):
            changed = f"old => ({SPAYS} ?? old) != old || document.querySelector('{FAILURES}')"
            page.wait_for_function(changed, arg=spays, polling=100)
            self.errors += page.locator(FAILURES).all_inner_texts()
        return perf_counter() - start

    def move_sliders_until(self, page: Page, text: str) -> list[float]:
        times = [self.move_sliders()]
        while not page.get_by_text(text).count():
            if page.locator(FAILURES).count() or sum(times) > PATIENCE_SECONDS:
                raise RuntimeError(f"The upload failed: {page.locator(FAILURES).all_inner_texts()}")
            times.append(self.move_sliders())
        return times


def megabytes(pid: int) -> float:
    """Resident now, in this process and those that it has started, such as the file reader."""
    with suppress(OSError):  # A process may end as it is looked at.
        process = Path(f"/proc/{pid}")
        own = int((process / "statm").read_text().split()[1]) * mmap.PAGESIZE / 1e6
        lists = (children.read_text() for children in process.glob("task/*/children"))
        return own + sum(megabytes(int(child)) for listed in lists for child in listed.split())
    return 0


@contextmanager
def sampled_memory(pid: int) -> Iterator[list[float]]:
    samples, done = [], Event()

    def sample() -> None:
        while not done.wait(0.1):
            samples.append(megabytes(pid))

    Thread(target=sample, daemon=True).start()
    yield samples
    done.set()


def main() -> bool:
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        folder = Path(name)
        store, register = stored(folder, demo()), folder / "register.xlsx"
        write_register(register, ROWS)
        rows_before = len(store.records("City")["surgeries"])
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        with Server(folder, "--require-sign-in") as server:
            crowd, pid = Crowd(browser, server, folder), server.process.pid
            vet = crowd.seat("vet", Role.VET, "records?programme=City")
            quiet = median(crowd.move_sliders() for _ in range(QUIET_ROUNDS))
            at_rest = megabytes(pid)
            with sampled_memory(pid) as memory:
                vet.locator("input[type=file]").set_input_files(register)
                busy = crowd.move_sliders_until(vet, "Nothing is stored until you confirm")
                vet.get_by_role("button", name="Confirm").click()
                busy += crowd.move_sliders_until(vet, "Stored register.xlsx")
                busy += [crowd.move_sliders() for _ in range(2)]
            settled = megabytes(pid)
            for _ in range(4 * QUIET_ROUNDS):
                crowd.move_sliders()
            growth, errors = megabytes(pid) / settled, list(crowd.errors)
        errors += (folder / log.FILE_NAME).read_text().splitlines()
        missing = rows_before + ROWS - len(store.records("City")["surgeries"])
    for error in errors:
        print(f"  Error: {error}")
    usual = median(busy)
    return report(
        [
            (f"Errors in {crowd.rounds * BROWSERS} slider moves", len(errors), 0),
            ("Rows lost or doubled", abs(missing), 0),
            (f"Peak memory in GB ({at_rest / 1e3:.2f} before the upload)", max(memory) / 1e3, 2),
            ("Memory after 200 more moves, over that before them", growth, 1.1),
            (f"Ten moves at once: {usual:.1f} s importing, {quiet:.1f} s not", usual / quiet, None),
            ("Slowest ten moves, with the refit, in seconds", max(busy), None),
        ]
    )
