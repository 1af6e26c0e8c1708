"""Each order's due date, release date and priority.

Dates are the plant's wall clock, and every day has 24 hours, also when summer time changes.
"""

import re
from collections.abc import Callable, Sequence
from datetime import datetime, timedelta
from functools import partial
from typing import Any

from robocell.part_lists.findings import Findings, quoted, quoted_list
from robocell.part_lists.meaning.cells import dates
from robocell.part_lists.meaning.cells.counts_and_machines import NOTHING
from robocell.part_lists.meaning.cells.durations import BARE, SHORT_CLOCK, parse_duration
from robocell.part_lists.meaning.cells.numbers import CellError, parse_number
from robocell.part_lists.meaning.columns import Column
from robocell.part_lists.meaning.layout import Layout
from robocell.part_lists.meaning.vocabulary import URGENCY
from robocell.part_lists.meaning.words import SECONDS_IN, folded
from robocell.part_lists.options import now, spoken
from robocell.part_lists.parts.lines import read_cell
from robocell.part_lists.parts.steps import Route
from robocell.problem.part import MAX_PRIORITY
from robocell.problem.values import MAX_MOMENT

_DAY = timedelta(days=1)
# A spreadsheet date that has lost its format counts days from here: 46,000 is in 2025.
_SERIAL_ZERO, _SERIALS = datetime(1899, 12, 30), (36_526, 73_051)
_NO_DATE = NOTHING | {"00.00.0000", "0000-00-00", "00000000", "null", "nat"}
_WEIGHTS = {folded(word): weight for weight, words in URGENCY.items() for word in words.split()}


class Terms:
    def __init__(self, layout: Layout, findings: Findings) -> None:
        self.findings = findings
        start = findings.options.start
        self.start = datetime.fromisoformat(str(start)) if start else None
        self.order = self._date_order([c for c in (layout.due, layout.release) if c])
        # Beside dates that have no time at all, 00:00 is meant.
        self.timed = [
            column
            for column in filter(None, [layout.due])
            if findings.is_typed
            or any(dates.moments(cell) and not dates.has_clock(cell) for cell in column.values)
        ]
        self.readers: dict[str, tuple[Column, Callable[[str], float | None]]] = {}
        for field, column in (("due", layout.due), ("release", layout.release)):
            if column:
                self.readers[field] = column, partial(self._seconds, column, field == "due")
        if layout.priority:
            self.readers["priority"] = layout.priority, _weigher(layout.priority, findings)

    def of(self, route: Route) -> dict[str, Any]:
        """Where the steps of an order differ, it is released with the first and due with the
        last."""
        terms, rows = {}, [line.row for step in route for line in step]
        for field, (column, parse) in self.readers.items():
            values = [read_cell(row, column, parse, self.findings) for row in rows]
            if stated := {value for value in values if value is not None}:
                terms[field] = max(0, min(stated)) if field == "release" else max(stated)
                if len(stated) > 1:
                    which = "earliest" if field == "release" else "greatest"
                    self.findings.guess(
                        f"Where an order's rows differ in column {quoted(column.label)}, the "
                        f"{'latest' if field == 'due' else which} holds."
                    )
        return terms

    def _date_order(self, columns: Sequence[Column]) -> str:
        findings = self.findings
        cells = {cell: dates.moments(cell) for column in columns for cell in column.cells}
        if any(dates.has_zone(cell) for cell, both in cells.items() if both):
            findings.guess("Time zones are ignored: each time is read as the plant's own.")
        shown = {order for both in cells.values() if len(both) == 1 for order in both}
        doubts = [cell for cell, both in cells.items() if len(set(both.values())) > 1]
        if findings.options.dates or not (doubts or shown):
            return findings.options.dates or dates.DAY_FIRST
        # Nobody writes the month first with dots.
        if not shown and all(re.search(r"\d\. ?\d+\.", cell) for cell in doubts):
            shown = {dates.DAY_FIRST}
        if len(shown) == 1:
            findings.use(dates=min(shown))
            return min(shown)
        start = self.start or datetime.now()
        nearest = min(
            (dates.DAY_FIRST, dates.MONTH_FIRST),
            key=lambda order: sum(abs(cells[cell][order] - start).days for cell in doubts),
        )
        cause = "Some dates have the day first, and others the month."
        if not shown:
            either = " or ".join(f"{m.day} {m:%B}" for m in cells[doubts[0]].values())
            cause = f"The date {quoted(doubts[0])} may be {either}."
        return findings.ask("dates", cause, nearest)

    def _seconds(self, column: Column, is_due: bool, text: str) -> float | None:
        if text.lower() in _NO_DATE:
            return None
        if self.start and (day := dates.day_near(text, self.start, is_last=is_due)):
            self.findings.guess(
                f"In column {quoted(column.label)}, a week runs from Monday to Sunday, and a "
                "missing year is the one nearest to the start."
            )
            return self._since_start(day, is_due)
        if both := dates.moments(text):
            if self.order not in both:
                raise CellError(f"is no date when read {self.order}")
            if both[self.order].year > 2098 or both[self.order].year < 1971:
                return None
            is_timed = dates.has_clock(text) and (
                column in self.timed or not dates.is_at_zero(text)
            )
            return self._since_start(both[self.order], is_due and not is_timed)
        duration, unit = parse_duration(text), column.header.unit
        if duration is None or duration.form == SHORT_CLOCK:
            raise CellError("is not a date such as 2027-03-01 14:00, or a time such as 8 h")
        value = duration.value
        if duration.form != BARE:
            return _within_reach(value)
        if unit not in (None, "day"):
            return _within_reach(value * SECONDS_IN[unit or "s"])
        if _SERIALS[0] <= value < _SERIALS[1] and not self.findings.is_typed:
            moment = _SERIAL_ZERO + timedelta(seconds=round(value * 86400))
            return self._since_start(moment, is_due and value.is_integer())
        if unit is None or not value.is_integer() or abs(value) > 3660 or self.start is None:
            raise CellError("is a number, and not a date. Give a date, or a unit as in 8 h")
        self.findings.guess(f"In column {quoted(column.label)}, day 1 is the day of the start.")
        midnight = datetime.combine(self.start, datetime.min.time())
        return self._since_start(midnight + (value - 1) * _DAY, is_due)

    def _since_start(self, moment: datetime, is_whole_day: bool) -> float:
        if self.start is None:
            cause = f"Dates need the time at which the plan begins: set {spoken('start')}."
            self.start = datetime.fromisoformat(self.findings.ask("start", cause, now()))
        return _within_reach((moment + _DAY * is_whole_day - self.start).total_seconds())


