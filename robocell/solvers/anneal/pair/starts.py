"""Programmes for the chains to start from."""

from robocell.schedule.records import Ints
from robocell.solvers.anneal.pair.chain import Decoder, genes_of
from robocell.solvers.anneal.pair.kernels.genes import ANY_MACHINE
from robocell.solvers.instance import Instance, even_mix
from robocell.solvers.moves import LOAD


def best_start(instance: Instance, lpt: Ints) -> tuple[Ints, int]:
    """The better of LPT and an even mix of the types, with its makespan."""
    decoder, loads = Decoder(instance), lpt[lpt[:, 0] == LOAD]
    starts = [genes_of(loads[:, 2], loads[:, 1]), genes_of(even_mix(instance.counts), ANY_MACHINE)]
    makespan, index = min((decoder.makespan(genes), index) for index, genes in enumerate(starts))
    return starts[index], makespan
