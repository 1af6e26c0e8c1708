"""The names under which the server answers."""

import ipaddress
import sys
from fnmatch import fnmatchcase
from urllib.parse import urlsplit

import streamlit as st
from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketClose

_THIS_COMPUTER = ("localhost", "127.0.0.1", "::1")
_MOST_REPORTED = 20


def allowed_hosts(address: str, named: list[str]) -> list[str]:
    """Empty allows any: a server that is open to a network cannot know what it is called there."""
    try:
        is_local = ipaddress.ip_address(address).is_loopback
    except ValueError:
        is_local = address == "localhost"
    return [*dict.fromkeys([*_THIS_COMPUTER, address, *named])] if is_local or named else []


class KnownHostsOnly:
    """Keeps out other sites' pages, and says how to let a proxy in.

    Streamlit would check a foreign origin too, but only after it has asked a public service
    for this computer's address.
    """

    def __init__(self, app: ASGIApp) -> None:
        self._app = app
        self._reported: set[str] = set()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        stranger = _stranger_in(scope)
        if stranger is None:
            await self._app(scope, receive, send)
            return
        message = (
            f"robocell does not answer to the name {stranger!a}. "
            "If that is its address, start it with --allow-host and that name."
        )
        if stranger not in self._reported and len(self._reported) < _MOST_REPORTED:
            self._reported.add(stranger)
            print(message, file=sys.stderr)
        refusal = PlainTextResponse(message, 403) if scope["type"] == "http" else WebSocketClose()
        await refusal(scope, receive, send)


def _stranger_in(scope: Scope) -> str | None:
    if scope["type"] == "lifespan":
        return None
    headers = Headers(scope=scope)
    host, origin = headers.get("host", ""), headers.get("origin")
    origins = [*st.get_option("server.corsAllowedOrigins"), st.get_option("browser.serverAddress")]
    known = [*map(_name_in, origins), "localhost", "127.0.0.1"]
    hosts = st.get_option("server.allowedHosts")
    if not hosts and allowed_hosts(address := st.get_option("server.address") or "", []):
        hosts = allowed_hosts(address, known)
    if hosts and not any(fnmatchcase(_name_in(host), pattern.lower()) for pattern in hosts):
        return _name_in(host)
    is_checked = scope["type"] == "websocket" and st.get_option("server.enableCORS")
    if is_checked and origin is not None and origin.partition("://")[2] != host:
        return None if "://" in origin and _name_in(origin) in known else _name_in(origin)
    return None


def _name_in(address: str) -> str:
    try:
        return urlsplit(address if "://" in address else f"//{address}").hostname or address
    except ValueError:
        return address
