"""Among loops for one line that are equally quick, the one with the fewest moves to teach."""

from fractions import Fraction

import numpy as np

from robocell.analysis.rate import kernels
from robocell.analysis.rate.graph import Graph
from robocell.analysis.rate.loops import Loop, loops_within
from robocell.problem.cell import INPUT
from robocell.solvers.engine.routing import NEVER

_EFFORT = 40_000_000
_MOST_PARTS_TRIED = 200
_PARKING = 0


def shortest_like(loop: Loop, graph: Graph | None) -> tuple[Loop, bool]:
    """A loop that is at least as quick, and whether none with fewer moves can be."""
    routing, pace = loop.routing, _pace(loop)
    parts = zip(range(_MOST_PARTS_TRIED), loops_within(routing, [*loop.moves] * 2), strict=False)
    as_quick = (part for _, part in parts if _pace(part) <= pace)
    loop = min([loop, *as_quick], key=lambda each: len(each.moves))
    moves_a_unit = 2 * (int(routing.layout.lines["length"][0]) + 1)
    if graph is None or len(loop.moves) == moves_a_unit:
        return loop, len(loop.moves) == moves_a_unit

    edges, layout = graph.edges, routing.layout
    is_raw_pick = edges["step"] * (1 - edges["is_place"]) == layout.lines["first"][0]
    is_parking = (edges["station"] == INPUT) & ~is_raw_pick
    tasks = np.where(is_parking, _PARKING, 2 * edges["step"] + edges["is_place"] - 1)
    least = np.full(moves_a_unit + 1, NEVER)
    np.minimum.at(least, tasks, edges["leg"] + edges["handling"])
    effort = np.array([_EFFORT])
    for length in range(moves_a_unit, len(loop.moves), 2):
        for units in range(length // moves_a_unit, 0, -1):
            parks, period = length - units * moves_a_unit, pace * units
            if parks and not is_parking.any():
                break
            left = np.array([[parks, *[units] * moves_a_unit], least])
            path, clocks = (
                np.zeros(length, np.int64),
                np.zeros((length + 3, layout.machines + 1), np.int64),
            )
            for path[0] in np.flatnonzero(is_raw_pick):
                outcome = kernels.find_loop(
                    graph, tasks, left, path, clocks, np.array(period.as_integer_ratio()), effort
                )
                if outcome == kernels.FOUND:
                    return Loop(routing, graph.moves(path)), True
                if outcome == kernels.PAUSED:
                    return loop, False
    return loop, True


def _pace(loop: Loop) -> Fraction:
    return loop.period / int(loop.units[0])
