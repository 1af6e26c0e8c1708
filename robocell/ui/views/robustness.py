"""Will it hold? The plan as a controller would run it, with machining times that vary."""

from collections.abc import Sequence

import numpy as np
import streamlit as st

from robocell.analysis.batch import Batch
from robocell.analysis.robustness import trial
from robocell.analysis.robustness.trial import Pair, Sample, Variation
from robocell.charts.finishes import finishes_chart
from robocell.problem.model import operations_in
from robocell.schedule.clock import Clock
from robocell.schedule.findings import BASELINES
from robocell.schedule.orders import orders_of
from robocell.schedule.result import Result
from robocell.schedule.timeline import timeline_of
from robocell.ui.controls.result_choice import choose_result
from robocell.ui.controls.widgets import choice, menu, number_field, remembered
from robocell.ui.state.run import Run
from robocell.ui.state.workspace import Workspace
from robocell.ui.views.live import follow, job_controls
from robocell.ui.views.messages import notice, show_table
from robocell.ui.views.plot import plot

_RUNS = (10, 30, 100, 300, 1000)
# At most this many operations are simulated without being asked for.
_QUICK = 40_000
_MOST_ORDERS = 200


def show(workspace: Workspace, run: Run) -> None:
    view = workspace.view
    st.caption(
        "A cell controller takes each machine's job queue, and serves whichever machine is ready. "
        "This runs the plan that way, many times, with machining times that vary."
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        plan = choose_result(run.finished, view, "plan")
        percent = remembered(view, "variation", 10)
        number_field("Times vary by (± %)", percent, width=140)
        together = choice(
            "For",
            {False: "Each unit", True: "A whole order"},
            view,
            "varies_together",
            help="Chance differences between units mostly cancel out. A time that is wrong for a "
            "whole order's step does not.",
        )
        runs = remembered(view, "simulated_runs", 100)
        menu("Runs", {count: str(count) for count in _RUNS}, runs, width=90)
    variation = Variation(percent.value, together, workspace.tuning.seed)
    inputs, job = (plan, run.baseline, variation, runs.value), workspace.jobs.get("trial")
    is_quick = operations_in(plan.problem) * runs.value <= _QUICK
    is_new = not (job and job.inputs == inputs)
    if is_quick and is_new and not run.batch.running and 0 <= percent.value <= trial.MOST_PERCENT:
        workspace.start_job("trial", trial.run_trial, inputs)
    if job := job_controls(workspace, "trial", "Simulate", trial.run_trial, inputs):
        batch, (plan, baseline, *_) = job.batch, job.inputs
        follow(batch, lambda: _show_runs(plan, baseline, batch), seconds=1)


def _show_runs(plan: Result, baseline: Result, batch: Batch[Sample]) -> None:
    if not (samples := batch.results):
        return
    exact, pairs = samples[0].exact, [sample.varied for sample in samples]
    own, others = [pair.plan for pair in pairs], [pair.baseline for pair in pairs]
    is_compared = plan is not baseline
    notice(
        trial.verdict(plan, baseline, pairs) if is_compared and not batch.running else None,
        "finding",
    )
    rows = [(plan, exact.plan, own), (baseline, exact.baseline, others)][: 1 + is_compared]
    spreads = [(each, first.makespan, [o.makespan for o in rest]) for each, first, rest in rows]
    plot(finishes_chart(spreads), "finishes", zoom_key=id(batch))
    st.caption(trial.explanation(plan, exact.plan, own))
    if orders := _orders(plan, baseline, pairs):
        show_table(orders)


def _orders(plan: Result, baseline: Result, pairs: Sequence[Pair]) -> list[dict[str, str]]:
    """Those with a due date, the least likely first."""
    clock, own = Clock(plan.problem.calendar), [pair.plan for pair in pairs]
    chances = {"Chance on time": trial.chances_on_time(plan, own)}
    if plan is not baseline:
        theirs = trial.chances_on_time(baseline, [pair.baseline for pair in pairs])
        chances[f"With {BASELINES[baseline.method]}"] = theirs
    likely = np.quantile([outcome.finishes for outcome in own], 0.9, axis=0, method="higher")
    dated = [order for order in orders_of(timeline_of(plan)) if order.due is not None]
    dated.sort(key=lambda order: chances["Chance on time"][order.part])
    return [
        {"Order": order.name}
        | {title: _percent(each[order.part]) for title, each in chances.items()}
        | {"Due": clock.say_due(order.due or 0), "Planned finish": clock.say(order.finish)}
        | {"9 runs in 10 finish by": clock.say(int(likely[order.part]))}
        for order in dated[:_MOST_ORDERS]
    ]


def _percent(share: float) -> str:
    """100 % and 0 % are kept for every run and for none."""
    return f"{share * 100 if share in (0, 1) else min(max(share * 100, 1), 99):.0f} %"
