"""How much of its budget one thread of a search has spent, by the clock or by its work."""

from robocell.solvers.control import Control

# Work is counted in robot moves played or weighed. An iteration takes about as long in any cell.
WORK_PER_ITERATION = 10
_FIRST_RATE_GUESS = 8e6


class Pace:
    """With a budget of `iterations`, nothing depends on the clock but the time limit itself."""

    def __init__(self, control: Control, iterations: int | None) -> None:
        self._control = control
        self._budget = iterations and iterations * WORK_PER_ITERATION
        self._started = control.elapsed
        self.work = 0

    @property
    def spent(self) -> float:
        return self.work / self._budget if self._budget else self._control.time_spent

    def work_in(self, share: float) -> float:
        """About how much gets done in that share of the budget."""
        if self._budget:
            return share * self._budget
        seconds = self._control.elapsed - self._started
        rate = self.work / seconds if self.work > _FIRST_RATE_GUESS / 100 else _FIRST_RATE_GUESS
        return share * self._control.search_seconds * rate
