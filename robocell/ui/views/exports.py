"""Downloads for the shop floor, and saving and opening scenarios."""

import re
from collections.abc import Callable
from typing import Any

import streamlit as st

from robocell.exports.report import report_bytes
from robocell.exports.spreadsheets import csv_archive_bytes, workbook_bytes
from robocell.exports.tables import Table, schedule_tables
from robocell.schedule.result import METHOD_LABELS, best_of, result_bytes
from robocell.storage.scenario import scenario_bytes
from robocell.ui.controls.separator import separator_choice
from robocell.ui.controls.upload import uploader
from robocell.ui.controls.widgets import Binding, buttons
from robocell.ui.state.run import Run
from robocell.ui.state.workspace import Workspace


def show(workspace: Workspace, run: Run) -> None:
    name, compared = workspace.name, run.finished
    stem = re.sub(r"\W+", "-", name).strip("-").lower()[:60] or "lot"

    def download(label: str, make: Callable[[], bytes], suffix: str, about: str) -> Any:
        with (row := st.container(horizontal=True, vertical_alignment="center", wrap=False)):
            icon = ":material/download:"
            st.download_button(label, make, stem + suffix, on_click="ignore", icon=icon, width=170)
            st.caption(about)
        return row

    floor, later = st.columns([3, 2], gap="large")
    with floor:
        st.subheader("For the shop floor")
        methods = [result.method for result in compared]
        picked_for, method = workspace.view.get("export", (None, None))
        method = method if picked_for == id(run) and method in methods else best_of(compared).method
        buttons(
            "Schedule",
            {method: METHOD_LABELS[method] for method in methods},
            Binding("export", method, lambda new: workspace.view.update(export=(id(run), new))),
            label_visibility="collapsed",
        )
        result = run.results[method]

        def tables() -> list[Table]:
            return schedule_tables(name, result, run.lpt)

        def csv_tables() -> bytes:
            return csv_archive_bytes(tables(), workspace.view["separator"])

        download(
            "Excel workbook",
            lambda: workbook_bytes(tables()),
            f"-{method}.xlsx",
            "A summary, the robot's programme, each machine's list and each part's times.",
        )
        with download("CSV tables", csv_tables, f"-{method}.zip", "The same, a file each."):
            separator_choice(workspace.view)
        download(
            "HTML report",
            lambda: report_bytes(name, result, compared, run.lpt),
            f"-{method}.html",
            "The figures and charts in one file, which opens offline and prints.",
        )
        download(
            "Result JSON",
            lambda: result_bytes(result),
            f"-{method}.json",
            "For other programs, and for `robocell check`.",
        )
    with later:
        st.subheader("To come back to")
        download(
            "Save scenario",
            lambda: scenario_bytes(workspace.scenario()),
            ".scenario.json",
            "Parts, cell, settings and schedules.",
        )
        st.caption("Open a saved scenario:")
        uploader(workspace, scenario_only=True)
