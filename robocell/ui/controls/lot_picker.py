"""The top of the sidebar: the user's lots and the samples, Undo, and the upload."""

from functools import partial

import streamlit as st

from robocell.ui.controls import saved_lots
from robocell.ui.controls.upload import uploader
from robocell.ui.controls.widgets import Binding, labelled, menu
from robocell.ui.state.samples import SAMPLES, sample_address
from robocell.ui.state.workspace import Workspace
from robocell.ui.views.messages import attempt

_LOTS_IN_THE_MENU = 4


def show(workspace: Workspace) -> None:
    shelf = workspace.shelf
    lots = {entry.id: entry.name for entry in shelf.desk.lots[:_LOTS_IN_THE_MENU]}
    lots |= {lot.id: f"{lot.name} (not saved)" for lot in shelf.waiting}
    lots |= {sample_address(name): f"Sample: {name}" for name in SAMPLES}
    lots = {shelf.lot.address: workspace.name} | lots if shelf.lot.address not in lots else lots
    binding = labelled(Binding("lot", shelf.lot.address, workspace.reopen), lots)
    menu("Lot", lots, binding, label_visibility="collapsed", filter_mode=None)
    with st.container(horizontal=True, wrap=False, vertical_alignment="center", key="lot_actions"):
        for label, back in (("Undo", True), ("Redo", False)):
            st.button(
                label,
                f"{label} edit",
                on_click=attempt(partial(workspace.undo, back)),
                type="tertiary",
                icon=f":material/{label.lower()}:",
                disabled=not shelf.can_step(back),
            )
        saved_lots.button(workspace)
    uploader(workspace)
