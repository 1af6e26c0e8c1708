"""A column, and what its cells say about the role that it may play."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, zip_longest

from robocell.part_lists.meaning.cells.counts_and_machines import NOTHING, count_text, is_numbered
from robocell.part_lists.meaning.cells.dates import looks_like_date
from robocell.part_lists.meaning.cells.durations import looks_like_time
from robocell.part_lists.meaning.cells.numbers import has_failed, readings
from robocell.part_lists.meaning.headers import LONGEST_HEADER, Header, understood, unit_in_cell
from robocell.part_lists.options import NONE
from robocell.part_lists.tables.table import Row, column_letter

_SAMPLE_ROWS = 200


@dataclass(frozen=True, eq=False)
class Column:
    """`text` is the header as written, and `label` a name that no other column has."""

    index: int
    label: str
    text: str
    cells: Sequence[str]

    @cached_property
    def header(self) -> Header:
        return understood(self.text)

    @cached_property
    def sample(self) -> tuple[str, ...]:
        return tuple(islice(filter(None, self.cells), _SAMPLE_ROWS))

    @cached_property
    def values(self) -> frozenset[str]:
        return frozenset(self.cells) - {""}

    def is_mostly(self, test: Callable[[str], object]) -> bool:
        cells = [c for c in self.sample if c.lower() not in NOTHING and not has_failed(c)]
        return 2 * sum(bool(test(cell)) for cell in cells) > len(cells)

    @cached_property
    def is_numeric(self) -> bool:
        return self.is_mostly(lambda cell: looks_like_time(count_text(cell)))

    @cached_property
    def is_row_count(self) -> bool:
        numbers = [cell for cell in self.sample if cell.isdecimal()]
        counts = ([str(n) for n in range(first, first + len(numbers))] for first in (0, 1))
        return len(numbers) > max(1, len(self.sample) - 2) and numbers in counts

    @cached_property
    def is_counter(self) -> bool:
        """True of 10, 20, 10 and 1, 2, 3, 1."""
        return any(
            self.values == {str(step * n) for n in range(1, len(self.values) + 1)}
            for step in (1, 10)
        )

    @cached_property
    def has_leading_zeros(self) -> bool:
        return any(len(cell) > 1 and cell[0] == "0" and cell.isdecimal() for cell in self.sample)

    @cached_property
    def holds_amounts(self) -> bool:
        """Numbers that are neither codes nor a count of the rows."""
        is_index = self.is_row_count and self.index == 0
        return self.is_numeric and not is_index and not self.has_leading_zeros

    @cached_property
    def holds_codes(self) -> bool:
        """Text, or numbers that look like those of orders."""
        if self.is_numeric:
            return self.has_leading_zeros or self.is_mostly(lambda c: c.isdecimal() and len(c) > 3)
        return bool(self.sample) and not self.holds_dates

    @cached_property
    def holds_counts(self) -> bool:
        """Whether every number in the column can be a whole number of units."""
        numbers = filter(looks_like_time, map(count_text, self.sample))
        return all(any(n.is_integer() for n in readings(number).values()) for number in numbers)

    @cached_property
    def holds_times(self) -> bool:
        return any(looks_like_time(cell) or has_failed(cell) for cell in self.sample)

    @cached_property
    def holds_dates(self) -> bool:
        return self.is_mostly(looks_like_date)

    @cached_property
    def holds_units(self) -> bool:
        """A column of nothing but M or S may be one of sizes, unless its header says otherwise."""
        is_shift = self.header.has("other unit")
        if self.header.is_unrelated or is_shift or self.is_numeric or len(self.values) > 30:
            return False
        units = [cell for cell in self.values if unit_in_cell(cell)]
        if self.header.has("unit") or not self.header.words:
            return bool(units)
        return self.is_mostly(unit_in_cell) and not set(units) <= {"M", "S", "D"}

    @cached_property
    def holds_machine_numbers(self) -> bool:
        """A column of makes and models, such as "Haas VF-2", says nothing about M1 and M2."""
        return any(map(is_numbered, self.sample)) or all(map(has_failed, self.sample))


def columns_of(texts: Sequence[str], rows: Sequence[Row]) -> list[Column]:
    columns, taken = [], {NONE}
    by_column = zip_longest(texts, *(row.cells for row in rows), fillvalue="")
    for index, (written, *cells) in enumerate(by_column):
        if written or any(cells):
            text = " ".join(written.split())[:LONGEST_HEADER].strip()
            label = text or f"Column {column_letter(index)}"
            while label.casefold() in taken:
                label += f" ({column_letter(index)})"
            taken.add(label.casefold())
            columns.append(Column(index, label, text, cells))
    return columns
