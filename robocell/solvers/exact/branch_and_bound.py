"""Sets up the exact search's arrays, and reads its moves back."""

import math

import numpy as np

from robocell.problem.cell import INPUT
from robocell.schedule.records import Ints
from robocell.solvers.bounds.flow import Flow
from robocell.solvers.bounds.simple import unit_costs
from robocell.solvers.exact.kernels import node
from robocell.solvers.exact.kernels.floors import Floors
from robocell.solvers.exact.kernels.memo import TIMES, Memo
from robocell.solvers.exact.kernels.tree import BEST_LENGTH, INCUMBENT, NODES, Tree, explore
from robocell.solvers.instance import Instance
from robocell.solvers.kernels.shop import shop_of
from robocell.solvers.moves import DROP, FETCH, LOAD, TRANSFER, UNLOAD

_MEMO_BYTES = 200_000_000
_UNREACHABLE = 1e18


class BranchAndBound:
    def __init__(
        self, instance: Instance, splits: bool, flow: Flow | None = None, least_piece: int = 0
    ) -> None:
        self._instance = instance
        self._shop = shop_of(instance)
        self._floors = _floors(instance, splits, flow, least_piece)
        depth = 5 * instance.units + 2
        self._tree = Tree(
            choices=_choices(instance, splits),
            path=np.zeros((depth, node.TYPES + 1 + instance.machines), np.int64),
            left=instance.counts.copy(),
            place_values=np.cumprod(np.append(1, instance.counts[:-1] + 1)),
            best_choices=np.zeros(depth, np.int64),
            tally=np.zeros(4, np.int64),
        )
        self._tree.tally[INCUMBENT] = np.iinfo(np.int64).max
        root = self._tree.path[0]
        root[node.TYPES + 1 :] = -1
        root[node.UNSTARTED] = instance.units
        root[node.MACHINE_WORK] = self._floors.machine_work @ instance.counts
        root[node.ROBOT_WORK] = self._floors.robot_work @ instance.counts
        root[node.PRICE] = self._floors.prices @ instance.counts
        columns = TIMES + 1 + instance.machines
        entries = min(_MEMO_BYTES // (8 * columns), 64 << instance.units + instance.machines)
        restricted = splits and bool(least_piece or not instance.may_run.all())
        self._memo = Memo(
            buckets=np.zeros(1 << entries.bit_length() - 2, np.int64),
            entries=np.zeros((entries, columns), np.int64),
            types_matter=int(restricted or instance.setups.any()),
        )

    @property
    def nodes(self) -> int:
        return int(self._tree.tally[NODES])

    @property
    def best(self) -> int:
        """Once the search is complete, no programme is shorter than this."""
        return int(self._tree.tally[INCUMBENT])

    def explore(self, incumbent: int, nodes: int) -> bool:
        """Returns whether the search is complete."""
        self._tree.tally[BEST_LENGTH] = 0
        self._tree.tally[INCUMBENT] = min(self.best, incumbent)
        return explore(self._shop, self._tree, self._floors, self._memo, nodes)

    def found_moves(self) -> Ints | None:
        """The better programme that the last call of `explore` found, if it found one."""
        tree, single = self._tree, self._instance.grippers == 1
        moves = []
        for choice in tree.choices[tree.best_choices[: tree.tally[BEST_LENGTH]]].tolist():
            if single and choice[0] == LOAD:
                moves.append([FETCH, INPUT, 0])
            moves.append(choice)
            if single and choice[0] == UNLOAD:
                moves.append([DROP, self._instance.output, 0])
        return np.array(moves, np.int64) if moves else None


def _choices(instance: Instance, splits: bool) -> Ints:
    machines = range(1, instance.output)
    choices = [(LOAD, column + 1, row) for row, column in np.argwhere(instance.may_run).tolist()]
    if instance.grippers == 2:
        choices += [(FETCH, INPUT, 0), (DROP, instance.output, 0)]
    choices += [(UNLOAD, machine, 0) for machine in machines]
    if splits:
        choices += [(TRANSFER, a, b) for a in machines for b in machines if a != b]
    return np.array(choices, np.int64)


def _floors(instance: Instance, splits: bool, flow: Flow | None, least_piece: int) -> Floors:
    costs = unit_costs(instance)
    prices, costs_to_go, grid, levels = np.zeros(len(instance.times)), np.zeros((0, 0)), 1, 1
    if flow:
        prices = flow.prices[flow.graph.classes.class_of_type]
        costs_to_go = np.minimum(flow.costs_to_go(), _UNREACHABLE)
        grid, levels = flow.graph.grid, flow.graph.levels
    return Floors(
        instance.shortest_travel,
        instance.times + costs.machine,
        costs.robot,
        # Rounding down keeps the bound valid.
        np.floor(prices).astype(np.int64),
        np.floor(costs_to_go).astype(np.int64),
        grid,
        levels,
        math.gcd(instance.tick, least_piece),
        int(splits),
        least_piece,
    )
