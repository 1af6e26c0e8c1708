"""The cell's machines, grippers, handling and travel, beside a drawing of it, and its calendar."""

import streamlit as st

from robocell.problem.cell import MAX_MACHINES, detour_warning
from robocell.schedule.clock import has_dates
from robocell.ui.controls import calendar_tables, cell_tables
from robocell.ui.controls.sidebar import cell_setting
from robocell.ui.controls.widgets import buttons, menu, number_field, tabs, toggle
from robocell.ui.session import current_workspace
from robocell.ui.state.cell_form import LAYOUTS
from robocell.ui.views.messages import attempt, heading, notice
from robocell.ui.views.plot import mount
from robocell.web.scenes import cell_scene

TABS = ("Machines and robot", "Shifts and downtime")

workspace = current_workspace()
form, cell = workspace.form, workspace.problem.cell


def show_machines() -> None:
    with st.container(horizontal=True):
        menu(
            "Machines",
            {count: str(count) for count in range(1, MAX_MACHINES + 1)},
            cell_setting(workspace, "machines"),
            width=90,
            help="They stand between the input and the output. A wash, flip or gauge station "
            "counts as a machine.",
        )
        buttons(
            "Gripper",
            {1: "Single", 2: "Dual"},
            cell_setting(workspace, "grippers"),
            help="With a dual gripper, the robot can unload and reload a machine in one visit.",
        )
        has_routes = any(len(part.steps) > 1 for part in workspace.problem.parts)
        number_field(
            "Parking",
            cell_setting(workspace, "parking"),
            width=90,
            disabled=not (has_routes or cell.parking),
            help="Places at the input where a part can wait between two steps, and free its "
            "machine." + ("" if has_routes else " No part of this lot has more than one step."),
        )
        buttons(
            "Travel",
            LAYOUTS,
            cell_setting(workspace, "layout"),
            help="On a **rail**, each step along the line takes δ. In a **ring**, the robot "
            "stands in the middle and turns the shorter way, at δ a step. Or enter your **own** "
            "times.",
        )
    cell_tables.show_names(workspace)
    toggle(
        "A handling time for each station",
        cell_setting(workspace, "per_station"),
        help="Doors and chucks make a machine slower to serve than a tray.",
    )
    with st.container():
        if form.per_station:
            cell_tables.show_handling(workspace)
    mount("cell", cell_scene(cell), "cell drawing")

    with st.container():
        if form.layout == "own":
            cell_tables.show_matrix(workspace)
    notice(detour_warning(cell), "warning")
    st.caption(
        "Routes, changeover times and the machines that may run a step belong to the part list: "
        "see the Parts tab under Schedule."
    )


def begin_the_calendar() -> None:
    calendar_tables.start_now(workspace)
    workspace.view["cell_tab"] = TABS[1]


heading("Cell", "Describe the cell that you have. Every other page follows it.")
if has_dates(workspace.problem):
    machines, calendar = tabs(TABS, workspace.view, "cell_tab")
    if machines.open:
        with machines:
            show_machines()
    if calendar.open:
        with calendar:
            calendar_tables.show(workspace)
else:
    show_machines()
    st.button(
        "Plan against the clock",
        on_click=attempt(begin_the_calendar),
        type="tertiary",
        icon=":material/schedule:",
        help="Gives the plan a start, and lets you enter shifts and downtime.",
    )
