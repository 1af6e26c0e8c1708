"""Each feature of the cell, worked out step by step."""

import random
from itertools import groupby

import pytest

from robocell import Cell, Part, Problem, solve
from robocell.problem.cell import rail_travel, ring_travel
from tests.lots import SHOP_LOT, lot, programme


def lpt(parts, **cell):
    return solve(Problem(parts, Cell(**cell)), "lpt")


def test_one_machine_takes_the_parts_in_turn():
    result = lpt([Part("a", 10), Part("b", 4)], epsilon=1, delta=2, machines=1)
    assert programme(result) == [
        ("pick", "a", "input", 0, 1),
        ("place", "a", "M1", 3, 4),
        ("pick", "a", "M1", 14, 15),
        ("place", "a", "output", 17, 18),
        ("pick", "b", "input", 22, 23),  # two steps back
        ("place", "b", "M1", 25, 26),
        ("pick", "b", "M1", 30, 31),
        ("place", "b", "output", 33, 34),
    ]
    assert (result.makespan, result.optimal) == (38, True)


def test_three_machines_push_the_output_one_step_further():
    result = lpt([Part("a", 30), Part("b", 20), Part("c", 5)], epsilon=1, delta=1, machines=3)
    assert programme(result) == [
        ("pick", "a", "input", 0, 1),
        ("place", "a", "M1", 2, 3),  # runs until 33
        ("pick", "b", "input", 4, 5),
        ("place", "b", "M2", 7, 8),  # runs until 28
        ("pick", "c", "input", 10, 11),
        ("place", "c", "M3", 14, 15),  # runs until 20
        ("pick", "c", "M3", 20, 21),
        ("place", "c", "output", 22, 23),
        ("pick", "b", "M2", 28, 29),
        ("place", "b", "output", 31, 32),
        ("pick", "a", "M1", 35, 36),
        ("place", "a", "output", 39, 40),
    ]
    assert result.makespan == 44


def test_a_dual_gripper_swaps_parts_in_one_visit():
    result = lpt([Part("a", 10), Part("b", 9)], epsilon=1, delta=2, machines=1, grippers=2)
    assert programme(result) == [
        ("pick", "a", "input", 0, 1),
        ("place", "a", "M1", 3, 4),
        ("pick", "b", "input", 6, 7),  # while a runs
        ("pick", "a", "M1", 14, 15),
        ("place", "b", "M1", 15, 16),  # no travel, but its own handling time
        ("place", "a", "output", 18, 19),
        ("pick", "b", "M1", 25, 26),
        ("place", "b", "output", 28, 29),
    ]
    assert result.makespan == 33


def test_a_dual_gripper_carries_two_parts_at_once():
    # One round of four steps serves both parts, and the robot waits beside each.
    problem = Problem([Part("a", 1, 2)], Cell(0, 10, machines=1, grippers=2))
    assert solve(problem).makespan == 4 * 10 + 2 * 1
    assert solve(Problem(problem.parts, Cell(0, 10, machines=1))).makespan == 2 * (4 * 10 + 1)


def test_each_station_has_its_own_handling_time():
    result = lpt([Part("a", 10), Part("b", 8)], handling=[1, 5, 7, 2], delta=1)
    assert programme(result) == [
        ("pick", "a", "input", 0, 1),
        ("place", "a", "M1", 2, 7),
        ("pick", "b", "input", 8, 9),
        ("place", "b", "M2", 11, 18),
        ("pick", "a", "M1", 19, 24),
        ("place", "a", "output", 26, 28),
        ("pick", "b", "M2", 29, 36),
        ("place", "b", "output", 37, 39),
    ]


def test_the_search_prefers_the_machine_that_is_quicker_to_serve():
    result = solve(Problem([Part("a", 10)], Cell(handling=[1, 9, 2, 1], delta=1)))
    assert programme(result)[1] == ("place", "a", "M2", 3, 5)
    assert result.makespan == 10 + (1 + 2 + 2 + 1) + 6


