"""Settles what the numbers in the time columns mean. A wrong guess here is wrong by a factor."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import chain, pairwise
from statistics import median, pstdev

from robocell.part_lists.findings import Findings, quoted
from robocell.part_lists.meaning.cells.counts_and_machines import count_text
from robocell.part_lists.meaning.cells.durations import BARE, STATED, looks_like_time
from robocell.part_lists.meaning.cells.numbers import parse_number
from robocell.part_lists.meaning.columns import Column
from robocell.part_lists.meaning.headers import understood
from robocell.part_lists.meaning.layout import Layout
from robocell.part_lists.meaning.time_columns import TimeColumn
from robocell.part_lists.meaning.vocabulary import TRAITS
from robocell.part_lists.meaning.words import SECONDS_IN, UNKNOWN, meanings, unit_named
from robocell.part_lists.options import CHOICES
from robocell.part_lists.tables.table import Row

# A list with more columns comes from a planning system, and those rarely count in seconds.
_WIDEST_PLAIN_LIST = 10
_LONGEST_USUAL_PART = 4 * 3600
_ROWS_COMPARED = 200
_YEAR = 365 * 86400


class Units:
    """`remarks` are the titles and footers around the table."""

    def __init__(
        self, layout: Layout, rows: Sequence[Row], remarks: Sequence[Row], findings: Findings
    ) -> None:
        self.layout, self.rows, self.remarks, self.findings = layout, rows, remarks, findings
        self.columns = [*layout.free, *(column for _, column in layout.roles())]

    def settled(self, decimal: str | None, hides_seconds: bool) -> dict[int, TimeColumn]:
        """The time and changeover columns, by their index."""
        layout, findings = self.layout, self.findings
        columns = {c.index: TimeColumn(c, self.rows, decimal) for c in layout.timed_columns}
        times = [columns[work.time.index] for work in layout.works]
        setups = [each for each in columns.values() if each not in times]
        for each in (*times, *setups):
            each.settle_clock(hides_seconds, findings)
            self._apply_unit_column(each, is_time=each in times)
        for each in times:
            self._settle_unit(each, "unit", "s", self._doubt_of_time(each))
            each.meaning = self._meaning(each)
        for each in setups:
            self._settle_unit(
                each, "setup_unit", findings.used.unit, self._doubt_of_setup(each, times[0])
            )
        if not setups:
            findings.note_unused("setup_unit", because="there is no changeover column")
        if len(times) > 1:
            # The operations' headers may name different units, so no one unit reproduces this.
            findings.use(unit=findings.options.unit, setup_unit=findings.options.setup_unit)
        return columns

    def _apply_unit_column(self, times: TimeColumn, *, is_time: bool) -> None:
        column = times.column
        holders = [c for c in self.layout.free if c.holds_units]
        # A capital H under any other header may name a hall, and counts only in a unit's own place.
        needed_at = None if column.header.unit else column.index + 1
        holders = [
            c
            for c in holders
            if c.index == needed_at
            or c.header.has("unit")
            or not all(len(cell) == 1 and cell.isupper() for cell in c.values)
        ]
        beside = [c for c in holders if c.index == column.index + 1]
        # A unit belongs to the numbers on its left, if there are any that need one.
        owned = {c.index + 1 for c in self.columns if c.is_numeric and _needs_unit(c)}
        before = [c for c in holders if c.index == column.index - 1 and c.index not in owned]
        named = [c for c in holders if c.header.has("setup") != is_time and c.index not in owned]
        units = next(iter(beside + before + named * (not column.header.unit)), None)
        if units and not (is_time and units.header.has("setup")):
            is_rate = is_time and self.findings.options.time_is == "rate"
            times.apply_units(self.rows, units, is_rate=is_rate)
            self.layout.take(units)
            self.findings.view.roles[units.label] = "unit"
            self.findings.note(
                f"The units of {times.label} come from column {quoted(units.label)}."
            )

    def _settle_unit(
        self, times: TimeColumn, option: str, default: str | None, doubt: str | None
    ) -> None:
        """`doubt` is a reason not to fall back on `default` when the header names no unit."""
        findings, header = self.findings, times.column.header
        chosen, bare = getattr(findings.options, option), times.values_in(BARE)
        if not bare:
            if not findings.is_frame:
                findings.note_unused(option, because=f"{times.label} holds no bare numbers")
            return
        unit = chosen or header.unit
        if unit is None and (doubt := _doubt_of_cells(times) or doubt):
            cause = f"{times.example(BARE)} has no clear unit: {doubt}."
            unit = findings.ask(option, cause, self._likely_unit(times, option))
        else:
            unit = unit or default or "s"
            words = CHOICES["unit"].get(unit, "days")
            if header.unit is None and not findings.is_frame:
                say = findings.note if chosen else findings.guess
                say(f"With no unit in its header, {times.label} is read in {words}.")
            elif header.unit not in (None, unit):
                findings.note(f"As chosen, {times.label} is read in {words}, against its header.")
            if unit in CHOICES["unit"]:
                findings.use(**{option: unit})
        times.scales[BARE] = SECONDS_IN[unit]

    def _likely_unit(self, times: TimeColumn, option: str) -> str:
        typical = median(times.values_in(BARE).values())
        header = times.column.header
        if header.is_rate or self.findings.options.time_is == "rate":
            return "h"
        if option == "setup_unit":
            return "h" if typical < 4 else "min" if typical < 200 else "s"
        if typical < 0.1 or (header.may_be_lot_total and typical < 30):
            return "h"
        return "min" if typical < 30 else "s" if typical < _LONGEST_USUAL_PART else "ms"

    def _doubt_of_time(self, times: TimeColumn) -> str | None:
        values = list(times.values_in(BARE).values()) or [60]
        if times.column.header.is_rate or self.findings.options.time_is == "rate":
            return "a rate needs the time that it counts units in"
        first = self.rows[0] if self.rows else None
        if first and first.number in times.faults and _may_name_units(first, self.layout):
            return f"{quoted(times.texts[first.number])} in row {first.number} may be its unit"
        if doubt := _doubt_of_remarks(self.remarks) or self._doubt_of_neighbours(times.column):
            return doubt
        if min(values) < 1 and (
            median(values) < 10 or 4 * sum(v < 1 for v in values) > len(values)
        ):
            return "in seconds, parts would take less than one"
        has_steps = self.layout.keeps_steps or self.layout.order or self.layout.operation
        if (has_steps or times.column.header.has_only(UNKNOWN)) and median(values) < 15:
            return "in seconds, the times would be unusually short"
        if len(values) > 2 and min(values) > _LONGEST_USUAL_PART:
            return "in seconds, every part would take hours"
        if self.findings.is_open("time_column") and times.column.header.has_only(UNKNOWN):
            return "robocell does not know the header's words"
        if len(self.columns) > _WIDEST_PLAIN_LIST:
            return "planning systems count in minutes or hours more often than in seconds"
        others = (c for c in self.columns if c.is_numeric and c.header.has("time", "setup"))
        if median(values) < 15 and (other := next((c for c in others if _is_coarse(c)), None)):
            return f"column {quoted(other.label)} is not in seconds"
        return None

    def _doubt_of_neighbours(self, column: Column) -> str | None:
        unrelated = {c.index for c in self.columns if c.header.is_unrelated and _needs_unit(c)}
        for other in self.columns:
            if other not in self.layout.free or other.index - 1 in unrelated:
                continue
            if other.holds_units or _may_hold_units(other, abs(other.index - column.index) == 1):
                return f"{quoted(other.sample[0])} in column {quoted(other.label)} may be its unit"
        return None

    def _doubt_of_setup(self, setups: TimeColumn, times: TimeColumn) -> str | None:
        if self.findings.is_open("unit"):
            return "neither has the time column"
        if "unit" in self.findings.view.roles.values():
            return "only the time column has a column of units"
        if times.column.header.unit not in (None, "s"):
            return "only the time column's header names one"
        values = setups.values_in(BARE).values()
        is_tiny = values and max(values) < 5 and not all(value.is_integer() for value in values)
        if is_tiny and self.findings.used.unit in (None, "s") and not self.findings.is_frame:
            return "in seconds, the changeovers would take next to no time"
        return None

    def _meaning(self, times: TimeColumn) -> str:
        findings, header = self.findings, times.column.header
        meaning = findings.options.time_is
        if meaning is None and not findings.is_typed:
            may_hold = f"Column {quoted(times.column.label)} may hold"
            if header.is_rate:
                return findings.ask("time_is", f"{may_hold} a rate, and not a time.", "rate")
            if why := self._sign_of_lot_totals(times):
                cause = f"{may_hold} the time of a whole lot, and not of one unit{why}"
                return findings.ask("time_is", cause, "lot-total")
            is_asked_about = findings.is_open("time_column", "unit")
            if (
                header.has_only(UNKNOWN, "doubtful unit", *SECONDS_IN)
                and header.has_unknown
                and is_asked_about
                and not header.may_be_rate
            ):
                cause = f"The header {quoted(times.column.label)} does not say what a value is for."
                return findings.ask("time_is", cause, "per-unit")
            if header.may_be_rate:
                return findings.ask("time_is", f"{may_hold} a time or a rate.", "per-unit")
            is_single = len(self.layout.works) == 1
            if is_single and header.has_unknown and not header.has("time", "cycle", "process"):
                findings.guess(f"Each value in {times.label} is taken as the time of one unit.")
        if meaning in (None, "per-unit") and header.units_per_value > 1:
            findings.note(
                f"Times in {times.label} are divided by {header.units_per_value:,} units."
            )
        if meaning in (None, "per-unit") and self.layout.base:
            findings.note(f"Times are divided by column {quoted(self.layout.base.label)}.")
        if not findings.is_open("time_is"):
            findings.use(time_is=meaning or "per-unit")
        is_applied = meaning == "rate" and "unit" in findings.view.roles.values()
        return "per-unit" if meaning is None or is_applied else meaning

    def _sign_of_lot_totals(self, times: TimeColumn) -> str | None:
        layout, header = self.layout, times.column.header
        counts = _numbers_in(layout.quantity, self.rows) if layout.quantity else {}
        if layout.quantity is None or set(counts.values()) == {1}:
            return None
        if header.may_be_lot_total:
            return "."
        for other in layout.free:
            is_basis = len(other.values) <= 3 and abs(other.index - times.column.index) == 1
            if is_basis and any(meanings(c) in (("lot",), ("per", "lot")) for c in other.values):
                return f": see column {quoted(other.label)}."
        # A routing may state its quantity in the first row only.
        for above, row in pairwise(self.rows):
            if not row.cell(layout.quantity.index) and above.number in counts:
                counts[row.number] = counts[above.number]
        values = times.values_in(BARE) or times.values_in(STATED)
        pairs = {
            n: (value, counts[n])
            for n, value in values.items()
            if counts.get(n, 0) > 1 and value < _YEAR
        }
        if header.is_per_unit or layout.base or not pairs:
            return None
        scale = times.scales[BARE] if times.values_in(BARE) else 1
        typical, lot = (median(each) for each in zip(*pairs.values(), strict=True))
        work = scale * sum(value * count for value, count in pairs.values())
        is_bare = parse_number(times.texts[min(pairs)], None) is not None
        if is_bare and typical * scale > 2 * 3600 and (lot >= 10 or work > _YEAR):
            return f": the list would be {work / 3600:,.0f} hours of work."
        is_long = is_bare and typical * scale >= 1800 and lot >= 5
        is_workload = header.unit == "h" or (typical * scale >= 3600 and lot >= 10)
        if is_long and is_workload and not header.has("time"):
            return "."
        if self._grows_with_the_quantity(pairs, is_doubtful=header.has_unknown or is_long):
            return ": it grows with the quantity."
        for other in (column for column in layout.free if column.is_numeric):
            each = _numbers_in(other, self.rows[:_ROWS_COMPARED])
            ratios = [v / count / each[n] for n, (v, count) in pairs.items() if each.get(n)]
            if len({count for _, count in pairs.values()}) > 2 and _is_steady(ratios):
                return f": it follows column {quoted(other.label)} times the quantity."
        return None

    def _grows_with_the_quantity(
        self, pairs: dict[int, tuple[float, float]], *, is_doubtful: bool
    ) -> bool:
        """Two orders for one part show it best. Under an unknown header, or with long
        times, less will do."""
        keys = [c.index for c in (self.layout.name, self.layout.operation) if c]
        by_part = defaultdict(set)
        for row in self.rows if keys else ():
            if row.number in pairs and row.cell(keys[0]):
                by_part[*map(row.cell, keys)].add(pairs[row.number])
        repeats = [each for each in by_part.values() if len({count for _, count in each}) > 1]
        if 2 * sum(_is_steady([v / count for v, count in each]) for each in repeats) > len(repeats):
            return True
        distinct = set(pairs.values())
        if not is_doubtful or len({count for _, count in distinct}) < 3:
            return False
        as_written = pstdev(math.log(value) for value, _ in distinct)
        divided = pstdev(math.log(value / count) for value, count in distinct)
        return _are_multiples(distinct) or (len(distinct) > 4 and divided < 0.7 * as_written)


def _are_multiples(pairs: set[tuple[float, float]]) -> bool:
    """Whether each time is a multiple of its quantity, more often than chance would have it."""
    digits = max(len(f"{value:f}".rstrip("0").partition(".")[2]) for value, _ in pairs)
    whole = [(round(value * 10**digits), round(count)) for value, count in pairs]
    step = math.gcd(*(value for value, _ in whole))
    return any(
        all(finer * value % count == 0 for value, count in whole)
        and math.prod(math.gcd(finer * step, count) / count for _, count in whole) < 0.02
        for finer in (1, 60)
    )


def _is_steady(ratios: Sequence[float]) -> bool:
    return len(ratios) > 1 and 0 < max(ratios) < 1.03 * min(ratios)


def _numbers_in(column: Column, rows: Sequence[Row]) -> dict[int, float]:
    cells = {row.number: row.cell(column.index) for row in rows}
    numbers = {text: parse_number(count_text(text), None) for text in set(cells.values())}
    return {row: n for row, text in cells.items() if (n := numbers[text]) and math.isfinite(n)}


def _may_hold_units(column: Column, is_beside: bool) -> bool:
    """A column of a few short words may be one of units in an unknown language."""
    header, values = column.header, column.values
    is_named = header.has("unit") and not header.is_unrelated
    if not (is_named or header.is_unknown) or not 0 < len(values) <= 5 or column.is_numeric:
        return False
    if column.text.casefold() in TRAITS.split():
        return False
    words = [meanings(cell) for cell in values]
    if {UNKNOWN, "time"}.isdisjoint(chain(*words)) or any(len(each) > 3 for each in words):
        return False
    if any(word.isdecimal() and word not in ("100", "1000") for word in chain(*words)):
        return False
    is_repeated = len(values) < len(column.sample)
    if is_beside or is_named:
        return is_repeated or all(len(cell) <= 5 or cell.islower() for cell in values)
    # Further off, a capital at the start tells of customers or colours.
    return is_repeated and all(len(cell) <= 10 and not cell.istitle() for cell in values)


def _may_name_units(row: Row, layout: Layout) -> bool:
    is_named = layout.name and row.cell(layout.name.index)
    return not is_named and not any(map(looks_like_time, row.filled))


def _needs_unit(column: Column) -> bool:
    return not column.header.unit and column.header.has("time", "setup", "cycle")


def _is_coarse(column: Column) -> bool:
    return column.header.unit in ("min", "h") and column.header.has("total", "actual")


def _doubt_of_cells(times: TimeColumn) -> str | None:
    header = times.column.header
    if header.unit_is_unclear:
        return "the header's unit is not one that robocell knows for certain"
    if header.may_hide_unit:
        return "the header may name one in words that robocell does not know"
    if header.clock:
        return f"the header promises {header.clock}"
    values = times.values_in(BARE).values()
    if max(values) < 1 and any(abs(value - round(value, 3)) > 1e-9 for value in values):
        return "it may be hours, or a spreadsheet time that lost its h:mm:ss format"
    others = [times.texts[row] for row, time in times.durations.items() if time.form != BARE]
    units = {unit_named(text.lstrip("0123456789.,: ")) for text in others}
    is_from_column = any(parse_number(text, None) for text in others[:1])
    if others and "s" not in units and (units & {"min", "h"} or max(values) < 1 or is_from_column):
        return (
            "other rows state theirs"
            if is_from_column
            else f"another cell holds {quoted(others[0])}"
        )
    return None


def _doubt_of_remarks(remarks: Sequence[Row]) -> str | None:
    """A title such as "All times in minutes" rules out taking bare numbers as seconds."""
    for row in remarks:
        text = " ".join(row.filled)[:200]
        line = understood(text)
        # A unit after a number is a value, as in "Total time 12 h" or "Printed 14:05 h".
        pairs = pairwise(("", *line.words))
        before = [first for first, word in pairs if word in ("ms", "min", "h")]
        if any(not word.isdecimal() for word in before):
            return f"row {row.number} says {quoted(text)}"
    return None
