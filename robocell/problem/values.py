"""Internal: validation of single values, and the whole milliseconds that all times are kept in."""

import math
import re
from collections.abc import Iterable
from decimal import Decimal
from numbers import Real
from typing import Any, SupportsFloat, TypeGuard, cast

from robocell.problem.errors import InputError

MS_PER_SECOND = 1000
MAX_SECONDS = 1_000_000
# How far from the start of a plan a date can lie: about 31 years.
MAX_MOMENT = 1_000_000_000


def to_ms(seconds: float) -> int:
    return round(seconds * MS_PER_SECOND)


def to_seconds(ms: int) -> float:
    """Whole seconds come back as an int, so that JSON and messages show 52 and not 52.0."""
    whole, rest = divmod(int(ms), MS_PER_SECOND)
    return int(ms) / MS_PER_SECOND if rest else whole


def checked_number(value: object, what: str) -> float:
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        raise InputError(f"{what} is {value!r}, which is not a number. Enter a number such as 12.")
    try:
        # NumPy's short floats mean what they print: float32(9.7) is 9.7, not 9.699999809.
        is_short = getattr(value, "itemsize", 8) < 8
        number = float(str(value) if is_short else cast(SupportsFloat, value))
    except OverflowError:
        number = math.inf
    if not math.isfinite(number):
        raise InputError(f"{what} is {number}, which is not a finite number. Enter one such as 12.")
    return number


def typed_number(text: str, what: str) -> float:
    """A number as a user types it into one field, with a decimal point or a decimal comma."""
    if not text.strip():
        raise InputError(f"{what} is empty. Enter a number.")
    if re.fullmatch(r"\s*[1-9]\d{0,2},\d{3}\s*", text):
        raise InputError(f'{what} is "{text}", which could be thousands. Write it without a comma.')
    try:
        number = float(text.replace(",", "."))
    except ValueError:
        raise InputError(f'{what} is "{text}", which is not a number. Enter a number.') from None
    # A seed can have more digits than a float keeps.
    return int(text) if re.fullmatch(r"\d{1,19}", text.strip()) else checked_number(number, what)


def checked_positive(value: object, what: str) -> float:
    number = checked_number(value, what)
    if number <= 0:
        raise InputError(f"{what} is {number:g}. It must be more than 0.")
    return number


def checked_time(value: object, what: str, *, positive: bool = False) -> float:
    seconds = checked_positive(value, what) if positive else checked_number(value, what)
    if seconds < 0:
        raise InputError(f"{what} is {seconds:g}. It must be 0 or more.")
    if seconds > MAX_SECONDS:
        raise InputError(f"{what} is {seconds:,.0f}. It must be at most {MAX_SECONDS:,} seconds.")
    return _in_whole_ms(seconds, what, positive)


def checked_moment(value: object, what: str, *, may_be_past: bool = False) -> float:
    """Seconds from the start of the plan."""
    seconds = checked_number(value, what)
    if seconds < 0 and not may_be_past:
        raise InputError(f"{what} is {seconds:g}. It must be 0 or more.")
    if abs(seconds) > MAX_MOMENT:
        raise InputError(
            f"{what} is {seconds:,.0f}. Give it in seconds from the start of the plan, "
            f"up to {MAX_MOMENT:,}."
        )
    return _in_whole_ms(seconds, what)


def _in_whole_ms(seconds: float, what: str, positive: bool = False) -> float:
    ms = to_ms(seconds)
    # The tolerance forgives float noise such as 0.1 + 0.2, but not a fourth decimal.
    if abs(seconds * MS_PER_SECOND - ms) > max(1e-5, abs(ms) * 1e-15) or (positive and ms == 0):
        raise InputError(f"{what} is {seconds}. Round it to at most three decimals.")
    return to_seconds(ms)


def checked_count(value: object, what: str, low: int, high: int) -> int:
    number = checked_number(value, what)
    whole = value if isinstance(value, int) else int(number)
    if not number.is_integer() or not low <= whole <= high:
        raise InputError(f"{what} is {value}. It must be a whole number from {low} to {high:,}.")
    return whole


def is_encodable(text: str) -> bool:
    """Half of a surrogate pair, which JSON can spell, can be neither shown nor saved."""
    return text.isascii() or not re.search("[\ud800-\udfff]", text)


def is_text(value: object) -> TypeGuard[str]:
    return isinstance(value, str) and bool(value.strip()) and is_encodable(value)


def checked_text(value: object, what: str) -> str:
    if not is_text(value):
        raise InputError(f"{what} is {value!r}. Give it as text.")
    return value


def is_list(value: object) -> TypeGuard[Iterable[Any]]:
    """Text, a mapping and a NumPy array of no dimension can be iterated, but are not lists."""
    is_single = isinstance(value, str | bytes | dict) or getattr(value, "ndim", 1) == 0
    return isinstance(value, Iterable) and not is_single


def format_time(seconds: float, like: float = 0) -> str:
    """A time with its unit: `52 s`, `48.5 s` and, from an hour up, `1:02:00 h`.

    Times that stand side by side pass the longest as `like`, and then share one form.
    """
    ms = to_ms(abs(seconds))
    sign = "-" if seconds < 0 and ms else ""
    whole, rest = divmod(ms, MS_PER_SECOND)
    decimals = f".{rest:03d}".rstrip("0") if rest else ""
    if max(whole, like) < 3600:
        return f"{sign}{whole}{decimals} s"
    return f"{sign}{whole // 3600}:{whole // 60 % 60:02d}:{whole % 60:02d}{decimals} h"


def format_ms(ms: int, like: int = 0) -> str:
    return format_time(to_seconds(ms), to_seconds(like))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")
