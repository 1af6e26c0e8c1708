"""Internal: a result in words, for the dashboard, the reports and the command line."""

from collections.abc import Sequence

import numpy as np

from robocell.problem.cell import Cell, ring_step
from robocell.problem.model import Problem, has_due_dates
from robocell.problem.part import Part
from robocell.problem.values import counted, format_time, to_ms
from robocell.schedule.clock import rough_duration
from robocell.schedule.records import unit_keys
from robocell.schedule.result import METHOD_LABELS, Result, describe_gap
from robocell.schedule.timeline import ROBOT, Activity, Timeline, timeline_of

_SATURATED = 0.85
_NOTABLE_CHANGEOVERS = 0.15
_NOTABLE_BLOCKING = 0.15
_UNEVEN_LOAD = 0.2
_NEARLY_AS_BUSY = 0.08
# A machine that works for less of the time than this is not what the lot waits for.
_BOTTLENECK = 0.6
_MOST_NAMED = 3
# The rules of thumb that a search is compared with, by their short names.
BASELINES = {"lpt": "LPT", "edd": "EDD"}


def has_routes(problem: Problem) -> bool:
    return any(part.route for part in problem.parts)


def step_name(part: Part, index: int) -> str:
    """`OP20` or `step 2`. It is empty for a lone step that has no name."""
    if not part.route:
        return ""
    return part.route[index].name or (f"step {index + 1}" if len(part.route) > 1 else "")


def describe_lot(problem: Problem) -> str:
    started = len(problem.state.units) if problem.state else 0
    lot = f"{counted(problem.units, 'unit')} of {counted(len(problem.parts), 'part')}"
    return f"{lot}, {started:,} under way" if started else lot


def describe_cell(cell: Cell) -> str:
    handling = "handling by station" if cell.epsilon is None else f"ε {format_time(cell.epsilon)}"
    travel = "travel by matrix" if cell.delta is None else f"δ {format_time(cell.delta)}"
    if (step := ring_step(cell)) is not None:
        travel = f"δ {format_time(step)} in a ring"
    gripper = ["dual gripper"] if cell.grippers == 2 else []
    parking = [counted(cell.parking, "parking place")] if cell.parking else []
    return ", ".join([counted(cell.machines, "machine"), *gripper, *parking, handling, travel])


def short_label(method: str) -> str:
    return BASELINES.get(method) or METHOD_LABELS[method]


def percent_shorter(makespan: float, lpt: float) -> float:
    return (lpt - makespan) / lpt * 100


def describe_saving(makespan: float, lpt: float, name: str = "LPT") -> str:
    """`97 s (6.4 %) shorter than LPT`, where the share is of LPT's makespan."""
    if makespan == lpt:
        return f"no shorter than {name}"
    share = abs(percent_shorter(makespan, lpt))
    size = f"{share:.1f} %" if share >= 0.05 else "under 0.1 %"
    side = "shorter" if makespan < lpt else "longer"
    return f"{format_time(abs(lpt - makespan))} ({size}) {side} than {name}"


def describe_improvement(result: Result, baseline: Result) -> str:
    """In lateness where that differs, as it comes first, and otherwise in makespan."""
    name = short_label(baseline.method)
    if saved := baseline.lateness - result.lateness:
        amount, side = rough_duration(to_ms(abs(saved))), "less" if saved > 0 else "more"
        return f"{amount} {side} weighted lateness than {name}"
    return describe_saving(result.makespan, baseline.makespan, name)


def describe_proof(result: Result, bound: float) -> str:
    """A bound on the makespan says nothing about a schedule that may be needlessly late."""
    late = f"weighted lateness {format_time(result.lateness)}" if result.lateness else "on time"
    if result.lateness > result.lateness_bound:
        return late
    gap = describe_gap(result.makespan, bound)
    return f"{late}, {gap}" if has_due_dates(result.problem) else gap


def losses_to(baseline: Result, results: list[Result]) -> list[str]:
    return [
        f"{METHOD_LABELS[result.method]} loses to {short_label(baseline.method)} here, "
        f"by {format_time(result.makespan - baseline.makespan)}."
        for result in results
        if result.makespan > baseline.makespan and result.lateness == baseline.lateness
    ]


def what_limits_the_cell(result: Result) -> str:
    timeline = timeline_of(result)
    robot, cutting = timeline.utilisation["Robot"], _by_machine(timeline, Activity.PROCESSING)
    if robot >= _SATURATED and robot > max(cutting.values()):
        return _robot_sentence(timeline)
    return (
        _one_long_part(timeline)
        or _changeovers(timeline)
        or _held_up_routes(timeline)
        or _busiest_machines(timeline)
        or _even_load(timeline)
    )


def _by_machine(timeline: Timeline, *activities: Activity) -> dict[str, float]:
    """The share of the makespan that each spends on these."""
    return {
        name: sum(timeline.shares[lane, activity] for activity in activities)
        for lane, name in enumerate(timeline.lanes[1:], 1)
    }


def _leaders(shares: dict[str, float]) -> list[str]:
    most = max(shares.values())
    return [name for name, share in shares.items() if share >= most - _NEARLY_AS_BUSY]


def _mean(timeline: Timeline, activity: Activity, machines: Sequence[str]) -> float:
    shares = _by_machine(timeline, activity)
    return sum(shares[name] for name in machines) / len(machines)


