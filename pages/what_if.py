"""What to buy or speed up, for the user's own lot."""

from functools import partial

import streamlit as st

from robocell.analysis import what_if
from robocell.analysis.batch import Batch
from robocell.charts.what_if import MEASURES, heat_map, savings_chart
from robocell.problem.model import has_due_dates
from robocell.problem.values import format_time
from robocell.schedule.findings import describe_cell, describe_lot
from robocell.schedule.result import describe_gap
from robocell.ui.controls import search_settings
from robocell.ui.controls.widgets import choice, tabs
from robocell.ui.session import current_workspace
from robocell.ui.views.live import follow, job_controls
from robocell.ui.views.messages import heading, notice
from robocell.ui.views.plot import plot

TABS = ("Upgrades", "Handling and travel")
DUE_DATES = (
    "This lot has due dates, which every schedule puts before its makespan. This page compares "
    "makespans alone, and its gaps are proven only among schedules that are as punctual."
)

workspace = current_workspace()
search_settings.show_for_what_if(workspace)
problem, tuning = workspace.problem, workspace.tuning
settings = what_if.settings_for(problem, tuning)


def show_upgrades(batch: Batch[what_if.Option]) -> None:
    options = batch.results
    if ranked := what_if.savings(options):
        today = options[0]
        notice(None if batch.running else what_if.recommendation(ranked), "finding")
        plot(savings_chart(ranked), "savings")
        st.caption(
            f"Today's cell takes {format_time(today.makespan)}, "
            f"{describe_gap(today.makespan, today.lower_bound)}. Whiskers span what the lower "
            "bounds prove, and a longer time limit may narrow them. Where steps are tied to "
            "machines, the one with the most work gets a twin. An upgrade that the cell has "
            "already, or that would change nothing, is left out."
        )


def show_sweep(batch: Batch[what_if.Tile], measure: str) -> None:
    if tiles := batch.results:
        plot(heat_map(workspace.jobs["sweep"].inputs[0].cell, tiles, measure), "heat map")
        worst = max(tiles, key=lambda tile: tile.makespan / tile.lower_bound)
        st.caption(
            f"Every tile is {describe_gap(worst.makespan, worst.lower_bound)}. A difference "
            "between two tiles counts only if it is larger than their gaps, which hovering shows."
        )


heading(
    "What should we buy or speed up?",
    f"{workspace.name} · {describe_lot(problem)} · {describe_cell(problem.cell)}",
)
notice(DUE_DATES if has_due_dates(problem) else None, "info")
upgrades, sweep = tabs(TABS, workspace.view, "what_if_tab")
if upgrades.open:
    with upgrades:
        st.caption(
            "Solves this lot with one more machine, a second gripper, parking for parts between "
            "steps, and 20 % quicker handling, travel or machining, and ranks the time saved."
        )
        if workspace.is_quick and "upgrades" not in workspace.jobs:
            workspace.start_job("upgrades", what_if.try_upgrades, (problem, settings))
        if ranking := job_controls(
            workspace, "upgrades", "Rank the upgrades", what_if.try_upgrades, (problem, settings)
        ):
            follow(ranking.batch, partial(show_upgrades, ranking.batch))
if sweep.open:
    with sweep:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption("Solves this lot for slower and quicker robots, around today's.")
            measure = choice(
                "Show", MEASURES, workspace.view, "measure", label_visibility="collapsed"
            )
        if tiles := job_controls(
            workspace, "sweep", "Draw the heat map", what_if.sweep, (problem, settings)
        ):
            follow(tiles.batch, partial(show_sweep, tiles.batch, measure))
