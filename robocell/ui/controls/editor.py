"""An editable table whose content outlives page switches and reloads."""

from typing import Any

import streamlit as st

from robocell.ui.state.sheet import Sheet
from robocell.web import asset


def edit(sheet: Sheet, name: str, **arguments: Any) -> bool:
    """Returns whether the user has just changed `sheet.rows`."""
    key = f"{name} editor {sheet.version}"
    # The editor holds its edits as changes to a base, which must stay the same while it lives.
    if key not in st.session_state:
        st.session_state[f"{name} base"] = sheet.rows
    edited = st.data_editor(st.session_state[f"{name} base"], key=key, placeholder="", **arguments)
    st.html(f"<script>{asset('keyboard.js')}</script>", unsafe_allow_javascript=True)
    if "num_rows" in arguments:
        edited = edited.reset_index(drop=True)
    edited = edited.fillna("").astype(str)
    changed = not edited.equals(sheet.rows.astype(str))
    if changed:
        sheet.rows = edited
    return changed
