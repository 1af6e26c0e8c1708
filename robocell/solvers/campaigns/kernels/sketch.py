"""A quick estimate of a plan, in which each campaign flows at the rate of its slowest step.

It takes no longer for a thousand units than for two. It leaves out the robot's conflicts and
the tray, so it only proposes plans, and the robot's play decides.
"""

from typing import NamedTuple

from robocell.schedule.records import Floats, Ints
from robocell.solvers.campaigns.kernels.claims import route_length
from robocell.solvers.engine.kernels.hours import when_staffed_and_up
from robocell.solvers.engine.kernels.rules import has, lowest_bit
from robocell.solvers.engine.routing import NEVER, Layout, Record, Table
from robocell.solvers.kernels.jit import helper


class Sketchpad(NamedTuple):
    """`cycles` is by step and machine. `heads` is by step, from the raw pick to the step's place.

    `work` is the number of moves that take as long to play as a plan takes to sketch.
    `start` is a table of the cell's first state.
    The rest is room: by line, when it ends; by machine, its state and its part in one campaign.
    """

    cycles: Floats
    heads: Ints
    work: int
    start: Table
    finishes: Ints
    free: Ints
    family: Ints
    joins: Ints
    loads: Floats


def sketch_work(layout: Layout) -> int:
    return 4 + 2 * len(layout.steps) // 3


@helper
def _enlist(layout: Layout, pad: Sketchpad, campaign: Record) -> None:
    """Notes when each machine can join, and what a unit costs it.

    Times are those of the raw pick of the unit that the machine would get.
    """
    line, enlisted = layout.lines[campaign.line], 0
    for index in range(campaign.entry, line.length):
        step, stations = line.first + index, campaign.stations[index]
        work = layout.steps[step]
        while stations:
            machine = lowest_bit(stations)
            stations &= stations - 1
            is_changed = work.setup and pad.family[machine] and pad.family[machine] != work.family
            if has(enlisted, machine):
                batch = 1 + layout.parking * campaign.may_park
                pad.loads[machine] += (
                    pad.cycles[step, machine] + 2 * work.setup * is_changed / batch
                )
            else:
                ready = pad.free[machine] if index == 0 or has(layout.with_setups, machine) else 0
                if is_changed:
                    ready = (
                        when_staffed_and_up(layout.hours, machine, ready, work.setup) + work.setup
                    )
                pad.joins[machine], pad.loads[machine] = (
                    ready - pad.heads[step],
                    pad.cycles[step, machine],
                )
                enlisted |= 1 << machine
            pad.family[machine] = work.family


@helper
def _rate_at(layout: Layout, pad: Sketchpad, campaign: Record, now: int) -> tuple[float, int]:
    """Units a millisecond, and when that next changes."""
    downtime, down, until = layout.hours.downtime, 0, NEVER
    for row in range(len(downtime)):
        if now < downtime[row, 2]:
            down |= (downtime[row, 1] <= now) << downtime[row, 0]
            until = min(until, downtime[row, 2 if downtime[row, 1] <= now else 1])
    rate = 1.0
    for index in range(campaign.entry, route_length(layout, campaign)):
        stations, step_rate = campaign.stations[index] & ~down, 0.0
        while stations:
            machine = lowest_bit(stations)
            stations &= stations - 1
            if pad.joins[machine] <= now:
                step_rate += 1 / pad.loads[machine]
            else:
                until = min(until, pad.joins[machine])
        rate = min(rate, step_rate)
    return rate, until


@helper
def _flow(layout: Layout, pad: Sketchpad, campaign: Record) -> None:
    line, left = layout.lines[campaign.line], float(campaign.units)
    _enlist(layout, pad, campaign)
    now = -pad.heads[line.first + campaign.entry] if campaign.entry else line.release
    rate, until = _rate_at(layout, pad, campaign, now)
    while rate * (until - now) < left:
        left -= rate * (until - now)
        now = until
        rate, until = _rate_at(layout, pad, campaign, now)
    # Here the next raw unit would be picked, so the last one was picked a beat earlier.
    now += int((left - 1) / rate)
    beat = int(1 / rate)
    for index in range(campaign.entry, line.length):
        step, stations = line.first + index, campaign.stations[index]
        while stations:
            machine = lowest_bit(stations)
            stations &= stations - 1
            if index == 0 or has(layout.with_setups, machine):
                cycle = int(pad.cycles[step, machine])
                # Of parallel machines, the one with the last unit is not known.
                freed = now + pad.heads[step] + min(cycle, (cycle + beat) // 2)
                pad.free[machine] = max(pad.free[machine], freed)
    finish = now + pad.heads[line.first + line.length]
    pad.finishes[campaign.line] = max(pad.finishes[campaign.line], finish)


@helper
def sketch_plan(layout: Layout, pad: Sketchpad, plan: Table, campaigns: int) -> None:
    """Fills in `pad.finishes` and `pad.free`."""
    for machine in range(1, layout.machines + 1):
        pad.free[machine] = pad.start[0].clock[machine]
        pad.family[machine] = pad.start[0].family[machine]
    for line in range(len(layout.lines)):
        pad.finishes[line] = 0
    for slot in range(campaigns):
        _flow(layout, pad, plan[slot])
