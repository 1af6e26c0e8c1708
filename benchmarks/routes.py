"""How good the schedules and the proofs are on lots with routes, changeovers and dates."""

from collections.abc import Callable, Iterator, Sequence
from itertools import count, islice
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from benchmarks.lots import Case, cell_lot, reference_cases
from robocell import Problem, Result, solve
from robocell.schedule.result import percent_above, schedule_of
from robocell.solvers.coverage import baseline_for

Row = dict[str, str]
CP_SAT_FACTOR = 10


class Set(NamedTuple):
    """`reference` is the key of the value to compare with."""

    title: str
    file: str
    seconds: float
    reference: str = "best_known"
    keeps: Callable[[Problem], bool] = bool

    def cases(self, folder: Path | None = None) -> list[Case]:
        cases = reference_cases(self.file, folder) if folder else reference_cases(self.file)
        return [case for case in cases if self.keeps(case.problem)]


OWN_SETS = (
    Set("changeovers", "changeovers", 2),
    Set("mixed-routes", "mixed-routes", 5),
    Set("batched-routes", "batched-routes", 5),
    Set("weeks", "weeks", 10),
)
PUBLIC_SETS = (
    Set(
        "Job shop, la01 to la05", "blocking_job_shop", 10, "optimum", lambda p: p.cell.machines < 10
    ),
    Set("Job shop, 10 × 10", "blocking_job_shop", 10, "optimum", lambda p: p.cell.machines == 10),
    Set("Flow shop, 20 jobs", "blocking_flow_shop", 5, keeps=lambda p: p.units == 20),
    Set("Flow shop, 50 and 100 jobs", "blocking_flow_shop", 5, keeps=lambda p: p.units > 20),
    Set("Robotic flow lines", "robotic_flow_line", 2, "in_given_order"),
    Set("Weighted tardiness", "weighted_tardiness", 2, "lateness"),
)


def _anneal(problem: Problem, seconds: float, seed: int = 0) -> Result:
    return solve(problem, seed=seed, time_limit=seconds, allow_split=False)


def _baseline(problem: Problem) -> Result:
    return solve(problem, baseline_for(problem), allow_split=False)


def _above(each: Set, cases: Sequence[Case], results: Sequence[Result]) -> list[float]:
    values = [r.lateness if each.reference == "lateness" else r.makespan for r in results]
    references = [case.reference[each.reference] for case in cases]
    return [percent_above(a, b) if a != b else 0 for a, b in zip(values, references, strict=True)]


def _share(flags: Sequence[bool]) -> str:
    return f"{sum(flags)} of {len(flags)}"


def tiny_lots() -> Iterator[Row]:
    for name in ("small-routes", "small-dates"):
        cases = reference_cases(name)
        for method in ("exact", "anneal"):
            results = [solve(problem, method, time_limit=1) for problem, _ in cases]
            proven = [
                r.optimal
                and (r.lateness, r.makespan) == (known.get("lateness", 0), known["optimum"])
                for (_, known), r in zip(cases, results, strict=True)
            ]
            yield {
                "Set": name,
                "Method": f"`{method}`",
                "Optimum proven": _share(proven),
                "Slowest": f"{max(result.seconds for result in results):.2f} s",
            }


def own_sets() -> Iterator[Row]:
    for each in (OWN_SETS[0]._replace(seconds=5), *OWN_SETS):
        cases = each.cases()
        results = [_anneal(problem, each.seconds) for problem, _ in cases]
        baselines = [_baseline(problem) for problem, _ in cases]
        above, is_dated = _above(each, cases, results), each.file == "weeks"
        on_time = [_share([not r.lateness for r in rs]) for rs in (results, baselines)]
        yield {
            "Set": each.title,
            "Limit": f"{each.seconds:g} s",
            "Mean above `best_known`": f"{fmean(above):+.2f} %",
            "Worst": f"{max(above):+.2f} %",
            "Baseline's mean": f"{fmean(_above(each, cases, baselines)):+.1f} %",
            "Mean proven gap": f"{fmean(result.gap for result in results):.1f} %",
            "All on time": "{}; baseline {}".format(*on_time) if is_dated else "",
        }


def public_sets(folder: Path | None) -> Iterator[Row]:
    if folder is None:
        print("Skipped: these instances are not part of robocell. Give their folder with --public.")
        return
    for each in PUBLIC_SETS:
        cases = each.cases(folder)
        above = _above(each, cases, [_anneal(problem, each.seconds) for problem, _ in cases])
        yield {
            "Set": each.title,
            "Limit": f"{each.seconds:g} s",
            "Against": f"`{each.reference}`",
            "Mean above": f"{fmean(above):+.2f} %",
            "Worst": f"{max(above):+.2f} %",
            "As good or better": _share([value <= 0 for value in above]),
        }


def against_cp_sat(folder: Path | None, every: int) -> Iterator[Row]:
    """It takes one lot in `every`, from the last of each set back."""
    from benchmarks.cp_sat_routes import solve_routes_with_cp_sat

    sets = [(each, None) for each in OWN_SETS[1:]] + [(s, folder) for s in PUBLIC_SETS if folder]
    for each, where in sets:
        cases = each.cases(where)[::-every]
        ours = [_anneal(problem, each.seconds) for problem, _ in cases]
        limit = CP_SAT_FACTOR * each.seconds
        answers = [solve_routes_with_cp_sat(_baseline(problem), limit) for problem, _ in cases]
        theirs = [result for result, _ in answers]
        scores = [[schedule_of(result).score[:2] for result in side] for side in (ours, theirs)]
        signs = [(a > b) - (a < b) for a, b in zip(*scores, strict=True)]
        late = [sum(bool(result.lateness) for result in side) for side in (ours, theirs)]
        means = [f"{fmean(_above(each, cases, side)):+.2f} %" for side in (ours, theirs)]
        if each.file == "weeks":
            means = [f"{mean}, {n} late" for mean, n in zip(means, late, strict=True)]
        yield {
            "Set": each.title,
            "`anneal`": means[0],
            "CP-SAT": means[1],
            "Won, level, lost": ", ".join(str(signs.count(sign)) for sign in (-1, 0, 1)),
            "Start accepted": _share([has_start for _, has_start in answers]),
        }


def steadiness() -> Iterator[Row]:
    """Lots of 11 or 12 short lines with changeovers, and a dual gripper."""
    for machines in (2, 3, 4):
        lots = (cell_lot(seed, machines, 2, changeovers=True) for seed in count())
        spreads: dict[int, list[str]] = {2: [], 8: []}
        changes: list[float] = []
        for lot in islice((p for p in lots if len(p.parts) > 10 and p.units > 75), 4):
            ends = {t: [_anneal(lot, t, seed).makespan for seed in range(5)] for t in spreads}
            for limit, makespans in ends.items():
                spreads[limit].append(f"{percent_above(max(makespans), min(makespans)):.1f}")
            changes += map(percent_above, ends[8], ends[2])
        yield {
            "Machines": str(machines),
            "Spreads at 2 s": ", ".join(spreads[2]) + " %",
            "At 8 s": ", ".join(spreads[8]) + " %",
            "8 s against 2 s, mean": f"{fmean(changes):+.2f} %",
            "Worst": f"{max(changes):+.2f} %",
        }
