"""Internal: the one schedule type that every solver returns and every chart and export reads."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from robocell.problem.cell import INPUT
from robocell.problem.model import Problem, operations_in
from robocell.problem.values import to_ms

Records = NDArray[np.void]
Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
_SLICE = 10_000

# `part` indexes `problem.parts`, `unit` counts from 1, and `station` indexes `cell.stations`,
# so station 1 is M1. Times are whole milliseconds.
_FIELDS = ("part", "unit", "station", "start", "end")
OPERATION = np.dtype([(field, np.int64) for field in _FIELDS])
ACTION = np.dtype([(field, np.int64) for field in ("is_place", *_FIELDS)])


class Score(NamedTuple):
    """What makes one schedule better than another, in this order.

    The makespan is in milliseconds, and lateness in milliseconds × thousandths of priority.
    """

    lateness: int
    makespan: int
    changeovers: int


@dataclass(frozen=True, eq=False)
class Schedule:
    """The robot's picks and places in order, and the machines' operations."""

    problem: Problem
    actions: Records
    operations: Records

    def __post_init__(self) -> None:
        self.actions.flags.writeable = False
        self.operations.flags.writeable = False

    @cached_property
    def makespan_ms(self) -> int:
        """The last action's end, plus the robot's way back to the input."""
        last = self.actions[-1]
        return int(last["end"]) + to_ms(self.problem.cell.travel_times[last["station"]][INPUT])

    @property
    def split_units(self) -> int:
        return len(self.operations) - operations_in(self.problem)

    @cached_property
    def finishes(self) -> Ints:
        """By part, when its last unit's place at the output ends."""
        drops = self.actions[self.actions["station"] > self.problem.cell.machines]
        finishes = np.zeros(len(self.problem.parts), np.int64)
        np.maximum.at(finishes, drops["part"], drops["end"])
        return finishes

    @cached_property
    def lateness(self) -> int:
        """In the unit of a score."""
        return sum(
            to_ms(part.priority) * max(finish - to_ms(part.due), 0)
            for part, finish in zip(self.problem.parts, self.finishes.tolist(), strict=True)
            if part.due is not None
        )

    @cached_property
    def steps(self) -> Ints:
        """By operation, its place in the route from 0. Both pieces of a split unit have 0."""
        operations = self.operations
        steps = np.zeros(len(operations), np.int64)
        if not self.split_units:
            order = np.lexsort((operations["start"], operations["unit"], operations["part"]))
            units = (operations["part"] << 32 | operations["unit"])[order]
            steps[order] = np.arange(len(order)) - np.searchsorted(units, units)
        return steps

    @cached_property
    def changeovers(self) -> Ints:
        """By operation, how long the changeover before it takes."""
        operations, parts = self.operations, self.problem.parts
        steps = [step for part in parts for step in part.steps]
        first_step = np.cumsum([0, *(len(part.steps) for part in parts)])
        numbers: dict[str, int] = {}
        families = np.array(
            [
                numbers.setdefault(step.family, n) if step.family else n
                for n, step in enumerate(steps)
            ]
        )
        order = np.lexsort((operations["start"], operations["station"]))
        step = (first_step[operations["part"]] + self.steps)[order]
        machine = operations["station"][order]
        changes = (machine[1:] == machine[:-1]) & (families[step[1:]] != families[step[:-1]])
        durations = np.zeros(len(order), np.int64)
        durations[order[1:]] = np.array([to_ms(step.setup) for step in steps])[step[1:]] * changes
        return durations

    @property
    def score(self) -> Score:
        return Score(self.lateness, self.makespan_ms, int(np.count_nonzero(self.changeovers)))


def records(flat_values: list[int], dtype: np.dtype[np.void]) -> Records:
    """Records from their fields, laid end to end."""
    return np.array(flat_values, dtype=np.int64).view(dtype)


def zipped(*columns: Ints) -> Iterator[tuple[int, ...]]:
    """Rows of Python numbers. Converting a slice at a time keeps a large lot's memory low."""
    for first in range(0, len(columns[0]), _SLICE):
        yield from zip(
            *(column[first : first + _SLICE].tolist() for column in columns), strict=True
        )


def rows_of(table: Records) -> Iterator[tuple[int, ...]]:
    return zipped(*(table[field] for field in table.dtype.names or ()))