def listed(names: Sequence[str]) -> str:
    if len(names) > _MOST_NAMED:
        names = [*names[: _MOST_NAMED - 1], f"{len(names) - _MOST_NAMED + 1} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def _one_long_part(timeline: Timeline) -> str | None:
    visits = timeline.visits
    units, unit_of_visit = np.unique(unit_keys(visits), return_inverse=True)
    shares = np.bincount(unit_of_visit, visits["end"] - visits["start"]) / timeline.makespan
    if shares.max() <= 2 / 3 or timeline.problem.cell.machines == 1:
        return None
    name = timeline.problem.parts[units[shares.argmax()] >> 32].name
    return (
        f'One part limits the cell: "{name}" alone runs for {_percent(shares.max())} of the '
        "makespan."
    )


def _changeovers(timeline: Timeline) -> str | None:
    """They limit the cell only if no machine would stay about as busy without them."""
    loads = _by_machine(timeline, Activity.PROCESSING, Activity.CHANGEOVER)
    most_cutting = max(_by_machine(timeline, Activity.PROCESSING).values())
    if max(loads.values()) - most_cutting < _NOTABLE_CHANGEOVERS:
        return None
    busiest = _leaders(loads)
    where = "the machines" if len(busiest) == len(loads) > 1 else listed(busiest)
    return (
        f"Changeovers limit the cell: on {where}, they take "
        f"{_percent(_mean(timeline, Activity.CHANGEOVER, busiest))} of the time, and cutting "
        f"{_percent(_mean(timeline, Activity.PROCESSING, busiest))}."
    )


def _held_up_routes(timeline: Timeline) -> str | None:
    """Where every machine has time to spare, because of routes or of the calendar."""
    problem, calendar = timeline.problem, timeline.problem.calendar
    loads = _by_machine(timeline, Activity.PROCESSING, Activity.CHANGEOVER)
    busiest = max(loads, key=loads.__getitem__)
    may_wait = calendar.staffed or calendar.downtime or any(part.release for part in problem.parts)
    if loads[busiest] >= _BOTTLENECK or not (may_wait or has_routes(problem)):
        return None
    spare = f"the busiest, {busiest}, works for only {_percent(loads[busiest])} of the time"
    whole = 0, timeline.makespan
    alone = timeline.idle_unattended(timeline.lanes.index(busiest), whole) / timeline.makespan
    if alone >= (1 - loads[busiest]) / 2:
        return (
            f"Unattended hours limit the cell: the busiest machine, {busiest}, works for "
            f"{_percent(loads[busiest])} of the time, and stands for {_percent(alone)} while "
            "nobody is there."
        )
    if calendar.downtime or any(part.release for part in problem.parts):
        return f"No one machine limits the cell: {spare}, with waits for releases or downtime."
    blocked = _by_machine(timeline, Activity.FINISHED)
    worst = max(blocked, key=blocked.__getitem__)
    if blocked[worst] >= _NOTABLE_BLOCKING:
        return (
            f"Blocking limits the cell: for {_percent(blocked[worst])} of the time, a finished "
            f"part waits in {worst} for its next machine or for the robot."
        )
    busy = _percent(timeline.utilisation["Robot"])
    return f"No one machine limits the cell: {spare}, and the robot for {busy}."


def _busiest_machines(timeline: Timeline) -> str | None:
    loads = _by_machine(timeline, Activity.PROCESSING)
    for lane, name in enumerate(timeline.lanes[1:], 1):
        # A machine with time to spare may change back and forth, and is no busier for it.
        visits = timeline.visits_to(lane)
        firsts = visits[np.unique(visits["part"] << 32 | visits["step"], return_index=True)[1]]
        needed = (firsts["changeover_end"] - firsts["changeover_start"]).sum()
        loads[name] += needed / timeline.makespan
    if max(loads.values()) - min(loads.values()) < _UNEVEN_LOAD:
        return None
    busiest = _leaders(loads)
    opening = "limits the cell: it works" if len(busiest) == 1 else "limit the cell: they work"
    work, changing = (
        _mean(timeline, activity, busiest)
        for activity in (Activity.PROCESSING, Activity.CHANGEOVER)
    )
    changes = f" ({_percent(changing)} changeovers)" if changing >= 0.005 else ""
    return (
        f"{listed(busiest)} {opening} for {_percent(work + changing)} of the time{changes}, "
        f"and {_robot_waits(timeline)}."
    )


def _even_load(timeline: Timeline) -> str:
    mean, waits = _mean(timeline, Activity.PROCESSING, timeline.lanes[1:]), _robot_waits(timeline)
    if mean >= timeline.utilisation["Robot"]:
        return (
            f"Machining limits the cell: a machine cuts for {_percent(mean)} of the time, "
            f"and {waits}."
        )
    return (
        f"The robot and the machines hold each other up: a machine cuts for only {_percent(mean)} "
        f"of the time, and yet {waits}."
    )


def _robot_waits(timeline: Timeline) -> str:
    return f"the robot waits for {_percent(timeline.shares[ROBOT, Activity.WAITING])}"


def _robot_sentence(timeline: Timeline) -> str:
    busy = round(timeline.utilisation["Robot"] * 100)
    handling = round(sum(timeline.shares[ROBOT, a] for a in (Activity.PICK, Activity.PLACE)) * 100)
    return (
        f"The robot limits the cell: it is busy for {busy} % of the time "
        f"({handling} % handling, {busy - handling} % travel)."
    )


def _percent(share: float) -> str:
    return f"{share * 100:.0f} %"