def _within_reach(seconds: float) -> float:
    if not abs(seconds) <= MAX_MOMENT:
        raise CellError("is too far from the start of the plan")
    return round(seconds, 3)


def _weigher(column: Column, findings: Findings) -> Callable[[str], float | None]:
    """A priority is a weight on lateness, and an empty cell weighs 1."""
    cells = {cell for cell in column.values if cell.lower() not in NOTHING}
    ranks = {cell: rank for cell in cells if (rank := _rank(cell)) is not None}
    weights = {cell: _WEIGHTS[folded(cell)] for cell in cells if folded(cell) in _WEIGHTS}
    if findings.is_typed:
        weights |= {cell: rank for cell, rank in ranks.items() if not cell.isalpha()}
    elif len(cells) == 1 and "" in column.cells and not weights and 0 not in ranks.values():
        weights = dict.fromkeys(cells, _WEIGHTS["urgent"])
        findings.guess(f"{quoted(min(cells))} in column {quoted(column.label)} is taken as urgent.")
    elif len(ranks) > len(weights):
        weights |= _weights_of_ranks(ranks, column, findings)
    if len(set(weights.values())) > 1 and not findings.is_typed:
        ordered = sorted(weights, key=lambda cell: (-weights[cell], cell))
        listed = quoted_list(f"{cell} → {weights[cell]:g}" for cell in ordered)
        findings.note(f"Priorities weigh lateness like this: {listed}.")

    def weigh(text: str) -> float | None:
        if text in cells and not 0.001 <= weights.get(text, 0) <= MAX_PRIORITY:
            raise CellError(f"is not a priority such as urgent, low, or 1 to {MAX_PRIORITY:,}")
        return round(weights[text], 3) if text in cells else None

    return weigh


def _rank(text: str) -> float | None:
    """2, P2, "2 - high" or B."""
    if len(text) == 1 and text in "ABCDE":
        return ord(text) - ord("A") + 1
    return parse_number(text.removeprefix("P").split(" ")[0], None)


def _weights_of_ranks(
    ranks: dict[str, float], column: Column, findings: Findings
) -> dict[str, float]:
    levels = sorted(set(ranks.values()))
    if len(levels) == 1:
        return dict.fromkeys(ranks, 1)
    first, last = (min(cell for cell in ranks if ranks[cell] == levels[end]) for end in (0, -1))
    cause = f"Column {quoted(column.label)} runs from {quoted(first)} to {quoted(last)}."
    likely = "high-first" if levels[0] == 0 or levels[-1] > 20 else "low-first"
    if (findings.options.priorities or findings.ask("priorities", cause, likely)) == "low-first":
        levels.reverse()
    elif levels[0] >= 0.001 and levels[-1] <= MAX_PRIORITY:
        return ranks
    step = min(1, (MAX_PRIORITY - 1) / len(levels))
    weights = {level: 1 + place * step for place, level in enumerate(levels)}
    return {cell: weights[rank] for cell, rank in ranks.items()}
