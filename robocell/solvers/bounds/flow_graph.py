"""Every move of a cell with two machines and one gripper, as a graph.

A node is where the robot stands and what is left to run on the one loaded machine. Time left
is rounded down to a grid, which can only favour the robot, so paths never overestimate.
"""

import numpy as np

from robocell.problem.cell import INPUT
from robocell.schedule.records import Ints
from robocell.solvers.bounds.classes import Classes
from robocell.solvers.instance import Instance
from robocell.solvers.kernels.shop import shop_of

START, EMPTY = 0, 1
OUTPUT = 3


class FlowGraph:
    """`cost[node, arc]` and `head[node, arc]`, where an arc that does not exist costs infinity.

    Arc 2c + i loads class c. In an empty cell, it goes on machine i + 1. Otherwise it goes on
    the free machine, and then machine i + 1 is unloaded. The arc after those only unloads.
    With splits, a second block of arcs does the same after carrying the part across.
    """

    def __init__(self, instance: Instance, classes: Classes, levels: int) -> None:
        self.classes = classes
        self.grid = instance.round_up(int(classes.times.max()) / levels)
        self.levels = int(classes.times.max()) // self.grid + 1
        self._shop = shop_of(instance)
        count, both = len(classes.times), np.array([1, 2])
        # After the two empty nodes: robot at the output, by machine and level; then robot at
        # the machine that it has just loaded, by class and machine.
        self.machine = np.concatenate([both.repeat(self.levels), np.tile(both, count)])
        time_left = np.concatenate(
            [np.tile(np.arange(self.levels) * self.grid, 2), classes.times.repeat(2)]
        )
        position = np.where(np.arange(len(time_left)) < 2 * self.levels, OUTPUT, self.machine)
        self.nodes, self.whole_arcs = 2 + len(time_left), 2 * count + 1
        blocks = 2 if instance.allow_split else 1
        self.arc_class = np.tile(np.append(np.arange(count).repeat(2), -1), blocks)
        self.cost = np.full((self.nodes, blocks * self.whole_arcs), np.inf)
        self.head = np.full(self.cost.shape, EMPTY, np.int32)
        self._add_first_loads()
        self._add_moves(0, position, self.machine, time_left, np.zeros_like(time_left))
        if instance.allow_split:
            travel, handling, other = instance.travel, instance.handling, 3 - self.machine
            approach = travel[position, self.machine]
            carry = (
                approach + handling[self.machine] + travel[self.machine, other] + handling[other]
            )
            self._add_moves(self.whole_arcs, other, other, (time_left - approach).clip(0), carry)

    def node_at_output(self, machine: Ints, time_left: Ints) -> Ints:
        level: Ints = time_left.clip(0) // self.grid
        return 2 + (machine - 1) * self.levels + level

    def _add_first_loads(self) -> None:
        shop, loads = self._shop, np.arange(self.whole_arcs - 1)
        machine = loads % 2 + 1
        possible = self.classes.allowed.repeat(2) >> machine & 1
        for node, position in ((START, INPUT), (EMPTY, OUTPUT)):
            cost = shop.travel[position, INPUT] + shop.to_load[machine]
            self.cost[node, loads] = np.where(possible, cost, np.inf)
            self.head[node, loads] = 2 + 2 * self.levels + loads

    def _add_moves(
        self, first_arc: int, position: Ints, loaded: Ints, time_left: Ints, spent: Ints
    ) -> None:
        shop, unload_arc = self._shop, first_arc + self.whole_arcs - 1
        waiting = np.maximum(shop.travel[position, loaded], time_left)
        self.cost[2:, unload_arc] = spent + waiting + shop.to_unload[loaded]

        loaded, new_times = loaded[:, None], self.classes.times[None, :]
        free = 3 - loaded
        loading = shop.travel[position, INPUT][:, None] + shop.to_load[free]
        time_left = time_left[:, None] - loading
        spent = np.where(self.classes.allowed >> free & 1, spent[:, None] + loading, np.inf)
        unloading_old = np.maximum(shop.travel[free, loaded], time_left) + shop.to_unload[loaded]
        unloading_new = new_times + shop.to_unload[free]
        after_old = self.node_at_output(free, new_times - unloading_old)
        after_new = self.node_at_output(loaded, time_left - unloading_new)
        for unloaded in (1, 2):
            arcs, is_old = slice(first_arc + unloaded - 1, unload_arc, 2), loaded == unloaded
            self.cost[2:, arcs] = spent + np.where(is_old, unloading_old, unloading_new)
            self.head[2:, arcs] = np.where(is_old, after_old, after_new)
