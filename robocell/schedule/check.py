"""Internal: replays a schedule against the cell's rules. It shares no code with the solvers."""

from typing import NoReturn

from robocell.problem.errors import ScheduleError
from robocell.problem.values import to_ms, to_seconds
from robocell.schedule.records import Schedule, rows_of

Unit = tuple[int, int]


def check_schedule(schedule: Schedule, *, allow_split: bool = True) -> None:
    """Raises ScheduleError at the first broken rule."""
    _Replay(schedule, allow_split).run()


class _Replay:
    def __init__(self, schedule: Schedule, allow_split: bool) -> None:
        self.schedule = schedule
        self.allow_split = allow_split
        self.parts = schedule.problem.parts
        self.cell = schedule.problem.cell
        self.step: int | None = None
        self.work_left: dict[Unit, int] = {}
        self.part_times = [to_ms(part.time) for part in self.parts]
        self.held: set[Unit] = set()
        self.delivered = 0
        self.crossing: Unit | None = None
        self.loaded: dict[int, tuple[Unit, int]] = {}
        self.last_unloaded: dict[int, tuple[int, int]] = {}
        self.operations: dict[tuple[int, int, int], tuple[int, int]] = {}

    def run(self) -> None:
        self.index_operations()
        handling = [to_ms(time) for time in self.cell.handling_times]
        travel = [[to_ms(time) for time in row] for row in self.cell.travel_times]
        output = len(handling) - 1
        position = free_at = 0
        for step, action in enumerate(rows_of(self.schedule.actions)):
            self.step = step
            is_place, part, number, station, start, end = action
            if not (0 <= part < len(self.parts) and 0 <= station <= output):
                raise ScheduleError(f"Action {self.step + 1} names an unknown part or station.")
            if start < free_at + travel[position][station]:
                arrival = to_seconds(free_at + travel[position][station])
                self.fail(f"the robot cannot be there before {arrival}")
            if end - start != handling[station]:
                self.fail(f"handling there takes {to_seconds(handling[station])}")
            unit = (part, number)
            if self.crossing and (not is_place or unit != self.crossing):
                self.fail("a split part must be carried straight to its second machine")
            if is_place:
                self.place(unit, station, start, end)
            else:
                self.pick(unit, station, start, end)
            position, free_at = station, end
        self.step = None
        self.check_all_delivered()

    def index_operations(self) -> None:
        for part, number, machine, start, end in rows_of(self.schedule.operations):
            if not (0 <= part < len(self.parts) and 1 <= machine <= self.cell.machines):
                self.fail("an operation names an unknown part or machine")
            if (part, number, machine) in self.operations:
                self.fail(f"{self.name((part, number))} has two operations on M{machine}")
            self.operations[part, number, machine] = (start, end)

    def pick(self, unit: Unit, station: int, start: int, end: int) -> None:
        if len(self.held) == self.cell.grippers:
            self.fail("the robot has no free gripper")
        self.held.add(unit)
        if station == 0:
            if not 1 <= unit[1] <= self.parts[unit[0]].quantity or unit in self.work_left:
                self.fail("that unit is not in the input buffer")
            self.work_left[unit] = self.part_times[unit[0]]
            return
        occupant, finish = self.loaded.pop(station, (None, 0))
        if occupant != unit:
            self.fail("that unit is not on a machine there")
        if start < finish:
            self.fail(f"the machine runs until {to_seconds(finish)}")
        self.last_unloaded[station] = (unit[0], end)
        if self.work_left[unit]:
            if not self.allow_split:
                self.fail("the unit is not finished, and splitting is off")
            self.crossing = unit

    def place(self, unit: Unit, station: int, start: int, end: int) -> None:
        if unit not in self.held:
            self.fail("the robot does not hold that unit")
        self.held.remove(unit)
        if station == 0:
            self.fail("nothing goes back to the input")
        if station > self.cell.machines:
            if self.work_left[unit]:
                self.fail(f"the unit still needs {to_seconds(self.work_left[unit])} of machining")
            self.delivered += 1
            return
        self.check_machine_ready(unit[0], station, start)
        self.start_operation(unit, station, end)

    def check_machine_ready(self, part_index: int, machine: int, start: int) -> None:
        part = self.parts[part_index]
        if machine in self.loaded:
            self.fail(f"the machine still holds {self.name(self.loaded[machine][0])}")
        if part.machines and machine not in part.machines:
            self.fail("that machine may not run this part")
        if part.setup and machine in self.last_unloaded:
            previous_part, emptied = self.last_unloaded[machine]
            ready = emptied + to_ms(part.setup)
            if previous_part != part_index and start < ready:
                self.fail(f"the changeover lasts until {to_seconds(ready)}")

    def start_operation(self, unit: Unit, machine: int, placed: int) -> None:
        operation = self.operations.pop((*unit, machine), None)
        if operation is None:
            self.fail("no operation is listed for this visit")
        start, end = operation
        if start != placed:
            self.fail(f"its operation must start as the place ends, not at {to_seconds(start)}")
        needed = self.work_left[unit]
        if not 0 < end - start <= needed or (self.crossing and end - start != needed):
            self.fail(
                f"its operation lasts {to_seconds(end - start)}, "
                f"and the unit needs {to_seconds(needed)}"
            )
        self.work_left[unit] = needed - (end - start)
        self.loaded[machine] = (unit, end)
        self.crossing = None

    def check_all_delivered(self) -> None:
        for unit in [*self.held, *(unit for unit, _ in self.loaded.values())]:
            self.fail(f"{self.name(unit)} never reaches the output")
        if self.delivered != self.schedule.problem.units:
            missing = next(
                (index, number)
                for index, part in enumerate(self.parts)
                for number in range(1, part.quantity + 1)
                if (index, number) not in self.work_left
            )
            self.fail(f"{self.name(missing)} never leaves the input")
        for part, number, machine in self.operations:
            self.fail(
                f"{self.name((part, number))} is never placed for its operation on M{machine}"
            )

    def name(self, unit: Unit) -> str:
        return f'unit {unit[1]} of "{self.parts[unit[0]].name}"'

    def fail(self, rule: str) -> NoReturn:
        if self.step is None:
            raise ScheduleError(f"{rule[0].upper()}{rule[1:]}.")
        is_place, part, number, station, start, end = self.schedule.actions[self.step].tolist()
        raise ScheduleError(
            f"Action {self.step + 1} ({'place' if is_place else 'pick'} "
            f"{self.name((part, number))} at {self.cell.stations[station]}, "
            f"{to_seconds(start)} to {to_seconds(end)}): {rule}."
        )
