"""Plays one gene with two machines, one gripper and no changeovers, just as any_cell would."""

from robocell.problem.cell import INPUT
from robocell.schedule.records import Ints
from robocell.solvers.anneal.kernels.genes import (
    CLEAR_SHIFT,
    CLOCKS,
    DURATION,
    LEAD_SHIFT,
    MACHINE_BITS,
    OCCUPIED,
    POSITION,
    TYPE_SHIFT,
)
from robocell.solvers.kernels.jit import helper
from robocell.solvers.kernels.shop import Shop

_OUTPUT = 3
_BOTH = 0b110
_CLEAR_OWN, _CLEAR_OTHER = 1 << CLEAR_SHIFT, 2 << CLEAR_SHIFT
_LEAD_OWN, _LEAD_OTHER = 1, 2


@helper
def play(shop: Shop, state: Ints, gene: int, loads_left: int) -> None:
    travel, position, occupied = shop.travel, state[POSITION], state[OCCUPIED]
    part_type, own = gene >> TYPE_SHIFT, gene & MACHINE_BITS
    lead = gene >> LEAD_SHIFT & MACHINE_BITS
    clock_1, clock_2 = state[CLOCKS + 1], state[CLOCKS + 2]
    if not loads_left:
        own, lead = 1, _last_lead(gene, lead)
        gene |= _CLEAR_OTHER
    elif shop.allowed[part_type] != _BOTH:
        own = shop.allowed[part_type] >> 1
    elif not own:
        own = 1 if 2 * clock_1 + (occupied >> 1 & 1) <= 2 * clock_2 + (occupied >> 2) else 2
    other = 3 - own
    own_clock, other_clock = (clock_1, clock_2) if own == 1 else (clock_2, clock_1)
    clear_other = gene & _CLEAR_OTHER and occupied >> other & 1
    now = 0
    if clear_other and (
        lead == _LEAD_OTHER or (lead != _LEAD_OWN and (other_clock, other) < (own_clock, own))
    ):
        now = max(travel[position, other], other_clock) + shop.to_unload[other]
        position, occupied, clear_other = _OUTPUT, occupied ^ 1 << other, 0
    if occupied >> own & 1:
        now = max(now + travel[position, own], own_clock) + shop.to_unload[own]
        position = _OUTPUT
    if clear_other:
        now = max(now + travel[position, other], other_clock) + shop.to_unload[other]
        position, occupied = _OUTPUT, occupied ^ 1 << other
    now += travel[position, INPUT]
    if loads_left:
        now += shop.to_load[own]
        state[POSITION], state[OCCUPIED] = own, occupied | 1 << own
        state[CLOCKS + own] = shop.times[part_type]
        state[CLOCKS + other] = max(other_clock - now, 0)
    state[DURATION] = now


@helper
def _last_lead(gene: int, lead: int) -> int:
    """At the finish, a machine that the gene names is emptied before one that it does not."""
    named = gene & (_CLEAR_OWN | _CLEAR_OTHER)
    if named == _CLEAR_OWN:
        return _LEAD_OWN
    if named == _CLEAR_OTHER:
        return _LEAD_OTHER
    return lead if named else 0
