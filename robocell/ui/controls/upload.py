"""Takes a file, and shows how a part list was read before it becomes a lot."""

from pathlib import PurePath

import streamlit as st

from robocell.part_lists import CHOICES, MAX_FILE_BYTES, SUFFIXES
from robocell.part_lists.options import now
from robocell.storage.scenario import read_scenario
from robocell.ui.controls.reading_choices import show_choices, show_questions, show_start
from robocell.ui.controls.upload_centres import show_centres, show_groups
from robocell.ui.controls.upload_columns import show_columns
from robocell.ui.state.upload import Upload
from robocell.ui.state.workspace import Workspace
from robocell.ui.views.messages import attempt, heading, notice
from robocell.ui.views.upload_outcome import show_details, show_figures
from robocell.web import asset

_SCENARIO_MEGABYTES = 200
_CHOICES = (*CHOICES, "sheet", "orders_sheet", "header_row", "encoding", "separator")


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
            workspace.view.pop("tab", None)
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
    reading, asking = upload.reading, (upload.reading, upload.options, upload.choose)
    heading(upload.filename, "Check how this file was read before you plan it.")
    _show_buttons(workspace, upload)
    with st.container(key="questions", gap="xsmall"):
        show_questions("file", upload.asked.values(), *asking)
    own, outcome = st.columns([7, 2])
    with own:
        show_centres(upload)
        if upload.has_dates:
            show_start(upload.options, now(), upload.choose)
        if reading.view.columns:
            show_columns(upload)
        notice("\n".join([*reading.caveats, *reading.guesses]), "warning")
        show_groups(upload)
        show_choices("file", [o for o in _CHOICES if o not in upload.asked], *asking)
    with outcome:
        show_figures(reading)
    show_details(reading)
    _focus_the_next_step(upload)


def _show_buttons(workspace: Workspace, upload: Upload) -> None:
    def accept() -> None:
        workspace.use_upload(upload)
        workspace.view.pop("tab", None)

    def discard() -> None:
        workspace.upload = None

    with st.container(horizontal=True, vertical_alignment="center"):
        is_ready = bool(upload.reading.parts)
        st.button(
            "Use these parts",
            "accept",
            on_click=attempt(accept),
            type="primary",
            disabled=not is_ready,
        )
        if upload.suggestions():
            st.button(
                "Take the suggested answers", "suggested", on_click=attempt(upload.take_suggestions)
            )
        st.button("Keep the current lot", "discard", on_click=attempt(discard))
        if upload.recalled:
            st.caption(
                "Read with your answers for the last file with these headers.", width="content"
            )
            st.button("Ask me again", type="tertiary", on_click=attempt(upload.forget))


def _focus_the_next_step(upload: Upload) -> None:
    """The uploader is in the sidebar, and every control of that comes before the review."""
    step = "accept" if upload.reading.parts else "suggested" if upload.suggestions() else "discard"
    # The script runs again only when its text changes.
    script = (
        f'{asset("keyboard.js")}robocellFocus(".st-key-{step} button:enabled"); // {id(upload)}'
    )
    st.html(f"<style>{asset('upload.css')}</style>")
    st.html(f"<script>{script}</script>", unsafe_allow_javascript=True)
