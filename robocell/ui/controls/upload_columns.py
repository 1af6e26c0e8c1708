"""The user's own table, with the role of each column above it."""

import re
from collections.abc import Iterable
from functools import partial
from html import escape

import streamlit as st

from robocell.part_lists.options import NONE, ROLES
from robocell.ui.controls.widgets import Binding, menu, toggle
from robocell.ui.state.upload import Upload

_MOST_SHOWN_AT_FIRST = 6
_LABELS = {NONE: "not used", **ROLES, "title": "Step name", "unit": "Unit of time"}


def show_columns(upload: Upload) -> None:
    view = upload.reading.view
    shown = list(view.columns)
    if len(shown) > max(_MOST_SHOWN_AT_FIRST, len(view.roles)) and view.roles:
        binding = Binding("all columns", upload.shows_all, partial(setattr, upload, "shows_all"))
        if not toggle(f"Show all {len(shown)} columns", binding):
            doubted = {label for question in upload.asked.values() for label in question.among}
            shown = [label for label in shown if label in upload.had_roles or label in doubted]
    with st.container(
        key="own-table", horizontal=True, wrap=False, gap=None, vertical_alignment="bottom"
    ):
        st.html(_cells("Row", (number.split()[0] for number in view.rows), "row"), width=44)
        for position, label in enumerate(view.columns):
            if label in shown:
                cells = [row[position] for row in view.rows.values()]
                with st.container(
                    width=_width(label, view.roles.get(label, NONE), cells), gap="xsmall"
                ):
                    _role_menu(upload, label)
                    st.html(_cells(label, cells, "used" if label in view.roles else "unused"))


def _width(label: str, role: str, cells: list[str]) -> int:
    """In pixels. A header has two lines."""
    letters = max(len(label) // 2, *map(len, (*label.split(), *cells)), len(_LABELS[role]) + 2)
    return min(170, max(72, 14 + 7 * letters))


def _role_menu(upload: Upload, label: str) -> None:
    view = upload.reading.view
    role = view.roles.get(label, NONE)
    # These have no option of their own, and so cannot be left without a column.
    roles = [NONE] * (role not in ("time", "title", "unit")) + [*view.fitting.get(label, ()), role]
    menu(
        # A label is Markdown.
        "Role of " + re.sub(r"[^\w ()./-]", " ", label),
        {each: _LABELS[each] for each in roles},
        Binding(f"role {label}", role, partial(upload.give_role, label)),
        label_visibility="collapsed",
        filter_mode=None,
    )


def _cells(header: str, cells: Iterable[str], kind: str) -> str:
    items = "".join(f'<div title="{escape(c[:300])}">{escape(c[:60])}</div>' for c in cells)
    head = f'<b title="{escape(header)}">{escape(header)}</b>'
    return f'<div class="rc-column {kind}">{head}{items}</div>'
