"""Each machine's queue, and the times that follow from the queues when the robot is never busy.

A transfer takes a unit to a machine or to the output, and the unit's next transfer is the next
row. It waits for the unit's own step to end, and for the unit ahead to leave the machine. So one
gripper can serve the queues exactly if that waiting has no circle.
"""

from typing import NamedTuple

import numpy as np

from robocell.problem.cell import MAX_MACHINES
from robocell.schedule.records import Ints
from robocell.solvers.engine.routing import Table
from robocell.solvers.kernels.jit import helper, subroutine

# Rows 0 and 1 stand for the coming and the leaving of no unit.
NO_TRANSFER, FIRST_TRANSFER = 0, 2
TO_OUTPUT = -1
# `machine` counts from 0. `ahead` and `behind` are the neighbours in its queue.
LINK = np.dtype([(name, np.int32) for name in ("machine", "ahead", "behind")])
# `head` is the earliest start, and `tail` the least time from the start to the end of the lot.
TIMING = np.dtype([(name, np.int64) for name in ("duration", "head", "tail", "waits_for")])


class Queues(NamedTuple):
    """`links`, `timings`, `steps` and `loads_before` are by transfer, and `firsts` by unit.

    `loads_before` counts, by machine, the loads that cannot come after the transfer. `rows` has
    each machine's queue of `lengths` transfers, and `order` all in an order without waiting.
    `carry` is what a transfer takes the robot.
    """

    links: Table
    timings: Table
    steps: Ints
    firsts: Ints
    is_out: Ints
    loads_before: Table
    rows: Table
    lengths: Ints
    order: Table
    carry: int


@helper
def _is_first(queues: Queues, transfer: int) -> bool:
    return bool(queues.links[transfer - 1].machine == TO_OUTPUT)


@helper
def _follower(queues: Queues, transfer: int) -> int:
    """The transfer to the machine that this one empties."""
    behind = queues.links[transfer - 1].behind
    return int(behind) if behind != transfer else NO_TRANSFER


@helper
def _count_waits(queues: Queues) -> int:
    """Lists the transfers that wait for none, and returns their number."""
    ready = 0
    for unit in range(len(queues.is_out)):
        first = queues.firsts[unit]
        for transfer in range(first, first if queues.is_out[unit] else queues.firsts[unit + 1]):
            ahead = queues.links[transfer].ahead
            has_other_ahead = (ahead != NO_TRANSFER) & (ahead + 1 != transfer)
            queues.timings[transfer].waits_for = (transfer > first) + has_other_ahead
        queues.order[ready] = first
        ready += not (queues.is_out[unit] or queues.timings[first].waits_for)
    return ready


@subroutine
def time_queues(queues: Queues) -> int:
    """Fills in all that follows from the links, and returns the makespan."""
    links, timings, loads, order = queues.links, queues.timings, queues.loads_before, queues.order
    ready, done, makespan = _count_waits(queues), 0, 0
    for machine in range(len(queues.lengths)):
        queues.lengths[machine] = 0
    while done < ready:
        transfer, done = order[done], done + 1
        machine, leaving = links[transfer].machine, links[transfer].ahead + 1
        own = NO_TRANSFER + 1 if _is_first(queues, transfer) else transfer - 1
        leaving = own if leaving == transfer else leaving
        head = max(timings[own].head + timings[own].duration, timings[leaving].head + queues.carry)
        timings[transfer].head, makespan = head, max(makespan, head + queues.carry)
        for each in range(MAX_MACHINES):
            loads[transfer, each] = max(loads[own, each], loads[leaving, each])
        if machine != TO_OUTPUT:
            queues.rows[machine, queues.lengths[machine]] = transfer
            queues.lengths[machine] += 1
            loads[transfer, machine] = queues.lengths[machine]
            timings[transfer + 1].waits_for -= 1
            order[ready] = transfer + 1
            ready += timings[transfer + 1].waits_for == 0
        follower = _follower(queues, transfer)
        timings[follower].waits_for -= 1
        order[ready] = follower
        ready += timings[follower].waits_for == 0
    for index in range(done - 1, -1, -1):
        transfer = order[index]
        onwards = timings[transfer + 1].tail if links[transfer].machine != TO_OUTPUT else 0
        timings[transfer].tail = max(
            timings[transfer].duration + onwards,
            queues.carry + timings[_follower(queues, transfer)].tail,
        )
    return makespan


@helper
def take_out(queues: Queues, unit: int) -> None:
    links = queues.links
    queues.is_out[unit] = 1
    for transfer in range(queues.firsts[unit], queues.firsts[unit + 1] - 1):
        link = links[transfer]
        links[link.ahead].behind, links[link.behind].ahead = link.behind, link.ahead
    links[NO_TRANSFER].ahead = links[NO_TRANSFER].behind = NO_TRANSFER


@helper
def put_in(queues: Queues, unit: int, machines: Ints, places: Ints) -> None:
    """By step, into the queue of this machine at this place, as they were last timed."""
    links, first = queues.links, queues.firsts[unit]
    queues.is_out[unit] = 0
    for index in range(queues.firsts[unit + 1] - 1 - first):
        machine, place, transfer = machines[index], places[index], first + index
        behind = queues.rows[machine, place] if place < queues.lengths[machine] else NO_TRANSFER
        ahead = queues.rows[machine, place - 1] if place else NO_TRANSFER
        for earlier in range(index):
            if machines[earlier] == machine and places[earlier] == place:
                ahead = first + earlier
        link = links[transfer]
        link.machine, link.ahead, link.behind = machine, ahead, behind
        links[ahead].behind = links[behind].ahead = transfer
    links[NO_TRANSFER].ahead = links[NO_TRANSFER].behind = NO_TRANSFER
