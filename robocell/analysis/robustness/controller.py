"""A cell controller that works through each machine's queue, and serves whichever is ready.

It begins an errand only if it can end it with no more in its grippers than before. That never
takes from the rest of the plan a place that it needs, so the plan's own order stays possible.
Only that order's next move may leave a unit in hand. It is always open, so there is no deadlock.
"""

from collections import Counter, deque
from collections.abc import Iterator, Sequence

import numpy as np

from robocell.analysis.robustness.queues import NONE, Queues
from robocell.problem.cell import INPUT
from robocell.schedule.records import OPERATION, Ints, Schedule
from robocell.solvers.control import Stop

Errand = tuple[int, ...]


class Controller:
    """One run. `machining` and `longest` are the real time and the most it can be, by unload."""

    def __init__(self, queues: Queues, machining: Sequence[int], longest: Sequence[int]) -> None:
        self._queues, self._machining, self._longest = queues, machining, longest
        problem, outset = queues.timeline.problem, queues.timeline.outset
        self._cell, self._tray = problem.cell, problem.calendar.tray
        self._has_downtime = bool(problem.calendar.downtime)
        self._now, self._position = outset.robot_free, outset.position
        self._night_picks = Counter({queues.hours.staffed_from(0): outset.tray_used})
        self._waiting = [deque(loads) for loads in queues.loads]
        self._held: list[int] = []
        self._parked: list[int] = []
        self._loaded: dict[int, int] = {}
        # By machine: when it finishes or, if it is empty, when it can take its next unit.
        self._ready = [0] * queues.output
        self._is_done = [False] * len(queues.station)
        self._first_undone = self._first_parking = 0
        self.made: list[int] = []
        self.starts: list[int] = []
        # By unload, the starts of the changeovers that had to wait for people or for a repair.
        self.put_off: dict[int, int] = {}
        for unit in queues.under_way:
            self._arrive(unit)
        for machine in range(1, queues.output):
            if machine in self._loaded:
                self._ready[machine] = machining[self._loaded[machine]]
            elif machine in outset.setups:
                self._change_over(machine, outset.setups[machine].free_at)

    def run(self, stop: Stop = bool) -> None:
        while self._first_undone < len(self._is_done) and not stop():
            errand = min(self._errands(), key=self._turn, default=(self._first_undone,))
            if not self._queues.is_place[errand[0]]:
                self._now = self._departure(errand)
            for action in errand:
                self._make(action)
            while self._first_undone < len(self._is_done) and self._is_done[self._first_undone]:
                self._first_undone += 1

    @property
    def makespan(self) -> int:
        return self._now + self._queues.travel[self._position][INPUT]

    @property
    def finishes(self) -> Ints:
        """By part."""
        timeline = self._queues.timeline
        actions, finishes = timeline.actions[self.made], np.zeros_like(timeline.finishes)
        np.maximum.at(finishes, actions["part"], np.array(self.starts) + self._queues.handling[-1])
        return finishes

    def schedule(self) -> Schedule:
        """What the run did. It can pass the checker only if the times were the problem's."""
        queues, problem = self._queues, self._queues.timeline.problem
        actions = queues.timeline.actions[self.made]
        actions["end"] += self.starts - actions["start"]
        actions["start"] = self.starts
        stations = actions["station"]
        loads = np.flatnonzero(
            actions["is_place"] & (stations > INPUT) & (stations < queues.output)
        )
        operations = np.zeros(len(loads), OPERATION)
        for field in ("part", "unit", "station"):
            operations[field] = actions[field][loads]
        operations["start"] = actions["end"][loads]
        times = np.array([self._machining[queues.following[self.made[n]]] for n in loads], np.int64)
        operations["end"] = operations["start"] + times
        return Schedule(problem, actions, operations)

    def _errands(self) -> Iterator[Errand]:
        queues = self._queues
        free = self._cell.grippers - len(self._held)
        for unit in self._held:
            yield from self._ways_on((), unit, may_swap=free > 0)
        first = self._first_undone
        # The plan keeps this unit in its second gripper while it does something else.
        if not queues.is_place[first] and queues.following[first] != first + 1:
            yield (first,)
        if free:
            raw = (queues.raw_pick[queue[0]] for queue in self._waiting if queue)
            blanks = [pick for pick in raw if pick != NONE and not self._is_done[pick]]
            for pick in (*blanks, *self._parked, *self._loaded.values()):
                may_swap = free > 1 and not queues.is_half_done[pick]
                yield from self._ways_on((pick,), queues.following[pick], may_swap)

    def _ways_on(self, errand: Errand, unit: int, may_swap: bool) -> Iterator[Errand]:
        """The errand's endings, once it has this unit in a gripper."""
        queues, place = self._queues, unit
        while queues.station[place] == INPUT:
            place = queues.following[place]
        machine = queues.station[place]
        if machine == queues.output:
            yield (*errand, place)
            return
        if self._waiting[machine][0] == place:
            occupant = self._loaded.get(machine)
            if occupant is None or occupant in errand:
                yield (*errand, place)
            elif may_swap and not (
                queues.changeover[queues.following[place]] or queues.is_half_done[occupant]
            ):
                swapped = (*errand, occupant, place)
                yield from self._ways_on(swapped, queues.following[occupant], may_swap)
        if place != unit and not (errand and errand[-1] in self._parked) and self._may_park(unit):
            yield (*errand, unit)

    def _may_park(self, parking: int) -> bool:
        """There must be room left for every unit that the plan parks before this one."""
        parkings, room = self._queues.parkings, self._cell.parking - len(self._parked)
        while self._is_done[parkings[self._first_parking]]:
            self._first_parking += 1
        index = self._first_parking
        while room > 0 and parkings[index] != parking:
            room, index = room - (not self._is_done[parkings[index]]), index + 1
        return room > 0

    def _turn(self, errand: Errand) -> tuple[int, int, int, bool]:
        """The first that is ready. Of several, the first planned, with as many swaps as it can."""
        parks = self._queues.station[errand[-1]] == INPUT
        return self._departure(errand), errand[0], -len(errand), parks

    def _departure(self, errand: Errand) -> int:
        """When the robot can set off and not have to wait on the way."""
        queues, position, departure, way = self._queues, self._position, self._now, 0
        for action in errand:
            station = queues.station[action]
            way += queues.travel[position][station]
            departure = self._start(action, departure + way) - way
            position, way = station, way + queues.handling[station]
        way = queues.travel[self._position][queues.station[errand[0]]]
        return self._start(errand[0], departure + way) - way

    def _start(self, action: int, arrival: int) -> int:
        queues, start = self._queues, max(arrival, 0)
        station, hours = queues.station[action], queues.hours
        if INPUT < station < queues.output:
            start = max(start, self._ready[station])
            if self._has_downtime and queues.is_place[action]:
                stay = queues.handling[station] + self._longest[queues.following[action]]
                while down := hours.downtime_within(station, start, start + stay):
                    start = down[1]
        elif queues.release[action] != NONE:
            start = max(start, queues.release[action])
            if self._tray is not None:
                people_back = hours.staffed_from(start)
                start = people_back if self._night_picks[people_back] >= self._tray else start
        return start

    def _make(self, action: int) -> None:
        queues = self._queues
        station, then = queues.station[action], queues.following[action]
        start = self._start(action, self._now + queues.travel[self._position][station])
        self._now, self._position = start + queues.handling[station], station
        self.made.append(action)
        self.starts.append(start)
        self._is_done[action] = True
        if queues.is_place[action]:
            self._let_go(action)
            if INPUT < station < queues.output:
                self._waiting[station].popleft()
                self._ready[station] = self._now + self._machining[then]
        elif station != INPUT:
            del self._loaded[station]
            self._change_over(station, self._now)
        elif queues.release[action] == NONE:
            self._parked.remove(action)
        elif self._tray and (people_back := queues.hours.staffed_from(start)) > start:
            self._night_picks[people_back] += 1
        if then != NONE:
            self._arrive(then)

    def _let_go(self, place: int) -> None:
        """A unit that goes straight to its machine is spared its planned parking."""
        queues = self._queues
        for unit in self._held:
            spared = [unit]
            while spared[-1] != place and queues.station[spared[-1]] == INPUT:
                spared.append(queues.following[spared[-1]])
            if spared[-1] == place:
                self._held.remove(unit)
                for action in spared:
                    self._is_done[action] = True
                return

    def _arrive(self, unit: int) -> None:
        if self._queues.is_place[unit]:
            self._held.append(unit)
        elif self._queues.station[unit] == INPUT:
            self._parked.append(unit)
        else:
            self._loaded[self._queues.station[unit]] = unit

    def _change_over(self, machine: int, emptied: int) -> None:
        queues, waiting = self._queues, self._waiting[machine]
        self._ready[machine] = emptied
        if waiting and (duration := queues.changeover[unload := queues.following[waiting[0]]]):
            start = queues.hours.changeover_start(machine, emptied, duration)
            self._ready[machine] = start + duration
            if start > emptied:
                self.put_off[unload] = start
