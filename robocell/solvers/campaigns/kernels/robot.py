"""A robot that plays a plan by always making the transfer that can start first.

With two grippers it swaps units at a loaded machine, and carries on with the one that it took.
"""

from typing import NamedTuple

import numpy as np

from robocell.problem.cell import INPUT
from robocell.schedule.records import Ints
from robocell.solvers.campaigns.kernels.claims import (
    NOBODY,
    Turns,
    leaves_way_out,
    may_start_on,
    open_stations,
    pass_on,
    route_length,
    update_claims,
    update_clearance,
)
from robocell.solvers.engine.kernels.rules import (
    ENDS_LINE,
    has,
    is_between_steps,
    load_start,
    lowest_bit,
    make_move,
    pick_move,
    place_move,
    raw_pick_start,
)
from robocell.solvers.engine.routing import NEVER, Layout, Record, Table
from robocell.solvers.kernels.jit import helper, kernel

# A source besides the stations.
IN_HAND = 31
# So many kinds of unit can be parked at once.
MOST_STACKS = 24
STUCK = -1
_EVERYWHERE = -1

# `start` is when the robot would have to begin, to go through without waiting.
TRANSFER = np.dtype(
    [(name, np.int64) for name in ("campaign", "step", "source", "target", "start", "rank")]
)
STACK = np.dtype([(name, np.int64) for name in ("campaign", "step", "units")])


class Robot(NamedTuple):
    """Room to play a plan in. `states` holds the state and then the start, `moves` the programme.

    `round_trip` is about what it costs to come back to a machine.
    """

    states: Table
    progress: Table
    owner: Ints
    tenant: Ints
    undelivered: Ints
    stacks: Table
    transfers: Table
    swap_starts: Ints
    moves: Ints
    round_trip: int


@helper
def _set_out(layout: Layout, robot: Robot, turns: Turns, campaigns: int) -> tuple[int, int, int]:
    """Returns the numbers of units and of stacks, and the campaign of a unit in hand."""
    robot.states[0] = robot.states[1]
    units = stacks = carried = 0
    for number in range(campaigns):
        robot.undelivered[turns.plan[number].line] = 0
    for number in range(campaigns):
        campaign, progress = turns.plan[number], turns.progress[number]
        robot.undelivered[campaign.line] += campaign.units
        units += campaign.units
        for index in range(route_length(layout, campaign) + 1):
            progress.to_place[index] = campaign.units * (index >= campaign.entry)
        progress.owned = progress.is_clear = 0
        progress.welcome = ~layout.with_setups if campaign.origin == INPUT else _EVERYWHERE
        if campaign.origin == IN_HAND:
            carried = number
        else:
            turns.tenant[campaign.origin] = number
        if campaign.entry and campaign.origin == INPUT:
            stack, step = robot.stacks[stacks], layout.lines[campaign.line].first + campaign.entry
            stack.campaign, stack.step, stack.units = number, step, campaign.units
            stacks += 1
        update_claims(layout, turns, number)
        update_clearance(layout, turns, number)
    for machine in range(1, layout.machines + 1):
        turns.owner[machine] = NOBODY
        pass_on(layout, turns, campaigns, machine, False)
    return units, stacks, carried


@helper
def _time_transfer(
    layout: Layout, robot: Robot, turns: Turns, transfer: Record, pick_start: int
) -> None:
    state, source, target = robot.states[0], transfer.source, transfer.target
    origin, handling = (
        (state.position, 0) if source == IN_HAND else (source, layout.handling[source])
    )
    carry = handling + layout.travel[origin, target]
    start = pick_start + carry
    if target == INPUT:
        # Parking costs a further transfer, so a machine that is ready by then goes first.
        start += robot.round_trip
    elif target <= layout.machines:
        emptied = start if target == source else state.clock[target]
        is_swap = target != source and has(state.occupied, target)
        if is_swap:
            emptied = max(start, emptied) + layout.handling[target]
            carry += layout.handling[target]
        start = load_start(layout, state, transfer.step, target, max(start, emptied), emptied)
        if is_swap:
            robot.swap_starts[target] = min(robot.swap_starts[target], start)
    transfer.start = start - carry
    urgency = turns.plan[transfer.campaign].urgency[layout.steps[transfer.step].index]
    # Between two that can start together, the quicker one.
    transfer.rank = transfer.start - urgency + (carry + layout.times[transfer.step, target] >> 10)


