"""The mean makespan of a lot over start temperatures and cooling ratios."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from statistics import fmean
from typing import NamedTuple

from robocell.analysis.batch import Batch
from robocell.analysis.searches import Best, Searches
from robocell.problem.model import Problem
from robocell.solvers.control import Stop
from robocell.solvers.settings import MAX_SEED, Cooling, Settings
from robocell.solvers.solve import solve_with
from robocell.solvers.tuning import Tuning

RATIOS = (0.5, 0.7, 0.8, 0.9, 0.95, 0.99, 0.995)
_STARTS = 7
_LADDER = [float(f"{digit}e{power}") for power in range(-4, 9) for digit in (1, 3)]
_SEEDS_BY_UNITS = ((100, 5), (500, 3), (math.inf, 1))
_TUNED_SHARE_OF_TIME = 0.25


class Plan(NamedTuple):
    """`settings` hold for every tile, apart from its start, its ratio and the seed."""

    problem: Problem
    settings: Settings
    starts: tuple[float, ...]
    seeds: int


class Trial(NamedTuple):
    start: float
    ratio: float
    makespan: float
    seconds: float
    lateness: float


def plan_for(problem: Problem, tuning: Tuning, method: str) -> Plan:
    """It is the same wherever the start and the ratio stand, so that a click leaves it valid."""
    times = [
        fmean(step.times_by_machine(problem.cell.machines).values())
        for part in problem.parts
        for step in part.steps
    ]
    typical = min(range(len(_LADDER)), key=lambda n: abs(math.log(_LADDER[n] / fmean(times))))
    first = max(typical - 4, 0)
    starts = tuple(_LADDER[first : first + _STARTS])
    final = tuning.final_temperature
    cooling = Cooling(starts[-1], RATIOS[0], final if final < starts[0] else starts[0] / 100)
    settings = replace(tuning.with_cooling(cooling), automatic=False).settings_for(method)
    seeds = next(count for most, count in _SEEDS_BY_UNITS if problem.units <= most)
    if method == "anneal":
        limit = settings.time_limit and settings.time_limit * _TUNED_SHARE_OF_TIME
        settings, seeds = replace(settings, time_limit=limit, workers=1), min(seeds, 2)
    return Plan(problem, settings, starts, seeds)


def start_map(plan: Plan) -> Batch[Trial]:
    """Seed by seed, so that the whole map is there early."""
    best = Best()

    def trial(offset: int, ratio: float, start: float, stop: Stop) -> Trial:
        seed = (plan.settings.seed + offset) % (MAX_SEED + 1)
        settings = replace(plan.settings, seed=seed, start_temperature=start, cooling_ratio=ratio)
        result = solve_with(plan.problem, settings, stop)
        best.offer(result)
        return Trial(start, ratio, result.makespan, result.seconds, result.lateness)

    points = product(range(plan.seeds), RATIOS, plan.starts)
    return Searches([partial(trial, *point) for point in points], best)


def measure_of(trials: Sequence[Trial]) -> str:
    """Lateness comes first, so it is what the map shows once any trial has some."""
    return "lateness" if any(trial.lateness for trial in trials) else "makespan"


def by_tile(trials: Sequence[Trial]) -> dict[tuple[float, float], list[Trial]]:
    tiles: dict[tuple[float, float], list[Trial]] = {}
    for trial in trials:
        tiles.setdefault((trial.start, trial.ratio), []).append(trial)
    return tiles
