"""Tells browsers apart by a cookie, so that a copied link does not hand work over."""

import getpass
import hashlib
import platform
import secrets
from collections.abc import Mapping
from contextlib import suppress

from starlette.concurrency import run_in_threadpool
from starlette.middleware.base import RequestResponseEndpoint
from starlette.requests import Request
from starlette.responses import RedirectResponse, Response

from robocell.storage.database import StoreError
from robocell.storage.store import Store

_COOKIE = "robocell_browser"
_COOKIE_SECONDS = 400 * 86400
_LAUNCH = "launch"

_launches: dict[str, Store] = {}


def visitor_of(cookies: Mapping[str, str]) -> str | None:
    """The store holds this, and not the cookie itself."""
    cookie = cookies.get(_COOKIE)
    return hashlib.sha256(cookie.encode()).hexdigest()[:32] if cookie else None


def launch_query(store: Store) -> str:
    """Works once. The browser that robocell opens finds its lots even without the old cookie."""
    key = secrets.token_urlsafe()
    _launches[key] = store
    return f"?{_LAUNCH}={key}"


async def name_the_browser(request: Request, call_next: RequestResponseEndpoint) -> Response:
    if "text/html" not in request.headers.get("accept", ""):
        return await call_next(request)
    cookie = request.cookies.get(_COOKIE) or secrets.token_urlsafe()
    if _LAUNCH in request.query_params:
        if store := _launches.pop(request.query_params[_LAUNCH], None):
            # The page says so if the store cannot be used.
            with suppress(StoreError):
                visitor = visitor_of({_COOKIE: cookie}) or ""
                await run_in_threadpool(store.hand_over, _account(), visitor)
        response: Response = RedirectResponse("./")
    else:
        response = await call_next(request)
    # Every visit renews it.
    response.set_cookie(_COOKIE, cookie, _COOKIE_SECONDS, httponly=True)
    return response


def _account() -> str:
    try:
        user = getpass.getuser()
    except (ImportError, KeyError, OSError):
        user = ""
    return f"{user}@{platform.node()}"
