"""What the threads of one solve share: the best programme, the best bound, and when to stop."""

import threading
from collections.abc import Callable

from robocell.schedule.records import Ints
from robocell.solvers.control import Control


class Board:
    def __init__(self, control: Control, moves: Ints, makespan: int, bound: int) -> None:
        self.control = control
        self.makespan = makespan
        self.bound = bound
        self.closed = threading.Event()
        # Genes that the chains should take up if they have nothing better, with their makespan.
        self.lead: tuple[Ints, int] | None = None
        self._moves: Callable[[], Ints] = lambda: moves
        self._lock = threading.Lock()

    @property
    def moves(self) -> Ints:
        return self._moves()

    def offer(self, makespan: int, moves: Callable[[], Ints]) -> None:
        """Only the last programme to be accepted is ever asked for its moves."""
        with self._lock:
            if makespan < self.makespan:
                self.makespan, self._moves = makespan, moves

    def raise_bound(self, bound: int) -> None:
        with self._lock:
            self.bound = max(self.bound, bound)

    def is_over(self) -> bool:
        return self.makespan <= self.bound or self.closed.is_set() or self.control.should_stop()
