"""The same lot in a cell with one more machine."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from robocell.problem.cell import MAX_MACHINES, Cell, ring_step, ring_travel
from robocell.problem.model import Problem
from robocell.problem.part import Part, Step


def machine_to_twin(problem: Problem) -> int | None:
    """The machine with the most work. None where any further machine would find work."""
    if not any(part.route for part in problem.parts) and not all(
        part.machines for part in problem.parts
    ):
        return None
    work: dict[int, float] = defaultdict(float)
    for part in problem.parts:
        for step in part.steps:
            times = step.times_by_machine(problem.cell.machines)
            # Machines that share a step work on it side by side, and finish together.
            seconds = part.quantity / sum(1 / time for time in times.values())
            for machine in times:
                work[machine] += seconds + step.setup / len(times)
    return max(work, key=work.__getitem__)


def with_twin(problem: Problem, original: int | None) -> Problem:
    """The twin stands next after its original, and runs what that runs.

    Without an original it is built like the last machine, and runs what is tied to none.
    """
    if problem.cell.machines == MAX_MACHINES:
        return problem
    if original is None:
        return replace(problem, cell=_grown(problem.cell, problem.cell.machines))
    parts = [
        replace(part, route=[replace(step, **_shared(step, original)) for step in part.route])
        if part.route
        else replace(part, **_shared(part, original))
        for part in problem.parts
    ]
    downtime = [
        replace(entry, machine=entry.machine + (entry.machine > original))
        for entry in problem.calendar.downtime
    ]
    calendar = replace(problem.calendar, downtime=downtime)
    return replace(problem, parts=parts, cell=_grown(problem.cell, original), calendar=calendar)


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
