"""What is left of a plan at some moment, with what has happened on the floor since it was made."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from robocell.analysis.mended_programme import Fate, mended
from robocell.problem.calendar import Downtime
from robocell.problem.cell import INPUT
from robocell.problem.errors import InputError
from robocell.problem.model import Problem, outset_of
from robocell.problem.part import Part
from robocell.problem.state import GRIPPER, PARKING, EmptyMachine, StartedUnit, State
from robocell.problem.values import to_ms, to_seconds
from robocell.schedule.clock import Clock
from robocell.schedule.records import Itinerary
from robocell.schedule.result import Result, schedule_of
from robocell.schedule.stretches import time_down


class RushOrder(NamedTuple):
    """One that is `like` an order of the lot needs no changeover after that order."""

    part: Part
    like: str | None = None


@dataclass(frozen=True)
class Changes:
    """`at` is in milliseconds. All times count from the start of the old plan.

    `done` has the units that are really finished, for the orders where the user knows better.
    """

    at: int
    done: Mapping[str, int] = field(default_factory=dict)
    rush: tuple[RushOrder, ...] = ()
    down: tuple[Downtime, ...] = ()


class Replanned(NamedTuple):
    """`programme` is the old one, mended to fit. `remarks` say what was assumed."""

    problem: Problem
    programme: Itinerary
    remarks: Sequence[str] = ()


def done_by(plan: Result, at: int) -> dict[str, int]:
    """By order, the units that the plan has delivered."""
    actions, problem = schedule_of(plan).actions, plan.problem
    drops = actions[(actions["station"] > problem.cell.machines) & (actions["start"] < at)]
    counts = np.bincount(drops["part"], minlength=len(problem.parts)).tolist()
    return {part.name: count for part, count in zip(problem.parts, counts, strict=True)}


def latest_moment(plan: Result) -> int:
    """The last at which something is left to plan."""
    return min(int(schedule_of(plan).actions["start"][-1]), to_ms(plan.makespan) - 1)


def orders_of_lines(plan: Result, rest: Problem) -> dict[str, str]:
    """By line of what remains, its order in the plan. A split unit has a line of its own."""
    orders = {part.name for part in plan.problem.parts}
    return {
        part.name: part.name if part.name in orders else part.name.rpartition(" (split)")[0]
        for part in rest.parts
    }


def replanned(plan: Result, changes: Changes) -> Replanned:
    if changes.at > latest_moment(plan):
        clock = Clock(plan.problem.calendar)
        raise InputError(
            f"The plan has nothing left to do at {clock.say(changes.at)}: it ends at "
            f"{clock.say(to_ms(plan.makespan))}. Choose an earlier time."
        )
    rest = plan.remaining(to_seconds(changes.at))
    programme = rest.state.planned if rest.state and changes.at else schedule_of(plan).itinerary()
    assert isinstance(programme, Itinerary)
    planned = done_by(plan, changes.at)
    done = {name: changes.done.get(name, count) for name, count in planned.items()}
    down = [entry for entry in changes.down if to_ms(entry.end) > changes.at]
    if done == planned and not (changes.rush or down):
        return Replanned(rest, programme)
    floor = _Floor(plan, rest, changes.at)
    floor.put_blanks_back()
    floor.count(done)
    floor.add(changes.rush)
    floor.take_down(down)
    problem = floor.problem()
    remarks = [*floor.remarks, *_postponed(problem)]
    return Replanned(problem, mended(programme, floor.fates(), problem), remarks)


class _Floor:
    """The remainder while it is being corrected. Its times count from the re-plan."""

    def __init__(self, plan: Result, rest: Problem, at: int) -> None:
        self._orders, self._rest, self._at = plan.problem.parts, rest, at
        self._order_of, self._state = orders_of_lines(plan, rest), rest.state or State()
        self._parts, self._calendar = list(rest.parts), rest.calendar
        self._units = list(self._state.units)
        self._fates = [Fate.UNDER_WAY] * len(self._units)
        self._machines = list(self._state.machines)
        self.remarks: list[str] = []

    def fates(self) -> list[tuple[str, Fate]]:
        return [(unit.part, fate) for unit, fate in zip(self._units, self._fates, strict=True)]

    def _under_way(self) -> dict[int, StartedUnit]:
        return {n: u for n, u in enumerate(self._units) if self._fates[n] is Fate.UNDER_WAY}

    def put_blanks_back(self) -> None:
        """A blank for a machine that has just failed would block its gripper until the repair."""
        for index, unit in self._under_way().items():
            if not unit.steps_begun:
                self._fates[index] = Fate.PUT_BACK
                self.remarks.append(
                    f'The robot holds a blank of "{self._order_of[unit.part]}". Put it back on '
                    "the tray."
                )

    def count(self, done: Mapping[str, int]) -> None:
        lines = {part.name: part for part in self._rest.parts}
        self._parts = []
        for order in self._orders:
            left = order.quantity - done[order.name]
            if not 0 <= left <= order.quantity:
                raise InputError(
                    f'The count done for "{order.name}" is {done[order.name]:,}. It must be from '
                    f"0 to its quantity, {order.quantity:,}."
                )
            started = self._keep_under_way(order.name, left)
            # A split that has not begun is dropped, so that the unit is free to go anywhere.
            pieces = [lines[name] for name in started if name != order.name]
            if left > len(pieces):
                line = lines.get(order.name) or self._from_now(order)
                self._parts.append(replace(line, quantity=left - len(pieces)))
            self._parts += pieces

    def _keep_under_way(self, order: str, most: int) -> Counter[str]:
        """The furthest count as finished where fewer are left. Returns the others, by line."""
        own = {n: u for n, u in self._under_way().items() if self._order_of[u.part] == order}
        ranked = sorted(own, key=lambda n: (own[n].steps_begun, -own[n].ready))
        for index in ranked[most:]:
            self._fates[index], unit = Fate.FINISHED, own[index]
            if machine := self._machine_of(unit):
                part = next(part for part in self._rest.parts if part.name == unit.part)
                family = part.steps[unit.steps_begun - 1].family
                own_step = (None, 1) if family else (unit.part, unit.steps_begun)
                self._machines.append(EmptyMachine(machine, family, *own_step))
        return Counter(own[index].part for index in ranked[:most])

    def _machine_of(self, unit: StartedUnit) -> int | None:
        is_loaded = unit.place not in (GRIPPER, PARKING)
        return self._rest.cell.stations.index(unit.place) if is_loaded else None

    def _since(self, seconds: float) -> float:
        return to_seconds(to_ms(seconds) - self._at)

    def _from_now(self, part: Part) -> Part:
        due = None if part.due is None else self._since(part.due)
        return replace(part, due=due, release=max(self._since(part.release), 0))

    def add(self, rush: Sequence[RushOrder]) -> None:
        self._parts += [self._from_now(order.part) for order in rush]
        for like in dict.fromkeys(order.like for order in rush if order.like):
            self._share_setups(like, {order.part.name for order in rush if order.like == like})

    def _share_setups(self, original: str, copies: set[str]) -> None:
        """With no family, each step of each line is its own, so they are given one."""
        names = {original, *copies}
        families: dict[int, str] = {}
        for position, part in enumerate(self._parts):
            if part.name in names:
                steps = list(part.steps)
                for index, step in enumerate(steps):
                    if step.setup:
                        own = f"same as {original}" + f", step {index + 1}" * (len(steps) > 1)
                        family = families.setdefault(index + 1, step.family or own)
                        steps[index] = replace(step, family=family)
                change = {"route": steps} if part.route else {"family": steps[0].family}
                self._parts[position] = replace(part, **change)
        self._machines = [
            replace(each, family=families[each.step], part=None, step=1)
            if each.part == original and each.step in families
            else each
            for each in self._machines
        ]

    def take_down(self, down: Sequence[Downtime]) -> None:
        """A changeover that is cut short is done again, as none may overlap downtime."""
        added = [
            replace(d, start=max(self._since(d.start), 0), end=self._since(d.end)) for d in down
        ]
        self._calendar = replace(self._calendar, downtime=[*self._calendar.downtime, *added])
        for index, each in enumerate(self._machines):
            is_cut = any(d.machine == each.machine and d.start < each.free_at for d in added)
            if each.changeover and is_cut:
                self._machines[index] = EmptyMachine(each.machine)
                name = self._rest.cell.labels[each.machine]
                self.remarks.append(f"The changeover of {name} starts again after the repair.")

    def problem(self) -> Problem:
        if not self._parts:
            raise InputError("Every order is counted as done, so nothing is left to plan.")
        state = self._rest.state and replace(
            self._state,
            units=list(self._under_way().values()),
            machines=self._machines,
            tray_used=max(self._state.tray_used - self._fates.count(Fate.PUT_BACK), 0),
            planned=None,
        )
        return Problem(self._parts, self._rest.cell, self._calendar, state)


def _postponed(problem: Problem) -> Iterator[str]:
    calendar = problem.calendar
    for unit in outset_of(problem).units:
        if unit.station > INPUT and time_down(calendar, unit.station, 0, unit.ready):
            yield (
                f'A unit of "{problem.parts[unit.part].name}" stays in '
                f"{problem.cell.labels[unit.station]}, and is finished after the repair, at "
                f"{Clock(calendar).say(unit.ready)}."
            )
