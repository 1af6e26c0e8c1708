"""What the threads of the general search share: its tables, its start and its best programme."""

import threading
from collections.abc import Iterator

from robocell.schedule.records import Score
from robocell.solvers.beam.guide import guide_of
from robocell.solvers.board import Board
from robocell.solvers.bounds.workload import Workload
from robocell.solvers.campaigns.balance import balanced_plan, is_a_matter_of_sums
from robocell.solvers.campaigns.planner import best_sensible_plan, due_first, longest_first
from robocell.solvers.campaigns.player import Player, plan_of, with_work_under_way
from robocell.solvers.case import Case, HeadStart
from robocell.solvers.control import Control
from robocell.solvers.engine.programme import Programme
from robocell.solvers.engine.routing import Table
from robocell.solvers.instance import even_mix
from robocell.solvers.lpt.search import baseline, single_parts
from robocell.solvers.settings import Settings

# A longer plan is too slow to edit.
_MOST_CAMPAIGNS = 2000


class Shared:
    def __init__(self, case: Case, control: Control, settings: Settings) -> None:
        self.workload, self.cooling = case.workload, settings.cooling
        self.guide = guide_of(self.workload)
        self._splits = case.splits
        self._lock = threading.Lock()
        routing = self.workload.routing
        plans = sorted(_first_plans(self.workload, settings.seed), key=lambda plan: plan[1].score)
        self.best = plans[0][1]
        longest = max(_MOST_CAMPAIGNS, len(routing.layout.lines))
        self.first_plan, self.first_programme = next(p for p in plans if len(p[0]) <= longest)
        bound, lateness_bound = case.quick_bounds
        self.board = Board(control, self.best.score, self.best.schedule, bound)
        self.board.raise_bound(bound, lateness_bound)
        if single_parts(case):
            self.board.offer(*baseline(case))
        self.fewest_changeovers = self.workload.fewest_changeovers()
        self.reworked: set[Score] = set()
        self.is_exhausted = False

    def offer(self, programme: Programme) -> None:
        with self._lock:
            if programme.score <= self.best.score:
                self.best = programme
        self.board.offer(programme.score, programme.schedule)

    def take_up(self, start: HeadStart) -> None:
        if start.moves is not None:
            self.offer(Programme(self.workload.routing, start.moves, start.score))
        self.board.offer(start.score, start.draft)

    def note_proof(self, least: Score) -> None:
        """No schedule of whole parts has a lower score."""
        self.is_exhausted = True
        if not self._splits:
            self.board.raise_bound(least.makespan, least.lateness)


def _first_plans(workload: Workload, seed: int) -> Iterator[tuple[Table, Programme]]:
    """The baselines and, without changeovers, plans of single units."""
    routing = workload.routing
    lines, longest = routing.layout.lines, longest_first(routing)
    yield best_sensible_plan(workload, longest)
    if lines["weight"].any():
        yield best_sensible_plan(workload, due_first(routing))
    plans = [balanced_plan(workload, longest, seed)] if is_a_matter_of_sums(routing) else []
    if not routing.layout.with_setups:
        singles = plan_of(routing, longest[even_mix(lines["raw"][longest])], 1)
        plans.append(with_work_under_way(routing, singles))
    for plan in plans:
        yield plan, Player(routing, len(plan)).play(plan)
