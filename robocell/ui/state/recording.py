"""The best schedule of a search as it stood, for watching it live and for playing it back."""

import time
from bisect import bisect_right

from robocell.problem.model import Problem, operations_in
from robocell.schedule.check import check_schedule
from robocell.schedule.timeline import Timeline
from robocell.solvers.control import Snapshot

_FEWEST_KEPT, _MOST_KEPT = 6, 200
_OPERATIONS_KEPT = 600_000
# Building a schedule takes time from the search, so it gets at most this share of it.
_WATCHING_SHARE = 0.1
# Above this, checking one takes as long as a short search, so the first one waits its turn too.
_SLOW_OPERATIONS, _FIRST_REST_SECONDS = 100_000, 10


class Recording:
    """Keeps the moments at which the best schedule changed. A large lot keeps fewer."""

    def __init__(self, problem: Problem, allow_split: bool) -> None:
        self._allow_split = allow_split
        self._room = min(max(_OPERATIONS_KEPT // operations_in(problem), _FEWEST_KEPT), _MOST_KEPT)
        # Replaced and never changed, as the page reads it while the search adds to it.
        self.snapshots: tuple[Snapshot, ...] = ()
        self._built: tuple[Snapshot, Timeline] | None = None
        is_slow = operations_in(problem) > _SLOW_OPERATIONS
        self._rests_until = time.monotonic() + _FIRST_REST_SECONDS * is_slow

    def add(self, snapshot: Snapshot) -> None:
        kept = list(self.snapshots)
        if kept and kept[-1].progress.best == snapshot.progress.best:
            return
        kept.append(snapshot)
        if len(kept) > self._room:
            at = [each.progress.evaluations for each in kept]
            del kept[min(range(1, len(kept) - 1), key=lambda n: at[n + 1] - at[n - 1])]
        self.snapshots = tuple(kept)

    def latest(self) -> Timeline | None:
        if time.monotonic() < self._rests_until:
            return self._built[1] if self._built else None
        return self._timeline(self.snapshots[-1]) if self.snapshots else None

    def after(self, evaluations: int) -> Timeline:
        later = bisect_right(self.snapshots, evaluations, key=lambda s: s.progress.evaluations)
        return self._timeline(self.snapshots[max(later - 1, 0)])

    def _timeline(self, snapshot: Snapshot) -> Timeline:
        built = self._built
        if built is None or built[0] is not snapshot:
            begun = time.monotonic()
            schedule = snapshot.schedule()
            check_schedule(schedule, allow_split=self._allow_split)
            built = self._built = snapshot, Timeline(schedule)
            self._rests_until = begun + (time.monotonic() - begun) / _WATCHING_SHARE
        return built[1]
