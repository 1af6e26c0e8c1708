"""What the threads of one solve share: the best schedule, the best bounds, and when to stop."""

import threading

from robocell.schedule.records import Score
from robocell.solvers.control import Control, Draft, Outcome


class Board:
    """`bound` is for the makespan of any schedule with no more lateness than the best."""

    def __init__(self, control: Control, score: Score, draft: Draft, bound: int) -> None:
        self.control = control
        self.score, self.draft = score, draft
        self.bound, self.lateness_bound = bound, 0
        self.closed = threading.Event()
        self._lock = threading.Lock()

    @property
    def makespan(self) -> int:
        return self.score.makespan

    @property
    def is_proven(self) -> bool:
        return self.makespan <= self.bound and self.score.lateness <= self.lateness_bound

    def offer(self, score: Score, draft: Draft) -> None:
        with self._lock:
            if score < self.score:
                self.score, self.draft = score, draft

    def raise_bound(self, bound: int, lateness_bound: int = 0) -> None:
        with self._lock:
            self.bound = max(self.bound, bound)
            self.lateness_bound = max(self.lateness_bound, lateness_bound)

    def is_called_off(self) -> bool:
        return self.closed.is_set() or self.control.should_stop()

    def is_over(self) -> bool:
        return self.is_proven or self.is_called_off()

    def outcome(self, evaluations: int) -> Outcome:
        return Outcome(self.draft(), self.bound, evaluations, lateness_bound=self.lateness_bound)
