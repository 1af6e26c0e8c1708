"""What the user has entered for a re-plan, until it is saved as a lot of its own."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

import pandas as pd

from robocell.analysis.replan import Changes, RushOrder, done_by, latest_moment
from robocell.part_lists.meaning.cells.dates import has_clock, moments
from robocell.part_lists.meaning.cells.durations import BARE, STATED, parse_duration
from robocell.problem.calendar import Downtime
from robocell.problem.errors import InputError
from robocell.problem.model import Problem
from robocell.problem.part import Part, order_title
from robocell.problem.values import checked_count, format_ms, to_ms, to_seconds, typed_number
from robocell.schedule.clock import DAY, HOUR, MINUTE, WEEKDAYS, Clock
from robocell.schedule.result import Result
from robocell.ui.state.calendar_edits import moment_text
from robocell.ui.state.sheet import Sheet

DONE = "Really done"
_STEPS = (1000, 5000, 10_000, 30_000, MINUTE, 5 * MINUTE, 15 * MINUTE, HOUR, 6 * HOUR, DAY)
_MOST_STOPS = 200
_TIME_OF_DAY = re.compile(r"(?:([a-z]{3})[a-z]*,? )?(\d\d?:\d\d(?::\d\d)?|\d\d?(?::\d\d)? ?[ap]m)")
_DAYS = [day[:3].lower() for day in WEEKDAYS]


@dataclass
class Draft:
    """Times stay where they are on the clock when the moment of the re-plan moves."""

    changes: Changes
    _counts: tuple[tuple[Result, int], Sheet] | None = None

    def change(self, **fields: object) -> None:
        self.changes = replace(self.changes, **fields)  # type: ignore[arg-type]

    def move_to(self, plan: Result, text: str) -> None:
        """A time of day stays on the day that is chosen. A length counts from the plan's start."""
        clock, at = Clock(plan.problem.calendar), self.changes.at
        chosen, match = clock.at(at), _TIME_OF_DAY.fullmatch(text.strip().lower())
        since = at - _since_midnight(chosen) if chosen and match and not match[1] else 0
        moment = typed_time(text, "The time to re-plan from", clock, since)
        if not 0 <= moment <= latest_moment(plan):
            raise InputError(
                f"The plan has nothing to do at {clock.say(moment)}: it runs from "
                f"{clock.say_span(0, to_ms(plan.makespan))}. Choose a time within that."
            )
        self.change(at=moment)

    def counts(self, plan: Result) -> Sheet:
        key = plan, self.changes.at
        if self._counts is None or self._counts[0] != key:
            planned, done = done_by(*key), self.changes.done
            rows = [
                (order_title(part), str(part.quantity), str(count), str(done.get(part.name, "")))
                for part, count in zip(plan.problem.parts, planned.values(), strict=True)
            ]
            columns = ["Order", "Quantity", "Done by the plan", DONE]
            self._counts = key, Sheet(pd.DataFrame(rows, columns=columns))
        return self._counts[1]

    def read_counts(self, plan: Result) -> None:
        """An empty cell follows the plan. With an error, the last valid counts stay."""
        sheet, done = self.counts(plan), {}
        try:
            for part, text in zip(plan.problem.parts, sheet.rows[DONE], strict=True):
                if text.strip():
                    what = f'The count done for "{part.name}"'
                    done[part.name] = checked_count(
                        typed_number(text, what), what, 0, part.quantity
                    )
        except InputError as error:
            sheet.error = f"{error} The last valid counts stay in use."
            return
        sheet.error = None
        self.change(done=done)

    def forget_count(self, name: str) -> None:
        self.change(done={key: count for key, count in self.changes.done.items() if key != name})
        self._counts = None

    def add_rush(self, problem: Problem, part: Part, like: str | None) -> None:
        taken = [*problem.parts, *(order.part for order in self.changes.rush)]
        if part.name in {each.name for each in taken}:
            raise InputError(f'There is an order named "{part.name}" already. Give another name.')
        Problem([part], problem.cell, problem.calendar)
        self.change(rush=(*self.changes.rush, RushOrder(part, like)))

    def add_downtime(self, problem: Problem, machine: int, first: str, last: str) -> None:
        clock, at = Clock(problem.calendar), self.changes.at
        start = typed_time(first, "The start of the downtime", clock, at) if first.strip() else at
        end = typed_time(last, "The end of the downtime", clock, max(start, at), is_end=True)
        if end <= max(start, at):
            limit = "it starts" if end <= start else "the re-plan"
            raise InputError(
                f"The downtime ends at {clock.say(end)}. It must end after {limit}, at "
                f"{clock.say(start if end <= start else at)}."
            )
        entry = Downtime(machine, to_seconds(max(start, 0)), to_seconds(end))
        self.change(down=tuple(dict.fromkeys((*self.changes.down, entry))))


