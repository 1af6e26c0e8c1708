"""Remembers explored nodes. One with the same layout and no earlier clock needs no second look."""

from typing import NamedTuple

from robocell.schedule.records import Ints
from robocell.solvers.exact.kernels.node import (
    CLOCKS,
    FINISHED_HELD,
    LOT_CODE,
    NOW,
    OCCUPIED,
    POSITION,
    RAW_HELD,
    SPLITTABLE,
    TYPES,
)
from robocell.solvers.kernels.jit import helper
from robocell.solvers.kernels.shop import Shop

# An entry's columns. The robot's clock and each machine's follow from TIMES on.
NEXT, LOT, LAYOUT, TIMES = range(4)


class Memo(NamedTuple):
    """A chained hash table, whose size is a power of two. Entry 0 holds the count in use.

    `types_matter` is 1 when a machine's future depends on the type that it had last.
    """

    buckets: Ints
    entries: Ints
    types_matter: int


@helper
def _clock(shop: Shop, node: Ints, machine: int) -> int:
    """A machine's clock, moved up as far as it can be without changing what may follow."""
    slack = 0 if node[OCCUPIED] >> machine & 1 else shop.longest_setup
    return int(max(node[CLOCKS + machine], node[NOW] - slack))


@helper
def is_dominated(shop: Shop, memo: Memo, node: Ints) -> bool:
    """Stores the node if it is not."""
    buckets, entries = memo.buckets, memo.entries
    layout = node[POSITION] | node[RAW_HELD] << 4 | node[FINISHED_HELD] << 6
    layout |= node[OCCUPIED] << 7 | node[SPLITTABLE] << 15
    for machine in range(1, shop.machines * memo.types_matter + 1):
        layout = layout * (len(shop.times) + 1) + node[TYPES + machine] + 1
    mixed = (node[LOT_CODE] * 0x2545F4914F6CDD1D + layout) * 0x5851F42D4C957F2D
    bucket = mixed >> 36 & (len(buckets) - 1)
    index, free = buckets[bucket], 0
    while index:
        if entries[index, LOT] == node[LOT_CODE] and entries[index, LAYOUT] == layout:
            least = most = node[NOW] - entries[index, TIMES]
            for machine in range(1, shop.machines + 1):
                later_by = _clock(shop, node, machine) - entries[index, TIMES + machine]
                least, most = min(least, later_by), max(most, later_by)
            if least >= 0:
                return True
            if most <= 0:
                free = index
        index = entries[index, NEXT]
    if not free:
        if entries[0, 0] == len(entries) - 1:
            # Forgetting costs only time, and keeps the memory capped.
            entries[0, 0] = 0
            for emptied in range(len(buckets)):
                buckets[emptied] = 0
        entries[0, 0] += 1
        free = entries[0, 0]
        entries[free, NEXT], buckets[bucket] = buckets[bucket], free
    entries[free, LOT], entries[free, LAYOUT], entries[free, TIMES] = (
        node[LOT_CODE],
        layout,
        node[NOW],
    )
    for machine in range(1, shop.machines + 1):
        entries[free, TIMES + machine] = _clock(shop, node, machine)
    return False
