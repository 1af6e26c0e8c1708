"""Internal: everything that steers a solve, checked when built."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from robocell.problem.errors import InputError
from robocell.problem.values import checked_count, checked_number, checked_positive
from robocell.schedule.result import METHOD_LABELS

MAX_SEED = 2**63 - 1
DEFAULT_TIME_LIMITS = {"anneal": 2.0, "exact": 30.0}
RANDOM, BEST_OF_FOUR = NEIGHBOURHOODS = ("random", "best-of-four")
_MAX_ITERATIONS = 10**15


class Cooling(NamedTuple):
    """Geometric cooling, with the paper's values as defaults. Temperatures are in seconds."""

    start: float = 100.0
    ratio: float = 0.99
    final: float = 0.01

    @property
    def levels(self) -> int:
        """How many temperatures there are from the start down to the final one."""
        span = math.log(self.final) - math.log(self.start)
        return math.floor(span / math.log(self.ratio) + 1e-9) + 1

    def temperature(self, level: int) -> float:
        return self.start * self.ratio**level


@dataclass(frozen=True)
class Settings:
    """The arguments of `solve`. None leaves the choice to the method."""

    method: str = "anneal"
    seed: int = 0
    time_limit: float | None = None
    allow_split: bool = True
    iterations: int | None = None
    start_temperature: float | None = None
    cooling_ratio: float | None = None
    final_temperature: float | None = None
    iterations_per_temperature: int | None = None
    workers: int | None = None
    neighbourhood: str | None = None

    def __post_init__(self) -> None:
        if self.neighbourhood not in (None, *NEIGHBOURHOODS):
            raise InputError(
                f"The neighbourhood is {self.neighbourhood!r}. "
                f"Choose {' or '.join(NEIGHBOURHOODS)}."
            )
        if not isinstance(self.method, str) or self.method not in METHOD_LABELS:
            raise InputError(
                f"The method is {self.method!r}. Choose one of {', '.join(METHOD_LABELS)}."
            )
        if not isinstance(self.allow_split, bool):
            raise InputError(f"allow_split is {self.allow_split!r}. It must be true or false.")
        store = super().__setattr__
        store("seed", checked_count(self.seed, "The seed", 0, MAX_SEED))
        for name, what in [
            ("time_limit", "The time limit"),
            ("start_temperature", "The start temperature"),
            ("final_temperature", "The final temperature"),
        ]:
            if getattr(self, name) is not None:
                store(name, checked_positive(getattr(self, name), what))
        for name, what, most in [
            ("iterations", "The iteration budget", _MAX_ITERATIONS),
            ("iterations_per_temperature", "The number of iterations per temperature", 10**9),
            ("workers", "The number of workers", 256),
        ]:
            if getattr(self, name) is not None:
                store(name, checked_count(getattr(self, name), what, 1, most))
        self._check_cooling()

    @property
    def cooling(self) -> Cooling | None:
        """None if no part of it was set. The paper's values fill in the rest."""
        given = (self.start_temperature, self.cooling_ratio, self.final_temperature)
        if given == (None, None, None):
            return None
        return Cooling(*(value or default for value, default in zip(given, Cooling(), strict=True)))

    @property
    def iteration_budget(self) -> int | None:
        """The lesser of `iterations` and a whole cooling, as far as either is given."""
        planned = (self.cooling or Cooling()).levels * (self.iterations_per_temperature or 0)
        return min(filter(None, (planned, self.iterations)), default=None)

    @property
    def effective_time_limit(self) -> float | None:
        if self.time_limit or (self.method == "anneal" and self.iteration_budget):
            return self.time_limit
        return DEFAULT_TIME_LIMITS.get(self.method)

    def _check_cooling(self) -> None:
        if self.cooling_ratio is not None:
            ratio = checked_number(self.cooling_ratio, "The cooling ratio")
            if not 0 < ratio < 1:
                raise InputError(
                    f"The cooling ratio is {ratio:g}. It must be above 0 and below 1, such as 0.99."
                )
            super().__setattr__("cooling_ratio", ratio)
        cooling = self.cooling
        if cooling and cooling.final > cooling.start:
            raise InputError(
                f"The final temperature {cooling.final:g} is above the start temperature "
                f"{cooling.start:g}. Lower the final one or raise the start."
            )
