"""The Cell page's tables of handling and travel times."""

from functools import partial

import pandas as pd
import streamlit as st

from robocell.problem.errors import InputError
from robocell.problem.values import typed_number
from robocell.ui.controls.editor import edit
from robocell.ui.controls.widgets import Binding, number_field
from robocell.ui.state.workspace import Sheet, Workspace
from robocell.ui.views.messages import notice


def show_handling(workspace: Workspace) -> None:
    def apply(station: str, time: float) -> None:
        workspace.change_cell(handling={**workspace.form.handling, station: time})

    cell = workspace.problem.cell
    with st.container(horizontal=True, gap="xsmall"):
        for station, time in zip(cell.stations, cell.handling_times, strict=True):
            binding = Binding(f"handling {station}", time, partial(apply, station))
            number_field(f"{station} (s)", binding, width=70)


def show_matrix(workspace: Workspace) -> None:
    cell = workspace.problem.cell
    if workspace.matrix is None:
        texts = [[str(time) for time in row] for row in cell.travel_times]
        rows = pd.DataFrame(texts, pd.Index(cell.stations, name="From"), list(cell.stations))
        workspace.matrix = Sheet(rows)
    sheet = workspace.matrix
    st.subheader("Travel times in seconds, from row to column")
    notice(sheet.error and f"{sheet.error} The last valid matrix stays in use.", "error")
    columns = {name: st.column_config.TextColumn(name, width=72) for name in cell.stations}
    if edit(
        sheet, "matrix", column_config=columns, disabled=["_index"], height="content", row_height=30
    ):
        try:
            typed = {
                (a, b): typed_number(str(sheet.rows.at[a, b]), f"The travel time from {a} to {b}")
                for a in cell.stations
                for b in cell.stations
            }
            workspace.change_cell(travel={**workspace.form.travel, **typed})
            sheet.error = None
        except InputError as error:
            sheet.error = str(error)
        st.rerun()
