import os
import re
import sys
import time
from contextlib import contextmanager
from urllib.parse import urlparse

from playwright.sync_api import expect

from tests.browser.driver import PATIENCE_SECONDS, Dashboard, serving

EPSILON, DELTA = "Handling ε (s)", "Travel δ (s)"
WITH_A_MOCK_BROWSER = """
import pathlib, sys, webbrowser
from robocell.cli import main

webbrowser.open = pathlib.Path(sys.argv[2], "opened").write_text
main()
"""


@contextmanager
def launched(folder, port=None):
    """Gives the link that robocell hands to the system's browser."""
    command = [sys.executable, "-c", WITH_A_MOCK_BROWSER, "--data-dir", folder]
    opened = folder / "opened"
    opened.unlink(missing_ok=True)
    with serving(command, port=port, env=os.environ | {"BROWSER": "mock"}) as url:
        for _ in range(PATIENCE_SECONDS * 10):
            if opened.exists() and opened.read_text():
                break
            time.sleep(0.1)
        assert opened.read_text().startswith(url)
        yield opened.read_text()


def upload(app, name):
    app.upload(f"{name}.csv", b"Part,Time,Quantity\nhub,50,2\ncap,20,1")
    app.button("Use these parts").click()
    app.shows("3 units of 2 parts")
    app.solved()


def change(app, label, value):
    app.type(label, value)
    app.shows(f"{label.split()[1]} {value} s")
    app.solved()


def test_work_outlasts_the_server_and_can_still_be_undone(visit, tmp_path):
    with launched(tmp_path) as link:
        app = visit(link)
        upload(app, "Monday")
        change(app, EPSILON, "7")
        app.button("Pin").click()
        expect(app.button("Pinned")).to_be_visible()
    (tmp_path / "saved-work.sqlite").write_bytes(b"damaged")
    with launched(tmp_path, urlparse(link).port) as link:
        app.shows("Nothing is lost")
        app.page.goto("about:blank")
        # The browser that robocell opens finds the lots even after its cookies were cleared.
        app = visit(link)
        app.shows("Monday")
        app.shows("ε 7 s")
        expect(app.button("Pinned")).to_be_visible()
        app.button("Undo").click()
        expect(app.button("Pin")).to_be_enabled()
        app.button("Undo").click()
        expect(app.field(EPSILON)).to_have_value("5")
        app.button("Redo").click()
        app.shows("ε 7 s")
        visit(link).shows("Pump parts")


def test_lots_are_renamed_copied_reopened_and_deleted(app):
    upload(app, "Monday")
    app.sample("Appendix A")
    app.button("My lots").click()
    dialog = app.page.get_by_role("dialog")
    names = dialog.get_by_role("textbox")
    app.type("Name", "*Week* <b>9")
    app.settle()
    dialog.get_by_role("button", name="Copy").click()
    expect(names.first).to_have_value("*Week* <b>9 (copy)")
    app.type("Name", "*Week* <b>9")
    expect(dialog).to_contain_text('Another of your lots is called "*Week* <b>9"')
    dialog.get_by_role("button", name="Delete").first.click()
    app.button("Delete for good").click()
    expect(names).to_have_count(1)
    dialog.get_by_role("button", name="Open").click()
    expect(dialog).to_have_count(0)
    app.shows("*Week* <b>9")
    app.sample("Appendix A")
    app.choose("Lot", "*Week* <b>9")
    app.shows("3 units of 2 parts")


def test_a_second_tab_does_not_overwrite_the_first(app):
    upload(app, "Monday")
    second = Dashboard(app.page.context.new_page())
    second.page.goto(app.page.url)
    second.solved()
    change(app, EPSILON, "7")
    change(second, DELTA, "9")
    second.shows('saved as "Monday (copy)"')
    second.shows("ε 1 s, δ 9 s")
    app.page.reload()
    app.shows(re.compile("Monday.*ε 7 s, δ 1 s"))
