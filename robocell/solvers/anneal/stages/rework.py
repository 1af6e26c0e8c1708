"""Narrow beams over one stretch of a programme after the other."""

import numpy as np

from robocell.solvers.anneal.stages.beams import Beams
from robocell.solvers.anneal.turn import Moment, Turn
from robocell.solvers.beam.stretches import Reworker
from robocell.solvers.engine.programme import Programme

_STRETCH_LENGTH, _STRETCH_WIDTH = 70, 30
# A programme is given up if so many sweeps like its last would not bring it level with the best.
_SWEEPS_TO_CATCH_UP = 3


class Rework:
    """It takes its weights from `beams`. `gain` is the share of a makespan that it has saved."""

    def __init__(self, turn: Turn, random: np.random.Generator, beams: Beams) -> None:
        self._turn, self._random, self._beams = turn, random, beams
        self.gain = 0.0

    def smooth(self, rough: Programme) -> Programme:
        """For as long as it may catch up with the best."""
        turn, programme = self._turn, rough
        while turn.goes_on():
            before, programme = programme.score, self._sweep(programme)
            best, now = turn.shared.best.score, programme.score
            hoped = (b - _SWEEPS_TO_CATCH_UP * (a - b) for a, b in zip(before, now, strict=True))
            if now == before or tuple(hoped) > best:
                break
        return programme

    def run(self) -> None:
        while self._turn.goes_on():
            self._sweep(self._turn.shared.best)

    def _sweep(self, programme: Programme) -> Programme:
        turn, shared, random, beams = self._turn, self._turn.shared, self._random, self._beams
        work_per_move = turn.work_left / len(programme.moves)
        length = int(_STRETCH_LENGTH * 2 ** random.uniform(-1.3, 1.3))
        width = int(np.clip(work_per_move / 40, 5, _STRETCH_WIDTH * 2 ** random.uniform(-1, 3)))
        reworker = Reworker(shared.workload, shared.guide, programme)
        reworker.skip(int(random.integers(min(length, len(programme.moves)) // 2 + 1)), beams.blend)
        turn.pace.work += len(programme.moves)
        while not reworker.is_through and turn.goes_on():
            reworker.rework(length, width, beams.blends.varied(beams.blend), turn.goes_on)
            reworker.skip(length * 2 // 3, beams.blend)
            turn.report(Moment(programme.score.makespan))
        better = min(reworker.programme(), programme, key=lambda each: each.score)
        self.gain += 1 - better.score.makespan / programme.score.makespan
        shared.offer(better)
        return better
