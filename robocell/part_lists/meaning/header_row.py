"""Finds the header among title rows, and labels the columns."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from robocell.part_lists.findings import Findings, UnansweredError, quoted
from robocell.part_lists.limits import HEAD_ROWS
from robocell.part_lists.meaning.cells.durations import looks_like_time
from robocell.part_lists.meaning.columns import Column, columns_of
from robocell.part_lists.meaning.headers import LONGEST_HEADER, understood
from robocell.part_lists.meaning.shorthand import with_steps_apart, without_dittos
from robocell.part_lists.meaning.words import SECONDS_IN, UNKNOWN
from robocell.part_lists.options import spoken
from robocell.part_lists.tables.table import Merged, Row, Table

_ROWS_IN_VIEW = 8


@dataclass(frozen=True)
class Body:
    """The rows under the header, and what stands above them."""

    columns: list[Column]
    rows: list[Row]
    header: Row | None
    titles: list[Row]


def roles_named(cells: Sequence[str]) -> set[str]:
    """The main roles that the cells name, each cell counting once."""
    roles = set()
    for cell in cells:
        if cell and len(cell) <= LONGEST_HEADER and not looks_like_time(cell):
            header = understood(cell)
            fitting = [role for role in ("time", "quantity", "name") if header.fit(role)]
            roles.update(fitting[:1])
    return roles


def find_header(rows: Sequence[Row]) -> Row | None:
    head = [_unmerged(row) for row in rows[:HEAD_ROWS]]
    above_numbers = {row.number for row, below in pairwise(head) if _has_number(below)}
    best = max(head, key=lambda r: (_header_score(r), r.number in above_numbers), default=None)
    if best and _header_score(best)[0] > 1:
        return best
    if numbered := next(filter(_numbers_columns, head[:3]), None):
        return numbered
    # With few known words, the header is the row of text just above the first full row of data.
    widths = Counter(len(row.filled) for row in head if _has_number(row))
    if not widths:
        return best if best and _header_score(best)[0] else None
    width = max(widths, key=lambda filled: (widths[filled], filled))
    first = next(i for i, row in enumerate(head) if _has_number(row) and len(row.filled) >= width)
    # The first rows may have fewer cells than most.
    while first and _has_number(head[first - 1]) and len(head[first - 1].filled) > 1:
        first -= 1
    above = head[first - 1] if first else None
    if above and not _has_number(above) and 2 * len(above.filled) > width:
        return above
    return None


def body_of(table: Table, findings: Findings) -> Body:
    header = _chosen_header(table, findings)
    start = bisect_right(table.rows, header.number, key=lambda row: row.number) if header else 0
    titles, rows = table.rows[: max(0, start - 1)], table.rows[start:]
    for title in titles:
        findings.leave_out(title.number, f"above the header: {quoted(' '.join(title.filled))}")
    texts = header.cells if header else []
    if header and rows and not table.is_frame and _continues_header(_unmerged(rows[0])):
        findings.leave_out(rows[0].number, "the second line of the header")
        texts, rows = _joined(header, _unmerged(rows[0])), rows[1:]
    if not table.is_frame:
        rows = without_dittos(rows)
        texts, rows = with_steps_apart(texts, rows, findings)
    columns = columns_of(texts, rows)
    findings.view.columns = tuple(column.label for column in columns)
    findings.view.rows = {
        str(row.number): tuple(str(row.cell(column.index)) for column in columns)
        for row in rows[:_ROWS_IN_VIEW]
    }
    return Body(columns, rows, header, titles)


def _chosen_header(table: Table, findings: Findings) -> Row | None:
    if table.is_frame:
        findings.note_unused("header_row", because="a table's labels are its header")
        return table.rows[0] if table.rows[0].number == 0 else None
    number = findings.options.header_row
    if number is None:
        header = find_header(table.rows)
        findings.use(header_row=header.number if header else 0)
        return header
    header = next((row for row in table.rows if row.number == number), None)
    if number and header is None:
        raise UnansweredError(
            "header_row",
            f"Row {number} is empty. Set {spoken('header_row')} to the row that names the "
            "columns, or to 0 if there is none.",
        )
    return header


def _header_score(row: Row) -> tuple[int, int]:
    numbers = sum(map(looks_like_time, row.filled))
    roles = roles_named([cell for cell in row.filled if not numbers or _is_surely_header(cell)])
    # A header may hold numbers, such as weeks, but "Part 1, 30, 2 pcs" is no header.
    if numbers and ("time" not in roles or len(row.filled) <= 2 * numbers):
        return 0, 0
    return len(roles), not numbers


def _is_surely_header(cell: str) -> bool:
    """Not the PN-401 or the "min" of a row of data."""
    header = understood(cell[:LONGEST_HEADER])
    return not (header.has_unknown or header.numbers or header.has_only(*SECONDS_IN))


def _numbers_columns(row: Row) -> bool:
    """True of "Part, 10, 20, 30"."""
    words = [cell for cell in row.filled if not cell.isdecimal()]
    numbers = [cell for cell in row.filled if cell.isdecimal()]
    series = ([str(step * n) for n in range(1, len(numbers) + 1)] for step in (1, 10))
    meant = [understood(word[:LONGEST_HEADER]) for word in words]
    is_named = all(
        each.has("part", "order", "name", "quantity") and not each.numbers for each in meant
    )
    return bool(words) and is_named and len(numbers) > 1 and numbers in series


def _has_number(row: Row) -> bool:
    return any(map(looks_like_time, row.filled))


def _unmerged(row: Row) -> Row:
    return Row(row.number, ["" if isinstance(cell, Merged) else cell for cell in row.cells])


def _continues_header(row: Row) -> bool:
    """True of a row of units such as "pcs, min", or of "Setup, Run" under one merged "Time"."""
    headers = [understood(cell[:LONGEST_HEADER]) for cell in row.filled]
    return (
        not _has_number(row)
        and any(header.has("time", "cycle", "pieces", *SECONDS_IN) for header in headers)
        and not any(header.has(UNKNOWN) and header.fit("time") for header in headers)
        and all(
            not h.has(UNKNOWN) or cell[0] in "(["
            for h, cell in zip(headers, row.filled, strict=True)
        )
        and len(roles_named(row.cells) & {"name", "quantity"}) < 2
    )


def _joined(upper: Row, lower: Row) -> list[str]:
    texts, above = [], ""
    for index in range(max(len(upper.cells), len(lower.cells))):
        spans = bool(lower.cell(index) and index and lower.cell(index - 1))
        above = upper.cell(index) or (above if spans else "")
        texts.append(f"{above} {lower.cell(index)}".strip())
    return texts
