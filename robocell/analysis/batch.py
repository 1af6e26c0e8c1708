"""The one way to run many solves: on a shared executor, with progress, Stop and partial results."""

import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Generic, TypeVar
from weakref import WeakSet

from robocell.solvers.control import Stop, available_cores

T = TypeVar("T")
Task = Callable[[Stop], T]

# Threads suffice, as the kernels and HiGHS release the GIL.
_executor = ThreadPoolExecutor(available_cores(), thread_name_prefix="robocell")
_batches: "WeakSet[Batch[Any]]" = WeakSet()


class Batch(Generic[T]):
    """Starts at once, and keeps no more than `width` of its tasks in the executor's queue.

    Each finished task queues the next one behind everybody else's, so batches take turns.
    A task that Stop interrupts is dropped, since a search cut short would skew a comparison.
    """

    def __init__(self, tasks: Sequence[Task[T]], width: int | None = None) -> None:
        self.total = len(tasks)
        self.started = False
        self.stopped = False
        self.error: Exception | None = None
        self._waiting: Iterator[tuple[int, Task[T]]] = enumerate(tasks)
        self._results: dict[int, T] = {}
        self._lock = threading.Lock()
        self._ended = threading.Event()
        self._in_flight = width or available_cores()
        _batches.add(self)
        for _ in range(self._in_flight):
            self._queue_next()

    @property
    def done(self) -> int:
        return len(self._results)

    @property
    def running(self) -> bool:
        return not self._ended.is_set() and (self.started or not self.stopped)

    @property
    def results(self) -> list[T]:
        """Those so far, in the order of the tasks."""
        with self._lock:
            return [self._results[index] for index in sorted(self._results)]

    def stop(self) -> None:
        self.stopped = True

    def wait(self, seconds: float | None = None) -> bool:
        """Whether the batch has ended. A task's error is raised here."""
        ended = self._ended.wait(seconds)
        if self.error:
            raise self.error
        return ended

    def _queue_next(self) -> None:
        with self._lock:
            if not self.stopped and (entry := next(self._waiting, None)):
                _executor.submit(self._run, *entry)
                return
            self._in_flight -= 1
            if not self._in_flight:
                self._waiting = iter(())
                self._ended.set()

    def _run(self, index: int, task: Task[T]) -> None:
        try:
            if not self.stopped:
                self.started = True
                result = task(lambda: self.stopped)
                with self._lock:
                    if not self.stopped:
                        self._results[index] = result
        except Exception as error:
            self.error, self.stopped = error, True
        finally:
            self._queue_next()


def stop_all() -> None:
    """Python waits for the executor's threads before it exits."""
    for batch in list(_batches):
        batch.stop()
