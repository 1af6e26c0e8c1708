"""Depth-first branch and bound over every programme, for any cell.

With one gripper a load includes its fetch and an unload its drop. A fetched part's type is only
chosen when it is loaded. With a `least_piece` of 0, splits are relaxed so that the search bounds
every real split: a piece may be empty, and machining is credited while the second machine changes
over. Otherwise it finds splits that can be made.
"""

from typing import NamedTuple

from robocell.problem.cell import INPUT
from robocell.schedule.records import Ints
from robocell.solvers.exact.kernels.floors import Floors, floor_of
from robocell.solvers.exact.kernels.memo import Memo, is_dominated
from robocell.solvers.exact.kernels.node import (
    CHOICE,
    CLOCKS,
    FINISHED_HELD,
    LOT_CODE,
    MACHINE_WORK,
    NOW,
    OCCUPIED,
    POSITION,
    PRICE,
    RAW_HELD,
    ROBOT_WORK,
    SPLITTABLE,
    TYPES,
    UNSTARTED,
)
from robocell.solvers.kernels.jit import helper, kernel
from robocell.solvers.kernels.shop import Shop
from robocell.solvers.moves import DROP, FETCH, LOAD, TRANSFER, UNLOAD

DEPTH, INCUMBENT, NODES, BEST_LENGTH = range(4)


class Tree(NamedTuple):
    """`path` holds a node for each depth. CHOICE counts the rows of `choices` that it has tried."""

    choices: Ints
    path: Ints
    left: Ints
    place_values: Ints
    best_choices: Ints
    tally: Ints


@helper
def _visit(shop: Shop, node: Ints, station: int, ready: int) -> None:
    arrival = node[NOW] + shop.travel[node[POSITION], station]
    node[NOW] = max(arrival, ready) + shop.handling[station]
    node[POSITION] = station


@helper
def _pick(shop: Shop, node: Ints, machine: int, ready: int) -> None:
    _visit(shop, node, machine, ready)
    node[CLOCKS + machine] = node[NOW]
    node[OCCUPIED] ^= 1 << machine
    node[SPLITTABLE] &= ~(1 << machine)


@helper
def _place(shop: Shop, node: Ints, machine: int, part_type: int) -> int:
    """Returns how long the robot waited for a changeover."""
    last = node[TYPES + machine]
    ready = 0 if last < 0 or last == part_type else node[CLOCKS + machine] + shop.setups[part_type]
    waited = max(ready - node[NOW] - shop.travel[node[POSITION], machine], 0)
    _visit(shop, node, machine, ready)
    node[OCCUPIED] |= 1 << machine
    node[TYPES + machine] = part_type
    return int(waited)


@helper
def _is_possible(shop: Shop, tree: Tree, node: Ints, kind: int, machine: int, other: int) -> bool:
    has_free_hand = node[RAW_HELD] + node[FINISHED_HELD] < shop.grippers
    occupied = node[OCCUPIED] >> machine & 1
    if kind == LOAD:
        return bool(not occupied and tree.left[other] and (shop.grippers == 1 or node[RAW_HELD]))
    if kind == UNLOAD:
        return bool(occupied and has_free_hand)
    if kind == FETCH:
        return bool(has_free_hand and node[RAW_HELD] < node[UNSTARTED])
    if kind == DROP:
        return bool(node[FINISHED_HELD])
    return bool(
        node[SPLITTABLE] >> machine & 1
        and has_free_hand
        and (shop.allowed[node[TYPES + machine]] & ~node[OCCUPIED]) >> other & 1
    )


@helper
def _move(shop: Shop, tree: Tree, floors: Floors, node: Ints, choice: int) -> None:
    kind, machine, other = tree.choices[choice, 0], tree.choices[choice, 1], tree.choices[choice, 2]
    if kind == FETCH or (kind == LOAD and shop.grippers == 1):
        _visit(shop, node, INPUT, 0)
        node[RAW_HELD] += 1
    if kind == LOAD:
        _place(shop, node, machine, other)
        node[CLOCKS + machine] = node[NOW] + shop.times[other]
        node[SPLITTABLE] |= (
            floors.splits and shop.times[other] >= 2 * floors.least_piece
        ) << machine
        node[RAW_HELD] -= 1
        node[UNSTARTED] -= 1
        node[LOT_CODE] += tree.place_values[other]
        node[MACHINE_WORK] -= floors.machine_work[other]
        node[ROBOT_WORK] -= floors.robot_work[other]
        node[PRICE] -= floors.prices[other]
    elif kind == UNLOAD:
        _pick(shop, node, machine, node[CLOCKS + machine])
        node[FINISHED_HELD] += 1
    elif kind == TRANSFER:
        part_type, finish, least = node[TYPES + machine], node[CLOCKS + machine], floors.least_piece
        _pick(shop, node, machine, finish - shop.times[part_type] + least)
        time_left = finish - node[NOW] + shop.handling[machine]
        time_left -= _place(shop, node, other, part_type) * (least == 0)
        node[CLOCKS + other] = node[NOW] + max(time_left, least)
    if kind == DROP or (kind == UNLOAD and shop.grippers == 1):
        _visit(shop, node, shop.machines + 1, 0)
        node[FINISHED_HELD] -= 1


@kernel
def explore(shop: Shop, tree: Tree, floors: Floors, memo: Memo, nodes: int) -> bool:
    """Visits up to so many more nodes. Returns True once nothing can beat the incumbent."""
    choices, path, tally = tree.choices, tree.path, tree.tally
    depth, last_node = tally[DEPTH], tally[NODES] + nodes
    while depth >= 0 and tally[NODES] < last_node:
        node, child = path[depth], path[depth + 1]
        choice = node[CHOICE]
        while choice < len(choices) and not _is_possible(
            shop, tree, node, choices[choice, 0], choices[choice, 1], choices[choice, 2]
        ):
            choice += 1
        if choice == len(choices):
            depth -= 1
            if depth >= 0 and choices[path[depth, CHOICE] - 1, 0] == LOAD:
                tree.left[choices[path[depth, CHOICE] - 1, 2]] += 1
            continue
        node[CHOICE] = choice + 1
        tally[NODES] += 1
        for column in range(TYPES + 1 + shop.machines):
            child[column] = node[column]
        _move(shop, tree, floors, child, choice)
        floor = floor_of(shop, floors, child)
        if floor > tally[INCUMBENT] - floors.tick:
            continue
        if not (child[UNSTARTED] or child[OCCUPIED] or child[FINISHED_HELD]):
            makespan = child[NOW] + shop.travel[child[POSITION], INPUT]
            if makespan < tally[INCUMBENT]:
                tally[INCUMBENT], tally[BEST_LENGTH] = makespan, depth + 1
                for level in range(depth + 1):
                    tree.best_choices[level] = path[level, CHOICE] - 1
        elif not is_dominated(shop, memo, child):
            if choices[choice, 0] == LOAD:
                tree.left[choices[choice, 2]] -= 1
            child[CHOICE] = 0
            depth += 1
    tally[DEPTH] = depth
    return bool(depth < 0)
