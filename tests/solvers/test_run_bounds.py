"""The bounds for changeovers and for dates, each on its own."""

import random
from itertools import product

import pytest

from robocell import Calendar, Cell, Downtime, Part, Problem, Step, solve
from robocell.problem.values import to_ms
from robocell.solvers.bounds.out_of_step import OutOfStep
from robocell.solvers.bounds.runs import run_bound, suits_run_bound
from robocell.solvers.case import Case
from tests.brute_force import optimum
from tests.brute_force_routes import best_score
from tests.lots import FEATURES, random_lot
from tests.routed_lots import CELL_FEATURES, ROUTE_FEATURES, routed_lot, some_features


def bound_of(problem, makespan, allow_split=False):
    case, ms = Case(problem, allow_split), to_ms(makespan)
    return run_bound(case, 1, ms, 100, bool) if suits_run_bound(case.workload, ms) else 0


@pytest.mark.parametrize("time", [0.001, 0.016, 900_000])
@pytest.mark.parametrize("setup", [0.001, 1_000_000])
def test_times_of_any_size_get_a_valid_bound(time, setup):
    parts = [Part("a", time, 3, setup=setup), Part("b", 0.02, setup=0.025), Part("c", time)]
    assert solve(Problem(parts, Cell(0.003, 0.003)), iterations=200).gap >= 0


def test_the_run_bound_holds_against_brute_force():
    met = 0
    for seed in range(60):
        features = some_features(seed, (*CELL_FEATURES, *ROUTE_FEATURES))
        problem = routed_lot(seed, ["setups", *features], units=2 + seed % 2)
        best = best_score(problem)[1]
        bound = bound_of(problem, best)
        assert bound <= to_ms(best), seed
        met += bound == to_ms(best)
    assert met


def test_the_run_bound_covers_splits():
    for seed in range(40):
        problem = random_lot(seed, ["setups", *some_features(seed, FEATURES)], units=3, longest=5)
        best = optimum(problem, 1)
        assert bound_of(problem, best, allow_split=True) <= to_ms(best), seed


def long_runs(seed):
    """Short changeovers, so that getting out of step is worth trying."""
    chance = random.Random(seed)

    def step():
        machines = chance.sample([1, 2, 3], chance.randint(1, 2))
        return Step(chance.choice([2, 10, 60]), machines, setup=chance.choice([1, 5, 100]))

    parts = [Part(name, quantity=chance.randint(4, 14), route=[step(), step()]) for name in "ab"]
    cell = Cell(chance.randint(0, 1), 0, 3, chance.randint(1, 2), parking=chance.choice([0, 0, 2]))
    return Problem(parts, cell)


def test_the_run_bound_holds_where_steps_must_run_together():
    raised = 0
    for seed in range(30):
        problem = long_runs(seed)
        found = solve(problem, iterations=30_000).makespan
        bound = bound_of(problem, found)
        assert bound <= to_ms(found), seed
        raised += bound > Case(problem).quick_bounds[0]
    assert raised >= 10


def test_a_quick_step_holds_its_machine_for_as_long_as_a_slow_one():
    def part(name, first, second):
        return Part(name, quantity=200, route=[Step(first, [1], 600), Step(second, [2], 600)])

    result = solve(Problem([part("a", 10, 100), part("b", 100, 10)], Cell(0, 0)), iterations=1000)
    assert result.makespan > 40_000
    assert result.gap < 2


def test_more_runs_of_a_slow_step_do_not_free_the_machine_of_a_quick_one():
    """The lathes have time for many changeovers, and none of them would spare the mill."""
    hub = Part("hub", quantity=50, route=[Step(200, [1, 2], 100), Step(10, [3], 600)])
    problem = Problem([hub, Part("plate", 100, 100, [3], 600)], Cell(0, 0, machines=3))
    found = solve(problem, iterations=10_000).makespan
    assert 0.97 * to_ms(found) < bound_of(problem, found) <= to_ms(found)


def test_within_a_run_the_next_unit_comes_from_that_steps_own_source():
    """The hubs reach the mill from next door, but every plate is fetched from the input."""
    hub = Part("hub", route=[Step(10, [3], 600), Step(10, [4], 600)])
    problem = Problem([hub, Part("plate", 20, 200, [4], 600)], Cell(1, 5, machines=4))
    assert solve(problem, "lpt").gap < 2


def test_the_units_that_can_pass_out_of_step_lie_below_their_corners_and_slopes():
    for seed in range(30):
        count = OutOfStep(Case(long_runs(seed)).workload, 1, 2)
        for runs in product(range(1, 7), repeat=2):
            corner = tuple(map(min, runs, count.corners[-1]))
            further = sum(count.slope(side) * (runs[side] - corner[side]) for side in (0, 1))
            assert count.units(*runs) <= count.units(*corner) + further + 1e-9


def test_orders_that_each_fit_alone_are_proven_late_together():
    parts = [Part(name, 100, 20, due=2500, priority=2) for name in "ab"]
    result = solve(Problem(parts, Cell(0, 0, machines=1)), "edd")
    assert result.lateness_bound == result.lateness == 2 * 1500


def test_the_bound_knows_that_a_machine_is_down():
    calendar = Calendar(downtime=[Downtime(1, 100, 5000)])
    assert solve(Problem([Part("a", 10, 50)], Cell(0, 0, machines=1), calendar), "lpt").optimal


def test_the_bound_knows_that_the_tray_runs_empty():
    calendar = Calendar(staffed=[(0, 1000)], repeat=10_000, tray=5)
    result = solve(Problem([Part("a", 10, 450)], Cell(0, 0, machines=1), calendar), "lpt")
    assert result.gap < 1


@pytest.mark.parametrize("feature", ["tray", "release", "due", "downtime"])
def test_the_dated_bounds_hold_on_longer_lots(feature):
    for seed in range(25):
        problem = routed_lot(seed, [feature, *some_features(seed)], units=20)
        quick, found = solve(problem, "lpt"), solve(problem, iterations=10_000)
        assert quick.lower_bound <= found.makespan
        assert quick.lateness_bound <= found.lateness


def test_the_run_bound_packs_a_short_lot_without_changeovers():
    """The work comes to 10 s a machine, but some machine must take two of the four parts."""
    parts = [Part(str(n), time) for n, time in enumerate((7, 7, 8, 8))]
    case = Case(Problem(parts, Cell(0, 0, machines=3)), allow_split=False)
    assert suits_run_bound(case.workload, 15_000)
    assert run_bound(case, 1, 15_000, 100, bool) == 14_000
