"""Every way in which units can stand in the cell, and the moves between them. It has no clocks."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from robocell.analysis.rate.loops import Move
from robocell.problem.cell import INPUT
from robocell.schedule.records import Ints
from robocell.solvers.control import Stop
from robocell.solvers.engine.routing import NOTHING, Routing, Table

_MOST_NODES = 40_000
# `leg` is the travel to the station, and `machining` what the move starts there.
EDGE = np.dtype(
    [(n, np.int64) for n in (*Move._fields, "source", "target", "leg", "handling", "machining")]
)


class Graph(NamedTuple):
    """Node 0 is the empty cell. A node's edges are those from `firsts[node]` to the next node's.

    `reach` is by node and station: the least time until the robot is there, or 0 if there is
    no machine with a unit in it.
    """

    firsts: Ints
    edges: Table
    reach: Ints

    def moves(self, path: Ints) -> list[Move]:
        return [Move(*move) for move in self.edges[list(Move._fields)][path].tolist()]


# The robot's station, the held units, the parked ones, and the unit on each station.
_Node = tuple[int, tuple[int, ...], tuple[int, ...], tuple[int, ...]]


def graph_of(routing: Routing, lines: Sequence[int], parking: int, stop: Stop) -> Graph | None:
    """For units of these lines. None if it is too large."""
    layout, rules = routing.layout, _Rules(routing, lines, parking)
    choices = routing.may_run[np.isin(layout.steps["line"], lines), 1:-1].sum(axis=0)
    if np.prod(choices + 1.0) * layout.grippers * (parking + 4) > _MOST_NODES:
        return None
    nodes: list[_Node] = [(INPUT, (), (), (NOTHING,) * len(layout.handling))]
    numbers, rows = {nodes[0]: 0}, []
    for source, node in enumerate(nodes):
        if len(nodes) > _MOST_NODES or (source % 1000 == 999 and stop()):
            return None
        for is_place, step, after in rules.moves_from(node):
            target = numbers.setdefault(after, len(nodes))
            if target == len(nodes):
                nodes.append(after)
            rows.append((is_place, step, after[0], source, target, 0, 0, 0))
    edges = np.array(rows, EDGE)
    positions, contents = np.array([n[0] for n in nodes]), np.array([n[3] for n in nodes])
    can_empty = np.array([not (n[1] or n[2] or any(n[3])) for n in nodes])
    while not can_empty[leading_there := edges["source"][can_empty[edges["target"]]]].all():
        can_empty[leading_there] = True
    edges = edges[can_empty[edges["target"]]]
    edges["leg"] = layout.travel[positions[edges["source"]], edges["station"]]
    edges["handling"] = layout.handling[edges["station"]]
    edges["machining"] = layout.times[edges["step"], edges["station"]] * edges["is_place"]
    firsts = np.searchsorted(edges["source"], np.arange(len(nodes) + 1))
    return Graph(firsts, edges, routing.shortest_travel[positions] * (contents != NOTHING))


class _Rules:
    def __init__(self, routing: Routing, lines: Sequence[int], parking: int) -> None:
        layout = routing.layout
        self._grippers, self._parking, self._output = layout.grippers, parking, layout.machines + 1
        self._raw: list[int] = layout.lines["first"][list(lines)].tolist()
        self._stations = [np.flatnonzero(row).tolist() for row in routing.may_run]

    def moves_from(self, node: _Node) -> Iterator[tuple[int, int, _Node]]:
        """Whether it is a place, its step, and where it leads."""
        _, held, parked, contents = node
        if len(held) < self._grippers:
            for step in self._raw:
                yield 0, step, (INPUT, _with(held, step), parked, contents)
            for step in set(parked):
                yield 0, step, (INPUT, _with(held, step), _without(parked, step), contents)
            for machine, step in enumerate(contents):
                if step:
                    emptied = (*contents[:machine], NOTHING, *contents[machine + 1 :])
                    yield 0, step, (machine, _with(held, step), parked, emptied)
        for step in set(held):
            rest, stations = _without(held, step), self._stations[step]
            if stations == [self._output]:
                yield 1, step, (self._output, rest, parked, contents)
                continue
            for machine in stations:
                if not contents[machine]:
                    loaded = (*contents[:machine], step + 1, *contents[machine + 1 :])
                    yield 1, step, (machine, rest, parked, loaded)
            if len(parked) < self._parking and step not in self._raw:
                yield 1, step, (INPUT, rest, _with(parked, step), contents)


def _with(units: tuple[int, ...], step: int) -> tuple[int, ...]:
    return tuple(sorted((*units, step)))


def _without(units: tuple[int, ...], step: int) -> tuple[int, ...]:
    index = units.index(step)
    return units[:index] + units[index + 1 :]
