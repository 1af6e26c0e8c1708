"""The one shape that every source is brought into: numbered rows of text."""

import math
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache
from numbers import Integral, Real
from typing import NamedTuple

from robocell.part_lists import limits
from robocell.problem.values import to_ms

# A spreadsheet shows a duration of a day or more as a date just after the start of its calendar.
_CALENDAR_STARTS = {1900: datetime(1899, 12, 31), 1904: datetime(1904, 1, 1)}
_BLANKS = " \t\r\n\v\f\xa0\u2007\u2009\u202f\u3000\u200b\u200e\u200f\ufeff"


class StoredNumber(str):
    """A cell that was stored as a number, so its decimal mark is not in doubt."""

    __slots__ = ()


class StoredTime(str):
    """A cell that was stored as a time, written as h:mm:ss."""

    __slots__ = ()


class UnsavedFormula(str):
    """A formula that no spreadsheet has calculated yet."""

    __slots__ = ()


class Merged(str):
    """A cell that shows the text of the one above it, as the two are merged."""

    __slots__ = ()


class _MergedNumber(Merged, StoredNumber):
    __slots__ = ()


class _MergedTime(Merged, StoredTime):
    __slots__ = ()


def merged(cell: str) -> str:
    kinds = {str: Merged, StoredNumber: _MergedNumber, StoredTime: _MergedTime}
    return kinds.get(type(cell), type(cell))(cell)


class Row(NamedTuple):
    number: int
    cells: list[str]

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


@dataclass(frozen=True)
class Table:
    """Rows that hold something, numbered as a spreadsheet shows them.

    A DataFrame's labels are its row 0. `hides_seconds` says that the workbook shows some
    times as h:mm, which is what a spreadsheet makes of a typed 6:19.
    """

    rows: list[Row]
    separator: str | None = None
    is_frame: bool = False
    hides_seconds: bool = False
    hides_rows: bool = False


def filled_rows(records: Iterable[Iterable[Hashable]], first_number: int = 1) -> list[Row]:
    rows, cell_count = [], 0
    # Most cells of an export repeat, and so share their text.
    text_of = lru_cache(maxsize=2**16, typed=True)(as_text)
    for number, record in enumerate(records, first_number):
        if not record:
            continue
        cells = list(map(text_of, record))
        cell_count += len(cells)
        limits.check_cell_count(cell_count)
        if any(cells):
            if any(cells[limits.MAX_COLUMNS :]):
                limits.check_column_count(len(cells))
            rows.append(Row(number, cells[: limits.MAX_COLUMNS]))
            limits.check_row_count(len(rows), spare=limits.HEAD_ROWS)
    return rows


def as_text(value: object) -> str:
    if isinstance(value, str):
        return value if type(value) in (StoredNumber, StoredTime) else value.strip(_BLANKS).strip()
    if type(value) is float and value == value:
        return StoredNumber(f"{value:.15g}")
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, Integral):
        return StoredNumber(value)
    if isinstance(value, float | Real | Decimal):
        number = float(value)
        return "" if math.isnan(number) else StoredNumber(f"{number:.15g}")
    if isinstance(value, time | timedelta | date):
        return _time_as_text(value)
    if isinstance(value, list | tuple | set):
        return ", ".join(as_text(item) for item in value)
    return str(value).strip()


def _time_as_text(value: time | timedelta | date) -> str:
    if isinstance(value, time):
        value = datetime.combine(date.min, value, tzinfo=None) - datetime.min
    if isinstance(value, date):
        start = _CALENDAR_STARTS.get(value.year)
        if start is None:
            return str(value)
        clock = value.time() if isinstance(value, datetime) else time()
        value = datetime.combine(value, clock) - start
    ms = to_ms(value.total_seconds())
    return StoredTime("-" * (ms < 0) + clock_text(abs(ms)))


def clock_text(ms: int) -> str:
    seconds, rest = divmod(ms, 1000)
    decimals = f".{rest:03d}".rstrip("0") if rest else ""
    return f"{seconds // 3600}:{seconds // 60 % 60:02d}:{seconds % 60:02d}{decimals}"


def column_letter(index: int) -> str:
    higher, letter = divmod(index, 26)
    return (column_letter(higher - 1) if higher else "") + chr(ord("A") + letter)
