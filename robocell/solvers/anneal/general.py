"""The tuned annealing for any problem: rounds of search on each core."""

from functools import cache

import numpy as np

from robocell.problem.values import MS_PER_SECOND
from robocell.solvers.anneal.rounds import Rounds
from robocell.solvers.anneal.shared import Shared
from robocell.solvers.anneal.turn import Moment, Turn
from robocell.solvers.beam.blends import Blends
from robocell.solvers.beam.stretches import Reworker
from robocell.solvers.beam.whole_lot import WORST, WholeLot
from robocell.solvers.campaigns.chain import PlanChain
from robocell.solvers.campaigns.planner import best_sensible_plan, longest_first
from robocell.solvers.case import SAMPLE, Case
from robocell.solvers.control import Control
from robocell.solvers.insertion.chain import QueueChain, suits_insertion
from robocell.solvers.pace import WORK_PER_ITERATION, Pace
from robocell.solvers.settings import Settings

_REPORTS = 400


class GeneralAnnealing:
    def __init__(self, case: Case, settings: Settings, control: Control) -> None:
        self._settings, self._control = settings, control
        self.shared = Shared(case, control, settings)
        self.board = self.shared.board
        self._paces: list[Pace] = []

    @property
    def evaluations(self) -> int:
        return 1 + sum(pace.work for pace in self._paces) // WORK_PER_ITERATION

    def cool_for(self, iterations: int) -> None:
        self._rounds(0, iterations).run()

    def cool_in_time(self, number: int) -> None:
        self._rounds(number, None).run()

    def try_everything(self, iterations: int | None = None) -> None:
        self._rounds(0, iterations).beams.widen()

    def _rounds(self, number: int, iterations: int | None) -> Rounds:
        pace = Pace(self._control, iterations)
        self._paces.append(pace)
        reported_at = 0.0

        def report(moment: Moment) -> None:
            nonlocal reported_at
            # Early on, reports come as often as the search has news.
            if number == 0 and pace.spent >= min(1.1 * reported_at, reported_at + 1 / _REPORTS):
                reported_at = pace.spent
                board, temperature = self.board, moment.temperature / MS_PER_SECOND
                figures = (
                    moment.current,
                    board.makespan,
                    board.bound,
                    temperature,
                    moment.acceptance,
                )
                self._control.report(pace.spent, self.evaluations, *figures, board.draft)

        return Rounds(Turn(self.shared, pace, report), (self._settings.seed, number))


def compile_for(case: Case) -> None:
    _compile_kernels()
    if suits_insertion(case.workload.routing):
        _compile_insertion()


@cache
def _compile_kernels() -> None:
    case = Case(SAMPLE)
    shared = Shared(case, Control(0, None, 1, None, None), Settings())
    PlanChain(case.workload, shared.first_plan, 0)
    blend = Blends(case.workload, shared.guide, np.random.default_rng(0)).first
    WholeLot(case.workload, shared.guide, shared.best.moves).search(1, blend, WORST, bool)
    Reworker(case.workload, shared.guide, shared.best).skip(1, blend)
    shared.best.schedule()


@cache
def _compile_insertion() -> None:
    workload = Case(SAMPLE).workload
    QueueChain(best_sensible_plan(workload, longest_first(workload.routing))[1], 0)
