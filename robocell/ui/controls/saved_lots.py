"""The list of a visitor's lots, and what there is to say about saving them."""

from collections.abc import Callable
from datetime import datetime
from typing import Any

import streamlit as st

from robocell.problem.errors import InputError
from robocell.storage.store import Entry
from robocell.ui.controls.widgets import Binding, text_field
from robocell.ui.state.shelf import Shelf, new_id
from robocell.ui.state.workspace import Workspace
from robocell.ui.views.messages import notice

_MOST_LISTED = 12
_NO_COOKIE = (
    "This browser does not keep robocell's cookie, so nothing is saved and a reload starts "
    "afresh. Allow the cookie, or save a scenario under Export."
)


def show_news(workspace: Workspace) -> None:
    shelf = workspace.shelf
    if not (shelf.trouble or shelf.news or not shelf.visitor):
        st.empty()
        return
    with st.container():
        if shelf.trouble:
            notice(
                f"Your changes are not being saved. {shelf.trouble} robocell holds your changes "
                "for as long as it runs, and saves them as soon as it can. To be safe, save a "
                "scenario under Export.",
                "error",
            )
        elif not shelf.visitor:
            notice(_NO_COOKIE, "warning")
        if shelf.news:
            with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
                notice("\n".join(dict.fromkeys(shelf.news)), "warning")
                st.button("OK", "news read", on_click=shelf.news.clear)


def button(workspace: Workspace) -> None:
    state = st.session_state
    icon = ":material/folder_open:"
    if st.button("My lots", "my lots", type="tertiary", icon=icon):
        state["lots dialog"] = {}
    # The page is drawn again whenever a search ends, and the dialog must outlast that.
    if "lots dialog" in state:
        _dialog(workspace, state["lots dialog"])


def _close() -> None:
    st.session_state.pop("lots dialog", None)


@st.dialog("My lots", width="medium", on_dismiss=_close)
def _dialog(workspace: Workspace, dialog: dict[str, str]) -> None:
    if dialog.pop("has changed", None):
        st.rerun()
    lots = workspace.shelf.desk.lots
    notice(dialog.get("refusal"), "error")
    st.caption(
        "To rename a lot, type over its name."
        if lots
        else "You have no lots yet. Upload a part list, or change a sample."
    )
    if len(lots) > _MOST_LISTED:
        wanted = st.text_input("Find a lot", key="find a lot").strip().casefold()
        lots = tuple(lot for lot in lots if wanted in lot.name.casefold())
    for lot in lots[:_MOST_LISTED]:
        _show_row(workspace, lot, dialog)
    if len(lots) > _MOST_LISTED:
        st.caption(f"These are the newest {_MOST_LISTED} of {len(lots):,}.")
    notice(_where(workspace.shelf), "info")


def _show_row(workspace: Workspace, lot: Entry, dialog: dict[str, str]) -> None:
    store, visitor = workspace.shelf.store, workspace.shelf.visitor

    def do(action: Callable[..., object], *arguments: str) -> None:
        """A refusal is shown in the dialog, as the page is behind it."""
        dialog.clear()
        dialog["has changed"] = "yes"
        try:
            action(*arguments)
        except InputError as error:
            dialog["refusal"] = f"{error} Nothing was changed."

    def reopen() -> None:
        workspace.reopen(lot.id)
        _close()

    def act(label: str, action: Callable[..., object], *arguments: str, **looks: Any) -> None:
        st.button(label, f"{label} {lot.id}", on_click=do, args=(action, *arguments), **looks)

    with st.container(horizontal=True, vertical_alignment="center", key=f"lot_{lot.id}"):
        name = Binding(f"name {lot.id}", lot.name, lambda n: do(store.rename, visitor, lot.id, n))
        text_field("Name", name, label_visibility="collapsed")
        if dialog.get("deleting") == lot.id:
            st.caption("This cannot be undone.", width=130)
            act("Delete for good", workspace.delete, lot.id, type="primary")
            act("Keep", bool)
            return
        changed = datetime.fromtimestamp(lot.changed)
        st.caption(f"{lot.summary}  \n{changed:%Y-%m-%d %H:%M}", width=150)
        act("Open", reopen, disabled=lot.id == workspace.shelf.lot.id)
        act("Copy", lambda: store.copy(visitor, lot.id, new_id()))
        act("Delete", lambda: dialog.update(deleting=lot.id))


def _where(shelf: Shelf) -> str:
    if shelf.store.folder is None:
        return "Nothing is saved: these lots last only until robocell stops."
    return f"Every change is saved in {shelf.store.folder}. Only this browser sees these lots."
