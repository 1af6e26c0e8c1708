"""Beams over the whole lot."""

import numpy as np

from robocell.schedule.records import Ints, Score
from robocell.solvers.anneal.turn import Moment, Turn
from robocell.solvers.beam.beam import ANY_ORDER
from robocell.solvers.beam.blends import Blends
from robocell.solvers.beam.kernels.estimate import Blend
from robocell.solvers.beam.whole_lot import WORST, WholeLot
from robocell.solvers.engine.programme import Programme

_TUNING_SHARE, _NARROW_BEAMS = 0.4, 30
_FIRST_WIDTH, _WIDENING = 100, 10


class Beams:
    def __init__(self, turn: Turn, random: np.random.Generator) -> None:
        self._turn, shared = turn, turn.shared
        self._lot = WholeLot(shared.workload, shared.guide, shared.best.moves)
        self.blends = Blends(shared.workload, shared.guide, random)
        self.blend = self.blends.first
        self.best: Programme | None = None

    def run(self, raw_order: Ints = ANY_ORDER) -> None:
        """Narrow beams look for good weights, and then one takes the rest of the turn."""
        turn, lot = self._turn, self._lot
        with turn.only(_TUNING_SHARE):
            narrow = lot.width_for(turn.work_left / _NARROW_BEAMS)
            blend, best = self.blend, WORST
            for _ in range(2 * _NARROW_BEAMS if narrow else 0):
                if not turn.goes_on():
                    break
                score = self._search(narrow, blend, WORST, raw_order)
                if score <= best:
                    self.blend, best = blend, score
                blend = self.blends.varied(self.blend)
        width = lot.width_for(0.9 * turn.work_left)
        if width > narrow and turn.goes_on():
            limits = WORST if len(raw_order) else turn.shared.board.score
            self._search(width, self.blend, limits, raw_order)

    def widen(self) -> None:
        """Ever wider beams, until one has room for every state."""
        width, most = 0, self._lot.most_width
        while width < most and not self._turn.search_is_over():
            width = min(max(_WIDENING * width, _FIRST_WIDTH), most)
            self._search(width, self.blend, self._turn.shared.board.score, ANY_ORDER)

    def _search(self, width: int, blend: Blend, limits: Score, raw_order: Ints) -> Score:
        turn, shared = self._turn, self._turn.shared

        def goes_on(work: int) -> bool:
            """A beam that is cut short yields nothing, so it may run into the next turn."""
            turn.pace.work += work
            turn.report(Moment((self.best or shared.first_programme).score.makespan))
            return not turn.search_is_over()

        found = self._lot.search(width, blend, limits, goes_on, raw_order)
        if found:
            self.best = self.best if self.best and self.best.score < found.score else found
            shared.offer(found)
        if self._lot.is_complete:
            shared.note_proof(found.score if found else limits)
        return found.score if found else WORST
