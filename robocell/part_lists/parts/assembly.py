"""Makes a part of each route: names it, rounds its times, and finds its family."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from robocell.part_lists.findings import Findings, quoted, quoted_list
from robocell.part_lists.meaning.headers import without_unit
from robocell.part_lists.meaning.layout import Layout
from robocell.part_lists.parts.lines import Line, text_in
from robocell.part_lists.parts.steps import Route
from robocell.part_lists.parts.terms import Terms
from robocell.problem.errors import InputError
from robocell.problem.model import with_distinct_names
from robocell.problem.part import MAX_STEPS, MAX_UNITS, Part, Step
from robocell.problem.values import MAX_SECONDS, counted, to_ms, to_seconds

# Planning systems start a few more units than they finish, for scrap.
_LEAST_YIELD = 0.9


def whole_orders(
    routes: Sequence[Route], terms: Terms, layout: Layout, findings: Findings
) -> list[Route]:
    """The routes that can be read. One bad row costs its whole order, so that no part is
    made with an operation missing."""
    for route in routes:
        _check(route, layout, findings)
        terms.of(route)
    good = [route for route in routes if not _is_spoilt(route, findings)]
    if layout.operations == "sum":
        return [[[_summed(_lines_of(route))]] for route in good]
    if layout.operations == "separate":
        return [single for route in good for single in _separated(route, layout, findings)]
    return good


def _lines_of(route: Route) -> list[Line]:
    return [line for step in route for line in step]


def _check(route: Route, layout: Layout, findings: Findings) -> None:
    first, *others = lines = _lines_of(route)
    for line in lines:
        for column in (layout.title, layout.family):
            text_in(line.row, column, findings)
    if not others or layout.operations == "separate":
        return
    row, part = first.row.number, f"part {quoted(first.name or first.order)}"
    for line in others:
        if not (layout.quantity and line.quantity and first.quantity):
            continue
        if (
            layout.operations == "route"
            and _LEAST_YIELD * first.quantity <= line.quantity < first.quantity
            and not findings.is_typed
        ):
            findings.guess(
                "Where later steps have a few units less, the first step's number holds."
            )
        elif line.quantity != first.quantity:
            fault = f"differs from the {first.quantity} of this part's operation in row {row}"
            findings.reject_cell(line.row.number, layout.quantity.label, str(line.quantity), fault)
    if layout.operations == "sum":
        whole = _summed(lines)
        if whole.machines == ():
            findings.reject_row(row, f"no one machine may run all the operations of {part}")
        if max(whole.time or 0, whole.setup or 0) > MAX_SECONDS:
            findings.reject_row(row, f"{part} adds up to more than {MAX_SECONDS:,} seconds")
        return
    if len(route) > MAX_STEPS:
        findings.reject_row(row, f"{part} has {len(route)} steps, and the limit is {MAX_STEPS}")
    for step in route:
        numbers = Counter(number for line in step for number in line.machines or (0,))
        if len(step) > 1 and 0 in numbers and len({line.time for line in step}) > 1:
            fault = f"the rows of one step of {part} are alternatives, and each needs its machine"
            findings.reject_row(step[-1].row.number, fault)


def _is_spoilt(route: Route, findings: Findings) -> bool:
    rows = [line.row.number for line in _lines_of(route)]
    good = [row for row in rows if row not in findings.bad_rows]
    if len(good) < len(rows) and findings.options.skip_bad_rows:
        for row in good:
            part = quoted(route[0][0].name or route[0][0].order)
            findings.reject_row(row, f"another operation of part {part} cannot be read")
    return len(good) < len(rows)


def _summed(lines: list[Line]) -> Line:
    allowed = [set(line.machines) for line in lines if line.machines]
    return replace(
        lines[0],
        time=sum(line.time or 0 for line in lines),
        setup=sum(line.setup or 0 for line in lines),
        machines=tuple(sorted(set.intersection(*allowed))) if allowed else None,
    )


def _separated(route: Route, layout: Layout, findings: Findings) -> list[Route]:
    lines = _lines_of(route)
    if len(lines) == 1:
        return [route]
    caveat = (
        "Each operation is planned as a part of its own, so their order is not kept: "
        "a later operation can run before an earlier one."
    )
    if caveat not in findings.caveats:
        findings.caveats.append(caveat)
    titles = (line.operation or line.centres * layout.has_centres for line in lines)
    return [
        [[replace(line, name=f"{line.name} {'op ' * title.isdecimal()}{title}".strip())]]
        for line, title in zip(lines, titles, strict=True)
    ]


def parts_of(
    routes: Sequence[Route], terms: Terms, layout: Layout, findings: Findings
) -> tuple[Part, ...]:
    firsts = [route[0][0] for route in routes]
    units = sum(line.quantity or 0 for line in firsts)
    if units > MAX_UNITS:
        fix = "Choose this cell's work centres, or divide" if findings.centres else "Divide"
        raise InputError(
            f"The list has {units:,} units, and the limit is {MAX_UNITS:,}. "
            f"{fix} it into smaller lots."
        )
    kinds = Counter(_kind(line, layout) for line in firsts)
    parts = []
    for position, (route, first) in enumerate(zip(routes, firsts, strict=True), 1):
        is_repeated = bool(first.name) and kinds[_kind(first, layout)] > 1
        name = first.name or first.order * layout.keeps_steps or f"Part {position}"
        order = _order_number(route, layout, findings)
        if is_repeated and order not in (None, name):
            name = f"{name} ({order})"
        steps = [_step(route, n, is_repeated, layout, findings) for n in range(len(route))]
        if len(steps) > 1 or steps[0]["name"]:
            work: dict[str, Any] = {"route": [Step(**step) for step in steps]}
        else:
            work = {key: value for key, value in steps[0].items() if key != "name"}
        work |= terms.of(route)
        parts.append(Part(name, quantity=first.quantity or 1, order=order, **work))
    distinct = with_distinct_names(parts)
    _note_changes(routes, distinct, findings)
    if overdue := sum((part.due or 0) < 0 for part in parts):
        findings.guess(f"Due before the plan starts: {counted(overdue, 'order')}.")
    return distinct


def _order_number(route: Route, layout: Layout, findings: Findings) -> str | None:
    """A plain list gets none, so that its results stay in format 1."""
    if not (layout.keeps_steps or findings.options.start or findings.is_typed):
        return None
    lines = _lines_of(route)
    if findings.is_typed:
        return next(filter(None, (text_in(x.row, layout.order, findings) for x in lines)), None)
    return (lines[0].name if layout.names_orders else lines[0].order) or None


def _kind(line: Line, layout: Layout) -> object:
    """One name with two times and no order number may be two operations, with two changeovers."""
    return line.name if line.order or layout.keeps_steps else (line.name, line.time)


def _step(
    route: Route, index: int, is_repeated: bool, layout: Layout, findings: Findings
) -> dict[str, Any]:
    first = (lines := route[index])[0]
    setup = max(line.setup or 0 for line in lines)
    if len({line.setup for line in lines if line.setup}) > 1:
        findings.guess("Where a step's machines differ in their changeovers, the longest holds.")
    # On a machine that two rows name, the first one's time holds.
    times = {n: _rounded(line.time) for line in reversed(lines) for n in line.machines or ()}
    is_anywhere = any(line.machines is None for line in lines)
    name = _title(first, layout, findings) if layout.operations == "route" else None
    family = text_in(first.row, layout.family, findings) or None
    step = first.operation or name or f"step {index + 1}"
    if family and layout.operations == "route" and not findings.is_typed:
        family += f" {step}"
    if family is None and is_repeated and (setup or layout.keeps_steps):
        family = f"{first.name} {step}" if layout.operations == "route" else first.name
    return {
        "time": list(times.values()) if len({*times.values()}) > 1 else _rounded(first.time),
        "machines": None if is_anywhere else list(times),
        "setup": _rounded(setup),
        "name": name,
        "family": family,
    }


def _title(line: Line, layout: Layout, findings: Findings) -> str | None:
    title = text_in(line.row, layout.title, findings)
    if title or findings.is_typed:
        return title or (line.operation if line.operation[:1].isalpha() else None)
    if line.work.title and not line.operation.isdecimal():
        return without_unit(line.work.title) or line.work.title
    if (number := line.operation.removesuffix(".0")).isdecimal():
        return f"OP{number.lstrip('0') or 0}"
    return line.operation or None


def _rounded(seconds: float | None) -> float:
    return to_seconds(to_ms(seconds or 0))


def _note_changes(routes: Sequence[Route], parts: Sequence[Part], findings: Findings) -> None:
    rounded = [
        (line.row.number, exact)
        for route in routes
        for line in _lines_of(route)
        for exact in (line.time, line.setup)
        if exact and abs(exact - _rounded(exact)) > 1e-7
    ]
    if rounded:
        row, exact = rounded[0]
        findings.note(
            f"{counted(len(rounded), 'time')} rounded to milliseconds, "
            f"such as {exact:.10g} s to {_rounded(exact)} s in row {row}."
        )
    names = [(route[0][0].name, part.name) for route, part in zip(routes, parts, strict=True)]
    if unnamed := [given for written, given in names if not written]:
        say = findings.note if len(unnamed) == len(names) or findings.is_typed else findings.guess
        say(f"Rows with no name are called {quoted_list(unnamed)}.")
    if renamed := [given for written, given in names if written not in ("", given)]:
        findings.note(f"Repeated names stay separate order lines: {quoted_list(renamed)}.")
