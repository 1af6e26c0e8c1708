"""The one entry point to every method."""

import time
from collections.abc import Callable, Sequence

from robocell.problem.cell import detour_warning
from robocell.problem.errors import InputError
from robocell.problem.model import Problem, may_split, operations_in
from robocell.problem.values import to_seconds
from robocell.schedule.records import Itinerary
from robocell.schedule.result import (
    METHOD_LABELS,
    Progress,
    Result,
    lateness_in_seconds,
    schedule_of,
)
from robocell.solvers.case import Case
from robocell.solvers.control import Control, Outcome, Snapshot, Stop
from robocell.solvers.coverage import obstacle
from robocell.solvers.head_start import head_start
from robocell.solvers.lpt import search as lpt
from robocell.solvers.settings import Settings

Search = Callable[[Case, Settings, Control], Outcome]

_ANNEALING_SETTINGS = (
    "iterations",
    "start_temperature",
    "cooling_ratio",
    "final_temperature",
    "iterations_per_temperature",
)


def solve(
    problem: Problem,
    method: str = "anneal",
    seed: int = 0,
    time_limit: float | None = None,
    allow_split: bool = True,
    *,
    iterations: int | None = None,
    start_temperature: float | None = None,
    cooling_ratio: float | None = None,
    final_temperature: float | None = None,
    iterations_per_temperature: int | None = None,
    workers: int | None = None,
    neighbourhood: str | None = None,
    start_from: Result | None = None,
    stop: Callable[[], bool] | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> Result:
    """Schedules a lot with `lpt`, `edd`, `paper`, `anneal` or `exact`.

    `time_limit` is in seconds and leaves out compiling. Without one, `anneal` takes 2 s,
    `exact` up to 30 s, and `paper` its full cooling schedule. With a budget of `iterations`
    in its place, the seed fixes the schedule. When `stop()` returns true, the best schedule
    so far comes back; it may be called from several threads. `neighbourhood` is for `paper`:
    "random" or, by default, "best-of-four". The programme of `start_from` is timed again in this
    problem, and nothing worse comes back. A note says so if it does not fit.
    """
    if not isinstance(start_from, Result | None):
        raise InputError(f"start_from takes a Result, not a {type(start_from).__name__}.")
    settings = Settings(
        method,
        seed,
        time_limit,
        allow_split,
        iterations,
        start_temperature,
        cooling_ratio,
        final_temperature,
        iterations_per_temperature,
        workers,
        neighbourhood,
    )
    starts = [schedule_of(start_from).itinerary()] if start_from else []
    return solve_with(problem, settings, stop, on_progress, starts=starts)


def solve_with(
    problem: Problem,
    settings: Settings,
    stop: Stop | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    on_snapshot: Callable[[Snapshot], None] | None = None,
    starts: Sequence[Itinerary] = (),
) -> Result:
    if not isinstance(problem, Problem):
        raise InputError(f"solve takes a Problem, not a {type(problem).__name__}.")
    if reason := obstacle(problem, settings.method):
        raise InputError(reason)
    started = time.perf_counter()
    case = Case(problem, settings.allow_split)
    # Compiling needs these, but building them is part of the solve.
    _ = case.instance if case.pair or lpt.single_parts(case) else case.workload
    prepared = time.perf_counter()
    search = _compiled_search(settings.method, case)
    started += time.perf_counter() - prepared
    limit, size = settings.effective_time_limit, operations_in(problem)
    control = Control(started, limit, size, stop, on_progress, on_snapshot)
    outcome = _search_from(starts, search, case, settings, control)
    return Result(
        outcome.schedule,
        settings.method,
        to_seconds(outcome.lower_bound),
        settings.allow_split and may_split(problem),
        settings.seed,
        control.elapsed,
        outcome.evaluations,
        (*_remarks(problem, settings, control), *outcome.notes),
        control.history,
        lateness_in_seconds(outcome.lateness_bound),
    )


def _search_from(
    starts: Sequence[Itinerary], search: Search, case: Case, settings: Settings, control: Control
) -> Outcome:
    """A search of a lot that is under way also starts from the rest of the plan that led there."""
    state, label = case.problem.state, METHOD_LABELS[settings.method]
    fitting = [start for each in starts if (start := head_start(case, each))]
    case.head_starts += fitting
    if state and isinstance(state.planned, Itinerary) and settings.method in ("anneal", "exact"):
        case.head_starts += filter(None, [head_start(case, state.planned)])
    outcome = search(case, settings, control)
    best = min(fitting, key=lambda start: start.score, default=None)
    if best and best.score < outcome.schedule.score:
        note = f"{label} found nothing as good as the schedule that it started from: this is that."
        return outcome._replace(schedule=best.draft(), notes=(*outcome.notes, note))
    if starts and not best:
        note = "The schedule to start from does not fit this lot and cell, so it was not used."
        return outcome._replace(notes=(*outcome.notes, note))
    return outcome


def compile_for(problem: Problem, method: str) -> None:
    """Does ahead of time what the first solve of such a problem would have to wait for."""
    _compiled_search(method, Case(problem))


def _compiled_search(method: str, case: Case) -> Search:
    """Imports a method only when it is needed, as Numba and HiGHS are slow to load."""
    if method in ("lpt", "edd"):
        lpt.compile_for(case)
        return lpt.search
    if method == "paper":
        from robocell.solvers.paper import search as paper

        instance = case.pair
        assert instance
        paper.compile_for(instance)
        return lambda _, settings, control: paper.search(instance, settings, control)
    from robocell.solvers.anneal import search as anneal
    from robocell.solvers.exact import search as exact

    anneal.compile_for(case)
    return exact.search if method == "exact" else anneal.search


def _remarks(problem: Problem, settings: Settings, control: Control) -> list[str]:
    remarks = []
    if control.stopped:
        remarks.append("Stopped early: this is the best schedule found by then.")
    if settings.method in ("lpt", "edd", "exact"):
        unused = [name for name in _ANNEALING_SETTINGS if getattr(settings, name) is not None]
        if unused:
            remarks.append(f"{METHOD_LABELS[settings.method]} has no use for {', '.join(unused)}.")
    if settings.neighbourhood and settings.method != "paper":
        remarks.append(f"{METHOD_LABELS[settings.method]} has no use for neighbourhood.")
    if problem.cell.travel and (detour := detour_warning(problem.cell)):
        remarks.append(detour)
    return remarks
