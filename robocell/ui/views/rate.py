"""Parts an hour: the best lasting rate, what limits it, and the robot's loop."""

from html import escape

import streamlit as st

from robocell.analysis.batch import Batch
from robocell.analysis.rate.steady import (
    LEFT_OUT,
    SteadyState,
    describe_bottleneck,
    describe_loop,
    played_loop,
    steady_state,
)
from robocell.charts.loads import loads_chart
from robocell.charts.names import short_names
from robocell.problem.model import Problem
from robocell.problem.values import format_time
from robocell.schedule.timeline import Timeline
from robocell.ui.controls.widgets import menu, remembered
from robocell.ui.state.workspace import Workspace
from robocell.ui.views.live import follow, show_failure
from robocell.ui.views.messages import notice, show_table
from robocell.ui.views.plot import plot

# No part can have an empty name.
_MIX = ""
_MOST_OFFERED = 300


def show(workspace: Workspace) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        problem = _choose(workspace, with_mix=True)
        st.caption(f"The best that the cell can keep up for hours on end. {LEFT_OUT}")
    if not (steady := _solved(workspace, problem)):
        return
    bound = "" if steady.optimal else f" Nothing beats {format_time(steady.lower_bound)} a unit."
    notice(f"{steady}.{bound} {describe_bottleneck(steady)}", "finding")
    loads, loop = st.columns([2, 3], gap="large")
    with loads:
        plot(loads_chart(steady.loads, steady.bottleneck), "loads")
    with loop:
        if not steady.loop:
            st.caption("Choose one part to see the loop that a robot programmer would teach.")
            return
        st.html(f"<p>{escape(describe_loop(steady))} Replay can play it.</p>")
        last = steady.loop[-1].start
        show_table(
            [
                {
                    "No.": number,
                    "Move": f"{move.action} {move.what}",
                    "At": move.station,
                    "Waits first": format_time(move.wait) if move.wait else "",
                    "Starts": format_time(move.start, last),
                }
                for number, move in enumerate(steady.loop, 1)
            ]
        )


def choose_loop(workspace: Workspace) -> dict[str, Timeline]:
    """A few laps of one part's loop, by their heading. There is none while it is searched for."""
    steady = _solved(workspace, _choose(workspace, with_mix=False))
    if not (steady and (laps := played_loop(steady))):
        return {}
    st.caption(f"{steady}. The cell fills, runs a few laps, and empties.")
    return {"Repeating loop": Timeline(laps)}


def _choose(workspace: Workspace, with_mix: bool) -> Problem:
    parts, cell = workspace.problem.parts, workspace.problem.cell
    if len(parts) == 1:
        return Problem(parts, cell)
    names = [part.name for part in parts[:_MOST_OFFERED]]
    options = {_MIX: "The whole mix"} if with_mix else {}
    options |= zip(names, short_names(names, 44), strict=True)
    chosen = remembered(workspace.view, "rated", next(iter(options)), list(options))
    menu("Part", options, chosen, label_visibility="collapsed", width=360)
    return Problem([part for part in parts if chosen.value in (_MIX, part.name)], cell)


def _start(problem: Problem) -> Batch[SteadyState]:
    return Batch([lambda stop: steady_state(problem, stop=stop)])


def _solved(workspace: Workspace, problem: Problem) -> SteadyState | None:
    job = workspace.jobs.get("rate")
    if not job or job.inputs != (problem,) or (job.batch.stopped and not job.batch.error):
        workspace.start_job("rate", _start, (problem,))
    batch: Batch[SteadyState] = workspace.jobs["rate"].batch

    def wait() -> None:
        if batch.running:
            st.caption("Searching for the best rate…")

    if follow(batch, wait):
        return None
    if batch.error:
        show_failure(batch)
    return next(iter(batch.results), None)
