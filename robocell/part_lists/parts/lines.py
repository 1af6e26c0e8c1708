"""Reads what each row orders: the part, how many, and on which machines."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

from robocell.part_lists.findings import Findings, quoted
from robocell.part_lists.meaning.cells.counts_and_machines import parse_machines, parse_quantity
from robocell.part_lists.meaning.cells.numbers import CellError, readings
from robocell.part_lists.meaning.column_roles import Layout
from robocell.part_lists.meaning.header_row import Column
from robocell.part_lists.options import spoken
from robocell.part_lists.tables.table import Row, Table

T = TypeVar("T")


@dataclass(slots=True)
class Line:
    """One operation of one part. A value is None where a cell is bad or a question is open."""

    row: int
    name: str
    order: str
    operation: str
    quantity: int | None
    time: float | None = None
    setup: float | None = 0
    machines: tuple[int, ...] | None = None


def ordered_lines(
    table: Table, rows: Sequence[Row], layout: Layout, decimal: str | None, findings: Findings
) -> list[tuple[Row, Line]]:
    """Each row with its line, still without times. A row that orders nothing is left out."""
    counts = _quantity_column(table, layout, findings) if rows else None
    parse_count = partial(parse_quantity, decimal=decimal)
    mark_is_open = "decimal" in findings.questions
    ordered = []
    above = None
    for row in rows:
        name, order, operation, count = (
            str(row.cell(column.index)) if column else ""
            for column in (layout.name, layout.order, layout.operation, counts)
        )
        line = Line(row.number, name, order, operation, 1)
        # A routing often names the part and its quantity on the first operation only.
        if not (above and operation and layout.name and name in ("", above.name)):
            above = None
        if above:
            line.name, line.order = above.name, order or above.order
        if above and not count:
            line.quantity = above.quantity
        elif counts and not count and table.is_frame:
            findings.note("An empty quantity is read as 1.")
        elif mark_is_open and len(set(readings(count).values())) > 1:
            line.quantity = None
        elif counts:
            line.quantity = read_cell(row, counts, parse_count, findings)
        above = line
        if line.quantity == 0:
            findings.leave_out(row.number, f"quantity 0: {quoted(' '.join(row.filled))}")
        else:
            line.machines = read_cell(row, layout.machines, parse_machines, findings)
            ordered.append((row, line))
    return ordered


def read_cell(
    row: Row, column: Column | None, parse: Callable[[str], T], findings: Findings
) -> T | None:
    """None if there is no such column, or if the cell is bad, which rejects the row."""
    if column is None:
        return None
    text = row.cell(column.index)
    try:
        return parse(text)
    except CellError as fault:
        findings.reject_cell(row.number, column.label, text, str(fault))
        return None


def _quantity_column(table: Table, layout: Layout, findings: Findings) -> Column | None:
    column = layout.quantity
    if column and column.sample:
        return column
    if column and not table.is_frame:
        findings.ask(
            f"Column {quoted(column.label)} is empty. Fill it in, or set "
            f"{spoken('quantity_column')} to none for one unit a row.",
            "quantity_column",
        )
    elif "quantity_column" not in findings.questions:
        findings.note("The list gives no quantities, so each row is one unit.")
    return None
