"""For each night: how many blanks to put on the tray, what runs, and when the cell stops."""

from collections.abc import Iterable, Sequence
from html import escape
from itertools import groupby, islice

import streamlit as st

from robocell.problem.model import Problem
from robocell.problem.part import order_title
from robocell.problem.values import counted
from robocell.schedule.clock import Clock
from robocell.schedule.nights import Night, NightWork, describe_stop, nights_of
from robocell.schedule.timeline import timeline_of
from robocell.ui.controls.result_choice import choose_result
from robocell.ui.controls.widgets import View
from robocell.ui.state.run import Run
from robocell.ui.views.messages import notice

_MOST_NIGHTS, _MOST_LISTED = 100, 12


def show(run: Run, view: View) -> None:
    timeline = timeline_of(choose_result(run.finished, view, "plan"))
    nights = list(islice(nights_of(timeline), _MOST_NIGHTS + 1))
    if not nights:
        notice("Someone is there until this plan ends, so nothing runs unattended.", "info")
        return
    st.html("".join(_night_html(night, timeline.problem) for night in nights[:_MOST_NIGHTS]))
    if len(nights) > _MOST_NIGHTS:
        st.caption(f"These are the first {_MOST_NIGHTS} nights.")


def _night_html(night: Night, problem: Problem) -> str:
    clock, parts = Clock(problem.calendar), problem.parts
    blanks = [f"{n:,}\xa0×\xa0{order_title(parts[line])}" for line, n in night.blanks.items()]
    total = sum(night.blanks.values())
    tray = f"Put {counted(total, 'blank')} on the tray" if total else "No blanks are needed"
    machines = [
        f"<b>{escape(machine)}</b> {escape(_some([_describe(each) for each in work]))}"
        for machine, work in groupby(night.work, lambda each: each.machine)
    ]
    return (
        f'<section class="rc-night"><div><h3>{clock.say_span(night.start, night.end)}</h3>'
        f"{_lines([escape(describe_stop(night, clock))])}</div>"
        f"<div><h4>{tray}</h4>{_lines([escape(_some(blanks))])}</div>"
        f"<div><h4>{counted(night.delivered, 'unit')} finished</h4>{_lines(machines)}</div>"
        "</section>"
    )


def _describe(work: NightWork) -> str:
    return f"{work.units:,}\xa0×\xa0{' · '.join(filter(None, (work.order, work.step)))}"


def _some(entries: Sequence[str]) -> str:
    more = len(entries) - _MOST_LISTED
    return ", ".join(entries[:_MOST_LISTED]) + f" and {more:,} more" * (more > 0)


def _lines(lines: Iterable[str]) -> str:
    return "".join(f"<p>{line}</p>" for line in lines)
