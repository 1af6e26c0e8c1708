"""Gives each line the time of one unit, and its changeover."""

from collections.abc import Sequence
from functools import partial

from robocell.part_lists.findings import Findings
from robocell.part_lists.meaning.cells.counts_and_machines import NOTHING, parse_quantity
from robocell.part_lists.meaning.cells.numbers import CellError
from robocell.part_lists.meaning.layout import Layout
from robocell.part_lists.meaning.time_columns import TimeColumn
from robocell.part_lists.parts.lines import Line, Routing, read_cell
from robocell.problem.values import MAX_SECONDS, to_ms


def assign_times(
    routings: Sequence[Routing],
    layout: Layout,
    columns: dict[int, TimeColumn],
    decimal: str | None,
    findings: Findings,
) -> None:
    """A step with no time gets 0, as long as its order has another step."""
    parse_base = partial(_base_quantity, decimal)
    for routing in routings:
        may_be_empty = len(routing) > 1 and not findings.is_typed
        for position, line in enumerate(routing):
            row, work = line.row, line.work
            times = columns[work.time.index]
            if may_be_empty and times.is_empty(row):
                line.time = 0
            else:
                base = read_cell(row, layout.base, parse_base, findings)
                parse = partial(
                    _time_of_unit, times, line, base or work.time.header.units_per_value
                )
                line.time = read_cell(row, work.time, parse, findings)
            # Operations side by side may have one changeover, which the first one takes.
            is_taken = any(
                x.work.setup is work.setup and x.time
                for x in routing[: position * bool(work.title)]
            )
            if work.setup and not is_taken and row.cell(work.setup.index).lower() not in NOTHING:
                parse = partial(_setup, columns[work.setup.index], line)
                line.setup = read_cell(row, work.setup, parse, findings)


def _base_quantity(decimal: str | None, text: str) -> int:
    return parse_quantity(text or "1", decimal)


def _time_of_unit(times: TimeColumn, line: Line, units: int, _text: str) -> float | None:
    seconds = times.seconds(line.row)
    if seconds == 0:
        raise CellError("must be more than 0")
    if times.meaning == "per-unit":
        seconds /= units
    elif times.meaning == "lot-total":
        if line.quantity is None:
            return None
        seconds /= line.quantity
    if to_ms(_within_limit(seconds)) == 0:
        raise CellError("is less than a millisecond a unit")
    return seconds


def _setup(times: TimeColumn, line: Line, _text: str) -> float | None:
    return _within_limit(times.seconds(line.row))


def _within_limit(seconds: float) -> float:
    if not seconds <= MAX_SECONDS:
        raise CellError(f"is over the limit of {MAX_SECONDS:,} seconds")
    return seconds
