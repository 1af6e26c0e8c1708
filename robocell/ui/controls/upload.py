"""Takes a file, and shows how a part list was read before it replaces the lot."""

from pathlib import PurePath

import streamlit as st

from robocell.part_lists import (
    MAX_FILE_BYTES,
    SUFFIXES,
    Reading,
    TableForm,
)
from robocell.storage.scenario import read_scenario
from robocell.ui.controls.reading_choices import OPTION_LABELS, reading_choices
from robocell.ui.state.upload import Upload
from robocell.ui.state.workspace import Workspace
from robocell.ui.views.messages import attempt, heading, notice, show_table

_SCENARIO_MEGABYTES = 200
_ROWS_SHOWN = 200


def uploader(workspace: Workspace, scenario_only: bool = False) -> None:
    # A new key empties the uploader, so that the same file can be sent again.
    uploads = st.session_state.setdefault("uploads", 0)
    key = f"upload {scenario_only} {uploads}"

    def receive() -> None:
        if st.session_state["uploads"] != uploads or (file := st.session_state[key]) is None:
            return
        st.session_state["uploads"] += 1
        path, data = PurePath(file.name), file.getvalue()
        if path.suffix.lower() == ".json":
            workspace.open(read_scenario(data, path.stem))
            workspace.view["tab"] = "Gantt charts"
        else:
            workspace.upload = Upload.of(file.name, data, workspace.problem, workspace.answers)
            st.session_state["just_uploaded"] = True

    st.file_uploader(
        "Open a scenario" if scenario_only else "Upload a part list or a scenario",
        ["json"] if scenario_only else [*SUFFIXES, "json"],
        key=key,
        on_change=attempt(receive),
        max_upload_size=_SCENARIO_MEGABYTES if scenario_only else -(-MAX_FILE_BYTES // 2**20),
        label_visibility="collapsed",
    )


def review(workspace: Workspace, upload: Upload) -> None:
    reading, choose = upload.reading, upload.choose

    def accept() -> None:
        workspace.use_upload(upload)
        workspace.view["tab"] = "Gantt charts"

    def discard() -> None:
        workspace.upload = None

    heading(upload.filename, "Check how this file was read before it replaces the lot.")
    with st.container(horizontal=True):
        st.button(
            "Use these parts", type="primary", disabled=not reading.parts, on_click=attempt(accept)
        )
        st.button("Keep the current lot", on_click=attempt(discard))
    notice(reading.error, "error")
    if reading.questions:
        reading_choices("question", reading.questions, reading, upload.options, choose)
    choices, outcome = st.columns([4, 5], gap="medium")
    with choices:
        st.subheader("How it was read")
        others = [option for option in OPTION_LABELS if option not in reading.questions]
        reading_choices("file", others, reading, upload.options, choose)
    with outcome:
        _show_outcome(reading)


def _show_outcome(reading: Reading) -> None:
    if reading.parts:
        st.subheader(reading.summary()[0])
        notice("\n".join((*reading.caveats, *reading.guesses, *reading.notes)), "info")
        show_table(TableForm(reading.names).rows(reading.parts[:_ROWS_SHOWN]))
    if reading.left_out:
        st.subheader("Rows left out")
        show_table([{"Row": str(row), "Why": reason} for row, reason in reading.left_out])
