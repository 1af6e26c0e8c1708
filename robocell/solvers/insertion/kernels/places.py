"""The best places in the queues for all steps of one unit, by branch and bound."""

from typing import NamedTuple

import numpy as np

from robocell.problem.cell import MAX_MACHINES
from robocell.schedule.records import Ints
from robocell.solvers.engine.kernels.rules import lowest_bit
from robocell.solvers.engine.routing import Table
from robocell.solvers.insertion.kernels.queues import NO_TRANSFER, Queues
from robocell.solvers.kernels.jit import helper

_MOST_TRIES = 5000

# One step's choice. `untried` has bits for machines. The step ends at `done`, and `floor` is the
# longest path through the unit so far. `then` is the tail of the transfer behind it in the queue.
CHOICE = np.dtype(
    [(name, np.int64) for name in ("untried", "machine", "place", "done", "floor", "then")]
)


class Fitting(NamedTuple):
    """`stays`, `choices_of` and `rests` are by step, the first also by machine, from 0.

    A stay runs from a transfer's start to the next one's, and a rest to the end of the delivery.
    `choices` and `loads_before` are room by step, after a first row for no step.
    `machines` and `places` are the answer.
    """

    stays: Ints
    choices_of: Ints
    rests: Ints
    choices: Table
    loads_before: Table
    machines: Ints
    places: Ints


@helper
def _next_machine(fitting: Fitting, depth: int) -> None:
    """Starts behind the loads that must come before the unit."""
    choice = fitting.choices[depth]
    choice.machine = lowest_bit(choice.untried)
    choice.untried &= choice.untried - 1
    choice.place = fitting.loads_before[depth - 1, choice.machine]


@helper
def _is_in_reach(queues: Queues, fitting: Fitting, step: int, depth: int, limit: int) -> bool:
    """Times the choice. If it is out of reach, so are the later places on its machine."""
    choice, before = fitting.choices[depth], fitting.choices[depth - 1]
    machine, place, carry = choice.machine, choice.place, queues.carry
    if place > queues.lengths[machine]:
        return False
    leaving = 1 + (queues.rows[machine, place - 1] if place else NO_TRANSFER)
    if queues.loads_before[leaving, before.machine] > before.place:
        # The unit ahead could leave only after one that waits for this unit to move on.
        return False
    start = max(before.done, queues.timings[leaving].head + carry)
    choice.done = start + fitting.stays[step, machine]
    floor = max(before.floor, start + carry + before.then, choice.done + fitting.rests[step + 1])
    if floor >= limit:
        return False
    behind = queues.rows[machine, place] if place < queues.lengths[machine] else NO_TRANSFER
    choice.then = queues.timings[behind].tail
    # A unit that stays on its machine for a further step leaves no gap.
    choice.floor = limit if behind == leaving else max(floor, choice.done + carry + choice.then)
    if choice.floor < limit:
        for each in range(MAX_MACHINES):
            fitting.loads_before[depth, each] = max(
                fitting.loads_before[depth - 1, each], queues.loads_before[leaving, each]
            )
    return True


@helper
def find_places(queues: Queues, fitting: Fitting, unit: int, limit: int) -> tuple[bool, int]:
    """Whether the unit fits with no path through it as long as `limit`, and the places tried.

    It misses paths that leave the unit and come back to it, so the makespan can still be longer.
    """
    first_step = queues.steps[queues.firsts[unit]]
    length = queues.firsts[unit + 1] - queues.firsts[unit] - 1
    depth, tries, is_found = 1, 0, False
    fitting.choices[1].untried = fitting.choices_of[first_step]
    _next_machine(fitting, 1)
    while depth and tries < _MOST_TRIES + len(queues.links):
        choice, step = fitting.choices[depth], first_step + depth - 1
        tries += 1
        if not _is_in_reach(queues, fitting, step, depth, limit):
            if choice.untried:
                _next_machine(fitting, depth)
            else:
                depth -= 1
                fitting.choices[depth].place += depth > 0
        elif choice.floor < limit and depth < length:
            depth += 1
            fitting.choices[depth].untried = fitting.choices_of[step + 1]
            _next_machine(fitting, depth)
        else:
            if choice.floor < limit:
                limit, is_found = choice.floor, True
                for index in range(length):
                    fitting.machines[index] = fitting.choices[index + 1].machine
                    fitting.places[index] = fitting.choices[index + 1].place
            choice.place += 1
    return is_found, tries
