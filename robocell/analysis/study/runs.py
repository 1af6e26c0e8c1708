"""Runs the paper's study."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from robocell.analysis.batch import Batch
from robocell.analysis.study.lots import DEFAULT_RANGES, FACTORS, Ranges, StudyLot, study_lots
from robocell.exports.table import Table
from robocell.problem.cell import Cell
from robocell.problem.documents import Document
from robocell.problem.errors import InputError
from robocell.problem.model import Problem
from robocell.problem.part import Part
from robocell.problem.values import checked_count
from robocell.schedule.result import METHOD_LABELS, schedule_of
from robocell.solvers.control import Stop
from robocell.solvers.settings import MAX_SEED, RANDOM, Settings
from robocell.solvers.solve import solve_with

ANNEALERS = ("paper", "anneal")
# The paper can be read in two ways, and the study runs both.
PAPER_AT_RANDOM = "paper_random"
SEARCH_LABELS = {
    "paper": "Paper, best of four",
    PAPER_AT_RANDOM: "Paper, one at random",
    "anneal": METHOD_LABELS["anneal"],
}
PAPER_RUNS = 30
MOST_RUNS = 1000
# A budget in place of a time limit, so that the seed fixes the whole study.
ANNEAL_ITERATIONS_PER_PART = 2000


@dataclass(frozen=True)
class Design:
    """`runs` is per combination of levels. `split_trial` solves each lot without splits too."""

    runs: int = PAPER_RUNS
    seed: int = 0
    methods: Sequence[str] = ANNEALERS
    split_trial: bool = True
    ranges: Mapping[str, Ranges] = field(default_factory=DEFAULT_RANGES.copy)

    def __post_init__(self) -> None:
        checked_count(self.runs, "The number of runs", 1, MOST_RUNS)
        checked_count(self.seed, "The seed", 0, MAX_SEED)
        if not self.methods or not set(self.methods) <= set(ANNEALERS):
            raise InputError(
                "The study compares paper, anneal or both with LPT. Choose from those."
            )

    @property
    def searches(self) -> list[str]:
        return [name for name in SEARCH_LABELS if name.removesuffix("_random") in self.methods]


class StudyRun(NamedTuple):
    """The dictionaries are by search: LPT, or one of SEARCH_LABELS. The bound holds with splits."""

    lot: StudyLot
    lower_bound: float
    makespans: dict[str, float]
    used_split: dict[str, bool]
    makespans_without_splits: dict[str, float]

    def to_dict(self) -> Document:
        figures = self._asdict()
        return {**figures.pop("lot")._asdict(), **figures}


def start_study(design: Design) -> Batch[StudyRun]:
    lots = study_lots(design.runs, design.seed, design.ranges)
    return Batch([partial(_run, design, lot) for lot in lots])


def _run(design: Design, lot: StudyLot, stop: Stop) -> StudyRun:
    parts = [Part(str(number), time) for number, time in enumerate(lot.times, 1)]
    problem = Problem(parts, Cell(lot.epsilon, lot.delta))

    def settings(method: str, allow_split: bool) -> Settings:
        if method == PAPER_AT_RANDOM:
            return Settings("paper", lot.seed, allow_split=allow_split, neighbourhood=RANDOM)
        budget = ANNEAL_ITERATIONS_PER_PART * len(parts) if method == "anneal" else None
        return Settings(method, lot.seed, None, allow_split, budget, workers=1)

    results = {m: solve_with(problem, settings(m, True), stop) for m in ("lpt", *design.searches)}
    used_split = {m: schedule_of(results[m]).split_units > 0 for m in design.searches}

    def without_splits(method: str) -> float:
        # The tuned annealing tries splits last, so if it kept none, it would repeat itself.
        if method == "anneal" and not used_split[method]:
            return results[method].makespan
        return solve_with(problem, settings(method, False), stop).makespan

    return StudyRun(
        lot,
        max(result.lower_bound for result in results.values()),
        {method: result.makespan for method, result in results.items()},
        used_split,
        {method: without_splits(method) for method in design.searches if design.split_trial},
    )


def runs_table(runs: Sequence[StudyRun]) -> Table:
    def entries(run: StudyRun) -> dict[str, str | float]:
        lot = run.lot
        return {
            **{f"{name}_level": lot.levels[name] for name in FACTORS},
            "parts": len(lot.times),
            "mean": round(sum(lot.times) / len(lot.times), 3),
            "range": max(lot.times) - min(lot.times),
            "epsilon": lot.epsilon,
            "delta": lot.delta,
            "seed": lot.seed,
            "lower_bound": run.lower_bound,
            **run.makespans,
            **{f"{method}_split": int(used) for method, used in run.used_split.items()},
            **{f"{m}_without_splits": time for m, time in run.makespans_without_splits.items()},
            "times": " ".join(map(str, lot.times)),
        }

    return Table("Runs", list(entries(runs[0])), (list(entries(run).values()) for run in runs))
