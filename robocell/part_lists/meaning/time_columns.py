"""One column's times: each cell as written, and the scale that turns it into seconds."""

from collections.abc import Sequence

from robocell.part_lists.findings import Findings, quoted
from robocell.part_lists.meaning.cells.counts_and_machines import NOTHING
from robocell.part_lists.meaning.cells.durations import (
    BARE,
    SHORT_CLOCK,
    STATED,
    Duration,
    parse_duration,
)
from robocell.part_lists.meaning.cells.numbers import CellError
from robocell.part_lists.meaning.columns import Column
from robocell.part_lists.meaning.headers import unit_in_cell
from robocell.part_lists.meaning.words import SECONDS_IN
from robocell.part_lists.options import CHOICES
from robocell.part_lists.tables.table import Row, StoredTime

_CLOCK_OF_UNIT = {"min": "mm:ss", "h": "h:mm"}
_CLOCK_SECONDS = {"mm:ss": 1.0, "h:mm": 60.0}


class TimeColumn:
    """`meaning` is one of the choices of `time_is`, and `scales` the seconds in 1, by form."""

    def __init__(self, column: Column, rows: Sequence[Row], decimal: str | None) -> None:
        self.column, self.label = column, f"column {quoted(column.label)}"
        self.meaning, self.scales = "per-unit", {BARE: 1.0}
        self.texts = {row.number: row.cell(column.index) for row in rows}
        self.durations: dict[int, Duration] = {}
        self.faults: dict[int, str] = {}
        for number, text in self.texts.items():
            try:
                if duration := parse_duration(text, decimal):
                    self.durations[number] = duration
                else:
                    self.faults[number] = "is not a time such as 95, 2m 10s or 0:01:35"
            except CellError as fault:
                self.faults[number] = str(fault)

    def is_empty(self, row: Row) -> bool:
        duration = self.durations.get(row.number)
        return duration.value == 0 if duration else self.texts[row.number].lower() in NOTHING

    def seconds(self, row: Row) -> float:
        if row.number in self.faults:
            raise CellError(self.faults[row.number])
        value, form = self.durations[row.number]
        if value < 0:
            raise CellError("is negative")
        if self.meaning != "rate" or value == 0:
            return value * self.scales.get(form, 1.0)
        if form != BARE:
            raise CellError("is a time, and not a rate")
        return self.scales[BARE] / value

    def values_in(self, form: str) -> dict[int, float]:
        """By row, those above 0."""
        return {
            n: time.value
            for n, time in self.durations.items()
            if time.form == form and time.value > 0
        }

    def example(self, form: str) -> str:
        row = next(iter(self.values_in(form)))
        return f"{quoted(self.texts[row])} in row {row}, {self.label},"

    def apply_units(self, rows: Sequence[Row], units: Column, *, is_rate: bool) -> None:
        """A row's unit may be min, h/100 or pcs/h."""
        bare = self.values_in(BARE)
        for row in rows:
            if (value := bare.get(row.number)) and (text := row.cell(units.index)):
                if said := unit_in_cell(text):
                    value = 1 / value if said.is_rate or is_rate else value / said.units_per_value
                    self.durations[row.number] = Duration(value * SECONDS_IN[said.units[0]], STATED)
                else:
                    self.faults[row.number] = f"has {quoted(text)} as its unit, which is no time"
                    del self.durations[row.number]

    def settle_clock(self, hides_seconds: bool, findings: Findings) -> None:
        header = self.column.header
        stated = header.clock if header.clock in _CLOCK_SECONDS else None
        stated = stated or _CLOCK_OF_UNIT.get(header.unit or "")
        if self._undo_spreadsheet_clocks(hides_seconds):
            stated = "h:mm" if stated == "h:mm" else None
        if not self.values_in(SHORT_CLOCK):
            return
        example = self.example(SHORT_CLOCK)
        if clock := findings.options.clock or stated:
            findings.note(f"{example} is read as {CHOICES['clock'][clock]}.")
            if stated not in (None, clock):
                findings.note(f"As chosen, {self.label} is read as {clock}, against its header.")
        else:
            cause = f"{example} may be minutes and seconds, or hours and minutes."
            clock = findings.ask("clock", cause, "mm:ss")
        self.scales[SHORT_CLOCK] = _CLOCK_SECONDS[clock]

    def _undo_spreadsheet_clocks(self, hides_seconds: bool) -> bool:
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
        is_suspect = (hides_seconds and is_stored and promised != "h:mm:ss") or (
            promised == "mm:ss" and any(self.durations[row].value >= 3600 for row in clocks)
        )
        if is_suspect:
            for row, text in clocks.items():
                self.texts[row] = text.removesuffix(":00")
                self.durations[row] = Duration(self.durations[row].value / 60, SHORT_CLOCK)
        return is_suspect
