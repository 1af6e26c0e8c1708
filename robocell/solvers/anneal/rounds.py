"""One thread of the general search. It works in rounds that grow, each from the best so far.

A round anneals over campaigns, runs beams over the whole lot, and reworks stretches of the best
programme. Whichever of the first two has done better gets most of the next round.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from robocell.schedule.records import Score
from robocell.solvers.anneal.shared import Shared
from robocell.solvers.beam.blends import Blends
from robocell.solvers.beam.kernels.estimate import Blend
from robocell.solvers.beam.stretches import Reworker
from robocell.solvers.beam.whole_lot import WORST, WholeLot
from robocell.solvers.campaigns.chain import PlanChain
from robocell.solvers.campaigns.cooling import PlanCooling
from robocell.solvers.engine.programme import Programme
from robocell.solvers.pace import Pace

_FIRST_ROUND_WORK, _GROWTH = 300_000, 3
_REWORK_SHARE, _MINOR_SHARE = 0.2, 0.1
_TUNING_SHARE, _NARROW_BEAMS = 0.4, 30
_STRETCH_LENGTH, _STRETCH_WIDTH = 50, 30
_NEARLY = 1.02
_STEPS_PER_COOLING = 40
_FIRST_WIDTH, _WIDENING = 100, 10
_WORK_PER_CALL = 100_000
# Once the makespan is proven, the search goes on for this long to save changeovers.
_WORK_ON_TIES = 3_000_000


class Moment(NamedTuple):
    """For the convergence chart. A beam has no temperature."""

    current: int
    temperature: float = 0.0
    acceptance: float = 0.0


class Rounds:
    def __init__(
        self, shared: Shared, pace: Pace, seeds: tuple[int, ...], report: Callable[[Moment], None]
    ) -> None:
        self._shared, self._board, self._pace, self._report = shared, shared.board, pace, report
        self._random = np.random.default_rng(seeds)
        self._blends = Blends(shared.workload, shared.guide, self._random)
        self._whole_lot = WholeLot(shared.workload, shared.guide, shared.best.moves)
        self._blend, self._beam_score = self._blends.first, WORST
        self._chain = PlanChain(shared.workload, shared.first_plan, *seeds)
        self._cooling = PlanCooling(shared.workload, shared.cooling)
        self._played = shared.first_programme
        self._end = 0.0
        self._proven_at: int | None = None

    def run(self) -> None:
        pace, routing = self._pace, self._shared.workload.routing
        length = (
            1.0
            if self._shared.cooling
            else max(_FIRST_ROUND_WORK, 10 * routing.moves) / pace.work_in(1)
        )
        while not self._is_over():
            begun = pace.spent
            if begun + (1 + _GROWTH / 2) * length > 1:
                length = 1 - begun
            for stage, share in self._stages():
                self._end = pace.spent + share * length
                if self._goes_on():
                    stage()
            length *= _GROWTH

    def widen(self) -> None:
        """Ever wider beams, until one has room for every state."""
        width, most = 0, self._whole_lot.most_width
        while width < most and not self._is_over():
            width = min(max(_WIDENING * width, _FIRST_WIDTH), most)
            self._run_beam(width, self._blend, self._board.score)

    def _stages(self) -> list[tuple[Callable[[], None], float]]:
        main, minor = 1 - _REWORK_SHARE - _MINOR_SHARE, _MINOR_SHARE
        if self._shared.cooling:
            return [(self._anneal, main + minor), (self._rework, _REWORK_SHARE)]
        if self._beam_score <= self._chain.best:
            return [(self._anneal, minor), (self._run_beams, main), (self._rework, _REWORK_SHARE)]
        return [(self._run_beams, minor), (self._anneal, main), (self._rework, _REWORK_SHARE)]

    def _is_over(self) -> bool:
        board, pace = self._board, self._pace
        if pace.spent >= 1 or self._shared.is_exhausted or board.is_called_off():
            return True
        if not board.is_proven:
            return False
        self._proven_at = self._proven_at or pace.work
        is_settled = board.score.changeovers <= self._shared.fewest_changeovers
        return is_settled or pace.work > self._proven_at + _WORK_ON_TIES

    def _goes_on(self, work: int = 0) -> bool:
        self._pace.work += work
        return self._pace.spent < self._end and not self._is_over()

    def _anneal(self) -> None:
        chain, pace, begun = self._chain, self._pace, self._pace.spent
        work = pace.work_in(self._end - begun)
        chain.restart(chain.best_plan)
        done = 0
        while self._goes_on(done):
            heat = self._cooling.heat((pace.spent - begun) / (self._end - begun), work)
            done = chain.run(heat, int(min(work / _STEPS_PER_COOLING, _WORK_PER_CALL)) + 1)
            if chain.best < self._played.score:
                self._played = chain.best_programme()
                self._shared.offer(self._played)
            self._report(Moment(chain.current.makespan, heat.temperature, chain.acceptance))

    def _run_beams(self) -> None:
        """Narrow beams look for good weights, and then one takes the rest of the time."""
        pace, lot = self._pace, self._whole_lot
        work = pace.work_in(self._end - pace.spent)
        tuned_by = pace.spent + _TUNING_SHARE * (self._end - pace.spent)
        narrow = lot.width_for(_TUNING_SHARE * work / _NARROW_BEAMS)
        blend, best = self._blend, WORST
        while narrow and pace.spent < tuned_by and self._goes_on():
            score = self._run_beam(narrow, blend, WORST)
            if score <= best:
                self._blend, best = blend, score
            blend = self._blends.varied(self._blend)
        width = lot.width_for(0.9 * pace.work_in(self._end - pace.spent))
        if width > narrow and self._goes_on():
            self._run_beam(width, self._blend, self._board.score)

    def _run_beam(self, width: int, blend: Blend, limits: Score) -> Score:
        def goes_on(work: int) -> bool:
            """A beam that is cut short yields nothing, so it may run into the next stage."""
            self._pace.work += work
            self._report(Moment(min(self._beam_score, self._played.score).makespan))
            return not self._is_over()

        programme = self._whole_lot.search(width, blend, limits, goes_on)
        if programme:
            self._beam_score = min(self._beam_score, programme.score)
            self._shared.offer(programme)
        if self._whole_lot.is_complete:
            self._shared.note_proof(programme.score if programme else limits)
        return programme.score if programme else WORST

    def _rework(self) -> None:
        """A new plan's programme is rough, so it gets its turn even if it is a little behind."""
        shared, pace, end = self._shared, self._pace, self._end
        best, rough = shared.best.score, self._played.score
        if (
            rough not in shared.reworked
            and rough.lateness <= best.lateness * _NEARLY
            and rough.makespan < best.makespan * _NEARLY
        ):
            shared.reworked.add(rough)
            programme = self._played
            self._end = (pace.spent + end) / 2
            while self._goes_on():
                programme = self._sweep(programme)
            self._end = end
        while self._goes_on():
            self._sweep(shared.best)

    def _sweep(self, programme: Programme) -> Programme:
        shared, random, pace = self._shared, self._random, self._pace
        work_per_move = pace.work_in(self._end - pace.spent) / len(programme.moves)
        length = int(_STRETCH_LENGTH * 2 ** random.uniform(-1, 1))
        width = int(np.clip(work_per_move / 20, 5, _STRETCH_WIDTH * 2 ** random.uniform(-1, 3)))
        reworker = Reworker(shared.workload, shared.guide, programme)
        reworker.skip(int(random.integers(min(length, len(programme.moves)) // 2)), self._blend)
        while not reworker.is_through and self._goes_on():
            reworker.rework(length, width, self._blends.varied(self._blend), self._goes_on)
            reworker.skip(length // 2, self._blend)
            self._report(Moment(programme.score.makespan))
        programme = min(reworker.programme(), programme, key=lambda each: each.score)
        shared.offer(programme)
        return programme
