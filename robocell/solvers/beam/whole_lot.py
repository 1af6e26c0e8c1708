"""Beams from the start to the end of the lot."""

from collections.abc import Callable

import numpy as np

from robocell.schedule.records import Ints, Score
from robocell.solvers.beam.beam import ANY_ORDER, Beam, Task
from robocell.solvers.beam.guide import first_node
from robocell.solvers.beam.kernels.estimate import Blend, Guide
from robocell.solvers.bounds.workload import Workload
from robocell.solvers.engine.programme import Programme, empty_cell, score_at
from robocell.solvers.engine.routing import NEVER

WORST = Score((1 << 63) - 1, NEVER, 0)


class WholeLot:
    """`moves` are those of any programme for the lot."""

    def __init__(self, workload: Workload, guide: Guide, moves: Ints) -> None:
        self._routing = routing = workload.routing
        task = Task(first_node(workload, guide), moves, empty_cell(), routing.parked_steps)
        self._beam = Beam(routing, guide, task)
        self._work_per_width = routing.moves * (4 + len(routing.layout.lines) / 30)

    @property
    def is_complete(self) -> bool:
        """Whether the last beam has tried every programme that could get below its limits."""
        return self._beam.is_complete

    @property
    def most_width(self) -> int:
        return self._beam.most_width

    def width_for(self, work: float) -> int:
        return min(int(work / self._work_per_width), self.most_width)

    def search(
        self,
        width: int,
        blend: Blend,
        limits: Score,
        go_on: Callable[[int], bool],
        raw_order: Ints = ANY_ORDER,
    ) -> Programme | None:
        """None if it was cut short, or found nothing below the limits."""
        beam, before = self._beam, self._beam.weighed
        ends = beam.search(width, blend, limits, go_on, raw_order)
        if not len(ends):
            return None
        self._work_per_width = (beam.weighed - before) / width
        row = int(np.lexsort((ends["changeovers"], ends["now"], ends["lateness"]))[0])
        score = score_at(self._routing, ends[row : row + 1])
        return Programme(self._routing, beam.moves_to(row), score) if score < limits else None
