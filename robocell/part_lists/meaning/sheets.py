"""Chooses a workbook's sheet, and joins orders on one sheet to routings on another."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple, Self

from robocell.part_lists import limits
from robocell.part_lists.findings import Findings, UnansweredError, quoted, quoted_list
from robocell.part_lists.meaning.cells.durations import looks_like_time
from robocell.part_lists.meaning.columns import Column
from robocell.part_lists.meaning.header_row import Body, body_of, find_header, roles_named
from robocell.part_lists.meaning.keys import filled_down
from robocell.part_lists.meaning.quantities import may_name_quantity
from robocell.part_lists.options import NONE, ReadOptions, spoken
from robocell.part_lists.tables.table import Row, Table
from robocell.problem.errors import InputError
from robocell.problem.values import counted

if TYPE_CHECKING:
    from robocell.part_lists.tables.workbook import Workbook

_PAST_THE_LAST_ROW = 2**21


class _Place(int):
    """The number of a joined row. In a message, it names the rows that it was made of."""

    text: str

    def __new__(cls, number: int, text: str) -> Self:
        place = super().__new__(cls, _PAST_THE_LAST_ROW + number)
        place.text = text
        return place

    def __str__(self) -> str:
        return self.text

    def __format__(self, _spec: str) -> str:
        return self.text


class _Orders(NamedTuple):
    """`key` is the column of this sheet that holds the same values as the routings' `link`."""

    sheet: str
    body: Body
    key: Column
    link: Column


def table_in(book: "Workbook", findings: Findings) -> Table:
    findings.sheets = book.sheets
    name = _called(book, "sheet", findings) or _detected(book)
    findings.use(sheet=name)
    table = book.table(name)
    if not table.rows and len(book.sheets) > 1:
        raise UnansweredError("sheet", f"The sheet {quoted(name)} is empty.", book.sheets)
    if table.hides_rows:
        findings.guess("The sheet has hidden or filtered rows. They are read like the rest.")
    orders = None
    if table.rows and len(book.sheets) > 1 and findings.options.orders_sheet != NONE:
        routings = body_of(table, Findings(findings.options))
        if orders := _orders(book, name, routings, findings):
            findings.use(orders_sheet=orders.sheet)
            table = replace(table, rows=_joined(name, routings, orders, findings))
    if others := [s for s in book.sheets if s not in (name, orders and orders.sheet)]:
        findings.note(f"Sheets not read: {quoted_list(others)}.")
    return table


def _called(book: "Workbook", option: str, findings: Findings) -> str | None:
    wanted: str | None = getattr(findings.options, option)
    if wanted is None or wanted in book.sheets:
        return wanted
    for name in book.sheets:
        if name.strip().casefold() == wanted.strip().casefold():
            return name
    raise UnansweredError(option, f"There is no sheet {quoted(wanted)}.", book.sheets)


def _detected(book: "Workbook") -> str:
    names = book.visible or book.sheets
    if len(names) == 1:
        return names[0]
    scores = {name: _score(book, name) for name in names}
    best = [name for name in names if scores[name] == max(scores.values())]
    if len(best) > 1 and any(scores[best[0]]):
        raise UnansweredError("sheet", "Several sheets may hold the times.", best, best[0])
    return best[0]


def _score(book: "Workbook", name: str) -> tuple[int, ...]:
    rows = book.head(name)
    header = find_header(rows)
    below = [row for row in rows if header is None or row.number > header.number]
    has_numbers = any(looks_like_time(cell) for row in below for cell in row.filled)
    roles = roles_named(header.cells) if header else set()
    named = len(roles) * has_numbers
    return "time" in roles and has_numbers, named, len(roles), has_numbers, bool(rows)


