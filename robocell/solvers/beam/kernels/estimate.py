"""How soon the lot can end from a state: a valid floor, and a rank that blends several."""

from typing import NamedTuple

import numpy as np

from robocell.problem.cell import INPUT
from robocell.schedule.records import Floats, Ints
from robocell.solvers.engine.kernels.rules import (
    IS_PLACE,
    STATE,
    has,
    make_move,
    station_of,
    step_of,
)
from robocell.solvers.engine.routing import NEVER, Layout, Record, Table
from robocell.solvers.kernels.jit import helper, kernel

MOST_GROUPS = 12

# A state, with the work that is left for the robot and for each group of machines.
# The robot's leaves out the units that it holds. `setup_work` is a guess: the changeovers for
# steps that have units left and no machine that is set up for them.
NODE = np.dtype(
    [
        ("robot_work", np.int64),
        ("group_work", np.int64, MOST_GROUPS),
        ("awkwardness", np.float64),
        ("setup_work", np.int64),
        ("raw_picks", np.int64),
    ]
    + [(name, STATE[name]) for name in STATE.names or ()],
    align=True,
)
GROUP = np.dtype(
    [(name, np.int64) for name in ("machines", "size", "ending")] + [("setup_share", np.float64)]
)


class Guide(NamedTuple):
    """The tables of `bounds.workload`, for the most loaded groups.

    `work` is by step and group, and `heads` by step, station and group.
    `raw_heads` is by machine and group: the least time
    from the place of a raw unit on that machine to a place in the group.
    """

    travel: Ints
    tails: Ints
    robot_work: Ints
    turnarounds: Ints
    groups: Table
    work: Ints
    heads: Ints
    raw_heads: Ints


class Blend(NamedTuple):
    """What a rank adds to the latest estimate: shares of the robot's and of each group's.

    `awkwardness` is by step: what leaving it for later is likely to cost beyond its work.
    `clashes` weighs machines that finish within one `service` of the robot of each other.
    """

    robot: float
    groups: Floats
    awkwardness: Floats
    clashes: float
    service: float


@helper
def advance(layout: Layout, guide: Guide, blend: Blend, node: Record, move: int) -> None:
    step, station = step_of(move), station_of(move)
    make_move(layout, node, move)
    if not move & IS_PLACE:
        node.robot_work -= guide.robot_work[step, station]
        node.raw_picks += layout.steps[step].index == 0
    elif station == INPUT:
        node.robot_work += guide.robot_work[step, INPUT]
    elif station <= layout.machines:
        node.robot_work += guide.robot_work[step + 1, station]
        node.awkwardness -= blend.awkwardness[step]
        for group in range(len(guide.groups)):
            node.group_work[group] -= guide.work[step, group]


@kernel
def advance_along(layout: Layout, guide: Guide, blend: Blend, nodes: Table, moves: Ints) -> None:
    for index in range(len(moves)):
        advance(layout, guide, blend, nodes[0], moves[index])


@helper
def _clashes(layout: Layout, blend: Blend, node: Record) -> float:
    total = 0.0
    for one in range(2, layout.machines + 1):
        for other in range(1, one if has(node.occupied, one) else 0):
            apart = abs(max(node.clock[one], node.now) - max(node.clock[other], node.now))
            total += max(blend.service - apart, 0) * has(node.occupied, other)
    return total


@helper
def estimate(
    layout: Layout, guide: Guide, blend: Blend, node: Record, free: Ints, arrivals: Ints
) -> tuple[int, float]:
    """The floor and the rank. `free` and `arrivals` are room for times by machine and by group."""
    travel, handling, now, position = guide.travel, layout.handling, node.now, node.position
    groups, way_home = len(guide.groups), travel[layout.machines + 1, INPUT]
    robot = now + node.robot_work + travel[position, INPUT]
    floor = 0
    for group in range(groups):
        arrivals[group] = now if node.parked else NEVER
    for step in (node.held, node.also_held):
        if step:
            picked = now - handling[position]
            robot += guide.robot_work[step, position] - handling[position]
            floor = max(floor, picked + guide.tails[step, position] + way_home)
            for group in range(groups):
                arrivals[group] = min(arrivals[group], picked + guide.heads[step, position, group])
    # A raw unit may be in hand already, which the heads of held units cover.
    fetched = now + travel[position, INPUT] + handling[INPUT]
    for machine in range(1, layout.machines + 1):
        step, free[machine] = node.content[machine], now
        if step:
            picked = max(node.clock[machine], now + travel[position, machine])
            free[machine] = picked + handling[machine] + guide.turnarounds[step, machine]
            floor = max(floor, picked + guide.tails[step, machine] + way_home)
            for group in range(groups):
                arrivals[group] = min(arrivals[group], picked + guide.heads[step, machine, group])
        raw_loaded = max(free[machine], fetched + travel[INPUT, machine])
        for group in range(groups):
            arrivals[group] = min(arrivals[group], raw_loaded + guide.raw_heads[machine, group])
    floor = max(floor, robot)
    rank = blend.robot * robot + node.awkwardness + blend.clashes * _clashes(layout, blend, node)
    latest = float(floor)
    for number in range(groups):
        group, total = guide.groups[number], node.group_work[number]
        arrival = arrivals[number] if total else now
        for machine in range(1, layout.machines + 1):
            if has(group.machines, machine):
                total += max(free[machine], arrival)
        finish = total / group.size + group.ending
        likely = finish + group.setup_share * node.setup_work
        rank += blend.groups[number] * likely
        if node.group_work[number]:
            floor, latest = max(floor, int(finish)), max(latest, likely)
    return floor, rank + latest
