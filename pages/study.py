"""The paper's experiment, repeated beside its published figures."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from robocell.analysis.batch import Batch
from robocell.analysis.study import tables
from robocell.analysis.study.lots import COMBINATIONS, FACTORS, checked_ranges
from robocell.analysis.study.runs import (
    ANNEALERS,
    PAPER_RUNS,
    Design,
    StudyRun,
    runs_table,
    start_study,
)
from robocell.charts.study import factor_chart
from robocell.exports.csv_files import csv_bytes
from robocell.schedule.result import METHOD_LABELS
from robocell.ui.controls.separator import separator_choice
from robocell.ui.controls.widgets import Binding, buttons, number_field
from robocell.ui.session import current_workspace
from robocell.ui.views.live import follow, job_controls
from robocell.ui.views.messages import heading, notice, show_table
from robocell.ui.views.plot import plot

SIZES = {2: "Quick", 10: "Medium", PAPER_RUNS: "Full"}

workspace = current_workspace()
design: Design = workspace.view.setdefault("design", Design(runs=min(SIZES)))


def redesign(name: str, value: Any) -> None:
    workspace.view["design"] = replace(design, **{name: value})


def setting(name: str) -> Binding:
    return Binding(f"study {name}", getattr(design, name), partial(redesign, name))


def change_range(factor: str, position: int, value: float) -> None:
    values = tuple(value if n == position else old for n, old in enumerate(design.ranges[factor]))
    redesign("ranges", {**design.ranges, factor: checked_ranges(factor, values)})


def show_findings(batch: Batch[StudyRun]) -> None:
    if not (runs := batch.results):
        return
    sources = tables.findings(runs)
    show_table(tables.headline_rows(sources))
    st.caption(tables.COMPARABILITY)
    st.subheader("Figure 4: gain by factor level")
    plot(factor_chart(sources), "figure 4")
    if sentences := tables.does_splitting_pay(runs):
        st.subheader("Does splitting pay?")
        notice("\n".join(sentences), "finding")
    st.subheader("Table 2: gain in %, as mean (minimum to maximum)")
    show_table(tables.improvement_rows(sources))
    st.subheader("Table 3: runs with a split part")
    show_table(tables.split_rows(sources))
    if not batch.running:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.download_button(
                "All runs as CSV",
                lambda: csv_bytes(runs_table(runs), workspace.view["separator"]),
                "study.csv",
                on_click="ignore",
                icon=":material/download:",
            )
            separator_choice(workspace.view)


heading(
    "The paper's study",
    "Batur & Erol compared their annealing with LPT on random lots: five factors at two levels, "
    "and 30 runs for each of the 32 combinations.",
)
with st.container(horizontal=True, vertical_alignment="top"):
    sizes = {runs: f"{name}: {runs * len(COMBINATIONS)}" for runs, name in SIZES.items()}
    buttons("Lots", sizes, setting("runs"))
    methods = setting("methods")._replace(value=list(design.methods))
    buttons("Methods", {method: METHOD_LABELS[method] for method in ANNEALERS}, methods)
    number_field("Seed", setting("seed"), width=90)
    buttons(
        "Splitting",
        {True: "On and off", False: "On only"},
        setting("split_trial"),
        help="Solving the same lots with splitting off too shows whether it pays.",
    )
with st.expander("Ranges of the five factors", expanded="study" not in workspace.jobs):
    st.caption("The paper gives only the thresholds. Each lot's own figures lie in these ranges.")
    for (name, factor), column in zip(FACTORS.items(), st.columns(len(FACTORS)), strict=True):
        unit = "" if name == "parts" else " s"
        column.markdown(f"**{factor.label}**  \nlow is up to {factor.threshold}{unit}")
        fields = [field for _ in range(2) for field in column.columns(2, gap="xsmall")]
        for position, label in enumerate(("Low from", "Low to", "High from", "High to")):
            with fields[position]:
                apply = partial(change_range, name, position)
                number_field(
                    label, Binding(f"{name} {label}", design.ranges[name][position], apply)
                )

if job := job_controls(workspace, "study", "Run the study", start_study, (design,)):
    follow(job.batch, partial(show_findings, job.batch), seconds=2)
