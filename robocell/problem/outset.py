"""Internal: a state checked against its lot and cell, in their numbers and in milliseconds."""

from collections import Counter
from collections.abc import Hashable, Sequence
from typing import NamedTuple

from robocell.problem.calendar import Calendar
from robocell.problem.cell import INPUT, Cell
from robocell.problem.errors import InputError
from robocell.problem.part import Part, describe_step
from robocell.problem.state import GRIPPER, PARKING, StartedUnit, State
from robocell.problem.values import counted, to_ms

IN_GRIPPER = -1


class Started(NamedTuple):
    """`station` is a machine, the input for a parked unit, or IN_GRIPPER."""

    part: int
    unit: int
    steps_begun: int
    station: int
    ready: int


class Setup(NamedTuple):
    """A machine's family. `covers` is the longest changeover that it saves, or None for any."""

    family: Hashable
    covers: int | None = None
    free_at: int = 0

    def suits(self, family: Hashable, changeover: int) -> bool:
        return self.family == family and (self.covers is None or changeover <= self.covers)


class Outset(NamedTuple):
    """`setups` is by machine, and leaves out those that are ready for any step."""

    units: list[Started]
    setups: dict[int, Setup]
    position: int
    robot_free: int
    tray_used: int


def family_of(parts: Sequence[Part], part: int, step: int) -> Hashable:
    return parts[part].steps[step].family or (part, step)


def resolved(state: State | None, parts: Sequence[Part], cell: Cell, calendar: Calendar) -> Outset:
    if state is None:
        return Outset([], {}, INPUT, 0, 0)
    numbers = {part.name: number for number, part in enumerate(parts)}
    stations = {name: number for number, name in enumerate(cell.stations)}
    if state.robot_at not in stations:
        raise InputError(f"The robot starts at {state.robot_at}, which the cell does not have.")
    setups = {}
    for empty in state.machines:
        if empty.machine > cell.machines:
            raise InputError(f"The lot starts with M{empty.machine}, which the cell does not have.")
        family = empty.family or (numbers.get(empty.part or ""), empty.step - 1)
        setups[empty.machine] = Setup(family, to_ms(empty.changeover) or None, to_ms(empty.free_at))
    units, counts = [], Counter[int]()
    for unit in state.units:
        if unit.part not in numbers:
            raise InputError(f'A unit of "{unit.part}" is under way, so the lot needs that part.')
        part = numbers[unit.part]
        station = _checked_station(unit, parts[part], cell)
        counts[part] += 1
        if counts[part] > parts[part].quantity:
            raise InputError(
                f'The quantity of "{unit.part}" is {parts[part].quantity}, '
                "and more units than that are under way."
            )
        if station > INPUT:
            setups[station] = Setup(family_of(parts, part, unit.steps_begun - 1))
        ready = _when_done(to_ms(unit.ready), station, calendar) if station > INPUT else 0
        units.append(Started(part, counts[part], unit.steps_begun, station, ready))
    _check_room(Counter(unit.place for unit in state.units), cell)
    position = stations[state.robot_at]
    robot_free = max(to_ms(state.robot_free), -to_ms(max(cell.travel_times[position])))
    return Outset(units, setups, position, robot_free, state.tray_used)


def _when_done(work: int, machine: int, calendar: Calendar) -> int:
    """An operation that is under way stands still while its machine is down."""
    spans = ((to_ms(d.start), to_ms(d.end)) for d in calendar.downtime if d.machine == machine)
    done, counted_until = work, 0
    for start, end in sorted(spans):
        if start < done and end > counted_until:
            done, counted_until = done + end - max(start, counted_until), end
    return done


def _checked_station(unit: StartedUnit, part: Part, cell: Cell) -> int:
    begun, what = unit.steps_begun, f'A unit of "{part.name}" is under way'
    fewest, most = int(unit.place != GRIPPER), len(part.steps) - (unit.place == PARKING)
    if not fewest <= begun <= most:
        raise InputError(
            f"{what} in {unit.place} with {counted(begun, 'step')} begun, which does not fit "
            f"its route of {counted(len(part.steps), 'step')}."
        )
    if unit.place in (GRIPPER, PARKING):
        return IN_GRIPPER if unit.place == GRIPPER else INPUT
    for machine in part.steps[begun - 1].times_by_machine(cell.machines):
        if cell.stations[machine] == unit.place:
            return machine
    raise InputError(f"{what} in {unit.place}, which may not run {describe_step(part, begun - 1)}.")


def _check_room(taken: Counter[str], cell: Cell) -> None:
    for place, units in taken.items():
        room = {GRIPPER: cell.grippers, PARKING: cell.parking}.get(place, 1)
        if units > room:
            raise InputError(
                f"The lot starts with {counted(units, 'unit')} in {place}, "
                f"and the cell has room for {room} there."
            )
