"""What holds for all methods."""

import re

import pytest

from benchmarks.lots import batch_lot, reference_cases
from robocell import Cell, InputError, Part, Problem, solve
from tests.lots import APPENDIX_A, RICH_LOT, SHOP_LOT, lot

METHODS = ("lpt", "paper", "anneal", "exact")


@pytest.mark.parametrize("name", ["small", "factorial", "batches"])
def test_lpt_equals_the_reference(name):
    cases = reference_cases(name)
    assert [solve(case.problem, "lpt").makespan for case in cases] == [
        c.reference["lpt"] for c in cases
    ]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("problem", "optimum"),
    [
        (APPENDIX_A, 50),
        (lot([7], 2, 3), 7 + 4 * 2 + 6 * 3),
        (lot([5, 3, 2], 0, 0), 5),
        (lot([0.1, 0.2, 0.3], 0, 0), 0.3),
        (lot([0.001], 0.001, 0), 0.005),
        (lot([1_000_000, 1_000_000], 0, 0), 1_000_000),
    ],
)
def test_edge_cases_reach_their_optimum(method, problem, optimum):
    result = solve(problem, method)
    assert (result.makespan, result.optimal) == (optimum, True)


def test_the_simple_bound_is_the_documented_one():
    for problem, _ in reference_cases("factorial"):
        epsilon, delta = problem.cell.epsilon, problem.cell.delta
        times, trip = [part.time for part in problem.parts], 4 * epsilon + 6 * delta
        machines = (sum(times) + len(times) * trip + 4 * epsilon + 4 * delta) / 2
        formula = max(len(times) * trip, max(times) + trip, machines)
        assert formula <= solve(problem, "lpt").lower_bound < formula + 1


@pytest.mark.parametrize("method", ["paper", "anneal"])
def test_the_seed_and_a_budget_fix_the_schedule(method):
    def actions(seed):
        return solve(SHOP_LOT, method, seed, iterations=3000).to_dict()["actions"]

    assert actions(1) == actions(1)
    assert len({str(actions(seed)) for seed in range(4)}) > 1


@pytest.mark.parametrize("problem", [SHOP_LOT, RICH_LOT, batch_lot(300, 12)])
def test_the_number_of_cores_does_not_change_a_budgeted_result(problem):
    results = [solve(problem, iterations=60_000, workers=workers) for workers in (1, 2, 5)]
    assert len({str((r.to_dict()["actions"], r.lower_bound)) for r in results}) == 1


@pytest.mark.parametrize("method", ["paper", "anneal"])
def test_stop_keeps_the_best_so_far(method):
    seen = []
    result = solve(
        batch_lot(3000, 300),
        method,
        time_limit=3600,
        stop=lambda: len(seen) >= 3,
        on_progress=seen.append,
    )
    assert result.makespan <= seen[2].best
    assert result.notes[0].startswith("Stopped early")


@pytest.mark.parametrize("method", ["paper", "anneal"])
def test_a_time_limit_ends_a_search_that_would_take_hours(method):
    result = solve(batch_lot(20_000, 500), method, time_limit=0.2)
    assert not result.optimal
    assert len(result.to_dict()["operations"]) >= 20_000


@pytest.mark.parametrize("method", ["paper", "anneal"])
def test_the_history_ends_at_the_result(method):
    result = solve(SHOP_LOT, method, iterations=20_000)
    best = [point.best for point in result.history]
    assert best == sorted(best, reverse=True)
    assert best[-1] == result.makespan


@pytest.mark.parametrize(
    ("method", "problem", "words"),
    [
        ("paper", lot([5, 6], machines=3), "does not cover 3 machines"),
        ("paper", lot([5, 6], grippers=2), "a dual gripper"),
        ("paper", Problem([Part("a", 5, setup=2)], Cell(1, 1)), "changeovers"),
        ("paper", Problem([Part("a", 5, machines=[2])], Cell(1, 1)), "certain machines"),
        ("exact", SHOP_LOT, "up to 40 units"),
        ("exact", RICH_LOT, "up to 12 units"),
    ],
)
def test_a_method_says_what_rules_it_out(method, problem, words):
    with pytest.raises(InputError, match=re.escape(words)):
        solve(problem, method)


def test_a_setting_that_a_method_cannot_use_is_reported():
    assert "no use for cooling_ratio" in solve(APPENDIX_A, "lpt", cooling_ratio=0.5).notes[0]


def test_a_result_reads_well():
    best, lpt = solve(lot([3, 3, 2, 2, 2], 0, 0)), solve(lot([3, 3, 2, 2, 2], 0, 0), "lpt")
    assert str(best) == "Tuned annealing: 6 s, proven optimal"
    assert str(lpt) == "LPT: 7 s, at most 16.67 % from optimal"
    assert best.improvement_over(lpt) == pytest.approx(100 / 6)
