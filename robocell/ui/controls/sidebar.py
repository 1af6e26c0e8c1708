"""The lot and the robot's timings. Each page adds the search's settings that it uses."""

import streamlit as st

from robocell.ui.controls import lot_picker
from robocell.ui.controls.widgets import Binding, typed_slider
from robocell.ui.state.workspace import Workspace

_ROBOT_TIMES = [half / 2 for half in range(41)]


def show(workspace: Workspace) -> None:
    lot_picker.show(workspace)
    _robot(workspace)


def show_credit() -> None:
    st.markdown(
        "**The paper**\n\nG. Didem Batur and Serpil Erol, *Using Simulated Annealing for Flexible "
        "Robotic Cell Scheduling* (2016)."
    )
    st.caption("This page works on the paper's lots. Your own lot and settings stay as they are.")


def cell_setting(workspace: Workspace, name: str) -> Binding:
    value = getattr(workspace.form, name)
    return Binding(name, value, lambda new: workspace.change_cell(**{name: new}))


def _robot(workspace: Workspace) -> None:
    by_station, by_matrix = workspace.form.per_station, workspace.form.layout == "own"
    typed_slider(
        "Handling: set on the Cell page" if by_station else "Handling ε (s)",
        _ROBOT_TIMES,
        cell_setting(workspace, "epsilon"),
        "How long the robot takes to pick a part up or to put it down, at any station.",
        disabled=by_station,
    )
    typed_slider(
        "Travel: set on the Cell page" if by_matrix else "Travel δ (s)",
        _ROBOT_TIMES,
        cell_setting(workspace, "delta"),
        "How long the robot takes from one station to the next, loaded or empty.",
        disabled=by_matrix,
    )
