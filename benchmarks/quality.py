"""How good the schedules and the proofs are."""

from collections.abc import Iterator, Sequence
from itertools import product
from pathlib import Path
from statistics import fmean, median

from benchmarks.lots import Case, cell_lot, distinct_lot, pcmax_cases, reference_cases
from robocell import Result, solve
from robocell.schedule.result import percent_above

Row = dict[str, str]
Pair = tuple[float, float]
LIMIT = 2.0
CP_SAT_FACTOR = 10
LOTS_PER_CELL = 12


def _standing(method: str, cases: Sequence[Case], answers: Sequence[Pair]) -> Row:
    def mean_above(reference: str) -> str:
        pairs = zip(cases, answers, strict=True)
        return (
            f"{fmean(percent_above(a[0], case.reference[reference]) for case, a in pairs):+.3f} %"
        )

    return {
        "Method": method,
        "Above `best_known`": mean_above("best_known"),
        "Above `paper_mean`": mean_above("paper_mean"),
        "Own proven gap": f"{fmean(percent_above(*answer) for answer in answers):.3f} %",
        "Proven optimal": f"{sum(time == bound for time, bound in answers)} of {len(cases)}",
    }


def _effort(results: Sequence[Result]) -> Row:
    seconds = sum(result.seconds for result in results)
    rate = sum(result.evaluations for result in results) / seconds
    is_search = results[0].method != "lpt"
    return {
        "Mean time": f"{seconds / len(results):.3f} s",
        "Evaluations a second": f"{rate / 1e6:.1f} million" if is_search else "",
    }


def side_by_side(with_cp_sat: bool) -> Iterator[Row]:
    cases = reference_cases("factorial")
    for method in ("lpt", "paper", "anneal"):
        # The reference values of the paper's annealing are means of three seeds.
        seeds = range(3 if method == "paper" else 1)
        runs = list(product(cases, seeds))
        limit = LIMIT if method == "anneal" else None
        results = [solve(case.problem, method, seed, limit) for case, seed in runs]
        answers = [(result.makespan, result.lower_bound) for result in results]
        yield _standing(f"`{method}`", [case for case, _ in runs], answers) | _effort(results)
    if with_cp_sat:
        from benchmarks.cp_sat import solve_with_cp_sat

        limit = LIMIT * CP_SAT_FACTOR
        found = [solve_with_cp_sat(solve(case.problem, "lpt"), limit) for case in cases]
        effort = {"Mean time": f"up to {limit:g} s", "Evaluations a second": ""}
        yield _standing("CP-SAT", cases, found) | effort


def small_lots() -> Iterator[Row]:
    cases = reference_cases("small")
    for method in ("exact", "anneal"):
        results = [solve(case.problem, method, time_limit=1) for case in cases]
        pairs = zip(cases, results, strict=True)
        proven = sum(r.optimal and r.makespan == case.reference["optimum"] for case, r in pairs)
        yield {
            "Method": f"`{method}`",
            "Optimum proven": f"{proven} of {len(cases)}",
            "Slowest": f"{max(result.seconds for result in results):.2f} s",
        }


def batches() -> Iterator[Row]:
    for problem, reference in reference_cases("batches"):
        result, bound = solve(problem, time_limit=5), reference["lower_bound"]
        yield {
            "Units": f"{problem.units:,}",
            "Types": str(len(problem.parts)),
            "LPT above `lower_bound`": f"{percent_above(reference['lpt'], bound):.2f} %",
            "`anneal` above it": f"{percent_above(result.makespan, bound):.3f} %",
        }


def pcmax(folder: Path | None) -> Iterator[Row]:
    if folder is None:
        print("Skipped: these instances are not part of robocell. Give their folder with --pcmax.")
        return
    for path in sorted(folder.glob("*_optima.csv")):
        cases = pcmax_cases(path)
        results = [solve(case.problem, time_limit=0.5, allow_split=False) for case in cases]
        found = sum(
            r.makespan == c.reference["optimum"] for c, r in zip(cases, results, strict=True)
        )
        yield {
            "File": f"`{path.name}`",
            "Published optimum found": f"{found} of {len(cases)}",
            "Proven": str(sum(result.optimal for result in results)),
        }


def exact_reach() -> Iterator[Row]:
    for units in (12, 16, 20, 30, 40):
        results = [solve(distinct_lot(units, seed), "exact", time_limit=10) for seed in range(10)]
        yield {
            "Distinct parts": str(units),
            "Proven within 10 s": f"{sum(result.optimal for result in results)} of {len(results)}",
            "Median": f"{median(result.seconds for result in results):.2f} s",
            "Slowest": f"{max(result.seconds for result in results):.2f} s",
        }


def cells() -> Iterator[Row]:
    for machines, grippers in product((2, 3, 4), (1, 2)):
        row = {"Machines": str(machines), "Grippers": str(grippers)}
        for changeovers, suffix in ((False, ""), (True, ", changeovers")):
            lots = [cell_lot(n, machines, grippers, changeovers) for n in range(LOTS_PER_CELL)]
            results = [solve(lot, time_limit=LIMIT) for lot in lots]
            gain = fmean(r.improvement_over(solve(r.problem, "lpt")) for r in results)
            row[f"Gain over LPT{suffix}"] = f"{gain:.1f} %"
            row[f"Proven gap{suffix}"] = f"{fmean(result.gap for result in results):.2f} %"
        yield row
