"""Chains over genes, on every core."""

from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial

from robocell.problem.values import MS_PER_SECOND
from robocell.schedule.records import Ints, Schedule, Score
from robocell.solvers.anneal.pair.chain import Chain, Decoder
from robocell.solvers.anneal.pair.cooling import CoolingPlan
from robocell.solvers.anneal.pair.starts import best_start
from robocell.solvers.anneal.pair.tour import tour_genes
from robocell.solvers.board import Board
from robocell.solvers.bounds.flow import Flow
from robocell.solvers.bounds.simple import simple_bound
from robocell.solvers.case import SAMPLE
from robocell.solvers.control import Control, available_cores, wait_for
from robocell.solvers.instance import Instance
from robocell.solvers.lpt.single_parts import lpt_moves
from robocell.solvers.moves import timed_schedule
from robocell.solvers.settings import Settings

# A fixed number, so that an iteration budget means the same on any computer.
_REPEATABLE_CHAINS = 4
_FIRST_RATE_GUESS = 2e6


@cache
def compile_kernels() -> None:
    sample = Instance.of(SAMPLE)
    Chain(sample, best_start(sample, lpt_moves(sample)[0])[0], 0, 0).run(1.0, 0)


class PairAnnealing:
    def __init__(self, instance: Instance, settings: Settings, control: Control) -> None:
        self.instance, self.settings, self.control = instance, settings, control
        moves, makespan = lpt_moves(instance)
        lpt = partial(timed_schedule, instance, moves)
        self.board = Board(control, Score(0, makespan, 0), lpt, simple_bound(instance))
        # Genes that the chains take up if they have nothing better, with their makespan.
        self._lead = best_start(instance, moves)
        self._offer(*self._lead)
        self._reported = (self.board.makespan, self.board.draft)
        self._chains: dict[int, Chain] = {}

    @property
    def evaluations(self) -> int:
        return 1 + sum(chain.evaluations for chain in list(self._chains.values()))

    def follow_flow(self, flow: Flow) -> None:
        genes = tour_genes(self.instance, flow, self.board.is_over)
        if genes is not None:
            tour = (genes, Decoder(self.instance).makespan(genes))
            self._lead = min(self._lead, tour, key=lambda lead: lead[1])
            self._offer(*tour)

    def cool_for(self, iterations: int) -> None:
        board, count = self.board, min(_REPEATABLE_CHAINS, iterations)
        if board.is_over():
            return
        chains = [self._new_chain(number) for number in range(count)]

        def cool(number: int) -> None:
            chain, share = chains[number], (iterations + number) // count
            plan = CoolingPlan(self.instance, self.settings.cooling, share)
            # The lowest chain to meet the bound wins, so a chain may stop only for one below it.
            while chain.evaluations < share and not board.is_called_off():
                if any(other.best <= board.bound for other in chains[: number + 1]):
                    return
                temperature, step = plan.advance(chain, chain.evaluations / share)
                chain.run(temperature, min(max(int(step * share), 1), share - chain.evaluations))
                if all(other.evaluations >= iterations // count for other in chains[:number]):
                    self._report(self.evaluations / iterations, chain, temperature)

        with ThreadPoolExecutor(self.settings.workers or available_cores()) as pool:
            try:
                wait_for([pool.submit(cool, number) for number in range(count)])
            except BaseException:
                board.closed.set()
                raise
        for chain in chains:
            self._offer(chain.best_genes, chain.best)

    def cool_in_time(self, number: int) -> None:
        board, control = self.board, self.control
        chain, started = self._new_chain(number), control.elapsed
        seconds = max(control.search_seconds - started, 1e-6)
        plan = CoolingPlan(self.instance, self.settings.cooling, _FIRST_RATE_GUESS * seconds)
        while not board.is_over():
            if self._lead[1] < chain.best:
                chain.restart(self._lead[0])
            spent = max(control.elapsed - started, 1e-9)
            rate = chain.evaluations / spent or _FIRST_RATE_GUESS
            temperature, step = plan.advance(chain, spent / seconds)
            chain.run(temperature, max(int(step * seconds * rate), 1))
            self._offer(chain.best_genes, chain.best)
            if number == 0:
                self._report(0.0, chain, temperature)

    def try_everything(self, iterations: int | None = None) -> None:
        """That is left to the prover's branch and bound."""

    def _new_chain(self, number: int) -> Chain:
        self._chains[number] = Chain(self.instance, self._lead[0], self.settings.seed, number)
        return self._chains[number]

    def _offer(self, genes: Ints, makespan: int) -> None:
        if makespan < self.board.makespan:
            self.board.offer(Score(0, makespan, 0), partial(self._schedule, genes.copy()))

    def _schedule(self, genes: Ints) -> Schedule:
        return timed_schedule(self.instance, Decoder(self.instance).moves(genes))

    def _report(self, fraction: float, chain: Chain, temperature: float) -> None:
        """With a budget, the chains' schedules reach the board only at the end, in their order."""
        board, seconds = self.board, temperature / MS_PER_SECOND
        best, draft = board.makespan, board.draft
        if chain.best < min(best, self._reported[0]):
            self._reported = (chain.best, partial(self._schedule, chain.best_genes.copy()))
        if self._reported[0] < best:
            best, draft = self._reported
        figures = (chain.current, best, board.bound, seconds, chain.acceptance)
        self.control.report(fraction, self.evaluations, *figures, draft)
