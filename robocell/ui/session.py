"""Finds a tab's workspace: by the browser's cookie, and the lot that the address names."""

import secrets

import streamlit as st

from robocell.ui.server import tabs
from robocell.ui.state.workspace import Workspace
from robocell.ui.visitors import visitor_of

_ADDRESS = "w"


def enter_workspace() -> Workspace:
    """Once for each run of a page. It saves what the user has just changed."""
    state = st.session_state
    tab = _connect(state.setdefault("tab", secrets.token_hex()))
    held: Workspace | None = state.get("workspace")
    address = held.shelf.lot.address if held else st.query_params.get(_ADDRESS)
    workspace = tabs().workspace_for(tab, visitor_of(st.context.cookies), address, held)
    state["workspace"] = workspace
    workspace.keep_up()
    if st.query_params.get(_ADDRESS) != workspace.shelf.lot.address:
        st.query_params[_ADDRESS] = workspace.shelf.lot.address
    return workspace


def current_workspace() -> Workspace:
    workspace: Workspace = st.session_state["workspace"]
    return workspace


@st.fragment(run_every="1h")
def redraw_on_reconnection() -> None:
    """Only a page with a timer runs again when the server is back. Others lose the next click."""


def _disconnect(tab: str) -> None:
    tabs().connected.discard(tab)


@st.cache_resource(scope="session", on_release=_disconnect, show_spinner=False)
def _connect(tab: str) -> str:
    tabs().connected.add(tab)
    return tab
