"""One cell's date: 2027-03-01, 01.03.2027 14:00, 3/1/27 2 PM, 1 Mar 2027 or 2027年3月1日."""

import re
from contextlib import suppress
from datetime import datetime, timedelta
from functools import lru_cache

from robocell.part_lists.meaning.cells.numbers import plain
from robocell.part_lists.meaning.words import folded

DAY_FIRST, MONTH_FIRST = "day-first", "month-first"
# How the months' names begin, in the languages of the vocabulary.
_MONTHS = (
    "jan ene gen oca", "feb fev sub", "mar mrz maer", "apr avr abr nis", "may mai mag",
    "jun juin giu haz", "jul juil lug tem", "aug aou ago agu", "sep set eyl", "oct okt ott eki",
    "nov kas", "dec dez dic ara",
)  # fmt: skip
_CLOCK = re.compile(
    r"(?:[t,\s]\s*(?:at |um )?)(\d{1,2})(?:[:h](\d\d)(?::(\d\d)(?:[.,]\d+)?)?|(?= ?[ap]))"
    r" ?(?:([ap])\.?m\.?|uhr|h)? ?(z|utc|[-+]\d\d:?\d\d)?$"
)
_DIGITS = re.compile(r"(\d{1,4})([-./ ]|\. )(\d{1,2})\2(\d{1,4})\.?")
_PACKED = re.compile(r"(20\d\d)(\d\d)(\d\d)|(\d{4})\W?[年년] ?(\d\d?)\W?[月월] ?(\d\d?)\W?[日일]?")
_WEEKDAY = re.compile(r"^[^\W\d_]{2,10}\.?,? (?=\d+[-./]\d)")
_WEEK = re.compile(r"(?:(20\d\d)\W?)?(?:kw|cw|wk|w|week)\W?(\d\d?)(?:\W((?:20)?\d\d))?")
_DAY_OF_MONTH = re.compile(r"\d\d?\W{1,2}[^\W\d]{3,10}\.?|[^\W\d]{3,10}\.? \d\d?")
_LONGEST = 48


@lru_cache(maxsize=4096)
def moments(text: str) -> dict[str, datetime]:
    """What the text means with the day first and with the month first, if anything.

    A date with no time means the start of its day, and `has_clock` tells that from midnight.
    """
    if not 5 < len(text) <= _LONGEST:
        return {}
    text = _WEEKDAY.sub("", " ".join(plain(text).lower().split()))
    since_midnight = timedelta()
    if clock := _CLOCK.search(text):
        hours, minutes, seconds = (int(part or 0) for part in clock.groups()[:3])
        if hours > (12 if clock[4] else 24) or max(minutes, seconds) > 59:
            return {}
        hours = hours % 12 + 12 * (clock[4] == "p") if clock[4] else hours
        since_midnight = timedelta(hours=hours, minutes=minutes, seconds=seconds)
        text = text[: clock.start()].rstrip(", ")
    found = {}
    for order, (year, month, day) in _fields(text).items():
        try:
            found[order] = datetime(year + 2000 * (year < 100), month, day) + since_midnight
        except (ValueError, OverflowError):
            continue
    return found


def _fields(text: str) -> dict[str, tuple[int, int, int]]:
    if packed := _PACKED.fullmatch(text):
        year, month, day = map(int, filter(None, packed.groups()))
    elif digits := _DIGITS.fullmatch(text):
        year, month, day = map(int, digits.group(1, 3, 4))
        if len(digits[1]) < 4:
            both = {DAY_FIRST: (day, month, year), MONTH_FIRST: (day, year, month)}
            return both if len(digits[4]) in (2, 4) else {}
    else:
        numbers = re.findall(r"\d+", text)
        words = re.findall(r"[a-z]{3,}", folded(text))
        months = [n for w in words for n, m in enumerate(_MONTHS, 1) if w.startswith((*m.split(),))]
        if len(numbers) != 2 or not months or len(words) > 2:
            return {}
        day, year = map(int, numbers[:: -1 if len(numbers[0]) == 4 else 1])
        month = months[-1]
    return dict.fromkeys((DAY_FIRST, MONTH_FIRST), (year, month, day))


def day_near(text: str, start: datetime, *, is_last: bool) -> datetime | None:
    """The day of "4-Mar", or the first or last day of "KW 10/2027" and "2027-W10"."""
    week = _WEEK.fullmatch(text.lower())
    if not week and not _DAY_OF_MONTH.fullmatch(text):
        return None
    stated = week and (week[1] or week[3])
    days: list[datetime] = []
    for year in [2000 + int(stated) % 100] if stated else range(start.year - 1, start.year + 2):
        if week is None:
            days += moments(f"{text} {year}").values()
        else:
            with suppress(ValueError):
                days.append(datetime.fromisocalendar(year, int(week[2]), 7 if is_last else 1))
    return min(days, key=lambda day: abs(day - start), default=None)


def has_clock(text: str) -> bool:
    return bool(_CLOCK.search(text.lower()))


def is_at_zero(text: str) -> bool:
    """Systems that keep no time of day write 00:00 after every date."""
    return next(iter(moments(text).values())).time() == datetime.min.time() and "24:00" not in text


def has_zone(text: str) -> bool:
    clock = _CLOCK.search(text.lower())
    return bool(clock and clock[5])


def looks_like_date(text: str) -> bool:
    return any(2000 <= moment.year < 2100 for moment in moments(text).values())
