"""Plays genes."""

from robocell.problem.cell import INPUT
from robocell.schedule.records import Ints
from robocell.solvers.anneal.pair.kernels.genes import (
    CLEAR_OTHER,
    CLEAR_OWN,
    CLOCKS,
    COLUMNS,
    DURATION,
    LEAD_OTHER,
    LEAD_OWN,
    MACHINE_BITS,
    OCCUPIED,
    POSITION,
    TYPE_SHIFT,
)
from robocell.solvers.kernels.jit import helper, kernel
from robocell.solvers.kernels.shop import Shop, record
from robocell.solvers.moves import DROP, FETCH, LOAD, UNLOAD

_OUTPUT = 3
_BOTH = 0b110


@helper
def _unloaded_at(shop: Shop, arrival: int, machine: int, clock: int, log: Ints | None) -> int:
    record(log, UNLOAD, machine, 0)
    record(log, DROP, _OUTPUT, 0)
    return int(max(arrival, clock) + shop.to_unload[machine])


@helper
def play(shop: Shop, state: Ints, gene: int, loads_left: int, log: Ints | None) -> None:
    """Moves the state on to the end of this gene's load or, with no loads left, of the lot."""
    travel, position, occupied = shop.travel, state[POSITION], state[OCCUPIED]
    part_type, own = gene >> TYPE_SHIFT, gene & MACHINE_BITS
    lead = gene & (LEAD_OWN | LEAD_OTHER)
    clock_1, clock_2 = state[CLOCKS + 1], state[CLOCKS + 2]
    if not loads_left:
        own, lead = 1, _last_lead(gene, lead)
        gene |= CLEAR_OTHER
    elif shop.allowed[part_type] != _BOTH:
        own = shop.allowed[part_type] >> 1
    elif not own:
        own = 1 if 2 * clock_1 + (occupied >> 1 & 1) <= 2 * clock_2 + (occupied >> 2) else 2
    other = 3 - own
    own_clock, other_clock = (clock_1, clock_2) if own == 1 else (clock_2, clock_1)
    clear_other = gene & CLEAR_OTHER and occupied >> other & 1
    now = 0
    if clear_other and (
        lead == LEAD_OTHER or (lead != LEAD_OWN and (other_clock, other) < (own_clock, own))
    ):
        now = _unloaded_at(shop, travel[position, other], other, other_clock, log)
        position, occupied, clear_other = _OUTPUT, occupied ^ 1 << other, 0
    if occupied >> own & 1:
        now = _unloaded_at(shop, now + travel[position, own], own, own_clock, log)
        position = _OUTPUT
    if clear_other:
        now = _unloaded_at(shop, now + travel[position, other], other, other_clock, log)
        position, occupied = _OUTPUT, occupied ^ 1 << other
    now += travel[position, INPUT]
    if loads_left:
        now += shop.to_load[own]
        record(log, FETCH, INPUT, 0)
        record(log, LOAD, own, part_type)
        state[POSITION], state[OCCUPIED] = own, occupied | 1 << own
        state[CLOCKS + own] = shop.times[part_type]
        state[CLOCKS + other] = max(other_clock - now, 0)
    state[DURATION] = now


@helper
def _last_lead(gene: int, lead: int) -> int:
    """At the finish, a machine that the gene names is emptied before one that it does not."""
    named = gene & (CLEAR_OWN | CLEAR_OTHER)
    if named == CLEAR_OWN:
        return LEAD_OWN
    if named == CLEAR_OTHER:
        return LEAD_OTHER
    return lead if named else 0


@kernel
def play_all(shop: Shop, genes: Ints, states: Ints, log: Ints) -> int:
    """Fills in the state after each gene, logs the moves and returns the makespan."""
    log[0, 0] = makespan = 0
    for slot in range(len(genes)):
        for column in range(COLUMNS):
            states[slot + 1, column] = states[slot, column]
        play(shop, states[slot + 1], genes[slot], len(genes) - 1 - slot, log)
        makespan += states[slot + 1, DURATION]
    return makespan
