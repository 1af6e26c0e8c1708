"""What a column's cells say about the role that it may play."""

import re

from robocell.part_lists.meaning.cells.counts_and_machines import (
    NOTHING,
    count_text,
    parse_machines,
)
from robocell.part_lists.meaning.cells.durations import looks_like_time
from robocell.part_lists.meaning.cells.numbers import CellError, readings
from robocell.part_lists.meaning.header_row import Column
from robocell.part_lists.meaning.words import unit_named


def is_data(column: Column, columns: list[Column]) -> bool:
    is_index = column.is_row_count and column is columns[0] and len(columns) > 1
    return column.is_numeric and not is_index and not has_leading_zeros(column)


def has_leading_zeros(column: Column) -> bool:
    return any(len(cell) > 1 and cell[0] == "0" and cell.isdecimal() for cell in column.sample)


def holds_counts(column: Column) -> bool:
    """Whether every number in the column can be a whole number of units."""
    values = [count_text(cell) for cell in column.sample if looks_like_time(count_text(cell))]
    return all(any(n.is_integer() for n in readings(value).values()) for value in values)


def holds_times(column: Column) -> bool:
    return any(map(looks_like_time, column.sample))


def names_time(column: Column) -> bool:
    return column.header.has("time") or bool(column.header.units)


def may_hold_times(column: Column) -> bool:
    is_blank = all(cell.lower() in NOTHING for cell in column.sample)
    return is_blank or holds_times(column) or names_time(column) or len(column.sample) == 1


def may_hold_quantities(column: Column) -> bool:
    return column.header.has("quantity") or any(map(looks_like_time, column.sample))


def may_hold_operations(column: Column) -> bool:
    return (
        column.header.has("operation") or column.header.has("identifier") or not column.is_numeric
    )


def may_hold_machines(column: Column) -> bool:
    """A column of makes and models, such as "Haas VF-2", says nothing about M1 and M2."""
    for cell in column.sample:
        try:
            if parse_machines(cell):
                return True
        except CellError:
            if re.fullmatch(r"M\d\d?", cell):
                return True
    return not column.sample


def holds_units(column: Column, times: list[Column]) -> bool:
    is_beside = any(column.index == time.index + 1 for time in times) and not column.header.words
    is_named = column.header.has("unit") and not column.header.has("setup")
    return (is_named or is_beside) and any(unit_named(c.split("/")[0]) for c in column.sample)
