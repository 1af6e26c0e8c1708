"""An instance in the form that kernels take, and the list of moves that they write."""

from typing import NamedTuple

import numpy as np

from robocell.problem.cell import INPUT
from robocell.schedule.records import Ints
from robocell.solvers.instance import Instance
from robocell.solvers.kernels.jit import helper


class Shop(NamedTuple):
    """`to_load` and `to_unload` are whole trips by machine, from first pick to last place."""

    times: Ints
    setups: Ints
    allowed: Ints
    handling: Ints
    travel: Ints
    to_load: Ints
    to_unload: Ints
    machines: int
    grippers: int
    longest_setup: int


def shop_of(instance: Instance) -> Shop:
    handling, travel, output = instance.handling, instance.travel, instance.output
    return Shop(
        instance.times,
        instance.setups,
        instance.allowed,
        handling,
        travel,
        to_load=handling[INPUT] + travel[INPUT] + handling,
        to_unload=handling + travel[:, output] + handling[output],
        machines=instance.machines,
        grippers=instance.grippers,
        longest_setup=int(instance.setups.max()),
    )


def empty_log(instance: Instance) -> Ints:
    # A unit takes four moves, and one more if it is split.
    return np.zeros((5 * instance.units + 1, 3), np.int64)


def logged_moves(log: Ints) -> Ints:
    return log[1 : log[0, 0] + 1]


@helper
def record(log: Ints | None, kind: int, station: int, argument: int) -> None:
    """Appends a move. Row 0 holds the count. With None, the call is compiled away."""
    if log is not None:
        log[0, 0] += 1
        row = log[0, 0]
        log[row, 0], log[row, 1], log[row, 2] = kind, station, argument
