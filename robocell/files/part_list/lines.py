"""Reads each row's cells into a line of the order, with the time of one unit."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

from robocell.files.part_list.cells import parse_machines, parse_quantity
from robocell.files.part_list.durations import BARE
from robocell.files.part_list.findings import Findings, quoted
from robocell.files.part_list.header_row import Column
from robocell.files.part_list.layout import Layout
from robocell.files.part_list.numbers import CellError, readings
from robocell.files.part_list.options import how_to_choose, spoken
from robocell.files.part_list.table import Row, Table
from robocell.files.part_list.times import TimeColumn, unit_doubt_from
from robocell.values import MAX_SECONDS, to_ms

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


class LineReader:
    def __init__(
        self, table: Table, layout: Layout, decimal: str | None, findings: Findings
    ) -> None:
        self.table, self.layout, self.decimal, self.findings = table, layout, decimal, findings

    def read(self, rows: Sequence[Row], remarks: Sequence[Row]) -> list[Line]:
        wanted = self._ordered_rows(rows)
        rows = [row for row, _ in wanted]
        lines: dict[int, list[Line]] = {row.number: [] for row in rows}
        is_wide = len(self.layout.times) > 1
        for column in self.layout.times:
            meaning = self._meaning(column, [line for _, line in wanted])
            times = self._times(column, rows, remarks, meaning)
            for row, line in wanted:
                if is_wide:
                    if times.is_blank(row.number) or row.cell(column.index) == "0":
                        continue
                    line = Line(line.row, line.name, line.order, column.label, line.quantity)
                base = self._cell(row, self.layout.base, self._base_quantity)
                units = base or column.header.units_per_value
                per_unit = partial(self._time_of_unit, times, line, meaning, units)
                line.time = self._cell(row, column, per_unit)
                lines[row.number].append(line)
        setups = self._setups(rows)
        for row in rows:
            if not lines[row.number]:
                self.findings.reject_row(row.number, "no operation has a time")
            machines = self._cell(row, self.layout.machines, parse_machines)
            for line in lines[row.number]:
                line.machines = machines
            if setups and lines[row.number] and not setups.is_blank(row.number):
                setup = partial(_seconds_in_range, setups, row.number)
                lines[row.number][0].setup = self._cell(row, setups.column, setup)
        if is_wide:
            # The operations' headers may name different units, so no one unit reproduces this.
            self.findings.use(unit=self.findings.options.unit)
        return [line for group in lines.values() for line in group]

    def _cell(self, row: Row, column: Column | None, parse: Callable[[str], T]) -> T | None:
        if column is None:
            return None
        text = row.cell(column.index)
        try:
            return parse(text)
        except CellError as fault:
            if column is self.layout.machines and not self.findings.options.skip_bad_rows:
                self.findings.questions.append("machines_column")
            self.findings.reject_cell(row.number, column.label, text, str(fault))
            return None

    def _base_quantity(self, text: str) -> int:
        return parse_quantity(text or "1", self.decimal)

    def _ordered_rows(self, rows: Sequence[Row]) -> list[tuple[Row, Line]]:
        """The rows with their names and quantities, without those that order nothing."""
        layout = self.layout
        counts = layout.quantity if layout.quantity and layout.quantity.sample else None
        if layout.quantity and not counts and rows and not self.table.is_frame:
            self.findings.ask(
                f"Column {quoted(layout.quantity.label)} is empty. Fill it in, or set "
                f"{spoken('quantity_column')} to none for one unit a row.",
                "quantity_column",
            )
        if counts is None and "quantity_column" not in self.findings.questions:
            self.findings.note("The list gives no quantities, so each row is one unit.")
        wanted: list[tuple[Row, Line]] = []
        above = None
        for row in rows:
            name, order, operation, count = (
                str(row.cell(column.index)) if column else ""
                for column in (layout.name, layout.order, layout.operation, counts)
            )
            line = Line(row.number, name, order, operation, 1)
            # A routing often names the part and its quantity on the first operation only.
            continues = bool(above and operation and layout.name and name in ("", above.name))
            if above and continues:
                line.name, line.order = above.name, order or above.order
            if above and continues and not count:
                line.quantity = above.quantity
            elif counts and not count and self.table.is_frame:
                self.findings.note("An empty quantity is read as 1.")
            elif "decimal" in self.findings.questions and len(set(readings(count).values())) > 1:
                line.quantity = None
            elif counts:
                line.quantity = self._cell(
                    row, counts, partial(parse_quantity, decimal=self.decimal)
                )
            above = line
            if line.quantity == 0:
                self.findings.leave_out(row.number, f"quantity 0: {quoted(' '.join(row.filled))}")
            else:
                wanted.append((row, line))
        return wanted

    def _meaning(self, column: Column, lines: Sequence[Line]) -> str | None:
        header, meaning = column.header, self.findings.options.time_is
        if meaning is None and header.is_rate:
            cause, choices = "a rate, and not a time", ("rate", "per-unit")
        elif meaning is None and header.may_be_lot_total and any(x.quantity != 1 for x in lines):
            cause, choices = (
                "the time of a whole lot, and not of one unit",
                ("lot-total", "per-unit"),
            )
        else:
            self.findings.use(time_is=meaning or "per-unit")
            return meaning or "per-unit"
        self.findings.ask(
            f"Column {quoted(column.label)} may hold {cause}. {how_to_choose('time_is', *choices)}",
            "time_is",
        )
        return None

    def _times(
        self, column: Column, rows: Sequence[Row], remarks: Sequence[Row], meaning: str | None
    ) -> TimeColumn:
        times = TimeColumn(column, rows, "unit", self.decimal, self.findings)
        if self.layout.unit:
            times.apply_unit_column(rows, self.layout.unit)
        times.settle_clock(self.table)
        is_rate = meaning == "rate" or (meaning is None and column.header.is_rate)
        doubt = "a rate needs the time that it counts units in" if is_rate else None
        times.settle_unit("s", doubt or unit_doubt_from(remarks), quiet=self.table.is_frame)
        if meaning == "per-unit" and (units := column.header.units_per_value) > 1:
            self.findings.note(f"Column {quoted(column.label)} is divided by {units:,} units.")
        if meaning == "per-unit" and self.layout.base:
            self.findings.note(f"Times are divided by column {quoted(self.layout.base.label)}.")
        return times

    def _setups(self, rows: Sequence[Row]) -> TimeColumn | None:
        if self.layout.setup is None:
            self.findings.note_unused("setup_unit", because="there is no changeover column")
            return None
        setups = TimeColumn(self.layout.setup, rows, "setup_unit", self.decimal, self.findings)
        setups.settle_clock(self.table)
        unit = self.layout.times[0].header.unit
        doubt = None if unit in (None, "s") else "only the time column's header names one"
        if "unit" in self.findings.questions:
            doubt = "neither has the time column"
        setups.settle_unit(self.findings.used.unit, doubt, quiet=self.table.is_frame)
        return setups

    def _time_of_unit(
        self, times: TimeColumn, line: Line, meaning: str | None, units: int, _text: str
    ) -> float | None:
        seconds = times.seconds(line.row)
        value, form = times.durations[line.row]
        if value == 0:
            raise CellError("must be more than 0")
        if meaning == "rate" and form != BARE:
            raise CellError("is a time, and not a rate")
        if seconds is None or meaning is None:
            return None
        if meaning == "rate":
            seconds = (times.scales[BARE] or 0) / value
        elif meaning == "per-unit":
            seconds /= units
        elif line.quantity is None:
            return None
        else:
            seconds /= line.quantity
        if to_ms(within_limit(seconds)) == 0:
            raise CellError("is less than a millisecond a unit")
        return seconds


def _seconds_in_range(times: TimeColumn, row: int, _text: str) -> float | None:
    seconds = times.seconds(row)
    return None if seconds is None else within_limit(seconds)


def within_limit(seconds: float) -> float:
    if not seconds <= MAX_SECONDS:
        raise CellError(f"is over the limit of {MAX_SECONDS:,} seconds")
    return seconds
