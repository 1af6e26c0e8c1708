from dataclasses import replace

import numpy as np
import pytest

from robocell import Calendar, Cell, InputError, Part, Problem, Step, solve
from robocell.analysis.robustness.controller import Controller
from robocell.analysis.robustness.queues import Queues
from robocell.analysis.robustness.trial import (
    Outcome,
    Pair,
    Variation,
    chances_on_time,
    controller_for,
    explanation,
    run_trial,
    verdict,
)
from robocell.schedule.check import check_schedule
from robocell.schedule.timeline import Timeline, timeline_of
from tests.lots import lot, random_lot
from tests.routed_lots import FLANGE_SHOP, routed_lot, some_features


def pairs_of(plan, baseline, variation, runs):
    batch = run_trial(plan, baseline, variation, runs)
    batch.wait()
    return [batch.results[0].exact, *(sample.varied for sample in batch.results)]


def some_plans(seed):
    problem = routed_lot(seed, some_features(seed), units=7)
    if seed % 4 == 0:
        problem = random_lot(seed, ("machines", "grippers", "travel"), units=6)
    plan = solve(problem, iterations=300, workers=1)
    yield plan
    if seed % 4:
        yield solve(plan.remaining(plan.makespan // 3), "lpt")


def slowed(problem, factors):
    """Each step of each part takes its own multiple of the time."""

    def slow(step, factor):
        return replace(step, time=(np.array(step.time) * factor).tolist())

    parts = [
        replace(part, route=[slow(step, f) for step, f in zip(part.route, row, strict=False)])
        if part.route
        else slow(part, row[0])
        for part, row in zip(problem.parts, factors, strict=True)
    ]
    return replace(problem, parts=parts)


@pytest.mark.parametrize("seed", range(40))
def test_the_controller_keeps_the_rules_and_the_queues(seed):
    for plan in some_plans(seed):
        timeline = timeline_of(plan)
        controller = controller_for(Queues(timeline), Variation(0), 0)
        controller.run()
        schedule = controller.schedule()
        check_schedule(schedule)
        queue = ["station", "part", "unit", "step"]
        assert Timeline(schedule).visits[queue].tolist() == timeline.visits[queue].tolist()
        assert controller.makespan == schedule.makespan_ms
        assert controller.finishes.tolist() == schedule.finishes.tolist()


@pytest.mark.parametrize("seed", range(40))
def test_with_far_other_times_it_still_keeps_the_rules_and_never_deadlocks(seed):
    problem = routed_lot(seed, some_features(seed), units=8)
    timeline = timeline_of(solve(problem, iterations=300, workers=1, allow_split=False))
    queues, visits = Queues(timeline), timeline.visits
    factors = np.random.default_rng(seed).choice([1, 2, 9], (len(problem.parts), 3))
    times = (visits["end"] - visits["start"]) * factors[visits["part"], visits["step"]]
    controller = Controller(queues, queues.by_unload(times), queues.by_unload(times))
    controller.run()
    check_schedule(replace(controller.schedule(), problem=slowed(problem, factors)))


def test_where_the_robot_has_no_choice_the_planned_times_give_the_plan():
    plan = solve(lot([30, 20, 10], machines=1), "lpt")
    assert pairs_of(plan, plan, Variation(0), 1)[1].plan.makespan == plan.makespan * 1000


def test_a_dual_gripper_swaps():
    plan = solve(Problem([Part("a", 100, 10)], Cell(5, 3, machines=1, grippers=2)), "exact")
    assert pairs_of(plan, plan, Variation(0), 1)[0].plan.makespan == plan.makespan * 1000


def test_a_seed_fixes_the_runs_and_both_plans_get_the_same_times():
    plan, twin = solve(FLANGE_SHOP, "lpt"), solve(FLANGE_SHOP, "lpt")
    once, again, other = (pairs_of(plan, twin, Variation(20, seed=n), 4) for n in (1, 1, 2))
    spans = [[pair.plan.makespan for pair in pairs] for pairs in (once, again, other)]
    assert spans[0] == spans[1] != spans[2]
    assert spans[0] == [pair.baseline.makespan for pair in once]
    assert len(set(spans[0])) == 5


@pytest.mark.parametrize(("together", "chance"), [(True, 0.75), (False, 1)])
def test_the_chance_of_being_on_time_is_that_of_the_distribution(together, chance):
    part = Part("a", quantity=20, route=[Step(100)], due=2100)
    plan = solve(Problem([part], Cell(0, 0, machines=1)), "lpt")
    outcomes = [pair.plan for pair in pairs_of(plan, plan, Variation(10, together), 300)[1:]]
    assert chances_on_time(plan, outcomes)[0] == pytest.approx(chance, abs=0.06)


@pytest.mark.parametrize(
    ("gains", "opening"),
    [
        ([9, 10, 11], "The gain holds"),
        ([0.1, 0.2, 0.1], "The gain shrinks"),
        ([5, -4, 1, -1], "The gain over LPT vanishes"),
        ([0, 0], "The gain over LPT vanishes"),
    ],
)
def test_the_verdict_says_when_the_gain_is_gone(gains, opening):
    problem = lot([3, 3, 2, 2, 2], epsilon=0, delta=0)
    plan, lpt = solve(problem, "exact"), solve(problem, "lpt")
    pairs = [Pair(Outcome(0, None, 0), Outcome(gain * 1000, None, 0)) for gain in gains]
    assert verdict(plan, lpt, pairs).startswith(opening)


def test_a_changeover_that_misses_its_shift_is_named():
    parts = [Part("a", 3000, setup=600), Part("b", 1000, setup=600)]
    calendar = Calendar(staffed=[(0, 3600)], repeat=86400)
    plan = solve(Problem(parts, Cell(0, 0, machines=1), calendar), "lpt")
    exact, *outcomes = (pair.plan for pair in pairs_of(plan, plan, Variation(10), 20))
    next_day = sum(outcome.makespan > 86_400_000 for outcome in outcomes)
    assert 0 < next_day < 20
    text = explanation(plan, exact, outcomes)
    assert "just when the plan does" in text
    assert f"In {next_day} of 20 runs, a changeover misses" in text


def test_a_variation_that_would_leave_no_time_is_refused():
    plan = solve(lot([3]), "lpt")
    with pytest.raises(InputError, match="from 0 to 90"):
        run_trial(plan, plan, Variation(100), 1)
