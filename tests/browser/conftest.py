import os
import shutil
import sys
from urllib.parse import urlparse

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.driver import PATIENCE_SECONDS, Dashboard, serving

NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge")
QUIET = [
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update"),
]


@pytest.fixture(scope="package")
def browser():
    path = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, NAMES)), None)
    if path is None:
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up("No Chromium was found. Put it on the PATH, or name it in CHROMIUM.")
    expect.set_options(timeout=PATIENCE_SECONDS * 1000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture(scope="package")
def server(browser):
    with serving([sys.executable, "-m", "robocell", "--no-browser"]) as url:
        yield url


@pytest.fixture
def visit(browser):
    """Opens an address in a new browser profile. No page may fail, or call another host."""
    pages, faults = [], []

    def note_request(request):
        if urlparse(request.url).hostname not in ("127.0.0.1", None):
            faults.append(request.url)

    def open_page(url, **options):
        permissions = ["clipboard-read", "clipboard-write"]
        size = {"width": 1366, "height": 768}
        page = browser.new_context(viewport=size, permissions=permissions, **options).new_page()
        page.set_default_timeout(PATIENCE_SECONDS * 1000)
        page.on("pageerror", faults.append)
        page.on("request", note_request)
        page.goto(url)
        pages.append(page)
        return Dashboard(page)

    yield open_page
    for page in pages:
        faults += page.get_by_test_id("stException").all_inner_texts()
        page.context.close()
    assert not faults


@pytest.fixture
def app(visit, server):
    """The dashboard with the paper's Appendix A solved."""
    dashboard = visit(server)
    dashboard.solved()
    dashboard.sample("Appendix A")
    dashboard.solved()
    return dashboard
