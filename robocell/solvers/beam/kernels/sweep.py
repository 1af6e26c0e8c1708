"""The beam's loop: rank every move out of a layer, and make the best ones into the next."""

from typing import NamedTuple

import numpy as np

from robocell.problem.cell import INPUT
from robocell.schedule.records import Ints
from robocell.solvers.beam.kernels.choices import Stretch, count_setups, list_parking, list_progress
from robocell.solvers.beam.kernels.estimate import Blend, Guide, advance, estimate
from robocell.solvers.beam.kernels.heap import order_heap, take_best
from robocell.solvers.beam.kernels.layer import (
    COUNTS,
    PARKED,
    TO_PICK,
    TO_PLACE,
    Layer,
    admit,
    empty_buckets,
    mixed,
    settle_clocks,
)
from robocell.solvers.engine.kernels.rules import (
    IS_PLACE,
    add_lateness,
    station_of,
    step_of,
    weighted_lateness,
)
from robocell.solvers.engine.routing import Layout, Record, Table
from robocell.solvers.kernels.jit import helper, kernel

# `size` and `trails` are the rows in use. A state is dropped if it cannot get below the limits.
TALLY = np.dtype(
    [(name, np.int64) for name in ("width", "size", "trails", "layers_done", "is_complete")]
    + [(name, np.int64) for name in ("lateness_limit", "makespan_limit", "changeover_limit")]
    + [("tick", np.int64), ("lateness_price", np.float64)]
)
TRAIL = np.dtype([("before", np.int32), ("move", np.int32)])


class Room(NamedTuple):
    """`due_slots` are the deliveries that end a line with a due time. The rest is scratch."""

    tally: Table
    trails: Table
    due_slots: Ints
    candidates: Table
    node: Table
    moves: Ints
    free: Ints
    arrivals: Ints


@helper
def _lateness_floor(
    layout: Layout, stretch: Stretch, room: Room, node: Record, stock: Ints, move: int
) -> int:
    """`stock` is that before the move."""
    lateness = node.lateness
    for index in range(len(room.due_slots)):
        slot = room.due_slots[index]
        step = stretch.slots[slot].step
        if stock[COUNTS * slot + TO_PLACE] > (move & IS_PLACE and step_of(move) == step):
            line = layout.lines[layout.steps[step].line]
            lateness = add_lateness(lateness, weighted_lateness(line, node.now))
    return int(lateness)


@helper
def _book(layout: Layout, stretch: Stretch, layer: Layer, index: int, move: int) -> None:
    step, at_input = step_of(move), station_of(move) == INPUT
    row, change = COUNTS * stretch.slot_of[step], 1 if move & IS_PLACE else -1
    if at_input:
        layer.links[index].stock_key += change * mixed(0, step)
    if at_input and layout.steps[step].index:
        layer.stocks[index, row + PARKED] += change
    else:
        layer.stocks[index, row + (TO_PLACE if move & IS_PLACE else TO_PICK)] -= 1


@helper
def _add_child(
    layout: Layout,
    guide: Guide,
    blend: Blend,
    stretch: Stretch,
    room: Room,
    source: Layer,
    parent: int,
    move: int,
    target: Layer,
    index: int,
) -> bool:
    """Whether it became row `index` of `target`."""
    tally = room.tally[0]
    if index == len(target.nodes) or tally.trails == len(room.trails):
        tally.is_complete = 0
        return False
    target.nodes[index], target.links[index] = source.nodes[parent], source.links[parent]
    for column in range(target.stocks.shape[1]):
        target.stocks[index, column] = source.stocks[parent, column]
    count_setups(layout, stretch, target.nodes[index], target.stocks[index], move)
    advance(layout, guide, blend, target.nodes[index], move)
    settle_clocks(layout, target.nodes[index])
    _book(layout, stretch, target, index, move)
    if not admit(layout, target, index):
        return False
    trail = room.trails[tally.trails]
    trail.before, trail.move = source.links[parent].trail, move
    target.links[index].trail = tally.trails
    tally.trails += 1
    return True


@helper
def _rank_moves(
    layout: Layout, guide: Guide, blend: Blend, stretch: Stretch, room: Room, layer: Layer
) -> int:
    """Fills in the candidates, and returns their number."""
    tally, node, count = room.tally[0], room.node[0], 0
    limits = (tally.lateness_limit, tally.makespan_limit, tally.changeover_limit)
    for parent in range(tally.size):
        stock = layer.stocks[parent]
        first_raw = mixed(tally.layers_done, parent) & 0xFFFFFF
        options = list_progress(layout, stretch, layer.nodes[parent], stock, room.moves, first_raw)
        for option in range(options):
            room.node[0], move = layer.nodes[parent], room.moves[option]
            count_setups(layout, stretch, node, stock, move)
            advance(layout, guide, blend, node, move)
            floor, rank = estimate(layout, guide, blend, node, room.free, room.arrivals)
            lateness = _lateness_floor(layout, stretch, room, node, stock, move)
            if floor > tally.makespan_limit - tally.tick:
                floor = max(floor, tally.makespan_limit)
            if (lateness, floor, np.int64(node.changeovers)) >= limits:
                continue
            if count == len(room.candidates):
                tally.is_complete = 0
                return count
            candidate = room.candidates[count]
            # Between equal ranks, the robot that is free sooner and has had fewer changeovers.
            candidate.rank = (
                rank + tally.lateness_price * lateness + 1e-4 * node.now + node.changeovers
            )
            candidate.parent, candidate.move = parent, move
            count += 1
    return count


@kernel
def next_layers(
    layout: Layout,
    guide: Guide,
    blend: Blend,
    stretch: Stretch,
    room: Room,
    even: Layer,
    odd: Layer,
    last_layer: int,
    work: int,
) -> int:
    """Goes on until `last_layer`, or until it has weighed `work` moves. Returns how many."""
    tally, weighed = room.tally[0], 0
    while tally.size and tally.layers_done < last_layer and weighed < work:
        layer, following = (odd, even) if tally.layers_done % 2 else (even, odd)
        # Parking brings no unit on, so the states that it leads to join this layer.
        parent = 0
        while layout.parking and parent < tally.size:
            node, stock = layer.nodes[parent], layer.stocks[parent]
            for option in range(list_parking(layout, stretch, node, stock, room.moves)):
                move = room.moves[option]
                tally.size += _add_child(
                    layout, guide, blend, stretch, room, layer, parent, move, layer, tally.size
                )
                weighed += 1
            parent += 1
        candidates, size = _rank_moves(layout, guide, blend, stretch, room, layer), 0
        weighed += candidates + tally.size
        order_heap(room.candidates, candidates)
        while candidates and size < tally.width:
            parent, move = take_best(room.candidates, candidates)
            candidates -= 1
            size += _add_child(
                layout, guide, blend, stretch, room, layer, parent, move, following, size
            )
            weighed += 1
        tally.is_complete &= candidates == 0
        empty_buckets(layer, tally.size)
        tally.size = size
        tally.layers_done += 1
    return weighed


@kernel
def trace_back(trails: Table, trail: int, moves: Ints) -> int:
    """Writes the moves that led here at the end of `moves`, and returns where they start."""
    first = len(moves)
    while trail >= 0 and first:
        first -= 1
        moves[first], trail = trails[trail].move, trails[trail].before
    return first
