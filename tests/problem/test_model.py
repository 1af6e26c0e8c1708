import re

import numpy as np
import pytest

import robocell
from robocell import Cell, InputError, Part, Problem, solve
from robocell.problem.cell import detour_warning, rail_travel, ring_step, ring_travel
from robocell.problem.values import format_time, typed_number
from tests.lots import APPENDIX_A

RAIL = rail_travel(2, 1)


def test_the_public_names_stay():
    assert set(robocell.__all__) == {
        *("Cell", "Part", "Problem", "Progress", "Result", "InputError", "ScheduleError"),
        *("Calendar", "Downtime", "Step"),
        *("decode", "read_parts", "solve", "steady_state", "SteadyState"),
    }


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: Part("hub", -5), 'time of part "hub" is -5'),
        (lambda: Part("hub", 0), "more than 0"),
        (lambda: Part("hub", "long"), "'long', which is not a number"),
        (lambda: Part("hub", float("nan")), "not a finite number"),
        (lambda: Part("hub", 1.2345), "three decimals"),
        (lambda: Part("hub", 2e6), "at most 1,000,000"),
        (lambda: Part("hub", 5, 1.5), "1.5. It must be a whole number"),
        (lambda: Part(" ", 5), "Give it a name"),
        (lambda: Part("hub", 5, setup=-1), "changeover time"),
        (lambda: Part("hub", 5, machines=[]), 'No machine may run part "hub"'),
        (lambda: Problem([Part("hub", 5, machines=[3])], Cell(1, 1)), 'part "hub": it needs M3'),
        (lambda: Problem([], Cell(1, 1)), "no parts"),
        (lambda: Problem([Part("a", 1, 60_000), Part("b", 1, 60_000)], Cell(1, 1)), "120,000"),
        (lambda: Cell(-1, 1), "ε (epsilon) is -1"),
        (lambda: Cell(1, 1, machines=17), "from 1 to 16"),
        (lambda: Cell(1, 1, grippers=3), "from 1 to 2"),
        (lambda: Cell(1, 1, handling=[1, 1, 1, 1]), "not both"),
        (lambda: Cell(delta=1, handling=[1, 1, 1]), "has 3 entries. It needs 4"),
        (lambda: Cell(1, travel=[*RAIL[:3], (3, 2, 1)]), "Row output of the travel matrix"),
        (lambda: Cell(1, travel=[*RAIL[:3], (3, -2, 1, 0)]), "from output to M1 is -2"),
        (lambda: Cell(1, travel=[*RAIL[:3], (3, 2, 1, 4)]), "output to itself is 4"),
        (lambda: solve(APPENDIX_A, "genetic"), "'genetic'. Choose one of"),
        (lambda: solve(APPENDIX_A, cooling_ratio=1), "above 0 and below 1"),
        (lambda: solve(APPENDIX_A, time_limit=-1), "time limit is -1"),
        (lambda: solve(APPENDIX_A, seed=-1), "seed is -1"),
        (lambda: solve(APPENDIX_A, start_temperature=1, final_temperature=2), "above the start"),
        (lambda: typed_number(" ", "ε"), "ε is empty"),
        (lambda: typed_number("fast", "ε"), 'ε is "fast"'),
        (lambda: typed_number("1,000", "ε"), "could be thousands"),
    ],
)
def test_bad_input_names_the_value_and_the_fix(build, words):
    with pytest.raises(InputError, match=re.escape(words)):
        build()


def test_a_typed_number_may_have_a_decimal_comma():
    assert [typed_number(text, "ε") for text in ("2,5", " 2.5 ", "0,995")] == [2.5, 2.5, 0.995]


def test_repeated_names_stay_separate_lines():
    parts = [Part("hub", 1), Part("hub", 2), Part("hub (2)", 3)]
    assert [part.name for part in Problem(parts, Cell(1, 1)).parts] == ["hub", "hub (3)", "hub (2)"]


def test_a_ring_turns_the_shorter_way():
    assert ring_travel(3, 2)[0] == (0, 2, 4, 4, 2)
    assert ring_step(Cell(1, machines=3, travel=ring_travel(3, 2))) == 2
    assert ring_step(Cell(1, travel=RAIL)) is None


def test_a_quicker_detour_is_named():
    cell = Cell(1, travel=[(0, 1, 2, 9), *RAIL[1:]])
    assert "from input to output" in detour_warning(cell)
    assert solve(Problem([Part("a", 5)], cell), "lpt").notes == (detour_warning(cell),)
    assert detour_warning(Cell(1, 1)) is None


def test_times_show_their_unit():
    assert [format_time(t) for t in (52, 48.5, 3720, 93600.25)] == [
        *("52 s", "48.5 s", "1:02:00 h", "26:00:00.25 h")
    ]
    assert format_time(95, like=3720) == "0:01:35 h"


def test_a_short_float_means_what_it_prints():
    assert Part("a", np.float32(9.7), np.int16(2)) == Part("a", 9.7, 2)
    with pytest.raises(InputError, match="three decimals"):
        Part("a", np.float32(9.7001))
