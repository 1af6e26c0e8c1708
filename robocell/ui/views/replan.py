"""Re-plan from here: the new plan against the old, with the orders that moved."""

import re
from functools import partial

import streamlit as st

from robocell.analysis.batch import Batch
from robocell.analysis.new_plan import Move, NewPlan, describe_shift, new_plan
from robocell.analysis.replan import Changes
from robocell.charts.lanes import whole_window
from robocell.charts.new_plan import old_and_new
from robocell.charts.overview import zooming_chart
from robocell.problem.errors import InputError
from robocell.schedule.caveats import with_caveats
from robocell.schedule.clock import Clock, rough_duration
from robocell.schedule.result import Result
from robocell.solvers.settings import Settings
from robocell.storage.scenario import Scenario
from robocell.ui.controls import replan
from robocell.ui.state import today
from robocell.ui.state.replan_draft import Draft, first_draft
from robocell.ui.state.run import Run
from robocell.ui.state.workspace import Workspace
from robocell.ui.views.live import QUEUED, follow, show_failure
from robocell.ui.views.messages import attempt, notice, show_table, without_empty_columns
from robocell.ui.views.plot import plot, zoom_of

_JOB, _CHART = "re-plan", "old and new"
_MOST_MOVES = 200
_QUICK_SECONDS, _QUICK_UNITS = 2, 10_000


def show(workspace: Workspace, run: Run) -> None:
    if not today.is_settled(workspace, run):
        wait = "It is being searched for." if run.batch.running else "Press Run first."
        notice(f"A re-plan starts from the best schedule of this lot. {wait}", "info")
        return
    plan, drafts = today.best_on_screen(run), workspace.view.setdefault("re-plans", {})
    if (lot := workspace.shelf.lot.id) not in drafts:
        drafts[lot] = first_draft(plan)
    draft: Draft = drafts[lot]
    replan.show(draft, plan, workspace.view)
    if batch := _search(workspace, (plan, draft.changes, workspace.tuning.settings_for("anneal"))):
        is_running = follow(batch, partial(_show_progress, batch))
        if isinstance(batch.error, InputError):
            notice(str(batch.error), "error")
        else:
            show_failure(batch)
        if batch.results and not is_running:
            _show_new_plan(workspace, plan, draft.changes, batch.results[0])


def _start(plan: Result, changes: Changes, settings: Settings) -> Batch[NewPlan]:
    return Batch([partial(new_plan, plan, changes, settings)])


def _search(
    workspace: Workspace, inputs: tuple[Result, Changes, Settings]
) -> Batch[NewPlan] | None:
    """A quick one follows every change."""
    plan, _, settings = inputs
    job, begin = workspace.jobs.get(_JOB), partial(workspace.start_job, _JOB, _start, inputs)
    is_current = job is not None and job.inputs == inputs
    limit = settings.time_limit or float("inf")
    if not is_current and limit <= _QUICK_SECONDS and plan.problem.units <= _QUICK_UNITS:
        begin()
    elif not job or not is_current or (job.batch.stopped and not job.batch.error):
        st.button("Re-plan", on_click=attempt(begin), type="primary", icon=":material/play_arrow:")
        return None
    elif job.batch.running and limit > _QUICK_SECONDS:
        st.button("Stop", "stop re-plan", on_click=job.batch.stop, icon=":material/stop:")
    return workspace.jobs[_JOB].batch


def _show_progress(batch: Batch[NewPlan]) -> None:
    if batch.running:
        st.caption("Planning what is left…" if batch.started else QUEUED)


def _save(workspace: Workspace, plan: Result, at: int, result: Result) -> None:
    name, clock = workspace.name, Clock(plan.problem.calendar)
    # Without a clock, each re-plan counts from the one before, so the name keeps them all.
    if clock.start:
        name = re.sub(r", from \w{3} \d+ \w{3} .*", "", name)
    results = (with_caveats(result, workspace.table.caveats),)
    tuning = today.showing(result, workspace.tuning)
    workspace.branch(Scenario(f"{name}, from {clock.say(at)}", result.problem, tuning, results))
    workspace.view["tab"] = "Charts"


def _show_new_plan(workspace: Workspace, plan: Result, changes: Changes, new: NewPlan) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.button(
            "Save as a new lot",
            on_click=attempt(lambda: _save(workspace, plan, changes.at, new.result)),
            type="primary",
            icon=":material/save:",
            help="Opens the new plan, to edit and export like any other. This lot stays as it is.",
        )
        notice(str(new), "finding")
    notice("\n".join(new.remarks), "info")
    if moved := new.moved:
        clock = Clock(new.result.problem.calendar)
        show_table(without_empty_columns([_row(move, clock) for move in moved[:_MOST_MOVES]]))
        if len(moved) > _MOST_MOVES:
            st.caption(f"These are the first {_MOST_MOVES} of {len(moved):,}.")
    panels = old_and_new(new)
    plot(zooming_chart(panels, whole_window(panels), zoom_of(_CHART)), _CHART)
    if not plan.problem.calendar.start:
        st.caption("The table and the chart count their times from the re-plan.")


def _row(move: Move, clock: Clock) -> dict[str, str]:
    change = describe_shift(move.shift) if move.shift else ""
    if move.before is None or move.after is None:
        change = "rush order" if move.before is None else "counted as done"
    verdict = ""
    if move.due is not None and move.after is not None:
        late, was_late = move.lateness(move.after), move.lateness(move.before)
        verdict = f"{rough_duration(late)} late" if late else "on time"
        if move.before is not None and bool(late) != bool(was_late):
            verdict += ", was late" if was_late else ", was on time"
    before = "" if move.before is None else clock.say(move.before)
    return {
        "Order": move.name,
        "Old finish": "was finished" if (move.before or 0) < 0 else before,
        "New finish": "" if move.after is None else clock.say(move.after),
        "Change": change,
        "Due": "" if move.due is None else clock.say_due(move.due),
        "Against its date": verdict,
    }
