"""Makes parts of the lines: joins or separates operations, rounds times and names the nameless."""

from collections.abc import Sequence
from dataclasses import replace

from robocell.part_lists.findings import Findings, quoted, quoted_list
from robocell.part_lists.meaning.column_roles import Layout
from robocell.part_lists.options import how_to_choose
from robocell.part_lists.parts.lines import Line
from robocell.problem.model import with_distinct_names
from robocell.problem.part import MAX_UNITS, Part
from robocell.problem.values import MAX_SECONDS, counted, to_ms, to_seconds


def parts_of(lines: Sequence[Line], layout: Layout, findings: Findings) -> tuple[Part, ...]:
    lines = _with_operations_settled(lines, layout, findings)
    lines = [line for line in lines if line.row not in findings.bad_rows]
    if findings.problems:
        return ()
    units = sum(line.quantity or 0 for line in lines)
    if units > MAX_UNITS:
        findings.ask(
            f"The list has {units:,} units, and the limit is {MAX_UNITS:,}. "
            "Divide it into smaller lots."
        )
        return ()
    parts = [
        Part(
            line.name or f"Part {position}",
            _rounded(line.time),
            line.quantity or 1,
            line.machines,
            _rounded(line.setup),
        )
        for position, line in enumerate(lines, 1)
    ]
    distinct = with_distinct_names(parts)
    _note_changes(lines, distinct, findings)
    return distinct


def _rounded(seconds: float | None) -> float:
    return to_seconds(to_ms(seconds or 0))


def _note_changes(lines: Sequence[Line], parts: Sequence[Part], findings: Findings) -> None:
    pairs = list(zip(lines, parts, strict=True))
    rounded = [
        (line.row, exact, kept)
        for line, part in pairs
        for exact, kept in ((line.time, part.time), (line.setup, part.setup))
        if exact and abs(exact - kept) > 1e-7
    ]
    if rounded:
        row, exact, kept = rounded[0]
        findings.note(
            f"{counted(len(rounded), 'time')} rounded to milliseconds, "
            f"such as {exact:.10g} s to {kept} s in row {row}."
        )
    if unnamed := [part.name for line, part in pairs if not line.name]:
        findings.note(f"Rows with no name are called {quoted_list(unnamed)}.")
    if renamed := [part.name for line, part in pairs if line.name not in ("", part.name)]:
        findings.note(f"Repeated names stay separate order lines: {quoted_list(renamed)}.")


def _with_operations_settled(
    lines: Sequence[Line], layout: Layout, findings: Findings
) -> Sequence[Line]:
    routings = _routings(lines)
    example = next((routing for routing in routings if len(routing) > 1), None)
    choice = findings.options.operations
    if example is None:
        findings.note_unused("operations", because="no part has several operations")
        return lines
    if choice is None:
        findings.ask(
            f"Part {quoted(example[0].name)} in row {example[0].row} has more than one operation: "
            f"{quoted_list(line.operation for line in example)}. The cell runs each part once. "
            f"{how_to_choose('operations')}",
            "operations",
        )
        return lines
    if choice == "sum":
        return [_summed(routing, layout, findings) for routing in routings]
    findings.note("Each operation is a part of its own, so their order is not kept.")
    return [
        replace(line, name=_operation_name(line)) if len(routing) > 1 else line
        for routing in routings
        for line in routing
    ]


def _operation_name(line: Line) -> str:
    return f"{line.name} {'op ' * line.operation.isdecimal()}{line.operation}".strip()


def _routings(lines: Sequence[Line]) -> list[list[Line]]:
    """The lines of each order line. An operation that comes again starts the next one."""
    current: dict[tuple[str | int, str], dict[str, Line]] = {}
    groups = []
    for line in lines:
        key = (line.name or line.row, line.order)
        if key not in current or line.operation in current[key]:
            current[key] = {}
            groups.append(current[key])
        current[key][line.operation] = line
    return [list(group.values()) for group in groups]


def _summed(routing: list[Line], layout: Layout, findings: Findings) -> Line:
    first = routing[0]
    allowed = [set(line.machines) for line in routing if line.machines]
    whole = replace(
        first,
        time=sum(line.time or 0 for line in routing),
        setup=sum(line.setup or 0 for line in routing),
        machines=tuple(sorted(set.intersection(*allowed))) if allowed else None,
    )
    for line in routing:
        if layout.quantity and line.quantity and first.quantity not in (None, line.quantity):
            fault = f"differs from the {first.quantity} of this part's operation in row {first.row}"
            findings.reject_cell(line.row, layout.quantity.label, str(line.quantity), fault)
    part = f"part {quoted(first.name)}"
    if whole.machines == ():
        findings.reject_row(first.row, f"no one machine may run all the operations of {part}")
    if max(whole.time or 0, whole.setup or 0) > MAX_SECONDS:
        findings.reject_row(first.row, f"{part} adds up to more than {MAX_SECONDS:,} seconds")
    # Skipping one operation would leave the part with too short a time.
    if findings.options.skip_bad_rows and any(line.row in findings.bad_rows for line in routing):
        for line in routing:
            if line.row not in findings.bad_rows:
                findings.reject_row(line.row, f"another operation of {part} cannot be read")
    return whole
