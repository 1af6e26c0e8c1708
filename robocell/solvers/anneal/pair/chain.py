"""One annealing chain: its genes, and the arrays that the kernel works on."""

import numpy as np

from robocell.schedule.records import Ints
from robocell.solvers.anneal.pair.kernels import genes as gene
from robocell.solvers.anneal.pair.kernels import loop as kernels
from robocell.solvers.anneal.pair.kernels.decoder import play_all
from robocell.solvers.anneal.pair.kernels.loop import ACCEPTED, BEST, CURRENT, Walk
from robocell.solvers.instance import Instance
from robocell.solvers.kernels.chance import generator
from robocell.solvers.kernels.shop import empty_log, logged_moves, shop_of

# Genes to play between two looks at the clock: a few milliseconds.
_WORK_PER_CALL = 400_000
_RULE_SAMPLES = 512


class Decoder:
    """Turns genes into moves. It is not for use by two threads at once."""

    def __init__(self, instance: Instance) -> None:
        self.shop = shop_of(instance)
        self.states = np.zeros((instance.units + 2, gene.COLUMNS), np.int64)
        self._log = empty_log(instance)

    def makespan(self, genes: Ints) -> int:
        return play_all(self.shop, genes, self.states, self._log)

    def moves(self, genes: Ints) -> Ints:
        self.makespan(genes)
        return logged_moves(self._log).copy()


class Chain:
    def __init__(self, instance: Instance, start: Ints, seed: int, number: int) -> None:
        self._decoder = Decoder(instance)
        states = self._decoder.states
        self._walk = Walk(
            genes=start.copy(),
            states=states,
            scratch=states[0].copy(),
            best_genes=start.copy(),
            tally=np.full(3, np.iinfo(np.int64).max),
            rules=_sample_rules(np.random.default_rng([seed, number])),
            chance=generator(seed, number),
        )
        self.evaluations = 0
        self.acceptance = 0.0
        self.restart(start)

    @property
    def current(self) -> int:
        return int(self._walk.tally[CURRENT])

    @property
    def best(self) -> int:
        return int(self._walk.tally[BEST])

    @property
    def best_genes(self) -> Ints:
        return self._walk.best_genes

    def restart(self, genes: Ints) -> None:
        walk = self._walk
        walk.genes[:] = genes
        walk.tally[CURRENT] = self._decoder.makespan(walk.genes)
        if self.current < self.best:
            walk.tally[BEST], walk.best_genes[:] = self.current, genes

    def run(self, temperature: float, iterations: int) -> None:
        """Tries up to `iterations` edits, and fewer if they take more than a moment."""
        self._walk.tally[ACCEPTED] = 0
        tried = kernels.anneal(
            self._decoder.shop, self._walk, temperature, iterations, _WORK_PER_CALL
        )
        self.evaluations += tried
        self.acceptance = int(self._walk.tally[ACCEPTED]) / max(tried, 1)


def genes_of(types: Ints, machines: Ints | int, rules: Ints | int = 0) -> Ints:
    """The genes of these loads, and a plain one for the finish."""
    return np.append(types << gene.TYPE_SHIFT | machines | rules, 0).astype(np.int64)


def _sample_rules(random: np.random.Generator) -> Ints:
    """Rules for edits to draw from. Plain ones are the most common, as in good programmes."""

    def sometimes(chance: float) -> Ints:
        return (random.random(_RULE_SAMPLES) < chance).astype(np.int64)

    machines = random.integers(1, 3, _RULE_SAMPLES) * sometimes(0.8)
    leads = random.choice([0, gene.LEAD_OWN, gene.LEAD_OTHER], _RULE_SAMPLES)
    rules: Ints = machines | sometimes(0.6) * (
        gene.CLEAR_OTHER | sometimes(0.4) * gene.CLEAR_OWN | leads
    )
    return rules
