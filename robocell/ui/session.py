"""Finds a visitor's workspace, by a token in the address, so that it outlives a reload."""

import secrets
import threading
from collections import OrderedDict

import streamlit as st

from robocell.ui.server import BROWSER_COOKIE
from robocell.ui.state.workspace import Workspace
from robocell.ui.views.messages import refuse

MOST_WORKSPACES = 40
_MOST_UNITS = 300_000
_TOKEN = "w"

# By browser and token, the least recently used first.
_workspaces: OrderedDict[tuple[str, str], Workspace] = OrderedDict()
_lock = threading.Lock()


def current_workspace() -> Workspace:
    browser = str(st.context.cookies.get(BROWSER_COOKIE))
    in_address = st.query_params.get(_TOKEN)
    token = st.session_state.get(_TOKEN) or in_address or ""
    with _lock:
        workspace = _workspaces.get((browser, token))
        if workspace:
            _workspaces.move_to_end((browser, token))
    if workspace is None:
        if token:
            refuse(
                "The work behind this address is from another browser, or is no longer kept. "
                "This is a fresh start. To keep or share work, save it as a scenario."
            )
        token, workspace = secrets.token_urlsafe(9), Workspace()
        with _lock:
            _workspaces[browser, token] = workspace
    _make_room()
    st.session_state[_TOKEN] = token
    if in_address != token:
        st.query_params[_TOKEN] = token
    return workspace


def _make_room() -> None:
    with _lock:
        while (
            len(_workspaces) > MOST_WORKSPACES
            or sum(workspace.problem.units for workspace in _workspaces.values()) > _MOST_UNITS
        ):
            _workspaces.popitem(last=False)[1].close()
