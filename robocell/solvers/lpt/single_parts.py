"""Longest processing time first, without changeovers. It is plain Python, and needs no compiler."""

import numpy as np

from robocell.problem.cell import INPUT
from robocell.schedule.records import Ints
from robocell.solvers.instance import Instance
from robocell.solvers.moves import DROP, FETCH, LOAD, UNLOAD


def lpt_moves(instance: Instance) -> tuple[Ints, int]:
    """The moves and their makespan.

    An empty machine (lowest number first) gets the longest part left that it may run.
    Otherwise the machine that finishes first is unloaded. With two grippers the robot brings
    that machine's next part along, and swaps the two.
    """
    handling, travel = instance.handling.tolist(), instance.travel.tolist()
    times = instance.times.tolist()
    left, output = instance.counts.tolist(), instance.output
    # Per machine, the types that it may run, with the longest at the end.
    queues: list[list[int]] = [
        [],
        *(np.flatnonzero(column)[::-1].tolist() for column in instance.may_run.T),
    ]
    finish: dict[int, int] = {}
    moves: list[int] = []
    position = now = 0

    def visit(kind: int, station: int, ready: int = 0, part_type: int = 0) -> None:
        nonlocal position, now
        arrival = now + travel[position][station]
        position, now = station, (arrival if arrival > ready else ready) + handling[station]
        moves.extend((kind, station, part_type))

    def has_work(machine: int) -> bool:
        queue = queues[machine]
        while queue and not left[queue[-1]]:
            queue.pop()
        return bool(queue)

    def load(machine: int) -> None:
        part_type = queues[machine][-1]
        left[part_type] -= 1
        visit(LOAD, machine, 0, part_type)
        finish[machine] = now + times[part_type]

    for machine in range(1, output):
        if has_work(machine):
            visit(FETCH, INPUT)
            load(machine)
    dual_gripper = instance.grippers == 2
    while finish:
        ready, machine = min(zip(finish.values(), finish, strict=True))
        del finish[machine]
        reload = has_work(machine)
        if reload and dual_gripper:
            visit(FETCH, INPUT)
        visit(UNLOAD, machine, ready)
        if reload and dual_gripper:
            load(machine)
        visit(DROP, output)
        if reload and not dual_gripper:
            visit(FETCH, INPUT)
            load(machine)
    return np.array(moves, dtype=np.int64).reshape(-1, 3), now + travel[position][INPUT]
