"""Internal: a plan's milliseconds as people say them."""

from collections.abc import Callable
from datetime import datetime, time, timedelta

from robocell.problem.calendar import Calendar
from robocell.problem.model import Problem, has_due_dates
from robocell.problem.values import format_ms

MINUTE, HOUR, DAY = 60_000, 3_600_000, 86_400_000
# Not from the computer's locale, as the sentences around them are English.
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


class Clock:
    """The plant's wall clock, which never jumps here. With no start, it counts from 0."""

    def __init__(self, calendar: Calendar) -> None:
        self.start = datetime.fromisoformat(str(calendar.start)) if calendar.start else None

    def at(self, ms: int) -> datetime | None:
        try:
            return self.start and self.start + timedelta(milliseconds=int(ms))
        except OverflowError:
            return None

    def say(self, ms: int, to_the_second: bool = False) -> str:
        """`Tue 2 Mar 14:05`, or `32:05:00 h`.

        Minutes are rounded up, so that a late order never seems to end at its due time.
        """
        moment = self.at(ms)
        if moment is None:
            return format_ms(ms)
        if not to_the_second and (moment.second or moment.microsecond):
            moment = self.at(ms + MINUTE) or moment
        day = f"{WEEKDAYS[moment.weekday()][:3]} {moment.day} {_MONTHS[moment.month - 1]}"
        return f"{day} {moment:%H:%M:%S}" if to_the_second else f"{day} {moment:%H:%M}"

    def say_due(self, ms: int, to_the_second: bool = False) -> str:
        """Midnight is `Mon 1 Mar 24:00`: as `Tue 2 Mar 00:00`, it would seem to give a day more."""
        moment = self.at(ms)
        if moment is None or moment.time() != time.min:
            return self.say(ms, to_the_second)
        return self.say(ms - DAY).replace("00:00", "24:00")

    def say_span(self, start: int, end: int, to_the_second: bool = False) -> str:
        """The day is said once where both ends share it."""
        if self.start is None:
            return f"{format_ms(start, end)} to {format_ms(end)}"
        first, last = self.say(start, to_the_second), self.say(end, to_the_second)
        day = first.rpartition(" ")[0]
        return f"{first} to {last.removeprefix(day + ' ') if end - start < DAY else last}"


def rough_duration(ms: int, rounded: Callable[[float], int] = round) -> str:
    """`45 s`, `12 min`, `2 h 15 min` or, from two days up, `3 d 4 h`. A bound is `rounded` down."""
    if ms < 2 * MINUTE:
        return format_ms(ms)
    if ms < 2 * DAY:
        large, small = divmod(rounded(ms / MINUTE), 60)
        units = ("h", "min")
    else:
        large, small = divmod(rounded(ms / HOUR), 24)
        units = ("d", "h")
    return " ".join(f"{n:,} {unit}" for n, unit in zip((large, small), units, strict=True) if n)


def has_dates(problem: Problem) -> bool:
    """Whether the lot is planned against the clock in any way."""
    return (
        problem.calendar != Calendar()
        or has_due_dates(problem)
        or any(part.release for part in problem.parts)
    )
