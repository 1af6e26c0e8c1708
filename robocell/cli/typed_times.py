"""Days and times as a planner types them after a flag: Mon-Fri 6-14, or Tue 08:00 for 2h."""

import re
from collections.abc import Iterator
from datetime import datetime, timedelta

from robocell.part_lists.meaning.cells.dates import moments
from robocell.part_lists.meaning.cells.durations import STATED, parse_duration
from robocell.problem.errors import InputError
from robocell.problem.values import MAX_MOMENT, to_ms
from robocell.schedule.clock import DAY, HOUR, WEEKDAYS
from robocell.schedule.hours import Span
from robocell.schedule.shifts import typed_hours

_TIME = r"\d\d?(?:[:.]\d\d)?(?: ?[ap]m\b)?"
_TO = r" ?[-–] ?| to | until "
_SHIFT_WORDS = re.compile(
    rf"(?:({_TIME})(?:{_TO})({_TIME})|([a-z]+)(?:(?:{_TO})([a-z]+))?)(?:[ ,;]+|: ?|$)"
)
_DAY_SETS = {"daily": range(7), "weekdays": range(5), "weekend": (5, 6), "weekends": (5, 6)}


class UnreadableError(InputError):
    """The text has none of the forms. Any other InputError says what is wrong with it."""


def weekly_shifts(text: str) -> Iterator[tuple[int, Span]]:
    """Each with its weekday. Hours with no day before them are for every day."""
    text, position = _plain(text), 0
    days: list[int] = []
    has_hours = False
    while position < len(text):
        if not (word := _SHIFT_WORDS.match(text, position)):
            raise UnreadableError
        position = word.end()
        if word[1]:
            yield from ((day, _hours(word[1], word[2])) for day in days or range(7))
        else:
            days = [*([] if has_hours else days), *_days(word[3], word[4])]
        has_hours = bool(word[1])
    if not has_hours:
        raise UnreadableError


def stretch(text: str, start: datetime | None, date_order: str | None) -> Span:
    """In milliseconds from the plan's start. With no beginning, it begins there."""
    text = _plain(text).removeprefix("from ")
    plan = _Plan(start, date_order)
    if lasting := re.fullmatch(r"(?:(.*) )?for (.*)", text):
        begins = plan.moment(lasting[1]) if lasting[1] else 0
        return begins, begins + _duration(lasting[2])
    if text.startswith("until "):
        return 0, plan.moment(text.removeprefix("until "), is_end=True)
    for mark in re.finditer(_TO, text):
        try:
            return plan.between(text[: mark.start()], text[mark.end() :])
        except UnreadableError:
            continue
    if text.startswith("+") or _day_and_time(text)[1]:
        raise UnreadableError
    return plan.between(text, text)


class _Plan:
    """A weekday or a time of day is the next one."""

    def __init__(self, start: datetime | None, date_order: str | None) -> None:
        self._start, self._date_order = start, date_order

    def between(self, first: str, last: str) -> Span:
        (first_day, opens), (last_day, closes) = _day_and_time(first), _day_and_time(last)
        if opens and closes and not last_day and not first.startswith("+"):
            if not first_day:
                ends = self.moment(last, is_end=True)
                begins, until = _hours(opens, closes)
                return ends - (until - begins), ends
            midnight = self.moment(first_day)
            begins, until = _hours(opens, closes)
            return midnight + begins, midnight + until
        begins = self.moment(first)
        return begins, self.moment(last, is_end=True, after=max(begins, 0))

    def moment(self, text: str, is_end: bool = False, after: int = 0) -> int:
        """A day with no time begins a stretch at its start, and ends one at its end."""
        if text.startswith("+"):
            return _duration(text[1:])
        if text in ("now", "start"):
            return 0
        day, time = _day_and_time(text)
        weekday, dates = _weekday(day), moments(day)
        if not (dates or weekday is not None or (time and not day)):
            raise UnreadableError
        if self._start is None:
            raise InputError("Days and clock times need --start, as in --start 2027-03-01T06:00.")
        date = (self._start + timedelta(milliseconds=after)).date()
        if dates:
            date = self._chosen(dates).date()
        elif weekday is not None:
            date += timedelta((weekday - date.weekday()) % 7)
        midnight = datetime.combine(date, datetime.min.time()) - self._start
        ms = to_ms(midnight.total_seconds()) + (_time_of_day(time) if time else DAY * is_end)
        return ms + DAY if not day and ms < after + is_end else ms

    def _chosen(self, dates: dict[str, datetime]) -> datetime:
        if self._date_order in dates:
            return dates[self._date_order]
        if len(set(dates.values())) > 1:
            raise InputError("Day and month could be swapped. Write the date as in 2027-03-01.")
        return next(iter(dates.values()))


def _plain(text: str) -> str:
    return re.sub(r"(?<=\d)t(?=\d)", " ", " ".join(text.lower().split()))


def _day_and_time(text: str) -> tuple[str, str]:
    match = re.fullmatch(rf"(?:(.*?),? )?({_TIME})", text)
    return (match[1] or "", match[2]) if match else (text, "")


def _weekday(word: str) -> int | None:
    fits = (n for n, name in enumerate(WEEKDAYS) if name.lower().startswith(word))
    return next(fits, None) if len(word) > 1 else None


def _days(first: str, last: str | None) -> list[int]:
    if first in _DAY_SETS and not last:
        return list(_DAY_SETS[first])
    begins, ends = _weekday(first), _weekday(last or first)
    if begins is None or ends is None:
        raise UnreadableError
    return [(begins + n) % 7 for n in range((ends - begins) % 7 + 1)]


def _hours(first: str, last: str) -> Span:
    """From the day's midnight. An end that is not later is on the next day."""
    opens, closes = _time_of_day(first), _time_of_day(last)
    is_24_hours = opens >= 13 * HOUR or last.startswith("0")
    if first.endswith("m") != last.endswith("m") or (
        closes <= opens and not is_24_hours and not last.endswith("m")
    ):
        raise InputError(
            f"From {first} to {last} can be read in two ways. Use the 24-hour clock, as in "
            "09:00-17:00 or 22:00-06:00."
        )
    return opens, closes + DAY * (closes <= opens)


def _time_of_day(text: str) -> int:
    try:
        return typed_hours(f"{text}-0", 0)[0][0]
    except InputError:
        raise InputError(f"{text} is not a time of day.") from None


def _duration(text: str) -> int:
    duration = parse_duration(text)
    if duration is None or duration.form != STATED or not 0 <= duration.value <= MAX_MOMENT:
        raise UnreadableError
    return to_ms(duration.value)
