"""Messages and tables in which users' text stays text. Streamlit's own boxes read Markdown."""

from collections.abc import Callable, Mapping, Sequence
from html import escape
from typing import Any, Literal

import pandas as pd
import streamlit as st

from robocell.problem.errors import InputError

_REFUSAL = "refusal"


def notice(text: str | None, kind: Literal["error", "warning", "info", "finding"]) -> None:
    """With no text, it only holds its place, so that what follows is not drawn afresh."""
    if not text:
        st.empty()
        return
    role = "alert" if kind == "error" else "status"
    st.html(f'<div class="rc-notice {kind}" role="{role}">{escape(text)}</div>')


def heading(title: str, subtitle: str) -> None:
    st.html(
        f'<header class="rc-heading"><h1>{escape(title)}</h1><p>{escape(subtitle)}</p></header>'
    )


def show_table(rows: Sequence[Mapping[str, object]], **arguments: Any) -> None:
    height: int | Literal["content"] = "content" if len(rows) <= 15 else 420
    st.dataframe(
        pd.DataFrame(rows),
        hide_index=True,
        placeholder="",
        row_height=30,
        height=height,
        **arguments,
    )


def without_empty_columns(rows: Sequence[Mapping[str, str]]) -> list[dict[str, str]]:
    filled = [column for column in rows[0] if any(row[column] for row in rows)]
    return [{column: row[column] for column in filled} for row in rows]


def refuse(message: str) -> None:
    st.session_state[_REFUSAL] = message


def show_refusal() -> None:
    notice(st.session_state.get(_REFUSAL), "error")


def attempt(action: Callable[[], object]) -> Callable[[], None]:
    """A callback that shows bad input as a message, until the next thing that the user does."""

    def callback() -> None:
        try:
            action()
            refuse("")
        except InputError as error:
            refuse(f"{error} Nothing was changed.")

    return callback
