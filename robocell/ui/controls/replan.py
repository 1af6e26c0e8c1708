"""The moment of a re-plan, and what has changed: counts, rush orders and machines."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from html import escape

import streamlit as st

from robocell.analysis.replan import latest_moment
from robocell.problem.model import Problem
from robocell.problem.part import MAX_PRIORITY, Part, order_title
from robocell.problem.values import counted, to_ms, to_seconds, typed_number
from robocell.schedule.clock import Clock
from robocell.schedule.result import Result
from robocell.ui.controls.editor import edit
from robocell.ui.controls.widgets import Binding, View, choice, menu, remembered, slider, text_field
from robocell.ui.state.replan_draft import (
    DONE,
    Draft,
    round_moments,
    time_text,
    typed_length,
    typed_time,
)
from robocell.ui.views.messages import attempt, notice

_FORMS = {"down": "A machine is down", "rush": "A rush order", "counts": "The counts done"}
_TYPED = ""
_ROWS_IN_VIEW = 8


def show(draft: Draft, plan: Result, view: View) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _moment(draft, plan)
        form = choice("What has changed?", _FORMS, view, "replan form")
    with st.container():
        if form == "down":
            _downtime(draft, plan.problem)
        elif form == "rush":
            _rush_order(draft, plan.problem, view)
        else:
            _counts(draft, plan)
    with st.container(gap=None, key="replan_changes"):
        for number, (text, remove) in enumerate(_entries(draft, plan.problem)):
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                st.html(f'<p class="rc-down">{escape(text)}</p>', width="content")
                key = f"remove change {number}"
                st.button("Remove", key, on_click=attempt(remove), type="tertiary")


def _moment(draft: Draft, plan: Result) -> None:
    clock, at = Clock(plan.problem.calendar), draft.changes.at
    # A slider needs two stops, even for a plan of under a second.
    stops = sorted({*round_moments(plan), at})
    stops += [latest_moment(plan)] * (len(stops) == 1)
    to_the_second = len({clock.say(stop) for stop in stops}) < len(stops)
    text_field(
        "Re-plan from",
        Binding("replan time field", time_text(clock, at), partial(draft.move_to, plan)),
        width=160,
        help="What the plan starts before this time counts as done.",
    )
    slider(
        "Time to re-plan from",
        {stop: clock.say(stop, to_the_second) for stop in stops},
        Binding(f"replan time {hash(plan)}", at, lambda moment: draft.change(at=moment)),
        label_visibility="collapsed",
    )


def _later_example(problem: Problem) -> str:
    return "14:00, or 3 h" if problem.calendar.start else "20 min later"


def _typed(field: str) -> str:
    return str(st.session_state[f"replan {field}"])


def _field(label: str, width: int, placeholder: str = "", help_text: str | None = None) -> None:
    key = f"replan {label}"
    st.text_input(label, key=key, placeholder=placeholder, width=width, help=help_text)


def _downtime(draft: Draft, problem: Problem) -> None:
    def add() -> None:
        machine = st.session_state["replan machine"]
        draft.add_downtime(problem, machine, _typed("Down from"), _typed("Until"))

    labels = problem.cell.labels
    with (
        st.form("replan downtime", border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        machines = range(1, len(labels) - 1)
        st.selectbox("Machine", machines, 0, labels.__getitem__, "replan machine", width=160)
        _field("Down from", 160, "the re-plan")
        _field("Until", 160, _later_example(problem), "A length counts from when it goes down.")
        st.form_submit_button("Take it down", on_click=attempt(add), icon=":material/build:")


def _rush_order(draft: Draft, problem: Problem, view: View) -> None:
    parts = {part.name: part for part in problem.parts}
    like = remembered(view, "rush like", next(iter(parts)), [*parts, _TYPED])
    urgent = min(2 * max(part.priority for part in problem.parts), MAX_PRIORITY)

    def add() -> None:
        name = _typed("Name").strip() or f"{like.value or 'New part'} (rush)"
        priority = _typed("Priority").strip()
        clock, at = Clock(problem.calendar), draft.changes.at
        due = typed_time(_typed("Due"), "The rush order's due time", clock, at, is_end=True)
        part = replace(
            parts[like.value] if like.value else _typed_part(name),
            name=name,
            quantity=typed_number(_typed("Quantity"), "The rush order's quantity"),  # type: ignore[arg-type]
            due=to_seconds(due),
            release=0,
            order=None,
            priority=typed_number(priority, "The priority") if priority else urgent,
        )
        draft.add_rush(problem, part, like.value or None)

    options = {name: f"Like {order_title(part)}" for name, part in parts.items()}
    options[_TYPED] = "A new part"
    with st.container(horizontal=True, vertical_alignment="top", key="rush_order"):
        menu("Part", options, like, width=190)
        with (
            st.form("replan rush", border=False),
            st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"),
        ):
            _field("Name", 150, "optional")
            _field("Quantity", 80)
            _field("Due", 140, _later_example(problem), "A length counts from the re-plan.")
            _field("Priority", 80, f"{urgent:g}", "How much its lateness weighs.")
            if not like.value:
                _field("Time a unit", 110, "95 s")
                _field("Changeover", 110, "none")
                labels = problem.cell.labels
                st.multiselect(
                    "Machines",
                    range(1, len(labels) - 1),
                    format_func=labels.__getitem__,
                    key="replan machines",
                    placeholder="any",
                    width=260,
                )
            st.form_submit_button("Add the order", on_click=attempt(add), icon=":material/add:")


def _typed_part(name: str) -> Part:
    changeover = _typed("Changeover").strip()
    return Part(
        name,
        typed_length(_typed("Time a unit"), "The time a unit"),
        machines=st.session_state["replan machines"] or None,
        setup=typed_length(changeover, "The changeover") if changeover else 0,
    )


def _counts(draft: Draft, plan: Result) -> None:
    sheet = draft.counts(plan)
    notice(sheet.error, "error")
    about = "Good units at the output. Leave it empty where the plan is right."
    if edit(
        sheet,
        "counts",
        hide_index=True,
        disabled=[column for column in sheet.rows if column != DONE],
        column_config={DONE: st.column_config.TextColumn(help=about)},
        height="content" if len(sheet.rows) <= _ROWS_IN_VIEW else 30 * _ROWS_IN_VIEW + 50,
        row_height=30,
        width=560,
    ):
        draft.read_counts(plan)
        st.rerun()


def _entries(draft: Draft, problem: Problem) -> Iterator[tuple[str, Callable[[], None]]]:
    """Each change in words, and what takes it back."""
    changes, clock = draft.changes, Clock(problem.calendar)
    labels = dict(enumerate(problem.cell.labels[1:-1], 1))
    for entry in changes.down:
        span = clock.say_span(to_ms(entry.start), to_ms(entry.end))
        others = tuple(other for other in changes.down if other is not entry)
        machine = labels.get(entry.machine, f"M{entry.machine}")
        yield f"{machine} is down from {span}.", partial(draft.change, down=others)
    for order in changes.rush:
        part, kept = order.part, tuple(other for other in changes.rush if other is not order)
        due = clock.say_due(to_ms(part.due or 0))
        text = f'Rush order: {counted(part.quantity, "unit")} of "{part.name}", due {due}.'
        yield text, partial(draft.change, rush=kept)
    for part in problem.parts:
        if part.name in changes.done:
            done = f"{changes.done[part.name]:,} of {part.quantity:,}"
            text = f'Done of "{order_title(part)}": {done}.'
            yield text, partial(draft.forget_count, part.name)
