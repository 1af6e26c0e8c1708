"""The paper's decoder and its annealing loop.

A vector is one array of 2n + 2 entries: the units in load order, the machine (1 or 2) of each
position, the split unit, and that unit's share in tenths.
"""

from robocell.problem.cell import INPUT
from robocell.schedule.records import Ints
from robocell.solvers.kernels.chance import Generator, below, other_than, tolerated_rise
from robocell.solvers.kernels.jit import helper, kernel
from robocell.solvers.kernels.shop import Shop, record
from robocell.solvers.moves import DROP, FETCH, LOAD, TRANSFER, UNLOAD

SHARE_STEPS = 10
OUTPUT = 3
EMPTY = 1 << 62
SWAP_PARTS, CHANGE_MACHINE, CHANGE_SPLIT_PART, CHANGE_SHARE = range(4)
CURRENT, BEST, ACCEPTED, EVALUATIONS = range(4)


@helper
def _decode(shop: Shop, unit_times: Ints, vector: Ints, first_piece: int, log: Ints | None) -> int:
    """The makespan. A first piece of 0 means that no part is split."""
    units = len(unit_times)
    split_unit = vector[2 * units] if first_piece else -1
    travel, handling = shop.travel, shop.handling
    finish_1 = finish_2 = EMPTY
    now = position = first_piece_on = 0
    for slot in range(units + 1):
        # After the last load there is no next machine, and both are to be emptied.
        wanted = vector[units + slot] if slot < units else 0
        while (wanted != 2 and finish_1 != EMPTY) or (wanted != 1 and finish_2 != EMPTY):
            served = 1 if finish_1 <= finish_2 else 2
            crossing = served == first_piece_on
            if crossing:
                served = 3 - served
            finish = finish_1 if served == 1 else finish_2
            if finish != EMPTY:
                now = max(now + travel[position, served], finish) + shop.to_unload[served]
                position = OUTPUT
                record(log, UNLOAD, served, 0)
                record(log, DROP, OUTPUT, 0)
            finish_1, finish_2 = (EMPTY, finish_2) if served == 1 else (finish_1, EMPTY)
            if crossing:
                source = first_piece_on
                now = max(now + travel[position, source], min(finish_1, finish_2))
                now += handling[source] + travel[source, served] + handling[served]
                finish = now + unit_times[split_unit] - first_piece
                finish_1, finish_2 = (finish, EMPTY) if served == 1 else (EMPTY, finish)
                position, first_piece_on = served, 0
                record(log, TRANSFER, source, served)
        if slot < units:
            unit = vector[slot]
            now += travel[position, INPUT] + shop.to_load[wanted]
            position = wanted
            finish = now + unit_times[unit]
            if unit == split_unit:
                finish, first_piece_on = now + first_piece, wanted
            finish_1, finish_2 = (finish, finish_2) if wanted == 1 else (finish_1, finish)
            record(log, FETCH, INPUT, 0)
            record(log, LOAD, wanted, unit)
    return int(now + travel[position, INPUT])


@helper
def _first_piece(unit_times: Ints, vector: Ints, tick: int) -> int:
    ticks = unit_times[vector[-2]] // tick
    piece = (ticks * vector[-1] + SHARE_STEPS // 2) // SHARE_STEPS
    return int(piece * tick if piece < ticks else 0)


@kernel
def write_moves(shop: Shop, unit_times: Ints, vector: Ints, first_piece: int, log: Ints) -> int:
    """Logs the moves, with the unit in place of the type, and returns the makespan."""
    return _decode(shop, unit_times, vector, first_piece, log)


@kernel
def anneal(
    shop: Shop,
    unit_times: Ints,
    vector: Ints,
    best_vector: Ints,
    tally: Ints,
    chance: Generator,
    tick: int,
    neighbourhoods: int,
    tried: int,
    cooling: tuple[float, float, int],
    first_iteration: int,
    iterations: int,
) -> None:
    """Each iteration takes the best of `tried` neighbours, and applies Metropolis.

    That is one of each kind, or a single one of a random kind.
    """
    units = len(unit_times)
    start, ratio, per_temperature = cooling
    temperature = start
    for iteration in range(first_iteration, first_iteration + iterations):
        if iteration == first_iteration or iteration % per_temperature == 0:
            temperature = start * ratio ** float(iteration // per_temperature)
        least = EMPTY
        chosen = (0, 0, 0, 0)
        first_kind = below(chance, neighbourhoods) if tried == 1 else 0
        for kind in range(first_kind, first_kind + tried):
            # A neighbour sets two entries, or one entry twice.
            first = second = 2 * units + (kind == CHANGE_SHARE)
            if kind == SWAP_PARTS:
                first = below(chance, units)
                second = other_than(chance, units, first) if units > 1 else first
                value = vector[second]
            elif kind == CHANGE_MACHINE:
                first = second = units + below(chance, units)
                value = 3 - vector[first]
            elif kind == CHANGE_SPLIT_PART:
                value = other_than(chance, units, vector[first]) if units > 1 else 0
            else:
                value = other_than(chance, SHARE_STEPS + 1, vector[first])
            old_first, old_second = vector[first], vector[second]
            vector[second], vector[first] = old_first, value
            piece = _first_piece(unit_times, vector, tick)
            makespan = _decode(shop, unit_times, vector, piece, None)
            vector[second], vector[first] = old_second, old_first
            if makespan < least:
                least, chosen = makespan, (first, second, value, old_first)
        tally[EVALUATIONS] += tried
        if least - tally[CURRENT] <= tolerated_rise(chance, temperature):
            first, second, value, old_first = chosen
            vector[second], vector[first] = old_first, value
            tally[CURRENT] = least
            tally[ACCEPTED] += 1
            if least < tally[BEST]:
                tally[BEST] = least
                for entry in range(len(vector)):
                    best_vector[entry] = vector[entry]
