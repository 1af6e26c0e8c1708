"""Each bound on its own, and the exact search, against an independent brute force."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.lots import distinct_lot, reference_cases
from robocell import Cell, Part, Problem, solve
from robocell.problem.values import to_ms
from robocell.solvers.bounds.classes import classes_of
from robocell.solvers.bounds.flow import Flow
from robocell.solvers.bounds.flow_graph import FlowGraph
from robocell.solvers.bounds.occupancy import occupancy_bound
from robocell.solvers.bounds.simple import simple_bound
from robocell.solvers.exact.branch_and_bound import BranchAndBound
from robocell.solvers.instance import Instance
from tests.brute_force import optimum
from tests.lots import lots, random_lot

PAIR_FEATURES = ("handling", "travel", "eligibility", "setups")


def never():
    return False


def with_and_without_splits(**arguments):
    """Splits multiply the brute force's work, so those lots are smaller."""
    whole = lots(most_units=4, **arguments).map(lambda problem: (problem, False))
    split = lots(most_units=3, longest=5, **arguments).map(lambda problem: (problem, True))
    return st.one_of(whole, split)


def instance_and_optimum(problem, splits):
    instance = Instance.of(problem, splits)
    return instance, to_ms(optimum(problem, instance.tick / 1000 if splits else None))


def solved_flow(instance, classes, levels, stop=never):
    flow = Flow(instance, FlowGraph(instance, classes_of(instance, classes), levels))
    flow.optimise(flow.graph.cost.shape[1], stop)
    return flow


@given(with_and_without_splits())
def test_the_simple_and_occupancy_bounds_hold_in_any_cell(case):
    instance, best = instance_and_optimum(*case)
    assert 0 < simple_bound(instance) <= best
    assert 0 < occupancy_bound(instance, never) <= best


@given(
    with_and_without_splits(features=PAIR_FEATURES),
    st.sampled_from([2, 60]),
    st.sampled_from([3, 120]),
)
def test_the_flow_bounds_hold_on_any_grid(case, classes, levels):
    instance, best = instance_and_optimum(*case)
    flow = solved_flow(instance, classes, levels)
    assert flow.bound() <= best
    assert flow.layered_bound() <= best


@given(with_and_without_splits())
def test_the_exact_search_alone_finds_the_optimum(case):
    instance, best = instance_and_optimum(*case)
    search = BranchAndBound(instance, instance.allow_split)
    assert search.explore(2**60, 10**8)
    # With splits it also tries empty pieces, so it may come out lower.
    assert search.best <= best if instance.allow_split else search.best == best


def test_the_flow_bound_is_as_strong_as_the_reference():
    for problem, known in reference_cases("factorial")[::8]:
        assert solved_flow(Instance.of(problem), 100, 500).bound() >= to_ms(known["lower_bound"])


@pytest.mark.parametrize("rounds", [0, 1, 3])
def test_a_flow_bound_that_is_cut_short_still_holds(rounds):
    problem, known = reference_cases("factorial")[5]
    looks = iter(range(1000))
    flow = solved_flow(Instance.of(problem), 100, 500, stop=lambda: next(looks) >= rounds)
    assert flow.bound() <= to_ms(known["best_known"])


def test_long_and_finely_divided_times_fall_back_to_a_coarser_grid():
    parts = [Part(str(n), 900_000.001 + 1234.567 * n, 20) for n in range(30)]
    result = solve(Problem(parts, Cell(0.003, 0.007)), iterations=1000)
    assert 0 <= result.gap < 1


def test_exact_proves_the_small_reference_lots():
    for problem, known in reference_cases("small"):
        result = solve(problem, "exact")
        assert (result.makespan, result.optimal) == (known["optimum"], True), known["name"]


def test_exact_proves_twelve_distinct_parts():
    assert all(solve(distinct_lot(12, seed), "exact").optimal for seed in range(3))


def test_exact_says_when_its_time_ran_out():
    problem = Problem(distinct_lot(12, 0).parts, Cell(3, 2, machines=4, grippers=2))
    result = solve(problem, "exact", time_limit=0.05)
    assert not result.optimal
    assert "time limit came before the proof" in result.notes[0]


def test_exact_uses_a_split_where_one_pays():
    # From M1, the only quick way to the output leads over M2.
    travel = [(0, 1, 50, 50), (50, 0, 1, 50), (50, 50, 0, 1), (1, 50, 50, 0)]
    problem = Problem([Part("a", 10)], Cell(0, travel=travel))
    assert solve(problem, "exact", allow_split=False).makespan == 62
    result = solve(problem, "exact")
    assert (result.makespan, result.optimal) == (14, True)


def test_a_part_of_one_tick_is_not_split():
    travel = [(0, 1, 50, 50), (50, 0, 1, 50), (50, 50, 0, 1), (1, 50, 50, 0)]
    result = solve(Problem([Part("a", 1)], Cell(0, travel=travel)), "exact")
    assert (result.makespan, result.optimal) == (53, False)
    assert "a split part might" in result.notes[-1]


def test_a_split_that_cannot_be_made_does_not_hide_one_that_can():
    travel = [[0, 10, 1, 10], [10, 0, 10, 1], [1, 1, 0, 10], [1, 10, 10, 0]]
    problem = Problem([Part("a", 2), Part("b", 1)], Cell(1, travel=travel))
    assert solve(problem, "exact").makespan == optimum(problem, 1) == 29


def test_exact_finds_every_split_that_brute_force_does():
    for seed in range(150):
        problem = random_lot(seed, ("travel", "handling"), units=2 + seed % 2, longest=3)
        assert solve(problem, "exact").makespan == optimum(problem, 1), seed
