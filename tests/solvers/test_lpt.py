"""LPT with changeovers and routes is what a sensible planner would do."""

from dataclasses import replace
from itertools import groupby
from statistics import fmean

from benchmarks.lots import reference_cases
from robocell import Cell, Part, Problem, Step, solve
from tests.lots import programme


def runs_by_machine(result):
    operations = result.to_dict()["operations"]
    return {
        machine: [
            name for name, _ in groupby(o["part"] for o in operations if o["machine"] == machine)
        ]
        for machine in result.problem.cell.stations[1:-1]
    }


def test_the_longest_line_goes_first_and_a_machine_stays_on_its_line():
    lines = {"few but slow": (300, 3), "most work": (50, 40), "second": (60, 25), "last": (20, 10)}
    parts = [Part(name, time, quantity, setup=600) for name, (time, quantity) in lines.items()]
    runs = runs_by_machine(solve(Problem(parts, Cell(1, 1)), "lpt"))
    assert runs == {"M1": ["most work", "last"], "M2": ["second", "few but slow"]}


def test_one_long_line_gets_every_machine():
    parts = [Part("long", 100, 90, setup=300), Part("short", 10, setup=300)]
    runs = runs_by_machine(solve(Problem(parts, Cell(1, 1, machines=3)), "lpt"))
    assert [names[0] for names in runs.values()] == ["long"] * 3


def test_the_robot_serves_other_machines_during_a_changeover():
    parts = [Part("a", 100, machines=[1]), Part("b", 10, machines=[1], setup=1000)]
    parts.append(Part("c", 20, 10, machines=[2]))
    actions = programme(solve(Problem(parts, Cell(1, 1)), "lpt"))
    assert [part for _, part, *_ in actions[-4:]] == ["b"] * 4


def test_a_part_that_needs_two_set_ups_gets_a_machine_for_each():
    part = Part("a", quantity=20, route=[Step(60, setup=900), Step(50, setup=900)])
    assert solve(Problem([part], Cell(2, 1)), "lpt").changeovers == 0


def test_a_third_machine_makes_it_quicker():
    for problem, _ in reference_cases("changeovers"):
        parts = [replace(part, machines=None) for part in problem.parts]
        two, three = (
            solve(Problem(parts, replace(problem.cell, machines=machines)), "lpt").makespan
            for machines in (2, 3)
        )
        assert three < two


def test_it_stays_near_the_best_known():
    cases = reference_cases("changeovers")
    assert fmean(solve(p, "lpt").makespan / known["best_known"] for p, known in cases) < 1.08


def test_edd_takes_the_order_that_is_due_first():
    parts = [Part("long", 100, 3), Part("later", 20, due=500), Part("rush", 10, due=20)]
    problem = Problem(parts, Cell(1, 1, machines=1))
    loads = [each["part"] for each in solve(problem, "edd").to_dict()["operations"]]
    assert loads == ["rush", "later", "long", "long", "long"]
    assert solve(problem, "edd").lateness == 0 < solve(problem, "lpt").lateness


def test_edd_is_lpt_without_due_times():
    problem = Problem([Part("a", 30, 4, setup=50), Part("b", 70, 3, setup=20)], Cell(1, 2))
    assert solve(problem, "edd").to_dict()["actions"] == solve(problem, "lpt").to_dict()["actions"]


def test_a_machine_does_not_stand_idle_for_a_line_that_cannot_start():
    def line(name, time, *machines):
        return Part(name, quantity=20, route=[Step(time, [m], setup=100) for m in machines])

    parts = [line("mill", 300, 2), line("both", 100, 1, 2), line("lathe", 190, 1)]
    assert solve(Problem(parts, Cell(0, 0)), "lpt").makespan < 20 * (300 + 100) + 500
