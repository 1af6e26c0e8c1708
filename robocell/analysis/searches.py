"""What comparisons of many searches share: their figures, and the best schedule that they meet."""

import threading
from collections.abc import Sequence
from typing import NamedTuple, Self, TypeVar

from robocell.analysis.batch import Batch, Task
from robocell.problem.model import Problem, may_split
from robocell.problem.values import to_seconds
from robocell.schedule.orders import on_time
from robocell.schedule.records import Itinerary
from robocell.schedule.result import Progress, Result, best_of, lateness_in_seconds
from robocell.schedule.timeline import timeline_of
from robocell.solvers.case import Case
from robocell.solvers.head_start import head_start
from robocell.solvers.settings import Settings
from robocell.solvers.tuning import Tuning

T = TypeVar("T")

_SHORTEST_SOLVE = 0.4
_SECONDS_PER_UNIT = 1e-4


class Figures(NamedTuple):
    """A checked schedule in numbers. `on_time` counts the orders that meet their due date."""

    makespan: float
    lower_bound: float
    lateness: float = 0
    lateness_bound: float = 0
    on_time: int = 0

    @classmethod
    def of(cls, result: Result) -> Self:
        met, _ = on_time(timeline_of(result))
        return cls(result.makespan, result.lower_bound, result.lateness, result.lateness_bound, met)


def rank(schedule: Result | Figures) -> tuple[float, float]:
    """Lower is better."""
    return schedule.lateness, schedule.makespan


class Best:
    """The best of the schedules for one problem that any thread offers."""

    def __init__(self) -> None:
        self.result: Result | None = None
        self._lock = threading.Lock()

    def offer(self, result: Result) -> None:
        with self._lock:
            self.result = best_of([self.result or result, result])


class Searches(Batch[T]):
    """Its tasks offer `best` what they find for the user's own lot and cell."""

    def __init__(self, tasks: Sequence[Task[T]], best: Best) -> None:
        self.best = best
        super().__init__(tasks)


def settings_for(problem: Problem, tuning: Tuning) -> Settings:
    """The tuned annealing, which covers every cell and proves its gap, on one core a solve."""
    limit = max(tuning.time_limit or 0, problem.units * _SECONDS_PER_UNIT, _SHORTEST_SOLVE)
    return Settings("anneal", tuning.seed, limit, tuning.allow_split, workers=1)


def retimed(itinerary: Itinerary, problem: Problem, settings: Settings) -> Result | None:
    """The programme in this problem, with no search. None if it does not fit."""
    case = Case(problem, settings.allow_split)
    if not (start := head_start(case, itinerary)):
        return None
    bound, lateness_bound = case.quick_bounds
    makespan = to_seconds(start.score.makespan)
    return Result(
        start.draft(),
        settings.method,
        to_seconds(bound),
        settings.allow_split and may_split(problem),
        settings.seed,
        history=(Progress(0, 1, 1, makespan, makespan, to_seconds(bound), 0, 0),),
        lateness_bound=lateness_in_seconds(lateness_bound),
    )
