"""Every method and bound on routes and calendars, against an independent brute force."""

import pytest

from benchmarks.lots import reference_cases
from robocell import Cell, InputError, Part, Problem, Result, Step, solve
from robocell.problem.values import to_ms
from robocell.solvers.campaigns.chain import PlanChain
from robocell.solvers.campaigns.kernels.loop import Heat
from robocell.solvers.campaigns.planner import best_sensible_plan, longest_first
from robocell.solvers.case import Case
from tests.brute_force_routes import best_score
from tests.lots import programme
from tests.routed_lots import (
    CLOCK_FEATURES,
    FLANGE_SHOP,
    ROUTE_FEATURES,
    routed_lot,
    some_features,
)


def score(result):
    return result.lateness, result.makespan, result.changeovers


def assert_every_method_holds(problem):
    best = best_score(problem)
    lpt, anneal = solve(problem, "lpt"), solve(problem, iterations=2000)
    exact = solve(problem, "exact")
    assert score(exact) == score(anneal) == best <= score(lpt)
    assert exact.optimal
    assert lpt.lateness_bound <= best[0]
    assert lpt.lower_bound <= best[1]


@pytest.mark.parametrize("feature", [*ROUTE_FEATURES, *CLOCK_FEATURES])
def test_each_rule_against_brute_force(feature):
    for seed in range(20):
        cell = some_features(seed, ("machines", "grippers", "handling", "travel"))
        assert_every_method_holds(routed_lot(seed, [feature, *cell]))


def test_mixes_of_rules_against_brute_force():
    for seed in range(100):
        assert_every_method_holds(routed_lot(seed, some_features(seed), units=2 + seed % 2))


@pytest.mark.parametrize("name", ["small-routes", "small-dates"])
def test_the_reference_optima_are_proven(name):
    for problem, known in reference_cases(name):
        result, expected = solve(problem, "exact"), (known.get("lateness", 0), known["optimum"])
        assert (score(result)[:2], result.optimal) == (expected, True), known["name"]
        if problem.units <= 3:
            assert best_score(problem)[:2] == expected, known["name"]


def test_no_plan_deadlocks_however_it_is_edited():
    for seed in range(150):
        problem = routed_lot(seed, ["routes", *some_features(seed)], units=25, most_steps=6)
        workload = Case(problem).workload
        plan, _ = best_sensible_plan(workload, longest_first(workload.routing))
        for _ in range(3):
            chain = PlanChain(workload, plan, seed)
            chain.run(Heat(1e30), 30_000)
            plan = chain.current_plan
            played = PlanChain(workload, plan, seed).best_programme()
            result = Result(played.schedule(), "anneal", 0.001)
            assert (to_ms(result.makespan), result.changeovers) == played.score[1:]


def test_larger_lots_are_never_worse_than_lpt_and_survive_their_json():
    for seed in range(40):
        problem = routed_lot(seed, some_features(seed), units=30, most_steps=4)
        result = solve(problem, iterations=10_000)
        assert score(result) <= score(solve(problem, "lpt"))
        assert Result.from_dict(result.to_dict()).to_dict() == result.to_dict()


@pytest.mark.parametrize("name", ["changeovers", "mixed-routes", "batched-routes"])
def test_it_comes_close_to_the_best_known_with_a_valid_bound(name):
    for problem, known in reference_cases(name)[3::4]:
        result = solve(problem, iterations=500_000)
        assert result.lower_bound <= known["best_known"]
        assert result.makespan <= 1.04 * known["best_known"], known["name"]


def crossing_routes(**cell):
    there, back = [Step(10, [1]), Step(10, [2])], [Step(10, [2]), Step(10, [1])]
    return Problem([Part("a", route=there), Part("b", route=back)], Cell(0, 0, **cell))


@pytest.mark.parametrize(
    ("cell", "makespan"), [({}, 40), ({"grippers": 2}, 20), ({"parking": 1}, 20)]
)
def test_two_parts_change_places_only_with_somewhere_to_put_one(cell, makespan):
    result = solve(crossing_routes(**cell), "exact")
    assert (result.makespan, result.optimal) == (makespan, True)


def test_the_robot_picks_a_unit_between_two_steps_on_one_machine():
    part = Part("a", route=[Step(10), Step(5, setup=7)])
    assert programme(solve(Problem([part], Cell(1, 2, machines=1)), "lpt")) == [
        ("pick", "a", "input", 0, 1),
        ("place", "a", "M1", 3, 4),
        ("pick", "a", "M1", 14, 15),
        ("place", "a", "M1", 22, 23),  # held through the changeover
        ("pick", "a", "M1", 28, 29),
        ("place", "a", "output", 31, 32),
    ]


@pytest.mark.parametrize("method", ["lpt", "anneal"])
def test_parking_lets_one_machine_run_each_step_as_a_batch(method):
    part = Part("a", quantity=30, route=[Step(60, setup=900), Step(40, setup=900)])
    results = [
        solve(Problem([part], Cell(2, 1, machines=1, parking=parking)), method, iterations=20_000)
        for parking in (0, 30)
    ]
    assert [result.changeovers for result in results] == [59, 1]


def test_orders_of_one_family_need_no_changeover_between_them():
    parts = [Part(name, 30, 4, setup=500, family=name[0]) for name in ("a1", "b1", "a2", "b2")]
    assert solve(Problem(parts, Cell(1, 1, machines=1)), iterations=20_000).changeovers == 1


@pytest.mark.parametrize("budget", [{"iterations": 300_000}, {"time_limit": 60}])
def test_between_equal_makespans_it_takes_fewer_changeovers(budget):
    short = [Part(f"short {n}", 40 + 5 * n, 10, machines=[2, 3], setup=60) for n in range(4)]
    problem = Problem([Part("long", 1500, 4, machines=[1]), *short], Cell(4, 2, machines=3))
    result = solve(problem, **budget)
    assert (result.optimal, result.changeovers) == (True, 2)


def test_the_seed_and_a_budget_fix_the_schedule_on_any_number_of_cores():
    results = [solve(FLANGE_SHOP, iterations=60_000, workers=workers) for workers in (1, 3)]
    assert programme(results[0]) == programme(results[1])


def test_the_history_shows_which_search_was_at_work():
    history = solve(FLANGE_SHOP, iterations=100_000).history
    assert {point.temperature > 0 for point in history} == {True, False}


def test_given_temperatures_drive_the_annealing_over_campaigns():
    cooling = {"start_temperature": 64, "cooling_ratio": 0.5, "final_temperature": 16}
    history = solve(FLANGE_SHOP, iterations=40_000, **cooling).history
    assert {point.temperature for point in history} == {64, 32, 16, 0}


def test_sixteen_machines_share_the_work():
    result = solve(Problem([Part("a", 100, 32)], Cell(0, 0, machines=16)), iterations=1000)
    assert (result.makespan, result.optimal, result.allow_split) == (200, True, False)


def test_the_papers_annealing_refuses_routes_and_takes_names():
    with pytest.raises(InputError, match="does not cover routes"):
        solve(crossing_routes(), "paper")
    named = Problem([Part("a", 6), Part("b", 12), Part("c", 40)], Cell(1, 1, names=["x", "y"]))
    assert (solve(named, "paper").makespan, solve(named, "paper").allow_split) == (50, True)
