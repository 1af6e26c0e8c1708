"""One beam search, over a whole lot or a stretch of a programme."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from robocell.problem.cell import INPUT
from robocell.schedule.records import Ints, Score
from robocell.solvers.beam.kernels.choices import MOST_RAW_CHOICES, SLOT, Stretch
from robocell.solvers.beam.kernels.estimate import MOST_GROUPS, NODE, Blend, Guide
from robocell.solvers.beam.kernels.heap import CANDIDATE
from robocell.solvers.beam.kernels.layer import (
    COUNTS,
    LINK,
    NO_NODE,
    PARKED,
    TO_PICK,
    TO_PLACE,
    Layer,
)
from robocell.solvers.beam.kernels.sweep import TALLY, TRAIL, Room, next_layers, trace_back
from robocell.solvers.engine.kernels.rules import ENDS_LINE
from robocell.solvers.engine.programme import decoded
from robocell.solvers.engine.routing import Routing, Table

# Moves to weigh between two looks at the clock: a few milliseconds.
_WORK_PER_CALL = 50_000
# Room in a layer for the states that parking adds, for each that is kept.
_PARKING_ROOM = 4
_STOCK_AS_SLOW_AS_A_MOVE = 2500
_MOST_BYTES = 250_000_000
ANY_ORDER = np.zeros(0, np.int64)


class Task(NamedTuple):
    """From `start`, a table of one node, make the picks and places of `moves` in any order.

    `end` is where they led. `parked` lists the steps of the units that are parked at the start.
    """

    start: Table
    moves: Ints
    end: Table
    parked: Ints


class Beam:
    def __init__(self, routing: Routing, guide: Guide, task: Task) -> None:
        self._routing, self._guide = routing, guide
        layout = routing.layout
        is_place, steps, stations = decoded(task.moves)
        is_raw = layout.steps["index"] == 0
        is_progress = (stations != INPUT) | is_raw[steps]
        self._layers = int(is_progress.sum())
        taking_part = np.unique(np.append(steps, task.parked))
        taking_part = taking_part[np.argsort(~is_raw[taking_part], kind="stable")]
        slot_of = np.full(len(layout.steps), len(taking_part))
        slot_of[taking_part] = np.arange(len(taking_part))
        slots = np.zeros(len(taking_part) + 1, SLOT)
        slots["step"][:-1] = taking_part
        slots["last_flags"][slot_of[steps[task.moves & ENDS_LINE > 0]]] = ENDS_LINE
        for machine in np.flatnonzero(task.end["content"][0]).tolist():
            slots["last_stations"][slot_of[task.end["content"][0, machine] - 1]] |= 1 << machine
        is_open = slots["last_stations"] == 0
        slots["last_stations"][is_open] = layout.steps["stations"][slots["step"][is_open]]
        self._stretch = Stretch(slots, slot_of, int(is_raw[taking_part].sum()), ANY_ORDER)
        self._start = task.start.copy()
        if layout.with_setups:
            families = set(layout.steps["family"][steps[is_place == 1]].tolist())
            to_set_up = families.difference(task.start["family"][0].tolist())
            self._start["setup_work"] = layout.steps["setup"][list(to_set_up)].sum()
        columns = COUNTS * slot_of[steps] + np.where(is_place, TO_PLACE, TO_PICK)
        entries = np.append(columns[is_progress], COUNTS * slot_of[task.parked] + PARKED)
        self._stock = np.bincount(entries, minlength=COUNTS * len(slots))
        self._room_factor = _PARKING_ROOM if layout.parking else 1
        self._choices = 2 * layout.machines + min(self._stretch.raw_slots, MOST_RAW_CHOICES)
        self.weighed = 0
        self.is_complete = False

    @property
    def most_width(self) -> int:
        """As wide as fits into memory."""
        per_state = 2 * (NODE.itemsize + LINK.itemsize + 4 * len(self._stock) + 32)
        per_state += self._layers * TRAIL.itemsize + self._choices * CANDIDATE.itemsize
        return max(_MOST_BYTES // (per_state * self._room_factor), 1)

    def search(
        self,
        width: int,
        blend: Blend,
        limits: Score,
        go_on: Callable[[int], bool],
        raw_order: Ints = ANY_ORDER,
    ) -> Table:
        """The states at the end whose floors are below `limits`, best first.

        `go_on` gets the moves weighed since it was last asked. `is_complete` then says whether
        no state was dropped for want of room, so that the end states are all that matter.
        """
        layout, rows = self._routing.layout, width * self._room_factor + 1
        room = self._room = self._new_room(width, rows, limits)
        layers = self._new_layer(rows), self._new_layer(rows)
        tally = room.tally[0]
        stretch = self._stretch._replace(raw_order=raw_order)
        self.is_complete = False
        while tally["size"] and tally["layers_done"] < self._layers:
            tables = (layout, self._guide, blend, stretch, room, *layers)
            weighed = next_layers(*tables, self._layers, _WORK_PER_CALL)
            weighed = int(weighed * (1 + len(self._stock) / _STOCK_AS_SLOW_AS_A_MOVE))
            self.weighed += weighed
            if not go_on(weighed) and tally["size"] and tally["layers_done"] < self._layers:
                return layers[0].nodes[:0]
        has_free_choice = stretch.raw_slots <= MOST_RAW_CHOICES and not len(raw_order)
        self.is_complete = bool(tally["is_complete"]) and has_free_choice
        self._last = layers[self._layers % 2]
        return self._last.nodes[: tally["size"]]

    def moves_to(self, row: int) -> Ints:
        """For a row of the end states."""
        moves = np.empty(int(self._room.tally["trails"][0]), np.int64)
        first = trace_back(self._room.trails, int(self._last.links["trail"][row]), moves)
        return moves[first:].copy()

    def _new_room(self, width: int, rows: int, limits: Score) -> Room:
        layout, slots = self._routing.layout, self._stretch.slots
        weights = layout.lines["weight"][layout.steps["line"][slots["step"]]] * slots["last_flags"]
        price = 1 / weights[weights > 0].min() if weights.any() else 0.0
        tally = np.array([(width, 1, 0, 0, 1, *limits, self._routing.tick, price)], TALLY)
        return Room(
            tally,
            trails=np.empty(rows * self._layers, TRAIL),
            due_slots=np.flatnonzero(weights),
            candidates=np.empty(rows * self._choices, CANDIDATE),
            node=np.zeros(1, NODE),
            moves=np.zeros(self._choices + len(slots), np.int64),
            free=np.zeros_like(layout.handling),
            arrivals=np.zeros(MOST_GROUPS, np.int64),
        )

    def _new_layer(self, rows: int) -> Layer:
        layer = Layer(
            nodes=np.empty(rows, NODE),
            stocks=np.empty((rows, len(self._stock)), np.int32),
            links=np.empty(rows, LINK),
            buckets=np.full(2 << rows.bit_length(), NO_NODE),
        )
        layer.nodes[:1], layer.stocks[0], layer.links[0] = self._start, self._stock, (-1, 0, 0, 0)
        return layer
