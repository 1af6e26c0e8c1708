"""Writes the genes of a programme that runs types in whole batches."""

from typing import NamedTuple

from robocell.schedule.records import Ints
from robocell.solvers.anneal.kernels.any_cell import play
from robocell.solvers.anneal.kernels.genes import CLOCKS, DURATION, OCCUPIED, TYPE_SHIFT
from robocell.solvers.kernels.jit import helper, kernel
from robocell.solvers.kernels.shop import Shop

_NONE = -1
# How many types to look through for one that a machine may run, which keeps the time linear.
_LOOK_AHEAD = 64


class Dispatcher(NamedTuple):
    genes: Ints
    left: Ints
    state: Ints


@helper
def _running(shop: Shop, state: Ints, part_type: int) -> int:
    machines = 0
    for machine in range(1, shop.machines + 1):
        machines += state[CLOCKS + shop.machines + machine] == part_type + 1
    return machines


@helper
def _next_type(shop: Shop, order: Ints, first: int, work: Dispatcher, machine: int) -> int:
    """The machine's own type; else the first that nobody runs; else the one most worth joining."""
    own = work.state[CLOCKS + shop.machines + machine] - 1
    if own != _NONE and work.left[own]:
        return int(own)
    choice, best_gain = _NONE, 0
    for index in range(first, min(first + _LOOK_AHEAD, len(order))):
        part_type = order[index]
        if work.left[part_type] and shop.allowed[part_type] >> machine & 1:
            running = _running(shop, work.state, part_type)
            if not running:
                return int(part_type)
            cycle = shop.times[part_type] + shop.to_load[machine] + shop.to_unload[machine]
            gain = work.left[part_type] * cycle // running - shop.setups[part_type] * (own != _NONE)
            if gain > best_gain:
                choice, best_gain = part_type, gain
    return choice


@kernel
def dispatch(shop: Shop, order: Ints, work: Dispatcher) -> int:
    """Serves the machine that is ready first, again and again. Returns the makespan."""
    genes, left, state = work
    makespan = first = 0
    for slot in range(len(genes)):
        loads_left = len(genes) - 1 - slot
        while first < len(order) and not left[order[first]]:
            first += 1
        gene, earliest = 0, 1 << 62
        for machine in range(1, shop.machines + 1 if loads_left else 0):
            ready = 2 * state[CLOCKS + machine] + (state[OCCUPIED] >> machine & 1)
            part_type = _next_type(shop, order, first, work, machine) if ready < earliest else _NONE
            if part_type != _NONE:
                gene, earliest = part_type << TYPE_SHIFT | machine, ready
        if loads_left:
            left[gene >> TYPE_SHIFT] -= 1
        genes[slot] = gene
        play(shop, state, gene, loads_left, None)
        makespan += state[DURATION]
    return makespan
