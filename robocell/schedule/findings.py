"""Internal: a result in words, for the dashboard, the reports and the command line."""

from robocell.problem.cell import Cell, ring_step
from robocell.problem.model import Problem
from robocell.problem.values import counted, format_time
from robocell.schedule.result import METHOD_LABELS, Result
from robocell.schedule.timeline import ROBOT, Activity, Timeline, timeline_of

_SATURATED = 0.85
_NOTABLE_CHANGEOVERS = 0.15
_UNEVEN_LOAD = 0.2


def describe_lot(problem: Problem) -> str:
    return f"{counted(problem.units, 'unit')} of {counted(len(problem.parts), 'part')}"


def describe_cell(cell: Cell) -> str:
    handling = "handling by station" if cell.epsilon is None else f"ε {format_time(cell.epsilon)}"
    travel = "travel by matrix" if cell.delta is None else f"δ {format_time(cell.delta)}"
    if (step := ring_step(cell)) is not None:
        travel = f"δ {format_time(step)} in a ring"
    gripper = ["dual gripper"] if cell.grippers == 2 else []
    return ", ".join([counted(cell.machines, "machine"), *gripper, handling, travel])


def describe_improvement(result: Result, lpt: Result) -> str:
    """By the paper's equation 1."""
    if result.makespan == lpt.makespan:
        return "no better than LPT"
    gain = result.improvement_over(lpt)
    size = f"{abs(gain):.2f} %" if abs(gain) >= 0.005 else "under 0.01 %"
    return f"{size} {'better' if gain > 0 else 'worse'} than LPT"


def losses_to_lpt(results: list[Result], lpt: Result) -> list[str]:
    return [
        f"{METHOD_LABELS[result.method]} loses to LPT here, "
        f"by {format_time(result.makespan - lpt.makespan)}."
        for result in results
        if result.makespan > lpt.makespan
    ]


def what_limits_the_cell(result: Result) -> str:
    timeline = timeline_of(result)
    shares, machines = timeline.shares, range(1, len(timeline.lanes))
    robot, *cutting = timeline.utilisation.values()
    changing = [shares[lane, Activity.CHANGEOVER] for lane in machines]
    longest = max(result.problem.parts, key=lambda part: part.time)
    if robot >= _SATURATED and robot > max(cutting):
        return _robot_sentence(timeline)
    if longest.time > result.makespan * 2 / 3 and len(cutting) > 1:
        return (
            f'One part limits the cell: "{longest.name}" alone runs for '
            f"{_percent(longest.time / result.makespan)} of the makespan."
        )
    if (lost := sum(changing) / len(machines)) >= _NOTABLE_CHANGEOVERS:
        return (
            f"Changeovers limit the cell: they take {_percent(lost)} of the machines' time, "
            f"which leaves {_percent(sum(cutting) / len(machines))} for cutting."
        )
    loads = [cut + changed for cut, changed in zip(cutting, changing, strict=True)]
    waits = f"the robot waits for {_percent(1 - robot)}"
    if max(loads) - min(loads) >= _UNEVEN_LOAD:
        busiest = loads.index(max(loads))
        return (
            f"M{busiest + 1} limits the cell: it cuts for {_percent(cutting[busiest])} of the "
            f"time, the least used machine for {_percent(min(cutting))}, and {waits}."
        )
    mean = sum(cutting) / len(machines)
    if mean >= robot:
        return (
            f"Machining limits the cell: a machine cuts for {_percent(mean)} of the time, "
            f"and {waits}."
        )
    return (
        f"The robot and the machines hold each other up: a machine cuts for only {_percent(mean)} "
        f"of the time, and yet {waits}."
    )


def _robot_sentence(timeline: Timeline) -> str:
    busy = round(timeline.utilisation["Robot"] * 100)
    handling = round(sum(timeline.shares[ROBOT, a] for a in (Activity.PICK, Activity.PLACE)) * 100)
    return (
        f"The robot limits the cell: it is busy for {busy} % of the time "
        f"({handling} % handling, {busy - handling} % travel)."
    )


def _percent(share: float) -> str:
    return f"{share * 100:.0f} %"
