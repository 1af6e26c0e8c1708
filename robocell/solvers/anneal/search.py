"""The tuned annealing: a search on every core, with the prover beside them."""

from bisect import bisect
from concurrent.futures import ThreadPoolExecutor
from typing import Protocol

from robocell.solvers.board import Board
from robocell.solvers.bounds.prover import Prover
from robocell.solvers.case import Case
from robocell.solvers.control import Control, Outcome, available_cores, wait_for
from robocell.solvers.settings import Settings

# With no clock to end it, the work on the bound grows with the budget.
_BUDGET_FOR_A_FINER_GRID = 500_000
_BUDGETS_FOR_MORE_EFFORT = (3_000_000, 15_000_000)
_EXACT_NODES_PER_ITERATION = 2
_TINY_LOT, _NODES_FOR_A_TINY_LOT = 12, 1_000_000
# The first search works alone for a moment: many lots are done by then.
_HEAD_START_SECONDS = 0.02


class Annealing(Protocol):
    board: Board

    @property
    def evaluations(self) -> int: ...

    def cool_for(self, iterations: int) -> None:
        """The seed alone decides the outcome."""

    def cool_in_time(self, number: int) -> None:
        """Runs on the calling thread until the time is up. Number 0 reports the progress."""

    def try_everything(self, iterations: int | None = None) -> None:
        """Searches all schedules of whole parts, as far as the budget and memory allow."""


def annealing_and_prover(
    case: Case, settings: Settings, control: Control
) -> tuple[Annealing, Prover]:
    """Each engine is imported only when it is needed, so that the other is never compiled."""
    if case.pair:
        from robocell.solvers.anneal.pair.search import PairAnnealing

        pair = PairAnnealing(case.pair, settings, control)
        for start in case.head_starts:
            pair.board.offer(start.score, start.draft)
        return pair, Prover(case, pair.board, pair.follow_flow)
    from robocell.solvers.anneal.general import GeneralAnnealing

    general = GeneralAnnealing(case, settings, control)
    for start in case.head_starts:
        general.shared.take_up(start)
    return general, Prover(case, general.board)


def compile_for(case: Case) -> None:
    """Runs each kernel that the case needs on a tiny lot, which compiles or loads it."""
    if case.pair:
        from robocell.solvers.anneal.pair import search as pair

        pair.compile_kernels()
    else:
        from robocell.solvers.anneal import general

        general.compile_for(case)
    Prover.compile_for(case)


def search(case: Case, settings: Settings, control: Control) -> Outcome:
    annealing, prover = annealing_and_prover(case, settings, control)
    if budget := settings.iteration_budget:
        # The stages take turns, so that no outcome depends on timing.
        prover.relax(
            1 + (budget >= _BUDGET_FOR_A_FINER_GRID), bisect(_BUDGETS_FOR_MORE_EFFORT, budget)
        )
        annealing.cool_for(budget)
        least_nodes = _NODES_FOR_A_TINY_LOT if case.problem.units <= _TINY_LOT else 0
        if least_nodes:
            annealing.try_everything(least_nodes // _EXACT_NODES_PER_ITERATION)
        prover.enumerate(max(budget * _EXACT_NODES_PER_ITERATION, least_nodes))
    else:
        run_against_the_clock(annealing, prover, settings.workers or available_cores())
    outcome = conclude(annealing, prover)
    if annealing.board.is_proven or control.stopped or prover.has_relaxed:
        return outcome
    note = "The time limit is short for this lot. A longer one should narrow the gap."
    return outcome._replace(notes=(note,))


def run_against_the_clock(annealing: Annealing, prover: Prover, workers: int) -> None:
    board = annealing.board

    def assist(number: int) -> None:
        board.closed.wait(_HEAD_START_SECONDS)
        if number == 1 and not board.is_over():
            prover.prove()
        if number < workers and not board.is_over():
            annealing.cool_in_time(number)

    with ThreadPoolExecutor(workers) as pool:
        assistants = [pool.submit(assist, number) for number in range(1, max(workers, 2))]
        try:
            annealing.cool_in_time(0)
            # The best schedule of whole parts can be known before the prover has tried splits.
            wait_for(assistants, board.is_over)
        finally:
            board.closed.set()
        for assistant in assistants:
            assistant.result()


def conclude(annealing: Annealing, prover: Prover) -> Outcome:
    board, latest = annealing.board, annealing.board.control.latest
    heat = (latest.temperature, latest.acceptance) if latest else (0.0, 0.0)
    figures = (annealing.evaluations, board.makespan, board.makespan, board.bound)
    board.control.report(1.0, *figures, *heat, board.draft)
    return board.outcome(annealing.evaluations + prover.nodes)
