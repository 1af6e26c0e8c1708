"""One cell's time: 95, 45s, 2m 10s, 1h30, 2'10", 0:01:35, 6:19 min or PT1M35S."""

import re
from functools import lru_cache
from typing import NamedTuple

from robocell.part_lists.meaning.cells.numbers import NUMBER, parse_number, plain
from robocell.part_lists.meaning.words import SECONDS_IN, meanings, unit_named

BARE, SHORT_CLOCK, STATED = "bare", "short clock", "stated"

_WORD = r"[^\W\d_]+"
_CLOCK = re.compile(
    rf"(?:(?P<days>\d+) ?(?P<day_word>{_WORD}),? )?(?P<first>\d+):(?P<second>[0-5]?\d)"
    rf"(?::(?P<third>[0-5]?\d))?(?:[.,](?P<decimals>\d+))? ?(?P<word>{_WORD})?\.?"
)
_TERM = re.compile(rf"({NUMBER}) ?(?:({_WORD})\.?|(''|[\"″”'′’]))?(?:,? |$|(?=\d))")
_ISO = re.compile(r"P(?=[\dT])(\d+D)?(?:T([\d.,HMS]+))?")
_PER_UNIT = re.compile(rf" ?(?:/| per | pro | je | par | por ) ?({_WORD})\.?$")
_LONGEST = 60


class Duration(NamedTuple):
    """`value` is in seconds if STATED, in the smaller field's unit if a SHORT_CLOCK."""

    value: float
    form: str


@lru_cache(maxsize=8192, typed=True)
def parse_duration(text: str, decimal: str | None = None) -> Duration | None:
    if len(text) > _LONGEST:
        return None
    number = parse_number(text, decimal)
    if number is not None:
        return Duration(number, BARE)
    text = " ".join(plain(text).split())
    if (per := _PER_UNIT.search(text)) and meanings(per[1])[0] in ("part", "pieces", "unit"):
        text = text[: per.start()]
    if iso := _ISO.fullmatch(text):
        text = "".join(iso.groups(""))
    unsigned = text.removeprefix("-")
    duration = _clock(unsigned) if ":" in text else _terms(unsigned, decimal)
    if duration and unsigned != text:
        return Duration(-duration.value, duration.form)
    return duration


def looks_like_time(text: str) -> bool:
    return parse_duration(text) is not None


def _clock(text: str) -> Duration | None:
    match = _CLOCK.fullmatch(text)
    if not match or (match["days"] and unit_named(match["day_word"]) != "day"):
        return None
    first, word = int(match["first"]), match["word"]
    unit = unit_named(word) if word else None
    if word and word.upper() == "AM" and match["third"]:
        # A spreadsheet's time-of-day format shows 0:01:35 as 12:01:35 AM.
        first %= 12
    elif word and unit not in (("h",) if match["third"] else ("h", "min")):
        return None
    value = first * 60 + int(match["second"])
    decimals = float(f"0.{match['decimals'] or 0}")
    days = int(match["days"] or 0) * SECONDS_IN["day"]
    if match["third"]:
        return Duration(days + value * 60 + int(match["third"]) + decimals, STATED)
    if unit == "h" or match["days"]:
        return Duration(days + (value + decimals) * 60, STATED)
    # Only seconds are written with decimals.
    return Duration(value + decimals, STATED if unit or match["decimals"] else SHORT_CLOCK)


def _terms(text: str, decimal: str | None) -> Duration | None:
    seconds, position, larger = 0.0, 0, None
    while position < len(text):
        term = _TERM.match(text, position)
        if term is None:
            return None
        digits, word, prime = term.groups()
        unit = _unit_of_term(word, prime, larger)
        if unit is None or (larger and SECONDS_IN[unit] >= SECONDS_IN[larger]):
            return None
        number = parse_number(digits, decimal)
        if number is None or (not word and not prime and (number >= 60 or len(digits) < 2)):
            return None
        seconds, position, larger = seconds + number * SECONDS_IN[unit], term.end(), unit
    return Duration(seconds, STATED) if larger else None


def _unit_of_term(word: str | None, prime: str | None, larger: str | None) -> str | None:
    if word:
        return unit_named(word)
    if prime:
        return "min" if prime in ("'", "′", "’") else "s"
    return {"h": "min", "min": "s"}.get(larger or "")
