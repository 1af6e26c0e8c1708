"""The moves that a state allows within a stretch: a set of picks and places, in any order."""

from typing import NamedTuple

import numpy as np

from robocell.problem.cell import INPUT
from robocell.schedule.records import Ints
from robocell.solvers.beam.kernels.layer import COUNTS, PARKED, TO_PICK, TO_PLACE
from robocell.solvers.engine.kernels.rules import (
    ENDS_LINE,
    IS_PLACE,
    has,
    is_between_steps,
    lowest_bit,
    pick_move,
    place_move,
    station_of,
    step_of,
)
from robocell.solvers.engine.routing import Layout, Record, Table
from robocell.solvers.kernels.jit import helper

MOST_RAW_CHOICES = 16
# The last place of a step must be on one of `last_stations`, and has the flags `last_flags`.
SLOT = np.dtype([(name, np.int64) for name in ("step", "last_stations", "last_flags")])


class Stretch(NamedTuple):
    """The steps that take part, raw ones first. `slot_of` is by step, and leads to the last slot,
    whose counts are 0, for any other. If `raw_order` has steps, raw units are picked so."""

    slots: Table
    slot_of: Ints
    raw_slots: int
    raw_order: Ints


@helper
def _stations_for(layout: Layout, stretch: Stretch, stock: Ints, step: int) -> int:
    slot = stretch.slot_of[step]
    left = stock[COUNTS * slot + TO_PLACE]
    if left == 1:
        return int(stretch.slots[slot].last_stations)
    return int(layout.steps[step].stations) if left else 0


@helper
def _is_dead_end(layout: Layout, node: Record, step: int, source: int) -> bool:
    """Whether picking this unit fills the grippers with units that can go nowhere."""
    if (layout.grippers == 2 and not node.held) or node.parked < layout.parking:
        return False
    wanted = layout.steps[step].stations | layout.steps[node.held].stations
    return not wanted & (~node.occupied | 1 << source)


@helper
def _closes_a_ring(layout: Layout, node: Record, step: int, target: int) -> bool:
    """Whether this place leaves machines that wait for each other, with no way to step aside."""
    if layout.grippers == 2 or layout.parking or target > layout.machines:
        return False
    waiting, wanted = node.occupied, layout.steps[step + 1].stations
    while not wanted & ~waiting:
        before = waiting
        for machine in range(1, layout.machines + 1):
            if has(waiting, machine):
                way_on = ~(waiting | 1 << target) | 1 << machine
                if layout.steps[node.content[machine]].stations & way_on:
                    waiting ^= 1 << machine
        if waiting == before:
            return True
    return False


@helper
def list_progress(
    layout: Layout, stretch: Stretch, node: Record, stock: Ints, moves: Ints, first_raw: int
) -> int:
    """Writes the moves that bring a unit on, and returns their number.

    Of many raw units, it takes MOST_RAW_CHOICES from slot `first_raw` on.
    """
    count = 0
    for step in (node.held, node.also_held * (node.also_held != node.held)):
        slot = stretch.slot_of[step]
        flags = stretch.slots[slot].last_flags * (stock[COUNTS * slot + TO_PLACE] == 1)
        stations = _stations_for(layout, stretch, stock, step) & ~node.occupied
        while stations:
            target = lowest_bit(stations)
            stations &= stations - 1
            if not _closes_a_ring(layout, node, step, target):
                moves[count] = place_move(step, target) | flags & ENDS_LINE
                count += 1
    if node.also_held if layout.grippers == 2 else node.held:
        return count
    for machine in range(1, layout.machines + 1):
        step = node.content[machine]
        is_due = stock[COUNTS * stretch.slot_of[step] + TO_PICK]
        if is_due and not _is_dead_end(layout, node, step, machine):
            moves[count] = pick_move(step, machine)
            count += 1
    enough = count + MOST_RAW_CHOICES
    raw_choices = stretch.raw_slots
    if node.raw_picks < len(stretch.raw_order):
        first_raw, raw_choices = stretch.slot_of[stretch.raw_order[node.raw_picks]], 1
    for offset in range(raw_choices):
        slot = (first_raw + offset) % stretch.raw_slots
        step = stretch.slots[slot].step
        if stock[COUNTS * slot + TO_PICK] and not _is_dead_end(layout, node, step, INPUT):
            moves[count] = pick_move(step, INPUT)
            count += 1
            if count == enough:
                break
    return count


@helper
def list_parking(layout: Layout, stretch: Stretch, node: Record, stock: Ints, moves: Ints) -> int:
    """Writes the moves into and out of the parking places, and returns their number."""
    count = 0
    for step in (node.held, node.also_held * (node.also_held != node.held)):
        if (
            node.parked < layout.parking
            and is_between_steps(layout, step)
            and stretch.slot_of[step] < len(stretch.slots) - 1
        ):
            moves[count] = place_move(step, INPUT)
            count += 1
    if node.parked and not (node.also_held if layout.grippers == 2 else node.held):
        for slot in range(stretch.raw_slots, len(stretch.slots) - 1):
            if stock[COUNTS * slot + PARKED]:
                moves[count] = pick_move(stretch.slots[slot].step, INPUT)
                count += 1
    return count


@helper
def _is_set_up_elsewhere(layout: Layout, node: Record, family: int, machine: int) -> bool:
    matches = 0
    for other in range(1, layout.machines + 1):
        matches += other != machine and node.family[other] == family
    return matches > 0


@helper
def count_setups(layout: Layout, stretch: Stretch, node: Record, stock: Ints, move: int) -> None:
    """Updates `node.setup_work` ahead of the move. A family has the number of its first step."""
    machine, new = station_of(move), layout.steps[step_of(move)].family
    if not (move & IS_PLACE and has(layout.with_setups, machine)):
        return
    old = node.family[machine]
    if old == new:
        return
    if not _is_set_up_elsewhere(layout, node, new, machine):
        node.setup_work -= layout.steps[new].setup
    if stock[COUNTS * stretch.slot_of[old] + TO_PLACE] and not _is_set_up_elsewhere(
        layout, node, old, machine
    ):
        node.setup_work += layout.steps[old].setup
