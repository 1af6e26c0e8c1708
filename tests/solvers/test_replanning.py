"""What remains of a plan, and searches that start from an earlier one."""

import json
import random
from dataclasses import replace

import pytest

from robocell import Calendar, Cell, Downtime, InputError, Part, Problem, Result, Step, solve
from robocell.problem.values import to_ms
from robocell.schedule.result import schedule_of
from robocell.solvers.campaigns.chain import PlanChain
from robocell.solvers.campaigns.kernels.loop import Heat
from robocell.solvers.campaigns.planner import best_sensible_plan, longest_first
from robocell.solvers.case import Case
from robocell.solvers.head_start import head_start
from tests.lots import programme, random_lot
from tests.routed_lots import FLANGE_SHOP, routed_lot, some_features


def some_moment(result, seed):
    return random.Random(seed).randint(0, int(min(programme(result)[-1][3], result.makespan - 1)))


def stored(problem):
    """As from a file, which does not hold the plan that it came from."""
    return Problem.from_dict(json.loads(json.dumps(problem.to_dict())))


def lateness_to_come(result, rest):
    names, schedule = {part.name for part in rest.parts}, schedule_of(result)
    return sum(
        part.priority * max(finish / 1000 - part.due, 0)
        for part, finish in zip(result.problem.parts, schedule.finishes, strict=True)
        if part.name in names and part.due is not None
    )


def test_what_remains_of_an_optimal_plan_ends_when_the_plan_did():
    for seed in range(150):
        result = solve(routed_lot(seed, some_features(seed), units=3 + seed % 2), "exact")
        for again in range(2):
            at = some_moment(result, seed + again)
            rest = stored(result.remaining(at))
            expected = (lateness_to_come(result, rest), result.makespan - at)
            result, quick = solve(rest, "exact"), solve(rest, "edd")
            assert (result.lateness, result.makespan, result.optimal) == (*expected, True), seed
            assert quick.lateness_bound <= result.lateness
            assert quick.lower_bound <= result.makespan


def test_a_replan_with_nothing_changed_is_never_worse():
    for seed in range(30):
        result = solve(routed_lot(seed, some_features(seed), 30, most_steps=4), iterations=20_000)
        at = some_moment(result, seed)
        rest = result.remaining(at)
        again = solve(rest, iterations=1)
        assert (again.lateness, again.makespan) <= (
            lateness_to_come(result, rest),
            result.makespan - at,
        )
        assert Result.from_dict(again.to_dict()).problem == rest


def test_every_plan_for_work_under_way_is_valid_however_it_is_edited():
    for seed in range(100):
        problem = routed_lot(seed, ["routes", *some_features(seed)], units=20, most_steps=6)
        result = solve(problem, iterations=2000)
        workload = Case(stored(result.remaining(some_moment(result, seed)))).workload
        plan, _ = best_sensible_plan(workload, longest_first(workload.routing))
        chain = PlanChain(workload, plan, seed)
        chain.run(Heat(1e30), 30_000)
        played = PlanChain(workload, chain.current_plan, seed).best_programme()
        result = Result(played.schedule(), "anneal", 0.001)
        assert (to_ms(result.makespan), result.changeovers) == played.score[1:]


def test_what_remains_knows_the_cell_and_counts_from_then():
    calendar = Calendar("2027-03-01T06:00", [(0, 100)], 1000, 5, [Downtime(2, 10, 500)])
    parts = [Part("a", 50, 3, machines=[1], due=90), Part("b", 5, machines=[1], release=300)]
    rest = solve(Problem(parts, Cell(1, 1), calendar), "edd").remaining(122.5).to_dict()
    assert [(p["quantity"], p.get("due"), p.get("release")) for p in rest["parts"]] == [
        (1, -32.5, None),
        (1, None, 177.5),
    ]
    assert rest["calendar"] == {
        "start": "2027-03-01T06:02:02.500000",
        "staffed": [[877.5, 977.5]],
        "repeat": 1000,
        "tray": 5,
        "downtime": [{"machine": 2, "start": 0, "end": 377.5}],
    }
    assert rest["state"] == {
        "units": [{"part": "a", "steps_begun": 1, "place": "M1", "ready": 50.5}],
        "robot_at": "M1",
        "robot_free": 0.5,
        "tray_used": 1,
    }


def test_a_changeover_that_has_begun_is_finished_and_none_begins_in_the_past():
    parts = [Part("a", 10, setup=100), Part("b", 10, setup=100, release=20)]
    result = solve(Problem(parts, Cell(0, 0, machines=1)), "exact")
    rest = stored(result.remaining(15))
    assert solve(rest).makespan == result.makespan - 15 == 105
    rush = replace(rest, parts=[*rest.parts, Part("rush", 1, setup=30, due=0)])
    assert solve(rush).lateness == 95 + 30 + 1


