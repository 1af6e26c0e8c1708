"""The tables and weights that steer a beam."""

import numpy as np

from robocell.solvers.beam.kernels.estimate import GROUP, MOST_GROUPS, NODE, Guide
from robocell.solvers.bounds.workload import Workload
from robocell.solvers.engine.programme import first_state
from robocell.solvers.engine.routing import NEVER, Layout, Table

_MOST_HEADS = 8_000_000


def guide_of(workload: Workload) -> Guide:
    routing = workload.routing
    groups = workload.groups[: max(min(_MOST_HEADS // routing.may_run.size, MOST_GROUPS), 1)]
    heads = np.stack([workload.heads_to(group) for group in groups], axis=2)
    first = routing.layout.lines["first"]
    is_there = np.stack([workload.confined_to(group)[first] for group in groups], axis=1)
    onwards = np.where(is_there[:, None], 0, workload.stays[first, :, None] + heads[first + 1])
    return Guide(
        routing.shortest_travel,
        workload.tails,
        workload.robot_work,
        workload.turnarounds,
        np.array(
            [
                (g, g.bit_count(), workload.ending_of(g), _setup_share(routing.layout, g))
                for g in groups
            ],
            GROUP,
        ),
        np.stack([workload.work_in(group) for group in groups], axis=1),
        heads,
        np.where(routing.may_run[first, :, None], onwards, NEVER).min(axis=0).clip(max=NEVER),
    )


def _setup_share(layout: Layout, group: int) -> float:
    return 1 / layout.with_setups.bit_count() if group & layout.with_setups else 0


def first_node(workload: Workload, guide: Guide) -> Table:
    """The cell as the lot starts, as a table of one node."""
    node, state = np.zeros(1, NODE), first_state(workload.routing)
    node[list(state.dtype.names)] = state
    node["robot_work"] = workload.robot_work_at_start
    node["group_work"][0, : len(guide.groups)] = workload.units @ guide.work
    return node
