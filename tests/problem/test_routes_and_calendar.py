import json
import re

import pytest

from robocell import Calendar, Cell, Downtime, InputError, Part, Problem, Step, solve
from robocell.problem.model import MAX_OPERATIONS
from tests.routed_lots import FLANGE_SHOP, routed_lot, some_features


def lot(*parts, calendar=None, **cell):
    return Problem(parts, Cell(1, 1, **cell), calendar)


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (
            lambda: lot(Part("hub", route=[Step(5), Step(5, [3], name="OP20")])),
            'no machine M3 for step 2 (OP20) of part "hub"',
        ),
        (lambda: Part("hub", route=[]), 'route of part "hub" is empty'),
        (lambda: Part("hub", route=[Step(1)] * 21), "step 21 is the first too many"),
        (lambda: Part("hub", 5, route=[Step(1)]), 'both a route and its own "time"'),
        (lambda: Step([5, 6], machines=[1]), "List each machine once, with a time for each"),
        (lambda: Cell(1, 1, machines=17), "from 1 to 16"),
        (lambda: Cell(1, 1, names=["Lathe"]), "2 machines and 1 name"),
        (lambda: Part("hub", 5, priority=0), 'priority of part "hub"'),
        (lambda: Calendar(staffed=[(50, 20)]), "window 1 starts at 50 and ends at 20"),
        (lambda: Calendar("2027-03-01T06:00+01:00"), "no time zone"),
        (lambda: Downtime(1, 9, 9), "must end after it starts"),
        (
            lambda: lot(Part("hub", 5), calendar=Calendar(downtime=[Downtime(3, 0, 1)])),
            "is for M3, and the cell ends at M2",
        ),
        (
            lambda: lot(Part("hub", 5, setup=900), calendar=Calendar(staffed=[(0, 600)])),
            'changeover for part "hub" takes 900 s, and the longest staffed window only 600 s',
        ),
        (
            lambda: lot(Part("hub", quantity=100_000, route=[Step(1)] * 5)),
            f"500,000 operations (units × steps), and the limit is {MAX_OPERATIONS:,}",
        ),
    ],
)
def test_bad_input_names_its_cause(build, words):
    with pytest.raises(InputError, match=re.escape(words)):
        build()


def test_a_stored_step_that_is_wrong_is_named_with_its_part():
    document = FLANGE_SHOP.to_dict()
    document["parts"][0]["route"][1]["time"] = -1
    with pytest.raises(InputError, match='Step 2 of part "flange"'):
        Problem.from_dict(document)


def test_times_stay_with_their_machines_when_those_are_sorted():
    assert Step([30, 10], machines=[2, 1]).times_by_machine(2) == {1: 10, 2: 30}


def test_every_problem_survives_its_json():
    for seed in range(100):
        problem = routed_lot(seed, some_features(seed))
        assert Problem.from_dict(json.loads(json.dumps(problem.to_dict()))) == problem


@pytest.mark.parametrize(
    ("problem", "version", "may_split"),
    [
        (lot(Part("a", 5, setup=3, machines=[1]), machines=8, grippers=2), 1, True),
        (lot(Part("a", 5), names=["Lathe", "Mill"]), 2, True),
        (lot(Part("a", 5), machines=9), 2, False),
        (lot(Part("a", 5), parking=1), 2, False),
        (lot(Part("a", route=[Step(5)])), 2, False),
        (lot(Part("a", 5, family="x")), 2, False),
        (lot(Part("a", 5, due=3)), 2, False),
        (lot(Part("a", 5), calendar=Calendar("2027-03-01T06:00")), 2, False),
        (lot(Part("a", 5, order="7001")), 2, True),
    ],
)
def test_only_what_is_new_needs_format_2(problem, version, may_split):
    document = solve(problem, "lpt").to_dict()
    assert (document["format"], document["allow_split"]) == (version, may_split)
    assert ("lateness" in document) == (problem.parts[0].due is not None)
