"""What happened in an annealing, in one sentence."""

from collections.abc import Sequence
from itertools import pairwise
from statistics import fmean

from robocell.problem.values import counted, format_time, to_ms
from robocell.schedule.clock import rough_duration
from robocell.schedule.result import Progress, Result, percent_above

_FEWEST_POINTS = 10
# While it wanders freely, the current makespan rises between about half of its reports.
_WANDERING, _HARDLY_CLIMBING = 0.25, 0.15
_COLD_ACCEPTANCE = 0.6
# At the paper's values, a search tries some 400 schedules a unit before it freezes.
_QUENCHED_TRIES_PER_UNIT = 100
_REHEATED = 2


def what_happened(result: Result, previous: Result | None = None) -> str:
    if result.optimal and result.method == "anneal":
        story = f"It proved its schedule optimal after {result.seconds:.2g} s, and stopped"
    else:
        story = _story([point for point in result.history if point.temperature], result)
    if previous is None:
        return f"{story}."
    if change := result.lateness - previous.lateness:
        amount, side = rough_duration(to_ms(abs(change))), "more" if change > 0 else "less"
        return f"{story}; it has {amount} {side} weighted lateness than the previous run."
    change = result.makespan - previous.makespan
    if not change:
        return f"{story}; it ties with the previous run."
    side = "longer" if change > 0 else "shorter"
    return f"{story}; its schedule is {format_time(abs(change))} {side} than the previous run's."


def _story(points: Sequence[Progress], result: Result) -> str:
    if len(points) < _FEWEST_POINTS:
        return "It annealed too briefly for the temperature to matter"
    fifth = len(points) // 5
    early, late = points[:fifth], points[-fifth:]
    cycles = 1 + sum(b.temperature > _REHEATED * a.temperature for a, b in pairwise(points))
    if cycles > 1:
        return f"It cooled {cycles} times, and {_when_it_was_best(result)}"
    if _rising(late) >= _WANDERING:
        above = fmean(percent_above(point.current, point.best) for point in late)
        return (
            f"Too hot: near the end it still accepted {_accepted(late):.0f} % of its moves, and "
            f"wandered {above:.2g} % above its best"
        )
    if result.method == "paper" and _accepted(late) > 99 and _rising(points) < _HARDLY_CLIMBING:
        return (
            "The temperature stopped mattering: one of the four neighbours was always as good as "
            "the current schedule, so every move was accepted"
        )
    frozen = next((b for a, b in reversed(list(pairwise(points))) if b.current > a.current), None)
    if frozen is None or (
        _rising(early) < _HARDLY_CLIMBING and _accepted(early) < 100 * _COLD_ACCEPTANCE
    ):
        return (
            f"Too cold: from the start it accepted only {_accepted(early):.0f} % of its moves, and "
            "hardly climbed out of any valley"
        )
    if frozen.evaluations < _QUENCHED_TRIES_PER_UNIT * result.problem.units:
        tries = counted(frozen.evaluations, "schedule")
        return f"Quenched: it froze after only {tries}, too few to find a deep valley"
    return (
        f"It roamed while hot, settled below {frozen.temperature:.2g} s, and "
        f"{_when_it_was_best(result)}"
    )


def _rising(points: Sequence[Progress]) -> float:
    return fmean(after.current > before.current for before, after in pairwise(points))


def _accepted(points: Sequence[Progress]) -> float:
    return 100 * fmean(point.acceptance for point in points)


def _when_it_was_best(result: Result) -> str:
    last = result.history[-1]
    first = next(point for point in result.history if point.best == last.best)
    return f"found its best {100 * first.evaluations / max(last.evaluations, 1):.0f} % of the way"
