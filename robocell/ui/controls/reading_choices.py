"""A control for each choice about how a part list is read."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import streamlit as st

from robocell.part_lists import CHOICES, Reading, ReadOptions
from robocell.ui.controls.widgets import Binding, menu, toggle

OPTION_LABELS = {
    "sheet": "Sheet",
    "header_row": "Header row",
    "name_column": "Name column",
    "time_column": "Time column",
    "quantity_column": "Quantity column",
    "machines_column": "Machines column",
    "setup_column": "Setup (changeover) column",
    "unit": "Unit",
    "setup_unit": "Setup unit",
    "clock": "Clock",
    "time_is": "Time is",
    "operations": "Operations",
    "outside": "Outside",
    "dates": "Dates",
    "priorities": "Priorities",
    "decimal": "Decimal",
    "encoding": "Encoding",
    "separator": "Separator",
    "skip_bad_rows": "Skip bad rows",
}
_ENCODINGS = (
    "utf-8",
    "utf-16",
    "cp1252",
    "cp1254",
    "cp1250",
    "cp1251",
    "cp850",
    "mac-roman",
    "gb18030",
    "cp932",
)
_SEPARATORS = ("comma", "semicolon", "tab", "bar", "space", "none")


def reading_choices(
    name: str,
    options: Sequence[str],
    reading: Reading,
    chosen: ReadOptions,
    choose: Callable[..., None],
) -> None:
    """A control for each of these options that has a bearing on this reading."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for option in options:
            value = getattr(chosen, option)
            value = getattr(reading.used, option) if value is None else value
            binding = Binding(f"{name} {option}", value, partial(_apply, choose, option))
            if option == "skip_bad_rows":
                if value or option in reading.questions:
                    toggle(OPTION_LABELS[option], binding, help="They are listed as left out.")
            elif values := _values(option, reading, value):
                labels: dict[Any, str] = CHOICES.get(option, {0: "no header"})
                if option in reading.questions and option in ("clock", "time_is", "operations"):
                    # The message calls the choices by their short names.
                    labels = {name: f"{name}: {text}" for name, text in labels.items()}
                known = [*values, *([] if value is None else [value])]
                menu(
                    OPTION_LABELS.get(option, option),
                    {each: labels.get(each, str(each)) for each in known},
                    binding,
                    placeholder="Choose" if option in reading.questions else "automatic",
                    width=380 if option in reading.questions else 178,
                )


def _apply(choose: Callable[..., None], option: str, value: object) -> None:
    choose(**{option: value})


def _values(option: str, reading: Reading, value: object) -> Sequence[Any]:
    if option == "sheet":
        return reading.sheets
    if option == "header_row":
        return range(41) if reading.view.rows else ()
    if option.endswith("_column"):
        return reading.view.columns and [
            *reading.view.columns,
            *([] if option == "time_column" else ["none"]),
        ]
    if option in ("encoding", "separator"):
        return () if reading.sheets else _ENCODINGS if option == "encoding" else _SEPARATORS
    is_relevant = value is not None or option in (*reading.questions, "unit", "time_is", "decimal")
    return list(CHOICES.get(option, ())) if is_relevant and reading.view.columns else ()
