"""Settles whether 1,250 is just over one or more than a thousand."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from robocell.part_lists.findings import Findings, quoted
from robocell.part_lists.meaning.cells.numbers import DECIMAL_MARKS, NUMBER, plain, readings
from robocell.part_lists.meaning.columns import Column
from robocell.part_lists.meaning.header_row import Body
from robocell.part_lists.meaning.layout import Layout
from robocell.part_lists.tables.table import Row, StoredNumber, Table

_NUMBER = re.compile(NUMBER)
_USUAL_MARK = {"comma": "point", "semicolon": "comma"}


class _Doubt(NamedTuple):
    row: int
    column: Column
    text: str
    values: dict[str, float]


def decimal_mark(table: Table, body: Body, layout: Layout, findings: Findings) -> str | None:
    """The mark to hold every number to, or None if each number shows its own."""
    columns = [c for c in (*layout.timed_columns, layout.quantity, layout.base) if c]
    shown: set[str] = set()
    doubts = []
    for column in columns:
        for row, text, values in _marked_numbers(body.rows, column):
            if len(values) == 1:
                shown.update(values)
            elif len(set(values.values())) == 2:
                doubts.append(_Doubt(row, column, text, values))
    mark = findings.options.decimal
    if not doubts:
        return mark
    if mark is None and len(shown) < 2:
        mark = _inferred(table, body, layout, shown, doubts)
    first = next((doubt for doubt in doubts if doubt.column is not layout.quantity), doubts[0])
    where = f"{quoted(first.text)} in row {first.row}, column {quoted(first.column.label)},"
    if mark is None:
        either = " or ".join(f"{value:g}" for value in sorted(first.values.values()))
        likely = _USUAL_MARK.get(table.separator or "", "point")
        return findings.ask("decimal", f"{where} may be {either}.", likely)
    findings.use(decimal=mark)
    (findings.note if shown or findings.options.decimal else findings.guess)(
        f"{where} is read as {first.values[mark]:g}."
    )
    return mark


def _inferred(
    table: Table, body: Body, layout: Layout, shown: set[str], doubts: list[_Doubt]
) -> str | None:
    counts = [doubt for doubt in doubts if doubt.column is layout.quantity]
    # A quantity of 1,200 can only be a whole number one way, but 4,000 can be either.
    needed = {
        mark
        for doubt in counts
        if not min(doubt.values.values()).is_integer()
        for mark, value in doubt.values.items()
        if value.is_integer()
    }
    if table.is_frame:
        # Cells are typed one by one, next to others that robocell wrote with a decimal point.
        shown = shown - {"point"}
    elif not shown:
        others = [c for c in body.columns if c.is_numeric and c is not layout.name]
        numbers = (n for column in others for n in _marked_numbers(body.rows[:200], column))
        shown = {mark for _, _, values in numbers if len(values) == 1 for mark in values}
    if len(shown) == 1:
        return next(iter(shown))
    usual = "point" if table.is_frame else _USUAL_MARK.get(table.separator or "")
    if len(needed) == 1 and (usual in needed or (len(counts) == len(doubts) and usual != "point")):
        return next(iter(needed))
    if usual is None or shown:
        return None
    # The usual mark decides only where it also gives the likelier reading.
    likely = (
        DECIMAL_MARKS[usual] not in doubt.text
        if doubt.column is layout.quantity
        else usual == "point" and "." in doubt.text
        for doubt in doubts
    )
    return usual if all(likely) else None


def _marked_numbers(
    rows: Iterable[Row], column: Column
) -> Iterator[tuple[int, str, dict[str, float]]]:
    for row in rows:
        cell = row.cell(column.index)
        if ("." in cell or "," in cell) and ":" not in cell and not isinstance(cell, StoredNumber):
            for number in _NUMBER.findall(plain(cell)):
                yield row.number, number, readings(number)
