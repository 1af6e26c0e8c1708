"""A lower bound on the makespan of every programme that passes through a node."""

from typing import NamedTuple

from robocell.problem.cell import INPUT
from robocell.schedule.records import Ints
from robocell.solvers.exact.kernels.node import (
    CLOCKS,
    FINISHED_HELD,
    MACHINE_WORK,
    NOW,
    OCCUPIED,
    POSITION,
    PRICE,
    RAW_HELD,
    ROBOT_WORK,
    UNSTARTED,
)
from robocell.solvers.kernels.jit import helper
from robocell.solvers.kernels.shop import Shop


class Floors(NamedTuple):
    """Tables for the bound. Travel is by the shortest way.

    `prices` and `costs_to_go` come from the flow bound. The latter has no rows without it.
    """

    travel: Ints
    machine_work: Ints
    robot_work: Ints
    prices: Ints
    costs_to_go: Ints
    grid: int
    levels: int
    tick: int
    splits: int
    least_piece: int


@helper
def floor_of(shop: Shop, floors: Floors, node: Ints) -> int:
    """The best of the simple bound's three parts, taken from this node on, and the flow bound."""
    travel, handling, output = floors.travel, shop.handling, shop.machines + 1
    now, position, single = node[NOW], node[POSITION], shop.grippers == 1
    back_home = now + travel[position, INPUT]
    robot = back_home + node[ROBOT_WORK]
    robot += node[FINISHED_HELD] * handling[output] - node[RAW_HELD] * handling[INPUT]
    from_output = handling[output] + travel[output, INPUT]
    latest, total, shortest_tail = 0, node[MACHINE_WORK], 1 << 60
    for machine in range(1, output):
        tail = travel[machine, output] + from_output
        shortest_tail = min(shortest_tail, tail)
        if node[OCCUPIED] >> machine & 1:
            picked = (
                max(node[CLOCKS + machine], now + travel[position, machine]) + handling[machine]
            )
            latest = max(latest, picked + tail)
            total += picked + tail * single
            robot += handling[machine] + (
                tail - travel[machine, INPUT] if single else handling[output]
            )
        else:
            total += back_home if single else now
    if not single and (node[UNSTARTED] or node[OCCUPIED]):
        total += shop.machines * shortest_tail
    floor = max(robot, latest, (total + shop.machines - 1) // shop.machines)
    if len(floors.costs_to_go) and position == output:
        # The numbering of FlowGraph's nodes. Of two machines, at most one is loaded here.
        machine, graph_node = node[OCCUPIED] >> 1, 1
        if machine:
            level = min(max(node[CLOCKS + machine] - now, 0) // floors.grid, floors.levels - 1)
            graph_node = 2 + (machine - 1) * floors.levels + level
        floor = max(floor, now + node[PRICE] + floors.costs_to_go[node[UNSTARTED], graph_node])
    return int(floor)
