"""How much the cooling matters to the paper's annealing, under each reading of the paper."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from statistics import fmean

from benchmarks.lots import reference_cases
from robocell.schedule.result import percent_above
from robocell.solvers.settings import NEIGHBOURHOODS
from robocell.solvers.solve import solve_with
from robocell.solvers.tuning import PRESETS, Tuning

SEEDS = 3


def coolings() -> Iterator[dict[str, str]]:
    """The dashboard's presets on the factorial lots: the mean makespan above `best_known`."""
    cases = reference_cases("factorial")
    for name, cooling in PRESETS.items():
        row = {"Preset": name, "Cooling": "{:g} × {:g} to {:g}".format(*cooling)}
        for neighbourhood in NEIGHBOURHOODS:
            tuning = Tuning(paper_time_limit=None, neighbourhood=neighbourhood)
            settings = tuning.with_cooling(cooling).settings_for("paper")
            above = [
                percent_above(
                    solve_with(problem, replace(settings, seed=seed)).makespan, known["best_known"]
                )
                for (problem, known), seed in product(cases, range(SEEDS))
            ]
            row[f"`{neighbourhood}`"] = f"{fmean(above):.1f} %"
        yield row
