"""Many seeds for the current settings, or for several start temperatures."""

from collections import Counter
from dataclasses import replace
from statistics import fmean, pstdev

import streamlit as st

from robocell.analysis import seeds
from robocell.analysis.batch import Batch
from robocell.charts.spread import spread_chart
from robocell.problem.errors import InputError
from robocell.problem.values import format_time, typed_number
from robocell.schedule.findings import BASELINES
from robocell.schedule.result import METHOD_LABELS, Result
from robocell.solvers.coverage import baseline_for, obstacle
from robocell.solvers.settings import Settings
from robocell.solvers.solve import solve_with
from robocell.solvers.tuning import Tuning
from robocell.ui.controls.widgets import choice, menu, remembered, text_field
from robocell.ui.state.run import Run
from robocell.ui.state.workspace import Workspace
from robocell.ui.views.live import follow, job_controls
from robocell.ui.views.messages import notice, show_table
from robocell.ui.views.plot import plot

_TRIALS = {"current": "Current settings", "paper": "The paper's trial", "own": "Own temperatures"}
_MOST_TEMPERATURES = 8


def show(workspace: Workspace, run: Run) -> None:
    problem, view = workspace.problem, workspace.view
    methods = {m: METHOD_LABELS[m] for m in ("paper", "anneal") if not obstacle(problem, m)}
    with st.container(horizontal=True):
        method = choice("Method", methods, view, "seeded_method")
        trial = choice(
            "Settings",
            _TRIALS,
            view,
            "trial",
            help="The paper tried start temperatures of 50, 100, 150 and 200, and chose 100.",
        )
        if trial == "own":
            typed = remembered(view, "temperatures", "5 20 100")
            text_field("Start at (s)", typed, width=130, help="Separate them with spaces.")
        count = remembered(view, "seed_count", 20)
        menu("Seeds", {n: str(n) for n in (5, 10, 20, 50, 100)}, count, width=90)
    try:
        variants = _variants(workspace.tuning, method, trial, view.get("temperatures", ""))
    except InputError as error:
        notice(str(error), "error")
        return
    job = job_controls(
        workspace, "seeds", "Run the seeds", seeds.run_seeds, (problem, variants, count.value)
    )
    if job:
        solved, allow_split = job.inputs[0], next(iter(job.inputs[1].values())).allow_split
        is_current = run.problem == solved and run.tuning.allow_split == allow_split
        rule = run.baseline if is_current else solve_with(solved, Settings(baseline_for(solved)))
        bound = run.lower_bound if is_current else rule.lower_bound
        follow(job.batch, lambda: _show_spread(job.batch, rule, bound), seconds=0.7)


def _variants(tuning: Tuning, method: str, trial: str, typed: str) -> dict[str, Settings]:
    if trial == "current":
        return {METHOD_LABELS[method]: tuning.settings_for(method)}
    temperatures = list(seeds.PAPER_TRIAL)
    if trial == "own":
        words = [word.strip(",;") for word in typed.split()] or [""]
        temperatures = [typed_number(word, "A start temperature") for word in words]
    if len(temperatures) > _MOST_TEMPERATURES:
        raise InputError(
            f"There are {len(temperatures)} temperatures. Give up to {_MOST_TEMPERATURES}."
        )
    return {
        f"start at {start:g} s": replace(
            tuning, automatic=False, start_temperature=start
        ).settings_for(method)
        for start in temperatures
    }


def _show_spread(batch: Batch[seeds.Sample], baseline: Result, bound: float) -> None:
    if not (samples := batch.results):
        return
    notice(None if batch.running else seeds.verdict(samples), "finding")
    plot(spread_chart(samples, baseline, bound), "spread", zoom_key=id(batch))
    to_beat = baseline.lateness, baseline.makespan
    wins = Counter(each.setting for each in samples if (each.lateness, each.makespan) < to_beat)
    show_table(
        [
            {
                "Setting": setting,
                "Seeds": str(len(times)),
                "Best": format_time(min(times)),
                "Mean": format_time(round(fmean(times), 1)),
                "Worst": format_time(max(times)),
                "Standard deviation": format_time(round(pstdev(times), 1)),
                f"Beats {BASELINES[baseline.method]}": f"{wins[setting]} of {len(times)}",
            }
            for setting, times in seeds.by_setting(samples).items()
        ]
    )
