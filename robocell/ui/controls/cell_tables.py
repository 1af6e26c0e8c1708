"""The Cell page's names of machines, and its tables of handling and travel times."""

from functools import partial

import pandas as pd
import streamlit as st

from robocell.charts.names import short_names
from robocell.problem.errors import InputError
from robocell.problem.values import typed_number
from robocell.ui.controls.editor import edit
from robocell.ui.controls.widgets import Binding, number_field, text_field
from robocell.ui.state.sheet import Sheet
from robocell.ui.state.workspace import Workspace
from robocell.ui.views.messages import notice

_LONGEST_LABEL = 14


def show_names(workspace: Workspace) -> None:
    def apply(machine: str, name: str) -> None:
        workspace.change_cell(names={**workspace.form.names, machine: name.strip()})

    with st.container(horizontal=True, gap="xsmall"):
        for machine in workspace.problem.cell.stations[1:-1]:
            name = workspace.form.names.get(machine, "")
            binding = Binding(f"name {machine}", name, partial(apply, machine))
            text_field(f"Name of {machine}", binding, placeholder=machine, width=115)


def show_handling(workspace: Workspace) -> None:
    def apply(station: str, time: float) -> None:
        workspace.change_cell(handling={**workspace.form.handling, station: time})

    cell = workspace.problem.cell
    with st.container(horizontal=True, gap="xsmall"):
        for station, label, time in zip(
            cell.stations,
            short_names(cell.labels, _LONGEST_LABEL),
            cell.handling_times,
            strict=True,
        ):
            binding = Binding(f"handling {station}", time, partial(apply, station))
            # In a code span, a label is not read as Markdown.
            name = (
                ""
                if label == station
                else " `{}`".format(" ".join(label.replace("`", "'").split()))
            )
            number_field(f"{station}{name} (s)", binding, width=145 if cell.names else 70)


def show_matrix(workspace: Workspace) -> None:
    cell = workspace.problem.cell
    if workspace.matrix is None:
        texts = [[str(time) for time in row] for row in cell.travel_times]
        workspace.matrix = Sheet(pd.DataFrame(texts, columns=list(cell.stations)))
    sheet = workspace.matrix
    if tuple(sheet.rows.index) != cell.labels:
        rows = sheet.rows.set_axis(pd.Index(cell.labels, name="From"))
        sheet = workspace.matrix = Sheet(rows, error=sheet.error)
    labels = dict(zip(cell.stations, cell.labels, strict=True))
    st.subheader("Travel times in seconds, from row to column")
    notice(sheet.error and f"{sheet.error} The last valid matrix stays in use.", "error")
    columns = {name: st.column_config.TextColumn(label, width=72) for name, label in labels.items()}
    if edit(
        sheet, "matrix", column_config=columns, disabled=["_index"], height="content", row_height=30
    ):
        try:
            typed = {
                (a, b): typed_number(
                    str(sheet.rows.at[labels[a], b]),
                    f"The travel time from {labels[a]} to {labels[b]}",
                )
                for a in cell.stations
                for b in cell.stations
            }
            workspace.change_cell(travel={**workspace.form.travel, **typed})
            sheet.error = None
        except InputError as error:
            sheet.error = str(error)
        st.rerun()
