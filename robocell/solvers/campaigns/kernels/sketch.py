"""A quick estimate of a plan, in which each campaign flows at the rate of its slowest step.

It takes no longer for a thousand units than for two. The robot's conflicts are only a guess from
its load, so a sketch proposes plans, and the robot's play decides. All times are those of a raw
pick: a machine is ready when the unit that it will get can be picked.
"""

from typing import NamedTuple

import numpy as np

from robocell.schedule.records import Floats, Ints
from robocell.solvers.engine.kernels.hours import when_staffed, when_staffed_and_up, when_unstaffed
from robocell.solvers.engine.kernels.rules import has, lowest_bit
from robocell.solvers.engine.routing import NEVER, NO_LIMIT, Layout, Table
from robocell.solvers.kernels.jit import helper, subroutine

# For its `owner`, a machine does `rate` units a millisecond from `ready` on, the last of them
# for `last_step`. `free` and `family` are as its earlier campaigns left it.
POST = np.dtype(
    [(name, np.int64) for name in ("owner", "ready", "last_step", "free", "family")]
    + [("rate", np.float64)]
)
# A campaign. `width` is the number of machines at its slowest step.
FLOW = np.dtype(
    [(name, np.int64) for name in ("claimed", "seen")]
    + [(name, np.float64) for name in ("left", "rate", "width")]
)
_NONE_LEFT = 1e-6


class Sketchpad(NamedTuple):
    """`cycles` is by step and machine. `heads` is by step, from the raw pick to the step's place.

    `robot_times` is by line, for one unit. `wait` is what a machine loses in a cycle if the robot
    is always busy. `start` is a table of the cell's first state. The rest is room.
    """

    cycles: Floats
    heads: Ints
    robot_times: Floats
    wait: float
    start: Table
    finishes: Ints
    posts: Table
    flows: Table
    running: Ints


@subroutine
def _hand_over(layout: Layout, pad: Sketchpad, plan: Table, campaigns: int, machine: int) -> None:
    post, flows = pad.posts[machine], pad.flows
    post.owner += 1
    while post.owner < campaigns and not has(flows[post.owner].claimed, machine):
        post.owner += 1
    if post.owner == campaigns:
        return
    campaign, family, load = plan[post.owner], post.family, 0.0
    line = layout.lines[campaign.line]
    for index in range(campaign.entry, line.length):
        if has(campaign.stations[index], machine):
            step = line.first + index
            work = layout.steps[step]
            setup = work.setup if family and family != work.family else 0
            if load:
                load += 2 * setup / (1 + layout.parking * campaign.may_park)
            else:
                begins = (
                    when_staffed_and_up(layout.hours, machine, post.free, setup) if setup else 0
                )
                post.ready = max(post.free, begins + setup) - pad.heads[step]
            load += pad.cycles[step, machine]
            family, post.last_step = work.family, step
    post.rate = 1 / load


@helper
def _set_out(layout: Layout, pad: Sketchpad, plan: Table, campaigns: int) -> None:
    for number in range(campaigns):
        campaign, flow = plan[number], pad.flows[number]
        pad.finishes[campaign.line] = flow.claimed = flow.seen = 0
        flow.left = campaign.units
        for index in range(campaign.entry, layout.lines[campaign.line].length):
            flow.claimed |= campaign.stations[index] & (layout.with_setups if index else -1)
    for machine in range(1, layout.machines + 1):
        post, start = pad.posts[machine], pad.start[0]
        post.owner, post.free, post.family = -1, start.clock[machine], start.family[machine]
        _hand_over(layout, pad, plan, campaigns, machine)


@helper
def _machines_at(layout: Layout, pad: Sketchpad, campaigns: int, now: int) -> tuple[int, int]:
    """The bits of those that are down or not ready, and when that next changes."""
    downtime, idle, until = layout.hours.downtime, 0, NEVER
    for row in range(len(downtime)):
        if now < downtime[row, 2]:
            idle |= (downtime[row, 1] <= now) << downtime[row, 0]
            until = min(until, downtime[row, 2 if downtime[row, 1] <= now else 1])
    for machine in range(1, layout.machines + 1):
        post = pad.posts[machine]
        if post.owner < campaigns and post.ready > now:
            idle, until = idle | 1 << machine, min(until, post.ready)
    return idle, until


