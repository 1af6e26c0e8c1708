"""What earlier releases offered. Entries are only ever added: programs rely on each of them."""

import inspect
import re
from typing import get_args, get_type_hints

import pytest

import robocell
from robocell import Cell, Part, Problem, Progress, Result, solve

REQUIRED = inspect.Parameter.empty
POSITIONAL = {
    "Cell": {"epsilon": None, "delta": None, "machines": 2, "grippers": 1}
    | {"handling": None, "travel": None},
    "Part": {"name": REQUIRED, "time": REQUIRED, "quantity": 1, "machines": None, "setup": 0},
    "Problem": {"parts": REQUIRED, "cell": REQUIRED},
    "decode": {"problem": REQUIRED, "vector": REQUIRED},
    "read_parts": {"source": REQUIRED},
    "solve": {"problem": REQUIRED, "method": "anneal", "seed": 0, "time_limit": None}
    | {"allow_split": True},
}
SOLVE_KEYWORDS = """iterations start_temperature cooling_ratio final_temperature
    iterations_per_temperature workers stop on_progress"""
READER_KEYWORDS = """sheet header_row name_column time_column quantity_column machines_column
    setup_column unit setup_unit clock time_is operations decimal encoding separator
    skip_bad_rows"""
ATTRIBUTES = {
    "cell": "epsilon delta machines grippers handling travel stations handling_times travel_times",
    "part": "name time quantity machines setup",
    "problem": "parts cell units",
    "result": """method lower_bound allow_split seed seconds evaluations notes history problem
        makespan optimal gap improvement_over to_dict from_dict""",
}
FLAGS = {
    "": "version port host no-browser",
    "solve": f"""epsilon handling delta travel layout machines grippers method seed time-limit
        iterations no-split start-temperature cooling-ratio final-temperature
        iterations-per-temperature workers json xlsx csv html scenario
        {READER_KEYWORDS.replace("_", "-")}""",
    "check": "help",
    "study": "runs seed methods no-split-trial json csv parts mean range epsilon delta",
}
CHOICES = {
    "layout": "rail ring",
    "method": "lpt paper anneal exact",
    "unit": "ms s min h",
    "setup-unit": "ms s min h",
    "clock": "mm:ss h:mm",
    "time-is": "per-unit lot-total rate",
    "operations": "sum separate",
    "decimal": "point comma",
}


def test_the_errors_are_value_errors():
    assert issubclass(robocell.InputError, ValueError)
    assert issubclass(robocell.ScheduleError, ValueError)


@pytest.mark.parametrize("name", POSITIONAL)
def test_arguments_keep_their_places_and_defaults(name):
    assert name in robocell.__all__
    released = POSITIONAL[name]
    parameters = list(inspect.signature(getattr(robocell, name)).parameters.values())
    kept, added = parameters[: len(released)], parameters[len(released) :]
    assert [parameter.name for parameter in kept] == list(released)
    for parameter in kept:
        assert parameter.kind is parameter.POSITIONAL_OR_KEYWORD
        assert released[parameter.name] in (REQUIRED, parameter.default)
    assert all(each.default is not REQUIRED or each.kind is each.VAR_KEYWORD for each in added)


def test_keywords_stay():
    parameters = inspect.signature(solve).parameters
    assert {parameters[name].default for name in SOLVE_KEYWORDS.split()} == {None}
    (keywords,) = get_args(inspect.signature(robocell.read_parts).parameters["options"].annotation)
    assert set(READER_KEYWORDS.split()) <= set(get_type_hints(keywords))


def test_attributes_stay():
    part, cell = Part("hub", 5), Cell(1, 1)
    problem = Problem([part], cell)
    objects = {"cell": cell, "part": part, "problem": problem, "result": solve(problem, "lpt")}
    assert isinstance(objects["result"], Result)
    for name, attributes in ATTRIBUTES.items():
        assert set(attributes.split()) <= set(dir(objects[name]))


def test_progress_unpacks_into_eight_values():
    assert Progress._fields == (
        *("seconds", "fraction", "evaluations", "current"),
        *("best", "lower_bound", "temperature", "acceptance"),
    )


@pytest.mark.parametrize("command", FLAGS)
def test_flags_stay(robocell, command):
    status, text, _ = robocell(*command.split(), "--help")
    assert status == 0
    assert set(FLAGS[command].split()) <= set(re.findall(r"--([a-z-]+)", text))


@pytest.mark.parametrize("flag", CHOICES)
def test_choices_stay(robocell, flag):
    listed = re.search(rf"--{flag} \{{(.*?)\}}", robocell("solve", "--help")[1])[1]
    assert set(CHOICES[flag].split()) <= set(listed.split(","))
