"""What every export is made from."""

from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from robocell.schedule.clock import Clock

Value = str | float | datetime | timedelta
Row = Sequence[Value]


class Table(NamedTuple):
    """The rows can be read once. If their number is given as `size`, they are never all held."""

    name: str
    columns: Sequence[str]
    rows: Iterable[Row]
    size: int | None = None


def duration(ms: int) -> timedelta:
    return timedelta(0, 0, 1000 * ms)


def moment(clock: Clock, ms: int) -> datetime | timedelta:
    """A date, or the time from the start where the plan has none."""
    return clock.at(ms) or duration(ms)


def as_text(value: Value) -> str:
    """Dates and durations are cut to the second, in the forms that spreadsheets read as such."""
    if isinstance(value, datetime):
        return value.isoformat(" ", "seconds")
    if isinstance(value, timedelta):
        seconds = int(abs(value.total_seconds()))
        return (
            f"{'-' * (value.days < 0)}{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"
        )
    return str(value)
