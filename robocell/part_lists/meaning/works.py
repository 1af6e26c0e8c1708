"""Finds the columns of times: one, or one for each operation or machine."""

import re
from collections import defaultdict
from collections.abc import Sequence

from robocell.part_lists.findings import UnansweredError, quoted_list
from robocell.part_lists.meaning.casting import Casting
from robocell.part_lists.meaning.columns import Column
from robocell.part_lists.meaning.header_row import roles_named
from robocell.part_lists.meaning.headers import MACHINE, without_unit
from robocell.part_lists.meaning.layout import Work
from robocell.part_lists.meaning.words import SECONDS_IN, UNKNOWN
from robocell.problem.errors import InputError

_STEP_WORDS = ("process", "operation", UNKNOWN)
_NO_TIME = 'No column holds the time of a part. Add one with a header such as "Time (s)".'


def works_of(casting: Casting, *, has_header: bool) -> list[Work]:
    # In "Machine, Unit", the unit beside the numbers makes them times, whatever their header.
    before_units = {column.index - 1 for column in casting.columns if column.holds_units}
    measured = [c for c in casting.free if c.index in before_units and c.is_numeric]
    headed = casting.best("time", lambda column: column.holds_times)
    works = (
        [] if "time" in casting.chosen else _numbered(casting, headed) or _named(casting, headed)
    )
    for work in works:
        for column in (work.time, work.machines, work.setup):
            casting.layout.take(column)
    if not works:
        works = [Work(casting.chosen.get("time") or _time(casting, headed, measured, has_header))]
        named = casting.best("machines", lambda c: not c.holds_dates and c not in measured)
        numbered = [column for column in named if column.holds_machine_numbers]
        # A work centre's number and its description say the same.
        is_one = len({len(column.values) for column in named}) == 1 and not numbered
        works[0].machines = casting.only("machines", named[:1] if is_one else numbered or named)
    if not any(work.setup for work in works):
        setup = casting.only("setup", casting.best("setup", _may_hold_changeovers))
        if setup is None and casting.findings.is_open("time_column"):
            others = [c for c in other_times(casting.free) if not c.header.has("cycle", "time")]
            setup = casting.ask("setup", "No header names the changeover.", others)
        for work in works:
            work.setup = setup
    return works


def _names_time(column: Column) -> bool:
    return column.header.has("time") or bool(column.header.units)


def _may_hold_changeovers(column: Column) -> bool:
    return column.holds_times or _names_time(column) or len(column.sample) == 1


def _time(
    casting: Casting, headed: list[Column], measured: list[Column], has_header: bool
) -> Column:
    amounts = [c for c in casting.free if c.holds_amounts or len(casting.columns) == 1]
    down_the_side = roles_named(casting.columns[0].sample[:9]) if len(amounts) > 1 else set()
    if not headed and {"time", "quantity"} <= down_the_side:
        raise InputError(
            "The list seems to have a column for each part. Transpose it, so that each has a row."
        )
    if not has_header:
        amounts = [column for column in amounts if column.is_numeric]
        found = casting.only("time", [c for c in amounts if not c.holds_counts] or amounts)
    elif headed:
        if all(column.is_counter and not column.header.units for column in headed):
            # The Italian word for a time is the Swedish one for a step.
            headed = list(dict.fromkeys(other_times(casting.free)[::-1] + headed))
        # Changeovers under a header that nobody knows are the ones in round numbers.
        headed = sorted(headed, key=lambda column: (column.is_counter, column.holds_counts))
        found = casting.only("time", headed)
    elif unknown := [c for c in amounts if _is_unexplained(c) or _is_machine_time(c, measured)]:
        unknown.sort(key=lambda c: (c.holds_codes, c.holds_counts, -len(c.values), -_size(c)))
        unknown.sort(key=lambda c: (c not in measured, not _is_machine_time(c, measured)))
        found = casting.ask("time", "No header names the time of a part.", unknown)
    else:
        found = casting.only("time", casting.best("time", _names_time))
    if found is None and len(casting.findings.sheets) > 1:
        casting.findings.ask("sheet", "The times may be elsewhere.", None, casting.findings.sheets)
    if found is None:
        raise UnansweredError("time_column", _NO_TIME, [c.label for c in amounts or casting.free])
    return found


def _is_unexplained(column: Column) -> bool:
    return column.header.is_unknown or column.header.has_only(UNKNOWN, "cycle", "doubtful unit")


