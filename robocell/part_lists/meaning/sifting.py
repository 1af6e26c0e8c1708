"""Sets aside the rows that are not parts: totals, repeated headers, remarks and rules."""

import math
import re
from dataclasses import dataclass

from robocell.part_lists.findings import Findings, quoted
from robocell.part_lists.meaning.cells.counts_and_machines import count_text
from robocell.part_lists.meaning.cells.durations import looks_like_time, parse_duration
from robocell.part_lists.meaning.cells.numbers import has_failed
from robocell.part_lists.meaning.header_row import Body, roles_named
from robocell.part_lists.meaning.layout import Layout
from robocell.part_lists.meaning.words import SECONDS_IN, meanings
from robocell.part_lists.options import spoken
from robocell.part_lists.tables.table import Merged, Row, Table

_RULE = re.compile(r"[-–—=_+*:`~\[\]\s]+")
_TOTAL_WORDS = {"total", "average"}
_WORDS_BESIDE_TOTAL = {"filler", "all", "time", "quantity", "pieces", "order", "lot", *SECONDS_IN}
_LONGEST_LABEL = 60


@dataclass
class _Sums:
    rows: int = 0
    quantity: float = 0
    time: float = 0
    work: float = 0

    def add(self, quantity: float | None, time: float | None) -> None:
        self.rows += 1
        self.quantity += 1 if quantity is None else quantity
        self.time += time or 0
        self.work += (time or 0) * (1 if quantity is None else quantity)

    def matches(self, quantity: float | None, time: float | None) -> list[bool]:
        """Whether each of the values that are given is the sum."""
        found = [] if quantity is None else [math.isclose(quantity, self.quantity)]
        if time is not None:
            sums = (self.time, self.work)
            found.append(any(math.isclose(time, total, rel_tol=1e-3) for total in sums))
        return found


def part_rows(
    table: Table, body: Body, layout: Layout, decimal: str | None, findings: Findings
) -> list[Row]:
    sieve = _Sieve(table, body, layout, decimal)
    rows = []
    for position, row in enumerate(body.rows):
        if reason := sieve.reason_to_leave_out(row, position):
            findings.leave_out(row.number, f"{reason}: {quoted(' '.join(row.filled))}")
        elif not table.is_frame and _starts_another_table(row, layout):
            cause = (
                f"Row {row.number} starts another table with other headers. Keep one table, or "
                f"set {spoken('header_row')} to the header of the last one."
            )
            findings.ask("header_row", cause, None)
            break
        elif sieve.overflows(row):
            # It stays among the rows, so that skipping it skips its whole order.
            rows.append(row)
            findings.reject_row(
                row.number,
                f"{quoted(' | '.join(row.filled))} has more cells than the header; "
                "put quotes around a value that holds the separator",
            )
        else:
            rows.append(row)
            if layout.name and _is_total(row.cell(layout.name.index)) and not table.is_frame:
                findings.note(f"Row {row.number} is kept as a part: it is not the others' sum.")
    if rows and rows[-1].number == sieve.last_unlabelled_sum:
        findings.guess(f"Row {rows[-1].number} is read as a part, though it is the others' sum.")
    return rows


def _starts_another_table(row: Row, layout: Layout) -> bool:
    """Skipping such a row would read the rows under it by the wrong columns or unit."""
    if row.cell(layout.works[0].time.index)[:1].isdecimal() or any(
        map(looks_like_time, row.filled)
    ):
        return False
    roles = roles_named(row.cells)
    return "time" in roles and len(roles) > 1


