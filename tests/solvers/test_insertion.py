"""The annealing over queues, on its own."""

import random
from dataclasses import replace

from robocell import Cell, Part, Problem, Result, Step, solve
from robocell.solvers.campaigns.planner import best_sensible_plan, longest_first
from robocell.solvers.case import Case
from robocell.solvers.insertion.chain import QueueChain
from tests.routed_lots import routed_lot


def annealed(problem, work):
    workload = Case(problem).workload
    chain = QueueChain(best_sensible_plan(workload, longest_first(workload.routing))[1], 0)
    for temperature in (20_000, 5000, 1000):
        chain.run(temperature, work)
    return chain.best, Result(chain.best_programme().schedule(), "anneal", 0.001)


def test_its_queues_are_valid_and_exact_when_the_robot_takes_no_time():
    for seed in range(100):
        problem = routed_lot(seed, ["routes", "machines", "times by machine"], 9, most_steps=5)
        annealed(problem, 2000)
        instant = replace(problem, cell=Cell(0, 0, problem.cell.machines))
        estimate, result = annealed(instant, 2000)
        assert estimate == 1000 * result.makespan, seed


def test_it_finds_the_proven_optimum_of_small_job_shops():
    for seed in range(10):
        chance = random.Random(seed)
        routes = [
            [Step(chance.randint(1, 50), [machine]) for machine in chance.sample(range(1, 6), 5)]
            for _ in range(6)
        ]
        problem = Problem([Part(str(n), route=r) for n, r in enumerate(routes)], Cell(0, 0, 5))
        exact = solve(problem, "exact")
        assert exact.optimal
        assert annealed(problem, 30_000)[1].makespan == exact.makespan, seed
