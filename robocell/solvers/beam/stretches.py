"""Improves a programme one stretch at a time: a beam reorders the stretch, and the rest follows."""

from collections.abc import Callable

import numpy as np

from robocell.problem.cell import INPUT
from robocell.schedule.records import Ints, Score
from robocell.solvers.beam.beam import Beam, Task
from robocell.solvers.beam.guide import first_node
from robocell.solvers.beam.kernels.estimate import Blend, Guide, advance_along
from robocell.solvers.bounds.workload import Workload
from robocell.solvers.engine.kernels.rules import STATE
from robocell.solvers.engine.programme import (
    Programme,
    decoded,
    empty_cell,
    played,
    programme_of,
    score_at,
)
from robocell.solvers.engine.routing import Table

# A new stretch is judged by so many of the moves after it.
_HORIZON = 4000
_ENDS_TRIED = 4
# Setting a beam up takes as long as weighing this many moves.
_SET_UP_WORK = 3000


class Reworker:
    """Works through a programme from the front."""

    def __init__(self, workload: Workload, guide: Guide, programme: Programme) -> None:
        routing, score = workload.routing, programme.score
        self._routing, self._guide = routing, guide
        self._moves = programme.moves.copy()
        self._limits = Score(score.lateness, score.makespan + 1, 0)
        self._node, self._position = first_node(workload, guide), 0
        self._parked = np.bincount(routing.parked_steps, minlength=len(routing.layout.steps))

    @property
    def is_through(self) -> bool:
        return self._position == len(self._moves)

    def programme(self) -> Programme:
        """On a lot that goes on beyond the horizon, it can be worse than the first."""
        return programme_of(self._routing, self._moves.copy())

    def skip(self, count: int, blend: Blend) -> None:
        passed = self._moves[self._position : self._position + count]
        self._node = self._after(passed, blend)
        self._position += len(passed)
        if self._routing.layout.parking:
            is_place, steps, stations = decoded(passed)
            np.add.at(self._parked, steps, (stations == INPUT) * (2 * is_place - 1))

    def rework(self, length: int, width: int, blend: Blend, go_on: Callable[[int], bool]) -> bool:
        """Whether the next `length` moves were replaced by better ones."""
        first, last = self._position, self._position + length
        old, rest = self._moves[first:last], self._moves[last : last + _HORIZON]
        end, parked = self._after(old, blend), np.flatnonzero(self._parked > 0)
        task = Task(self._node, old, end, parked.repeat(self._parked[parked]))
        beam = Beam(self._routing, self._guide, task)
        ends = beam.search(min(width, beam.most_width), blend, self._limits, go_on)
        fits = (ends["content"] == end["content"]).all(axis=1)
        fits &= (ends["held"] == end["held"]) & (ends["also_held"] == end["also_held"])
        rows = np.flatnonzero(fits)[:_ENDS_TRIED].tolist()
        go_on(_SET_UP_WORK + (1 + len(rows)) * len(rest) // 4)
        best, chosen = self._merit(end, rest), None
        for row in rows:
            if (merit := self._merit(ends[row : row + 1], rest)) < best:
                best, chosen = merit, row
        if chosen is None:
            return False
        new = beam.moves_to(chosen)
        if len(new) == len(old):
            self._moves[first:last] = new
        else:
            self._moves = np.concatenate([self._moves[:first], new, self._moves[last:]])
        return True

    def _after(self, moves: Ints, blend: Blend) -> Table:
        node = self._node.copy()
        advance_along(self._routing.layout, self._guide, blend, node, moves)
        return node

    def _merit(self, node: Table, rest: Ints) -> tuple[int, ...]:
        """Between equal scores, the stretch that ends sooner leaves more room for the next."""
        state = empty_cell()
        state[:] = node[list(STATE.names or ())]
        clocks = np.maximum(state["clock"], state["now"]).sum()
        return *score_at(self._routing, played(self._routing, state, rest)), int(clocks)
