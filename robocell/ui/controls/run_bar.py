"""The top of a page that shows a run: the lot, the run's state, and Run, Stop and Pin."""

import streamlit as st

from robocell.problem.errors import InputError
from robocell.schedule.findings import BASELINES, describe_cell, describe_lot
from robocell.schedule.result import METHOD_LABELS
from robocell.ui.controls import better_schedule
from robocell.ui.state.pins import MOST_PINS, new_pins
from robocell.ui.state.run import Run
from robocell.ui.state.workspace import Workspace
from robocell.ui.views.live import QUEUED, follow_run, show_failure
from robocell.ui.views.messages import attempt, heading, notice

# Waiting this long for a quick run spares the page a drawing of its unfinished state.
_PATIENCE_SECONDS = 0.3
_WAITING_FOR_THE_BASELINE = (
    "Working out a first schedule. For the first lot with routes or changeovers, the solver is "
    "compiled for this computer, which takes some seconds."
)


def show(workspace: Workspace, table_in_view: bool = False) -> Run:
    problem = workspace.problem
    # Every page needs the baseline, so the page waits for it. The spinner shows only if it must.
    with st.spinner(_WAITING_FOR_THE_BASELINE):
        run = workspace.current_run()
    if workspace.is_quick and not run.batch.error and run.age < _PATIENCE_SECONDS:
        run.batch.wait(_PATIENCE_SECONDS)
    is_stale = not run.matches(problem, workspace.tuning)
    with st.container(horizontal=True, vertical_alignment="center", key="run_bar"):
        heading(workspace.name, f"{describe_lot(problem)} · {describe_cell(problem.cell)}")
        with st.container(width=200, key="run_progress"):
            is_running = follow_run(run, lambda: _show_progress(run))
        with st.container(horizontal=True, wrap=False, width="content"):
            if is_running:
                st.button("Stop", on_click=run.batch.stop, icon=":material/stop:", type="primary")
            if is_stale or not is_running:
                _run_button(workspace, is_stale)
            _pin_button(workspace, run, is_running)
    show_failure(run.batch)
    notice(_caveat(run, is_stale, bool(workspace.table.error) and not table_in_view), "warning")
    better_schedule.show(workspace, run)
    return run


def _run_button(workspace: Workspace, is_stale: bool) -> None:
    def start() -> None:
        workspace.start_run()
        if not workspace.is_quick:
            workspace.view["tab"] = "Charts"

    st.button(
        "Run",
        on_click=attempt(start),
        type="primary" if is_stale else "secondary",
        icon=":material/play_arrow:",
    )


def _pin_button(workspace: Workspace, run: Run, is_running: bool) -> None:
    def pin() -> None:
        pins = workspace.pins + new_pins(run, workspace.name, workspace.pins)
        if len(pins) > MOST_PINS:
            raise InputError(f"Up to {MOST_PINS} runs can be pinned. Unpin some in Compare runs.")
        workspace.pins = pins

    is_new = bool(new_pins(run, workspace.name, workspace.pins))
    is_pinned = not (is_new or is_running) and run.finished[-1] is not run.baseline
    st.button(
        "Pinned" if is_pinned else "Pin",
        on_click=attempt(pin),
        disabled=is_running or not is_new,
        icon=":material/keep:",
        help="Keeps this run and its settings under Compare runs.",
    )


def _caveat(run: Run, is_stale: bool, has_unseen_error: bool) -> str | None:
    if is_stale:
        return "Stale: the inputs have changed since these results. Press Run to solve them."
    if has_unseen_error:
        return "The table under Parts has an error, so these results are for the last valid lot."
    if run.is_compiling:
        return (
            "The solver is being compiled for this computer. That happens once, and takes some "
            f"seconds. {BASELINES[run.baseline.method]}'s schedule is shown meanwhile."
        )
    return None


def _show_progress(run: Run) -> None:
    if not run.batch.running:
        return
    method = run.searching
    points = run.progress.get(method or "")
    text = "Stopping…" if run.batch.stopped else f"{METHOD_LABELS[method]}…" if method else QUEUED
    st.progress(points[-1].fraction if points else 0.0, text)
