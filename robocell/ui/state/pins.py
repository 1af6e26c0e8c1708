"""Runs that the user keeps for comparison. A pin holds figures and settings, and no schedule."""

import zlib
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from robocell.problem.documents import json_bytes
from robocell.problem.model import Problem
from robocell.problem.values import counted, format_time
from robocell.schedule.findings import (
    BASELINES,
    describe_cell,
    describe_improvement,
    describe_proof,
    describe_saving,
)
from robocell.schedule.orders import on_time
from robocell.schedule.result import METHOD_LABELS, Progress, Result
from robocell.schedule.timeline import timeline_of
from robocell.solvers.settings import RANDOM, Settings
from robocell.ui.state.run import Run

MOST_PINS = 24


class Pin(NamedTuple):
    number: int
    lot: str
    cell: str
    # Equal for runs of the same problem, whose curves share the baseline and the bound.
    problem_key: int
    settings: Settings
    makespan: float
    lower_bound: float
    proof: str
    # The baseline's makespan.
    lpt: float
    seconds: float
    history: tuple[Progress, ...]
    # Only a lot with due dates has these. Its baseline is EDD.
    on_time: str = ""
    against_edd: str = ""

    @property
    def label(self) -> str:
        return f"#{self.number} {METHOD_LABELS[self.settings.method]}"

    def row(self) -> dict[str, str]:
        settings = self.settings
        return {
            "Run": self.label,
            **({"On time": self.on_time} if self.on_time else {}),
            "Makespan": format_time(self.makespan),
            "Against the baseline": self.against_edd or describe_saving(self.makespan, self.lpt),
            "Gap": self.proof.removesuffix(" from optimal"),
            "Cooling": describe_cooling(settings),
            "Seed": str(settings.seed),
            "Splits": "on" if settings.allow_split else "off",
            "Search": f"{self.seconds:.2f} s",
            "Cell": self.cell,
            "Lot": self.lot,
        }


def describe_cooling(settings: Settings) -> str:
    words = ["automatic"]
    if cooling := settings.cooling:
        words = [f"{cooling.start:g} s ×{cooling.ratio:g} to {cooling.final:g} s"]
    if settings.neighbourhood == RANDOM:
        words.append("one at random")
    if settings.iterations_per_temperature:
        words.append(f"{settings.iterations_per_temperature:,} a step")
    if settings.iterations:
        words.append(f"{settings.iterations:,} in all")
    return ", ".join(words)


@lru_cache(maxsize=2)
def _key_of(problem: Problem) -> int:
    """Pins are saved, and `hash` differs from one process to the next."""
    return zlib.crc32(json_bytes(problem.to_dict()))


def new_pins(run: Run, lot_name: str, pinned: list[Pin]) -> list[Pin]:
    """One for each search of the run that is not pinned yet."""
    results = [
        result
        for result in run.finished
        if result.method not in BASELINES
        and all((pin.seconds, pin.history) != (result.seconds, result.history) for pin in pinned)
    ]
    return [
        Pin(
            number,
            f"{lot_name}, {counted(run.problem.units, 'unit')}",
            describe_cell(run.problem.cell),
            _key_of(run.problem),
            replace(run.tuning.settings_for(result.method), allow_split=result.allow_split),
            result.makespan,
            run.lower_bound,
            describe_proof(result, run.lower_bound),
            run.baseline.makespan,
            result.seconds,
            result.history,
            *_punctuality(result, run.baseline),
        )
        for number, result in enumerate(results, pinned[-1].number + 1 if pinned else 1)
    ]


def _punctuality(result: Result, baseline: Result) -> tuple[str, str]:
    met, dated = on_time(timeline_of(result))
    return (f"{met:,} of {dated:,}", describe_improvement(result, baseline)) if dated else ("", "")
