"""Sorts an order's lines into steps, and sets aside those that the cell does not do."""

from collections.abc import Sequence

from robocell.part_lists.findings import Findings, quoted, quoted_list
from robocell.part_lists.meaning.layout import Layout
from robocell.part_lists.parts.lines import Line, Routing, step_number
from robocell.problem.values import counted

# The lines of one step are its alternatives.
Route = list[list[Line]]


def routes_of(routings: Sequence[Routing], layout: Layout, findings: Findings) -> list[Route]:
    whole = [_steps(routing, layout) for routing in routings]
    routes = [_timed(route, layout, findings) for route in whole]
    routes = _returning_settled(routes, findings)
    inside = [_inside(route, findings) for route in routes]
    lost = sum(map(len, routes)) - sum(map(len, inside))
    if lost:
        orders = sum(bool(route) and not kept for route, kept in zip(routes, inside, strict=True))
        findings.guess(
            f"Left out, as other work centres do them: {counted(lost, 'step')}, "
            f"and with them {counted(orders, 'whole order')}."
        )
    return [route for route in inside if route]


def _steps(routing: Routing, layout: Layout) -> Route:
    if layout.operations == "alternatives":
        return [routing]
    route: Route = []
    for line in routing:
        if route and layout.keeps_steps and _is_alternative(line, route[-1]):
            route[-1].append(line)
        else:
            route.append([line])
    return route


def _is_alternative(line: Line, step: list[Line]) -> bool:
    operation, above = line.operation, step[0].operation
    if number := step_number(operation):
        return number == step_number(above)
    return bool(operation) and operation == above and all(line.centres != x.centres for x in step)


def _timed(route: Route, layout: Layout, findings: Findings) -> Route:
    timed = [lines for step in route if (lines := [line for line in step if line.time != 0])]
    untimed = [line for step in route for line in step if line.time == 0]
    if not timed and not all(line.is_outside for line in untimed):
        for line in untimed:
            findings.reject_row(line.row.number, "no operation has a time")
    elif untimed and len(layout.works) == 1:
        for line in untimed:
            text = quoted(" ".join(line.row.filled))
            findings.leave_out(line.row.number, f"a step with no time: {text}")
        findings.guess(
            "Steps with no time are left out, and the steps around them are joined. If one is "
            "done outside the cell, the plan does not wait for it."
        )
    return timed


def _is_outside(step: list[Line]) -> bool:
    return all(line.is_outside for line in step)


def _leaves_at(route: Route) -> int | None:
    """The first step outside the cell that lies between two inside it."""
    inside = [index for index, step in enumerate(route) if not _is_outside(step)]
    return next((index + 1 for index in inside[:-1] if _is_outside(route[index + 1])), None)


def _returning_settled(routes: list[Route], findings: Findings) -> list[Route]:
    exits = {n: at for n, route in enumerate(routes) if (at := _leaves_at(route)) is not None}
    if not exits:
        return routes
    lines = [routes[n][at][0] for n, at in exits.items()]
    names = quoted_list(line.name or line.order or f"row {line.row.number}" for line in lines)
    cause = (
        f"The route leaves the cell and comes back in {counted(len(lines), 'order')}: {names}. "
        f"The first leaves for {quoted(lines[0].centres)} in row {lines[0].row.number}."
    )
    choice = findings.options.outside or findings.ask("outside", cause, "stop")
    outcome = {
        "stop": "The steps after it comes back are not planned.",
        "join": "The plan does not wait for the steps outside.",
        "leave-out": "Those orders are not planned.",
    }
    findings.caveats.append(
        f"The route of {names} leaves the cell and comes back. {outcome[choice]}"
    )
    if choice == "join":
        return routes
    kept = {n: at if choice == "stop" else 0 for n, at in exits.items()}
    for n, length in kept.items():
        for step in routes[n][length:]:
            _leave_out(step, "its route leaves the cell and comes back", findings)
    return [route[: kept.get(n)] for n, route in enumerate(routes)]


def _inside(route: Route, findings: Findings) -> Route:
    for line in (line for step in route for line in step if line.is_outside):
        _leave_out([line], f"{quoted(line.centres)} is not in the cell", findings)
    return [lines for step in route if (lines := [x for x in step if not x.is_outside])]


def _leave_out(lines: list[Line], reason: str, findings: Findings) -> None:
    """What is wrong with such a row no longer matters, unless the row holds other steps too."""
    for line in lines:
        if not line.work.title:
            findings.bad_rows.pop(line.row.number, None)
            findings.leave_out(line.row.number, reason)