def _is_machine_time(column: Column, measured: list[Column]) -> bool:
    return column in measured and column.header.has("machine")


def _size(column: Column) -> float:
    return sum(map(len, column.sample)) / len(column.sample)


def _numbered(casting: Casting, headed: list[Column]) -> list[Work]:
    """Headers that differ in a number: O1, O2, or Machine 1, Time 1, Machine 2, Time 2."""
    series: defaultdict[tuple[str, str], dict[str, Column]] = defaultdict(dict)
    for column in casting.free:
        if column.header.numbers and not column.header.is_unrelated and column.sample:
            stem = "" if column.header.has("operation") else re.sub(r"\d", "", column.text)
            kind, number = _kind(column), column.header.numbers[0]
            if column.header.has("operation") and number in series[kind, stem]:
                return []
            series[kind, without_unit(stem).casefold()][number] = column
    by_kind = defaultdict(list)
    for (kind, _), columns in series.items():
        if len(columns) > 1:
            by_kind[kind].append(columns)
    machines, setups = (next(iter(by_kind[kind]), {}) for kind in ("machines", "setup"))
    candidates = by_kind["time"] or by_kind["unknown"]
    if not candidates and machines and all(column.holds_times for column in machines.values()):
        candidates, machines = [machines], {}
    if len(candidates) != 1:
        return []
    (times,) = candidates
    if not all(column in times.values() or column.header.has("total") for column in headed):
        return []
    return [
        Work(column, machines.get(number), setups.get(number), column.label, _centre(column))
        for number, column in times.items()
    ]


def _kind(column: Column) -> str:
    header = column.header
    if header.has("setup", "quantity", "other unit", "description", "name"):
        return "setup" if header.has("setup") else "other"
    if not column.holds_times:
        return "other" if header.has("time") else "machines"
    if _names_time(column):
        return "time"
    if header.has("machine", "work centre") or MACHINE.search(column.text):
        return "machines"
    return "time" if header.has("operation") else "unknown"


def _centre(column: Column) -> str:
    is_machine = column.header.has("machine") or MACHINE.search(column.text)
    has_step = column.header.has("operation")
    return f"M{column.header.numbers[0]}" if is_machine and not has_step else ""


def _named(casting: Casting, headed: list[Column]) -> list[Work]:
    """Turning (min), Milling (min), Wash (min): no one of them is the time of the part."""
    steps = [c for c in casting.free if c.header.has(*_STEP_WORDS)]
    timed = other_times(steps)
    if not timed and casting.best("quantity"):
        # With no unit to go by, only the known quantity rules out that one of them counts units.
        timed = [c for c in steps if c.holds_amounts and c.header.has_only(*_STEP_WORDS)]
        timed = [c for c in timed if not c.holds_codes and not c.is_counter]
    has_rows = casting.best("operation", lambda c: c not in timed) or casting.best("machines")
    if len(timed) < 2 or has_rows or not set(headed) <= set(timed):
        return []
    are_known = sum(column.header.has("process", "operation") for column in timed) > 1
    if not are_known and not _is_likely(casting, timed):
        return []
    say = casting.findings.note if are_known else casting.findings.guess
    say(f"Each of {quoted_list(c.label for c in timed)} is an operation.")
    return [
        Work(c, title=c.label, centre="" if _is_step(c) else without_unit(c.text)) for c in timed
    ]


def _is_step(column: Column) -> bool:
    """Unlike "Lathe", "First op" and "Cycle side A" name no machine."""
    return column.header.has("operation", "cycle")


def _is_likely(casting: Casting, timed: list[Column]) -> bool:
    """Two times under unknown headers are more often a changeover and a cycle, above all where
    the rows repeat their part."""
    key = next((column for column in casting.columns if column.holds_codes), None)
    if key and len(key.values) < len(key.cells):
        return False
    is_hinted = any(column.header.has("process") and _names_time(column) for column in timed)
    is_row = sum(map(_names_time, timed)) > 2
    return bool(casting.findings.options.operations) or is_hinted or is_row


def other_times(columns: Sequence[Column]) -> list[Column]:
    """Those that could be a share of a part's time."""
    return [
        column
        for column in columns
        if column.header.fit("time")
        and column.header.has("time", *SECONDS_IN)
        and not column.header.has("total", "actual")
        and column.holds_times
    ]
