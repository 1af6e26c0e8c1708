"""The least time that each step costs the robot and the machines, in any cell and on any route.

The bound for the whole lot follows from these tables, and so does the beam search's bound for
what is left of it. docs/methods.md gives the arguments.
"""

from functools import cached_property
from itertools import combinations

import numpy as np

from robocell.problem.cell import INPUT
from robocell.problem.outset import IN_GRIPPER
from robocell.schedule.records import Ints
from robocell.solvers.engine.routing import NEVER, Routing, Table

_MOST_GROUPS = 200


class Workload:
    """Tables are by step and station. Travel is by the shortest way."""

    def __init__(self, routing: Routing) -> None:
        self.routing = routing
        layout = self._layout = routing.layout
        self._travel, self._home = routing.shortest_travel, routing.shortest_travel[:, INPUT]
        self.way_home = int(self._home[-1])
        self.is_raw = np.zeros(len(layout.steps), bool)
        self.is_raw[layout.lines["first"]] = True
        self.is_machining = routing.may_run[:, :-1].any(axis=1)
        # By step, the units that still need it.
        joined = np.cumsum(np.bincount(routing.started["step"], minlength=len(layout.steps)))
        lines = layout.lines[layout.steps["line"]]
        self.units = (lines["raw"] + joined - joined[lines["first"] - 1]) * self.is_machining
        # From the start of a place to the end of the machining.
        self.stays = np.where(routing.may_run, layout.handling + layout.times, NEVER)

    @cached_property
    def sources(self) -> Table:
        """Where a unit that needs the step can be picked."""
        sources = np.roll(self.routing.may_run, 1, axis=0) & ~self.is_raw[:, None]
        sources[:, INPUT] = self.is_raw | (self.is_machining & bool(self._layout.parking))
        return sources

    @cached_property
    def tails(self) -> Ints:
        """From the start of the unit's pick at the station, to the end of its delivery."""
        return self._along_routes(self._travel, self.stays, ~self.is_machining)

    @cached_property
    def robot_work(self) -> Ints:
        """What the rest of that unit's route costs the robot.

        That includes the way back for whatever takes it further from home. With two grippers,
        a unit may share all its travel with another.
        """
        layout, carries = self._layout, self._travel + self._home - self._home[:, None]
        places = np.where(self.routing.may_run, layout.handling, NEVER)
        return self._along_routes(carries // layout.grippers, places, ~self.is_machining)

    @cached_property
    def turnarounds(self) -> Ints:
        """How long a machine stands empty once a unit that needs the step is picked from it."""
        layout, may_run = self._layout, self.routing.may_run
        gaps = np.zeros(may_run.shape, np.int64)
        families, setups = layout.steps["family"], layout.steps["setup"]
        sources = self.sources @ (1 << np.arange(len(self._home)))
        for machine in range(1, layout.machines + 1 if layout.grippers == 1 else 0):
            here = np.flatnonzero(may_run[:, machine])
            # The next unit is one that needs no changeover, or it waits for the shortest one.
            by_family = np.full(len(setups), np.bitwise_or.reduce(sources[here[setups[here] == 0]]))
            np.bitwise_or.at(by_family, families[here], sources[here])
            unchanged = self._errands(machine, here + 1, by_family[families[here]])
            anywhere = np.full(len(here), np.bitwise_or.reduce(sources[here]))
            shortest_setup = setups[here].min(initial=NEVER, where=setups[here] > 0)
            changed = self._errands(machine, here + 1, anywhere).clip(shortest_setup)
            gaps[here + 1, machine] = np.minimum(unchanged, changed)
        return np.where(may_run, 0, gaps)

    def _errands(self, machine: int, steps: Ints, feeders: Ints) -> Ints:
        """To take a unit from the machine to each step, and bring one from the feeders' bits."""
        handling = self._layout.handling
        targets = self.routing.may_run[steps]
        targets[:, INPUT] = self.sources[steps, INPUT]
        distinct, which = np.unique(feeders, return_inverse=True)
        fetches = np.where(self._stations_in(distinct), handling + self._travel[:, machine], NEVER)
        errands = self._travel[machine] + handling + _cheapest_onwards(fetches, self._travel)[which]
        least: Ints = np.where(targets, errands, NEVER).min(axis=1)
        return least

    @cached_property
    def longest_errands(self) -> Ints:
        """By machine, its longest turnaround."""
        ran_here = np.roll(self.routing.may_run, 1, axis=0)
        longest: Ints = np.where(ran_here, self.turnarounds, 0).max(axis=0)
        return longest

    @cached_property
    def cycles(self) -> Ints:
        """From the start of the step's place on a machine to the start of the next one there."""
        return self.stays + self._layout.handling + np.roll(self.turnarounds, -1, axis=0)

    @cached_property
    def groups(self) -> list[int]:
        """Sets of machines that work is confined to, as bits, with the most loaded first."""
        stations = self._layout.steps["stations"][self.is_machining]
        distinct, counts = np.unique(stations, return_counts=True)
        common = distinct[np.argsort(-counts, kind="stable")[:_MOST_GROUPS]].tolist()
        groups = set(common)
        for one, other in combinations(common, 2):
            if one & other and len(groups) < _MOST_GROUPS:
                groups.add(one | other)
        if len(groups) > len(common) or len(distinct) > len(common):
            groups.add(int(np.bitwise_or.reduce(distinct)))
        loads = {group: self.work_in(group) @ self.units / group.bit_count() for group in groups}
        return sorted(groups, key=lambda group: (-loads[group], group))

    def confined_to(self, group: int) -> Table:
        return self.is_machining & (self._layout.steps["stations"] & ~group == 0)

    def work_in(self, group: int) -> Ints:
        """By step, the machine time that a unit must get from the group."""
        work: Ints = self._quickest_cycles * self.confined_to(group)
        return work

    def heads_to(self, group: int) -> Ints:
        """From the start of the unit's pick, to the start of its next place in the group."""
        confined = self.confined_to(group)
        stays = np.where(confined[:, None] & self.routing.may_run, 0, self.stays)
        stays[~self.is_machining] = NEVER
        return self._along_routes(self._travel, stays, confined | ~self.is_machining)

    def ending_of(self, group: int) -> int:
        """The least that the lot lasts beyond the end of a cycle in the group."""
        return int(self._endings[self._stations_in(group)].min())

    def lower_bound(self) -> int:
        """The best of the robot's work, the slowest line and each group's work."""
        layout, tick = self._layout, self.routing.tick
        outset, started = self.routing.outset, self.routing.started
        robot = self.robot_work_at_start + outset.robot_free + int(self._home[outset.position])
        for step in started["step"][started["station"] == IN_GRIPPER].tolist():
            robot += int(self.robot_work[step, outset.position] - layout.handling[outset.position])
        if not self.routing.problem.state:
            robot += int(layout.lines["release"].min())
        slowest_line = int(self.earliest_finishes.max()) + self.way_home
        bound = max(1, robot, slowest_line, *map(self._group_bound, self.groups))
        return -(-bound // tick) * tick

    @property
    def robot_work_at_start(self) -> int:
        """Without the units that it holds."""
        lines, started = self._layout.lines, self.routing.started
        waiting = started[started["station"] != IN_GRIPPER]
        raw = self.robot_work[lines["first"], INPUT] @ lines["raw"]
        return int(raw + self.robot_work[waiting["step"], waiting["station"]].sum())

    def earliest_place(self, steps: Table) -> int:
        """For any of the chosen steps."""
        releases = self._layout.lines["release"][self._layout.steps["line"]]
        is_all_raw = not len(self.routing.started)
        return int((releases + self.earliest_starts)[steps].min()) * is_all_raw

    def fewest_changeovers(self) -> int:
        """Each machine starts ready for one family."""
        steps = self._layout.steps[self.units > 0]
        free = np.unique(steps["family"][steps["setup"] == 0])
        families = np.setdiff1d(steps["family"], free)
        return max(len(families) - self._layout.with_setups.bit_count(), 0)

    @cached_property
    def earliest_finishes(self) -> Ints:
        """By line: one unit's way through, and the turns that the others take at one step."""
        lines, choices = self._layout.lines, self.routing.may_run.sum(axis=1).clip(1)
        turns = (-(-lines["raw"][self._layout.steps["line"]] // choices) - 1).clip(0)
        holds = self._quickest_cycles * self.is_machining
        # The first and the last of a machine's units may differ, and each may take its best way.
        ways = self.earliest_starts + self._least_remainders
        queues = np.where(self.is_machining, ways + turns * holds, 0)
        alone = self.tails[lines["first"], INPUT]
        slowest = np.maximum(np.maximum.reduceat(queues, lines["first"]), alone)
        finishes: Ints = (lines["release"] + slowest) * (lines["raw"] > 0)
        started, outset = self.routing.started, self.routing.outset
        is_held = started["station"] == IN_GRIPPER
        stations = np.where(is_held, outset.position, started["station"])
        arrivals = outset.robot_free + self._travel[outset.position, stations]
        picked = outset.robot_free - self._layout.handling[stations]
        picks = np.where(is_held, picked, np.maximum(arrivals, started["ready"]))
        ends = np.maximum(picks + self.tails[started["step"], stations], self._layout.handling[-1])
        np.maximum.at(finishes, self._layout.steps["line"][started["step"]], ends)
        return finishes

    @cached_property
    def _quickest_cycles(self) -> Ints:
        quickest: Ints = self.cycles.min(axis=1)
        return quickest

    @cached_property
    def earliest_starts(self) -> Ints:
        """By step, how long after its line's release the first place can start."""
        layout = self._layout
        starts = np.zeros(self.stays.shape, np.int64)
        starts[self.is_raw] = layout.handling[INPUT] + self._travel[INPUT]
        for index in range(1, layout.lines["length"].max()):
            steps = np.flatnonzero(layout.steps["index"] == index)
            picked = starts[steps - 1] + self.stays[steps - 1] + layout.handling
            starts[steps] = _cheapest_onwards(picked, self._travel.T)
        earliest: Ints = np.where(self.routing.may_run, starts, NEVER).min(axis=1)
        return earliest

    @cached_property
    def _least_remainders(self) -> Ints:
        """By step, from the start of its place to the end of the unit's delivery."""
        remainders: Ints = (self.stays + np.roll(self.tails, -1, axis=0)).min(axis=1)
        return remainders

    @cached_property
    def _endings(self) -> Ints:
        beyond = self.tails - self._layout.handling - self.turnarounds + self.way_home
        ran_here = np.roll(self.routing.may_run, 1, axis=0)
        endings: Ints = np.where(ran_here, beyond, NEVER).min(axis=0)
        return endings

    def _group_bound(self, group: int) -> int:
        steps = self.confined_to(group)
        if not self.units[steps].any():
            return 0
        work = int(self.work_in(group) @ self.units) + self.changeovers_in(group, steps)
        return self.earliest_place(steps) + -(-work // group.bit_count()) + self.ending_of(group)

    def changeovers_in(self, group: int, chosen: Table) -> int:
        """For the chosen steps. Each machine starts ready for one family, and only for one."""
        layout, steps = self._layout, self._layout.steps
        if not layout.with_setups & group:
            return 0
        counted_already = int(self.longest_errands[self._stations_in(group)].max())
        cheapest = np.full(len(steps), NEVER)
        may_set_up = steps["stations"] & group > 0
        np.minimum.at(cheapest, steps["family"][may_set_up], steps["setup"][may_set_up])
        needed = cheapest[np.unique(steps["family"][chosen & (self.units > 0)])]
        return int(np.sort((needed - counted_already).clip(0))[: -group.bit_count()].sum())

    def _stations_in(self, bits: int | Ints) -> Table:
        return np.expand_dims(bits, -1) >> np.arange(len(self._home)) & 1 > 0

    def _along_routes(self, carries: Ints, stays: Ints, is_last: Table) -> Ints:
        """The cheapest picks, carries and stays from each step on, up to one that `is_last`."""
        layout = self._layout
        costs = np.zeros(stays.shape, np.int64)
        for index in range(layout.lines["length"].max(), -1, -1):
            steps = np.flatnonzero(layout.steps["index"] == index)
            onwards = np.where(is_last[steps, None], 0, costs[(steps + 1) % len(costs)])
            costs[steps] = layout.handling + _cheapest_onwards(stays[steps] + onwards, carries)
        return costs


def _cheapest_onwards(costs: Ints, carries: Ints) -> Ints:
    """By row and station a, the least of carries[a, b] + costs[row, b]."""
    cheapest = np.full(costs.shape, NEVER)
    for station in range(len(carries)):
        np.minimum(cheapest, carries[:, station] + costs[:, [station]], out=cheapest)
    return cheapest
