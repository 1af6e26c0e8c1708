"""The same lot in a cell with one more machine."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from robocell.problem.cell import MAX_MACHINES, Cell, ring_step, ring_travel
from robocell.problem.model import Problem
from robocell.problem.part import Part, Step
from robocell.problem.state import State
from robocell.schedule.records import Itinerary
from robocell.schedule.result import Result
from robocell.schedule.timeline import Activity, timeline_of

_NEARLY = 0.8


def machines_to_twin(plan: Result) -> list[int]:
    """The plan's busiest machine, and the next if that is nearly as busy.

    There is none where any further machine would find work.
    """
    parts, shares = plan.problem.parts, timeline_of(plan).shares
    if not any(part.route for part in parts) and not all(part.machines for part in parts):
        return []
    loads = {
        machine: shares[machine, Activity.PROCESSING] + shares[machine, Activity.CHANGEOVER]
        for machine in range(1, plan.problem.cell.machines + 1)
    }
    busiest = sorted(loads, key=loads.__getitem__, reverse=True)[:2]
    return [machine for machine in busiest if loads[machine] >= _NEARLY * loads[busiest[0]]]


def with_twin(problem: Problem, original: int | None) -> Problem:
    """The twin stands next after its original, and runs what that runs.

    Without an original it is built like the last machine, and runs what is tied to none.
    """
    if problem.cell.machines == MAX_MACHINES:
        return problem
    parts, after = problem.parts, original or problem.cell.machines
    if original:
        parts = [
            replace(part, route=[replace(step, **_shared(step, original)) for step in part.route])
            if part.route
            else replace(part, **_shared(part, original))
            for part in parts
        ]
    downtime = [
        replace(entry, machine=entry.machine + (entry.machine > after))
        for entry in problem.calendar.downtime
    ]
    state = problem.state and _renumbered(problem.state, problem.cell, after)
    calendar = replace(problem.calendar, downtime=downtime)
    return Problem(parts, _grown(problem.cell, after), calendar, state)


def itinerary_beside_twin(itinerary: Itinerary, original: int, cell: Cell) -> Itinerary:
    """The same programme in the grown `cell`. It leaves the twin idle."""
    actions = itinerary.actions.copy()
    actions["station"] += actions["station"] > original
    return itinerary._replace(cell=cell, actions=actions)


def _renumbered(state: State, cell: Cell, original: int) -> State:
    """The twin starts empty, and ready for any step."""
    moved = {f"M{n}": f"M{n + 1}" for n in range(original + 1, cell.machines + 1)}
    return replace(
        state,
        units=[replace(unit, place=moved.get(unit.place, unit.place)) for unit in state.units],
        machines=[replace(m, machine=m.machine + (m.machine > original)) for m in state.machines],
        robot_at=moved.get(state.robot_at, state.robot_at),
        planned=None,
    )


def _shared(work: Part | Step, original: int) -> dict[str, Any]:
    """The fields that change once the twin exists and the later machines have moved up."""
    if work.machines is None:
        return {}
    positions = {
        new: position
        for position, old in enumerate(work.machines)
        for new in ((old, old + 1) if old == original else (old + (old > original),))
        if new <= MAX_MACHINES
    }
    if isinstance(work.time, Sequence):
        return {"machines": list(positions), "time": [work.time[p] for p in positions.values()]}
    return {"machines": list(positions)}


def _grown(cell: Cell, original: int) -> Cell:
    """In a matrix of the user's own, the twin is as near to it as its nearest neighbour."""
    twinned = sorted([*range(cell.machines + 2), original])
    handling = [cell.handling[station] for station in twinned] if cell.handling else None
    names = [cell.names[machine - 1] for machine in twinned[1:-1]] if cell.names else None
    travel: Sequence[Sequence[float]] | None = None
    if (step := ring_step(cell)) is not None:
        travel = ring_travel(cell.machines + 1, step)
    elif cell.travel:
        travel = rows = [[cell.travel[a][b] for b in twinned] for a in twinned]
        nearest = min(time for other, time in enumerate(cell.travel[original]) if other != original)
        rows[original][original + 1] = rows[original + 1][original] = nearest
    return replace(cell, machines=cell.machines + 1, handling=handling, travel=travel, names=names)
