"""Internal: what the robot and each machine do at every moment of a schedule."""

from collections.abc import Iterator
from enum import Enum
from functools import cached_property
from itertools import islice
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from robocell.problem.cell import INPUT
from robocell.problem.model import outset_of
from robocell.problem.values import to_ms
from robocell.schedule.hours import Hours, Span
from robocell.schedule.records import ACTION, OPERATION, Ints, Records, Schedule, unit_keys, zipped
from robocell.schedule.result import Result, schedule_of
from robocell.schedule.stretches import downtime_of, edges_of, time_down, time_until, unattended

ROBOT = 0
_MOST_NIGHTS = 20_000
# `step` indexes the part's steps. `piece` is 0 for a whole part, and 1 or 2 for a split one.
_VISIT_FIELDS = ("changeover_start", "changeover_end", "load_start", "unload_start", "unload_end")
VISIT = np.dtype(
    OPERATION.descr + [(field, np.int64) for field in (*_VISIT_FIELDS, "step", "piece")]
)
# `begun` is as in `Timeline.steps_begun`.
_GOAL = np.dtype([*ACTION.descr, ("begun", np.int64)])


class Activity(Enum):
    PICK = "Pick"
    PLACE = "Place"
    LOADED_TRAVEL = "Loaded travel"
    EMPTY_TRAVEL = "Empty travel"
    WAITING = "Waiting"
    PROCESSING = "Processing"
    FINISHED = "Finished, waiting"
    CHANGEOVER = "Changeover"


class Spans(NamedTuple):
    """One activity in one lane: lane 0 is the robot and lane 1 is M1.

    `rows` are the visits that the spans belong to or, for the robot, the actions they lead to.
    """

    lane: int
    activity: Activity
    start: Ints
    end: Ints
    rows: Records

    def within(self, start: int, end: int) -> "Spans":
        kept = (self.end > start) & (self.start < end) & (self.end > self.start)
        return self._replace(start=self.start[kept], end=self.end[kept], rows=self.rows[kept])


class Legs(NamedTuple):
    """The robot's way to each action, and then back to the input."""

    origin: Ints
    target: Ints
    departure: Ints
    arrival: Ints
    parts_held: Ints


