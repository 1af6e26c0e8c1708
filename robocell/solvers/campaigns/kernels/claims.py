"""Campaigns, and whose turn it is on each machine.

A campaign is some units of one line, with a set of machines for each step. A machine that needs
changeovers serves the campaigns that name it one after the other, in the order of the plan. Any
other machine serves all of them, and keeps that order only for raw units.

A campaign is clear once each of its steps has a machine that may serve it. Until then its units
stay out of everyone's way, so a campaign only ever waits for earlier ones and none deadlocks.

Units that are under way at the start have campaigns too. One in a machine or in hand is a guest:
it is clear at once and waits for nobody's turn. That cannot deadlock as long as guests come first.
"""

from typing import NamedTuple

import numpy as np

from robocell.problem.part import MAX_STEPS
from robocell.schedule.records import Ints
from robocell.solvers.engine.kernels.rules import has
from robocell.solvers.engine.routing import Layout, Record, Table
from robocell.solvers.kernels.jit import helper

_WITH_DELIVERY = MAX_STEPS + 1
NOBODY = -1

# The robot takes a move with an `urgency` as if it could start that much sooner.
# `entry` is the first step that the units need, and `origin` the station where they start.
CAMPAIGN = np.dtype(
    [
        ("line", np.int32),
        ("units", np.int32),
        ("may_park", np.int32),
        ("entry", np.int16),
        ("origin", np.int16),
        ("stations", np.int32, _WITH_DELIVERY),
        ("urgency", np.int32, _WITH_DELIVERY),
    ],
    align=True,
)
# A campaign while it is played. `claimed` and `owned` are the machines whose turn it needs and has,
# and `welcome` those that serve it without.
PROGRESS = np.dtype(
    [
        ("claimed", np.int32),
        ("owned", np.int32),
        ("welcome", np.int32),
        ("is_clear", np.int32),
        ("to_place", np.int32, _WITH_DELIVERY),
    ],
    align=True,
)


class Turns(NamedTuple):
    """By machine, the campaign that owns it and that of the unit in it."""

    plan: Table
    progress: Table
    owner: Ints
    tenant: Ints


@helper
def open_stations(layout: Layout, turns: Turns, campaign: int, index: int) -> int:
    """Where a unit of the campaign may go for a step after its first."""
    may_serve = turns.progress[campaign].welcome | turns.progress[campaign].owned
    return int(turns.plan[campaign].stations[index] & may_serve)


@helper
def route_length(layout: Layout, campaign: Record) -> int:
    return int(layout.lines[campaign.line].length)


@helper
def is_under_way(campaign: Record) -> bool:
    return bool(campaign.entry | campaign.origin)


@helper
def update_claims(layout: Layout, turns: Turns, campaign: int) -> None:
    stations, progress = turns.plan[campaign].stations, turns.progress[campaign]
    progress.claimed = stations[0] if progress.to_place[0] else 0
    for index in range(1, route_length(layout, turns.plan[campaign])):
        if progress.to_place[index]:
            progress.claimed |= stations[index] & layout.with_setups


@helper
def update_clearance(layout: Layout, turns: Turns, campaign: int) -> None:
    entry = max(turns.plan[campaign].entry, 1)
    for index in range(entry, route_length(layout, turns.plan[campaign])):
        if not open_stations(layout, turns, campaign, index):
            return
    turns.progress[campaign].is_clear = 1


@helper
def pass_on(layout: Layout, turns: Turns, campaigns: int, machine: int, is_loaded: bool) -> None:
    """Hands the machine to the next campaign that claims it, if its owner is done with it."""
    owner = turns.owner[machine]
    if owner != NOBODY:
        if owner == campaigns or has(turns.progress[owner].claimed, machine):
            return
        if is_loaded and not turns.progress[turns.tenant[machine]].is_clear:
            return
        turns.progress[owner].owned ^= 1 << machine
    owner += 1
    while owner < campaigns and not has(turns.progress[owner].claimed, machine):
        owner += 1
    turns.owner[machine] = owner
    if owner < campaigns:
        turns.progress[owner].owned |= 1 << machine
        update_clearance(layout, turns, owner)


@helper
def may_start_on(layout: Layout, turns: Turns, campaign: int, machine: int) -> bool:
    """Whether the machine's owner has a raw unit for it."""
    stations, progress = turns.plan[campaign].stations, turns.progress[campaign]
    if is_under_way(turns.plan[campaign]) or not (
        progress.to_place[0] and has(stations[0], machine)
    ):
        return False
    if progress.is_clear:
        return True
    needed_by_others = ~layout.with_setups
    for index in range(1, route_length(layout, turns.plan[campaign])):
        needed_by_others |= stations[index]
    return not has(needed_by_others, machine)


@helper
def _has_way_out(layout: Layout, turns: Turns, campaign: int, index: int, blocked: int) -> bool:
    for later in range(index, route_length(layout, turns.plan[campaign])):
        if not open_stations(layout, turns, campaign, later) & ~blocked:
            return False
    return True


@helper
def leaves_way_out(layout: Layout, turns: Turns, state: Record, transfer: Record) -> bool:
    """Whether one gripper can still get the unit out after the transfer, with others going first.

    Those that stay behind could all get out before, so then nothing is deadlocked.
    """
    others = state.occupied & ~(1 << transfer.source)
    next_index = layout.steps[transfer.step].index + 1
    while not _has_way_out(layout, turns, transfer.campaign, next_index, others):
        before = others
        for machine in range(1, layout.machines + 1):
            tenant, rest = turns.tenant[machine], others & ~(1 << machine)
            if has(others, machine) and turns.progress[tenant].is_clear:
                index = layout.steps[state.content[machine]].index
                if _has_way_out(layout, turns, tenant, index, rest | 1 << transfer.target):
                    others = rest
        if others == before:
            return False
    return True
