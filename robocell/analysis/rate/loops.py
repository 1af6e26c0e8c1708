"""Robot loops: sequences of moves that leave the cell as they found it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import count
from math import ceil
from typing import NamedTuple

import numpy as np

from robocell.problem.cell import INPUT
from robocell.schedule.records import ACTION, OPERATION, Ints, Schedule, records
from robocell.solvers.engine.routing import NEVER, Layout, Routing

# A unit's station, or None for the robot, and the step that it needs next.
Whereabouts = tuple[int | None, int]


class Move(NamedTuple):
    """`step` is the row of `layout.steps` that the unit needs next."""

    is_place: int
    step: int
    station: int

    @property
    def source(self) -> Whereabouts:
        return None if self.is_place else self.station, self.step

    def target(self, machines: int) -> Whereabouts:
        if self.is_place:
            return self.station, self.step + (INPUT < self.station <= machines)
        return None, self.step

    def is_raw_pick(self, layout: Layout) -> bool:
        return not (self.is_place or layout.steps["index"][self.step])


@dataclass(frozen=True, eq=False)
class Loop:
    routing: Routing
    moves: Sequence[Move]

    @cached_property
    def units(self) -> Ints:
        """By line, those that one lap delivers."""
        layout = self.routing.layout
        drops = [move.step for move in self.moves if move.station > layout.machines]
        return np.bincount(layout.steps["line"][drops], minlength=len(layout.lines))

    @cached_property
    def legs(self) -> list[int]:
        """From the start of each move to the earliest start of the next."""
        layout, stations = self.routing.layout, np.array([move.station for move in self.moves])
        legs: list[int] = (
            layout.handling[stations] + layout.travel[stations, np.roll(stations, -1)]
        ).tolist()
        return legs

    @cached_property
    def period(self) -> Fraction:
        """The milliseconds that a lap takes in the long run."""
        # A lap is a max-plus linear map of the clocks, and its eigenvalue is Karp's cycle mean.
        size = len(self._loaded_between_laps) + 1
        lap = self._after_lap(np.where(np.eye(size, dtype=bool), 0, -NEVER))
        walks = [np.zeros(size, np.int64)]
        for _ in range(size):
            walks.append((lap + walks[-1]).max(axis=1))
        return max(
            min(Fraction(int(walks[size][n] - walks[k][n]), size - k) for k in range(size))
            for n in range(size)
        )

    @cached_property
    def starts(self) -> list[int]:
        """When each move starts in a lap that can repeat for ever, in whole milliseconds."""
        clocks = np.full((len(self._loaded_between_laps) + 1, 1), -NEVER)
        clocks[0] = 0
        for _ in clocks:
            clocks = np.maximum(clocks, self._after_lap(clocks) - ceil(self.period))
        starts: list[Ints] = []
        self._after_lap(clocks, starts)
        return [int(start[0]) for start in starts]

    @cached_property
    def _loaded_between_laps(self) -> list[int]:
        last = {move.station: move.is_place for move in self.moves}
        return [n for n in range(1, self.routing.layout.machines + 1) if last.get(n)]

    def _after_lap(self, clocks: Ints, starts: list[Ints] | None = None) -> Ints:
        """The first row is the robot's. The others say when the loaded machines finish."""
        layout = self.routing.layout
        now, finishes = clocks[0], dict(zip(self._loaded_between_laps, clocks[1:], strict=True))
        for (is_place, step, station), leg in zip(self.moves, self.legs, strict=True):
            if station in finishes:
                now = np.maximum(now, finishes.pop(station))
            elif is_place and layout.times[step, station]:
                finishes[station] = now + (layout.handling[station] + layout.times[step, station])
            if starts is not None:
                starts.append(now)
            now = now + leg
        return np.array([now, *(finishes[machine] for machine in self._loaded_between_laps)])

    def from_raw_pick(self) -> "Loop":
        """The same loop, begun at the raw pick with the least in the grippers."""
        layout = self.routing.layout
        held = np.cumsum([1 - 2 * move.is_place for move in self.moves])
        raw_picks = (n for n, move in enumerate(self.moves) if move.is_raw_pick(layout))
        first = min(raw_picks, key=lambda n: held[n])
        return Loop(self.routing, (*self.moves[first:], *self.moves[:first]))

    def unrolled(self, laps: int) -> Schedule:
        """Fills the empty cell, makes the units of so many laps, and empties it."""
        layout, problem = self.routing.layout, self.routing.problem
        handling, travel, period = layout.handling, layout.travel, ceil(self.period)
        lines = np.flatnonzero(self.units).tolist()
        made = dict.fromkeys(lines, 0)
        numbers: dict[int, int] = {}
        actions: list[int] = []
        operations: list[int] = []
        position = free_at = 0
        delay = None
        for lap, index, unit in self._moves_of_whole_units(laps):
            is_place, step, station = self.moves[index]
            line = int(layout.steps["line"][step])
            if unit not in numbers:
                made[line] = numbers[unit] = made[line] + 1
            planned = lap * period + self.starts[index]
            # While the cell fills, a way that skips a station can take longer than the loop's.
            late = free_at + travel[position, station] - planned
            delay = late if delay is None else max(delay, late)
            position, free_at = station, planned + delay + handling[station]
            who = [lines.index(line), numbers[unit], station]
            actions += [is_place, *who, planned + delay, free_at]
            if is_place and layout.times[step, station]:
                operations += [*who, free_at, free_at + layout.times[step, station]]
        samples = dict(zip(self.routing.line_of_part.tolist(), problem.parts, strict=True))
        parts = [replace(samples[line], quantity=made[line]) for line in lines]
        return Schedule(
            replace(problem, parts=parts), records(actions, ACTION), records(operations, OPERATION)
        )

    def _moves_of_whole_units(self, laps: int) -> list[tuple[int, int, int]]:
        """The lap, the place in it and the unit, for the units that enter in the first laps."""
        layout = self.routing.layout
        queues: dict[Whereabouts, list[int]] = defaultdict(list)
        played, delivered, new_units = [], set(), count()
        longest_stay = layout.machines + layout.grippers + min(layout.parking, len(self.moves))
        for lap in range(laps + longest_stay + 1):
            for index, move in enumerate(self.moves):
                source = queues[move.source]
                if lap < laps and move.is_raw_pick(layout):
                    source.append(next(new_units))
                if source:
                    unit = source.pop(0)
                    played.append((lap, index, unit))
                    queues[move.target(layout.machines)].append(unit)
                    if move.station > layout.machines:
                        delivered.add(unit)
            if lap >= laps and len(delivered) == laps * self.units.sum():
                break
        return [move for move in played if move[2] in delivered]


