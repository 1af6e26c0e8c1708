"""Internal: the one schedule type that every solver returns and every chart and export reads."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from robocell.problem.cell import INPUT, Cell
from robocell.problem.model import Problem, operations_in, outset_of
from robocell.problem.outset import family_of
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


class Itinerary(NamedTuple):
    """Actions whose times no longer count, with the part names and the cell that they index.

    `first_pieces` are the lengths of those of the split units, in the order of their picks.
    """

    parts: Sequence[str]
    cell: Cell
    actions: Records
    first_pieces: Sequence[int] = ()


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
            units = unit_keys(operations)[order]
            steps[order] = np.arange(len(order)) - np.searchsorted(units, units)
        return steps + steps_begun_before(self.problem, operations)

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
        for number, setup in outset_of(self.problem).setups.items():
            for first in order[machine == number][:1].tolist():
                part, index = int(operations["part"][first]), int(self.steps[first])
                needed = to_ms(parts[part].steps[index].setup)
                durations[first] = (
                    0 if setup.suits(family_of(parts, part, index), needed) else needed
                )
        return durations

    def itinerary(self) -> Itinerary:
        pieces = np.sort(self.operations, order="end") if self.split_units else self.operations[:0]
        _, firsts, counts = np.unique(unit_keys(pieces), return_index=True, return_counts=True)
        pieces, picks = pieces[firsts[counts > 1]], self.actions[self.actions["is_place"] == 0]
        order = [
            np.flatnonzero((unit_keys(picks) == key) & (picks["station"] != INPUT))[0]
            for key in unit_keys(pieces)
        ]
        lengths = (pieces["end"] - pieces["start"])[np.argsort(order)].tolist()
        names = [part.name for part in self.problem.parts]
        return Itinerary(names, self.problem.cell, self.actions, lengths)

    @property
    def score(self) -> Score:
        return Score(self.lateness, self.makespan_ms, int(np.count_nonzero(self.changeovers)))


def unit_keys(table: Records) -> Ints:
    """One number for each row's part and unit."""
    keys: Ints = table["part"] << 32 | table["unit"]
    return keys


def steps_begun_before(problem: Problem, table: Records) -> Ints:
    """By row, the steps that its unit had begun when the lot started."""
    begun = {u.part << 32 | u.unit: u.steps_begun for u in outset_of(problem).units}
    keys, steps = unit_keys(table), np.zeros(len(table), np.int64)
    rows = np.flatnonzero(np.isin(keys, list(begun)))
    steps[rows] = [begun[key] for key in keys[rows].tolist()]
    return steps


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
