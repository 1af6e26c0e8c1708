"""What the web server does besides running pages."""

import ctypes
import platform
import sys
import threading
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager, suppress
from functools import cache
from pathlib import Path

import click
import streamlit as st
from starlette.middleware import Middleware
from starlette.middleware.base import BaseHTTPMiddleware
from starlette.requests import Request
from starlette.responses import FileResponse, Response
from starlette.routing import Route
from streamlit.web import cli

from robocell.analysis.batch import stop_all
from robocell.storage.store import Store
from robocell.ui import warm_up
from robocell.ui.hosts import KnownHostsOnly
from robocell.ui.launch import announced
from robocell.ui.locations import data_folder
from robocell.ui.state.tabs import Tabs
from robocell.ui.visitors import name_the_browser
from robocell.web import PLOTLY_SCRIPT

SHELL = Path(__file__).with_name("shell.py")
PLOTLY_ROUTE = "robocell-plotly.js"
_M_MMAP_THRESHOLD = -3

_browser_wanted = threading.Event()


async def _plotly(_request: Request) -> Response:
    return FileResponse(PLOTLY_SCRIPT, media_type="text/javascript")


# Pages ask for it beside their own address, which may have a base path.
ROUTES = [Route(f"{base}/{PLOTLY_ROUTE}", _plotly) for base in ("", "/{base:path}")]
MIDDLEWARE = [Middleware(KnownHostsOnly), Middleware(BaseHTTPMiddleware, dispatch=name_the_browser)]


@cache
def tabs() -> Tabs:
    folder = data_folder()
    return Tabs(Store(folder) if folder else None)


@asynccontextmanager
async def lifespan(_app: object) -> AsyncIterator[None]:
    # A search needs the GIL for an instant between two kernel calls, and waits this long for it.
    sys.setswitchinterval(0.0005)
    if sys.platform == "linux" and platform.libc_ver()[0] == "glibc":
        # Otherwise each thread's heap keeps the freed arrays of a large lot, 200 MB in all.
        ctypes.CDLL(None).mallopt(_M_MMAP_THRESHOLD, 2**19)
    opens_browser = _browser_wanted.is_set() or not st.get_option("server.headless")
    with tabs().saving_results(), warm_up.in_the_background():
        try:
            with announced(tabs().store, opens_browser):
                yield
        finally:
            stop_all()


def serve(app: Path, flags: Sequence[str], opens_browser: bool) -> None:
    """Streamlit stays headless. It would open no browser for this kind of app, only advertise."""
    if opens_browser:
        _browser_wanted.set()
    arguments = ["run", str(app), "--server.headless=true", *flags]
    with suppress(click.Abort):  # Ctrl-C
        cli.main(arguments, prog_name="streamlit", standalone_mode=False)
