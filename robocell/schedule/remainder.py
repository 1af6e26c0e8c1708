"""Internal: the problem that is left of a schedule from some moment on."""

from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np

from robocell.problem.calendar import Calendar, Downtime
from robocell.problem.cell import INPUT
from robocell.problem.errors import InputError
from robocell.problem.model import Problem, outset_of
from robocell.problem.outset import IN_GRIPPER
from robocell.problem.part import Part, Step
from robocell.problem.state import GRIPPER, PARKING, EmptyMachine, StartedUnit, State
from robocell.problem.values import format_ms, to_ms, to_seconds
from robocell.schedule.hours import Hours
from robocell.schedule.records import Itinerary, Schedule, rows_of, unit_keys
from robocell.schedule.stretches import time_down

Unit = tuple[int, int]


def remainder(schedule: Schedule, at: int) -> Problem:
    """The actions that start before `at`, in milliseconds, are done."""
    if at == 0:
        return schedule.problem
    last_start = int(schedule.actions["start"][-1])
    if at > last_start or at == schedule.makespan_ms:
        raise InputError(
            f"Nothing is left to plan at {format_ms(at)}: the robot's last action starts at "
            f"{format_ms(last_start)}. Choose an earlier time."
        )
    return _Past(_with_splits_as_routes(schedule), at).problem()


class _Past:
    def __init__(self, schedule: Schedule, at: int) -> None:
        self._schedule, self._at = schedule, at
        self._problem = problem = schedule.problem
        self._hours, self._outset = Hours(problem.calendar), outset_of(problem)
        done = int(np.searchsorted(schedule.actions["start"], at))
        self._past, self._future = schedule.actions[:done], schedule.actions[done:]
        self._delivered = [0] * len(problem.parts)
        # By unit, its steps begun and its station. By machine, its last step and its last pick.
        self._started = {(u.part, u.unit): (u.steps_begun, u.station) for u in self._outset.units}
        self._last_step = {u.station: (u.part, u.steps_begun - 1) for u in self._outset.units}
        self._ready = {unit.station: unit.ready for unit in self._outset.units}
        self._emptied = {machine: each.free_at for machine, each in self._outset.setups.items()}
        self._people_back = self._hours.staffed_from(at)
        is_same_night = self._hours.staffed_from(0) == self._people_back > at
        self._tray_used = self._outset.tray_used * is_same_night
        for action in rows_of(self._past):
            self._follow(*action)

    def _follow(
        self, is_place: int, part: int, number: int, station: int, start: int, end: int
    ) -> None:
        unit, machines = (part, number), self._problem.cell.machines
        if unit not in self._started and self._people_back > self._at:
            self._tray_used += self._hours.staffed_from(start) == self._people_back
        begun, _ = self._started.pop(unit, (0, INPUT))
        if not is_place:
            self._started[unit], self._emptied[station] = (begun, IN_GRIPPER), end
        elif station > machines:
            self._delivered[part] += 1
        elif station == INPUT:
            self._started[unit] = (begun, INPUT)
        else:
            time = self._problem.parts[part].steps[begun].times_by_machine(machines)[station]
            self._started[unit], self._last_step[station] = (begun + 1, station), (part, begun)
            self._ready[station] = end + to_ms(time)

    def problem(self) -> Problem:
        problem, cell = self._problem, self._problem.cell
        parts = [
            replace(
                part,
                quantity=part.quantity - delivered,
                due=None if part.due is None else to_seconds(to_ms(part.due) - self._at),
                release=self._from_now(to_ms(part.release)),
            )
            for part, delivered in zip(problem.parts, self._delivered, strict=True)
            if delivered < part.quantity
        ]
        position, free = self._outset.position, self._outset.robot_free
        if len(self._past):
            position, free = self._past[["station", "end"]][-1].tolist()
        occupied = {station for _, station in self._started.values()}
        empty = (self._empty(n) for n in range(1, cell.machines + 1) if n not in occupied)
        state = State(
            [self._unit(part, *where) for (part, _), where in sorted(self._started.items())],
            [machine for machine in empty if machine],
            cell.stations[position],
            to_seconds(max(free - self._at, -to_ms(max(cell.travel_times[position])))),
            self._tray_used,
            self._rest(),
        )
        return Problem(parts, cell, _shifted(problem.calendar, self._at), state)

    def _from_now(self, moment: int) -> float:
        return to_seconds(max(moment - self._at, 0))

    def _unit(self, part: int, begun: int, station: int) -> StartedUnit:
        name = self._problem.parts[part].name
        if station <= INPUT:
            return StartedUnit(name, begun, PARKING if station == INPUT else GRIPPER)
        place = self._problem.cell.stations[station]
        ready = self._ready[station]
        ready -= time_down(self._problem.calendar, station, self._at, ready)
        return StartedUnit(name, begun, place, self._from_now(ready))

    def _empty(self, machine: int) -> EmptyMachine | None:
        """A changeover starts as early as it can, and one that has begun is finished."""
        schedule, emptied = self._schedule, self._emptied.get(machine, 0)
        operations = schedule.operations
        coming = np.flatnonzero((operations["station"] == machine) & (operations["end"] > emptied))
        if len(coming):
            first = coming[operations["start"][coming].argmin()]
            length = int(schedule.changeovers[first])
            begins = self._hours.changeover_start(machine, emptied, length) if length else self._at
            if begins < self._at:
                step = int(operations["part"][first]), int(schedule.steps[first])
                return self._set_up_for(machine, *step, begins + length, length)
        if machine in self._last_step:
            return self._set_up_for(machine, *self._last_step[machine], emptied)
        for before in self._problem.state.machines if self._problem.state else ():
            if before.machine == machine:
                return replace(before, free_at=self._from_now(emptied))
        return None

    def _set_up_for(
        self, machine: int, part: int, index: int, free_at: int, changeover: int = 0
    ) -> EmptyMachine:
        line = self._problem.parts[part]
        family = line.steps[index].family
        name, step = (None, 1) if family else (line.name, index + 1)
        return EmptyMachine(
            machine, family, name, step, to_seconds(changeover), self._from_now(free_at)
        )

    def _rest(self) -> Itinerary:
        """With each part's units numbered afresh, the started ones first."""
        actions = self._future.copy()
        keys, which = np.unique(unit_keys(actions), return_inverse=True)
        is_raw = ~np.isin(keys, [part << 32 | unit for part, unit in self._started])
        parts = keys >> 32
        numbers = np.empty_like(keys)
        numbers[np.lexsort((is_raw, parts))] = np.arange(len(keys)) - np.searchsorted(parts, parts)
        actions["unit"] = numbers[which] + 1
        return Itinerary([part.name for part in self._problem.parts], self._problem.cell, actions)


