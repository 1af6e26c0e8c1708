import json
import math
import random
from dataclasses import replace
from pathlib import Path

import pytest

from robocell import Calendar, Cell, InputError, Part, Problem, Step, steady_state
from robocell.analysis.rate import graph
from robocell.analysis.rate.loops import Loop, Move, loops_within
from robocell.analysis.rate.steady import describe_bottleneck, played_loop
from robocell.schedule.check import check_schedule
from robocell.solvers.engine.routing import Routing
from tests.brute_force_rate import least_cycle_time

CYCLES = Path(__file__).parents[2] / "benchmarks" / "cases" / "cycles.jsonl"


def tiny_cell(seed):
    rng = random.Random(seed)
    machines, kinds = rng.randint(1, 3), rng.choice([1, 1, 2])
    stations = range(machines + 2)
    travel = [[rng.randint(0, 4) * (a != b) for b in stations] for a in stations]
    cell = Cell(
        handling=[rng.randint(0, 2) for _ in stations],
        machines=machines,
        grippers=rng.randint(1, 2 if machines * kinds < 6 else 1),
        parking=rng.choice([0, 0, 1]),
        **rng.choice([{"travel": travel}, {"delta": rng.randint(0, 2)}]),
    )

    def step():
        allowed = rng.sample(range(1, machines + 1), rng.randint(1, min(machines, 2)))
        return Step([rng.randint(1, 12) for _ in allowed], allowed)

    routes = [[step() for _ in range(rng.randint(1, 4 - kinds))] for _ in range(kinds)]
    parts = [Part(f"p{n}", quantity=rng.randint(1, 3), route=r) for n, r in enumerate(routes)]
    return Problem(parts, cell)


def test_the_known_cycle_times_are_proven():
    for case in map(json.loads, CYCLES.read_text().splitlines()):
        steady = steady_state(Problem.from_dict(case["problem"]), 60)
        assert (steady.cycle_time, steady.optimal) == (case["cycle_time"], True), case["name"]
        assert steady.loop_is_shortest


@pytest.mark.parametrize("seed", range(30))
def test_tiny_cells_and_mixes_agree_with_the_graph_of_all_states(seed):
    problem = tiny_cell(seed)
    steady, least = steady_state(problem, 60), least_cycle_time(problem)
    assert steady.optimal
    assert steady.cycle_time == pytest.approx(least)
    stopped = steady_state(problem, stop=lambda: True)
    assert stopped.lower_bound - 1e-6 <= least <= stopped.cycle_time + 1e-6


@pytest.mark.parametrize("seed", range(30))
def test_the_checked_schedule_runs_at_the_stated_rate(seed):
    problem = tiny_cell(seed)
    steady = steady_state(replace(problem, parts=problem.parts[:1]), 60)
    actions, moves = played_loop(steady).actions, len(steady.loop)
    lap = steady.cycle_time * steady.loop_units * 1000
    on_time = abs(actions["start"][moves:] - actions["start"][:-moves] - lap) < 1
    on_time &= actions["station"][moves:] == actions["station"][:-moves]
    assert "1" * moves in "".join(str(int(each)) for each in on_time)
    assert all(move.wait >= 0 for move in steady.loop)


def quickest_loop_of(problem, length):
    """Times every closed walk of so many moves, and gives the least time a unit."""
    routing = Routing.of(problem)
    cell = graph.graph_of(routing, [0], routing.layout.parking, bool)
    edges = cell.edges
    walks = [[n] for n in range(len(edges)) if cell.moves([n])[0].is_raw_pick(routing.layout)]
    for _ in range(length - 1):
        ends = (cell.firsts[edges["target"][walk[-1]] :][:2] for walk in walks)
        walks = [[*walk, n] for walk, end in zip(walks, ends, strict=True) for n in range(*end)]
    closed = (walk for walk in walks if edges["target"][walk[-1]] == edges["source"][walk[0]])
    loops = [Loop(routing, cell.moves(walk)) for walk in closed]
    return min((loop.period / int(loop.units[0]) / 1000 for loop in loops), default=math.inf)


@pytest.mark.parametrize("seconds", [3, 9, 15, 18, 26, 60])
def test_no_shorter_loop_is_as_quick(seconds):
    problem = Problem([Part("p", seconds)], Cell(1, 1, machines=3))
    steady = steady_state(problem, 60)
    assert steady.loop_is_shortest
    assert quickest_loop_of(problem, len(steady.loop)) == pytest.approx(steady.cycle_time)
    for length in range(4, len(steady.loop), 4):
        assert quickest_loop_of(problem, length) > steady.cycle_time + 1e-6


def test_a_stretch_is_a_loop_though_its_ends_pick_different_parts():
    routing = Routing.of(Problem([Part("a", 5), Part("b", 6)], Cell(1, 1, 1, grippers=2)))
    a, b = routing.layout.lines["first"].tolist()
    through = [[Move(1, s, 1), Move(0, s + 1, 1), Move(1, s + 1, 2)] for s in (a, b)]
    moves = [Move(0, b, 0), Move(0, a, 0), *through[1], Move(0, b, 0), *through[0], *through[1]]
    (loop,) = loops_within(routing, moves)
    check_schedule(loop.unrolled(3))
    assert loop.unrolled(3).problem.units == 3


def test_two_machines_in_line_take_the_textbook_loop():
    part = Part("p", route=[Step(50, [1], name="Turn"), Step(40, [2])])
    steady = steady_state(Problem([part], Cell(2, 1, names=["Lathe", "Mill"])))
    assert (steady.cycle_time, steady.bottleneck, steady.loop_units) == (50 + 8 + 4, "Lathe", 1)
    assert [move[:3] for move in steady.loop] == [
        ("pick", "input", "raw part"),
        ("place", "Lathe", "raw part"),
        ("pick", "Mill", "finished part"),
        ("place", "output", "finished part"),
        ("pick", "Lathe", "part after Turn"),
        ("place", "Mill", "part after Turn"),
    ]
    assert str(steady) == "58.1 parts an hour, one every 62 s, proven optimal"


def test_a_slow_robot_is_the_bottleneck():
    steady = steady_state(Problem([Part("p", 5)], Cell(5, 5)))
    assert describe_bottleneck(steady).startswith("The robot is the bottleneck: it is busy for 100")


def test_changeovers_and_dates_play_no_part():
    plain = Problem([Part("a", 30, 2), Part("b", 45)], Cell(1, 2))
    parts = [replace(part, setup=600, due=100, release=50) for part in plain.parts]
    dated = Problem(parts, plain.cell, Calendar(staffed=[(0, 3600)], tray=0))
    assert steady_state(dated).cycle_time == steady_state(plain).cycle_time


@pytest.mark.parametrize("kinds", [1, 2, 45])
def test_with_too_many_states_the_best_found_comes_with_its_gap(monkeypatch, kinds):
    monkeypatch.setattr(graph, "_MOST_NODES", 0)
    parts = [Part(f"p{n}", route=[Step(20 + n, [1, 2]), Step(9, [3])]) for n in range(kinds)]
    steady = steady_state(Problem(parts, Cell(1, 1, machines=3)), 1)
    alone = sum(20 + n + 9 + 6 + 8 for n in range(kinds)) / kinds
    assert steady.lower_bound <= steady.cycle_time < 0.8 * alone
    assert steady.optimal or "at most" in str(steady)


def test_bad_arguments_are_named():
    with pytest.raises(InputError, match="takes a Problem"):
        steady_state([Part("a", 1)])
    with pytest.raises(InputError, match="time limit"):
        steady_state(Problem([Part("a", 1)], Cell(1, 1)), 0)
