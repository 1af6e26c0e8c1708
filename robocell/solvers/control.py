"""One mechanism for the time limit, the Stop button and progress reports."""

import math
import os
import time
from collections.abc import Callable, Collection
from concurrent.futures import FIRST_EXCEPTION, Future, wait
from typing import NamedTuple

from robocell.problem.values import to_seconds
from robocell.schedule.records import Schedule
from robocell.schedule.result import Progress

Stop = Callable[[], bool]
# Builds a schedule. A search finds many, and few are ever looked at.
Draft = Callable[[], Schedule]

_HISTORY_POINTS = 600
_GLANCE_SECONDS = 0.05
# Searches leave this much of the time limit for timing and checking the schedule.
_WRAP_UP_SECONDS_PER_OPERATION = 6e-6


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def wait_for(futures: Collection[Future[None]], give_up: Stop = bool) -> None:
    """In short waits, as Ctrl-C does not interrupt a long one on Windows. Raises their errors."""
    while not give_up():
        done, waiting = wait(futures, _GLANCE_SECONDS, FIRST_EXCEPTION)
        for future in done:
            future.result()
        if not waiting:
            return


class Outcome(NamedTuple):
    """What a method found, before the checker has seen it."""

    schedule: Schedule
    lower_bound: int
    evaluations: int = 0
    notes: tuple[str, ...] = ()
    lateness_bound: int = 0


class Snapshot(NamedTuple):
    """A moment of a search, with its best schedule. That has not passed the checker yet."""

    progress: Progress
    schedule: Draft


class Control:
    def __init__(
        self,
        started: float,
        time_limit: float | None,
        operations: int,
        stop: Stop | None,
        on_progress: Callable[[Progress], None] | None,
        on_snapshot: Callable[[Snapshot], None] | None = None,
    ) -> None:
        self.started = started
        limit = time_limit or math.inf
        self.search_seconds = max(limit - operations * _WRAP_UP_SECONDS_PER_OPERATION, limit / 2)
        self.stopped = False
        self._stop = stop
        self._on_progress = on_progress
        self._on_snapshot = on_snapshot
        self._history: list[Progress] = []
        self.latest: Progress | None = None
        self._reports = 0
        self._keep_every = 1

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self.started

    @property
    def time_spent(self) -> float:
        """The share of the search's time that is gone. It stays 0 when there is no limit."""
        return self.elapsed / self.search_seconds

    @property
    def history(self) -> tuple[Progress, ...]:
        if self.latest is None or self.latest is self._history[-1]:
            return tuple(self._history)
        return (*self._history, self.latest)

    def should_stop(self) -> bool:
        if self._stop and self._stop():
            self.stopped = True
        return self.stopped or self.time_spent >= 1

    def report(
        self,
        fraction: float,
        evaluations: int,
        current: int,
        best: int,
        lower_bound: int,
        temperature: float,
        acceptance: float,
        schedule: Draft | None = None,
    ) -> None:
        """Takes makespans in milliseconds and the temperature in seconds.

        `schedule` must build the best schedule as it is now, however much later it is called.
        """
        self.latest = Progress(
            self.elapsed,
            min(max(fraction, self.time_spent), 1.0),
            evaluations,
            to_seconds(current),
            to_seconds(best),
            to_seconds(lower_bound),
            temperature,
            acceptance,
        )
        if self._reports % self._keep_every == 0:
            if len(self._history) == _HISTORY_POINTS:
                del self._history[1::2]
                self._keep_every *= 2
            self._history.append(self.latest)
        self._reports += 1
        if self._on_progress:
            self._on_progress(self.latest)
        if self._on_snapshot and schedule:
            self._on_snapshot(Snapshot(self.latest, schedule))
