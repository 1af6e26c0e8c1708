"""How soon the dashboard shows something, and how much memory it takes. It needs Chromium."""

import os
import shutil
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import psutil
from playwright.sync_api import Browser, expect, sync_playwright

from benchmarks.lots import routed_batch_lot
from robocell.solvers.tuning import Tuning
from robocell.storage.scenario import Scenario, scenario_bytes
from tests.browser.conftest import NAMES, QUIET
from tests.browser.driver import PATIENCE_SECONDS, Dashboard, serving

Row = dict[str, str]


@contextmanager
def _started(browser: Browser, folder: str) -> Iterator[Dashboard]:
    environment = os.environ | {"NUMBA_CACHE_DIR": folder, "ROBOCELL_DATA_DIR": folder}
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.set_default_timeout(PATIENCE_SECONDS * 1000)
    with serving([sys.executable, "-m", "robocell", "--no-browser"], env=environment) as url:
        page.goto(url)
        yield Dashboard(page)
    page.close()


def _server() -> psutil.Process:
    return next(each for each in psutil.Process().children() if "robocell" in each.cmdline())


def _peak_memory() -> str:
    status = Path(f"/proc/{_server().pid}/status").read_text()
    return f"{int(status.split('VmHWM:')[1].split()[0]) / 1024:.0f} MB"


def _row(case: str, since: float) -> Row:
    seconds = time.perf_counter() - since
    return {"Case": case, "Time": f"{seconds:.1f} s", "Server's peak memory": _peak_memory()}


def start_and_memory() -> Iterator[Row]:
    """The first start has an empty cache of compiled code, and the second finds what it left."""
    chromium = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, NAMES)), None)
    if chromium is None or sys.platform != "linux":
        print("Skipped: this needs Linux and Chromium.")
        return
    expect.set_options(timeout=PATIENCE_SECONDS * 1000)
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        for start in ("First start ever", "Later start"):
            since = time.perf_counter()
            with _started(browser, folder) as dashboard:
                expect(dashboard.card("lpt")).to_be_visible()
                yield _row(f"{start}, to LPT's figures", since)
                dashboard.solved()
                yield _row(f"{start}, to all three methods solved", since)
                # It compiles the engine for routes in the background.
                while any(c.status() != psutil.STATUS_ZOMBIE for c in _server().children()):
                    time.sleep(0.2)
                if start == "First start ever":
                    yield _row(f"{start}, until routes are compiled too", since)
                else:
                    yield from _large_lot(dashboard)


def _large_lot(dashboard: Dashboard) -> Iterator[Row]:
    scenario = scenario_bytes(Scenario("Large lot", routed_batch_lot(100_000, 10), Tuning()))
    since = time.perf_counter()
    dashboard.upload("large.json", scenario)
    dashboard.shows("Large lot")
    dashboard.solved()
    yield _row("100,000 units of three steps, from the upload until solved", since)
    dashboard.tab("Export")
    since = time.perf_counter()
    dashboard.download("Excel workbook")
    yield _row("Their workbook, downloaded", since)
