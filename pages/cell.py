"""The cell's machines, grippers, handling and travel, beside a drawing of it."""

import streamlit as st

from robocell.problem.cell import MAX_MACHINES, detour_warning
from robocell.ui.controls import cell_tables
from robocell.ui.controls.sidebar import cell_setting
from robocell.ui.controls.widgets import buttons, toggle
from robocell.ui.session import current_workspace
from robocell.ui.state.cell_form import LAYOUTS
from robocell.ui.views.messages import heading, notice
from robocell.ui.views.plot import mount
from robocell.web.scenes import cell_scene

workspace = current_workspace()
form, cell = workspace.form, workspace.problem.cell

heading("Cell", "Describe the cell that you have. Every other page follows it.")
settings, drawing = st.columns([4, 5], gap="medium")
with settings:
    buttons(
        "Machines",
        {count: str(count) for count in range(1, MAX_MACHINES + 1)},
        cell_setting(workspace, "machines"),
        help="They stand between the input and the output.",
    )
    buttons(
        "Gripper",
        {1: "Single", 2: "Dual"},
        cell_setting(workspace, "grippers"),
        help="With a dual gripper, the robot can unload and reload a machine in one visit.",
    )
    buttons(
        "Travel",
        LAYOUTS,
        cell_setting(workspace, "layout"),
        help="On a **rail**, each step along the line takes δ. In a **ring**, the robot stands in "
        "the middle and turns the shorter way, at δ a step. Or enter your **own** times.",
    )
    toggle(
        "A handling time for each station",
        cell_setting(workspace, "per_station"),
        help="Doors and chucks make a machine slower to serve than a tray.",
    )
    if form.per_station:
        cell_tables.show_handling(workspace)
scene = cell_scene(cell)
# A long rail needs the page's whole width.
with drawing if scene["ring"] or cell.machines <= 3 else st.container():
    mount("cell", scene, "cell drawing")

with st.container():
    if form.layout == "own":
        cell_tables.show_matrix(workspace)
notice(detour_warning(cell), "warning")
st.caption(
    "Changeover times, and the machines that may run a part, are columns of the part list: "
    "see the Parts tab under Schedule."
)
