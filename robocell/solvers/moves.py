"""The robot's moves, which every solver produces, and their earliest timing as a schedule.

A move is a row (kind, station, argument):

    FETCH     take a raw part from the input
    LOAD      place a raw part of type `argument` on the station
    UNLOAD    pick the finished part from the station
    DROP      place a finished part at the output
    TRANSFER  carry the part on the station to machine `argument`, which splits it

A fetch names no part: it takes whichever one the matching load will need.
"""

from collections import deque
from collections.abc import Iterable, Iterator

import numpy as np

from robocell.problem.cell import INPUT
from robocell.schedule.records import ACTION, OPERATION, Ints, Schedule
from robocell.solvers.instance import Instance

FETCH, LOAD, UNLOAD, DROP, TRANSFER = range(5)
_CARRY_ON = 5


def timed_schedule(
    instance: Instance,
    moves: Ints,
    load_order: Ints | None = None,
    first_pieces: Iterable[int] = (),
) -> Schedule:
    """Starts every move as early as it can.

    `load_order` says which unit each load takes. By default a type's units go in list order.
    Split parts are cut after `first_pieces` milliseconds or, by default, when the robot arrives.
    """
    loaded_types = moves[moves[:, 0] == LOAD, 2]
    if load_order is None:
        load_order = _units_in_list_order(instance, loaded_types)
    kinds, stations = _picks_and_places(moves)
    cuts = iter(first_pieces)
    loads, ends, finishes = _replay(instance, kinds, stations, loaded_types.tolist(), cuts)

    part_of_unit = instance.part_of_unit
    unit_numbers = np.arange(instance.units) - np.searchsorted(part_of_unit, part_of_unit) + 1
    actions = np.empty(len(kinds), ACTION)
    actions["is_place"] = np.isin(kinds, (LOAD, DROP, _CARRY_ON))
    units = load_order[loads]
    actions["part"], actions["unit"] = part_of_unit[units], unit_numbers[units]
    actions["station"], actions["end"] = stations, ends
    actions["start"] = actions["end"] - instance.handling[stations]

    placed = actions[np.isin(kinds, (LOAD, _CARRY_ON))]
    operations = np.empty(len(placed), OPERATION)
    for field in ("part", "unit", "station"):
        operations[field] = placed[field]
    operations["start"], operations["end"] = placed["end"], finishes
    return Schedule(instance.problem, actions, operations)


def _units_in_list_order(instance: Instance, loaded_types: Ints) -> Ints:
    unit_types = instance.type_of_part[instance.part_of_unit]
    order = np.empty_like(unit_types)
    order[np.argsort(loaded_types, kind="stable")] = np.argsort(unit_types, kind="stable")
    return order


def _picks_and_places(moves: Ints) -> tuple[Ints, Ints]:
    """Kinds and stations, with the place that ends a transfer as a step of its own."""
    transfers = np.flatnonzero(moves[:, 0] == TRANSFER)
    kinds = np.insert(moves[:, 0], transfers + 1, _CARRY_ON)
    return kinds, np.insert(moves[:, 1], transfers + 1, moves[transfers, 2])


def _replay(
    instance: Instance, kinds: Ints, stations: Ints, loaded_types: list[int], cuts: Iterator[int]
) -> tuple[list[int], list[int], list[int]]:
    """Per step, which load's unit it handles and when it ends; per operation, when it ends."""
    handling, travel = instance.handling.tolist(), instance.travel.tolist()
    times, setups = instance.times.tolist(), instance.setups.tolist()
    tick = instance.decimal_tick
    finished_in_hand: deque[int] = deque()
    loads: list[int] = []
    ends: list[int] = []
    finishes: list[int] = []
    # Per machine: its latest load and operation, and when it was last emptied.
    load_on, operation_on, emptied = ([-1] * instance.output for _ in range(3))
    position, now = INPUT, 0
    fetched = loaded = load = second_piece = 0
    for kind, station in zip(kinds.tolist(), stations.tolist(), strict=True):
        now += travel[position][station]
        position = station
        if kind == FETCH:
            load, fetched = fetched, fetched + 1
        elif kind == DROP:
            load = finished_in_hand.popleft()
        elif kind in (UNLOAD, TRANSFER):
            load, operation = load_on[station], operation_on[station]
            if kind == TRANSFER:
                time = times[loaded_types[load]]
                on_arrival = min(max(finishes[operation] - now, tick), time - tick)
                first_piece = next(cuts, 0)
                second_piece = time - first_piece if 0 < first_piece < time else on_arrival
                finishes[operation] -= second_piece
            else:
                finished_in_hand.append(load)
            if now < finishes[operation]:
                now = finishes[operation]
            emptied[station] = now + handling[station]
        else:
            if kind == LOAD:
                load, loaded = loaded, loaded + 1
            part_type, previous = loaded_types[load], load_on[station]
            if setups[part_type] and previous >= 0 and loaded_types[previous] != part_type:
                now = max(now, emptied[station] + setups[part_type])
            load_on[station], operation_on[station] = load, len(finishes)
            duration = times[part_type] if kind == LOAD else second_piece
            finishes.append(now + handling[station] + duration)
        now += handling[station]
        loads.append(load)
        ends.append(now)
    return loads, ends, finishes
