"""The lots of the paper's study: five factors at two levels."""

from collections.abc import Mapping
from itertools import product
from typing import NamedTuple

import numpy as np

from robocell.problem.errors import InputError
from robocell.problem.values import checked_count

LEVELS = ("low", "high")
_ATTEMPTS = 2000


class Ranges(NamedTuple):
    """The whole numbers that each level draws from."""

    low_from: int
    low_to: int
    high_from: int
    high_to: int


class Factor(NamedTuple):
    """The paper gives the threshold: low is up to it, and high above. The ranges are ours."""

    label: str
    threshold: int
    least: int
    most: int
    ranges: Ranges


FACTORS = {
    "parts": Factor("Number of parts", 30, 2, 1000, Ranges(5, 30, 31, 60)),
    "mean": Factor("Average processing time", 50, 1, 10_000, Ranges(20, 50, 51, 150)),
    "range": Factor("Range of processing times", 150, 0, 10_000, Ranges(20, 150, 151, 300)),
    "epsilon": Factor("Load / unload time", 5, 0, 1000, Ranges(1, 5, 6, 10)),
    "delta": Factor("Travel time", 5, 0, 1000, Ranges(1, 5, 6, 10)),
}
COMBINATIONS = [dict(zip(FACTORS, levels, strict=True)) for levels in product(LEVELS, repeat=5)]
DEFAULT_RANGES = {name: factor.ranges for name, factor in FACTORS.items()}


class StudyLot(NamedTuple):
    levels: dict[str, str]
    times: list[int]
    epsilon: int
    delta: int
    seed: int


def checked_ranges(name: str, values: tuple[object, ...]) -> Ranges:
    label, threshold, least, most, _ = FACTORS[name]
    low_from = checked_count(values[0], f"{label}: the low level's start", least, threshold)
    low_to = checked_count(values[1], f"{label}: the low level's end", low_from, threshold)
    high_from = checked_count(values[2], f"{label}: the high level's start", threshold + 1, most)
    high_to = checked_count(values[3], f"{label}: the high level's end", high_from, most)
    return Ranges(low_from, low_to, high_from, high_to)


def study_lots(runs: int, seed: int, ranges: Mapping[str, Ranges]) -> list[StudyLot]:
    """Run by run, so that a shorter or stopped study is a balanced part of a longer one."""
    return [
        _lot(levels, ranges, np.random.default_rng([seed, run, number]))
        for run in range(runs)
        for number, levels in enumerate(COMBINATIONS)
    ]


def _lot(
    levels: dict[str, str], ranges: Mapping[str, Ranges], random: np.random.Generator
) -> StudyLot:
    def draw(name: str, scale: int = 1) -> int:
        first, last = ranges[name][:2] if levels[name] == "low" else ranges[name][2:]
        return int(random.integers(first * scale, last * scale, endpoint=True))

    for _ in range(_ATTEMPTS):
        parts, spread = draw("parts"), draw("range")
        if times := _times(parts, draw("mean", scale=parts), spread, random):
            return StudyLot(
                levels, times, draw("epsilon"), draw("delta"), int(random.integers(2**31))
            )
    raise InputError(
        f"No lot has a {levels['parts']} number of parts, a {levels['mean']} average and a "
        f"{levels['range']} range within these ranges. Raise the average or the number of parts, "
        "or narrow the range."
    )


def _times(parts: int, total: int, spread: int, random: np.random.Generator) -> list[int] | None:
    """Whole positive times with exactly this sum and range, centred on the mean where possible."""
    shortest = max(round(total / parts - spread / 2), 1)
    inner, rest = parts - 2, total - parts * shortest - spread
    if not 0 <= rest <= inner * spread:
        return None
    # A beta distribution with the mean that is left. It is uniform when that is the middle.
    middle = (rest + 0.5) / (inner * spread + 1)
    extras = np.floor(random.beta(2 * middle, 2 - 2 * middle, inner) * spread).astype(int)
    while missing := rest - int(extras.sum()):
        movable = np.flatnonzero(extras < spread if missing > 0 else extras > 0)
        extras[random.permutation(movable)[: abs(missing)]] += np.sign(missing)
    times: list[int] = (shortest + random.permutation([0, spread, *extras])).tolist()
    return times
