"""Gathers the rows of each order: its operations in order, and the quantity that they share."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import TypeVar

from robocell.part_lists.findings import Findings, quoted
from robocell.part_lists.meaning.cells.counts_and_machines import parse_quantity, spelling_key
from robocell.part_lists.meaning.cells.numbers import CellError, check_value, has_failed
from robocell.part_lists.meaning.columns import Column
from robocell.part_lists.meaning.layout import Layout, Work
from robocell.part_lists.tables.table import Row

T = TypeVar("T")
_NUMBERED = re.compile(r"(\D{0,12}?)[\s._-]*(\d{1,9}(?:[.,]\d+)?)(?!\d)")


@dataclass(slots=True)
class Line:
    """One operation on one list of machines. A value is None where its cell is bad."""

    row: Row
    work: Work
    name: str
    order: str
    operation: str
    centres: str
    quantity: int | None = 1
    time: float | None = None
    setup: float | None = 0
    machines: tuple[int, ...] | None = None
    is_outside: bool = False


Routing = list[Line]


def read_cell(
    row: Row, column: Column | None, parse: Callable[[str], T], findings: Findings
) -> T | None:
    """None if there is no such column, or if the cell is bad, which rejects the row."""
    if column is None:
        return None
    text = row.cell(column.index)
    try:
        return parse(check_value(text))
    except CellError as fault:
        findings.reject_cell(row.number, column.label, text, str(fault))
        return None


def text_in(row: Row, column: Column | None, findings: Findings) -> str:
    return read_cell(row, column, str, findings) or ""


def routings_of(
    rows: Sequence[Row], layout: Layout, decimal: str | None, findings: Findings
) -> list[Routing]:
    """The lines of each order, still without times. An order for nothing is left out."""
    if layout.operations is None:
        routings = [[line] for line in _lines(rows, layout, findings)]
    elif len(layout.works) > 1:
        routings = [_lines([row], layout, findings) for row in rows]
    else:
        routings = _gathered(_lines(rows, layout, findings), layout, findings)
        routings = [_in_order(routing) for routing in routings]
    if layout.operations and findings.options.skip_bad_rows:
        _reject_neighbours(rows, layout, findings)
    if layout.quantity:
        for routing in routings:
            _count(routing, layout.quantity, decimal, findings)
    unwanted = {x.row.number: x.row for routing in routings for x in routing if x.quantity == 0}
    for number, row in unwanted.items():
        findings.leave_out(number, f"quantity 0: {quoted(' '.join(row.filled))}")
    wanted = ([line for line in routing if line.quantity != 0] for routing in routings)
    return [routing for routing in wanted if routing]


def _reject_neighbours(rows: Sequence[Row], layout: Layout, findings: Findings) -> None:
    """A row that has lost its part may be the first step of the part below."""
    for row, below in pairwise(rows):
        if any(has_failed(row.cell(key.index)) for key in (layout.name, layout.order) if key):
            findings.reject_row(below.number, f"row {row.number} may be one of its part's steps")


def _lines(rows: Sequence[Row], layout: Layout, findings: Findings) -> list[Line]:
    lines: list[Line] = []
    spellings: dict[tuple[str, str], str] = {}
    # In the typed table, a row that is added to a part need not repeat its order number.
    keys = (layout.name, None if findings.is_typed else layout.order, layout.operation)
    for row in rows:
        name, order, operation = (text_in(row, column, findings) for column in keys)
        if layout.operations and not findings.is_typed:
            name = spellings.setdefault((spelling_key(name), order), name)
        # A routing often names the part and the order on its first operation only.
        if lines and layout.operations and (operation or not findings.is_typed):
            above = lines[-1]
            if name in ("", above.name) and (order or above.order) == above.order:
                name, order = above.name, above.order
        for work in layout.works:
            centres = work.centre or text_in(row, work.machines, findings)
            lines.append(Line(row, work, name, order, work.title or operation, centres))
    return lines


def _gathered(lines: Sequence[Line], layout: Layout, findings: Findings) -> list[Routing]:
    routings: list[Routing] = []
    current: dict[object, tuple[Routing, dict[object, Line]]] = {}
    for line in lines:
        key = (line.name, line.order) if line.name or line.order else line.row.number
        routing, seen = current.get(key, ([], {}))
        mark = _mark(line, layout)
        if routing and (line.order or layout.names_orders) and mark in seen and layout.keeps_steps:
            findings.reject_row(line.row.number, f"it repeats row {seen[mark].row.number}")
        elif not routing or mark in seen or _has_own_quantity(line, routing, seen, layout):
            routing, seen = current[key] = [], {}
            routings.append(routing)
        routing.append(line)
        seen[mark] = seen[line.operation,] = line
    return routings


def _mark(line: Line, layout: Layout) -> object:
    """What cannot come twice in one order, and so starts the next one for the same part."""
    if layout.operation and not (layout.keeps_steps and line.operation):
        return line.operation
    if layout.operations == "alternatives" or step_number(line.operation):
        return line.operation, line.centres
    if line.order or layout.names_orders or not (line.operation or line.centres):
        return line.row.number
    # A route may come back to a machine, but hardly for the very same time.
    return line.operation, line.centres, layout.keeps_steps and line.row.cell(line.work.time.index)


def _has_own_quantity(
    line: Line, routing: Routing, seen: dict[object, Line], layout: Layout
) -> bool:
    if line.order or layout.names_orders or not layout.quantity or (line.operation,) not in seen:
        return False
    own, first = (each.row.cell(layout.quantity.index) for each in (line, routing[0]))
    return own not in ("", first)


def step_number(operation: str) -> tuple[str, float] | None:
    """The stem and the number of "OP10", "0010" or "10 Turn"."""
    match = _NUMBERED.match(operation)
    return (match[1].casefold(), float(match[2].replace(",", "."))) if match else None


def _in_order(routing: Routing) -> Routing:
    """Numbered operations are sorted, and any others keep the order of their rows."""
    numbers = {line.operation: step_number(line.operation) for line in routing if line.operation}
    if len({number[0] if number else name for name, number in numbers.items()}) > 1:
        return routing
    return sorted(routing, key=lambda line: numbers.get(line.operation) or ("", -1))


def _count(routing: Routing, column: Column, decimal: str | None, findings: Findings) -> None:
    """A row with no quantity takes that of its order's other rows."""
    parse = partial(parse_quantity, decimal=decimal)
    stated = [line for line in routing if line.row.cell(column.index)]
    if not stated and findings.is_frame:
        findings.note("An empty quantity is read as 1.")
        return
    for line in stated or routing:
        line.quantity = read_cell(line.row, column, parse, findings)
    for line in routing:
        if stated and not line.row.cell(column.index):
            line.quantity = stated[0].quantity
