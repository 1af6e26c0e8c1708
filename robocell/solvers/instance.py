"""A problem whose parts have one step: arrays of whole milliseconds, one entry per type."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from robocell.problem.model import Problem, may_split
from robocell.problem.values import MS_PER_SECOND
from robocell.schedule.records import Ints


@dataclass(frozen=True, eq=False)
class Instance:
    """Types are sorted longest first. Stations are numbered as in the cell, so M1 is 1.

    Parts that no rule can tell apart share a type, which spares the searches from
    trying their orders. Bit s of `allowed` says that station s may run the type.

    Unless it `is_faithful`, the instance is easier than its problem, and serves only for bounds:
    it has no dates, calendar or families, and each part takes its shortest time on any machine.
    """

    problem: Problem
    allow_split: bool
    is_faithful: bool
    times: Ints
    counts: Ints
    setups: Ints
    allowed: Ints
    type_of_part: Ints
    handling: Ints
    travel: Ints

    @classmethod
    def of(cls, problem: Problem, allow_split: bool = True) -> Self:
        cell, parts = problem.cell, problem.parts
        every_machine = (2 << cell.machines) - 2
        steps = [part.route[0] if part.route else part for part in parts]
        times = [step.time if isinstance(step.time, tuple) else (step.time,) for step in steps]
        has_families = any(step.family for step in steps) and any(step.setup for step in steps)
        is_faithful = not (
            has_families
            or any(len(set(choices)) > 1 for choices in times)
            or any(part.due is not None or part.release for part in parts)
            or problem.calendar.staffed
            or problem.calendar.downtime
        )
        shortest = in_ms([min(choices) for choices in times])
        setups = in_ms([step.setup for step in steps]) * (not has_families)
        allowed = every_machine & np.array(
            [
                sum(1 << number for number in step.machines) if step.machines else -1
                for step in steps
            ]
        )
        # A changeover tells any two order lines apart.
        tie_breaker = np.arange(len(parts)) if setups.any() else allowed
        _, first_part, type_of_part = np.unique(
            -shortest * (1 << 20) + tie_breaker, return_index=True, return_inverse=True
        )
        quantities = [part.quantity for part in parts]
        return cls(
            problem,
            allow_split and cell.machines > 1 and may_split(problem),
            is_faithful,
            times=shortest[first_part],
            counts=np.bincount(type_of_part, quantities).astype(np.int64),
            setups=setups[first_part],
            allowed=allowed[first_part],
            type_of_part=type_of_part,
            handling=in_ms(cell.handling_times),
            travel=in_ms(cell.travel_times),
        )

    @property
    def units(self) -> int:
        return self.problem.units

    @property
    def machines(self) -> int:
        return self.problem.cell.machines

    @property
    def grippers(self) -> int:
        return self.problem.cell.grippers

    @property
    def output(self) -> int:
        return self.machines + 1

    @cached_property
    def part_of_unit(self) -> Ints:
        quantities = [part.quantity for part in self.problem.parts]
        return np.repeat(np.arange(len(quantities)), quantities)

    @cached_property
    def may_run(self) -> NDArray[np.bool_]:
        """By type and machine, with M1 in column 0."""
        return (self.allowed[:, None] >> np.arange(1, self.output)) & 1 > 0

    @property
    def is_pair(self) -> bool:
        """Two machines, one gripper and no changeovers: the cells that have their own fast code."""
        return (
            self.is_faithful and (self.machines, self.grippers) == (2, 1) and not self.setups.any()
        )

    @cached_property
    def tick(self) -> int:
        """The greatest time that divides all others, so that bounds can be rounded up to it."""
        every_time = [self.times, self.setups, self.handling, self.travel.ravel()]
        return int(np.gcd.reduce(np.concatenate(every_time)))

    @property
    def decimal_tick(self) -> int:
        """The last decimal place that the lot uses: the paper's unit of time."""
        return next(unit for unit in (MS_PER_SECOND, 100, 10, 1) if self.tick % unit == 0)

    @cached_property
    def shortest_travel(self) -> Ints:
        return shortest_ways(self.travel)

    def round_up(self, bound: float) -> int:
        return int(-(-bound // self.tick)) * self.tick


def even_mix(counts: Ints) -> Ints:
    """Spreads each type over the lot, so long parts cover for the robot's work on short ones."""
    types = np.repeat(np.arange(len(counts)), counts)
    rank = np.arange(len(types)) - np.searchsorted(types, types)
    # Multiples of the golden ratio fill the interval evenly, which interleaves single units too.
    offset = (types * (5**0.5 - 1) / 2) % 1
    mixed: Ints = types[np.argsort((rank + offset) / counts[types], kind="stable")]
    return mixed


def shortest_ways(travel: Ints) -> Ints:
    """Travel by the quickest way round, which bounds must assume."""
    for via in range(len(travel)):
        travel = np.minimum(travel, travel[:, [via]] + travel[[via], :])
    return travel


def in_ms(seconds: ArrayLike) -> Ints:
    return np.asarray(np.rint(np.array(seconds, dtype=float) * MS_PER_SECOND), np.int64)
