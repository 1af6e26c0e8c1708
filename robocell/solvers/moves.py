"""The robot's moves, which every solver produces, and their earliest timing as a schedule.

A move is a row (kind, machine, argument):

    FETCH     take a raw part from the input
    LOAD      place a raw part of type `argument` on `machine`
    UNLOAD    pick the finished part from `machine`
    DROP      place a finished part at the output
    TRANSFER  carry the part on `machine` to machine `argument`, which splits it

A fetch names no part: it takes whichever one the matching load will need.
"""

from collections import deque

import numpy as np

from robocell.cell import INPUT
from robocell.schedule import ACTION, OPERATION, Ints, Schedule, records
from robocell.solvers.instance import Instance

FETCH, LOAD, UNLOAD, DROP, TRANSFER = range(5)
_PICK, _PLACE = range(2)


def timed_schedule(instance: Instance, moves: Ints, first_piece: int | None = None) -> Schedule:
    """Starts every move as early as it can.

    A split part is cut after `first_piece` milliseconds or, by default, when the robot arrives.
    """
    handling, travel = instance.handling.tolist(), instance.travel.tolist()
    times, setups = instance.times.tolist(), instance.setups.tolist()
    output = instance.output
    to_fetch = iter(_units_in_load_order(instance, moves[moves[:, 0] == LOAD, 2]))
    raw: deque[tuple[int, int]] = deque()
    finished: deque[tuple[int, int]] = deque()
    actions: list[int] = []
    operations: list[int] = []
    # Per machine: where its latest operation ends in `operations`, its type, when it was emptied.
    latest, last_type, emptied = [0] * output, [-1] * output, [0] * output
    position = now = 0

    def handle(is_place: int, unit: tuple[int, int], station: int, ready: int) -> None:
        nonlocal position, now
        start = now + travel[position][station]
        if start < ready:
            start = ready
        position, now = station, start + handling[station]
        actions.extend((is_place, unit[0], unit[1], station, start, now))

    def load(unit: tuple[int, int], machine: int, part_type: int, duration: int) -> None:
        changeover = 0 if last_type[machine] in (-1, part_type) else setups[part_type]
        handle(_PLACE, unit, machine, emptied[machine] + changeover)
        operations.extend((unit[0], unit[1], machine, now, now + duration))
        latest[machine], last_type[machine] = len(operations) - 1, part_type

    def unload(machine: int) -> tuple[int, int]:
        end = latest[machine]
        unit = (operations[end - 4], operations[end - 3])
        handle(_PICK, unit, machine, operations[end])
        emptied[machine] = now
        return unit

    for kind, machine, argument in zip(*moves.T.tolist(), strict=True):
        if kind == FETCH:
            raw.append(next(to_fetch))
            handle(_PICK, raw[-1], INPUT, 0)
        elif kind == LOAD:
            load(raw.popleft(), machine, argument, times[argument])
        elif kind == UNLOAD:
            finished.append(unload(machine))
        elif kind == DROP:
            handle(_PLACE, finished.popleft(), output, 0)
        else:
            part_type, started = last_type[machine], operations[latest[machine] - 1]
            on_arrival = now + travel[position][machine] - started
            piece = first_piece or min(max(on_arrival, 1), times[part_type] - 1)
            operations[latest[machine]] = started + piece
            load(unload(machine), argument, part_type, times[part_type] - piece)
    return Schedule(instance.problem, records(actions, ACTION), records(operations, OPERATION))


def _units_in_load_order(instance: Instance, loaded_types: Ints) -> list[tuple[int, int]]:
    """Hands out each type's (part, unit) pairs in the order of the part list."""
    quantities = np.array([part.quantity for part in instance.problem.parts])
    parts = np.repeat(np.arange(len(quantities)), quantities)
    numbers = np.arange(len(parts)) - (quantities.cumsum() - quantities)[parts] + 1
    chosen = np.empty_like(parts)
    chosen[np.argsort(loaded_types, kind="stable")] = np.argsort(
        instance.type_of_part[parts], kind="stable"
    )
    return list(zip(parts[chosen].tolist(), numbers[chosen].tolist(), strict=True))
