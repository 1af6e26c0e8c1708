"""The lot as a table to type or paste into."""

import re
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from robocell.part_lists import CHOICES, template_csv, template_xlsx
from robocell.part_lists.writing import PLAIN_COLUMNS
from robocell.ui.controls.editor import edit
from robocell.ui.controls.reading_choices import show_choices, show_questions
from robocell.ui.controls.separator import likely_separator
from robocell.ui.controls.widgets import Binding, buttons, menu
from robocell.ui.state.lot_table import LotTable
from robocell.ui.state.workspace import Workspace
from robocell.ui.views.messages import notice

_MOST_ROWS_LISTED = 20
_WIDTHS = {"Order": 130, "Part": 170}
_EXTRAS = {
    "Orders": ("Order",),
    "Steps": ("Step", "Operation"),
    "Families": ("Family",),
    "Dates": ("Due", "Release", "Priority"),
}
_HELP = {
    "Order": "The order's number, for the report and the job queue. Optional.",
    "Step": "Rows of one part are its route, in the order of these numbers. Rows with the same "
    "number are alternatives, each with its own machines and time.",
    "Operation": "What people call the step. Optional.",
    "Time": "The machining time of one unit. Its own unit holds, as in 2m 10s or 0:01:35.",
    "Quantity": "How many units to make. Empty means 1. A route needs it in one row only.",
    "Changeover": "The time to set a machine up for this part.",
    "Family": "Steps of one family need no changeover between them.",
    "Due": "Such as 2027-03-01 14:00, or 8 h from the start. A date alone means its end.",
    "Release": "The part cannot start before this.",
    "Priority": "How much its lateness weighs. Empty means 1.",
}


def show(workspace: Workspace) -> None:
    """Messages stand beside the table, so that it does not move while a row is being typed."""
    table = workspace.table
    table.follow(workspace.problem)
    with st.container(horizontal=True, vertical_alignment="center"):
        _show_controls(workspace)
    # A wide table gives up room only to an error.
    is_wide = len(table.rows.columns) > len(PLAIN_COLUMNS) and not table.error
    editor, aside = st.columns([1000, 1] if is_wide else [7, 3])
    before = table.rows
    with editor:
        changed = _edit(workspace)
    if changed:
        table.keep_orders(before)
        workspace.read_table()
        st.rerun()
    with st.container() if is_wide else aside:
        _show_reading(workspace)
        st.caption(
            "Type, or paste from a spreadsheet. The row under the last part adds one. To delete "
            "rows, tick them on the left and press Delete."
        )
        with st.container(horizontal=True):
            _offer_templates(workspace)


def _offer_templates(workspace: Workspace) -> None:
    separator = workspace.view.get("separator") or likely_separator(st.context.locale)
    for label, make, name in (
        ("Excel template", template_xlsx, "part-list.xlsx"),
        ("CSV template", partial(template_csv, separator), "part-list.csv"),
    ):
        icon = ":material/download:"
        st.download_button(label, make, name, on_click="ignore", type="tertiary", icon=icon)


def _edit(workspace: Workspace) -> bool:
    table = workspace.table
    units = {"Time": table.options.unit, "Changeover": table.options.setup_unit}
    example = ", ".join(_as_code(name) for name in (table.form.names or ("M1", "M2"))[:2])
    helps = _HELP | {"Machines": f"Those that may run it, such as {example}. Empty means any."}
    columns = {
        name: st.column_config.TextColumn(
            f"{name} ({units[name]})" if name in units else name,
            help=helps.get(name),
            width=_WIDTHS.get(name),
        )
        for name in table.rows.columns
    }
    return edit(
        table, "parts", num_rows="dynamic", hide_index=True, height=385, column_config=columns
    )


def _as_code(name: str) -> str:
    """Help is Markdown, and a machine's name is not."""
    return f"`{name.replace('`', '')}`"


def _show_reading(workspace: Workspace) -> None:
    def choose(**options: Any) -> None:
        table.choose(**options)
        workspace.read_table()

    table = workspace.table
    reading = table.reading
    questions = [q for q in reading.asked if q.suggestion] if reading else []
    notice(_with_names(_faults(table), table.rows), "error")
    if reading:
        show_questions("table", questions, reading, table.options, choose)
        options = [
            option
            for option in (*CHOICES, "skip_bad_rows")
            if (getattr(table.options, option) and not option.endswith("unit"))
            or (option == "skip_bad_rows" and option in reading.questions)
        ]
        if options:
            show_choices("table", options, reading, table.options, choose)
        left_out = [
            f"Row {row} is left out: {why}" for row, why in reading.left_out[:_MOST_ROWS_LISTED]
        ]
        lines = [*left_out, *reading.guesses, *reading.notes]
        notice(_with_names("\n".join(lines), table.rows), "info")


def _faults(table: LotTable) -> str:
    """The error, but for the questions, which have controls of their own."""
    if table.reading and table.reading.asked:
        return "\n".join(each.cause for each in table.reading.asked if not each.suggestion)
    return table.error or ""


def _show_controls(workspace: Workspace) -> None:
    table = workspace.table

    def change_unit(unit: str) -> None:
        table.choose(unit=unit, setup_unit=unit)
        workspace.read_table()

    def show_columns(extras: list[str]) -> None:
        table.show_columns({column for extra in extras for column in _EXTRAS[extra]})

    shown = [extra for extra, columns in _EXTRAS.items() if set(columns) <= {*table.rows.columns}]
    st.caption("More columns", width="content", help="A column that holds something stays.")
    buttons(
        "More columns",
        {extra: extra for extra in _EXTRAS},
        Binding("table columns", shown, show_columns),
        label_visibility="collapsed",
    )
    menu(
        "Unit of bare numbers",
        {unit: f"Bare numbers are {words}" for unit, words in CHOICES["unit"].items()},
        Binding("table unit", table.options.unit, change_unit),
        label_visibility="collapsed",
        filter_mode=None,
        width=240,
    )


def _with_names(message: str, rows: pd.DataFrame) -> str:
    """The editor shows no row numbers, so a row is also called by its part."""

    def named(match: re.Match[str]) -> str:
        names = rows["Part"].iloc[int(match[1]) - 1 : int(match[1])].tolist()
        return f"{match[0]} ({names[0]})" if names and names[0] else match[0]

    return re.sub(r"^Row (\d+)", named, message, flags=re.MULTILINE)
