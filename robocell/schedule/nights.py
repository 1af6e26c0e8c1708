"""Internal: what the cell does while nobody is there. Times are in milliseconds."""

from collections import Counter
from collections.abc import Iterator
from math import floor
from typing import NamedTuple

import numpy as np

from robocell.problem.part import order_title
from robocell.problem.values import to_ms
from robocell.schedule.clock import Clock, rough_duration
from robocell.schedule.findings import listed, step_name
from robocell.schedule.records import zipped
from robocell.schedule.stretches import downtime_of, unattended
from robocell.schedule.timeline import Timeline


class NightWork(NamedTuple):
    """`units` counts those that the machine cuts for any part of the night."""

    machine: str
    order: str
    step: str
    units: int


class Night(NamedTuple):
    """From the end of one staffed window to the start of the next, so a weekend is one night.

    `blanks` counts the raw picks by line of the lot, in the order of each line's first.
    `delivered` units reach the output. `stops` is None if the cell is still at work at the end.
    """

    start: int
    end: int
    work: tuple[NightWork, ...]
    blanks: dict[int, int]
    delivered: int
    stops: int | None
    why_it_stops: str


def nights_of(timeline: Timeline) -> Iterator[Night]:
    """Those that begin before the plan ends. There are none if someone is always there."""
    parts, actions, visits = timeline.problem.parts, timeline.actions, timeline.visits
    raw_picks = actions[timeline.steps_begun == 0]
    drops = actions["end"][actions["station"] == len(timeline.lanes)]
    arrivals, lanes = timeline.legs().arrival, timeline.lanes
    for start, end in unattended(timeline.problem.calendar, 0, timeline.makespan):
        running = visits[(visits["start"] < end) & (visits["end"] > start)]
        counts = Counter(zipped(running["station"], running["part"], running["step"]))
        work = tuple(
            NightWork(lanes[machine], order_title(parts[part]), step_name(parts[part], step), n)
            for (machine, part, step), n in counts.items()
        )
        picked = raw_picks["part"][(raw_picks["start"] >= start) & (raw_picks["start"] < end)]
        blanks = dict(Counter(picked.tolist()))
        # The robot is done once it has reached the place of its next action.
        arrival = int(arrivals[np.searchsorted(actions["start"], end)])
        stops = max(start, arrival, int(running["end"].max(initial=0)))
        delivered = int(((drops > start) & (drops <= end)).sum())
        if stops >= end:
            yield Night(start, end, work, blanks, delivered, None, "")
        else:
            picks = len(picked) + (timeline.outset.tray_used if start == 0 else 0)
            why = _why_it_stops(timeline, stops, end, picks)
            yield Night(start, end, work, blanks, delivered, stops, why)


def describe_stop(night: Night, clock: Clock) -> str:
    if night.stops is None:
        return "The cell is still running when people come back."
    if night.stops == night.start:
        return f"Nothing runs: {night.why_it_stops}."
    # The clock rounds up to a minute, so this rounds down.
    early = rough_duration(night.end - night.stops, floor)
    return (
        f"The cell stops at {clock.say(night.stops)}, {early} before people come back: "
        f"{night.why_it_stops}."
    )


def _why_it_stops(timeline: Timeline, stops: int, morning: int, picks: int) -> str:
    if stops >= timeline.makespan:
        return "every order is done"
    problem, actions = timeline.problem, timeline.actions
    unpicked = actions["part"][(timeline.steps_begun == 0) & (actions["start"] >= morning)]
    releases = [to_ms(problem.parts[part].release) for part in np.unique(unpicked).tolist()]
    changing, down = [], []
    for lane, name in enumerate(timeline.lanes[1:], 1):
        visits = timeline.visits_to(lane)
        for visit in visits[visits["start"] >= morning][:1]:
            if visit["changeover_end"] > morning:
                changing.append(name)
            elif any(
                start < visit["start"] and end > stops
                for start, end in downtime_of(problem.calendar, lane)
            ):
                down.append(name)
    causes, tray = [], problem.calendar.tray
    if releases and tray is not None and picks >= tray:
        causes.append("the tray is empty")
    if releases and min(releases) > stops:
        causes.append("the next order is not released yet")
    if changing:
        causes.append(f"{listed(changing)} need{'s' * (len(changing) == 1)} a changeover")
    if down:
        causes.append(f"downtime holds up {listed(down)}")
    return ", and ".join(causes) or "the next work in the plan cannot start sooner"
