"""The lot as a table to type or paste into."""

import re
from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from robocell.part_lists import CHOICES, template_csv, template_xlsx
from robocell.ui.controls.editor import edit
from robocell.ui.controls.reading_choices import reading_choices
from robocell.ui.controls.widgets import Binding, menu
from robocell.ui.state.workspace import Sheet, Workspace
from robocell.ui.views.messages import notice

_MOST_ROWS_LISTED = 20


def show(workspace: Workspace) -> None:
    """Messages stand beside the table, so that it does not move while a row is being typed."""
    editor, aside = st.columns([7, 3], gap="medium")
    with editor:
        changed = _edit(workspace)
    if changed:
        workspace.read_table()
        st.rerun()
    with aside:
        _show_reading(workspace)
        st.caption(
            "Type, or paste from a spreadsheet. The row under the last part adds one. To delete "
            "rows, tick them on the left and press Delete."
        )
        with st.container(horizontal=True):
            for label, make, suffix in (
                ("Excel", template_xlsx, "xlsx"),
                ("CSV", template_csv, "csv"),
            ):
                st.download_button(
                    f"{label} template", make, f"part-list.{suffix}", on_click="ignore"
                )


def _edit(workspace: Workspace) -> bool:
    text, unit = st.column_config.TextColumn, workspace.table_options.unit
    return edit(
        workspace.table,
        "parts",
        num_rows="dynamic",
        hide_index=True,
        height=385,
        column_config={
            "Part": text(width=170),
            "Time": text(
                "Time (s)" if unit == "s" else f"Time ({unit} if no unit)",
                help="The machining time of one unit.",
            ),
            "Quantity": text(help="How many units to make. Empty means 1."),
            "Machines": text(help="Those that may run it, such as M1, M3. Empty means any."),
            "Changeover": text(help="The time to set a machine up for this part."),
        },
    )


def _show_reading(workspace: Workspace) -> None:
    def choose(option: str, value: Any) -> None:
        workspace.table_options = replace(workspace.table_options, **{option: value})
        workspace.table = Sheet(workspace.table.rows)
        workspace.read_table()

    table, reading, chosen = workspace.table, workspace.table_reading, workspace.table_options
    notice(table.error and _with_names(table.error, table.rows), "error")
    if reading:
        options = [
            option
            for option in (*CHOICES, "skip_bad_rows")
            if option in reading.questions or (option != "unit" and getattr(chosen, option))
        ]
        if options:
            reading_choices("table", options, reading, chosen, choose)
        left_out = [
            f"Row {row} is left out: {why}" for row, why in reading.left_out[:_MOST_ROWS_LISTED]
        ]
        notice(_with_names("\n".join([*left_out, *reading.notes]), table.rows), "info")
    menu(
        "Bare numbers are in",
        CHOICES["unit"],
        Binding("table unit", chosen.unit, lambda value: choose("unit", value)),
        help="A time with its own unit, such as 2m 10s or 0:01:35, is read as it stands.",
    )


def _with_names(message: str, rows: pd.DataFrame) -> str:
    """The editor shows no row numbers, so a row is also called by its part."""

    def named(match: re.Match[str]) -> str:
        names = rows["Part"].iloc[int(match[1]) - 1 : int(match[1])].tolist()
        return f"{match[0]} ({names[0]})" if names and names[0] else match[0]

    return re.sub(r"^Row (\d+)", named, message, flags=re.MULTILINE)
