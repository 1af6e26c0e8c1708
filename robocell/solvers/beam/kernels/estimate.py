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
NODE = np.dtype(
    [("robot_work", np.int64), ("group_work", np.int64, MOST_GROUPS), ("awkwardness", np.float64)]
    + [(name, STATE[name]) for name in STATE.names or ()],
    align=True,
)
GROUP = np.dtype([(name, np.int64) for name in ("machines", "size", "ending")])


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
    """How a rank weighs the floor, the robot's estimate and each group's.

    `awkwardness` is by step: what leaving it for later is likely to cost beyond its work.
    """

    floor: float
    robot: float
    groups: Floats
    awkwardness: Floats


@helper
def advance(layout: Layout, guide: Guide, blend: Blend, node: Record, move: int) -> None:
    step, station, origin = step_of(move), station_of(move), node.position
    make_move(layout, node, move)
    if not move & IS_PLACE:
        node.robot_work -= layout.handling[station]
        return
    node.robot_work -= guide.robot_work[step, origin] - layout.handling[origin]
    if station == INPUT:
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
def estimate(
    layout: Layout, guide: Guide, blend: Blend, node: Record, free: Ints, arrivals: Ints
) -> tuple[int, float]:
    """The floor and the rank. `free` and `arrivals` are room for times by machine and by group."""
    travel, handling, now, position = guide.travel, layout.handling, node.now, node.position
    groups, way_home = len(guide.groups), travel[layout.machines + 1, INPUT]
    robot = now + node.robot_work + travel[position, INPUT]
    floor = robot
    for group in range(groups):
        arrivals[group] = now if node.parked else NEVER
    for step in (node.held, node.also_held):
        if step:
            picked = now - handling[position]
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
    rank = blend.robot * robot + node.awkwardness
    for number in range(groups):
        group, total = guide.groups[number], node.group_work[number]
        arrival = arrivals[number] if total else now
        for machine in range(1, layout.machines + 1):
            if has(group.machines, machine):
                total += max(free[machine], arrival)
        finish = total / group.size + group.ending
        rank += blend.groups[number] * finish
        if node.group_work[number]:
            floor = max(floor, int(finish))
    return floor, rank + blend.floor * floor
