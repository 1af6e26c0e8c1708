"""Narrow beams over one stretch of a programme after the other."""

from collections.abc import Iterable

import numpy as np

from robocell.solvers.anneal.stages.beams import Beams
from robocell.solvers.anneal.turn import Moment, Turn
from robocell.solvers.beam.stretches import Reworker
from robocell.solvers.engine.programme import Programme

_STRETCH_LENGTH, _STRETCH_WIDTH = 50, 30
_NEARLY = 1.02


class Rework:
    """It takes its weights from `beams`."""

    def __init__(self, turn: Turn, random: np.random.Generator, beams: Beams) -> None:
        self._turn, self._random, self._beams = turn, random, beams
        self.has_paid = True

    def run(self, rough: Iterable[Programme]) -> None:
        """A rough programme gets its turn even if it is a little behind the best."""
        turn, shared = self._turn, self._turn.shared
        best, self.has_paid = shared.best.score, False
        for programme in rough:
            score = programme.score
            if (
                score not in shared.reworked
                and score.lateness <= best.lateness * _NEARLY
                and score.makespan < best.makespan * _NEARLY
            ):
                shared.reworked.add(score)
                with turn.only(0.5):
                    while turn.goes_on():
                        programme = self._sweep(programme)
        while turn.goes_on():
            self._sweep(shared.best)

    def _sweep(self, programme: Programme) -> Programme:
        turn, shared, random, beams = self._turn, self._turn.shared, self._random, self._beams
        work_per_move = turn.work_left / len(programme.moves)
        length = int(_STRETCH_LENGTH * 2 ** random.uniform(-1, 1))
        width = int(np.clip(work_per_move / 20, 5, _STRETCH_WIDTH * 2 ** random.uniform(-1, 3)))
        reworker = Reworker(shared.workload, shared.guide, programme)
        reworker.skip(int(random.integers(min(length, len(programme.moves)) // 2 + 1)), beams.blend)
        turn.pace.work += len(programme.moves)
        while not reworker.is_through and turn.goes_on():
            reworker.rework(length, width, beams.blends.varied(beams.blend), turn.goes_on)
            reworker.skip(length // 2, beams.blend)
            turn.report(Moment(programme.score.makespan))
        reworked = reworker.programme()
        self.has_paid |= reworked.score < programme.score
        programme = min(reworked, programme, key=lambda each: each.score)
        shared.offer(programme)
        return programme
