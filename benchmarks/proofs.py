"""Every bound and every proof against the tests' brute force, on far more lots than they take."""

from collections.abc import Iterator

from robocell import solve
from robocell.solvers.bounds.runs import run_bound, suits_run_bound
from robocell.solvers.case import Case
from tests.brute_force_routes import best_score
from tests.routed_lots import routed_lot, some_features

_FIRST_SEED = 1000


def against_brute_force(lots: int = 3000) -> Iterator[dict[str, str]]:
    wrong = dict.fromkeys(("Quick bounds", "Run bound", "`exact`"), 0)
    tight, tried = dict(wrong), dict(wrong)

    def note(name: str, answer: tuple[float, float], best: tuple[float, float]) -> None:
        tried[name] += 1
        wrong[name] += answer[0] > best[0] or answer[1] > best[1]
        tight[name] += answer == best

    for seed in range(_FIRST_SEED, _FIRST_SEED + lots):
        problem = routed_lot(seed, some_features(seed), units=2 + seed % 2)
        best, case = best_score(problem)[:2], Case(problem)
        quick, exact = solve(problem, "lpt"), solve(problem, "exact")
        note("Quick bounds", (quick.lateness_bound, quick.lower_bound), best)
        note("`exact`", (exact.lateness_bound, exact.lower_bound), best)
        if suits_run_bound(case.workload, int(1000 * best[1])):
            bound = run_bound(case, 1000, int(1000 * best[1]), 1000, bool)
            note("Run bound", (best[0], bound / 1000), best)
    for name in wrong:
        counts = {"Lots": tried, "Met the optimum": tight, "Above it": wrong}
        yield {"Bound": name} | {title: f"{each[name]:,}" for title, each in counts.items()}
