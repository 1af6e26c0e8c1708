"""The flags that say when people are there and when machines are down."""

import argparse
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from robocell.cli.console import tell
from robocell.cli.typed_times import UnreadableError, stretch, weekly_shifts
from robocell.problem.calendar import WEEK, Calendar, Downtime
from robocell.problem.errors import InputError
from robocell.problem.model import Problem
from robocell.problem.values import to_seconds
from robocell.schedule.clock import WEEKDAYS, Clock
from robocell.schedule.hours import Span
from robocell.schedule.shifts import hours_text, tidied, with_week

_FORMS = {
    "--staffed": '"Mon-Fri 06:00-14:00", "Mon-Thu 6-22, Fri 6-14" or always',
    "--down": '"M2 Tue 08:00-12:00", "M2 2027-03-02", "M2 until 14:00" or "M2 +2h for 45min"',
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("calendar", "Days and clock times need --start.").add_argument
    add(
        "--staffed",
        action="append",
        metavar="HOURS",
        help=f"when someone is there for changeovers, as in {_FORMS['--staffed']}",
    )
    add("--tray", metavar="N", help="the blanks that last a night, or none for no limit")
    add(
        "--down",
        action="append",
        default=[],
        metavar="WHEN",
        help=f"a machine and its downtime, as in {_FORMS['--down']}; give it once for each",
    )


def with_calendar(problem: Problem, options: argparse.Namespace) -> Problem:
    """Hours and tray replace a scenario's own, and downtime is added to its own."""
    calendar = problem.calendar
    if options.staffed:
        calendar = _with_hours(calendar, options.staffed)
    if options.tray is not None:
        calendar = replace(calendar, tray=_tray(options.tray, calendar))
    added = [_downtime(text, problem, options.dates) for text in options.down]
    calendar = replace(calendar, downtime=[*calendar.downtime, *added])
    return problem if calendar == problem.calendar else replace(problem, calendar=calendar)


@contextmanager
def _reading(flag: str, text: str) -> Iterator[None]:
    try:
        yield
    except UnreadableError:
        raise InputError(f'{flag} is "{text}". Write it as in {_FORMS[flag]}.') from None
    except InputError as error:
        raise InputError(f'{flag} is "{text}". {error}') from None


def _with_hours(calendar: Calendar, texts: list[str]) -> Calendar:
    if [text.strip().lower() for text in texts] == ["always"]:
        return replace(calendar, staffed=None, repeat=WEEK)
    week: list[list[Span]] = [[] for _ in WEEKDAYS]
    for text in texts:
        with _reading("--staffed", text):
            for day, hours in weekly_shifts(text):
                week[day].append(hours)
    if calendar.start is None:
        raise InputError("--staffed needs to know when the plan begins: add --start.")
    days = zip(WEEKDAYS, tidied(week), strict=True)
    tell("Staffed: " + "; ".join(f"{day[:3]} {hours_text(hours)}" for day, hours in days if hours))
    return with_week(calendar, week)


def _tray(text: str, calendar: Calendar) -> int | None:
    if text.strip().lower() == "none":
        return None
    if not re.fullmatch(r"\d{1,9}", text.strip()):
        raise InputError(f'--tray is "{text}". Give a number of blanks, such as 60, or none.')
    if calendar.staffed is None:
        raise InputError("--tray counts only while nobody is there. Give the hours with --staffed.")
    return int(text)


def _downtime(text: str, problem: Problem, date_order: str | None) -> Downtime:
    cell, clock = problem.cell, Clock(problem.calendar)
    numbers = {
        name: number
        for names in (cell.stations, cell.labels)
        for number, name in enumerate(names[1:-1], 1)
    }
    with _reading("--down", text):
        for name in sorted(numbers, key=len, reverse=True):
            if named := re.fullmatch(rf"\s*{re.escape(name)}(?:[\s:,]+(.*))?", text, re.I):
                break
        else:
            machines = ", ".join(cell.labels[1:-1])
            raise InputError(f"It must begin with one of the machines: {machines}.")
        begins, ends = stretch(named[1] or "", clock.start, date_order)
        if ends <= max(begins, 0):
            raise InputError(f"It ends before {'it' if ends <= begins else 'the plan'} begins.")
        downtime = Downtime(numbers[name], to_seconds(max(begins, 0)), to_seconds(ends))
    tell(f"{cell.labels[downtime.machine]} is down from {clock.say_span(max(begins, 0), ends)}.")
    return downtime
