"""Gives each line the time of one unit, and its changeover."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from robocell.part_lists.findings import Findings, quoted
from robocell.part_lists.meaning.cells.counts_and_machines import parse_quantity
from robocell.part_lists.meaning.cells.durations import BARE
from robocell.part_lists.meaning.cells.numbers import CellError
from robocell.part_lists.meaning.column_roles import Layout
from robocell.part_lists.meaning.header_row import Column
from robocell.part_lists.meaning.time_columns import TimeColumn, unit_doubt_from
from robocell.part_lists.options import how_to_choose
from robocell.part_lists.parts.lines import Line, read_cell
from robocell.part_lists.tables.table import Row, Table
from robocell.problem.values import MAX_SECONDS, to_ms


class TimeReader:
    def __init__(
        self, table: Table, layout: Layout, decimal: str | None, findings: Findings
    ) -> None:
        self.table, self.layout, self.decimal, self.findings = table, layout, decimal, findings

    def timed(self, ordered: Sequence[tuple[Row, Line]], remarks: Sequence[Row]) -> list[Line]:
        """A row gives several lines if its operations stand side by side."""
        rows = [row for row, _ in ordered]
        by_row: dict[int, list[Line]] = {row.number: [] for row in rows}
        for column in self.layout.times:
            for line in self._lines_of(column, ordered, remarks):
                by_row[line.row].append(line)
        setups = self._setups(rows)
        for row, lines in zip(rows, by_row.values(), strict=True):
            if not lines:
                self.findings.reject_row(row.number, "no operation has a time")
            elif setups and not setups.is_blank(row.number):
                setup = partial(_seconds_in_range, setups, row.number)
                lines[0].setup = read_cell(row, setups.column, setup, self.findings)
        if len(self.layout.times) > 1:
            # The operations' headers may name different units, so no one unit reproduces this.
            self.findings.use(unit=self.findings.options.unit)
        return [line for lines in by_row.values() for line in lines]

    def _lines_of(
        self, column: Column, ordered: Sequence[tuple[Row, Line]], remarks: Sequence[Row]
    ) -> Iterator[Line]:
        meaning = self._meaning(column, [line for _, line in ordered])
        times = self._times(column, [row for row, _ in ordered], remarks, meaning)
        usual_base = column.header.units_per_value
        for row, line in ordered:
            if len(self.layout.times) > 1:
                if times.is_blank(row.number) or row.cell(column.index) == "0":
                    continue
                line = replace(line, operation=column.label)
            base = read_cell(row, self.layout.base, self._base_quantity, self.findings)
            per_unit = partial(self._time_of_unit, times, line, meaning, base or usual_base)
            line.time = read_cell(row, column, per_unit, self.findings)
            yield line

    def _base_quantity(self, text: str) -> int:
        return parse_quantity(text or "1", self.decimal)

    def _meaning(self, column: Column, lines: Sequence[Line]) -> str | None:
        header, meaning = column.header, self.findings.options.time_is
        if meaning is None and header.is_rate:
            cause, likely = "a rate, and not a time", "rate"
        elif meaning is None and header.may_be_lot_total and any(x.quantity != 1 for x in lines):
            cause, likely = "the time of a whole lot, and not of one unit", "lot-total"
        else:
            self.findings.use(time_is=meaning or "per-unit")
            return meaning or "per-unit"
        fix = how_to_choose("time_is", likely, "per-unit")
        self.findings.ask(f"Column {quoted(column.label)} may hold {cause}. {fix}", "time_is")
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
        if to_ms(_within_limit(seconds)) == 0:
            raise CellError("is less than a millisecond a unit")
        return seconds


def _seconds_in_range(times: TimeColumn, row: int, _text: str) -> float | None:
    seconds = times.seconds(row)
    return None if seconds is None else _within_limit(seconds)


def _within_limit(seconds: float) -> float:
    if not seconds <= MAX_SECONDS:
        raise CellError(f"is over the limit of {MAX_SECONDS:,} seconds")
    return seconds
