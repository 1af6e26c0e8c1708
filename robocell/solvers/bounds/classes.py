"""Groups many part types into few, so that a linear programme stays small."""

from typing import NamedTuple

import numpy as np

from robocell.schedule.records import Ints
from robocell.solvers.instance import Instance


class Classes(NamedTuple):
    """A class has the shortest time of its types, and may run wherever one of them may."""

    times: Ints
    counts: Ints
    allowed: Ints
    class_of_type: Ints


def classes_of(instance: Instance, most: int) -> Classes:
    times, allowed = instance.times, instance.allowed
    restrictions = np.unique(allowed, return_inverse=True)[1]
    if restrictions.max() >= most // 2:
        restrictions[:] = 0
    width = instance.tick
    while True:
        keys = times // width * most + restrictions
        distinct, class_of_type = np.unique(keys, return_inverse=True)
        if len(distinct) <= most:
            break
        width = max(width * 5 // 4 + 1, int(np.ptp(times)) // (4 * most))
    shortest, anywhere = np.full(len(distinct), times.max()), np.zeros(len(distinct), np.int64)
    np.minimum.at(shortest, class_of_type, times)
    np.bitwise_or.at(anywhere, class_of_type, allowed)
    counts = np.bincount(class_of_type, instance.counts).astype(np.int64)
    return Classes(shortest, counts, anywhere, class_of_type)
