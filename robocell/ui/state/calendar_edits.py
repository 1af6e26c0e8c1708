"""Changes to a lot's start and downtime, from what the user types."""

from dataclasses import replace
from datetime import datetime, timedelta

from robocell.part_lists.meaning.cells.dates import has_clock
from robocell.problem.calendar import Calendar, Downtime
from robocell.problem.errors import InputError
from robocell.problem.model import Problem
from robocell.schedule.clock import Clock
from robocell.ui.state.starts import starting_at, typed_moment


def moment_text(moment: datetime) -> str:
    return moment.isoformat(" ", "seconds" if moment.second else "minutes")


def started_at(problem: Problem, start: datetime) -> Problem:
    """Dates, shifts and downtime keep their clock times, if they had any."""
    later = (start - (Clock(problem.calendar).start or start)).total_seconds()
    parts = [
        replace(
            part,
            due=None if part.due is None else part.due - later,
            release=part.release and max(part.release - later, 0),
        )
        for part in problem.parts
    ]
    return replace(problem, parts=parts, calendar=starting_at(problem.calendar, start))


def with_downtime(calendar: Calendar, machine: int, first: str, last: str) -> Calendar:
    """A last day with no time is down to its end. The calendar must have a start."""
    start = Clock(calendar).start
    assert start
    begins = typed_moment(first, "The start of the downtime")
    ends = typed_moment(last, "The end of the downtime") + timedelta(days=not has_clock(last))
    if ends <= max(begins, start):
        limit = f"it starts, at {moment_text(begins)}"
        if ends > begins:
            limit = f"the plan starts, at {moment_text(start)}"
        raise InputError(f"The downtime ends at {moment_text(ends)}. It must end after {limit}.")
    span = (max((moment - start).total_seconds(), 0) for moment in (begins, ends))
    entries = {*calendar.downtime, Downtime(machine, *span)}
    return replace(calendar, downtime=sorted(entries, key=lambda each: (each.start, each.machine)))
