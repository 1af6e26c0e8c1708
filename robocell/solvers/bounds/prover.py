"""Raises the lower bound, cheapest argument first."""

from collections.abc import Callable

from robocell.schedule.records import Ints
from robocell.solvers.board import Board
from robocell.solvers.bounds.classes import classes_of
from robocell.solvers.bounds.flow import Flow
from robocell.solvers.bounds.flow_graph import FlowGraph
from robocell.solvers.bounds.occupancy import occupancy_bound
from robocell.solvers.case import SAMPLE, Case
from robocell.solvers.coverage import exact_unit_limit
from robocell.solvers.exact.branch_and_bound import BranchAndBound
from robocell.solvers.instance import Instance
from robocell.solvers.moves import timed_schedule

# Levels of time and classes of parts. The finest keeps the flow graph under about 150 MB.
_GRIDS = ((120, 60), (500, 120), (2000, 200))
_LAYERED_ARCS = 40_000_000
_NODES_PER_CALL = 20_000
_OCCUPANCY_MACHINES = {1: 8, 2: 6}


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
        self.relax()
        self.enumerate()

    def relax(self, grids: int = len(_GRIDS)) -> None:
        """The linear programmes. The flow bound takes so many grids, from the coarsest on."""
        instance, board = self._case.instance, self._board
        if instance is None:
            return
        if instance.machines <= _OCCUPANCY_MACHINES[instance.grippers]:
            board.raise_bound(occupancy_bound(instance, board.is_over))
        if (instance.machines, instance.grippers) != (2, 1):
            self.has_relaxed = not board.is_over()
            return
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
        instance, board = _to_enumerate(self._case), self._board
        if instance is None:
            return
        for splits in sorted({False, instance.allow_split}):
            complete = board.is_over()
            search = None if complete else BranchAndBound(instance, splits, self._flow)
            while search and not complete:
                if board.is_over() or self.nodes >= node_budget:
                    return
                before = search.nodes
                complete = search.explore(board.makespan, _NODES_PER_CALL)
                self.nodes += search.nodes - before
                if (moves := search.found_moves()) is not None:
                    self._offer_found(instance, moves)
            if search and splits == instance.allow_split:
                board.raise_bound(search.best)

    def _offer_found(self, instance: Instance, moves: Ints) -> None:
        """The search allows empty pieces, so it may split a part that is too short to be cut."""
        schedule = timed_schedule(instance, moves)
        if (schedule.operations["end"] > schedule.operations["start"]).all():
            self._board.offer(schedule.score, lambda: schedule)


def _to_enumerate(case: Case) -> Instance | None:
    """Without splits, the beam search proves what the two-machine code does not cover."""
    is_small = case.problem.units <= exact_unit_limit(case)
    return case.instance if is_small and (case.pair or case.splits) else None