def plans_with_a_split():
    """The paper's annealing starts from a random split."""
    results = [solve(random_lot(seed), "paper", seed, iterations=1) for seed in range(60)]
    with_split = [result for result in results if schedule_of(result).split_units]
    assert len(with_split) >= 5
    return with_split


def test_a_planned_split_stays_when_the_rest_is_planned_again():
    for result in plans_with_a_split():
        for at in range(1, int(programme(result)[-1][3]), 7):
            rest = result.remaining(at)
            assert head_start(Case(rest), rest.state.planned).score[1] == to_ms(
                result.makespan - at
            )


def test_a_start_keeps_its_split_unless_splitting_is_off():
    for result in plans_with_a_split():
        itinerary = schedule_of(result).itinerary()
        again = Result(
            head_start(Case(quicker(result.problem)), itinerary).draft(), "anneal", 0.001
        )
        assert again.makespan <= result.makespan
        assert schedule_of(again).split_units
        assert head_start(Case(result.problem, allow_split=False), itinerary) is None


@pytest.mark.parametrize(("at", "message"), [(-1, "0 or more"), (10**6, "Nothing is left")])
def test_a_time_outside_the_plan_is_refused(at, message):
    with pytest.raises(InputError, match=message):
        solve(FLANGE_SHOP, "lpt").remaining(at)


@pytest.mark.parametrize(
    ("units", "message"),
    [
        ([("x", 1, "M1")], 'unit of "x" is under way'),
        ([("a", 1, "M2")], "M2, which may not run step 1"),
        ([("a", 3, "gripper")], "does not fit its route of 2 steps"),
        ([("a", 1, "parking")], "1 unit in parking, and the cell has room for 0"),
        ([("a", 1, "M1"), ("a", 2, "M2")], 'quantity of "a" is 1'),
        ([("a", 1, "M1"), ("b", 1, "M2")], "block each other"),
    ],
)
def test_a_state_that_cannot_be_is_named(units, message):
    there, back = [Step(10, [1]), Step(10, [2])], [Step(10, [2]), Step(10, [1])]
    document = Problem([Part("a", route=there), Part("b", route=back)], Cell(0, 0)).to_dict()
    keys = ("part", "steps_begun", "place")
    document["state"] = {"units": [dict(zip(keys, unit, strict=True)) for unit in units]}
    with pytest.raises(InputError, match=message):
        solve(Problem.from_dict(document), "lpt")


def quicker(problem):
    cell = problem.cell
    handling = [time / 2 for time in cell.handling_times]
    return replace(problem, cell=replace(cell, epsilon=None, handling=handling))


@pytest.mark.parametrize("method", ["lpt", "anneal"])
def test_a_start_from_a_slower_cell_is_never_beaten_by_it(method):
    for seed in range(40):
        features = some_features(seed, ("machines", "grippers", "handling", "travel", "setups"))
        for problem in (random_lot(seed, features), routed_lot(seed, some_features(seed), 8)):
            first = solve(problem, iterations=5000)
            for new in (problem, quicker(problem)):
                result = solve(new, method, iterations=1, start_from=first)
                assert (result.lateness, result.makespan) <= (first.lateness, first.makespan), seed


def test_a_start_follows_machines_by_name_and_drops_units_that_are_gone():
    def lot(names, quantity):
        route = [Step(30, [names.index("Lathe") + 1]), Step(20, [names.index("Mill") + 1])]
        return Problem([Part("a", quantity=quantity, route=route)], Cell(1, 0, names=names))

    first = solve(lot(["Lathe", "Mill"], 5), "exact")
    assert not solve(lot(["Mill", "Lathe"], 3), iterations=1, start_from=first).notes


@pytest.mark.parametrize(
    "change",
    [
        {"cell": replace(FLANGE_SHOP.cell, grippers=1)},
        {"parts": [*FLANGE_SHOP.parts, Part("rush", 10)]},
        {"parts": [FLANGE_SHOP.parts[0], Part("bush", 45, 30, machines=[3])]},
        {"parts": [Part("flange", 45, 12), FLANGE_SHOP.parts[1]]},
    ],
)
def test_a_start_that_does_not_fit_is_passed_over_with_a_note(change):
    first = solve(FLANGE_SHOP, "lpt")
    result = solve(replace(FLANGE_SHOP, **change), iterations=100, start_from=first)
    assert any("does not fit" in note for note in result.notes)


def test_a_second_gripper_keeps_a_unit_that_must_wait_for_the_morning():
    parts = [Part("held", route=[Step(5, [1]), Step(5, [2], setup=50)]), Part("b", 10, 20, [1])]
    document = Problem(parts, Cell(1, 0, grippers=2), Calendar(staffed=[(900, 999)])).to_dict()
    document["state"] = {
        "units": [{"part": "held", "steps_begun": 1, "place": "gripper"}],
        "machines": [{"machine": 2, "family": "something else"}],
    }
    assert solve(Problem.from_dict(document), "lpt").makespan < 1000