def test_a_matrix_is_read_from_row_to_column():
    travel = [(0, 2, 9), (7, 0, 3), (4, 8, 0)]
    result = lpt([Part("a", 10)], epsilon=1, travel=travel, machines=1)
    assert programme(result) == [
        ("pick", "a", "input", 0, 1),
        ("place", "a", "M1", 3, 4),
        ("pick", "a", "M1", 14, 15),
        ("place", "a", "output", 18, 19),
    ]
    assert result.makespan == 19 + 4


def test_in_a_ring_the_way_home_is_one_step():
    assert lpt([Part("a", 10)], epsilon=1, travel=ring_travel(2, 3)).makespan == 10 + 4 + 4 * 3


def test_a_part_waits_for_a_machine_that_may_run_it():
    result = lpt([Part("a", 10, machines=[2]), Part("b", 6, machines=[2])], epsilon=1, delta=1)
    assert programme(result) == [
        ("pick", "a", "input", 0, 1),
        ("place", "a", "M2", 3, 4),
        ("pick", "a", "M2", 14, 15),
        ("place", "a", "output", 16, 17),
        ("pick", "b", "input", 20, 21),  # although M1 was empty all along
        ("place", "b", "M2", 23, 24),
        ("pick", "b", "M2", 30, 31),
        ("place", "b", "output", 32, 33),
    ]


def test_machine_lists_raise_the_bound():
    parts = [Part("a", 10, 3, machines=[1]), Part("b", 1)]
    result = lpt(parts, epsilon=0, delta=0)
    assert (result.makespan, result.lower_bound) == (30, 30)


def test_a_changeover_runs_while_the_robot_is_away():
    parts = [Part("a", 10, 2, setup=99), Part("b", 5, setup=20)]
    assert programme(lpt(parts, epsilon=1, delta=1, machines=1)) == [
        ("pick", "a", "input", 0, 1),
        ("place", "a", "M1", 2, 3),  # the machine starts ready
        ("pick", "a", "M1", 13, 14),
        ("place", "a", "output", 15, 16),
        ("pick", "a", "input", 18, 19),
        ("place", "a", "M1", 20, 21),  # the same type needs none
        ("pick", "a", "M1", 31, 32),  # the changeover starts at 32
        ("place", "a", "output", 33, 34),
        ("pick", "b", "input", 36, 37),
        ("place", "b", "M1", 52, 53),
        ("pick", "b", "M1", 58, 59),
        ("place", "b", "output", 60, 61),
    ]


@pytest.mark.parametrize(("setup", "delay"), [(6, 0), (7, 1)])
def test_a_short_changeover_hides_behind_the_robots_round(setup, delay):
    # The machine is empty for six seconds anyway: four steps, a place and a pick.
    parts = [Part("a", 10), Part("b", 5, setup=setup)]
    assert lpt(parts, epsilon=1, delta=1, machines=1).makespan == 15 + 2 * 8 + delay


def test_dear_changeovers_make_the_search_run_batches():
    parts = [
        Part(name, time, 8, setup=500) for name, time in zip("abcd", (40, 41, 42, 43), strict=True)
    ]
    operations = solve(Problem(parts, Cell(2, 1)), iterations=80_000).to_dict()["operations"]
    for machine in ("M1", "M2"):
        types = [each["part"] for each in operations if each["machine"] == machine]
        assert len(list(groupby(types))) == 2


def test_tables_that_spell_out_the_standard_cell_change_nothing():
    spelled_out = Problem(SHOP_LOT.parts, Cell(handling=[4] * 4, travel=rail_travel(2, 3)))
    for method in ("lpt", "paper", "anneal"):
        results = [solve(problem, method, iterations=5000) for problem in (SHOP_LOT, spelled_out)]
        assert programme(results[0]) == programme(results[1])
        assert results[0].lower_bound == results[1].lower_bound


def test_a_cell_without_robot_times_gets_perfectly_even_loads():
    times = random.Random(0).choices(range(100, 800), k=60)
    result = solve(lot(times, 0, 0, machines=4), iterations=100)
    assert result.makespan == -(-sum(times) // 4) < solve(result.problem, "lpt").makespan
