"""A binary heap of candidates, lowest rank first. Only the best few are ever taken out."""

import numpy as np

from robocell.solvers.engine.routing import Table
from robocell.solvers.kernels.jit import helper, subroutine

CANDIDATE = np.dtype([("rank", np.float64), ("parent", np.int32), ("move", np.int32)])


@subroutine
def _sink(heap: Table, size: int, index: int) -> None:
    rank, parent, move = heap[index].rank, heap[index].parent, heap[index].move
    while 2 * index + 1 < size:
        child = 2 * index + 1
        child += child + 1 < size and heap[child + 1].rank < heap[child].rank
        if heap[child].rank >= rank:
            break
        heap[index] = heap[child]
        index = child
    heap[index].rank, heap[index].parent, heap[index].move = rank, parent, move


@helper
def order_heap(heap: Table, size: int) -> None:
    for index in range(size // 2 - 1, -1, -1):
        _sink(heap, size, index)


@helper
def take_best(heap: Table, size: int) -> tuple[int, int]:
    """Its parent and move. The heap is then one smaller."""
    best = heap[0].parent, heap[0].move
    heap[0] = heap[size - 1]
    _sink(heap, size - 1, 0)
    return best
