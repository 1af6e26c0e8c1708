"""The offer of a better schedule that a what-if, a seed or a temperature has found."""

import streamlit as st

from robocell.analysis.savings import amount
from robocell.problem.values import format_time
from robocell.ui.state import today
from robocell.ui.state.run import Run
from robocell.ui.state.workspace import Workspace
from robocell.ui.views.messages import attempt, notice


def show(workspace: Workspace, run: Run) -> None:
    better = today.better_schedule(workspace, run)
    if better is None:
        st.empty()
        return
    shown = today.best_on_screen(run)
    gain = f"is {amount(shown.makespan - better.makespan)} shorter"
    if better.lateness < shown.lateness:
        gain = f"has {amount(shown.lateness - better.lateness)} less weighted lateness"
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        notice(
            f"A better schedule for this very lot and cell has turned up. It {gain}, and takes "
            f"{format_time(better.makespan)}.",
            "finding",
        )
        st.button(
            "Adopt it",
            on_click=attempt(lambda: today.adopt(workspace, run, better)),
            type="primary",
            icon=":material/check:",
            help="Every page and export then uses it.",
        )
