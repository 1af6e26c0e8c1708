"""The rest of a programme, mended to fit a corrected lot, so that a search can start from it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from enum import Enum, auto

import numpy as np

from robocell.problem.cell import INPUT
from robocell.problem.model import Problem
from robocell.problem.part import Part
from robocell.schedule.records import ACTION, Itinerary, Records, records


class Fate(Enum):
    """Of a unit that the plan had started. Units are numbered in this order."""

    UNDER_WAY = auto()
    PUT_BACK = auto()
    FINISHED = auto()


def mended(old: Itinerary, fates: Sequence[tuple[str, Fate]], problem: Problem) -> Itinerary:
    """`fates` are by started unit, with its line. Units that are new to the lot come last."""
    numbers = {part.name: number for number, part in enumerate(problem.parts)}
    actions = _after(fates, old)
    actions["part"] = np.array([numbers.get(name, -1) for name in old.parts])[actions["part"]]
    quantities = np.array([*(part.quantity for part in problem.parts), 0])
    actions = actions[actions["unit"] <= quantities[actions["part"]]]
    drops = actions[actions["station"] > problem.cell.machines]
    covered = np.bincount(drops["part"], minlength=len(numbers)).tolist()
    more = [
        value
        for number, part in enumerate(problem.parts)
        for unit in range(covered[number] + 1, part.quantity + 1)
        for is_place, station in _alone(part, problem.cell.machines)
        for value in (is_place, number, unit, station, 0, 0)
    ]
    actions = np.concatenate([actions, records(more, ACTION)])
    return Itinerary(list(numbers), problem.cell, actions, old.first_pieces)


def _after(fates: Sequence[tuple[str, Fate]], old: Itinerary) -> Records:
    """A blank that was put back is picked again first."""
    by_line = defaultdict(list)
    for name, fate in fates:
        by_line[old.parts.index(name)].append(fate)
    picks = [
        value
        for line, own in by_line.items()
        for unit, fate in enumerate(own, 1)
        if fate is Fate.PUT_BACK
        for value in (0, line, unit, INPUT, 0, 0)
    ]
    actions: Records = np.concatenate([records(picks, ACTION), old.actions])
    for line, own in by_line.items():
        rows = actions["part"] == line
        raw = [Fate.PUT_BACK] * (int(actions["unit"][rows].max()) - len(own))
        standing = np.array([fate.value for fate in (*own, *raw)])
        numbers = np.argsort(np.argsort(standing, kind="stable")) + 1
        numbers[standing == Fate.FINISHED.value] = 0
        actions["unit"][rows] = numbers[actions["unit"][rows] - 1]
    return actions[actions["unit"] > 0]


def _alone(part: Part, machines: int) -> Iterator[tuple[int, int]]:
    """A unit's way through an empty cell: whether each action is a place, and its station."""
    yield 0, INPUT
    for step in part.steps:
        times = step.times_by_machine(machines)
        quickest = min(times, key=times.__getitem__)
        yield from ((1, quickest), (0, quickest))
    yield 1, machines + 1
