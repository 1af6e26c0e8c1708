"""The Cell page's start of the plan, weekly shifts, tray and downtime."""

from dataclasses import replace
from datetime import datetime
from functools import partial
from html import escape

import streamlit as st

from robocell.charts.names import short_names
from robocell.part_lists.options import now
from robocell.problem.calendar import Calendar, Downtime
from robocell.problem.values import format_time, to_ms
from robocell.schedule import shifts
from robocell.schedule.clock import DAY, WEEKDAYS, Clock, rough_duration
from robocell.ui.controls.widgets import Binding, buttons, number_field, text_field
from robocell.ui.state.calendar_edits import moment_text, started_at, with_downtime
from robocell.ui.state.starts import typed_moment
from robocell.ui.state.workspace import Workspace
from robocell.ui.views.messages import attempt, notice

_LONGEST_NAME = 13


def start_now(workspace: Workspace) -> None:
    workspace.problem = started_at(workspace.problem, datetime.fromisoformat(now()))


def show(workspace: Workspace) -> None:
    _start(workspace)
    if not workspace.problem.calendar.start:
        notice(
            "This lot counts its times from the start of the plan. Say when that is, and its "
            "shifts and downtime are shown here by the clock.",
            "info",
        )
        return
    hours, downtime = st.columns(2, gap="medium")
    with hours:
        _shifts(workspace)
    with downtime:
        _tray(workspace)
        _downtime(workspace)


def _change(workspace: Workspace, calendar: Calendar) -> None:
    workspace.problem = replace(workspace.problem, calendar=calendar)


def _start(workspace: Workspace) -> None:
    def apply(text: str) -> None:
        workspace.problem = started_at(workspace.problem, typed_moment(text, "The start"))

    problem, start = workspace.problem, Clock(workspace.problem.calendar).start
    with st.container(horizontal=True, vertical_alignment="bottom"):
        text_field(
            "The plan starts",
            Binding("calendar start", moment_text(start) if start else "", apply),
            placeholder="2027-03-01 06:00",
            width=170,
            help="In the plant's local time. Due dates, shifts and downtime keep their clock "
            "times when it moves.",
        )
        st.button("Now", on_click=attempt(lambda: start_now(workspace)))
        if not any(part.due is not None or part.release for part in problem.parts):
            st.button(
                "Remove the calendar",
                on_click=attempt(lambda: _change(workspace, Calendar())),
                type="tertiary",
                icon=":material/close:",
            )


def _shifts(workspace: Workspace) -> None:
    calendar = workspace.problem.calendar
    week = shifts.week_of(calendar)

    def set_week(new: shifts.Week) -> None:
        _change(workspace, shifts.with_week(workspace.problem.calendar, new))

    def set_day(day: int, text: str) -> None:
        days = list(shifts.week_of(workspace.problem.calendar) or ())
        set_week([*days[:day], shifts.typed_hours(text, day), *days[day + 1 :]])

    presets = shifts.PRESETS
    chosen = next((name for name in presets if shifts.tidied(presets[name]) == week), None)
    buttons(
        "When someone is there",
        {name: name for name in presets},
        Binding("shift preset", chosen, lambda name: set_week(presets[name])),
        help="A changeover needs a person from its start to its end. The robot works on alone.",
    )
    if week is None:
        notice(
            f"This lot's shifts recur every {format_time(calendar.repeat)}, which a weekly table "
            "cannot show. They stay in use until you choose a preset.",
            "info",
        )
        return
    with st.container(key="shifts", gap="xxsmall"):
        for day, (name, spans) in enumerate(zip(WEEKDAYS, week, strict=True)):
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                st.text(name[:3], width=32)
                binding = Binding(f"hours {day}", shifts.hours_text(spans), partial(set_day, day))
                text_field(name, binding, placeholder="nobody", label_visibility="collapsed")
                marks = "".join(
                    f'<i style="left:{a / DAY:.2%};width:{(b - a) / DAY:.2%}"></i>'
                    for a, b in spans
                )
                st.html(f'<div class="rc-day">{marks}</div>')
    st.caption("Put a comma between two shifts. One such as 22-6 runs on into the next day.")


def _tray(workspace: Workspace) -> None:
    def apply(tray: int | None) -> None:
        _change(workspace, replace(workspace.problem.calendar, tray=tray))

    calendar = workspace.problem.calendar
    number_field(
        "Blanks on the tray",
        Binding("tray", calendar.tray, apply),
        empty_means="no limit",
        width=170,
        disabled=calendar.staffed is None,
        help="The most raw parts that the robot can take while nobody is there to refill the "
        "tray. With 0, the cell winds down when people leave. It needs unattended hours.",
    )


def _downtime(workspace: Workspace) -> None:
    def remove(entry: Downtime) -> None:
        calendar = workspace.problem.calendar
        kept = [each for each in calendar.downtime if each != entry]
        _change(workspace, replace(calendar, downtime=kept))

    def add() -> None:
        typed = (st.session_state[f"down {field}"] for field in ("machine", "from", "until"))
        _change(workspace, with_downtime(workspace.problem.calendar, *typed))

    calendar, labels = workspace.problem.calendar, workspace.problem.cell.labels
    clock = Clock(calendar)
    st.subheader("Downtime")
    for number, entry in enumerate(calendar.downtime):
        start, end = to_ms(entry.start), to_ms(entry.end)
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            when = f"{clock.say_span(start, end)} ({rough_duration(end - start)})"
            st.html(f'<p class="rc-down"><b>{escape(labels[entry.machine])}</b> {when}</p>')
            on_click = attempt(partial(remove, entry))
            st.button("Remove", f"remove downtime {number}", on_click=on_click, type="tertiary")
    day = str(calendar.start)[:10]
    with (
        st.form("new downtime", border=False),
        st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"),
    ):
        machines = range(1, len(labels) - 1)
        names = short_names(labels, _LONGEST_NAME)
        st.selectbox("Machine", machines, 0, names.__getitem__, "down machine", width=140)
        st.text_input("Down from", key="down from", placeholder=f"{day} 10:00", width=140)
        st.text_input("Until", key="down until", placeholder=f"{day} 14:00", width=140)
        st.form_submit_button("Add downtime", on_click=attempt(add), icon=":material/add:")
