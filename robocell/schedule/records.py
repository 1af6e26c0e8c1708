"""Internal: the one schedule type that every solver returns and every chart and export reads."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from robocell.problem.cell import INPUT
from robocell.problem.model import Problem
from robocell.problem.values import to_ms

Records = NDArray[np.void]
Ints = NDArray[np.int64]
_SLICE = 10_000

# `part` indexes `problem.parts`, `unit` counts from 1, and `station` indexes `cell.stations`,
# so station 1 is M1. Times are whole milliseconds.
_FIELDS = ("part", "unit", "station", "start", "end")
OPERATION = np.dtype([(field, np.int64) for field in _FIELDS])
ACTION = np.dtype([(field, np.int64) for field in ("is_place", *_FIELDS)])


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
        return len(self.operations) - self.problem.units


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
