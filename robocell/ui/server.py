"""What the web server does besides running pages."""

import ctypes
import platform
import secrets
import sys
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager, suppress
from pathlib import Path

import click
from starlette.middleware import Middleware
from starlette.middleware.base import BaseHTTPMiddleware, RequestResponseEndpoint
from starlette.requests import Request
from starlette.responses import FileResponse, Response
from starlette.routing import Route
from streamlit.web import cli

from robocell.analysis.batch import stop_all
from robocell.ui import warm_up
from robocell.web import PLOTLY_SCRIPT

SHELL = Path(__file__).with_name("shell.py")
BROWSER_COOKIE = "robocell_browser"
PLOTLY_ROUTE = "robocell-plotly.js"
_M_MMAP_THRESHOLD = -3


async def _plotly(_request: Request) -> Response:
    return FileResponse(PLOTLY_SCRIPT, media_type="text/javascript")


async def _name_the_browser(request: Request, call_next: RequestResponseEndpoint) -> Response:
    """Ties workspaces to a browser, so that a copied link does not hand one over."""
    response = await call_next(request)
    if BROWSER_COOKIE not in request.cookies and "text/html" in request.headers.get("accept", ""):
        response.set_cookie(BROWSER_COOKIE, secrets.token_urlsafe(), 365 * 86400, httponly=True)
    return response


ROUTES = [Route(f"/{PLOTLY_ROUTE}", _plotly)]
MIDDLEWARE = [Middleware(BaseHTTPMiddleware, dispatch=_name_the_browser)]


@asynccontextmanager
async def lifespan(_app: object) -> AsyncIterator[None]:
    # A search needs the GIL for an instant between two kernel calls, and waits this long for it.
    sys.setswitchinterval(0.0005)
    if platform.libc_ver()[0] == "glibc":
        # Otherwise each thread's heap keeps the freed arrays of a large lot, 200 MB in all.
        ctypes.CDLL(None).mallopt(_M_MMAP_THRESHOLD, 2**19)
    try:
        with warm_up.in_the_background():
            yield
    finally:
        stop_all()


def serve(app: Path, flags: Sequence[str]) -> None:
    with suppress(click.Abort):  # Ctrl-C
        cli.main(["run", str(app), *flags], prog_name="streamlit", standalone_mode=False)
