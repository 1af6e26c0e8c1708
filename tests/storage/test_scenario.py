import json
import re
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from robocell import Calendar, Cell, Downtime, InputError, Part, Problem, Result, Step, solve
from robocell.solvers.settings import Settings
from robocell.solvers.tuning import Tuning
from robocell.storage.scenario import Scenario, read_scenario, scenario_bytes
from tests.lots import SHOP_LOT, lots

# These files stand for what users have stored. They are never regenerated or edited.
SCENARIO_V1 = Path(__file__).with_name("scenario_v1.json")
RESULT_V1 = Path(__file__).with_name("result_v1.json")
SCENARIO_V2 = Path(__file__).with_name("scenario_v2.json")
RESULT_V2 = Path(__file__).with_name("result_v2.json")


def reopened(document):
    return read_scenario(json.dumps(document).encode(), "unnamed")


def test_a_version_1_scenario_opens_whole():
    name, problem, tuning, (lpt, best) = read_scenario(SCENARIO_V1.read_bytes(), "unnamed")
    assert name == "Gehäuse line"
    assert problem.parts == (
        Part("Gehäuse", 150.5, 2, machines=[1, 2], setup=60),
        Part("007", 70, 3, setup=45),
        Part("=cap", 20, 2),
    )
    travel = [(0, 2, 4, 4, 2), (2, 0, 2, 4, 4), (4, 2, 0, 2, 4), (4, 4, 2, 0, 2), (2.5, 4, 4, 2, 0)]
    assert problem.cell == Cell(machines=3, grippers=2, handling=[2, 5, 5, 6, 2], travel=travel)
    assert tuning == Tuning(("lpt", "anneal"), 7, False, False, 20, 0.9, 0.1, 50, 2000, 5, 15, 25)
    assert (lpt.method, best.method, best.seed) == ("lpt", "anneal", 7)
    assert (lpt.makespan, best.makespan, best.lower_bound) == (314, 260.5, 260.5)
    assert best.history[-1].best == best.makespan


def test_a_version_1_scenario_is_written_back_as_it_was():
    written = scenario_bytes(read_scenario(SCENARIO_V1.read_bytes(), "unnamed"))
    assert json.loads(written) == json.loads(SCENARIO_V1.read_bytes())


@pytest.mark.parametrize(
    ("problem", "tuning"),
    [
        (SHOP_LOT, Tuning(neighbourhood="random")),
        (SHOP_LOT, Tuning(methods=["edd"])),
        (Problem([Part("hub", 5, due=60)], Cell(1, 1)), Tuning()),
    ],
)
def test_whatever_is_new_makes_a_scenario_format_2(problem, tuning):
    document = json.loads(scenario_bytes(Scenario("lot", problem, tuning)))
    assert (document["format"], reopened(document)) == (2, ("lot", problem, tuning, ()))


def test_a_version_1_result_opens_whole():
    document = json.loads(RESULT_V1.read_text())
    assert Result.from_dict(document).to_dict().items() >= document.items()


def test_a_version_2_result_opens_whole():
    document = json.loads(RESULT_V2.read_bytes())
    result = Result.from_dict(document)
    assert result.to_dict().items() >= document.items()
    assert (result.makespan, result.lateness, result.optimal) == (591, 166, True)
    route = [Step([110, 95], [1, 2], 90, "OP10", "jaws"), Step(140, [3], name="OP20")]
    assert result.problem == Problem(
        [
            Part("flange", quantity=3, due=500, priority=2, route=route),
            Part("bush", 45, 2, machines=[1, 2], setup=60, release=300, due=2000),
        ],
        Cell(6, 2, 3, 2, names=["Old lathe", "New lathe", "Fräse"], parking=1),
        Calendar("2027-03-01T06:00", [(0, 600)], 1200, 1, [Downtime(3, 900, 960)]),
    )


def test_a_version_2_scenario_of_a_replanned_lot_opens_whole():
    _, problem, tuning, (edd, best) = read_scenario(SCENARIO_V2.read_bytes(), "unnamed")
    assert problem == Result.from_dict(json.loads(RESULT_V2.read_bytes())).remaining(200)
    assert [unit.place for unit in problem.state.units] == ["M3", "M2", "gripper"]
    assert tuning == Tuning(("edd", "anneal"), 7, iterations=300, neighbourhood="random")
    assert (edd.method, edd.makespan, edd.lower_bound, edd.lateness) == ("edd", 391, 320, 166)
    assert (best.makespan, best.lateness_bound, best.optimal) == (391, 166, True)