def round_moments(plan: Result) -> Sequence[int]:
    """The plan's start, and then round times on its clock."""
    last, start = latest_moment(plan), Clock(plan.problem.calendar).start
    step = next((step for step in _STEPS if last <= step * _MOST_STOPS), last // _MOST_STOPS)
    first = -_since_midnight(start) % step if start else 0
    return sorted({0, *range(first, last + 1, step)})


def _since_midnight(moment: datetime) -> int:
    return to_ms((moment - datetime.combine(moment, datetime.min.time())).total_seconds())


def first_draft(plan: Result) -> Draft:
    """From now if the plan is running, and otherwise from a third of the way."""
    start, stops = Clock(plan.problem.calendar).start, round_moments(plan)
    now = datetime.now().replace(second=0, microsecond=0)
    elapsed = to_ms((now - start).total_seconds()) if start else -1
    is_running = 0 <= elapsed <= latest_moment(plan)
    return Draft(Changes(elapsed if is_running else stops[len(stops) // 3]))


def time_text(clock: Clock, ms: int) -> str:
    moment = clock.at(ms)
    return moment_text(moment) if moment else format_ms(ms)


def typed_time(text: str, what: str, clock: Clock, since: int, *, is_end: bool = False) -> int:
    """A date, the next such time of day from `since` on, or a length of time from `since`.

    A date with no time means its start or, with `is_end`, its end.
    """
    text, origin = " ".join(text.lower().split()), clock.at(since)
    if clock.start and origin:
        if len(found := set(moments(text).values())) == 1:
            moment = found.pop() + timedelta(days=is_end and not has_clock(text))
            return to_ms((moment - clock.start).total_seconds())
        if later := _next_time_of_day(text, origin):
            return to_ms((later - clock.start).total_seconds())
    length = parse_duration(text) if not _TIME_OF_DAY.fullmatch(text) or not origin else None
    if length and length.value >= 0 and (length.form == STATED or not length.value):
        return since + to_ms(length.value)
    forms = "2027-03-01 14:00, Tue 14:00, 14:00 or 3 h" if origin else "90 s, 20 min or 1:30:00"
    fault = f'is "{text}"' if text else "is empty"
    raise InputError(f"{what} {fault}. Write it as in {forms}.")


def _next_time_of_day(text: str, origin: datetime) -> datetime | None:
    match = _TIME_OF_DAY.fullmatch(text)
    if not match or (match[1] and match[1] not in _DAYS):
        return None
    for moment in moments(f"{origin.date()} {match[2]}").values():
        week = (moment + timedelta(days=days) for days in range(8))
        return next(m for m in week if m >= origin and match[1] in (None, _DAYS[m.weekday()]))
    return None


def typed_length(text: str, what: str) -> float:
    """A bare number is in seconds."""
    length = parse_duration(text.strip())
    if length is None or length.form not in (BARE, STATED):
        fault = f'is "{text}"' if text.strip() else "is empty"
        raise InputError(f"{what} {fault}. Write it as in 95 s, 2m 10s or 0:01:35.")
    return typed_number(text, what) if length.form == BARE else round(length.value, 3)