class _Sieve:
    def __init__(self, table: Table, body: Body, layout: Layout, decimal: str | None) -> None:
        self.table, self.body, self.decimal = table, body, decimal
        self.times = [work.time.index for work in layout.works]
        self.quantity = layout.quantity.index if layout.quantity else None
        self.name = layout.name.index if layout.name else None
        self.operation = layout.operation.index if layout.operation else None
        self.has_unnamed_parts = False
        self.used = [column.index for _, column in layout.roles()]
        self.header = [cell.casefold() for cell in body.header.filled] if body.header else None
        named = [column.index + 1 for column in body.columns if column.text]
        self.width = max([len(body.header.cells) if body.header else 0, *named])
        self.last_timed = next(
            (row.number for row in reversed(body.rows) if self._is_timed_part(row)), 0
        )
        self.section, self.whole = _Sums(), _Sums()
        self.last_unlabelled_sum = 0

    def reason_to_leave_out(self, row: Row, position: int) -> str | None:
        quantity = self._number(count_text(row.cell(self.quantity)))
        time = self._number(row.cell(self.times[0]))
        if self._sums_up(row, quantity, time):
            self.section = _Sums()
            return "a totals row"
        if self._is_echo(row):
            return "merged with the row above"
        if time is None and quantity is None and (reason := self._remark(row, position)):
            return reason
        if self.whole.rows > 1 and self.whole.matches(quantity, time) == [True, True]:
            # In any language: with more rows than two, both sums are no accident.
            if self.whole.rows > 2 and row.number == self.last_timed and not self.table.is_frame:
                return "the sum of the rows above"
            self.last_unlabelled_sum = row.number
        self.has_unnamed_parts |= not row.cell(self.name)
        self.section.add(quantity, time)
        self.whole.add(quantity, time)
        return None

    def _is_echo(self, row: Row) -> bool:
        """One order can span two rows, for the sake of a remark."""
        if not isinstance(row.cell(self.times[0]), Merged):
            return False
        return all(isinstance(cell, Merged) for cell in map(row.cell, self.used) if cell)

    def overflows(self, row: Row) -> bool:
        """An unquoted 2,5 in a comma-separated file shifts the cells after it."""
        if self.table.separator is None or self.body.header is None:
            return False
        width = self.width
        if not any(row.cells[width:]):
            return False
        is_remark = looks_like_time(row.cell(width - 1)) and not looks_like_time(row.cell(width))
        return not is_remark

    def _remark(self, row: Row, position: int) -> str | None:
        filled = row.filled
        if [cell.casefold() for cell in filled] == self.header:
            return "the header again"
        if self.table.is_frame or any(row.cell(index) for index in self.times[1:]):
            return None
        if all(_RULE.fullmatch(cell) for cell in filled):
            return "a ruled line"
        if self.name is not None and not row.cell(self.name) and all(map(has_failed, filled)):
            return "formulas with nothing to work on"
        if filled[0].startswith(("# ", "##", "//")):
            return "a comment"
        if not any(
            row.cell(index) for index in (self.name, self.quantity, self.operation, *self.times)
        ):
            return "no name, time or quantity"
        has_gap = position > 0 and self.body.rows[position - 1].number < row.number - 1
        is_sentence = len(filled) == 1 and (len(filled[0].split()) > 2 or ":" in filled[0])
        if 0 < self.last_timed < row.number and (is_sentence or (has_gap and len(filled) <= 2)):
            return "a remark under the list"
        return None

    def _sums_up(self, row: Row, quantity: float | None, time: float | None) -> bool:
        name = row.cell(self.name)
        labels = self._labels(row)
        mentioned = any(map(_mentions_total, [*labels, row.cells[0]]))
        if not mentioned and (labels or name or self.name is None or self.table.is_frame):
            return False
        matches = [sums.matches(quantity, time) for sums in (self.section, self.whole)]
        exact = [
            sums.rows > 1 and bool(match) and all(match)
            for sums, match in zip((self.section, self.whole), matches, strict=True)
        ]
        if self.table.is_frame:
            return any(exact) and _is_total(name)
        if not mentioned:
            # The last step of a route may happen to take as long as the others together.
            if row.cell(self.operation) or (self.has_unnamed_parts and quantity is None):
                return False
            is_last = row.number >= self.last_timed and self.operation is None
            is_last &= not self.has_unnamed_parts
            return any(exact) or (is_last and self.whole.rows > 1 and any(matches[1]))
        if any(map(_is_total, labels)):
            return time is None or row.number > self.last_timed or any(map(any, matches))
        # "Total seal" may be a part, and stays one unless its values are the sums.
        return any(exact) or [True, True] in matches

    def _labels(self, row: Row) -> list[str]:
        """The name or, in a row without one, any other text."""
        if name := row.cell(self.name):
            return [name]
        return [cell for cell in row.filled if not looks_like_time(count_text(cell))]

    def _is_timed_part(self, row: Row) -> bool:
        is_timed = any(looks_like_time(row.cell(index)) for index in self.times)
        return is_timed and not any(map(_is_total, self._labels(row)))

    def _number(self, text: str) -> float | None:
        try:
            duration = parse_duration(text, self.decimal) if text else None
        except ValueError:
            return None
        return duration.value if duration else None


def _mentions_total(label: str) -> bool:
    if len(label) > _LONGEST_LABEL:
        return False
    # Digits never make a word, and without them most names share one cache entry.
    return not _TOTAL_WORDS.isdisjoint(meanings(label.rstrip("0123456789")))


def _is_total(label: str) -> bool:
    return _mentions_total(label) and set(meanings(label)) <= _TOTAL_WORDS | _WORDS_BESIDE_TOTAL
