"""The offer of a better schedule that a what-if, a seed or a temperature has found."""

import streamlit as st

from robocell.analysis.savings import amount
from robocell.analysis.searches import Figures
from robocell.problem.values import counted, format_time
from robocell.ui.state import today
from robocell.ui.state.run import Run
from robocell.ui.state.workspace import Workspace
from robocell.ui.views.messages import attempt, notice


def show(workspace: Workspace, run: Run) -> None:
    better = today.better_schedule(workspace, run)
    if better is None:
        st.empty()
        return
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        notice(_offer(Figures.of(better), today.figures_on_screen(run)), "finding")
        st.button(
            "Adopt it",
            on_click=attempt(lambda: today.adopt(workspace, run, better)),
            type="primary",
            icon=":material/check:",
            help="Every page and export then uses it.",
        )


def _offer(better: Figures, shown: Figures) -> str:
    """Lateness comes first, so a better schedule can be longer. The user is told."""
    words = f"It takes {format_time(better.makespan)}"
    if saved := shown.makespan - better.makespan:
        words += f", which is {amount(saved)} {'shorter' if saved > 0 else 'longer'}"
    if less := shown.lateness - better.lateness:
        words += f". It has {amount(less)} less weighted lateness"
    if better.on_time != shown.on_time:
        words += f", and {counted(better.on_time, 'order')} on time in place of {shown.on_time:,}"
    return f"A better schedule for this very lot and cell has turned up. {words}."
