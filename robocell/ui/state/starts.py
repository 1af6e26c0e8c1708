"""The start of a plan, as a part list with dates sets it."""

from dataclasses import replace
from datetime import datetime

from robocell.part_lists.meaning.cells.dates import moments
from robocell.problem.calendar import Calendar
from robocell.problem.errors import InputError


def typed_moment(text: str, what: str) -> datetime:
    found = set(moments(text.strip()).values())
    if len(found) != 1:
        raise InputError(f'{what} is "{text}". Write it as in 2027-03-01 06:00.')
    return found.pop()


def typed_start(text: str) -> str:
    return typed_moment(text, "The start").isoformat()


def starting_at(calendar: Calendar, start: str | datetime | None) -> Calendar:
    """Shifts and downtime keep their clock times."""
    if start is None or calendar.start is None:
        return replace(calendar, start=start or calendar.start)
    new, old = (datetime.fromisoformat(str(moment)) for moment in (start, calendar.start))
    later = (new - old).total_seconds()
    staffed = calendar.staffed and sorted(
        (opens := (a - later) % calendar.repeat, opens + b - a) for a, b in calendar.staffed
    )
    downtime = [
        replace(each, start=max(0, each.start - later), end=each.end - later)
        for each in calendar.downtime
        if each.end > later
    ]
    return replace(calendar, start=start, staffed=staffed, downtime=downtime)
