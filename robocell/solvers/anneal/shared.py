"""What the threads of the general search share: its tables, its start and its best programme."""

import threading

from robocell.schedule.records import Score
from robocell.solvers.beam.guide import guide_of
from robocell.solvers.board import Board
from robocell.solvers.campaigns.planner import best_sensible_plan, due_first, longest_first
from robocell.solvers.campaigns.player import Player, plan_of
from robocell.solvers.case import Case
from robocell.solvers.control import Control
from robocell.solvers.engine.programme import Programme
from robocell.solvers.instance import even_mix
from robocell.solvers.lpt.search import baseline, single_parts
from robocell.solvers.settings import Cooling

# A longer plan is too slow to edit.
_MOST_CAMPAIGNS = 2000


class Shared:
    def __init__(self, case: Case, control: Control, cooling: Cooling | None) -> None:
        self.workload, self.cooling = case.workload, cooling
        self.guide = guide_of(self.workload)
        self._splits = case.splits
        self._lock = threading.Lock()
        routing = self.workload.routing
        lines = routing.layout.lines
        orders = [longest_first(routing), *([due_first(routing)] if lines["weight"].any() else [])]
        plans = [best_sensible_plan(self.workload, order) for order in orders]
        if not routing.layout.with_setups:
            mixed = plan_of(routing, orders[0][even_mix(lines["units"][orders[0]])], 1)
            plans.append((mixed, Player(routing, len(mixed)).play(mixed)))
        plans.sort(key=lambda plan: plan[1].score)
        self.best = plans[0][1]
        self.first_plan, self.first_programme = min(
            plans, key=lambda plan: len(plan[0]) > max(_MOST_CAMPAIGNS, len(lines))
        )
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

    def note_proof(self, least: Score) -> None:
        """No schedule of whole parts has a lower score."""
        self.is_exhausted = True
        if not self._splits:
            self.board.raise_bound(least.makespan, least.lateness)