def one_at_a_time(routing: Routing, line: int) -> Loop:
    """Takes one unit through the empty cell, by the quickest machines."""
    layout = routing.layout
    first, length = int(layout.lines["first"][line]), int(layout.lines["length"][line])
    moves, station = [], INPUT
    for step in range(first, first + length + 1):
        target = int(np.where(routing.may_run[step], layout.times[step], NEVER).argmin())
        moves += [Move(0, step, station), Move(1, step, target)]
        station = target
    return Loop(routing, moves)


def loops_within(routing: Routing, moves: Sequence[Move]) -> Iterator[Loop]:
    """Stretches of a programme between two like moments, the short ones first."""
    layout = routing.layout
    contents: dict[Whereabouts, int] = defaultdict(int)
    moments: dict[frozenset[object], list[int]] = defaultdict(list)
    for index, move in enumerate(moves):
        contents[move.source] -= not move.is_raw_pick(layout)
        contents[move.target(layout.machines)] += move.station <= layout.machines
        if move.is_raw_pick(layout):
            moments[frozenset(item for item in contents.items() if item[1])].append(index + 1)
    seen = set()
    for apart in range(1, max(map(len, moments.values()), default=0)):
        for indices in moments.values():
            # Long stretches that overlap by much are nearly the same.
            for n in range(0, len(indices) - apart, apart // 2 + 1):
                stretch = tuple(moves[indices[n] : indices[n + apart]])
                if stretch not in seen:
                    seen.add(stretch)
                    yield Loop(routing, stretch)
