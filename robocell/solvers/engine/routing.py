"""Any problem as tables of whole milliseconds.

A line is an order line, or several that no rule can tell apart. Each line has a row of `steps`
for each step of its route, and one more for the delivery at the output. A unit is known by the
step that it needs next, so units of one line at the same point are interchangeable.
"""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from math import gcd
from typing import Any, NamedTuple, Self

import numpy as np

from robocell.problem.calendar import Calendar
from robocell.problem.cell import INPUT
from robocell.problem.model import Problem, outset_of
from robocell.problem.outset import Outset, Setup, family_of
from robocell.problem.part import Part
from robocell.problem.values import to_ms
from robocell.schedule.records import Ints
from robocell.solvers.instance import in_ms, shortest_ways

# Kernels read a record's fields as attributes, which NumPy's types do not describe.
Record = Any
Table = Any

# Row 0 of `steps` stands for no unit, and family 0 for a machine that is ready for any.
NOTHING = 0
NO_LIMIT = -1
# Later than any real time, and small enough for a few to be added up.
NEVER = 1 << 58

# `stations` are bits. `weight` is 0 for a line without a due time.
STEP = np.dtype([(name, np.int64) for name in ("line", "index", "stations", "setup", "family")])
# Of a line's `units`, `raw` are not under way at the start.
_LINE_FIELDS = ("first", "length", "units", "raw", "release", "due", "weight")
LINE = np.dtype([(name, np.int64) for name in _LINE_FIELDS])
# A unit that is under way. `unit` counts through all parts, and `step` is its next.
STARTED = np.dtype([(name, np.int64) for name in ("unit", "step", "station", "ready")])


class Hours(NamedTuple):
    """`staffed` has rows (from, to). `downtime` has rows (machine, from, to), by start."""

    staffed: Ints
    downtime: Ints
    repeat: int
    tray: int


class Layout(NamedTuple):
    """What kernels take. `times` is by step and station.

    `with_setups` has a bit for each machine that some step needs a changeover on.
    """

    steps: Table
    lines: Table
    times: Ints
    handling: Ints
    travel: Ints
    hours: Hours
    machines: int
    grippers: int
    parking: int
    with_setups: int


