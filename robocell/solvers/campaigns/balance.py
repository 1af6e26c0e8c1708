"""A plan that loads the machines evenly, for single steps without changeovers.

Where the robot takes next to no time, the makespan is the highest load, and evening that out is
a puzzle of sums that single edits seldom solve.
"""

import random

import numpy as np

from robocell.schedule.records import Ints
from robocell.solvers.bounds.workload import Workload
from robocell.solvers.campaigns.player import plan_of
from robocell.solvers.engine.routing import Routing, Table

_MOST_UNITS, _TRIES = 1000, 1500
_UNITS_A_TRY, _LONGEST_TICKS = 20, 20_000


def is_a_matter_of_sums(routing: Routing) -> bool:
    layout = routing.layout
    return (
        layout.machines > 1
        and not (layout.with_setups or routing.has_clock)
        and layout.lines["length"].max() == 1
        and layout.lines["units"].sum() <= _MOST_UNITS
        and layout.times.max() <= _LONGEST_TICKS * routing.tick
        and max(layout.handling.max(), layout.travel.max()) * 100 <= layout.times.max()
    )


def balanced_plan(workload: Workload, order: Ints, seed: int) -> Table:
    """Shares out some units of two machines again, as evenly as they can be, over and over."""
    routing, chance = workload.routing, random.Random(seed)
    lines, machines = routing.layout.lines, range(1, routing.layout.machines + 1)
    plan = plan_of(routing, order.repeat(lines["units"][order]), 1)
    sizes = (workload.cycles.min(axis=1)[lines["first"][plan["line"]]] // routing.tick).tolist()
    choices, loads, places = plan["stations"][:, 0].tolist(), dict.fromkeys(machines, 0), []
    for size, bits in zip(sizes, choices, strict=True):
        places.append(min((m for m in machines if bits >> m & 1), key=loads.__getitem__))
        loads[places[-1]] += size
    best, least_possible = (max(loads.values()), places.copy()), -(-sum(sizes) // len(loads))
    for _ in range(_TRIES):
        if best[0] <= max(least_possible, sizes[0]):
            break
        one, other = chance.sample(machines, 2)
        both = 1 << one | 1 << other
        units = [u for u, m in enumerate(places) if both >> m & 1 and choices[u] & both == both]
        units = chance.sample(units, min(len(units), _UNITS_A_TRY))
        for unit in units:
            loads[places[unit]] -= sizes[unit]
        # Now and then a rough split shakes the loads out of a corner.
        rough = chance.randint(0, sizes[-1]) if chance.random() < 0.1 else 0
        half = (loads[other] - loads[one] + sum(sizes[unit] for unit in units)) // 2
        chosen = _fullest([sizes[unit] for unit in units], half - rough)
        for unit, is_chosen in zip(units, chosen, strict=True):
            places[unit] = one if is_chosen else other
            loads[places[unit]] += sizes[unit]
        if max(loads.values()) < best[0]:
            best = (max(loads.values()), places.copy())
    plan["stations"][:, 0] = 1 << np.array(best[1])
    return plan


def _fullest(sizes: list[int], room: int) -> list[bool]:
    """Which of them fill the room best. Bit n of a number says that some of them add up to n."""
    sums = [1]
    for size in sizes:
        sums.append(sums[-1] | sums[-1] << size)
    total = (sums[-1] & (2 << max(room, 0)) - 1).bit_length() - 1
    chosen = []
    for size, without in zip(reversed(sizes), reversed(sums[:-1]), strict=True):
        chosen.append(not without >> total & 1)
        total -= size * chosen[-1]
    return chosen[::-1]