@helper
def _list_transfers(
    layout: Layout, robot: Robot, turns: Turns, campaigns: int, stacks: int, carried: int
) -> int:
    """Fills in `robot.transfers` and counts them. `carried` is the held unit's campaign."""
    state, machines = robot.states[0], layout.machines
    loaded_for_good = state.occupied
    for machine in range(1, machines + 1 if layout.grippers == 2 else 0):
        robot.swap_starts[machine] = NEVER
        if has(state.occupied, machine) and turns.progress[turns.tenant[machine]].is_clear:
            loaded_for_good ^= 1 << machine
    at_input = state.now + layout.travel[state.position, INPUT]
    count = 0
    # The unit in hand, then the one in each machine, a raw one for each, and the parked ones.
    for option in range(0 if state.held else 1, 2 * machines + stacks + 1):
        if option == 0:
            campaign, step, source, pick_start = carried, state.held, IN_HAND, state.now
        elif option <= machines:
            campaign, step, source = turns.tenant[option], state.content[option], option
            if not step or not turns.progress[campaign].is_clear:
                continue
            pick_start = max(state.now + layout.travel[state.position, source], state.clock[source])
        elif option <= 2 * machines:
            campaign, source = turns.owner[option - machines], INPUT
            if campaign == campaigns or (state.held and has(state.occupied, option - machines)):
                continue
            if has(loaded_for_good, option - machines):
                continue
            if not may_start_on(layout, turns, campaign, option - machines):
                continue
            step = layout.lines[turns.plan[campaign].line].first
            pick_start = raw_pick_start(layout, state, step, at_input)
        else:
            stack = robot.stacks[option - 2 * machines - 1]
            campaign, step, source, pick_start = stack.campaign, stack.step, INPUT, at_input
            if not turns.progress[campaign].is_clear:
                continue
        index = layout.steps[step].index
        targets = open_stations(layout, turns, campaign, index)
        if source == INPUT and not index:
            targets = 1 << option - machines
        has_spare_gripper = source == IN_HAND or not state.held
        targets &= ~(loaded_for_good if has_spare_gripper else state.occupied) | 1 << source
        if (
            turns.plan[campaign].may_park
            and source != INPUT
            and state.parked < layout.parking
            and stacks < MOST_STACKS
            and is_between_steps(layout, step)
        ):
            targets |= 1 << INPUT
        while targets:
            transfer = robot.transfers[count]
            transfer.campaign, transfer.step, transfer.source = campaign, step, source
            transfer.target = lowest_bit(targets)
            _time_transfer(layout, robot, turns, transfer, pick_start)
            targets &= targets - 1
            count += 1
    return count


@helper
def _choose(layout: Layout, robot: Robot, turns: Turns, count: int) -> int:
    for option in range(count if layout.grippers == 2 else 0):
        # A machine is not just emptied if a swap is about to refill it as well.
        transfer = robot.transfers[option]
        is_unload = INPUT < transfer.source < IN_HAND
        if is_unload and robot.swap_starts[transfer.source] <= transfer.start + robot.round_trip:
            transfer.rank = NEVER
    while True:
        best = 0
        for option in range(1, count):
            if robot.transfers[option].rank < robot.transfers[best].rank:
                best = option
        transfer = robot.transfers[best]
        if layout.grippers == 1 and transfer.rank == NEVER:
            return STUCK
        if (
            layout.grippers == 2
            or transfer.target == INPUT
            or not turns.progress[transfer.campaign].is_clear
            or leaves_way_out(layout, turns, robot.states[0], transfer)
        ):
            return best
        transfer.rank = NEVER


@helper
def _restack(robot: Robot, stacks: int, transfer: Record, change: int) -> int:
    """Counts a unit into or out of the parking places. Returns the number of stacks."""
    for number in range(stacks):
        stack = robot.stacks[number]
        if stack.campaign == transfer.campaign and stack.step == transfer.step:
            stack.units += change
            if stack.units:
                return stacks
            robot.stacks[number] = robot.stacks[stacks - 1]
            return stacks - 1
    stack = robot.stacks[stacks]
    stack.campaign, stack.step, stack.units = transfer.campaign, transfer.step, 1
    return stacks + 1


@helper
def play_plan(layout: Layout, robot: Robot, plan: Table, campaigns: int) -> int:
    """Writes the programme and returns its length, or STUCK. `robot.states[0]` is then its end."""
    turns = Turns(plan, robot.progress, robot.owner, robot.tenant)
    units, stacks, carried = _set_out(layout, robot, turns, campaigns)
    state, moves = robot.states[0], robot.moves
    length = 0
    while True:
        count = _list_transfers(layout, robot, turns, campaigns, stacks, carried)
        choice = _choose(layout, robot, turns, count) if count else STUCK
        if choice == STUCK:
            return STUCK if units else length
        transfer = robot.transfers[choice]
        campaign, step = transfer.campaign, transfer.step
        source, target, index = transfer.source, transfer.target, layout.steps[step].index
        first = length
        if source != IN_HAND:
            moves[length] = pick_move(step, source)
            length += 1
        if target != source and has(state.occupied, target):
            moves[length] = pick_move(state.content[target], target)
            length += 1
            carried = turns.tenant[target]
        moves[length] = place_move(step, target)
        length += 1
        if target > layout.machines:
            units -= 1
            robot.undelivered[plan[campaign].line] -= 1
            moves[length - 1] |= ENDS_LINE * (robot.undelivered[plan[campaign].line] == 0)
        for move in range(first, length):
            make_move(layout, state, moves[move])

        if target == INPUT or (source == INPUT and index):
            stacks = _restack(robot, stacks, transfer, 1 if target == INPUT else -1)
        turns.tenant[target] = campaign
        progress = turns.progress[campaign]
        progress.to_place[index] -= target != INPUT
        if not progress.to_place[index]:
            update_claims(layout, turns, campaign)
        if progress.owned & ~progress.claimed:
            for machine in range(1, layout.machines + 1):
                pass_on(layout, turns, campaigns, machine, has(state.occupied, machine))


@kernel
def play(layout: Layout, robot: Robot, plan: Table, campaigns: int) -> int:
    return play_plan(layout, robot, plan, campaigns)
