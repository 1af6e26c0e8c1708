import random
from dataclasses import replace

import pytest

from robocell import Calendar, Cell, Downtime, InputError, Part, Problem, Step, solve
from robocell.analysis.new_plan import new_plan
from robocell.analysis.replan import Changes, RushOrder, done_by, latest_moment, replanned
from robocell.analysis.searches import Figures, retimed
from robocell.schedule.timeline import timeline_of
from robocell.solvers.settings import Settings
from tests.lots import lot
from tests.routed_lots import routed_lot, some_features
from tests.solvers.test_replanning import plans_with_a_split

QUICK = Settings(iterations=300, workers=1)
# One machine, and a robot that takes no time: hubs end at 100, 200 and 300 s, and then the
# changeover and the caps at 450 and 550 s.
HUB, CAP = Part("hub", 100, 3, setup=50, due=300), Part("cap", 100, 2, setup=50, due=600)
PLAN = solve(Problem([HUB, CAP], Cell(0, 0, 1), Calendar("2027-03-01T06:00")), "edd")


def any_plan(seed):
    if seed % 4 == 0:
        return random.Random(seed).choice(plans_with_a_split())
    return solve(routed_lot(seed, some_features(seed), units=14), "lpt")


def any_changes(plan, chance):
    at, parts = chance.randint(0, latest_moment(plan)), plan.problem.parts
    like, now = chance.choice(parts), at / 1000
    rush = RushOrder(replace(like, name=f"rush {at}", quantity=2, due=now + 50), like.name)
    machine = chance.randint(1, plan.problem.cell.machines)
    done = {part.name: chance.randint(0, part.quantity) for part in parts if chance.random() < 0.5}
    return Changes(at, done, (rush,), (Downtime(machine, now, now + 40),) * chance.randint(0, 1))


@pytest.mark.parametrize("seed", range(16))
def test_with_nothing_changed_the_new_plan_is_never_worse(seed):
    plan = any_plan(seed)
    at = random.Random(seed).randint(0, latest_moment(plan))
    new = new_plan(plan, Changes(at), QUICK)
    assert new.old.makespan == pytest.approx(plan.makespan - at / 1000)
    now, before = Figures.of(new.result), Figures.of(new.old)
    assert now.lateness <= before.lateness
    assert now.makespan <= before.makespan
    assert now.on_time >= before.on_time


@pytest.mark.parametrize("seed", range(60))
def test_any_corrections_give_the_right_lot_and_the_old_programme_still_fits_it(seed):
    plan, chance = any_plan(seed), random.Random(seed)
    for _ in range(2):
        changes = any_changes(plan, chance)
        problem, programme, _ = replanned(plan, changes)
        done = done_by(plan, changes.at) | changes.done
        assert problem.units == plan.problem.units - sum(done.values()) + 2
        plan = retimed(programme, problem, QUICK)
        assert plan


def test_no_order_moves_unless_the_new_plan_is_better():
    plan = solve(lot([100] * 6, 0, 0), "lpt")
    assert new_plan(plan, Changes(50_000), QUICK).moved == []


def test_an_order_that_had_finished_comes_back_with_its_date():
    new = new_plan(PLAN, Changes(400_000, {"hub": 2}), QUICK)
    assert [(p.name, p.quantity, p.due) for p in new.result.problem.parts] == [
        ("hub", 1, -100),
        ("cap", 2, 200),
    ]
    assert (new.moved[0].name, new.moved[0].before, new.moved[0].has_become_late) == (
        "hub",
        -100_000,
        True,
    )


def test_an_order_that_is_counted_as_done_leaves_its_machine_empty_and_set_up():
    new = new_plan(PLAN, Changes(150_000, {"hub": 3}), QUICK)
    assert (new.result.problem.state.units, new.result.makespan) == ((), 50 + 200)
    assert [(move.name, move.after) for move in new.moved] == [("hub", None), ("cap", 250_000)]


def test_a_rush_order_like_the_running_one_needs_no_changeover():
    rush = RushOrder(replace(HUB, name="more", quantity=1, due=300, priority=9), "hub")
    new = new_plan(PLAN, Changes(150_000, rush=(rush,)), QUICK)
    assert {move.name: move.after for move in new.orders}["more"] == 150_000
    assert new.result.changeovers == 1
    assert "On time: 1 of 3 open orders, against 2 of 2 before." in str(new)
    assert str(new).endswith("It has 2 min more weighted lateness. 2 orders moved.")


@pytest.mark.parametrize(("start", "ready"), [(150, 50 + 1000), (180, 50 + 970), (200, 50)])
def test_an_operation_goes_on_after_the_repair(start, ready):
    down = (Downtime(1, start, 1150), Downtime(1, 500, 600))
    new = new_plan(PLAN, Changes(150_000, down=down), QUICK)
    visit = timeline_of(new.result).visits[0]
    assert (visit["start"], visit["end"]) == (1000 * (ready - 50), 1000 * ready)
    assert bool(new.remarks) == (ready > 50)


def test_an_interrupted_operation_follows_later_news_of_the_repair():
    plan = new_plan(PLAN, Changes(150_000, down=(Downtime(1, 150, 1150),)), QUICK).result
    rest = plan.remaining(400)
    assert solve(rest).makespan == plan.makespan - 400 == 600 + 400
    assert solve(replace(rest, calendar=Calendar())).makespan == 400


def test_a_changeover_starts_again_after_the_repair():
    new = new_plan(PLAN, Changes(320_000, down=(Downtime(1, 330, 420),)), QUICK)
    assert new.result.makespan == 100 + 50 + 200
    assert "The changeover of M1 starts again after the repair." in new.remarks


def test_a_blank_in_the_gripper_does_not_wait_for_a_machine_that_is_down():
    parts = [Part("a", route=[Step(50, [1])], due=70), Part("b", route=[Step(50, [2])], due=200)]
    plan = solve(Problem(parts, Cell(2, 2)), "edd")
    assert [unit.place for unit in replanned(plan, Changes(1000)).problem.state.units] == [
        "gripper"
    ]
    new = new_plan(plan, Changes(1000, down=(Downtime(1, 1, 1000),)), QUICK)
    assert {move.name: move.after for move in new.orders}["b"] < 100_000
    assert new.remarks == ['The robot holds a blank of "a". Put it back on the tray.']


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (Changes(550_000), "nothing left to do at Mon 1 Mar 06:10"),
        (Changes(1000, {"hub": 4}), 'count done for "hub" is 4'),
        (Changes(1000, {"hub": 3, "cap": 2}), "Every order is counted as done"),
    ],
)
def test_what_cannot_be_planned_is_named(changes, words):
    with pytest.raises(InputError, match=words):
        replanned(PLAN, changes)
