"""Internal: replays a schedule against the cell's rules. It shares no code with the solvers."""

from collections import Counter
from collections.abc import Hashable
from typing import NamedTuple, NoReturn

from robocell.problem.cell import INPUT
from robocell.problem.errors import ScheduleError
from robocell.problem.model import may_split, outset_of
from robocell.problem.outset import IN_GRIPPER, Outset, Setup, family_of
from robocell.problem.part import step_title
from robocell.problem.values import counted, to_ms, to_seconds
from robocell.schedule.hours import Hours
from robocell.schedule.records import Schedule, rows_of

Unit = tuple[int, int]


class _Work(NamedTuple):
    """A step of a part, in milliseconds."""

    times: dict[int, int]
    setup: int
    family: Hashable


def check_schedule(schedule: Schedule, *, allow_split: bool = True) -> None:
    """Raises ScheduleError at the first broken rule."""
    _Replay(schedule, allow_split and may_split(schedule.problem)).run()


class _Replay:
    def __init__(self, schedule: Schedule, allow_split: bool) -> None:
        self.schedule = schedule
        self.allow_split = allow_split
        self.parts = schedule.problem.parts
        self.cell = schedule.problem.cell
        self.tray = schedule.problem.calendar.tray
        self.hours = Hours(schedule.problem.calendar)
        self.routes = [self.route_of(index) for index in range(len(self.parts))]
        self.action: int | None = None
        self.steps_begun: dict[Unit, int] = {}
        self.held: set[Unit] = set()
        self.parked: set[Unit] = set()
        self.delivered = 0
        # A split unit's second piece, and the unit that is on its way to it.
        self.work_left: dict[Unit, int] = {}
        self.crossing: Unit | None = None
        self.loaded: dict[int, tuple[Unit, int]] = {}
        self.set_up_for: dict[int, Setup] = {}
        self.emptied: dict[int, int] = {}
        # By the time at which people come back.
        self.unattended_picks: Counter[int] = Counter()
        # By part, unit, machine and start, when each listed operation ends.
        self.operations: dict[tuple[int, int, int, int], int] = {}

    def route_of(self, part: int) -> list[_Work]:
        return [
            _Work(
                {n: to_ms(time) for n, time in step.times_by_machine(self.cell.machines).items()},
                to_ms(step.setup),
                family_of(self.parts, part, index),
            )
            for index, step in enumerate(self.parts[part].steps)
        ]

    def run(self) -> None:
        self.index_operations()
        handling = [to_ms(time) for time in self.cell.handling_times]
        travel = [[to_ms(time) for time in row] for row in self.cell.travel_times]
        output = len(handling) - 1
        outset = outset_of(self.schedule.problem)
        self.start_from(outset)
        position, free_at = outset.position, outset.robot_free
        for index, action in enumerate(rows_of(self.schedule.actions)):
            self.action = index
            is_place, part, number, station, start, end = action
            if not (0 <= part < len(self.parts) and 0 <= station <= output):
                raise ScheduleError(f"Action {index + 1} names an unknown part or station.")
            if start < (arrival := max(free_at + travel[position][station], 0)):
                self.fail(f"the robot cannot be there before {to_seconds(arrival)}")
            if end - start != handling[station]:
                self.fail(f"handling there takes {to_seconds(handling[station])}")
            unit = (part, number)
            if self.crossing and (not is_place or unit != self.crossing):
                self.fail("a split part must be carried straight to its second machine")
            if self.crossing and station == position:
                self.fail("the two pieces of a split part must be on two machines")
            if is_place:
                self.place(unit, station, start, end)
            else:
                self.pick(unit, station, start, end)
            position, free_at = station, end
        self.action = None
        self.check_all_delivered()

    def start_from(self, outset: Outset) -> None:
        self.set_up_for.update(outset.setups)
        self.emptied = {machine: setup.free_at for machine, setup in outset.setups.items()}
        self.unattended_picks[self.hours.staffed_from(0)] = outset.tray_used
        for part, number, steps_begun, station, ready in outset.units:
            self.steps_begun[part, number] = steps_begun
            if station > INPUT:
                self.loaded[station] = ((part, number), ready)
            else:
                (self.held if station == IN_GRIPPER else self.parked).add((part, number))

    def index_operations(self) -> None:
        for part, number, machine, start, end in rows_of(self.schedule.operations):
            if not (0 <= part < len(self.parts) and 1 <= machine <= self.cell.machines):
                self.fail("an operation names an unknown part or machine")
            if (part, number, machine, start) in self.operations:
                self.fail(f"{self.name((part, number))} has two operations on M{machine} at once")
            self.operations[part, number, machine, start] = end

    def pick(self, unit: Unit, station: int, start: int, end: int) -> None:
        if len(self.held) == self.cell.grippers:
            self.fail("the robot has no free gripper")
        self.held.add(unit)
        if station != INPUT:
            self.unload(unit, station, start, end)
        elif unit in self.parked:
            self.parked.remove(unit)
        else:
            self.pick_raw(unit, start)

    def pick_raw(self, unit: Unit, start: int) -> None:
        part = self.parts[unit[0]]
        if not 1 <= unit[1] <= part.quantity or unit in self.steps_begun:
            self.fail("that unit is not in the input buffer")
        if start < to_ms(part.release):
            self.fail(f"its order is not released until {part.release}")
        if self.tray is not None and (people_back := self.hours.staffed_from(start)) > start:
            self.unattended_picks[people_back] += 1
            if self.unattended_picks[people_back] > self.tray:
                self.fail(f"the tray of {self.tray} is empty until {to_seconds(people_back)}")
        self.steps_begun[unit] = 0

    def unload(self, unit: Unit, machine: int, start: int, end: int) -> None:
        occupant, finish = self.loaded.pop(machine, (None, 0))
        if occupant != unit:
            self.fail("that unit is not on a machine there")
        if start < finish:
            self.fail(f"the machine runs until {to_seconds(finish)}")
        self.emptied[machine] = end
        if unit in self.work_left:
            if not self.allow_split:
                self.fail("the unit is not finished, and splitting is off")
            self.crossing = unit

    def place(self, unit: Unit, station: int, start: int, end: int) -> None:
        if unit not in self.held:
            self.fail("the robot does not hold that unit")
        self.held.remove(unit)
        if station == INPUT:
            self.park(unit)
        elif station > self.cell.machines:
            self.deliver(unit)
        else:
            self.load(unit, station, start, end)

    def park(self, unit: Unit) -> None:
        if not 0 < self.steps_begun[unit] < len(self.routes[unit[0]]):
            self.fail("nothing goes back to the input, unless it is between two steps")
        if len(self.parked) == self.cell.parking:
            self.fail(
                f"the cell has {counted(self.cell.parking, 'parking place')}, and none is free"
            )
        self.parked.add(unit)

    def deliver(self, unit: Unit) -> None:
        part, route, done = self.parts[unit[0]], self.routes[unit[0]], self.steps_begun[unit]
        if done < len(route) and part.route:
            self.fail(f"the unit still needs {step_title(part.route, done)}")
        if work := min(route[0].times.values()) if not done else self.work_left.get(unit):
            self.fail(f"the unit still needs {to_seconds(work)} of machining")
        self.delivered += 1

    def load(self, unit: Unit, machine: int, start: int, end: int) -> None:
        if machine in self.loaded:
            self.fail(f"the machine still holds {self.name(self.loaded[machine][0])}")
        part, route = self.parts[unit[0]], self.routes[unit[0]]
        self.steps_begun[unit] += not self.crossing
        index = self.steps_begun[unit] - 1
        if index == len(route):
            self.fail("the unit has done all of its steps")
        work = route[index]
        if machine not in work.times:
            what = f"{step_title(part.route, index)} of this part" if part.route else "this part"
            self.fail(f"that machine may not run {what}")
        self.check_changeover(work, machine, start)
        finish = self.take_operation(unit, machine, end, work.times[machine])
        if down := self.hours.downtime_within(machine, start, finish):
            self.fail(f"the machine is down from {to_seconds(down[0])} to {to_seconds(down[1])}")
        self.loaded[machine], self.set_up_for[machine] = (unit, finish), Setup(work.family)
        self.crossing = None

    def check_changeover(self, work: _Work, machine: int, start: int) -> None:
        setup = self.set_up_for.get(machine)
        if setup and start < setup.free_at:
            self.fail(f"the machine is not free until {to_seconds(setup.free_at)}")
        if work.setup and setup and not setup.suits(work.family, work.setup):
            ready = self.hours.changeover_start(machine, self.emptied[machine], work.setup)
            if start < ready + work.setup:
                self.fail(f"the changeover lasts until {to_seconds(ready + work.setup)}")

    def take_operation(self, unit: Unit, machine: int, placed: int, whole: int) -> int:
        """Returns when it ends."""
        end = self.operations.pop((*unit, machine, placed), None)
        if end is None:
            for *visit, start in self.operations:
                if visit == [*unit, machine]:
                    self.fail(
                        f"its operation must start as the place ends, not at {to_seconds(start)}"
                    )
            self.fail("no operation is listed for this visit")
        needed, duration = self.work_left.pop(unit, whole), end - placed
        if not 0 < duration <= needed or (self.crossing and duration != needed):
            self.fail(
                f"its operation lasts {to_seconds(duration)}, "
                f"and the unit needs {to_seconds(needed)}"
            )
        if duration < needed:
            self.work_left[unit] = needed - duration
        return end

    def check_all_delivered(self) -> None:
        for unit in [*self.held, *self.parked, *(unit for unit, _ in self.loaded.values())]:
            self.fail(f"{self.name(unit)} never reaches the output")
        if self.delivered != self.schedule.problem.units:
            missing = next(
                (index, number)
                for index, part in enumerate(self.parts)
                for number in range(1, part.quantity + 1)
                if (index, number) not in self.steps_begun
            )
            self.fail(f"{self.name(missing)} never leaves the input")
        for part, number, machine, _ in self.operations:
            self.fail(
                f"{self.name((part, number))} is never placed for its operation on M{machine}"
            )

    def name(self, unit: Unit) -> str:
        return f'unit {unit[1]} of "{self.parts[unit[0]].name}"'

    def fail(self, rule: str) -> NoReturn:
        if self.action is None:
            raise ScheduleError(f"{rule[0].upper()}{rule[1:]}.")
        is_place, part, number, station, start, end = self.schedule.actions[self.action].tolist()
        raise ScheduleError(
            f"Action {self.action + 1} ({'place' if is_place else 'pick'} "
            f"{self.name((part, number))} at {self.cell.stations[station]}, "
            f"{to_seconds(start)} to {to_seconds(end)}): {rule}."
        )