def _orders(book: "Workbook", own: str, routings: Body, findings: Findings) -> _Orders | None:
    if wanted := _called(book, "orders_sheet", findings):
        if wanted != own and (orders := _linked(book, wanted, routings)):
            return orders
        cause = f"Sheet {quoted(wanted)} does not order the parts of sheet {quoted(own)}."
        raise UnansweredError("orders_sheet", cause, [*book.sheets, NONE])
    untimed = [name for name in book.visible if name != own and not _score(book, name)[0]]
    linked = (_linked(book, name, routings) for name in untimed)
    found = [orders for orders in linked if orders and _has_quantities(orders)]
    has_own = any(column.header.fit("quantity") for column in routings.columns)
    if not found:
        for name in () if has_own else untimed:
            if (header := find_header(book.head(name))) and "quantity" in roles_named(header.cells):
                cause = f"Sheet {quoted(name)} has quantities, but no part of sheet {quoted(own)}."
                findings.ask("orders_sheet", f"{cause} None means one unit a part.", NONE, [NONE])
        return None
    if has_own:
        findings.guess(
            f"Sheet {quoted(found[0].sheet)} has quantities for these parts too. To use them, "
            f"set {spoken('orders_sheet')}."
        )
        return None
    if len(found) > 1:
        sheets = [orders.sheet for orders in found]
        findings.ask("orders_sheet", "Several sheets may hold the orders.", sheets[0], sheets)
    return found[0]


def _has_quantities(orders: _Orders) -> bool:
    return any(
        c.header.fit("quantity")
        or (c.is_numeric and c.holds_counts and may_name_quantity(c.header))
        for c in orders.body.columns
        if c is not orders.key
    )


def _linked(book: "Workbook", name: str, routings: Body) -> _Orders | None:
    try:
        body = body_of(book.table(name), Findings(ReadOptions()))
    except InputError:
        return None
    keys, links = ([c for c in each.columns if _may_link(c)] for each in (body, routings))
    values = {column: set(map(str.casefold, column.values)) for column in (*keys, *links)}
    shared = {(key, link): len(values[key] & values[link]) for key in keys for link in links}
    if not (body.header and routings.header and any(shared.values())):
        return None
    return _Orders(name, body, *max(shared, key=shared.__getitem__))


def _may_link(column: Column) -> bool:
    return bool(column.header.fit("name")) or (column.header.is_unknown and column.holds_codes)


def _joined(sheet: str, routings: Body, orders: _Orders, findings: Findings) -> list[Row]:
    """A row for each step of each order. An order with no routing gets a row with no time."""
    assert routings.header
    steps = defaultdict(list)
    for key, row in zip(filled_down(orders.link.cells), routings.rows, strict=True):
        steps[key.casefold()].append(row)
    width = routings.columns[-1].index + 1
    texts = {column.index: column.text for column in routings.columns}
    added = [
        column
        for column in orders.body.columns
        if column is not orders.key and not (_may_link(column) and column.text in texts.values())
    ]
    is_numbered = _repeats_unnumbered(orders, added)
    header = [texts.get(index, "") for index in range(width)] + ["Order"] * is_numbered
    rows = [*routings.titles, Row(routings.header.number, header + [c.text for c in added])]
    for key, order in zip(orders.key.cells, orders.body.rows, strict=True):
        place = f"{order.number} of {quoted(orders.sheet)}"
        own = [f"row {order.number}"] * is_numbered + [order.cell(c.index) for c in added]
        for step in (key and steps.get(key.casefold())) or [Row(0, [])]:
            cells = [step.cell(index) for index in range(width)]
            cells[orders.link.index] = key
            where = f"{step.number} of {quoted(sheet)} with row {place}" if step.number else place
            rows.append(Row(_Place(len(rows), where), cells + own))
        limits.check_row_count(len(rows), spare=limits.HEAD_ROWS)
        limits.check_cell_count(len(rows) * len(rows[-1].cells))
    findings.note(
        f"The orders on sheet {quoted(orders.sheet)} are joined to their times by column "
        f"{quoted(orders.link.label)}."
    )
    ordered = set(map(str.casefold, orders.key.values))
    if idle := [each[0].cell(orders.link.index) for k, each in steps.items() if k not in ordered]:
        findings.note(
            f"Left out, with no order: {counted(len(idle), 'part')}, {quoted_list(idle)}."
        )
    return rows


def _repeats_unnumbered(orders: _Orders, columns: Sequence[Column]) -> bool:
    numbers = [column.cells for column in columns if column.header.fit("order")][:1]
    keys = [key for key in zip(orders.key.cells, *numbers, strict=True) if key[0]]
    return len(set(keys)) < len(keys)