class Timeline:
    def __init__(self, schedule: Schedule) -> None:
        self.problem = schedule.problem
        self.makespan = schedule.makespan_ms
        self.actions = schedule.actions
        self.lanes = ("Robot", *self.problem.cell.labels[1:-1])
        self.outset = outset_of(schedule.problem)
        self._schedule = schedule

    @property
    def finishes(self) -> Ints:
        """By part, when its last unit reaches the output."""
        return self._schedule.finishes

    def legs(self) -> Legs:
        actions = self.actions
        travel = np.array([list(map(to_ms, row)) for row in self.problem.cell.travel_times])
        origin = np.append(self.outset.position, actions["station"])
        target = np.append(actions["station"], INPUT)
        departure = np.append(self.outset.robot_free, actions["end"])
        arrival = departure + travel[origin, target]
        taken = np.append(0, np.cumsum(1 - 2 * actions["is_place"]))
        # The grippers end empty, though they need not start so.
        held = taken - taken[-1]
        return Legs(origin, target, departure.clip(0), arrival.clip(0), held)

    @cached_property
    def visits(self) -> Records:
        """Every stay of a unit on a machine, by machine and then by time.

        A unit that is in its machine from the start has 0 for all that came before.
        """
        actions, operations = self.actions, self._schedule.operations
        served = np.flatnonzero(self._is_at_machine)
        served = served[np.argsort(actions["station"][served], kind="stable")]
        is_place = actions["is_place"][served] == 1
        unloads, loads = actions[served[~is_place]], actions[served[is_place]]
        visits = np.zeros(len(unloads), VISIT)
        for field in ("part", "unit", "station"):
            visits[field] = unloads[field]
        visits["unload_start"], visits["unload_end"] = unloads["start"], unloads["end"]
        visits["load_start"][np.roll(is_place, 1)[~is_place]] = loads["start"]
        order = np.lexsort((operations["start"], operations["station"]))
        # A unit that was finished before the start has a visit and no operation.
        stations = operations["station"][order]
        still_to_come = np.searchsorted(stations, stations, "right") - np.arange(len(order))
        cut = np.searchsorted(visits["station"], stations, "right") - still_to_come
        for field in ("start", "end"):
            visits[field][cut] = operations[field][order]
        for unit in self.outset.units:
            if unit.station > INPUT:
                # An operation that downtime interrupts is shown in one piece, at its end.
                start = time_down(self.problem.calendar, unit.station, 0, unit.ready)
                row = np.searchsorted(visits["station"], unit.station)
                visits["start"][row], visits["end"][row] = start, unit.ready
        durations = np.zeros(len(visits), np.int64)
        durations[cut] = self._schedule.changeovers[order]
        self._add_changeovers(visits, durations)
        steps = self.steps_begun[served[~is_place]] - 1
        visits["step"] = np.minimum(steps, self._route_lengths[visits["part"]] - 1)
        units = unit_keys(visits)
        is_split = np.isin(units, units[steps > visits["step"]])
        visits["piece"] = (steps + 1) * is_split
        return visits

    @property
    def _is_at_machine(self) -> NDArray[np.bool_]:
        stations: Ints = self.actions["station"]
        return (stations > INPUT) & (stations < len(self.lanes))

    @cached_property
    def _route_lengths(self) -> Ints:
        return np.array([len(part.steps) for part in self.problem.parts])

    def _add_changeovers(self, visits: Records, durations: Ints) -> None:
        hours, changed = Hours(self.problem.calendar), np.flatnonzero(durations)
        follows = np.diff(visits["station"], prepend=INPUT) == 0
        emptied = np.roll(visits["unload_end"], 1)
        for machine, setup in self.outset.setups.items():
            emptied[~follows & (visits["station"] == machine)] = setup.free_at
        needs = zipped(visits["station"][changed], emptied[changed], durations[changed])
        visits["changeover_start"][changed] = [hours.changeover_start(*need) for need in needs]
        visits["changeover_end"] = visits["changeover_start"] + durations

    @cached_property
    def steps_begun(self) -> Ints:
        """By action, how often its unit has been loaded by the end of it, in this plan or before.

        An action at the input is one of parking unless this is 0.
        """
        actions = self.actions
        order = np.lexsort((actions["unit"], actions["part"]))
        units = unit_keys(actions)[order]
        loads = np.append(0, np.cumsum((actions["is_place"] * self._is_at_machine)[order]))
        first, last = (loads[np.searchsorted(units, units, side)] for side in ("left", "right"))
        earlier = (self._route_lengths[actions["part"][order]] - (last - first)).clip(0)
        begun = np.empty(len(order), np.int64)
        begun[order] = earlier + loads[1:] - first
        return begun

    def runs_on(
        self, machine: int, longest_gap: int, side_by_side: bool = False
    ) -> tuple[Records, Ints]:
        """Visits in a row for the same step of the same part, each as one, and their sizes.

        With `side_by_side`, other work in between does not end a run, so runs can overlap.
        """
        visits = self.visits_to(machine)
        if side_by_side:
            visits = visits[np.lexsort((visits["piece"], visits["step"], visits["part"]))]
        begins = np.ones(len(visits), bool)
        work = visits[["part", "step", "piece"]]
        gaps = visits["start"][1:] - visits["end"][:-1]
        begins[1:] = (work[1:] != work[:-1]) | (gaps > longest_gap)
        firsts = np.flatnonzero(begins)
        sizes = np.diff(firsts, append=len(visits))
        runs = visits[firsts]
        runs["end"] = visits["end"][firsts + sizes - 1]
        return runs, sizes

    def idle_unattended(self, machine: int, span: Span) -> int:
        """For how much of this time the machine could cut, does not, and nobody is there."""
        calendar, visits = self.problem.calendar, self.visits_to(machine)
        nights = edges_of(islice(unattended(calendar, *span), _MOST_NIGHTS)).clip(*span)
        down = edges_of(downtime_of(calendar, machine))
        taken = time_until(visits["start"], visits["end"], nights)
        taken += time_until(down[:, 0], down[:, 1], nights)
        return int(np.diff(nights - taken).sum())

    def visits_to(self, machine: int) -> Records:
        first, last = np.searchsorted(self.visits["station"], [machine, machine + 1])
        return self.visits[first:last]

    def spans(self) -> Iterator[Spans]:
        """Within each, the spans are in order. Some may last no time."""
        actions, legs = np.empty(len(self.actions), _GOAL), self.legs()
        actions[list(ACTION.names or ())], actions["begun"] = self.actions, self.steps_begun
        is_place, is_loaded = actions["is_place"] == 1, legs.parts_held > 0
        for activity, kept in ((Activity.PICK, ~is_place), (Activity.PLACE, is_place)):
            rows = actions[kept]
            yield Spans(ROBOT, activity, rows["start"], rows["end"], rows)
        goals = np.append(actions, actions[-1:])
        goals["station"], goals["begun"][-1] = legs.target, 0
        for activity, kept in (
            (Activity.LOADED_TRAVEL, is_loaded),
            (Activity.EMPTY_TRAVEL, ~is_loaded),
        ):
            yield Spans(ROBOT, activity, legs.departure[kept], legs.arrival[kept], goals[kept])
        yield Spans(ROBOT, Activity.WAITING, legs.arrival[:-1], actions["start"], actions)
        for lane in range(1, len(self.lanes)):
            rows = self.visits_to(lane)
            yield Spans(lane, Activity.PROCESSING, rows["start"], rows["end"], rows)
            yield Spans(lane, Activity.FINISHED, rows["end"], rows["unload_start"], rows)
            rows = rows[rows["changeover_end"] > rows["changeover_start"]]
            yield Spans(
                lane, Activity.CHANGEOVER, rows["changeover_start"], rows["changeover_end"], rows
            )

    @cached_property
    def shares(self) -> dict[tuple[int, Activity], float]:
        """By lane and activity, the share of the makespan."""
        return {
            (spans.lane, spans.activity): float((spans.end - spans.start).sum()) / self.makespan
            for spans in self.spans()
        }

    @property
    def utilisation(self) -> dict[str, float]:
        """The share of the makespan in which the robot moves or handles, or a machine cuts."""
        return {
            name: self.shares[lane, Activity.PROCESSING]
            if lane
            else 1 - self.shares[ROBOT, Activity.WAITING]
            for lane, name in enumerate(self.lanes)
        }


_timelines: WeakKeyDictionary[Result, Timeline] = WeakKeyDictionary()


def timeline_of(result: Result) -> Timeline:
    if result not in _timelines:
        _timelines[result] = Timeline(schedule_of(result))
    return _timelines[result]
