"""Turns plans into programmes."""

import numpy as np

from robocell.schedule.records import Ints
from robocell.solvers.campaigns.kernels.claims import CAMPAIGN, PROGRESS
from robocell.solvers.campaigns.kernels.robot import MOST_STACKS, STACK, TRANSFER, Robot, play
from robocell.solvers.engine.kernels.rules import STATE
from robocell.solvers.engine.programme import Programme, score_at
from robocell.solvers.engine.routing import Routing, Table


class Player:
    """Plays plans of up to `most_campaigns`. It is not for use by two threads at once."""

    def __init__(self, routing: Routing, most_campaigns: int) -> None:
        layout, stations = routing.layout, routing.layout.machines + 2
        self.routing = routing
        self.robot = Robot(
            states=np.zeros(2, STATE),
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
        score = score_at(self.routing, self.robot.states[:1])
        return Programme(self.routing, self.robot.moves[:length].copy(), score)


def round_trip(routing: Routing) -> int:
    layout = routing.layout
    return int((layout.travel + layout.travel.T).max() + 2 * layout.handling.max())


def plan_of(routing: Routing, lines: Ints, units: Ints | int) -> Table:
    """These campaigns, each on all the machines that may run it."""
    layout = routing.layout
    plan = np.zeros(len(lines), CAMPAIGN)
    plan["line"], plan["units"] = lines, units
    first, length = layout.lines["first"][lines], layout.lines["length"][lines]
    for index in range(length.max() + 1):
        plan["stations"][:, index] = layout.steps["stations"][first + np.minimum(index, length)]
    # An empty machine is worth the way back to the input.
    plan["urgency"][:, 0] = layout.travel[:, 0].max()
    return plan
