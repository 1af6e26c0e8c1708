"""The tuned annealing: chains on every core, with the prover beside them."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from math import inf

import numpy as np

from robocell.problem.model import Problem
from robocell.problem.values import MS_PER_SECOND
from robocell.schedule.records import Ints
from robocell.solvers.anneal.chain import Chain, Decoder
from robocell.solvers.anneal.cooling import CoolingPlan
from robocell.solvers.anneal.starts import batch_genes, best_start
from robocell.solvers.board import Board
from robocell.solvers.bounds.prover import Prover
from robocell.solvers.bounds.simple import simple_bound
from robocell.solvers.control import Control, Outcome, available_cores
from robocell.solvers.coverage import exact_unit_limit
from robocell.solvers.exact.branch_and_bound import BranchAndBound
from robocell.solvers.instance import Instance
from robocell.solvers.lpt.rule import lpt_moves
from robocell.solvers.moves import timed_schedule
from robocell.solvers.settings import Settings

# A fixed number, so that an iteration budget means the same on any computer.
_REPEATABLE_CHAINS = 4
# With no clock to end it, the work on the bound grows with the budget.
_BUDGET_FOR_A_FINER_GRID = 500_000
_EXACT_NODES_PER_ITERATION = 2
_TINY_LOT, _NODES_FOR_A_TINY_LOT = 12, 1_000_000
# The first chain works alone for a moment: many lots are done by then.
_HEAD_START_SECONDS = 0.02
_FIRST_RATE_GUESS = 2e6
_SCOUTING_SHARE = 0.4
_SCOUTING_PER_UNIT = 200


def compile_for(instance: Instance) -> None:
    """Runs each kernel that the instance needs on one unit, which compiles or loads it."""
    part = max(instance.problem.parts, key=lambda part: part.setup)
    sample = Instance.of(Problem([replace(part, quantity=1)], instance.problem.cell))
    start, _ = best_start(sample, lpt_moves(sample)[0], 0, lambda: False)
    Chain(sample, start, 0, 0).run(1.0, 0)
    if instance.units <= exact_unit_limit(instance):
        BranchAndBound(sample, splits=False).explore(0, 0)


def search(instance: Instance, settings: Settings, control: Control) -> Outcome:
    annealing = Annealing(instance, settings, control)
    if settings.iteration_budget:
        annealing.run_repeatably(settings.iteration_budget)
    else:
        annealing.run_against_the_clock()
    outcome = annealing.outcome()
    is_proven = outcome.schedule.makespan_ms == outcome.lower_bound
    if is_proven or control.stopped or annealing.prover.has_relaxed:
        return outcome
    note = "The time limit is short for this lot. A longer one should narrow the gap."
    return outcome._replace(notes=(note,))


class Annealing:
    def __init__(self, instance: Instance, settings: Settings, control: Control) -> None:
        self.instance, self.settings, self.control = instance, settings, control
        moves, makespan = lpt_moves(instance)
        self.board = Board(control, moves, makespan, simple_bound(instance))
        self.board.lead = best_start(instance, moves, settings.seed, self.board.is_over)
        self._offer(*self.board.lead)
        self.prover = Prover(instance, self.board)
        self.workers = settings.workers or available_cores()
        self.chains: dict[int, Chain] = {}

    @property
    def evaluations(self) -> int:
        return 1 + sum(chain.evaluations for chain in list(self.chains.values()))

    def outcome(self) -> Outcome:
        latest = self.control.latest
        temperature, acceptance = (latest.temperature, latest.acceptance) if latest else (0.0, 0.0)
        self._report(1.0, self.board.makespan, temperature, acceptance)
        schedule = timed_schedule(self.instance, self.board.moves)
        return Outcome(schedule, self.board.bound, self.evaluations + self.prover.nodes)

    def run_against_the_clock(self) -> None:
        def assist(number: int) -> None:
            self.board.closed.wait(_HEAD_START_SECONDS)
            if number == 1 and not self.board.is_over():
                self.prover.prove()
            if number < self.workers and not self.board.is_over():
                self._cool_in_time(number)

        with ThreadPoolExecutor(self.workers) as pool:
            assistants = [pool.submit(assist, number) for number in range(1, max(self.workers, 2))]
            try:
                self._cool_in_time(0)
            finally:
                self.board.closed.set()
            for assistant in assistants:
                assistant.result()

    def run_repeatably(self, budget: int) -> None:
        """The same stages one after the other, so that no outcome depends on timing."""
        self.prover.relax(grids=1 + (budget >= _BUDGET_FOR_A_FINER_GRID))
        self.cool_for(budget)
        least_nodes = _NODES_FOR_A_TINY_LOT if self.instance.units <= _TINY_LOT else 0
        self.prover.enumerate(max(budget * _EXACT_NODES_PER_ITERATION, least_nodes))

    def cool_for(self, iterations: int) -> None:
        board, count = self.board, min(_REPEATABLE_CHAINS, iterations)
        if board.is_over():
            return
        chains = [self._new_chain(number) for number in range(count)]

        def cool(number: int) -> None:
            chain, share = chains[number], (iterations + number) // count
            self._scout(chain, number, lambda: chain.evaluations / share, share)
            scouted = chain.evaluations
            plan = CoolingPlan(self.instance, self.settings.cooling, max(share - scouted, 1))
            # The lowest chain to meet the bound wins, so a chain may stop only for one below it.
            while chain.evaluations < share and not self.control.should_stop():
                if any(other.best <= board.bound for other in chains[: number + 1]):
                    return
                temperature, step = plan.advance(
                    chain, (chain.evaluations - scouted) / (share - scouted)
                )
                chain.run(temperature, min(max(int(step * share), 1), share - chain.evaluations))
                if all(other.evaluations >= iterations // count for other in chains[:number]):
                    done = self.evaluations / iterations
                    self._report_chain(done, chain, temperature)

        with ThreadPoolExecutor(self.workers) as pool:
            list(pool.map(cool, range(count)))
        for chain in chains:
            self._offer(chain.best_genes, chain.best)

    def _cool_in_time(self, number: int) -> None:
        board, control = self.board, self.control
        chain = self._new_chain(number)
        self._scout(chain, number, lambda: 1.0 if board.is_over() else control.time_spent)
        self._offer(chain.best_genes, chain.best)
        started, scouted = control.elapsed, chain.evaluations
        seconds = max(control.search_seconds - started, 1e-6)
        plan = CoolingPlan(self.instance, self.settings.cooling, _FIRST_RATE_GUESS * seconds)
        while not board.is_over():
            if board.lead and board.lead[1] < chain.best:
                chain.restart(board.lead[0])
            spent = max(control.elapsed - started, 1e-9)
            rate = (chain.evaluations - scouted) / spent or _FIRST_RATE_GUESS
            temperature, step = plan.advance(chain, spent / seconds)
            chain.run(temperature, max(int(step * seconds * rate), 1))
            self._offer(chain.best_genes, chain.best)
            if number == 0:
                self._report_chain(0.0, chain, temperature)

    def _scout(
        self, chain: Chain, number: int, spent: Callable[[], float], most: float = inf
    ) -> None:
        """Edits cannot move whole batches, so with changeovers, several batch plans get a try."""
        instance, settings = self.instance, self.settings
        iterations = _SCOUTING_PER_UNIT * instance.units
        if settings.cooling or not instance.setups.any() or iterations > most * _SCOUTING_SHARE:
            return
        decoder, random = Decoder(instance), np.random.default_rng([settings.seed, number])
        temperatures = CoolingPlan(instance, None, iterations).quench
        while (
            spent() < _SCOUTING_SHARE
            and chain.best > self.board.bound
            and not self.control.should_stop()
        ):
            chain.restart(batch_genes(instance, decoder, random, self.control.should_stop))
            for temperature in temperatures:
                chain.run(temperature, iterations // len(temperatures))
            if number == 0:
                self._report_chain(0.0, chain, temperatures[-1])
        chain.restart(chain.best_genes)

    def _new_chain(self, number: int) -> Chain:
        assert self.board.lead
        self.chains[number] = Chain(self.instance, self.board.lead[0], self.settings.seed, number)
        return self.chains[number]

    def _offer(self, genes: Ints, makespan: int) -> None:
        if makespan < self.board.makespan:
            kept = genes.copy()
            self.board.offer(makespan, lambda: Decoder(self.instance).moves(kept))

    def _report_chain(self, fraction: float, chain: Chain, temperature: float) -> None:
        self._report(fraction, chain.current, temperature / MS_PER_SECOND, chain.acceptance)

    def _report(self, fraction: float, current: int, temperature: float, acceptance: float) -> None:
        best = min([self.board.makespan, *(chain.best for chain in list(self.chains.values()))])
        self.control.report(
            fraction, self.evaluations, current, best, self.board.bound, temperature, acceptance
        )
