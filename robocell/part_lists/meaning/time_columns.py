"""Turns a column of times into seconds, and asks where the unit is in doubt."""

from collections.abc import Sequence
from itertools import pairwise

from robocell.part_lists.findings import Findings, quoted
from robocell.part_lists.meaning.cells.counts_and_machines import NOTHING
from robocell.part_lists.meaning.cells.durations import (
    BARE,
    SHORT_CLOCK,
    Duration,
    parse_duration,
    required_duration,
)
from robocell.part_lists.meaning.cells.numbers import CellError
from robocell.part_lists.meaning.header_row import Column
from robocell.part_lists.meaning.headers import understood
from robocell.part_lists.meaning.words import SECONDS_IN, unit_named
from robocell.part_lists.options import CHOICES, how_to_choose
from robocell.part_lists.tables.table import Row, StoredTime, Table

_CLOCK_OF_UNIT = {"min": "mm:ss", "h": "h:mm"}
_CLOCK_SECONDS = {"mm:ss": 1.0, "h:mm": 60.0}


class TimeColumn:
    """One column's times. `option` names the choice that gives its bare numbers a unit."""

    def __init__(
        self,
        column: Column,
        rows: Sequence[Row],
        option: str,
        decimal: str | None,
        findings: Findings,
    ) -> None:
        self.column, self.option, self.findings = column, option, findings
        self.label = f"column {quoted(column.label)}"
        self.texts = {row.number: row.cell(column.index) for row in rows}
        self.durations: dict[int, Duration] = {}
        self.faults: dict[int, str] = {}
        self.scales: dict[str, float | None] = {}
        for number, text in self.texts.items():
            try:
                self.durations[number] = required_duration(text, decimal)
            except CellError as fault:
                self.faults[number] = str(fault)

    def is_blank(self, row: int) -> bool:
        return self.texts[row].lower() in NOTHING

    def seconds(self, row: int) -> float | None:
        """None while the unit is an open question."""
        if row in self.faults:
            raise CellError(self.faults[row])
        value, form = self.durations[row]
        if value < 0:
            raise CellError("is negative")
        scale = self.scales.get(form, 1.0)
        return None if scale is None else value * scale

    def apply_unit_column(self, rows: Sequence[Row], units: Column) -> None:
        for row in rows:
            duration, text = self.durations.get(row.number), row.cell(units.index)
            if duration and duration.form == BARE and text:
                stated = parse_duration(f"1 {text}")
                if stated:
                    self.durations[row.number] = stated._replace(
                        value=stated.value * duration.value
                    )
                else:
                    self.faults[row.number] = f"has {quoted(text)} as its unit, which is no time"
        self.findings.note(f"The units of {self.label} come from column {quoted(units.label)}.")

    def settle_unit(self, default: str | None, doubt: str | None, *, quiet: bool = False) -> None:
        """`doubt` is a reason not to fall back on `default` when the header names no unit."""
        header, chosen = self.column.header, getattr(self.findings.options, self.option)
        bare = [row for row in self._rows_with(BARE) if self.durations[row].value > 0]
        if not bare:
            if not quiet:
                because = f"{self.label} holds no bare numbers"
                self.findings.note_unused(self.option, because=because)
            return
        unit = chosen or header.unit
        if unit is None and (doubt := self._doubt(bare) or doubt):
            self.findings.ask(
                f"{self._example(bare[0])} has no clear unit: {doubt}. "
                f"{how_to_choose(self.option)}",
                self.option,
            )
            self.scales[BARE] = None
            return
        unit = unit or default or "s"
        self.scales[BARE] = SECONDS_IN[unit]
        words = CHOICES["unit"].get(unit, "days")
        if header.unit is None and not quiet:
            self.findings.note(f"With no unit in its header, {self.label} is read in {words}.")
        elif header.unit not in (None, unit):
            self.findings.note(f"As chosen, {self.label} is read in {words}, against its header.")
        if unit in CHOICES["unit"]:
            self.findings.use(**{self.option: unit})

    def settle_clock(self, table: Table) -> None:
        header, chosen = self.column.header, self.findings.options.clock
        stated = header.clock if header.clock in _CLOCK_SECONDS else None
        stated = stated or _CLOCK_OF_UNIT.get(header.unit or "")
        if self._undo_spreadsheet_clocks(table):
            stated = "h:mm" if stated == "h:mm" else None
        rows = self._rows_with(SHORT_CLOCK)
        if not rows:
            return
        clock = chosen or stated
        self.scales[SHORT_CLOCK] = _CLOCK_SECONDS[clock] if clock else None
        if clock is None:
            self.findings.ask(
                f"{self._example(rows[0])} may be minutes and seconds, or hours and minutes. "
                f"{how_to_choose('clock')} Or write it in full, as h:mm:ss.",
                "clock",
            )
            return
        self.findings.note(f"{self._example(rows[0])} is read as {CHOICES['clock'][clock]}.")
        if stated not in (None, clock):
            self.findings.note(f"As chosen, {self.label} is read as {clock}, against its header.")

    def _undo_spreadsheet_clocks(self, table: Table) -> bool:
        """A spreadsheet stores a typed 6:19 as 6:19:00, whatever was meant. True if it may have."""
        clocks = {
            row: self.texts[row]
            for row in self.durations
            if self.texts[row].count(":") == 2 and not self.texts[row].startswith("-")
        }
        if not clocks or not all(text.endswith(":00") for text in clocks.values()):
            return False
        promised = self.column.header.clock
        is_stored = all(isinstance(text, StoredTime) for text in clocks.values())
        is_suspect = (table.hides_seconds and is_stored and promised != "h:mm:ss") or (
            promised == "mm:ss" and any(self.durations[row].value >= 3600 for row in clocks)
        )
        if is_suspect:
            for row, text in clocks.items():
                self.texts[row] = text.removesuffix(":00")
                self.durations[row] = Duration(self.durations[row].value / 60, SHORT_CLOCK)
        return is_suspect

    def _doubt(self, bare: list[int]) -> str | None:
        header = self.column.header
        if header.unit_is_unclear:
            return "the header's unit is not one that robocell knows for certain"
        if header.clock:
            return f"the header promises {header.clock}"
        values = [self.durations[row].value for row in bare]
        if max(values) < 1 and any(abs(value - round(value, 3)) > 1e-9 for value in values):
            return "it may be hours, or a spreadsheet time that lost its h:mm:ss format"
        others = [self.texts[row] for row, time in self.durations.items() if time.form != BARE]
        units = {unit_named(text.lstrip("0123456789.,: ")) for text in others}
        if others and ("s" not in units) and (units & {"min", "h"} or max(values) < 1):
            return f"another cell holds {quoted(others[0])}"
        return None

    def _rows_with(self, form: str) -> list[int]:
        return [row for row, duration in self.durations.items() if duration.form == form]

    def _example(self, row: int) -> str:
        return f"{quoted(self.texts[row])} in row {row}, {self.label},"


def unit_doubt_from(remarks: Sequence[Row]) -> str | None:
    """A title such as "All times in minutes" rules out taking bare numbers as seconds."""
    for row in remarks:
        text = " ".join(row.filled)[:200]
        line = understood(text)
        # A unit after a number is a value, as in "Total time 12 h" or "Printed 14:05 h".
        pairs = pairwise(("", *line.words))
        before = [first for first, word in pairs if word in ("ms", "min", "h")]
        names_unit = any(not word.isdecimal() for word in before)
        if names_unit and (line.has("time", "cycle", "unit") or "filler" in before):
            return f"row {row.number} says {quoted(text)}"
    return None