@helper
def _set_rate(layout: Layout, pad: Sketchpad, plan: Table, number: int, idle: int) -> None:
    """As if the robot were always there."""
    campaign, flow = plan[number], pad.flows[number]
    line, flow.rate, flow.width = layout.lines[campaign.line], 1.0, 1.0
    for index in range(campaign.entry, line.length):
        stations, rate, width = campaign.stations[index], 0.0, 0
        while stations:
            machine = lowest_bit(stations)
            stations &= stations - 1
            if index and not has(layout.with_setups, machine):
                rate, width = rate + 1 / pad.cycles[line.first + index, machine], width + 1
            elif pad.posts[machine].owner == number and not has(idle, machine):
                rate, width = rate + pad.posts[machine].rate, width + 1
        if rate < flow.rate:
            flow.rate, flow.width = rate, width


@helper
def _share_robot(pad: Sketchpad, plan: Table, running: int) -> float:
    """Slows the running campaigns down, and returns their rate together."""
    load = slowed_load = total = 0.0
    for index in range(running):
        number = pad.running[index]
        load += pad.flows[number].rate * pad.robot_times[plan[number].line]
    for index in range(running):
        flow = pad.flows[pad.running[index]]
        flow.rate = flow.width / (flow.width / flow.rate + pad.wait * load * load)
        slowed_load += flow.rate * pad.robot_times[plan[pad.running[index]].line]
    for index in range(running):
        flow = pad.flows[pad.running[index]]
        flow.rate /= max(slowed_load, 1.0)
        total += flow.rate
    return total


@helper
def _end(
    layout: Layout, pad: Sketchpad, plan: Table, campaigns: int, number: int, now: int
) -> None:
    """The next raw unit would be picked now, so the last one was picked a beat earlier."""
    flow, line = pad.flows[number], plan[number].line
    beat, flow.claimed = int(1 / flow.rate), 0
    finish = now - beat + pad.heads[layout.lines[line].first + layout.lines[line].length]
    pad.finishes[line] = max(pad.finishes[line], finish)
    for machine in range(1, layout.machines + 1):
        post = pad.posts[machine]
        if post.owner == number:
            if post.ready < now:
                # Of parallel machines, the one with the last unit is not known.
                cycle = int(pad.cycles[post.last_step, machine])
                post.free = now - beat + pad.heads[post.last_step] + min(cycle, (cycle + beat) // 2)
                post.family = layout.steps[post.last_step].family
            _hand_over(layout, pad, plan, campaigns, machine)


@helper
def sketch_plan(layout: Layout, pad: Sketchpad, plan: Table, campaigns: int) -> int:
    """Fills in `pad.finishes` and each post's `free`. Returns the number of events."""
    _set_out(layout, pad, plan, campaigns)
    hours, now, events = layout.hours, 0, 0
    shift_changes, tray = (NEVER if hours.tray == NO_LIMIT else 0), np.inf
    while True:
        events += 1
        if now >= shift_changes:
            shift_changes = when_staffed(hours, now, 1)
            tray = float(hours.tray - pad.start[0].tray_used * (now == 0))
            if shift_changes == now:
                shift_changes, tray = when_unstaffed(hours, now), np.inf
        idle, until = _machines_at(layout, pad, campaigns, now)
        running, is_through = 0, True
        for machine in range(1, layout.machines + 1):
            number = pad.posts[machine].owner
            if number < campaigns and pad.flows[number].seen != events:
                pad.flows[number].seen, is_through = events, False
                release = layout.lines[plan[number].line].release
                if release > now:
                    until = min(until, release)
                elif tray > _NONE_LEFT:
                    _set_rate(layout, pad, plan, number, idle)
                    pad.running[running] = number
                    running += pad.flows[number].rate > 0
        if is_through:
            return events
        total = _share_robot(pad, plan, running)
        span = min(min(until, shift_changes) - now, tray / total if running else np.inf)
        for index in range(running):
            flow = pad.flows[pad.running[index]]
            span = min(span, flow.left / flow.rate)
        span = np.ceil(span)
        now, tray = now + int(span), tray - span * total
        for index in range(running):
            flow = pad.flows[pad.running[index]]
            flow.left -= span * flow.rate
            if flow.left < _NONE_LEFT:
                _end(layout, pad, plan, campaigns, pad.running[index], now)
