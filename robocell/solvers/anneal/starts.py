"""Programmes for the tuned annealing to start from."""

import numpy as np

from robocell.schedule.records import Ints
from robocell.solvers.anneal.chain import Decoder, genes_of
from robocell.solvers.anneal.kernels.batches import Dispatcher, dispatch
from robocell.solvers.anneal.kernels.genes import ANY_MACHINE
from robocell.solvers.control import Stop
from robocell.solvers.instance import Instance
from robocell.solvers.moves import LOAD

_GENES_FOR_BATCHING = 2_000_000
_MOST_BATCH_TRIALS = 200


def best_start(instance: Instance, lpt: Ints, seed: int, stop: Stop) -> tuple[Ints, int]:
    """The best of LPT, an even mix of the types and, with changeovers, whole batches."""
    decoder, loads = Decoder(instance), lpt[lpt[:, 0] == LOAD]
    starts = [genes_of(loads[:, 2], loads[:, 1]), genes_of(_even_mix(instance), ANY_MACHINE)]
    if instance.setups.any():
        starts.append(batch_genes(instance, decoder, np.random.default_rng(seed), stop))
    makespan, index = min((decoder.makespan(genes), index) for index, genes in enumerate(starts))
    return starts[index], makespan


def _even_mix(instance: Instance) -> Ints:
    """Spreads each type over the lot, so long parts cover for the robot's work on short ones."""
    counts = instance.counts
    types = np.repeat(np.arange(len(counts)), counts)
    rank = np.arange(len(types)) - np.searchsorted(types, types)
    # Multiples of the golden ratio fill the interval evenly, which interleaves single units too.
    offset = (types * (5**0.5 - 1) / 2) % 1
    mixed: Ints = types[np.argsort((rank + offset) / counts[types], kind="stable")]
    return mixed


def batch_genes(
    instance: Instance, decoder: Decoder, random: np.random.Generator, stop: Stop
) -> Ints:
    """Climbs over the order in which the machines take up whole types."""
    types = len(instance.counts)
    genes = np.zeros(instance.units + 1, np.int64)
    work = Dispatcher(genes, instance.counts.copy(), decoder.states[0].copy())

    def makespan_of(order: Ints) -> int:
        work.left[:], work.state[:] = instance.counts, 0
        return dispatch(decoder.shop, order, work)

    order = np.argsort(-instance.times * instance.counts, kind="stable")
    best = makespan_of(order)
    for _ in range(min(_GENES_FOR_BATCHING // instance.units, _MOST_BATCH_TRIALS, 4 * types**3)):
        if stop():
            break
        trial = order.copy()
        for first, second in random.integers(types, size=(random.integers(1, 4), 2)):
            trial[first], trial[second] = trial[second], trial[first]
        if (makespan := makespan_of(trial)) <= best:
            order, best = trial, makespan
    makespan_of(order)
    return genes
