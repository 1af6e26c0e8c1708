"""Raises the lower bound, cheapest argument first."""

from bisect import bisect
from collections.abc import Callable

from robocell.schedule.records import Ints
from robocell.solvers.board import Board
from robocell.solvers.bounds.classes import classes_of
from robocell.solvers.bounds.flow import Flow
from robocell.solvers.bounds.flow_graph import FlowGraph
from robocell.solvers.bounds.occupancy import occupancy_bound
from robocell.solvers.bounds.runs import run_bound, suits_run_bound
from robocell.solvers.case import SAMPLE, Case
from robocell.solvers.coverage import exact_unit_limit
from robocell.solvers.exact.branch_and_bound import BranchAndBound
from robocell.solvers.instance import Instance
from robocell.solvers.moves import timed_schedule

# Levels of time and classes of parts. The finest keeps the flow graph under about 150 MB.
_GRIDS = ((120, 60), (500, 120), (2000, 200))
_LAYERED_ARCS = 40_000_000
_NODES_PER_CALL = 20_000
# By grippers, the most machines for each effort. One more takes about four times as long.
_OCCUPANCY_MACHINES = {1: (6, 7, 8), 2: (5, 5, 6)}
_SECONDS_FOR_MORE_EFFORT = (3, 15)
# The run bound gets nodes by the number of grids, until this share of the time is spent.
_RUN_NODES, _RUNS_UNTIL = (20, 200, 1000), 0.4


class Prover:
    """`on_flow` gets each optimal flow of whole parts, which is a good start for a search."""

    def __init__(
        self, case: Case, board: Board, on_flow: Callable[[Flow], None] | None = None
    ) -> None:
        self._case, self._board, self._on_flow = case, board, on_flow
        self._flow: Flow | None = None
        self.nodes = 0
        # Whether a linear programme was solved in time, if there is one.
        self.has_relaxed = case.instance is None

    @staticmethod
    def compile_for(case: Case) -> None:
        if _to_enumerate(case):
            BranchAndBound(Instance.of(SAMPLE), splits=False).explore(0, 0)

    def prove(self) -> None:
        seconds = self._board.control.search_seconds
        self.relax(len(_GRIDS), effort=bisect(_SECONDS_FOR_MORE_EFFORT, seconds))
        self.enumerate()

    def relax(self, grids: int, effort: int) -> None:
        """The linear programmes. The flow bound takes so many grids, from the coarsest on.

        `effort`, from 0 to 2, says how large a cell the occupancy bound may take on.
        """
        instance, board = self._case.instance, self._board
        if instance and instance.machines <= _OCCUPANCY_MACHINES[instance.grippers][effort]:
            board.raise_bound(occupancy_bound(instance, board.is_over))
        if instance and (instance.machines, instance.grippers) == (2, 1):
            self._relax_flow(instance, grids)
        elif instance:
            self.has_relaxed = not board.is_over()
        if not (self._case.pair or board.is_over()):
            self._relax_runs(_RUN_NODES[grids - 1] * (1 + effort**2))

    def _relax_runs(self, nodes: int) -> None:
        case, board = self._case, self._board

        def stop() -> bool:
            return board.is_over() or board.control.time_spent > _RUNS_UNTIL

        if suits_run_bound(case.workload, board.makespan):
            board.raise_bound(run_bound(case, board.bound, board.makespan, nodes, stop))

    def _relax_flow(self, instance: Instance, grids: int) -> None:
        board = self._board
        ticks = int(instance.times.max()) // instance.tick
        for levels, classes in _GRIDS[:grids]:
            if board.is_over():
                return
            self._solve_flow(instance, FlowGraph(instance, classes_of(instance, classes), levels))
            if ticks <= levels and len(instance.times) <= classes:
                return

    def _solve_flow(self, instance: Instance, graph: FlowGraph) -> None:
        board = self._board
        flow = Flow(instance, graph)
        solved = flow.optimise(graph.whole_arcs, board.is_over)
        if solved and self._on_flow:
            self._on_flow(flow)
        if solved and instance.allow_split:
            solved = flow.optimise(graph.cost.shape[1], board.is_over)
        board.raise_bound(flow.bound())
        self.has_relaxed |= solved
        if solved and instance.units * graph.cost.size <= _LAYERED_ARCS and not board.is_over():
            board.raise_bound(flow.layered_bound())
            self._flow = flow

    def enumerate(self, node_budget: float = float("inf")) -> None:
        """The exact search: first without splits, so that one is only used where it pays."""
        instance = _to_enumerate(self._case)
        if instance is None:
            return
        least = self._explore(instance, node_budget, splits=False)
        if least and instance.allow_split:
            least = self._explore(instance, node_budget, splits=True)
            self._board.raise_bound(least)
            # The best of the relaxed splits may be one that cannot be made.
            self._explore(instance, node_budget, splits=True, least_piece=instance.decimal_tick)
        self._board.raise_bound(least)

    def _explore(
        self, instance: Instance, node_budget: float, splits: bool, least_piece: int = 0
    ) -> int:
        """The least makespan that it could not rule out, or 0 if it was cut short."""
        board, search, complete = self._board, None, False
        while not complete:
            if board.is_over() or self.nodes >= node_budget:
                return 0
            search = search or BranchAndBound(instance, splits, self._flow, least_piece)
            before = search.nodes
            complete = search.explore(board.makespan, _NODES_PER_CALL)
            self.nodes += search.nodes - before
            if (moves := search.found_moves()) is not None:
                self._offer_found(instance, moves)
        assert search
        return search.best

    def _offer_found(self, instance: Instance, moves: Ints) -> None:
        """With empty pieces allowed, the search may split a part that is too short to be cut."""
        schedule = timed_schedule(instance, moves)
        if (schedule.operations["end"] > schedule.operations["start"]).all():
            self._board.offer(schedule.score, lambda: schedule)


def _to_enumerate(case: Case) -> Instance | None:
    """Without splits, the beam search proves what the two-machine code does not cover."""
    is_small = case.problem.units <= exact_unit_limit(case)
    return case.instance if is_small and (case.pair or case.splits) else None