def _shifted(calendar: Calendar, at: int) -> Calendar:
    start = calendar.start and datetime.fromisoformat(str(calendar.start))
    staffed = []
    for opens, closes in calendar.staffed or ():
        begins = (to_ms(opens) - at) % to_ms(calendar.repeat)
        staffed.append((to_seconds(begins), to_seconds(begins + to_ms(closes) - to_ms(opens))))
    spans = [(d.machine, to_ms(d.start) - at, to_ms(d.end) - at) for d in calendar.downtime]
    return replace(
        calendar,
        start=start + timedelta(milliseconds=at) if start else None,
        staffed=sorted(staffed) or None,
        downtime=[Downtime(m, to_seconds(max(a, 0)), to_seconds(b)) for m, a, b in spans if b > 0],
    )


def _with_splits_as_routes(schedule: Schedule) -> Schedule:
    """A lot that is under way splits nothing, so each split unit becomes a part of two steps."""
    if not schedule.split_units:
        return schedule
    problem, actions, operations = schedule.problem, schedule.actions, schedule.operations
    parts = [replace(part, family=part.name) if part.setup else part for part in problem.parts]
    keys, counts = np.unique(unit_keys(operations), return_counts=True)
    actions, operations = actions.copy(), operations.copy()
    for key in keys[counts > 1].tolist():
        pieces = np.sort(operations[unit_keys(operations) == key], order="start")
        whole = parts[key >> 32]
        route = [
            Step(to_seconds(end - start), [machine], whole.setup, family=whole.family)
            for *_, machine, start, end in pieces.tolist()
        ]
        for table in (actions, operations):
            rows = unit_keys(table) == key
            table["part"][rows], table["unit"][rows] = len(parts), 1
        parts.append(Part(f"{whole.name} (split)", route=route, order=whole.order))
    units = np.bincount(np.unique(unit_keys(operations)) >> 32, minlength=len(parts))
    for table in (actions, operations):
        table["part"] = (np.cumsum(units > 0) - 1)[table["part"]]
    kept = [replace(part, quantity=n) for part, n in zip(parts, units.tolist(), strict=True) if n]
    return Schedule(replace(problem, parts=kept), actions, operations)
