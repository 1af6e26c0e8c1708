"""A CP-SAT model of routed lots, with the robot and the calendar. Times must be whole seconds.

Each unit has a pick and a place for every transfer, and a choice of machine for every step. A line
has at most one run on a machine for each step, which keeps changeovers linear in size. There is no
parking. Its answer is timed again as early as possible, and checked like any other schedule.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, pairwise
from typing import Any, NamedTuple

import numpy as np
from ortools.sat.python import cp_model

from robocell import Problem, Result, Step
from robocell.problem.model import operations_in
from robocell.schedule.records import ACTION, Itinerary, rows_of
from robocell.schedule.result import schedule_of
from robocell.solvers.case import Case
from robocell.solvers.control import available_cores
from robocell.solvers.head_start import head_start

Variable = Any


class Action(NamedTuple):
    """`stations` has the literal of each station where it may take place."""

    is_place: bool
    part: int
    unit: int
    start: Variable
    stations: dict[int, Variable]


class Model:
    """A robot that takes no time gets one tick a transfer, so that it cannot swap two units."""

    def __init__(self, problem: Problem, horizon: float) -> None:
        self.problem, self.model, cell = problem, cp_model.CpModel(), problem.cell
        self.on_rail = bool(cell.epsilon and cell.delta)
        self.is_instant = not self.on_rail and not cell.travel
        if self.on_rail:
            self.scale = -(-(cell.machines + 2) // (2 * int(cell.epsilon or 0)))
        else:
            has_routes = operations_in(problem) > problem.units
            self.scale = operations_in(problem) * 2 if self.is_instant and has_routes else 1
        self.handling, self.horizon = self.ticks(cell.epsilon or 0), self.ticks(2 * horizon)
        self.units: dict[tuple[int, int], list[Action]] = {}
        self.holds: dict[int, list[Variable]] = defaultdict(list)
        self.runs: dict[int, list[Variable]] = defaultdict(list)
        self.firsts: dict[int, list[Variable]] = defaultdict(list)
        for index, part in enumerate(problem.parts):
            for number in range(1, part.quantity + 1):
                self.units[index, number] = self._add_unit(index, number)
            self._add_runs(index)
        for intervals in (*self.holds.values(), *self.runs.values()):
            self.model.add_no_overlap(intervals)
        for firsts in self.firsts.values():
            self.model.add_at_most_one(firsts)
        if self.on_rail:
            self._add_rail()
        elif not self.is_instant:
            self._add_pairs_of_transfers()
        self._add_tray()
        self._add_objective()

    def ticks(self, seconds: float) -> int:
        return int(seconds) * self.scale

    def travel(self, origin: int, target: int) -> int:
        return self.ticks(self.problem.cell.travel_times[origin][target])

    def moment(self, earliest: int = 0) -> Variable:
        return self.model.new_int_var(earliest, self.horizon, "")

    def span(self, start: Variable, end: Variable, is_there: Variable = True) -> Variable:
        return self.model.new_optional_interval_var(start, self.moment(), end, is_there, "")

    def _add_unit(self, index: int, number: int) -> list[Action]:
        model, part, machines = self.model, self.problem.parts[index], self.problem.cell.machines
        yes = model.new_constant(1)
        visits = [{0: yes}]
        for step in part.steps:
            allowed = step.times_by_machine(machines)
            visits.append({m: model.new_bool_var("") if len(allowed) > 1 else yes for m in allowed})
            model.add_exactly_one(visits[-1].values())
        actions = []
        for source, target in pairwise([*visits, {machines + 1: yes}]):
            pick = self.moment(self.ticks(part.release))
            if self.on_rail:
                place = self.moment()
                model.add(place >= pick + self.handling)
            else:
                place = pick + (self.scale > 1) + self.travel(min(source), min(target))
            actions += [Action(False, index, number, pick, source)]
            actions += [Action(True, index, number, place, target)]
        for position, step in enumerate(part.steps):
            self._add_stay(step, *actions[2 * position : 2 * position + 4])
        if number > 1:
            model.add(actions[0].start >= self.units[index, number - 1][0].start)
        return actions

    def _add_stay(self, step: Step, fetch: Action, place: Action, pick: Action, on: Action) -> None:
        model = self.model
        for machine, time in step.times_by_machine(self.problem.cell.machines).items():
            is_there, stay = place.stations[machine], self.handling + self.ticks(time)
            model.add(pick.start >= place.start + stay).only_enforce_if(is_there)
            # One gripper needs the machine empty before it fetches the next unit.
            start, end = (place, pick) if self.on_rail else (fetch, on)
            self.holds[machine].append(self.span(start.start, end.start + self.handling, is_there))
            model.add_linear_expression_in_domain(
                place.start, self._when_up(machine, stay)
            ).only_enforce_if(is_there)

    def _when_up(self, machine: int, length: int) -> cp_model.Domain:
        downtime = [each for each in self.problem.calendar.downtime if each.machine == machine]
        barred = [[self.ticks(d.start) - length + 1, self.ticks(d.end) - 1] for d in downtime]
        return cp_model.Domain.from_intervals(barred).complement()

    def _shifts(self) -> Iterator[tuple[int, int]]:
        calendar = self.problem.calendar
        for offset in range(0, self.horizon, self.ticks(calendar.repeat)):
            for opens, closes in sorted(calendar.staffed or [(0, 2 * calendar.repeat)]):
                yield offset + self.ticks(opens), offset + self.ticks(closes)

    def _add_runs(self, index: int) -> None:
        model, part = self.model, self.problem.parts[index]
        for position, step in enumerate(part.steps):
            setup = self.ticks(step.setup)
            stays = [
                self.units[index, number][2 * position + 1 : 2 * position + 3]
                for number in range(1, part.quantity + 1)
            ]
            for machine in stays[0][0].stations if setup else ():
                is_used, is_first = model.new_bool_var(""), model.new_bool_var("")
                changeover, start, end = self.moment(), self.moment(), self.moment()
                staffed = cp_model.Domain.from_intervals(
                    [[a, b - setup] for a, b in self._shifts()]
                )
                allowed = staffed.intersection_with(self._when_up(machine, setup))
                model.add_linear_expression_in_domain(changeover, allowed).only_enforce_if(
                    ~is_first
                )
                model.add(start >= changeover + setup).only_enforce_if(~is_first)
                model.add(changeover == 0).only_enforce_if(is_first)
                for place, pick in stays:
                    is_there = place.stations[machine]
                    model.add_implication(is_there, is_used)
                    model.add(place.start >= start).only_enforce_if(is_there)
                    model.add(end >= pick.start + self.handling).only_enforce_if(is_there)
                self.runs[machine].append(self.span(changeover, end, is_used))
                self.firsts[machine].append(is_first)

    def _add_rail(self) -> None:
        """The robot has time to travel exactly if no actions overlap, whichever way along the rail
        time is tilted. Tilts are close enough that no two actions can pass each other unseen."""
        model, cell = self.model, self.problem.cell
        delta, gap = self.ticks(cell.delta or 0), (2 * self.handling - 1) // (cell.machines + 1)
        actions = [action for unit in self.units.values() for action in unit]
        for tilt in (*range(-delta, delta, gap), delta):
            starts = [model.new_int_var(-self.horizon, 2 * self.horizon, "") for _ in actions]
            for action, start in zip(actions, starts, strict=True):
                model.add(start == action.start + tilt * _position(action))
            model.add_no_overlap(
                model.new_fixed_size_interval_var(start, self.handling, "") for start in starts
            )
        carries = [self.span(a.start, b.start + self.handling) for a, b in self._transfers()]
        model.add_cumulative(carries, [1] * len(carries), cell.grippers)

    def _transfers(self) -> list[tuple[Action, Action]]:
        return [(u[n], u[n + 1]) for u in self.units.values() for n in range(0, len(u), 2)]

    def _add_pairs_of_transfers(self) -> None:
        """For a travel matrix, one gripper, and no choice of machines."""
        model, transfers = self.model, self._transfers()
        model.add_no_overlap(self.span(pick.start, place.start) for pick, place in transfers)
        for one, other in combinations(transfers, 2):
            if (one[0].part, one[0].unit) != (other[0].part, other[0].unit):
                is_first = model.new_bool_var("")
                for (_, place), (pick, _), literal in (
                    (one, other, is_first),
                    (other, one, ~is_first),
                ):
                    way = self.travel(min(place.stations), min(pick.stations))
                    model.add(pick.start >= place.start + way).only_enforce_if(literal)

    def _add_tray(self) -> None:
        model, tray = self.model, self.problem.calendar.tray
        for (_, closes), (opens, _) in pairwise(self._shifts()) if tray is not None else ():
            by_day = cp_model.Domain(closes, opens - 1).complement()
            at_night = [model.new_bool_var("") for _ in self.units]
            for unit, literal in zip(self.units.values(), at_night, strict=True):
                model.add_linear_expression_in_domain(unit[0].start, by_day).only_enforce_if(
                    ~literal
                )
            model.add(sum(at_night) <= tray)

    def _add_objective(self) -> None:
        model, makespan = self.model, self.moment()
        delays = [self.moment() for _ in self.problem.parts]
        for (index, _), actions in self.units.items():
            delivered, due = actions[-1].start + self.handling, self.problem.parts[index].due
            model.add(makespan >= delivered)
            if due is not None:
                model.add(delays[index] >= delivered - self.ticks(due))
        priorities = [int(part.priority) for part in self.problem.parts]
        lateness = cp_model.LinearExpr.weighted_sum(delays, priorities)
        has_dates = any(part.due is not None for part in self.problem.parts)
        model.minimize(makespan + self.horizon * lateness * has_dates)

    def hint(self, start: Result) -> bool:
        """Gives the picks and places. Returns whether CP-SAT could work out the rest from them."""
        done: dict[tuple[int, int], int] = defaultdict(int)
        rows = rows_of(schedule_of(start).actions)
        for order, (is_place, part, unit, station, begins, _) in enumerate(rows):
            action = self.units[part, unit][done[part, unit]]
            done[part, unit] += 1
            if self.on_rail or not is_place:
                nudge = order // 2 * (self.is_instant and self.scale > 1)
                self.model.add_hint(action.start, self.ticks(begins // 1000) + nudge)
            for machine, literal in action.stations.items() if is_place else ():
                if len(action.stations) > 1:
                    self.model.add_hint(literal, machine == station)
        solver = _solver(60)
        solver.parameters.fix_variables_to_their_hinted_value = True
        solver.parameters.stop_after_first_solution = True
        has_start = solver.solve(self.model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
        if has_start:
            self.model.clear_hints()
            for index, value in enumerate(solver.response_proto.solution):
                self.model.add_hint(self.model.get_int_var_from_proto_index(index), value)
        return has_start

    def itinerary(self, solver: cp_model.CpSolver) -> Itinerary:
        timed = []
        for actions in self.units.values():
            for position, action in enumerate(actions):
                station = next(s for s, chosen in action.stations.items() if solver.value(chosen))
                # Without a rail, a place follows its pick at once. Deliveries win a tie.
                leader = action if self.on_rail else actions[position & ~1]
                key = (solver.value(leader.start), -(position // 2), action.part, action.unit)
                timed.append((*key, action.is_place, station))
        rows = [(place, part, unit, at, 0, 0) for *_, part, unit, place, at in sorted(timed)]
        names = [part.name for part in self.problem.parts]
        return Itinerary(names, self.problem.cell, np.array(rows, ACTION))


def _position(action: Action) -> Variable:
    return sum(station * literal for station, literal in action.stations.items())


def _solver(seconds: float) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = available_cores()
    return solver


def solve_routes_with_cp_sat(start: Result, seconds: float) -> tuple[Result, bool]:
    """The better of its schedule and the start, and whether the model took the start.

    Building the model and completing the start are not counted in its time.
    """
    built, solver = Model(start.problem, start.makespan), _solver(seconds)
    if not (built.on_rail or built.is_instant):
        # With a literal for each pair of transfers, probing would take all of its time.
        solver.parameters.cp_model_probing_level = solver.parameters.symmetry_level = 0
    has_start = built.hint(start)
    if solver.solve(built.model) in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        found = head_start(Case(start.problem, allow_split=False), built.itinerary(solver))
        assert found
        if found.score < schedule_of(start).score:
            return Result(found.draft(), "cp-sat", start.lower_bound, False), has_start
    return start, has_start
