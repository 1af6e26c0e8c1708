"""The second stage as a whole. A reading stands unasked only if it explains the table."""

from typing import NamedTuple

from robocell.part_lists import limits
from robocell.part_lists.findings import Findings
from robocell.part_lists.meaning.decimal_mark import decimal_mark
from robocell.part_lists.meaning.header_row import body_of
from robocell.part_lists.meaning.layout import Layout
from robocell.part_lists.meaning.operations import settle_operations
from robocell.part_lists.meaning.quantities import cast_unnamed_numbers
from robocell.part_lists.meaning.roles import cast, fitting_roles, report_roles
from robocell.part_lists.meaning.sifting import part_rows
from robocell.part_lists.meaning.time_columns import TimeColumn
from robocell.part_lists.meaning.units import Units
from robocell.part_lists.tables.table import Row, Table


class Meaning(NamedTuple):
    """The rows that stand for work. `times` are the time and changeover columns, by index."""

    rows: list[Row]
    layout: Layout
    times: dict[int, TimeColumn]
    decimal: str | None


def meaning_of(table: Table, findings: Findings) -> Meaning:
    body = body_of(table, findings)
    findings.view.fitting = {column.label: fitting_roles(column) for column in body.columns}
    casting = cast(body, findings)
    cast_unnamed_numbers(casting, has_header=body.header is not None)
    layout = casting.layout
    decimal = decimal_mark(table, body, layout, findings)
    rows = part_rows(table, body, layout, decimal, findings)
    limits.check_row_count(len(rows))
    settle_operations(casting, rows)
    end = rows[-1].number if rows else 0
    footers = [r for r in body.rows[-limits.HEAD_ROWS :] if r.number > end and len(r.filled) == 1]
    times = Units(layout, rows, body.titles + footers, findings).settled(
        decimal, table.hides_seconds
    )
    report_roles(body, layout, findings)
    return Meaning(rows, layout, times, decimal)
