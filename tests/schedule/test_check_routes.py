"""The checker on routes and calendars: a valid schedule, held against a stricter problem."""

import re
from dataclasses import replace

import pytest

from robocell import Calendar, Cell, Downtime, Part, Problem, Result, ScheduleError, Step, solve
from robocell.problem.state import EmptyMachine, State
from tests.routed_lots import routed_lot, some_features

TURN, MILL = Step(10, [1], family="jaws"), Step(10, [2], name="OP20")
PARTS = [Part("a", route=[TURN, MILL]), Part("b", route=[replace(TURN, setup=50)])]
LOT = Problem(PARTS, Cell(1, 1))


def with_second(**change):
    return {"parts": [PARTS[0], replace(PARTS[1], **change)]}


def assert_rejected(result, words, **change):
    document = result.to_dict() | {"problem": replace(result.problem, **change).to_dict()}
    with pytest.raises(ScheduleError, match=re.escape(words)):
        Result.from_dict(document)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"parts": [Part("a", route=[MILL, TURN]), PARTS[1]]}, "may not run step 1 (OP20)"),
        ({"parts": [Part("a", route=[TURN]), PARTS[1]]}, "has done all of its steps"),
        (with_second(route=[TURN, MILL]), "still needs step 2 (OP20)"),
        (with_second(route=[replace(TURN, time=[9], setup=0)]), "the unit needs 9"),
        (with_second(route=[replace(TURN, setup=50, family="x")]), "changeover lasts until 64"),
        (with_second(release=100), "not released until 100"),
        ({"calendar": Calendar(downtime=[Downtime(2, 20, 21)])}, "down from 20 to 21"),
        ({"calendar": Calendar(staffed=[(100, 200)], tray=1)}, "tray of 1 is empty until 100"),
        (
            with_second(route=[replace(TURN, setup=1, family="x")])
            | {"calendar": Calendar(staffed=[(0, 14), (100, 200)])},
            "changeover lasts until 101",
        ),
        ({"state": State(robot_at="output")}, "cannot be there before 3"),
        ({"state": State(machines=[EmptyMachine(1, "jaws", free_at=9)])}, "not free until 9"),
    ],
)
def test_each_rule_is_enforced(change, words):
    assert_rejected(solve(LOT, "lpt"), words, **change)


def test_parking_must_exist_to_be_used():
    there, back = [Step(10, [1]), Step(10, [2])], [Step(10, [2]), Step(10, [1])]
    parts = [Part("a", route=there), Part("b", route=back)]
    result = solve(Problem(parts, Cell(0, 0, parking=1)), "exact")
    assert_rejected(result, "0 parking places", cell=Cell(0, 0))


def test_the_stated_lateness_must_hold():
    result = solve(replace(LOT, **with_second(due=5)), "lpt")
    assert_rejected(result, "stated lateness", **with_second(due=4))


def test_no_action_of_a_solver_could_start_any_sooner():
    for seed in range(40):
        document = solve(routed_lot(seed, some_features(seed)), "lpt").to_dict()
        for action in document["actions"]:
            visit = (action["part"], action["unit"], action["station"], action["end"])
            moved = [action] + [
                each
                for each in document["operations"]
                if (each["part"], each["unit"], each["machine"], each["start"]) == visit
                and action["action"] == "place"
            ]
            for entry in moved:
                entry.update(start=entry["start"] - 1, end=entry["end"] - 1)
            with pytest.raises(ScheduleError, match=r"^Action"):
                Result.from_dict(document)
            for entry in moved:
                entry.update(start=entry["start"] + 1, end=entry["end"] + 1)