@dataclass(frozen=True, eq=False)
class Routing:
    problem: Problem
    layout: Layout
    line_of_part: Ints
    outset: Outset

    @classmethod
    def of(cls, problem: Problem) -> Self:
        cell = problem.cell
        samples, line_of_part = _merged(problem)
        steps, times = _steps(samples, cell.machines)
        lines = np.zeros(len(samples), LINE)
        lines["first"] = np.flatnonzero(steps["index"] == 0)[1:]
        lines["length"] = [len(part.steps) for part in samples]
        lines["units"] = np.bincount(line_of_part, [part.quantity for part in problem.parts])
        outset = outset_of(problem)
        under_way = line_of_part[[unit.part for unit in outset.units]]
        lines["raw"] = lines["units"] - np.bincount(under_way, minlength=len(lines))
        lines["release"] = in_ms([part.release for part in samples])
        lines["due"] = in_ms([part.due or 0 for part in samples])
        lines["weight"] = in_ms([0 if part.due is None else part.priority for part in samples])
        layout = Layout(
            steps,
            lines,
            times,
            in_ms(cell.handling_times),
            in_ms(cell.travel_times),
            _hours(problem.calendar),
            cell.machines,
            cell.grippers,
            cell.parking if lines["length"].max() > 1 else 0,
            int(np.bitwise_or.reduce(steps["stations"][steps["setup"] > 0])),
        )
        return cls(problem, layout, line_of_part, outset)

    @cached_property
    def part_of_unit(self) -> Ints:
        quantities = [part.quantity for part in self.problem.parts]
        return np.repeat(np.arange(len(quantities)), quantities)

    @cached_property
    def started(self) -> Table:
        first_unit = np.cumsum([0, *(part.quantity for part in self.problem.parts)])
        first_step = self.layout.lines["first"][self.line_of_part]
        rows = [
            (first_unit[part] + unit - 1, first_step[part] + begun, station, ready)
            for part, unit, begun, station, ready in self.outset.units
        ]
        return np.array(rows, STARTED)

    @property
    def parked_steps(self) -> Ints:
        """The next step of each unit that is parked at the start."""
        steps: Ints = self.started["step"][self.started["station"] == INPUT]
        return steps

    def family_number(self, setup: Setup) -> int:
        """What the state of a machine with this setup holds. See `needs_changeover`."""
        steps, parts = self.layout.steps, self.problem.parts
        first_step = self.layout.lines["first"][self.line_of_part].tolist()
        rows = [
            first_step[number] + index
            for number, part in enumerate(parts)
            for index in range(len(part.steps))
            if family_of(parts, number, index) == setup.family
        ]
        covered = [row for row in rows if setup.suits(setup.family, steps["setup"][row])]
        if not covered:
            # A delivery's row is no step's family.
            return len(steps) - 1
        longest = max(covered, key=steps["setup"].__getitem__)
        return int(steps["family"][longest]) if covered == rows else -longest

    @property
    def moves(self) -> int:
        """The most picks and places of a programme that parks nothing."""
        lines = self.layout.lines
        return 2 * int(lines["units"] @ (lines["length"] + 1))

    @cached_property
    def may_run(self) -> Table:
        """By step and station."""
        return self.layout.steps["stations"][:, None] >> np.arange(self.layout.machines + 2) & 1 > 0

    @cached_property
    def shortest_travel(self) -> Ints:
        return shortest_ways(self.layout.travel)

    @cached_property
    def has_clock(self) -> bool:
        """Whether a programme's timing or lateness depends on when it starts."""
        hours, lines = self.layout.hours, self.layout.lines
        dated = lines["weight"].any() or lines["release"].any() or self.problem.state
        return bool(dated or len(hours.staffed) or len(hours.downtime))

    @cached_property
    def tick(self) -> int:
        """The greatest time that divides all others, so that bounds can be rounded up to it."""
        layout, hours = self.layout, self.layout.hours
        tables = [layout.times, layout.steps["setup"], layout.lines["release"], layout.handling]
        tables += [layout.travel, hours.staffed, hours.downtime[:, 1:]]
        waits = [self.outset.robot_free, *(each.free_at for each in self.outset.setups.values())]
        tables += [self.started["ready"], np.array(waits)]
        return gcd(hours.repeat, *(int(np.gcd.reduce(table.ravel())) for table in tables))


def _merged(problem: Problem) -> tuple[list[Part], Ints]:
    """One part of each line, and each part's line."""
    has_setups = any(step.setup for part in problem.parts for step in part.steps)
    line_numbers: dict[Hashable, int] = {}
    samples: list[Part] = []
    line_of_part = []
    for part in problem.parts:
        has_own_family = has_setups and not all(step.family for step in part.steps)
        is_unique = has_own_family or part.due is not None
        key = part.name if is_unique else (part.steps, part.release)
        if key not in line_numbers:
            line_numbers[key] = len(samples)
            samples.append(part)
        line_of_part.append(line_numbers[key])
    return samples, np.array(line_of_part)


def _steps(samples: list[Part], machines: int) -> tuple[Table, Ints]:
    rows = [(0, 0, 0, 0, 0)]
    timed_steps: list[int] = []
    timed_machines: list[int] = []
    seconds: list[float] = []
    families: dict[str, int] = {}
    for line, part in enumerate(samples):
        for index, step in enumerate(part.steps):
            times = step.times_by_machine(machines)
            timed_steps += [len(rows)] * len(times)
            timed_machines += times
            seconds += times.values()
            family = families.setdefault(step.family, len(rows)) if step.family else len(rows)
            rows.append((line, index, sum(1 << n for n in times), to_ms(step.setup), family))
        rows.append((line, len(part.steps), 2 << machines, 0, 0))
    table = np.zeros((len(rows), machines + 2), np.int64)
    table[timed_steps, timed_machines] = in_ms(seconds)
    return np.array(rows, STEP), table


def _hours(calendar: Calendar) -> Hours:
    staffed = in_ms(calendar.staffed or []).reshape(-1, 2)
    in_order = sorted(calendar.downtime, key=lambda down: down.start)
    downtime = [(down.machine, to_ms(down.start), to_ms(down.end)) for down in in_order]
    has_tray = calendar.staffed and calendar.tray is not None
    return Hours(
        staffed,
        np.array(downtime, np.int64).reshape(-1, 3),
        to_ms(calendar.repeat) if calendar.staffed else 0,
        calendar.tray or 0 if has_tray else NO_LIMIT,
    )