@given(lots())
def test_a_scenario_reopens_to_the_same_state(problem):
    saved = Scenario("lot", problem, Tuning(seed=3), (solve(problem, iterations=200),))
    opened = read_scenario(scenario_bytes(saved), "unnamed")
    assert opened[:3] == saved[:3]
    assert opened.results[0].to_dict() == saved.results[0].to_dict()
    assert opened.results[0].history == saved.results[0].history


def test_a_bound_does_not_survive_an_edit_of_the_cell():
    result = solve(SHOP_LOT, iterations=500_000)
    document = json.loads(scenario_bytes(Scenario("lot", SHOP_LOT, Tuning(), (result,))))
    document["problem"]["cell"]["grippers"] = 2
    (opened,) = reopened(document).results
    assert opened.makespan == result.makespan
    assert (
        opened.lower_bound <= solve(opened.problem, iterations=20_000).makespan < result.lower_bound
    )
    assert "cannot be trusted" in opened.notes[-1]


def test_a_results_json_opens_as_a_scenario():
    result = solve(SHOP_LOT, "paper", seed=4)
    scenario = reopened(result.to_dict())
    assert (scenario.problem, scenario.tuning.methods) == (SHOP_LOT, ("lpt", "paper"))
    assert scenario.results[0].makespan == result.makespan


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda text: text[:500], "damaged or is not JSON"),
        (lambda text: "[1, 2]", "must be a JSON object"),
        (lambda text: "{}", "neither a robocell scenario nor a result"),
        (lambda text: text.replace('"format":1', '"format":3'), "format 3, from a newer robocell"),
        (lambda text: text.replace('"time":70', '"time":-70'), "is -70"),
        (lambda text: text.replace('"time":70', '"time":71'), "its schedule is not valid"),
        (
            lambda text: text.replace('"cooling_ratio":0.9', '"cooling_ratio":9'),
            "cooling ratio is 9",
        ),
        (lambda text: text.replace('"automatic"', '"automagic"'), '"automagic" is not one of'),
        (lambda text: text.replace('"start":[0,', '"start":[0.5,'), "whole numbers"),
        (lambda text: text.replace('"007"', '"\\ud800"'), "Give it a name as text"),
    ],
)
def test_a_damaged_or_newer_file_gets_a_clear_message(damage, words):
    with pytest.raises(InputError, match=re.escape(words)):
        read_scenario(damage(SCENARIO_V1.read_text("utf-8")).encode(), "unnamed")


@settings(max_examples=300)
@given(st.data(), st.sampled_from([None, True, -1, 1.5, 10**30, "x", [], {}, [[]], [None]]))
def test_no_stray_value_crashes_the_reader(data, stray):
    file = data.draw(st.sampled_from([SCENARIO_V1, SCENARIO_V2]))
    document = node = json.loads(file.read_bytes())
    while True:
        key = data.draw(st.sampled_from(list(node) if isinstance(node, dict) else range(len(node))))
        if not (isinstance(node[key], dict | list) and node[key] and data.draw(st.integers(0, 5))):
            break
        node = node[key]
    node[key] = stray
    try:
        outcome = reopened(document)
    except InputError as error:
        outcome = error
    assert isinstance(outcome, Scenario) or len(str(outcome)) > 20


@pytest.mark.parametrize(
    "original",
    [
        Settings("paper", 3, start_temperature=50, iterations_per_temperature=5),
        Settings("paper", 3, neighbourhood="random"),
        Settings("anneal", 3, iterations=3000, allow_split=False),
        Settings("anneal", 3, iterations_per_temperature=4),
        Settings("anneal", 3, cooling_ratio=0.9, iterations_per_temperature=40),
    ],
)
def test_saved_settings_repeat_the_solve(original):
    def actions(settings):
        return solve(SHOP_LOT, **vars(settings)).to_dict()["actions"]

    assert actions(Tuning.of(original).settings_for(original.method)) == actions(original)
