"""A CP-SAT model of the standard cell, without splits.

It has a slot for each load. Between two loads the robot takes one of a few routes, which depend
only on the machine just loaded and on whether the other one is occupied. Slots pick types, not
units, so there is no symmetry among equal parts. Redundant sums tighten the relaxation.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise, permutations
from typing import NamedTuple

from ortools.sat.python import cp_model

from robocell import Problem, Result
from robocell.solvers.control import available_cores

OUTPUT = 3


class State(NamedTuple):
    """After a load on `machine`."""

    machine: int
    both_occupied: bool


class Route(NamedTuple):
    """`after` is None for the route that ends the lot."""

    before: State
    unloads: tuple[int, ...]
    after: State | None


class Answer(NamedTuple):
    makespan: float
    lower_bound: float


def routes(is_last: bool) -> Iterator[Route]:
    for before in (State(machine, both) for machine in (1, 2) for both in (False, True)):
        occupied = {1, 2} if before.both_occupied else {before.machine}
        for count in range(len(occupied) + 1):
            for unloads in permutations(sorted(occupied), count):
                left = occupied - set(unloads)
                if is_last and not left:
                    yield Route(before, unloads, None)
                for machine in () if is_last else sorted({1, 2} - left):
                    yield Route(before, unloads, State(machine, bool(left)))


class Model:
    def __init__(self, problem: Problem, horizon: int) -> None:
        self.model = model = cp_model.CpModel()
        self.epsilon, self.delta = int(problem.cell.epsilon or 0), int(problem.cell.delta or 0)
        self.counts: Counter[int] = Counter()
        for part in problem.parts:
            self.counts[int(part.time)] += part.quantity
        slots, longest = range(problem.units), max(self.counts)
        self.takes = [{time: model.new_bool_var("") for time in self.counts} for _ in slots]
        self.goes = [{r: model.new_bool_var("") for r in routes(k == slots[-1])} for k in slots]
        for time, count in self.counts.items():
            model.add(sum(takes[time] for takes in self.takes) == count)
        # What the other machine has left to run at each load.
        left = [model.new_int_var(0, longest if k else 0, "") for k in range(problem.units + 1)]
        durations = [model.new_int_var(0, horizon, "") for _ in slots]
        for slot in slots:
            self._add_slot(slot, durations[slot], left[slot], left[slot + 1], longest)
        for goes, goes_next in pairwise(self.goes):
            for state in {route.before for route in goes}:
                model.add(
                    sum(taken for route, taken in goes.items() if route.after == state)
                    == sum(taken for route, taken in goes_next.items() if route.before == state)
                )
        first = self.goes[0].items()
        model.add_bool_and(~taken for route, taken in first if route.before.both_occupied)
        start = sum(self._loading(0, route.before.machine) * taken for route, taken in first)
        self.makespan = model.new_int_var(0, horizon, "makespan")
        model.add(self.makespan == start + sum(durations))
        model.minimize(self.makespan)

    def _loading(self, position: int, machine: int) -> int:
        return (position + machine) * self.delta + 2 * self.epsilon

    def _add_slot(
        self,
        slot: int,
        duration: cp_model.IntVar,
        left: cp_model.IntVar,
        left_next: cp_model.IntVar,
        longest: int,
    ) -> None:
        model, takes, goes = self.model, self.takes[slot], self.goes[slot]
        model.add_exactly_one(takes.values())
        model.add_exactly_one(goes.values())
        own = model.new_int_var_from_domain(cp_model.Domain.from_values(list(takes)), "")
        model.add(own == sum(time * taken for time, taken in takes.items()))
        least = []
        for route, taken in goes.items():
            running = {route.before.machine: own, 3 - route.before.machine: left}
            position, elapsed, arrivals = route.before.machine, 0, {}
            for machine in route.unloads:
                arrivals[machine] = elapsed = elapsed + abs(position - machine) * self.delta
                elapsed += 2 * self.epsilon + (OUTPUT - machine) * self.delta
                position = OUTPUT
            after = route.after
            elapsed += self._loading(position, after.machine) if after else position * self.delta
            least.append(elapsed * taken)
            for machine, arrival in arrivals.items():
                model.add(duration >= running[machine] + elapsed - arrival).only_enforce_if(taken)
            if after and after.both_occupied:
                model.add(left_next >= running[3 - after.machine] - duration).only_enforce_if(taken)
        model.add(duration >= sum(least))
        # Within a slot, the work on hand falls by at most its duration on each machine.
        model.add(left_next >= own - duration)
        model.add(left_next >= left - duration)
        model.add(left_next >= own + left - 2 * duration)

    def hint(self, result: Result) -> None:
        times = {part.name: int(part.time) for part in result.problem.parts}
        loads: list[tuple[State, int, list[int]]] = []
        occupied = 0
        for action in result.to_dict()["actions"]:
            if action["station"] in ("M1", "M2"):
                machine, is_load = int(action["station"][1]), action["action"] == "place"
                occupied += 1 if is_load else -1
                if is_load:
                    loads.append((State(machine, occupied == 2), times[action["part"]], []))
                else:
                    loads[-1][2].append(machine)
        following = [*(state for state, _, _ in loads[1:]), None]
        for slot, ((state, time, unloads), after) in enumerate(zip(loads, following, strict=True)):
            for each, taken in self.takes[slot].items():
                self.model.add_hint(taken, each == time)
            for route, taken in self.goes[slot].items():
                self.model.add_hint(taken, route == Route(state, tuple(unloads), after))


def solve_with_cp_sat(lpt: Result, seconds: float) -> Answer:
    """Starts from LPT's schedule and its simple bound. Times must be whole seconds."""
    built = Model(lpt.problem, int(lpt.makespan))
    built.model.add(built.makespan >= int(lpt.lower_bound))
    built.hint(lpt)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = available_cores()
    if solver.solve(built.model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Answer(lpt.makespan, lpt.lower_bound)
    return Answer(solver.objective_value, max(solver.best_objective_bound, lpt.lower_bound))
