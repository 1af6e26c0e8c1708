"""Which cooling suits the user's lot. A click on the map sets the sliders."""

import streamlit as st

from robocell.analysis.batch import Batch
from robocell.analysis.cooling_map import RATIOS, Plan, Trial, measure_of, plan_for, start_map
from robocell.charts.cooling_map import cooling_chart
from robocell.problem.values import counted
from robocell.schedule.result import METHOD_LABELS
from robocell.ui.state.run import Run
from robocell.ui.state.workspace import Workspace
from robocell.ui.views.live import follow, job_controls
from robocell.ui.views.messages import notice
from robocell.ui.views.plot import plot

_JOB = "cooling map"
# Up to here, the paper's annealing draws the whole map in a few seconds.
_UNITS_TO_START_UNASKED = 40


def show(workspace: Workspace, run: Run) -> None:
    if not run.annealers:
        notice("Only an annealing has a temperature. Choose Paper or Tuned under Compare.", "info")
        return
    problem, job = workspace.problem, workspace.jobs.get(_JOB)
    plan = plan_for(problem, workspace.tuning, run.annealers[0])
    is_quick = (
        plan.settings.method == "paper"
        and problem.units <= _UNITS_TO_START_UNASKED
        and not plan.settings.iterations_per_temperature
    )
    if is_quick and (job is None or job.inputs != (plan,)):
        workspace.start_job(_JOB, start_map, (plan,))
    if job := job_controls(workspace, _JOB, "Draw the map", start_map, (plan,)):
        (plan,), batch = job.inputs, job.batch
        follow(batch, lambda: _show_map(workspace, plan, batch))
    else:
        _explain(plan, "makespan")


def _explain(plan: Plan, measure: str) -> None:
    settings = plan.settings
    limit = f", in up to {settings.time_limit:g} s each" if settings.time_limit else ""
    st.caption(
        f"{METHOD_LABELS[settings.method]}: the mean {measure} of {counted(plan.seeds, 'seed')}, "
        f"cooled to {settings.final_temperature:g} s{limit}. Greener is better. Click a tile to "
        "set the sliders."
    )


def _show_map(workspace: Workspace, plan: Plan, batch: Batch[Trial]) -> None:
    if not (trials := batch.results):
        return
    tuning = workspace.tuning
    sliders = tuning.settings_for(plan.settings.method).cooling
    figure = cooling_chart(plan, trials, sliders)
    if clicked := plot(figure, "cooling tiles"):
        column, row = clicked
        workspace.tune(
            start_temperature=plan.starts[column],
            cooling_ratio=RATIOS[row],
            final_temperature=plan.settings.final_temperature,
            automatic=tuning.automatic and plan.settings.method != "anneal",
        )
        st.rerun()
    _explain(plan, measure_of(trials))
