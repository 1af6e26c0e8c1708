"""The annealing over queues: take a few units out, put each back where it fits best."""

from typing import NamedTuple

import numpy as np

from robocell.schedule.records import Ints
from robocell.solvers.engine.routing import Table
from robocell.solvers.insertion.kernels.places import Fitting, find_places
from robocell.solvers.insertion.kernels.queues import (
    FIRST_TRANSFER,
    TO_OUTPUT,
    Queues,
    put_in,
    take_out,
    time_queues,
)
from robocell.solvers.kernels.chance import Generator, below, tolerated_rise
from robocell.solvers.kernels.jit import helper, kernel, subroutine

TALLY = np.dtype([(name, np.int64) for name in ("current", "best", "tried", "accepted")])
# So many transfers are timed, or places tried, while the robot would play one move.
_PER_MOVE = 7


class Walk(NamedTuple):
    """`current` and `best` are links. `sizes` are numbers of units to take out, to draw from."""

    current: Table
    best: Table
    sizes: Ints
    taken: Ints
    tally: Table
    chance: Generator


@subroutine
def _copy(source: Table, target: Table) -> None:
    for row in range(len(source)):
        target[row] = source[row]


@helper
def _note_duration(queues: Queues, fitting: Fitting, transfer: int) -> None:
    machine = queues.links[transfer].machine
    stay = fitting.stays[queues.steps[transfer], machine] if machine != TO_OUTPUT else queues.carry
    queues.timings[transfer].duration = stay


@subroutine
def _note_durations(queues: Queues, fitting: Fitting, unit: int) -> None:
    for transfer in range(queues.firsts[unit], queues.firsts[unit + 1]):
        _note_duration(queues, fitting, transfer)


@kernel
def anneal_queues(
    queues: Queues, fitting: Fitting, walk: Walk, temperature: float, work: int
) -> int:
    """Goes on from `walk.current` for as long as `work` moves take, and returns the work done."""
    tally, chance, units = walk.tally[0], walk.chance, len(queues.is_out)
    _copy(walk.current, queues.links)
    for transfer in range(FIRST_TRANSFER, len(queues.links)):
        _note_duration(queues, fitting, transfer)
    tally.current, done = time_queues(queues), 0
    while True:
        if tally.current < tally.best:
            tally.best = tally.current
            _copy(walk.current, walk.best)
        if done >= work * _PER_MOVE:
            return done // _PER_MOVE
        limit = tally.current + 1 + int(tolerated_rise(chance, temperature))
        size = walk.sizes[below(chance, len(walk.sizes))]
        for index in range(size):
            other = index + below(chance, units - index)
            walk.taken[index], walk.taken[other] = walk.taken[other], walk.taken[index]
            take_out(queues, walk.taken[index])
        makespan, back = time_queues(queues), 0
        while back < size and makespan < limit:
            unit = walk.taken[back]
            is_found, tries = find_places(queues, fitting, unit, limit)
            done += tries
            if not is_found:
                break
            put_in(queues, unit, fitting.machines, fitting.places)
            _note_durations(queues, fitting, unit)
            makespan, back = time_queues(queues), back + 1
        done += (back + 1) * len(queues.links)
        tally.tried += 1
        if back == size and makespan < limit:
            tally.accepted += 1
            tally.current = makespan
            _copy(queues.links, walk.current)
        else:
            _copy(walk.current, queues.links)
            for index in range(size):
                queues.is_out[walk.taken[index]] = 0
                _note_durations(queues, fitting, walk.taken[index])
