"""One comparison of methods on one problem, which goes on while pages come and go."""

import itertools
import time
from collections.abc import Mapping
from functools import partial
from weakref import WeakKeyDictionary

from robocell.analysis.batch import Batch
from robocell.problem.model import Problem, has_due_dates
from robocell.schedule.caveats import with_caveats
from robocell.schedule.findings import BASELINES
from robocell.schedule.result import METHOD_LABELS, Progress, Result
from robocell.schedule.timeline import Timeline
from robocell.solvers.control import Stop
from robocell.solvers.coverage import baseline_for, obstacle
from robocell.solvers.settings import RANDOM
from robocell.solvers.solve import compile_for, solve_with
from robocell.solvers.tuning import Tuning
from robocell.ui import warm_up
from robocell.ui.state.recording import Recording

# Loading compiled code takes less than this, so a longer wait is the compiler's.
_LOADING_SECONDS = 1.5
# Above this, the paper's cooling takes longer than the tuned annealing, so it goes second.
_QUICK_PAPER_EVALUATIONS = 1.2e8
ANNEALERS = ("paper", "anneal")

_numbers = itertools.count()
# A result that a later run keeps can still be played back there.
_recordings: WeakKeyDictionary[Result, Recording] = WeakKeyDictionary()


def line_up(problem: Problem, tuning: Tuning) -> tuple[list[str], dict[str, str]]:
    """The methods that run, and why the others do not. The tuned annealing stands in for those.

    Either baseline stands for the one that suits the lot.
    """
    obstacles = {m: why for m in tuning.methods if (why := obstacle(problem, m))}
    wanted = {*tuning.methods, *(["anneal"] if obstacles else [])} - set(obstacles)
    wanted = {baseline_for(problem) if method in BASELINES else method for method in wanted}
    return [method for method in METHOD_LABELS if method in wanted], obstacles


def is_paper_quick(problem: Problem, tuning: Tuning) -> bool:
    """Whether its cooling takes about a second or less."""
    settings = tuning.settings_for("paper")
    assert settings.cooling
    iterations = settings.cooling.levels * (settings.iterations_per_temperature or problem.units)
    iterations = min(iterations, settings.iterations or iterations)
    tried = 1 if tuning.neighbourhood == RANDOM else 4
    return tried * iterations * problem.units <= _QUICK_PAPER_EVALUATIONS


class Run:
    """The baseline is solved at once. Results that are `kept` are not solved again."""

    def __init__(
        self,
        problem: Problem,
        tuning: Tuning,
        kept: Mapping[str, Result],
        caveats: tuple[str, ...] = (),
    ) -> None:
        self.problem, self.tuning, self._caveats = problem, tuning, caveats
        self._begun = time.monotonic()
        self.number = next(_numbers)
        self.methods, self.obstacles = line_up(problem, tuning)
        self.results = dict(kept)
        rule = baseline_for(problem)
        self.baseline = kept.get(rule) or with_caveats(
            solve_with(problem, tuning.settings_for(rule)), caveats
        )
        self.results[rule] = self.baseline
        self.progress: dict[str, list[Progress]] = {}
        self._recordings: dict[str, Recording] = {}
        self.searching: str | None = None
        self._preparing_since: float | None = None
        waiting = [method for method in self.methods if method not in self.results]
        if not is_paper_quick(problem, tuning):
            waiting.sort(key=lambda method: method == "paper")
        self.batch = Batch([partial(self._solve, method) for method in waiting], width=1)

    @property
    def age(self) -> float:
        return time.monotonic() - self._begun

    @property
    def annealers(self) -> list[str]:
        return [method for method in self.methods if method in ANNEALERS]

    def recording(self, method: str) -> Recording | None:
        """None for the baseline, and for a result that was read from a file."""
        result = self.results.get(method)
        recording = _recordings.get(result) if result else self._recordings.get(method)
        return recording if recording and recording.snapshots else None

    @property
    def finished(self) -> list[Result]:
        """Those of the compared methods, or the baseline's until there is one."""
        return [self.results[m] for m in self.methods if m in self.results] or [self.baseline]

    @property
    def lower_bound(self) -> float:
        live = [points[-1].lower_bound for points in list(self.progress.values()) if points]
        return max(live + [result.lower_bound for result in list(self.results.values())])

    @property
    def is_compiling(self) -> bool:
        since = self._preparing_since
        return since is not None and time.monotonic() - since > _LOADING_SECONDS

    def standing(self, method: str) -> Result | Progress | Timeline | str:
        if method in self.obstacles:
            return self.obstacles[method].replace(" (anneal)", "")
        if method in self.results:
            return self.results[method]
        if not self.batch.running:
            return "Stopped before its turn."
        # Progress has no word on lateness, so the orders are counted in the schedule itself.
        recording = self.recording(method) if has_due_dates(self.problem) else None
        if recording and (timeline := recording.latest()):
            return timeline
        if points := self.progress.get(method):
            return points[-1]
        return "Compiling…" if method == self.searching and self.is_compiling else "Waiting…"

    def results_valid_for(self, problem: Problem, tuning: Tuning) -> dict[str, Result]:
        return {
            method: result
            for method, result in list(self.results.items())
            if problem == self.problem
            and tuning.settings_for(method) == self.tuning.settings_for(method)
        }

    def matches(self, problem: Problem, tuning: Tuning) -> bool:
        return (
            problem == self.problem
            and tuning.methods == self.tuning.methods
            and all(tuning.settings_for(m) == self.tuning.settings_for(m) for m in self.methods)
        )

    def _solve(self, method: str, stop: Stop) -> None:
        self.searching, self._preparing_since = method, time.monotonic()
        if method != "paper":
            warm_up.wait()
        compile_for(self.problem, method)
        self._preparing_since = None
        points = self.progress[method] = []
        settings = self.tuning.settings_for(method)
        recording = self._recordings[method] = Recording(self.problem, settings.allow_split)
        result = solve_with(self.problem, settings, stop, points.append, recording.add)
        result = with_caveats(result, self._caveats)
        _recordings[result], self.results[method] = recording, result
        del self.progress[method]
