"""The neighbourhoods. Each edits the genes in place and can be undone."""

from robocell.schedule.records import Ints
from robocell.solvers.anneal.pair.kernels.genes import MACHINE_BITS, RULE_BITS
from robocell.solvers.kernels.chance import Generator, below
from robocell.solvers.kernels.jit import helper

TOGGLE_BITS, ROTATE, REVERSE, EXCHANGE_MACHINES = range(4)

# The kind, two slots, and an argument for each.
Edit = tuple[int, int, int, int, int]

_NEAR = 6
_FAR = 120


@helper
def _partner(slot: int, loads: int, reach: int, chance: Generator) -> int:
    low, high = max(slot - reach, 0), min(slot + reach + 1, loads)
    return low + below(chance, high - low)


@helper
def choose_edit(genes: Ints, rules: Ints, chance: Generator) -> Edit:
    loads = len(genes) - 1
    kind = below(chance, 100)
    if kind < 22:
        slot = below(chance, loads + 1)
        fields = MACHINE_BITS if kind < 6 else RULE_BITS ^ MACHINE_BITS if kind < 14 else RULE_BITS
        change = (genes[slot] ^ rules[below(chance, len(rules))]) & fields
        neighbour, follow_up = slot, 0
        if kind >= 17 and slot < loads:
            neighbour = slot + 1
            follow_up = (genes[neighbour] ^ rules[below(chance, len(rules))]) & RULE_BITS
        return TOGGLE_BITS, slot, neighbour, change, follow_up
    slot = below(chance, loads)
    reach = _NEAR if below(chance, 2) else loads if kind < 66 else _FAR
    partner = _partner(slot, loads, reach, chance)
    first, second = min(slot, partner), max(slot, partner)
    if kind < 66:
        # Swapping is toggling the bits that differ: the types alone, or the whole genes.
        change = (genes[first] ^ genes[second]) & (~RULE_BITS if kind < 60 else -1)
        return TOGGLE_BITS, first, second, change, change
    if kind < 86:
        span = second - first
        block = 1 + below(chance, min(span, 3) if kind < 80 else span)
        return ROTATE, first, second, block if slot < partner else span + 1 - block, 0
    if kind < 92:
        return REVERSE, first, second, ~RULE_BITS if kind < 89 else -1, 0
    if kind >= 98:
        second = min(first + _FAR, loads - 1)
    return EXCHANGE_MACHINES, first, second, 1, 2


@helper
def _reverse(genes: Ints, first: int, last: int, fields: int) -> None:
    while first < last:
        change = (genes[first] ^ genes[last]) & fields
        genes[first] ^= change
        genes[last] ^= change
        first, last = first + 1, last - 1


@helper
def apply_edit(genes: Ints, edit: Edit) -> bool:
    """Returns False for an edit that plainly changes nothing."""
    kind, first, second, one, another = edit
    if kind == TOGGLE_BITS:
        genes[first] ^= one
        genes[second] ^= another
        return (one | another) != 0
    if kind == EXCHANGE_MACHINES:
        for slot in range(first, second + 1):
            machine = genes[slot] & MACHINE_BITS
            genes[slot] ^= (one ^ another) * ((machine == one) | (machine == another))
        return True
    if kind == ROTATE:
        _reverse(genes, first, first + one - 1, -1)
        _reverse(genes, first + one, second, -1)
        one = -1
    _reverse(genes, first, second, one)
    return first != second


@helper
def undo_edit(genes: Ints, edit: Edit) -> None:
    kind, first, second, one, another = edit
    if kind == ROTATE:
        one = second - first + 1 - one
    apply_edit(genes, (kind, first, second, one, another))


@helper
def edited_ranges(edit: Edit) -> tuple[int, int, int, int]:
    """The start and end of two ranges of slots that hold every change."""
    kind, first, second, _, _ = edit
    return first, (first if kind == TOGGLE_BITS else second) + 1, second, second + 1
