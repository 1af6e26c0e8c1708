"""Turns plans into programmes."""

import numpy as np

from robocell.problem.cell import INPUT
from robocell.schedule.records import Ints
from robocell.solvers.campaigns.kernels.claims import CAMPAIGN, PROGRESS
from robocell.solvers.campaigns.kernels.robot import (
    IN_HAND,
    MOST_STACKS,
    STACK,
    STUCK,
    TRANSFER,
    Robot,
    play,
)
from robocell.solvers.campaigns.opening import opening_of
from robocell.solvers.engine.programme import Programme, score_at
from robocell.solvers.engine.routing import Routing, Table


class Player:
    """Plays plans of up to `most_campaigns`. It is not for use by two threads at once."""

    def __init__(self, routing: Routing, most_campaigns: int) -> None:
        layout, stations = routing.layout, routing.layout.machines + 2
        self.routing, self._opening = routing, opening_of(routing)
        self.robot = Robot(
            states=self._opening.state.repeat(2),
            progress=np.zeros(most_campaigns, PROGRESS),
            owner=np.zeros(stations, np.int64),
            tenant=np.zeros(stations, np.int64),
            undelivered=np.zeros(len(layout.lines), np.int64),
            stacks=np.zeros(MOST_STACKS, STACK),
            transfers=np.zeros((2 * stations + MOST_STACKS) * stations, TRANSFER),
            swap_starts=np.zeros(stations, np.int64),
            moves=np.zeros(routing.moves * (2 if layout.parking else 1), np.int64),
            round_trip=round_trip(routing),
        )

    def play(self, plan: Table) -> Programme:
        length = play(self.routing.layout, self.robot, plan, len(plan))
        assert length != STUCK
        moves = np.concatenate([self._opening.moves, self.robot.moves[:length]])
        return Programme(self.routing, moves, score_at(self.routing, self.robot.states[:1]))


def round_trip(routing: Routing) -> int:
    layout = routing.layout
    return int((layout.travel + layout.travel.T).max() + 2 * layout.handling.max())


def plan_of(routing: Routing, lines: Ints, units: Ints | int) -> Table:
    """These campaigns, each on all the machines that may run it."""
    layout = routing.layout
    plan = np.zeros(len(lines), CAMPAIGN)
    plan["line"], plan["units"] = lines, units
    first, length = layout.lines["first"][lines], layout.lines["length"][lines]
    for index in range(length.max(initial=0) + 1):
        plan["stations"][:, index] = layout.steps["stations"][first + np.minimum(index, length)]
    # An empty machine is worth the way back to the input.
    plan["urgency"][:, 0] = layout.travel[:, 0].max()
    return plan


def with_work_under_way(routing: Routing, plan: Table) -> Table:
    """Puts the guests and then the parked units ahead of the campaigns that have raw units."""
    if not routing.problem.state:
        return plan
    _, state, parked = opening_of(routing)
    guests = [(IN_HAND, state["held"][0]), *enumerate(state["content"][0])]
    rows = [(step, 1, origin) for origin, step in guests if step]
    rows += [(step, units, INPUT) for step, units in parked.items()]
    steps, units, origins = np.array(rows, np.int64).reshape(-1, 3).T
    started = plan_of(routing, routing.layout.steps["line"][steps], units)
    started["entry"], started["origin"] = routing.layout.steps["index"][steps], origins
    whole = np.concatenate([started, plan[plan["units"] > 0]], dtype=CAMPAIGN)
    # An edit needs a campaign to choose, even if the opening has left it nothing to do.
    return whole if len(whole) else plan_of(routing, np.zeros(1, np.int64), 0)
