"""Today's schedule against upgraded cells, and against slower and quicker robots."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any, NamedTuple

import streamlit as st

from robocell.analysis.batch import Batch
from robocell.analysis.savings import LEAST_PERCENT, Saving, recommendation, savings, share_freed
from robocell.analysis.searches import Figures, Searches, rank, settings_for
from robocell.analysis.upgrades import try_upgrades
from robocell.analysis.what_if import sweep, tiles_beside
from robocell.charts.what_if import MEASURES, describe_figures, heat_map, rate, savings_chart
from robocell.problem.model import has_due_dates
from robocell.problem.values import format_time, to_ms
from robocell.schedule.clock import Clock
from robocell.schedule.orders import on_time
from robocell.schedule.result import Result
from robocell.schedule.timeline import timeline_of
from robocell.ui.controls import payback
from robocell.ui.controls.widgets import choice
from robocell.ui.state import today
from robocell.ui.state.run import Run
from robocell.ui.state.workspace import Workspace
from robocell.ui.views.live import follow, job_controls
from robocell.ui.views.messages import notice, show_table, without_empty_columns
from robocell.ui.views.plot import plot


class _Comparison(NamedTuple):
    """A job's searches, and the schedule that they are held against."""

    batch: Batch[Any]
    plan: Result
    figures: Figures


def show_today(workspace: Workspace, run: Run) -> None:
    if today.is_settled(workspace, run):
        st.text(f"Today: {describe_figures(today.figures_on_screen(run), run.problem)}")
    elif run.batch.running:
        st.text("Every comparison starts from today's schedule, which is being searched for.")
    else:
        st.text("Every comparison starts from today's schedule. Press Run first.")


def _compare(
    workspace: Workspace, run: Run, label: str, start: Callable[..., Batch[Any]], unasked: bool
) -> _Comparison | None:
    if not today.is_settled(workspace, run):
        return None
    plan, settings = today.best_on_screen(run), settings_for(run.problem, workspace.tuning)
    inputs, job = (plan, settings), workspace.jobs.get(label)
    if job and job.inputs[0].problem.parts != plan.problem.parts:
        workspace.jobs.pop(label).batch.stop()
        job = None
    if job and (job.inputs[0].problem, job.inputs[1]) == (plan.problem, settings):
        # A job holds for the schedule that it started from, and for the one that it offered.
        assert isinstance(job.batch, Searches)
        if rank(plan) in map(rank, filter(None, (job.inputs[0], job.batch.best.result))):
            job = workspace.jobs[label] = replace(job, inputs=inputs)
        # After any other, its figures would show a second "today".
        unasked = True
    if unasked and (job is None or job.inputs != inputs):
        workspace.start_job(label, start, inputs)
    if not (job := job_controls(workspace, label, label, start, inputs)):
        return None
    figures = today.figures_on_screen(run) if job.inputs == inputs else Figures.of(job.inputs[0])
    return _Comparison(job.batch, job.inputs[0], figures)


def show_upgrades(workspace: Workspace, run: Run) -> None:
    comparison = _compare(workspace, run, "Rank the upgrades", try_upgrades, workspace.is_quick)
    if comparison is None:
        st.caption("Solves this lot with each upgrade that fits the cell, and ranks what it saves.")
        return
    batch, plan, figures = comparison

    def ranked() -> list[Saving]:
        return savings(figures, chain(*batch.results))

    def draw() -> None:
        if found := ranked():
            notice(None if batch.running else recommendation(found), "finding")
            plot(savings_chart(found), "savings")
            show_table(_rows(plan, figures, found, workspace.remembered))

    if not follow(batch, draw) and ranked():
        with st.expander("Months to pay back", icon=":material/payments:"):
            payback.show(workspace.remembered, sorted(saving.kind for saving in ranked()))
        has_loss = any(rank(saving.upgraded) > rank(figures) for saving in ranked())
        st.caption(
            "Each saving is between two checked schedules. A bar is blue where it is proven that "
            "no schedule of today's cell can match it, and a longer time limit may prove more. "
            "Parts an hour count the whole time from the plan's start to its end."
            + " Another machine can cost time, as it lengthens the robot's way."
            * has_loss
        )


def _rows(
    plan: Result, figures: Figures, ranked: Sequence[Saving], remembered: dict[str, Any]
) -> list[dict[str, str]]:
    timeline, clock = timeline_of(plan), Clock(plan.problem.calendar)
    _, dated = on_time(timeline)

    def row(name: str, each: Figures, pays_back: str = "") -> dict[str, str]:
        more = rate(each, plan.problem) / rate(figures, plan.problem) * 100 - 100
        change = f" ({more:+.1f} %)" if abs(more) >= LEAST_PERCENT else ""
        return {
            "Cell": name,
            "Makespan": format_time(each.makespan, figures.makespan),
            "Ends": clock.say(to_ms(each.makespan)) if clock.start else "",
            "Parts an hour": f"{rate(each, plan.problem):,.1f}{change}",
            "Orders on time": f"{each.on_time:,} of {dated:,}" if dated else "",
            "Pays back in": pays_back,
        }

    rows = [row("Today", figures)]
    for saving in ranked:
        freed = share_freed(timeline, saving.upgraded.makespan)
        pays_back = payback.describe(remembered, saving.kind, freed)
        rows.append(row(saving.name, saving.upgraded, pays_back))
    return without_empty_columns(rows)


def show_sweep(workspace: Workspace, run: Run) -> None:
    measure = "makespan"
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption("Solves this lot for slower and quicker robots, around today's.")
        if not has_due_dates(run.problem):
            view = workspace.view
            measure = choice("Show", MEASURES, view, "measure", label_visibility="collapsed")
    if not (comparison := _compare(workspace, run, "Draw the heat map", sweep, unasked=False)):
        return
    batch, plan, figures = comparison

    def draw() -> None:
        if tiles := tiles_beside(figures, plan.problem.cell, batch.results):
            plot(heat_map(plan.problem, tiles, measure, figures.makespan), "heat map")
            words = "Each tile starts from today's schedule and from its slower neighbours'. "
            if any(tile.figures.lateness for tile in tiles):
                words += "Lateness comes first, so a tile with a late order shows that, weighted. "
            if any(tile.figures is tile.kept for tile in tiles):
                words += "Until you adopt the better schedule, slower robots keep today's. "
            st.caption(f"{words}Hover over a tile for its proven gap.")

    follow(batch, draw)
