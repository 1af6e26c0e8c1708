"""Random changes to a plan. Each keeps every line's units."""

from robocell.solvers.campaigns.kernels.claims import is_under_way, route_length
from robocell.solvers.engine.kernels.rules import has, lowest_bit
from robocell.solvers.engine.routing import Layout, Record, Table
from robocell.solvers.kernels.chance import Generator, below
from robocell.solvers.kernels.jit import helper, subroutine

MOVE, SWAP, REASSIGN, EXCHANGE_MACHINES, SPLIT, MERGE, RESIZE, URGE, PARK = range(9)
UNCHANGED = 0
_NEAR = 3


@subroutine
def _move(plan: Table, origin: int, target: int) -> None:
    """The last row of a plan is never a campaign, and holds the one that is on its way."""
    plan[len(plan) - 1] = plan[origin]
    direction = 1 if target > origin else -1
    for slot in range(origin, target, direction):
        plan[slot] = plan[slot + direction]
    plan[target] = plan[len(plan) - 1]


@subroutine
def _partner(slot: int, campaigns: int, chance: Generator) -> int:
    reach = _NEAR if below(chance, 2) else campaigns
    low, high = max(slot - reach, 0), min(slot + reach + 1, campaigns)
    return low + below(chance, high - low)


@subroutine
def _any_of(bits: int, chance: Generator) -> int:
    """One of the bits, or none if there is none."""
    chosen = seen = 0
    while bits:
        seen += 1
        if not below(chance, seen):
            chosen = bits & -bits
        bits &= bits - 1
    return chosen


@subroutine
def _some_of(units: int, chance: Generator) -> int:
    """From 1 to `units`. Small numbers are as likely as large shares."""
    return 1 + below(chance, max(units >> below(chance, 6), 1))


@helper
def _allowed(layout: Layout, campaign: Record, index: int) -> int:
    return int(layout.steps[layout.lines[campaign.line].first + index].stations)


@helper
def _reassign(layout: Layout, campaign: Record, chance: Generator) -> bool:
    """Adds, removes or replaces a machine of one step."""
    length = route_length(layout, campaign)
    with_choice = 0
    for index in range(length):
        allowed = _allowed(layout, campaign, index)
        with_choice |= (allowed & allowed - 1 != 0) << index
    if not with_choice:
        return False
    index = lowest_bit(_any_of(with_choice, chance))
    allowed = _allowed(layout, campaign, index)
    before = campaign.stations[index]
    added, removed = _any_of(allowed & ~before, chance), _any_of(before, chance)
    way = below(chance, 3)
    if added and (way == 0 or (way == 1 and before == removed)):
        removed = 0
    elif way == 1:
        added = 0
    campaign.stations[index] = before ^ added ^ removed
    for other in range(length):
        # Two steps on one machine mean changeovers for every unit, so the other step gives way.
        if other != index and campaign.stations[other] & added & layout.with_setups:
            instead = campaign.stations[other] ^ added | removed & _allowed(layout, campaign, other)
            if instead and below(chance, 8):
                campaign.stations[other] = instead
    return True


@helper
def _trade_machines(layout: Layout, one: Record, other: Record) -> None:
    """Each takes the other's place on the machines, for steps that have the same choice."""
    traded = 0
    for index in range(route_length(layout, one)):
        for match in range(route_length(layout, other)):
            if not has(traded, match) and _allowed(layout, one, index) == _allowed(
                layout, other, match
            ):
                one.stations[index], other.stations[match] = (
                    other.stations[match],
                    one.stations[index],
                )
                traded |= 1 << match
                break


@helper
def _exchange_machines(layout: Layout, campaign: Record, pair: int) -> None:
    for index in range(route_length(layout, campaign)):
        used = campaign.stations[index] & pair
        if _allowed(layout, campaign, index) & pair == pair and used not in (0, pair):
            campaign.stations[index] ^= pair


@helper
def _sibling(plan: Table, campaigns: int, slot: int, chance: Generator) -> int:
    """Another campaign of raw units of the same line, or `slot` itself."""
    first = below(chance, campaigns)
    for offset in range(0 if is_under_way(plan[slot]) else campaigns):
        other = (first + offset) % campaigns
        if other != slot and plan[other].line == plan[slot].line and not is_under_way(plan[other]):
            return other
    return slot


@helper
def edit_plan(
    layout: Layout, plan: Table, campaigns: int, kind: int, round_trip: int, chance: Generator
) -> int:
    """Returns the new number of campaigns, or UNCHANGED where the edit does not apply."""
    slot = below(chance, campaigns)
    partner, campaign = _partner(slot, campaigns, chance), plan[slot]
    reassigned = -1
    if kind in (MOVE, SWAP):
        if partner == slot:
            return UNCHANGED
        if kind == SWAP:
            if below(chance, 3):
                _trade_machines(layout, campaign, plan[partner])
            _move(plan, partner, slot)
            slot += 1 if partner > slot else -1
        elif not below(chance, 3):
            reassigned = partner
        _move(plan, slot, partner)
    elif kind == REASSIGN:
        reassigned = slot
    elif kind == EXCHANGE_MACHINES:
        allowed = _allowed(layout, campaign, below(chance, route_length(layout, campaign)))
        one = _any_of(allowed, chance)
        if one == allowed:
            return UNCHANGED
        pair = one | _any_of(allowed ^ one, chance)
        for other in range(slot, campaigns if below(chance, 2) else max(slot, partner) + 1):
            _exchange_machines(layout, plan[other], pair)
    elif kind == SPLIT:
        if campaign.units <= 1 or is_under_way(campaign) or campaigns == len(plan) - 1:
            return UNCHANGED
        plan[campaigns] = plan[slot]
        plan[campaigns].units = _some_of(campaign.units - 1, chance)
        campaign.units -= plan[campaigns].units
        place = partner + below(chance, 2)
        _move(plan, campaigns, place)
        campaigns += 1
        reassigned = place if below(chance, 3) else -1
    elif kind in (MERGE, RESIZE):
        other = _sibling(plan, campaigns, slot, chance)
        if other == slot:
            return UNCHANGED
        given = campaign.units if kind == MERGE else _some_of(campaign.units, chance)
        plan[other].units += given
        campaign.units -= given
        if not campaign.units:
            for index in range(route_length(layout, campaign) * (below(chance, 4) == 0)):
                plan[other].stations[index] |= campaign.stations[index]
            campaigns -= 1
            _move(plan, slot, campaigns)
    elif kind == URGE:
        index = below(chance, route_length(layout, campaign) + 1)
        reach = min(round_trip << 1 >> below(chance, 4), 1 << 28)
        change = below(chance, 2 * reach + 1) - reach
        whole_route = below(chance, 3) == 0
        for each in range(route_length(layout, campaign) + 1):
            if whole_route or each == index:
                campaign.urgency[each] = max(
                    min(campaign.urgency[each] + change, 4 * reach), -4 * reach
                )
    else:
        campaign.may_park ^= 1
    if reassigned >= 0 and not _reassign(layout, plan[reassigned], chance) and kind == REASSIGN:
        return UNCHANGED
    return campaigns
