"""The lot as a table to type or paste into."""

from dataclasses import replace
from typing import Any

import streamlit as st

from robocell.files.part_list import CHOICES, template_csv, template_xlsx
from robocell.ui.editor import edit
from robocell.ui.messages import notice
from robocell.ui.upload import reading_choices
from robocell.ui.widgets import Binding, menu
from robocell.ui.workspace import Sheet, Workspace


def show(workspace: Workspace) -> None:
    def choose(option: str, value: Any) -> None:
        workspace.table_options = replace(workspace.table_options, **{option: value})
        workspace.table = Sheet(workspace.table.rows)
        workspace.read_table()

    table, reading, unit = workspace.table, workspace.table_reading, workspace.table_options.unit
    editor, aside = st.columns([3, 1], gap="medium")
    with aside:
        menu(
            "Bare numbers are in",
            CHOICES["unit"],
            Binding("table unit", unit, lambda value: choose("unit", value)),
            help="A time with its own unit, such as 2m 10s or 0:01:35, is read as it stands.",
        )
        st.caption(
            "Type, or paste from a spreadsheet. The empty last row adds a part. To delete rows, "
            "tick them on the left and press Delete."
        )
        for label, make, suffix in (("Excel", template_xlsx, "xlsx"), ("CSV", template_csv, "csv")):
            st.download_button(
                f"{label} template",
                make,
                f"part-list.{suffix}",
                on_click="ignore",
                icon=":material/download:",
                width="stretch",
            )
    with editor:
        notice(table.error, "error")
        with st.container():
            if reading:
                asked = [option for option in CHOICES if option in reading.questions]
                answered = [
                    o for o in CHOICES if o != "unit" and getattr(workspace.table_options, o)
                ]
                if options := list(dict.fromkeys(asked + answered)):
                    reading_choices("table", options, reading, workspace.table_options, choose)
        text = st.column_config.TextColumn
        changed = edit(
            table,
            "parts",
            num_rows="dynamic",
            hide_index=True,
            height=385,
            column_config={
                "Part": text(width="medium"),
                "Time": text(f"Time ({unit})", help="The machining time of one unit."),
                "Quantity": text(help="How many units to make. Empty means 1."),
                "Machines": text(help="Those that may run it, such as M1, M3. Empty means any."),
                "Changeover": text(
                    f"Changeover ({unit})", help="The time to set a machine up for this part."
                ),
            },
        )
        if reading:
            left_out = [f"Row {row} is left out: {reason}" for row, reason in reading.left_out[:20]]
            notice("\n".join([*left_out, *reading.notes]), "info")
    if changed:
        workspace.read_table()
        st.rerun()
