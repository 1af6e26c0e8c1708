"""The share of one thread's budget that a search has, and what it can do with it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from robocell.solvers.anneal.shared import Shared
from robocell.solvers.pace import Pace

_STEPS_PER_COOLING = 40
_WORK_PER_CALL = 100_000
# Once the makespan is proven, the search goes on for this long to save changeovers.
_WORK_ON_TIES = 3_000_000


class Moment(NamedTuple):
    """For the convergence chart. A beam has no temperature."""

    current: int
    temperature: float = 0.0
    acceptance: float = 0.0


class Turn:
    """It lasts until the share `end` of the budget is spent."""

    def __init__(self, shared: Shared, pace: Pace, report: Callable[[Moment], None]) -> None:
        self.shared, self.pace, self.report = shared, pace, report
        self.end = 1.0
        self._proven_at: int | None = None

    @property
    def work_left(self) -> float:
        return self.pace.work_in(self.end - self.pace.spent)

    def search_is_over(self) -> bool:
        board, pace = self.shared.board, self.pace
        if pace.spent >= 1 or self.shared.is_exhausted or board.is_called_off():
            return True
        if not board.is_proven:
            return False
        self._proven_at = self._proven_at or pace.work
        is_settled = board.score.changeovers <= self.shared.fewest_changeovers
        return is_settled or pace.work > self._proven_at + _WORK_ON_TIES

    def goes_on(self, work: int = 0) -> bool:
        self.pace.work += work
        return self.pace.spent < self.end and not self.search_is_over()

    @contextmanager
    def only(self, share: float) -> Iterator[None]:
        """Of what is left."""
        end, spent = self.end, self.pace.spent
        self.end = spent + share * (end - spent)
        yield
        self.end = end

    def cooling(self) -> Iterator[tuple[float, int]]:
        """How far the turn has come, from 0 to 1, and how much work to do at that point."""
        begun, step = self.pace.spent, min(self.work_left / _STEPS_PER_COOLING, _WORK_PER_CALL)
        while self.goes_on():
            yield (self.pace.spent - begun) / (self.end - begun), int(step) + 1
