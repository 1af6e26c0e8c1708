"""The two searches over a cell's graph, as Numba code.

A row of clocks has the robot's in column 0. The others say when each machine can be picked from.
"""

from typing import NamedTuple

import numpy as np

from robocell.analysis.rate.graph import Graph
from robocell.schedule.records import Ints
from robocell.solvers.engine.routing import NEVER, Record, Table
from robocell.solvers.kernels.jit import helper, kernel, subroutine

# Prices are whole multiples of a millisecond over this, which every number up to 16 divides.
SCALE = 720_720
PAUSED, EXHAUSTED, FOUND, FULL = range(4)
NONE = -1
LABEL = np.dtype([(name, np.int32) for name in ("node", "parent", "edge", "next", "is_beaten")])
_LOOKS_BACK_EVERY = 8


class Labels(NamedTuple):
    """Ways to reach nodes, each with its clocks less the prices of what it has delivered.

    `heads` and `next` chain each node's unbeaten labels. `cursor` has the label to go on from,
    how many there are and, once a loop is found, the label at which it begins.
    """

    labels: Table
    clocks: Ints
    heads: Ints
    cursor: Ints


@helper
def _advance(clocks: Ints, old: int, new: int, edge: Record, scale: int, price: int) -> None:
    now = clocks[old, 0] + edge.leg * scale
    if edge.station < clocks.shape[1]:
        now = max(now, clocks[old, edge.station])
    now += edge.handling * scale
    for column in range(clocks.shape[1]):
        clocks[new, column] = max(clocks[old, column], now) - price
    if edge.machining:
        clocks[new, edge.station] += edge.machining * scale


@helper
def _most_ahead(clocks: Ints, one: int, other: int) -> int:
    """By how much a clock of `one` is later than that of `other`, at most."""
    most = -NEVER
    for column in range(clocks.shape[1]):
        most = max(most, clocks[one, column] - clocks[other, column])
    return most


@helper
def _is_no_later(clocks: Ints, one: int, other: int) -> bool:
    column = 0
    while column < clocks.shape[1] and clocks[one, column] <= clocks[other, column]:
        column += 1
    return bool(column == clocks.shape[1])


@kernel
def outrun(graph: Graph, prices: Ints, store: Labels, effort: int) -> int:
    """Looks for a loop that takes less time than the prices of its moves, by step and station.

    If the labels run out, each way on from each of them is beaten by one of them. Clocks are
    then bounded below, and so there is no such loop.
    """
    labels, clocks, heads, cursor = store
    while cursor[0] < cursor[1] and effort > 0:
        old = cursor[0]
        node = labels[old].node
        if cursor[1] + graph.firsts[node + 1] - graph.firsts[node] > len(labels):
            return FULL
        if not labels[old].is_beaten:
            if cursor[2] % _LOOKS_BACK_EVERY == 0 or old + 1 == cursor[1]:
                earlier = labels[old].parent
                while earlier != NONE:
                    if labels[earlier].node == node and _most_ahead(clocks, old, earlier) < 0:
                        cursor[2] = earlier
                        return FOUND
                    earlier, effort = labels[earlier].parent, effort - 1
            cursor[2] += 1
            for index in range(graph.firsts[node], graph.firsts[node + 1]):
                edge, new = graph.edges[index], cursor[1]
                _advance(clocks, old, new, edge, SCALE, prices[edge.step, edge.station])
                for machine in range(1, clocks.shape[1]):
                    soonest = clocks[new, 0] + graph.reach[edge.target, machine] * SCALE
                    clocks[new, machine] = max(clocks[new, machine], soonest)
                rival, ahead = heads[edge.target], NONE
                while rival != NONE and not _is_no_later(clocks, rival, new):
                    if not _is_no_later(clocks, new, rival):
                        ahead = rival
                    else:
                        labels[rival].is_beaten = 1
                        if ahead == NONE:
                            heads[edge.target] = labels[rival].next
                        else:
                            labels[ahead].next = labels[rival].next
                    rival, effort = labels[rival].next, effort - 1
                if rival == NONE:
                    label = labels[new]
                    label.node, label.parent, label.edge = edge.target, old, index
                    label.next, label.is_beaten, heads[edge.target] = heads[edge.target], 0, new
                    cursor[1] += 1
                effort -= 4
        cursor[0] += 1
    return EXHAUSTED if cursor[0] == cursor[1] else PAUSED


@subroutine
def _keeps_up(graph: Graph, path: Ints, clocks: Ints, scale: int, period: int) -> bool:
    """Whether the loop can repeat at this period. The last two rows of `clocks` are its own."""
    start, now = len(clocks) - 2, len(clocks) - 1
    for column in range(clocks.shape[1]):
        clocks[start, column] = 0
    for _ in range(clocks.shape[1] + 1):
        for index in range(len(path)):
            edge = graph.edges[path[index]]
            _advance(clocks, now if index else start, now, edge, scale, 0)
        if _most_ahead(clocks, now, start) <= period:
            return True
        for column in range(clocks.shape[1]):
            clocks[start, column] = max(clocks[start, column], clocks[now, column] - period)
    return False


@kernel
def find_loop(
    graph: Graph, tasks: Ints, left: Ints, path: Ints, clocks: Ints, pace: Ints, effort: Ints
) -> int:
    """Tries every loop that begins with `path[0]` and is as long as `path`.

    Each edge does one of `tasks`, by number. `left` has rows of how often a task may yet be
    done, and of the least time that it takes. `pace` is the period, as a fraction.
    """
    period, scale, home = pace[0], pace[1], graph.edges[path[0]].source
    depth, to_do = 0, 0
    for task in range(left.shape[1]):
        to_do += left[0, task] * left[1, task] * scale
    while effort[0] > 0:
        effort[0] -= 1
        edge, task = graph.edges[path[depth]], tasks[path[depth]]
        _advance(clocks, depth, depth + 1, edge, scale, 0)
        if left[0, task] and clocks[depth + 1, 0] + to_do - left[1, task] * scale <= period:
            if depth + 1 < len(path):
                left[0, task] -= 1
                depth, to_do = depth + 1, to_do - left[1, task] * scale
                path[depth] = graph.firsts[edge.target]
                continue
            if edge.target == home:
                effort[0] -= len(path)
                if _keeps_up(graph, path, clocks, scale, period):
                    return FOUND
        while depth and path[depth] + 1 == graph.firsts[graph.edges[path[depth]].source + 1]:
            depth -= 1
            task = tasks[path[depth]]
            left[0, task] += 1
            to_do += left[1, task] * scale
        if not depth:
            return EXHAUSTED
        path[depth] += 1
    return PAUSED
