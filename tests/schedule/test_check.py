import ast
import re
from pathlib import Path

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from robocell import Cell, InputError, Part, Problem, Result, ScheduleError, decode, solve
from robocell.schedule import check
from tests.lots import APPENDIX_A, lots


def appendix_a():
    """Actions: 0-1 load part 3, 2-3 load part 1, 4-5 deliver it, 6-7 carry part 3 across, …"""
    return decode(APPENDIX_A, "[3|1|2||1|2|1||3|0.4]").to_dict()


def assert_rejected(document, words):
    with pytest.raises(ScheduleError, match=re.escape(words)):
        Result.from_dict(document)


@pytest.mark.parametrize(
    ("table", "index", "change", "words"),
    [
        (
            "actions",
            1,
            {"start": 1, "end": 2},
            'Action 2 (place unit 1 of "3" at M1, 1 to 2): the robot cannot',
        ),
        ("actions", 1, {"end": 4}, "handling there takes 1"),
        ("actions", 1, {"action": "pick"}, "no free gripper"),
        ("actions", 1, {"part": "2"}, "does not hold that unit"),
        ("actions", 1, {"station": "input"}, "nothing goes back"),
        ("actions", 2, {"part": "3"}, "not in the input buffer"),
        ("actions", 3, {"station": "M1"}, 'still holds unit 1 of "3"'),
        ("actions", 3, {"station": "output", "start": 8, "end": 9}, "still needs 6"),
        ("actions", 4, {"start": 13, "end": 14}, "runs until 14"),
        ("actions", 4, {"station": "M1"}, "not on a machine there"),
        ("actions", 7, {"action": "pick"}, "carried straight"),
        ("actions", 0, {"part": "9"}, 'unknown part "9"'),
        ("operations", 0, {"start": 4}, "must start as the place ends"),
        ("operations", 0, {"end": 18}, "lasts 24, and the unit needs 25"),
    ],
)
def test_the_first_broken_rule_is_named(table, index, change, words):
    document = appendix_a()
    document[table][index].update(change)
    assert_rejected(document, words)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"makespan": 51}, "back at the input at 52"),
        ({"lower_bound": 53}, "lower bound is 53"),
        ({"optimal": True}, "called optimal"),
        ({"allow_split": False}, "splitting is off"),
    ],
)
def test_the_stated_figures_must_hold(change, words):
    assert_rejected(appendix_a() | change, words)


def test_every_unit_must_reach_the_output():
    document = appendix_a()
    assert_rejected(document | {"actions": document["actions"][:-1]}, "never reaches the output")
    document["problem"]["parts"][0]["quantity"] = 2
    assert_rejected(document, 'Unit 2 of "1" never leaves the input')


@pytest.mark.parametrize(
    ("change", "words"),
    [({"setup": 50}, "changeover lasts until"), ({"machines": [2]}, "may not run")],
)
def test_changeovers_and_machine_lists_are_enforced(change, words):
    parts = [Part("a", 9), Part("b", 80), Part("c", 5)]
    document = solve(Problem(parts, Cell(1, 1)), "lpt").to_dict()
    document["problem"]["parts"][2 if "setup" in change else 1].update(change)
    assert_rejected(document, words)


def test_a_second_gripper_must_exist_to_be_used():
    document = solve(Problem([Part("a", 9, 4)], Cell(1, 1, grippers=2)), "lpt").to_dict()
    del document["problem"]["cell"]["grippers"]
    assert_rejected(document, "no free gripper")


@given(lots(), st.sampled_from(["lpt", "anneal"]))
def test_every_schedule_survives_its_json(problem, method):
    result = solve(problem, method, iterations=300)
    assert Result.from_dict(result.to_dict()).to_dict() == result.to_dict()


@given(lots(), st.sampled_from(["drop", "repeat", "hurry", "shorten", "stretch"]), st.data())
def test_damaged_schedules_are_rejected(problem, damage, data):
    document = solve(problem, "anneal", iterations=300, allow_split=False).to_dict()
    rows = document["operations" if damage == "shorten" else "actions"]
    index = data.draw(st.integers(0, len(rows) - 1))
    row = rows[index]
    if damage == "drop":
        del rows[index]
    elif damage == "repeat":
        rows.insert(index, row)
    elif damage == "hurry":
        # Every action already starts as early as it can.
        assume(row["start"] > 0)
        row.update(start=round(row["start"] - 0.001, 3), end=round(row["end"] - 0.001, 3))
    else:
        row["end"] = round(row["end"] + (0.001 if damage == "stretch" else -0.001), 3)
    with pytest.raises(ScheduleError):
        Result.from_dict(document)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"format": 3}, "newer robocell"),
        ({"actions": 3}, '"actions" must be a list'),
        ({"problem": None}, "missing"),
    ],
)
def test_a_malformed_result_is_bad_input(change, words):
    with pytest.raises(InputError, match=words):
        Result.from_dict(appendix_a() | change)


def test_the_checker_imports_nothing_from_the_solvers():
    tree = ast.parse(Path(check.__file__).read_text())
    modules = [node.module for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)]
    assert "robocell.schedule.records" in modules
    assert not [module for module in modules if "solvers" in module]
