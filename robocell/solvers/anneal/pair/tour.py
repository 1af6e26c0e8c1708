"""Walks the flow bound's flow as a programme, which starts a large batch close to its optimum."""

from collections import defaultdict

import numpy as np

from robocell.schedule.records import Floats, Ints
from robocell.solvers.anneal.pair.chain import genes_of
from robocell.solvers.anneal.pair.kernels.genes import CLEAR_OTHER, LEAD_OTHER, LEAD_OWN
from robocell.solvers.bounds.flow import NO_ARC, Flow
from robocell.solvers.bounds.flow_graph import START, FlowGraph
from robocell.solvers.control import Stop
from robocell.solvers.instance import Instance

_LEAST_AMOUNT = 0.3
# The flow can fall apart into cycles. After so many steps off it, the walk looks for a way to one
# that is still worth this many rounds.
_MOST_STEPS_ASTRAY = 4
_AMOUNT_WORTH_A_SEARCH = 5
_LONGEST_WAY = 12


def tour_genes(instance: Instance, flow: Flow, stop: Stop) -> Ints | None:
    """None if it was stopped first. The flow must not use split arcs."""
    walk = _walk(instance, flow, stop)
    if walk is None:
        return None
    nodes, arcs = np.array(walk).T
    graph = flow.graph
    is_load = graph.arc_class[arcs] >= 0
    loaded = np.append([0, 0], graph.machine)[nodes]
    named = arcs % 2 + 1
    machines = np.where(loaded == 0, named, 3 - loaded)[is_load]
    # Between two loads, the first one's arc may unload a machine, and a bare unload the other.
    first_unloaded = np.where(loaded == 0, 0, named)[is_load]
    is_emptied = np.append(~is_load[1:], False)[is_load]
    before, emptied = np.append(0, first_unloaded[:-1]), np.append(False, is_emptied[:-1])
    other_first = before == 3 - machines
    rules = (other_first | emptied) * CLEAR_OTHER | np.where(other_first, LEAD_OTHER, LEAD_OWN)

    unit_types = np.repeat(np.arange(len(instance.counts)), instance.counts)
    by_class = np.argsort(graph.classes.class_of_type[unit_types], kind="stable")
    types = np.empty_like(unit_types)
    types[np.argsort(graph.arc_class[arcs[is_load]], kind="stable")] = unit_types[by_class]
    return genes_of(types, machines, rules)


def _walk(instance: Instance, flow: Flow, stop: Stop) -> list[tuple[int, int]] | None:
    """Takes the arc with most flow left or, failing that, the cheapest way back to some flow."""
    graph = flow.graph
    amounts, arcs, heads = flow.amounts.tolist(), flow.arcs.tolist(), flow.heads.tolist()
    arc_class = graph.arc_class.tolist()
    leaving: dict[int, list[int]] = defaultdict(list)
    has_flow = np.zeros(graph.nodes, bool)
    for column in np.flatnonzero(flow.amounts > _LEAST_AMOUNT).tolist():
        leaving[int(flow.tails[column])].append(column)
        has_flow[flow.tails[column]] = True
    reduced = flow.reduced_costs(graph.whole_arcs)
    detour = float(instance.times.max())
    # The last entry stands for the arcs that load nothing, and never runs out.
    left = [*graph.classes.counts.tolist(), 3 * instance.units]
    walk: list[tuple[int, int]] = []
    node, loads, astray = START, 0, 0
    way: list[int] = []
    while loads < instance.units:
        if len(walk) % 2048 == 0 and stop():
            return None
        usable = [
            c for c in leaving[node] if amounts[c] > _LEAST_AMOUNT and left[arc_class[arcs[c]]]
        ]
        if usable and not way:
            column = max(usable, key=amounts.__getitem__)
            amounts[column] -= 1
            arc, head, astray = arcs[column], heads[column], 0
        else:
            has_flow[node], astray = bool(usable), astray + 1
            is_open = np.repeat(left, 2)[:-1] > 0
            if astray == _MOST_STEPS_ASTRAY and not way:
                is_worth = (np.array(amounts) > _AMOUNT_WORTH_A_SEARCH) & is_open[flow.arcs]
                way = _way_to(flow.tails[is_worth], node, graph, np.where(is_open, reduced, np.inf))
            if way and is_open[way[0]]:
                arc, *way = way
            else:
                costs = reduced[node] + detour * ~has_flow[graph.head[node, : graph.whole_arcs]]
                arc, way = int(np.where(is_open, costs, np.inf).argmin()), []
            head = int(graph.head[node, arc])
        if arc != NO_ARC:
            walk.append((node, arc))
            if arc_class[arc] >= 0:
                left[arc_class[arc]] -= 1
                loads += 1
        node = head
    return walk


def _way_to(targets: Ints, node: int, graph: FlowGraph, costs: Floats) -> list[int]:
    """The arcs of the cheapest short way to one of the targets, or none if there is no such way."""
    heads = graph.head[:, : graph.whole_arcs]
    # Every step costs a little, so that the way cannot run in a circle.
    costs = costs.clip(0) + 1
    distance = np.full(graph.nodes, np.inf)
    distance[targets] = 0
    for _ in range(_LONGEST_WAY if len(targets) else 0):
        distance = np.minimum(distance, (costs + distance[heads]).min(axis=1))
    way = []
    while 0 < distance[node] < np.inf:
        way.append(int((costs[node] + distance[heads[node]]).argmin()))
        node = int(heads[node, way[-1]])
    return way
