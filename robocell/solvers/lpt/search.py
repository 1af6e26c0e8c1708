"""The baselines, for any problem.

LPT takes the longest part first or, with routes or changeovers, the longest line. EDD takes the
line that is due first, and is LPT where there are no due times.
"""

from functools import partial
from typing import NamedTuple

from robocell.schedule.records import Score
from robocell.solvers.case import SAMPLE, Case
from robocell.solvers.control import Control, Draft, Outcome
from robocell.solvers.instance import Instance
from robocell.solvers.lpt.single_parts import lpt_moves
from robocell.solvers.moves import timed_schedule
from robocell.solvers.settings import Settings


class Baseline(NamedTuple):
    score: Score
    draft: Draft


def single_parts(case: Case) -> Instance | None:
    """The instance, if LPT takes its parts one by one. That needs no compiled code."""
    instance = case.instance
    return instance if instance and instance.is_faithful and not instance.setups.any() else None


def baseline(case: Case, method: str = "lpt") -> Baseline:
    if instance := single_parts(case):
        moves, makespan = lpt_moves(instance)
        return Baseline(Score(0, makespan, 0), partial(timed_schedule, instance, moves))
    return _by_lines(case, method)


def compile_for(case: Case) -> None:
    if not single_parts(case):
        _by_lines(Case(SAMPLE), "lpt").draft()


def _by_lines(case: Case, method: str) -> Baseline:
    # Importing Numba takes a noticeable time.
    from robocell.solvers.campaigns.planner import best_sensible_plan, due_first, longest_first

    in_order = due_first if method == "edd" else longest_first
    programme = best_sensible_plan(case.workload, in_order(case.workload.routing))[1]
    return Baseline(programme.score, programme.schedule)


def search(case: Case, settings: Settings, _control: Control) -> Outcome:
    bound, lateness_bound = case.quick_bounds
    return Outcome(baseline(case, settings.method).draft(), bound, 1, lateness_bound=lateness_bound)
