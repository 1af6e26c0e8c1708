"""A control for each choice about how a part list is read."""

from collections.abc import Callable, Iterable
from typing import Any

import streamlit as st

from robocell.part_lists import CHOICES, Reading, ReadOptions
from robocell.part_lists.options import NONE, SEPARATOR_NAMES, now
from robocell.part_lists.outcome import Question
from robocell.ui.controls.widgets import Binding, labelled, menu, text_field, toggle
from robocell.ui.state.starts import typed_start
from robocell.ui.views.messages import attempt, notice

Choose = Callable[..., None]

_LABELS = {"setup_unit": "Changeover unit", "setup_column": "Changeover column"}
_OPEN_ENDED: dict[str, tuple[Any, ...]] = {
    "header_row": tuple(range(41)),
    "separator": (*SEPARATOR_NAMES.values(), NONE),
    "encoding": (
        *("utf-8", "utf-16", "cp1252", "cp1254", "cp1250", "cp1251", "cp850", "mac-roman"),
        *("gb18030", "cp932", "cp949", "big5"),
    ),
}


def _binding(name: str, option: str, value: object, choose: Choose) -> Binding:
    return Binding(f"{name} {option}", value, lambda new: choose(**{option: new}))


def _label(option: str) -> str:
    return _LABELS.get(option, option.replace("_", " ").capitalize())


def _value(option: str, reading: Reading, chosen: ReadOptions) -> Any:
    value = getattr(chosen, option)
    is_settled = value is None and option not in reading.questions
    return getattr(reading.used, option) if is_settled else value


def _menu(
    option: str, values: Iterable[Any], binding: Binding, suggested: Any = None, **arguments: Any
) -> None:
    words: dict[Any, str] = CHOICES.get(option, {0: "no header"})
    known = [*values, *([] if binding.value is None else [binding.value])]
    labels = {
        each: words.get(each, str(each)) + " (suggested)" * (each == suggested) for each in known
    }
    hint = f"Suggested: {words.get(suggested, suggested)}" if suggested else "automatic"
    menu(_label(option), labels, labelled(binding, labels), placeholder=hint, **arguments)


def show_questions(
    name: str, questions: Iterable[Question], reading: Reading, chosen: ReadOptions, choose: Choose
) -> None:
    """A question stays in its place once it is answered, so that the answer can be changed."""
    for question in questions:
        option, is_open = question.option, question in reading.asked
        with st.container(horizontal=True, vertical_alignment="center", wrap=name != "file"):
            is_fault = question.suggestion is None and option != "names"
            notice(question.cause, "info" if not is_open else "error" if is_fault else "warning")
            if option is None or option in ("names", "groups"):
                continue
            binding = _binding(f"{name} question", option, _value(option, reading, chosen), choose)
            if option == "skip_bad_rows":
                toggle(_label(option), binding, help="They are listed as left out.")
            elif option == "start":
                st.button("Start the plan now", on_click=attempt(lambda: choose(start=now())))
            else:
                values = question.among or _OPEN_ENDED.get(option) or reading.view.columns
                _menu(
                    option,
                    values,
                    binding,
                    question.suggestion,
                    label_visibility="collapsed",
                    width=340,
                )


def show_choices(
    name: str, options: Iterable[str], reading: Reading, chosen: ReadOptions, choose: Choose
) -> None:
    """A menu for each of these options that has a bearing on this reading."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for option in options:
            binding = _binding(name, option, _value(option, reading, chosen), choose)
            if option == "skip_bad_rows":
                toggle(_label(option), binding, help="They are listed as left out.")
            elif values := _values(option, reading, binding.value):
                _menu(option, values, binding, width=170)


def _values(option: str, reading: Reading, value: object) -> Iterable[Any]:
    if option in ("sheet", "orders_sheet"):
        sheets = reading.sheets if len(reading.sheets) > 1 else ()
        return sheets and [*sheets, *[NONE] * (option == "orders_sheet")]
    if option in ("encoding", "separator"):
        return () if reading.sheets else _OPEN_ENDED[option]
    is_offered = option in ("header_row", "unit", "time_is", "operations", "decimal")
    if reading.view.columns and (value is not None or is_offered):
        return _OPEN_ENDED.get(option) or CHOICES[option]
    return ()


def show_start(chosen: ReadOptions, offered: str, choose: Choose) -> None:
    """`offered` is the start that the plan gets unless the user types another."""
    start = str(chosen.start or offered)
    with st.container(horizontal=True, vertical_alignment="center"):
        toggle(
            "Plan against the list's dates and priorities, from",
            Binding(
                "use dates", bool(chosen.start), lambda on: choose(start=start if on else None)
            ),
        )
        text_field(
            "Start of the plan",
            Binding("plan start", start.replace("T", " "), lambda t: choose(start=typed_start(t))),
            label_visibility="collapsed",
            width=170,
        )
