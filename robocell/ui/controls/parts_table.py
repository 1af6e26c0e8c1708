"""The lot as a table to type or paste into."""

import re
from typing import Any

import pandas as pd
import streamlit as st

from robocell.part_lists import CHOICES, template_csv, template_xlsx
from robocell.part_lists.writing import PLAIN_COLUMNS
from robocell.ui.controls.editor import edit
from robocell.ui.controls.reading_choices import reading_choices
from robocell.ui.controls.widgets import Binding, buttons, menu
from robocell.ui.state.workspace import Workspace
from robocell.ui.views.messages import attempt, notice

_MOST_ROWS_LISTED = 20
_EXTRAS = {
    "Steps": ("Step", "Operation"),
    "Families": ("Family",),
    "Dates": ("Due", "Release", "Priority"),
}
_HELP = {
    "Step": "Rows of one part are its route, in the order of these numbers. Rows with the same "
    "number are alternatives, each with its own machines and time.",
    "Operation": "What people call the step. Optional.",
    "Time": "The machining time of one unit.",
    "Quantity": "How many units to make. Empty means 1. A route needs it in one row only.",
    "Changeover": "The time to set a machine up for this part.",
    "Family": "Steps of one family need no changeover between them.",
    "Due": "Such as 2027-03-01 14:00, or 8 h from the start. A date alone means its end.",
    "Release": "The part cannot start before this.",
    "Priority": "How much its lateness weighs. Empty means 1.",
}


def show(workspace: Workspace) -> None:
    """Messages stand beside or under the table, so that it does not move while it is typed in."""
    table = workspace.table
    table.follow(workspace.problem)
    is_wide = len(table.rows.columns) > len(PLAIN_COLUMNS)
    editor, aside = (
        (st.container(), st.container()) if is_wide else st.columns([7, 3], gap="medium")
    )
    before = table.rows
    with editor:
        changed = _edit(workspace)
    if changed:
        table.edited(before)
        workspace.read_table()
        st.rerun()
    with aside:
        _show_reading(workspace)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            _show_controls(workspace)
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
    table = workspace.table
    units = {"Time": table.options.unit, "Changeover": table.options.setup_unit}
    example = ", ".join(as_code(name) for name in (table.form.names or ("M1", "M2"))[:2])
    helps = _HELP | {"Machines": f"Those that may run it, such as {example}. Empty means any."}
    columns = {
        name: st.column_config.TextColumn(
            f"{name} ({units[name]})" if name in units else name,
            help=helps.get(name),
            width=170 if name == "Part" else None,
        )
        for name in table.rows.columns
    }
    return edit(
        table, "parts", num_rows="dynamic", hide_index=True, height=385, column_config=columns
    )


def as_code(name: str) -> str:
    """Help is Markdown, and a machine's name is not."""
    return f"`{name.replace('`', '')}`"


def _show_reading(workspace: Workspace) -> None:
    def choose(**options: Any) -> None:
        table.choose(**options)
        workspace.read_table()

    table = workspace.table
    notice(table.error and _with_names(table.error, table.rows), "error")
    notice("\n".join(table.caveats), "warning")
    if reading := table.reading:
        answered = [o for o in (*CHOICES, "skip_bad_rows") if getattr(table.options, o)]
        options = [o for o in (*reading.questions, *answered) if not o.endswith("unit")]
        if options:
            reading_choices("table", list(dict.fromkeys(options)), reading, table.options, choose)
        left_out = [
            f"Row {row} is left out: {why}" for row, why in reading.left_out[:_MOST_ROWS_LISTED]
        ]
        lines = [*left_out, *reading.guesses, *reading.notes]
        notice(_with_names("\n".join(lines), table.rows), "info")


def _show_controls(workspace: Workspace) -> None:
    table = workspace.table

    def change_unit(unit: str) -> None:
        table.choose(unit=unit, setup_unit=unit)
        workspace.read_table()

    def show_columns(extras: list[str]) -> None:
        table.show_columns({column for extra in extras for column in _EXTRAS[extra]})

    def undo() -> None:
        table.undo()
        workspace.read_table()

    menu(
        "Bare numbers are in",
        CHOICES["unit"],
        Binding("table unit", table.options.unit, change_unit),
        help="A time with its own unit, such as 2m 10s or 0:01:35, is read as it stands.",
        width=170,
    )
    shown = [extra for extra, columns in _EXTRAS.items() if set(columns) <= {*table.rows.columns}]
    buttons(
        "More columns",
        {extra: extra for extra in _EXTRAS},
        Binding("table columns", shown, show_columns),
        help="A column that holds something stays.",
    )
    st.button(
        "Undo",
        icon=":material/undo:",
        key="undo",
        disabled=not table.history,
        on_click=attempt(undo),
    )


def _with_names(message: str, rows: pd.DataFrame) -> str:
    """The editor shows no row numbers, so a row is also called by its part."""

    def named(match: re.Match[str]) -> str:
        names = rows["Part"].iloc[int(match[1]) - 1 : int(match[1])].tolist()
        return f"{match[0]} ({names[0]})" if names and names[0] else match[0]

    return re.sub(r"^Row (\d+)", named, message, flags=re.MULTILINE)
