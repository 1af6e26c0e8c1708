"""Bounds from dates, downtime and the tray, by the work that a group of machines has."""

from collections.abc import Iterator

import numpy as np

from robocell.schedule.hours import Hours
from robocell.schedule.records import Ints
from robocell.solvers.bounds.workload import Workload
from robocell.solvers.engine.routing import NO_LIMIT

_MOST_GROUPS, _MOST_DATES, _MOST_DOWNTIMES = 12, 50, 30


def dated_bounds(workload: Workload) -> tuple[int, int]:
    """For the makespan and for the lateness, in the unit of a score."""
    lines, tick = workload.routing.layout.lines, workload.routing.tick
    weights = lines["weight"].tolist()
    late = (workload.earliest_finishes - lines["due"]).clip(0)
    alone = sum(weight * ms for weight, ms in zip(weights, late.tolist(), strict=True))
    makespan, lateness = 0, alone
    for machines in workload.groups[:_MOST_GROUPS] if workload.routing.has_clock else ():
        group = _Group(workload, machines)
        for release in _some_of(lines["release"][group.work > 0]):
            makespan = max(makespan, group.finish(lines["release"] >= release))
        has_due = (lines["weight"] > 0) & (group.work > 0)
        for due in _some_of(lines["due"][has_due]):
            # One of the lines that are due by then is the last of them to finish.
            urgent = has_due & (lines["due"] <= due)
            finish = group.finish(urgent) - workload.way_home
            later = (finish - lines["due"] - late)[urgent].clip(0).astype(object)
            lateness = max(lateness, alone + int((later * lines["weight"][urgent]).min()))
    return -(-makespan // tick) * tick, lateness


def _some_of(times: Ints) -> list[int]:
    distinct = np.unique(times)
    return list(distinct[:: -(len(distinct) // _MOST_DATES + 1)].tolist())


class _Group:
    def __init__(self, workload: Workload, machines: int) -> None:
        self._layout = layout = workload.routing.layout
        self._workload, self._machines, self._size = workload, machines, machines.bit_count()
        by_step = workload.work_in(machines)
        # By line, for one unit and for all.
        self._unit_work = np.add.reduceat(by_step, layout.lines["first"])
        self.work = np.add.reduceat(by_step * workload.units, layout.lines["first"])

    def finish(self, chosen: Ints) -> int:
        """When the robot can be home after these lines, if they are all that it makes."""
        layout, workload = self._layout, self._workload
        steps = workload.confined_to(self._machines) & chosen[layout.steps["line"]]
        work = int(self.work[chosen].sum()) + workload.changeovers_in(self._machines, steps)
        begins = workload.earliest_place(steps)
        done = self._done_with_downtime(begins, work)
        if layout.hours.tray != NO_LIMIT:
            in_the_cell = layout.machines + layout.grippers + layout.parking
            a_night = (layout.hours.tray + in_the_cell) * int(self._unit_work[chosen].max())
            done = max(done, self._done_with_nights(begins, work, a_night))
        return done + workload.ending_of(self._machines)

    def _done_with_downtime(self, now: int, work: int) -> int:
        """Only a cycle's pick and the robot's errand can reach into a downtime."""
        layout, started = self._layout, self._workload.routing.started
        tails = layout.handling + self._workload.longest_errands
        downtime = layout.hours.downtime[:_MOST_DOWNTIMES].tolist()
        spans = [(machine, start + tails[machine], end) for machine, start, end in downtime]
        spans += [(machine, 0, ready) for machine, ready in started[["station", "ready"]].tolist()]
        spans = [span for span in spans if span[0] > 0 and self._machines >> span[0] & 1]
        for edge in sorted({int(edge) for span in spans for edge in span[1:] if edge > now}):
            up = self._size - len({machine for machine, start, end in spans if start <= now < end})
            if work <= up * (edge - now):
                return now + work // up
            now, work = edge, work - up * (edge - now)
        return now + -(-work // self._size)

    def _done_with_nights(self, now: int, work: int, a_night: int) -> int:
        """A night does no more than the units on the tray and in the cell."""
        spans = [
            (length, min(length * self._size, a_night) if is_night else length * self._size)
            for length, is_night in self._one_round(now)
        ]
        rounds = (work - 1) // sum(capacity for _, capacity in spans)
        now += rounds * self._layout.hours.repeat
        work -= rounds * sum(capacity for _, capacity in spans)
        for length, capacity in spans:
            if work <= capacity:
                break
            now, work = now + length, work - capacity
        return now + work // self._size

    def _one_round(self, now: int) -> Iterator[tuple[int, bool]]:
        """Each stretch of the calendar until it repeats, and whether it is unattended."""
        hours, repeat = Hours(self._workload.routing.problem.calendar), self._layout.hours.repeat
        edges = np.unique(np.append((self._layout.hours.staffed - now) % repeat, [0, repeat]))
        for start, length in zip(edges.tolist(), np.diff(edges).tolist(), strict=False):
            yield length, hours.staffed_from(now + start) > now + start
