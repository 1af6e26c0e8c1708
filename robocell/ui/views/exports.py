"""Downloads for the shop floor, and saving and opening scenarios."""

import re
from collections.abc import Callable
from typing import Any

import streamlit as st

from robocell.exports.csv_files import csv_archive_bytes, csv_bytes
from robocell.exports.job_queue import queue_json_bytes, queue_table
from robocell.exports.report import report_bytes
from robocell.exports.table import Table
from robocell.exports.tables import schedule_tables
from robocell.exports.workbook import workbook_bytes
from robocell.schedule.result import METHOD_LABELS, best_of, result_bytes
from robocell.schedule.timeline import timeline_of
from robocell.storage.scenario import scenario_bytes
from robocell.ui.controls.separator import separator_choice
from robocell.ui.controls.upload import uploader
from robocell.ui.controls.widgets import Binding, buttons, remembered, toggle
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

        timeline, view = timeline_of(result), workspace.view

        def tables() -> list[Table]:
            return schedule_tables(name, result, run.baseline)

        with download(
            "HTML report",
            lambda: report_bytes(name, result, compared, run.baseline, view["with_programme"]),
            f"-{method}.html",
            "To print, with one page first.",
        ):
            toggle("Robot's programme", remembered(view, "with_programme", False), width=200)
        download(
            "Excel workbook",
            lambda: workbook_bytes(tables()),
            f"-{method}.xlsx",
            "Orders, changeovers, the job queue, the robot's programme and every unit's times.",
        )
        with download(
            "CSV tables",
            lambda: csv_archive_bytes(tables(), view["separator"]),
            f"-{method}.zip",
            "The same, a file each.",
        ):
            separator_choice(view)
        download(
            "Job queue CSV",
            lambda: csv_bytes(queue_table(timeline), view["separator"]),
            f"-{method}-queue.csv",
            "Each machine's runs in turn, for the cell's controller.",
        )
        download(
            "Job queue JSON",
            lambda: queue_json_bytes(name, timeline),
            f"-{method}-queue.json",
            "The same, for a program.",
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
