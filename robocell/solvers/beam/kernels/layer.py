"""A layer: states after equally many moves, of which none dominates a later one."""

from typing import NamedTuple

import numpy as np

from robocell.schedule.records import Ints
from robocell.solvers.engine.kernels.rules import has
from robocell.solvers.engine.routing import Layout, Record, Table
from robocell.solvers.kernels.jit import helper

# A state's stock has these counts for each step of the stretch that is searched.
TO_PICK, TO_PLACE, PARKED = range(3)
COUNTS = 3
NO_NODE = -1
_MIXER = 0x5851F42D4C957F2D

# `trail` leads back to the first state, and `next` to another in the same bucket.
# `stock_key` stands for what has left the input.
LINK = np.dtype([(name, np.int64) for name in ("trail", "next", "stock_key", "key")])


class Layer(NamedTuple):
    """A chained hash table of states, with a power of two of buckets."""

    nodes: Table
    stocks: Table
    links: Table
    buckets: Ints


@helper
def mixed(key: int, value: int) -> int:
    key = (key ^ value) * _MIXER
    return key ^ key >> 29


@helper
def settle_clocks(layout: Layout, node: Record) -> None:
    """Moves clocks up as far as changes nothing that can follow, so that more states compare."""
    for machine in range(1, layout.machines + 1):
        if has(node.occupied, machine) or not has(layout.with_setups, machine):
            node.clock[machine] = max(node.clock[machine], node.now)


@helper
def _dominates(layout: Layout, one: Record, other: Record) -> bool:
    if one.now > other.now or one.lateness > other.lateness or one.changeovers > other.changeovers:
        return False
    for machine in range(1, layout.machines + 1):
        if one.clock[machine] > other.clock[machine]:
            return False
    is_same_night = one.tray_refilled == other.tray_refilled
    return bool(
        one.tray_refilled <= other.now or (is_same_night and one.tray_used <= other.tray_used)
    )


@helper
def _have_same_units(layout: Layout, layer: Layer, first: int, second: int) -> bool:
    one, other = layer.nodes[first], layer.nodes[second]
    differences = one.position ^ other.position | one.held ^ other.held
    differences |= one.also_held ^ other.also_held
    for machine in range(1, layout.machines + 1):
        differences |= one.content[machine] ^ other.content[machine]
        differences |= one.family[machine] ^ other.family[machine]
    for column in range(layer.stocks.shape[1]):
        differences |= layer.stocks[first, column] ^ layer.stocks[second, column]
    return not differences


@helper
def admit(layout: Layout, layer: Layer, index: int) -> bool:
    """Enters the state at `index` in the table, unless one that is there dominates it."""
    node, link = layer.nodes[index], layer.links[index]
    key = mixed(mixed(link.stock_key, node.position), node.held << 24 | node.also_held)
    for machine in range(1, layout.machines + 1):
        key = mixed(key, node.content[machine] << 24 | node.family[machine])
    bucket = key & len(layer.buckets) - 1
    rival = layer.buckets[bucket]
    while rival != NO_NODE:
        if (
            layer.links[rival].key == key
            and _dominates(layout, layer.nodes[rival], node)
            and _have_same_units(layout, layer, rival, index)
        ):
            return False
        rival = layer.links[rival].next
    link.key, link.next, layer.buckets[bucket] = key, layer.buckets[bucket], index
    return True


@helper
def empty_buckets(layer: Layer, size: int) -> None:
    for index in range(size):
        layer.buckets[layer.links[index].key & len(layer.buckets) - 1] = NO_NODE
