"""Starts the dashboard, and works it as a user would."""

import re
import socket
import subprocess
import time
import urllib.request
from contextlib import contextmanager, suppress

from playwright.sync_api import TimeoutError as BrowserTimeout
from playwright.sync_api import expect

# Only a limit for a test that hangs. A first solve waits for the compiler.
PATIENCE_SECONDS = 120


@contextmanager
def serving(command, port_flag="--port", port=None, base="", **arguments):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = port or probe.getsockname()[1]
    url, direct = (
        f"http://127.0.0.1:{port}{base}",
        urllib.request.build_opener(urllib.request.ProxyHandler({})),
    )
    with subprocess.Popen(
        [*command, port_flag, str(port)], stdin=subprocess.DEVNULL, **arguments
    ) as server:
        try:
            for _ in range(PATIENCE_SECONDS * 10):
                assert server.poll() is None, "the server ended"
                try:
                    direct.open(f"{url}/_stcore/health").close()
                    break
                except OSError:
                    time.sleep(0.1)
            yield url
        finally:
            # A server that is killed outright leaves its compiler running.
            server.terminate()
            with suppress(subprocess.TimeoutExpired):
                server.wait(15)
            server.kill()


class Dashboard:
    def __init__(self, page):
        self.page = page

    def button(self, name):
        """Buttons' accessible names begin with their icon's."""
        return self.page.get_by_role("button", name=re.compile(rf"(^|\s){re.escape(name)}$")).first

    def card(self, method):
        return self.page.locator(f".rc-card.rc-{method}")

    def field(self, label):
        return self.page.get_by_role("textbox", name=label, exact=True).first

    def shows(self, text):
        expect(self.page.get_by_test_id("stMain")).to_contain_text(text)

    def lists(self, text):
        """In a table. Its canvas holds the cells as text for screen readers."""
        expect(self.page.locator("canvas td", has_text=text).first).to_be_attached()

    def settle(self):
        """Waits until the page's script has run and nothing on it is left over."""
        expect(self.page.locator("[data-test-script-state=notRunning]")).to_be_attached()
        expect(self.page.locator("[data-stale=true]")).to_have_count(0)

    def solved(self):
        expect(self.card("anneal")).to_contain_text(re.compile("than (LPT|EDD)"))
        expect(self.button("Stop")).to_have_count(0)
        self.settle()

    def go(self, name):
        self.page.get_by_test_id("stTopNavLink").filter(has_text=name, visible=True).first.click()
        expect(self.page).to_have_title(f"{name} · robocell")
        self.settle()

    def tab(self, name):
        self.page.get_by_role("tab", name=name).click()
        self.settle()

    def choose(self, label, option):
        menu = self.page.get_by_role("combobox", name=label, exact=True)
        wanted = self.page.get_by_role("option", name=option)
        menu.click()
        try:
            wanted.click(timeout=5000)
        except BrowserTimeout:
            # The scroll that brought the menu into view can end late, which closes its list.
            if menu.get_attribute("aria-expanded") != "true":
                menu.click()
            wanted.click()

    def press(self, label):
        self.page.get_by_test_id("stButtonGroup").get_by_text(label, exact=True).first.click()

    def sample(self, name):
        self.choose("Lot", re.compile(f"^Sample: .*{re.escape(name)}"))
        expect(self.page.locator(".rc-heading")).to_contain_text(name)
        self.settle()

    def type(self, label, text):
        self.field(label).fill(text)
        self.field(label).press("Enter")

    def upload(self, name, content):
        file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
        self.page.locator("input[type=file]").first.set_input_files(file)

    def download(self, label):
        with self.page.expect_download() as started:
            self.button(label).click()
        return started.value.path().read_bytes()

    def click_cell(self, x, row, row_height=35):
        """Tables are drawn on a canvas, so their cells are found by position."""
        self.settle()
        self.page.locator(".dvn-scroller").first.click(
            position={"x": x, "y": row_height * (row + 0.5)}
        )

    def select_cell(self, x, row, row_height=35):
        # A click on a cell that is selected already would open it.
        selected = self.page.locator("canvas td[aria-selected=true]")
        self.page.keyboard.press("Escape")
        expect(selected).to_have_count(0)
        self.click_cell(x, row, row_height)
        expect(selected).to_have_count(1)

    def edit_cell(self, x, row, text, row_height=35):
        self.select_cell(x, row, row_height)
        self.page.keyboard.press("Enter")
        editor = self.page.locator("#portal textarea")
        editor.fill(text)
        editor.press("Enter")

    def chart(self, within=None):
        """On the Schedule page, `within` is "schedules" or "searches"."""
        area = self.page.locator(f".st-key-{within}") if within else self.page
        chart = area.locator(".js-plotly-plot").last
        expect(chart).to_be_visible()
        return chart

    def zoom(self, chart, first, last):
        """Drags between two shares of the chart's width."""
        box, mouse = chart.locator(".nsewdrag").first.bounding_box(), self.page.mouse
        y = box["y"] + box["height"] / 2
        mouse.move(box["x"] + first * box["width"], y)
        mouse.down()
        mouse.move(box["x"] + last * box["width"], y, steps=4)
        mouse.up()

    def point_at(self, mark):
        """Plotly covers its marks with a layer that takes the mouse. Returns the position."""
        box = mark.bounding_box()
        position = box["x"] + 2, box["y"] + box["height"] / 2
        self.page.mouse.move(*position)
        return position
