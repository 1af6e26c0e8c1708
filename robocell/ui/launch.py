"""What the user sees when the server has started: its address, its folder and a browser."""

import os
import sqlite3
import sys
import threading
import webbrowser
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

import streamlit as st

from robocell.storage.database import StoreError, lock_on
from robocell.storage.store import Store
from robocell.ui.visitors import launch_query


def own_url() -> str:
    address = st.get_option("server.address") or "localhost"
    host = "localhost" if address in ("0.0.0.0", "::") else address
    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    path = st.get_option("server.baseUrlPath").strip("/")
    origin = f"{scheme}://{f'[{host}]' if ':' in host else host}:{st.get_option('server.port')}"
    return f"{origin}/{path}" if path else origin


@contextmanager
def announced(store: Store | None, opens_browser: bool) -> Iterator[None]:
    with ExitStack() as while_serving:
        lines = [f"robocell is running. Ctrl-C stops it.\nURL: {own_url()}"]
        lines += _about(store, while_serving) if store else ["Nothing is saved."]
        print("\n".join(lines), flush=True)
        if opens_browser and _has_a_screen():
            url = f"{own_url()}/{launch_query(store) if store else ''}"
            # Some browsers' commands return only when the browser is closed.
            threading.Thread(target=webbrowser.open, args=[url], daemon=True).start()
        yield


def _about(store: Store, while_serving: ExitStack) -> list[str]:
    assert store.folder
    try:
        store.desk("")
    except StoreError as error:
        return [f"Nothing can be saved for now. {error}"]
    lines = [f"Work is saved in {store.folder}", *store.news]
    try:
        while_serving.enter_context(lock_on(store.folder / "serving.lock", 0))
    except (sqlite3.Error, OSError):
        lines.append("Another robocell uses that folder too. Both show the same saved lots.")
    return lines


def _has_a_screen() -> bool:
    """Without one, a text browser would take over the terminal."""
    variables = ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")
    return sys.platform in ("win32", "darwin") or any(map(os.environ.get, variables))
