"""The flow bound: the cheapest flow through the move graph that loads each class often enough.

Arcs join the linear programme only when they would lower its cost. The bound is worked out from
the duals against every arc, so it holds whatever the solver's tolerances, and when cut short.
"""

import numpy as np

from robocell.problem.cell import INPUT
from robocell.schedule.records import Floats, Ints
from robocell.solvers.bounds.flow_graph import EMPTY, OUTPUT, START, FlowGraph
from robocell.solvers.bounds.linear_program import LinearProgram, less_float_error
from robocell.solvers.control import Stop
from robocell.solvers.instance import Instance

NO_ARC = -1
_TOLERANCE = 1e-7


class Flow:
    """`tails`, `heads` and `arcs` describe the programme's columns."""

    def __init__(self, instance: Instance, graph: FlowGraph) -> None:
        self.graph = graph
        self.potentials = np.zeros(graph.nodes)
        self.prices = np.zeros(len(graph.classes.times))
        self.tails = self.heads = self.arcs = np.zeros(0, np.int64)
        self._instance = instance
        self._in_programme = np.zeros(graph.cost.shape, bool)
        supply = np.concatenate([[1.0, -1.0], np.zeros(graph.nodes - 2), graph.classes.counts])
        self._programme = LinearProgram(supply)
        self._add_level_changes()
        one_at_a_time = np.zeros(graph.cost.shape, bool)
        one_at_a_time[[START, EMPTY]] = one_at_a_time[:, graph.whole_arcs - 1] = True
        self._add_arcs(*np.nonzero(one_at_a_time & np.isfinite(graph.cost)))

    @property
    def amounts(self) -> Floats:
        return self._programme.values

    def optimise(self, arcs: int, stop: Stop) -> bool:
        """Uses each node's first so many arcs. Returns whether the optimum was reached."""
        graph = self.graph
        while self._programme.solve(stop):
            duals = self._programme.duals * graph.grid
            self.potentials, self.prices = duals[: graph.nodes], duals[graph.nodes :]
            reduced = self.reduced_costs(arcs)
            reduced[self._in_programme[:, :arcs]] = 0
            best = np.zeros(reduced.shape, bool)
            best[np.arange(graph.nodes), reduced.argmin(axis=1)] = True
            best[reduced.argmin(axis=0), np.arange(arcs)] = True
            tails, chosen = np.nonzero(best & (reduced < -_TOLERANCE * graph.grid))
            if not len(tails):
                return True
            self._add_arcs(tails, chosen)
        return False

    def priced_costs(self, arcs: int | None = None) -> Floats:
        """Each arc's cost, less the price of the class that it loads."""
        prices: Floats = np.append(self.prices, 0.0)[self.graph.arc_class[:arcs]]
        costs: Floats = self.graph.cost[:, :arcs]
        return costs - prices

    def reduced_costs(self, arcs: int | None = None) -> Floats:
        reduced = self.priced_costs(arcs)
        reduced += self.potentials[self.graph.head[:, :arcs]]
        reduced -= self.potentials[:, None]
        return reduced

    def bound(self) -> int:
        instance = self._instance
        # No programme has more than two arcs a unit.
        shortfall = 2 * instance.units * min(float(self.reduced_costs().min()), 0.0)
        value = self.potentials[START] - self.potentials[EMPTY] + instance.travel[OUTPUT, INPUT]
        value += self.prices @ self.graph.classes.counts
        return instance.round_up(less_float_error(value + shortfall))

    def layered_bound(self) -> int:
        """The same prices on one connected path of exactly the lot's length. Often stronger."""
        value = self.costs_to_go()[-1, START] + self.prices @ self.graph.classes.counts
        return self._instance.round_up(less_float_error(value))

    def costs_to_go(self) -> Floats:
        """By loads left and node, the least priced cost of finishing the lot."""
        graph, priced = self.graph, self.priced_costs()
        is_load = graph.arc_class >= 0
        load_costs, load_heads = priced[:, is_load], graph.head[:, is_load]
        unload_costs = priced[:, ~is_load].min(axis=1)
        table = np.full((self._instance.units + 1, graph.nodes), np.inf)
        table[0, EMPTY] = self._instance.travel[OUTPUT, INPUT]
        for loads, row in enumerate(table):
            if loads:
                row[:] = (load_costs + table[loads - 1][load_heads]).min(axis=1)
            np.minimum(row, unload_costs + row[EMPTY], out=row)
        return table

    def _add_level_changes(self) -> None:
        """Waiting lowers the level, and more time left never helps.

        These arcs leave the optimum as it is, and keep the duals of unvisited nodes sensible.
        """
        graph = self.graph
        lower = (2 + np.arange(2 * graph.levels)).reshape(2, -1)[:, :-1].ravel()
        no_arc = np.full(len(lower), NO_ARC)
        self._add_columns(lower + 1, lower, no_arc, np.full(len(lower), float(graph.grid)))
        self._add_columns(lower, lower + 1, no_arc, np.zeros(len(lower)))

    def _add_arcs(self, tails: Ints, arcs: Ints) -> None:
        self._in_programme[tails, arcs] = True
        heads = self.graph.head[tails, arcs].astype(np.int64)
        self._add_columns(tails, heads, arcs, self.graph.cost[tails, arcs])

    def _add_columns(self, tails: Ints, heads: Ints, arcs: Ints, costs: Floats) -> None:
        loaded_class = self.graph.arc_class[arcs]
        rows = np.column_stack([tails, heads, self.graph.nodes + loaded_class])
        present = np.column_stack([tails != heads, tails != heads, loaded_class >= 0])
        columns, entry = np.nonzero(present)
        values = np.array([1.0, -1.0, 1.0])[entry]
        self._programme.add_columns(costs / self.graph.grid, columns, rows[present], values)
        self.tails, self.heads = np.append(self.tails, tails), np.append(self.heads, heads)
        self.arcs = np.append(self.arcs, arcs)
