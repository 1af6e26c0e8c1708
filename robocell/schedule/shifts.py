"""A calendar's staffed windows as the hours of each weekday, and back."""

import re
from collections.abc import Sequence
from dataclasses import replace

from robocell.problem.calendar import WEEK, Calendar
from robocell.problem.errors import InputError
from robocell.problem.values import to_ms, to_seconds
from robocell.schedule.clock import DAY, HOUR, MINUTE, WEEKDAYS, Clock
from robocell.schedule.hours import Span
from robocell.schedule.stretches import merged

# From Monday on, the staffed hours of each day, in milliseconds from its midnight.
Week = Sequence[Sequence[Span]]

_WEEK = to_ms(WEEK)
_MOST_WINDOWS = 200
_TIME = r"(\d\d?)(?:[:.h](\d\d)(?::(\d\d(?:\.\d{1,3})?))?)? ?(?:([ap])m)?"
_HOURS = re.compile(rf"{_TIME} ?(?:[-–—]|to) ?{_TIME}")


def _workdays(opens: int, closes: int) -> Week:
    return [[(opens * HOUR, closes * HOUR)]] * 5 + [[]] * 2


PRESETS: dict[str, Week] = {
    "One shift": _workdays(6, 14),
    "Two shifts": _workdays(6, 22),
    "Three shifts": _workdays(6, 30),
    "Always staffed": [[(0, DAY)]] * 7,
}


def week_of(calendar: Calendar) -> Week | None:
    """None if the windows do not recur weekly. The calendar must have a start."""
    if calendar.staffed is None:
        return PRESETS["Always staffed"]
    repeat = to_ms(calendar.repeat)
    if _WEEK % repeat or _WEEK // repeat * len(calendar.staffed) > _MOST_WINDOWS:
        return None
    return _by_day(
        [
            (to_ms(opens) + shift, to_ms(closes) + shift)
            for shift in range(_since_monday(calendar), _since_monday(calendar) + _WEEK, repeat)
            for opens, closes in calendar.staffed
        ]
    )


def with_week(calendar: Calendar, week: Week) -> Calendar:
    """Shifts that touch become one window, so that a changeover can span the handover."""
    windows = merged(_from_monday(tidied(week)))
    if not windows:
        raise InputError("Nobody would ever be there. Give at least one day its hours.")
    if windows == [(0, _WEEK)]:
        return replace(calendar, staffed=None, repeat=WEEK)
    if windows[0][0] == 0 and windows[-1][1] == _WEEK:
        windows = [*windows[1:-1], (windows[-1][0], _WEEK + windows[0][1])]
    openings = [((a - _since_monday(calendar)) % _WEEK, b - a) for a, b in windows]
    staffed = [(to_seconds(at), to_seconds(at + length)) for at, length in sorted(openings)]
    return replace(calendar, staffed=staffed, repeat=WEEK)


def tidied(week: Week) -> Week:
    """Hours past midnight go to the next day."""
    return _by_day(_from_monday(week))


def typed_hours(text: str, day: int) -> list[Span]:
    """`6:00-14:00, 22-6`. A shift that ends no later than it starts ends on the next day."""
    spans = []
    for entry in filter(None, map(str.strip, re.split("[,;]", text))):
        match = _HOURS.fullmatch(entry.lower())
        opens, closes = (match and _time_of_day(*match.groups()[n : n + 4]) for n in (0, 4))
        if opens is None or closes is None:
            raise InputError(
                f'The hours for {WEEKDAYS[day]} are "{entry}". Write them as in 06:00-14:00, '
                "with a comma between two shifts."
            )
        spans.append((opens, closes + DAY * (closes <= opens)))
    return spans


def hours_text(spans: Sequence[Span]) -> str:
    return ", ".join(f"{_time_text(opens)}–{_time_text(closes)}" for opens, closes in spans)


def _time_of_day(
    hours: str, minutes: str | None, seconds: str | None, half: str | None
) -> int | None:
    hour, minute, second = int(hours), int(minutes or 0), float(seconds or 0)
    if max(minute, second) >= 60 or (half and not 1 <= hour <= 12):
        return None
    hour = hour % 12 + 12 * (half == "p") if half else hour
    time = hour * HOUR + minute * MINUTE + to_ms(second)
    return time if time <= DAY else None


def _time_text(ms: int) -> str:
    seconds = f":{ms % MINUTE / 1000:06.3f}".removesuffix(".000") if ms % MINUTE else ""
    return f"{ms // HOUR:02d}:{ms % HOUR // MINUTE:02d}{seconds}"


def _since_monday(calendar: Calendar) -> int:
    start = Clock(calendar).start
    assert start
    midnight = start.replace(hour=0, minute=0, second=0, microsecond=0)
    return start.weekday() * DAY + to_ms((start - midnight).total_seconds())


def _from_monday(week: Week) -> list[Span]:
    return [(day * DAY + a, day * DAY + b) for day, spans in enumerate(week) for a, b in spans]


def _by_day(spans: Sequence[Span]) -> Week:
    days: list[list[Span]] = [[] for _ in WEEKDAYS]
    for opens, closes in spans:
        for midnight in range(opens // DAY * DAY, closes, DAY):
            days[midnight // DAY % 7].append(
                (max(opens - midnight, 0), min(closes - midnight, DAY))
            )
    return [merged(hours) for hours in days]
