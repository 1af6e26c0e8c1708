"""What a controller is told of a plan: who follows whom, and no times.

Picks and places go by their numbers in the plan. A unit goes by the number of its next one.
"""

import numpy as np

from robocell.problem.cell import INPUT
from robocell.problem.values import to_ms
from robocell.schedule.hours import Hours
from robocell.schedule.records import Ints, unit_keys
from robocell.schedule.timeline import Timeline

NONE = -1


class Queues:
    """The lists are by action, unless they are said to be by station."""

    def __init__(self, timeline: Timeline) -> None:
        actions, problem = timeline.actions, timeline.problem
        self.timeline, self.hours = timeline, Hours(problem.calendar)
        self.output = problem.cell.machines + 1
        self.handling = [to_ms(time) for time in problem.cell.handling_times]
        self.travel = [[to_ms(time) for time in row] for row in problem.cell.travel_times]
        stations, is_place = actions["station"], actions["is_place"] == 1
        self.station: list[int] = stations.tolist()
        self.is_place: list[bool] = is_place.tolist()

        keys = unit_keys(actions)
        following = _successors(keys)
        self.following: list[int] = following.tolist()
        is_first = np.ones(len(actions), bool)
        is_first[following[following != NONE]] = False
        is_raw = (timeline.steps_begun == 0) & ~is_place
        self.under_way: list[int] = np.flatnonzero(is_first & ~is_raw).tolist()
        self.parkings: list[int] = np.flatnonzero(is_place & (stations == INPUT)).tolist()
        releases = np.array([to_ms(part.release) for part in problem.parts])
        # NONE for all but the picks of raw parts.
        self.release: list[int] = np.where(is_raw, releases[actions["part"]], NONE).tolist()
        raw_pick = np.full(len(actions), NONE)
        raw_pick[following[is_raw]] = np.flatnonzero(is_raw)
        self.raw_pick: list[int] = raw_pick.tolist()

        at_machine = (stations > INPUT) & (stations < self.output)
        # By station.
        self.loads = [
            np.flatnonzero(is_place & at_machine & (stations == station)).tolist()
            for station in range(self.output)
        ]
        unloads = np.flatnonzero(at_machine & ~is_place)
        # The pick that ends each of the timeline's visits. The lists below are by that pick.
        self.unloads: Ints = unloads[np.argsort(stations[unloads], kind="stable")]
        visits = timeline.visits
        self.changeover = self.by_unload(visits["changeover_end"] - visits["changeover_start"])
        self.is_half_done = self.by_unload(visits["piece"] == 1)

    def by_unload(self, by_visit: Ints) -> list[int]:
        values = np.zeros(len(self.station), np.int64)
        values[self.unloads] = by_visit
        listed: list[int] = values.tolist()
        return listed


def _successors(keys: Ints) -> Ints:
    """By row, the next one with the same key."""
    order = np.argsort(keys, kind="stable")
    following = np.full(len(keys), NONE)
    following[order[:-1]] = np.where(np.diff(keys[order]) == 0, order[1:], NONE)
    return following
