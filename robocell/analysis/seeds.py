"""Many seeds for each of a few settings, to tell a better setting from a lucky run."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from robocell.analysis.batch import Batch
from robocell.analysis.searches import Best, Searches
from robocell.problem.model import Problem
from robocell.solvers.control import Stop
from robocell.solvers.settings import MAX_SEED, Settings
from robocell.solvers.solve import solve_with

PAPER_TRIAL = (50.0, 100.0, 150.0, 200.0)
_SHUFFLES = 2000
_SIGNIFICANCE = 0.05
_FEWEST_SEEDS = 5


class Sample(NamedTuple):
    setting: str
    seed: int
    makespan: float
    lower_bound: float
    lateness: float = 0
    lateness_bound: float = 0


def run_seeds(problem: Problem, settings: Mapping[str, Settings], seeds: int) -> Batch[Sample]:
    """Seed by seed, so that the settings have equal samples whenever it is stopped."""
    best = Best()

    def sample(label: str, offset: int, stop: Stop) -> Sample:
        seed = (settings[label].seed + offset) % (MAX_SEED + 1)
        result = solve_with(problem, replace(settings[label], seed=seed, workers=1), stop)
        lateness = result.lateness, result.lateness_bound
        best.offer(result)
        return Sample(label, seed, result.makespan, result.lower_bound, *lateness)

    tasks = [partial(sample, label, offset) for offset in range(seeds) for label in settings]
    return Searches(tasks, best)


def is_any_late(samples: Sequence[Sample]) -> bool:
    return any(sample.lateness for sample in samples)


def by_setting(samples: Sequence[Sample]) -> dict[str, list[float]]:
    """The makespans or, if any sample is late, the lateness, as that comes first."""
    groups: dict[str, list[float]] = {}
    by_lateness = is_any_late(samples)
    for sample in samples:
        groups.setdefault(sample.setting, []).append(
            sample.lateness if by_lateness else sample.makespan
        )
    return groups


def chance_of_luck(groups: Sequence[Sequence[float]]) -> float:
    """A permutation test: how often shuffled runs spread the means at least as far."""
    sizes = np.array([len(group) for group in groups])
    runs = np.concatenate(groups)
    shuffled = np.random.default_rng(0).permuted(np.tile(runs, (_SHUFFLES, 1)), axis=1)
    means = np.add.reduceat(np.vstack([runs, shuffled]), np.cumsum(sizes) - sizes, axis=1) / sizes
    spreads = np.ptp(means, axis=1)
    return float(np.mean(spreads >= spreads[0] - 1e-9))


def verdict(samples: Sequence[Sample]) -> str | None:
    """None where there is only one setting."""
    groups = by_setting(samples)
    if len(groups) < 2:
        return None
    if min(map(len, groups.values())) < _FEWEST_SEEDS:
        return f"It takes at least {_FEWEST_SEEDS} seeds a setting to tell merit from luck."
    luck = chance_of_luck(list(groups.values()))
    if luck > _SIGNIFICANCE:
        return (
            "No setting is clearly better: luck alone spreads the means this far "
            f"in {luck * 100:.0f} % of trials."
        )
    best, *_, worst = sorted(groups, key=lambda label: float(np.mean(groups[label])))
    return (
        f"“{best}” beats “{worst}” by more than luck: luck alone spreads the means this far "
        f"in {max(luck * 100, 0.1):.1f} % of trials or fewer."
    )
