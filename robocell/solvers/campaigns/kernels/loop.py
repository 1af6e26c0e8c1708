"""The annealing over plans: edit a copy, play it, keep it or not."""

from typing import NamedTuple

import numpy as np

from robocell.schedule.records import Ints
from robocell.solvers.campaigns.kernels.edits import UNCHANGED, edit_plan
from robocell.solvers.campaigns.kernels.robot import STUCK, Robot, play_plan
from robocell.solvers.campaigns.kernels.sketch import Sketchpad, sketch_plan
from robocell.solvers.engine.kernels.rules import time_back_home, weighted_lateness
from robocell.solvers.engine.routing import Layout, Record, Table
from robocell.solvers.kernels.chance import Generator, below, tolerated_rise
from robocell.solvers.kernels.jit import helper, kernel, subroutine

# `cost` is what the annealing lowers, in milliseconds. The three after it are the true score.
RATING = np.dtype(
    [("cost", np.float64)]
    + [(name, np.int64) for name in ("lateness", "makespan", "changeovers", "campaigns")]
)
CURRENT, BEST, TRIAL, SKETCH = range(4)
TRIED, ACCEPTED, WORK = range(3)
# An event of a sketch takes as long as this many moves of a play.
WORK_PER_EVENT = 1


class Prices(NamedTuple):
    """What counts beside the makespan. `machine_time` rewards machines that finish early."""

    lateness: float
    changeover: float
    campaign: float
    machine_time: float


class Heat(NamedTuple):
    """With `sketch_edits`, each trial is a whole annealing of so many edits, judged by sketches."""

    temperature: float
    sketch_edits: int = 0
    sketch_start: float = 1.0
    sketch_end: float = 1.0


class Walk(NamedTuple):
    """`plans` and `ratings` are by CURRENT, BEST, TRIAL and SKETCH.

    `kinds` are edits to draw from, of which the first `sketched_kinds` show in a sketch.
    """

    plans: Table
    ratings: Table
    kinds: Ints
    sketched_kinds: int
    round_trip: int
    tally: Ints
    chance: Generator


@helper
def _rate(layout: Layout, state: Record, prices: Prices, rating: Record) -> None:
    rating.lateness, rating.changeovers = state.lateness, state.changeovers
    rating.makespan = time_back_home(layout, state)
    rating.cost = rating.makespan + prices.lateness * rating.lateness
    rating.cost += prices.changeover * rating.changeovers + prices.campaign * rating.campaigns
    for machine in range(1, layout.machines + 1):
        rating.cost += prices.machine_time * state.clock[machine]


@subroutine
def _copy(plans: Table, ratings: Table, source: int, target: int) -> None:
    ratings[target] = ratings[source]
    for slot in range(ratings[source].campaigns):
        plans[target, slot] = plans[source, slot]


@helper
def _sketched_cost(layout: Layout, pad: Sketchpad, walk: Walk, prices: Prices) -> float:
    campaigns = walk.ratings[SKETCH].campaigns
    walk.tally[WORK] += WORK_PER_EVENT * sketch_plan(layout, pad, walk.plans[SKETCH], campaigns)
    cost, makespan = prices.campaign * campaigns, 0
    for line in range(len(layout.lines)):
        makespan = max(makespan, pad.finishes[line])
        cost += prices.lateness * weighted_lateness(layout.lines[line], pad.finishes[line])
    for machine in range(1, layout.machines + 1):
        cost += prices.machine_time * pad.posts[machine].free
    return float(cost + makespan)


@helper
def _propose(layout: Layout, pad: Sketchpad, walk: Walk, prices: Prices, heat: Heat) -> bool:
    """Makes one edit to the trial plan, or anneals it by its sketch. Returns whether it changed."""
    cost, is_changed, temperature = np.inf, False, heat.sketch_start
    ratio = (heat.sketch_end / heat.sketch_start) ** (1 / max(heat.sketch_edits, 1))
    kinds = walk.sketched_kinds if heat.sketch_edits else len(walk.kinds)
    plan, rating = walk.plans[SKETCH], walk.ratings[SKETCH]
    # With sketches, a first turn finds the cost before any edit.
    for turn in range(0 if heat.sketch_edits else 1, max(heat.sketch_edits, 1) + 1):
        _copy(walk.plans, walk.ratings, TRIAL, SKETCH)
        temperature *= ratio
        if turn:
            kind = walk.kinds[below(walk.chance, kinds)]
            rating.campaigns = edit_plan(
                layout, plan, rating.campaigns, kind, walk.round_trip, walk.chance
            )
        if rating.campaigns != UNCHANGED:
            new_cost = _sketched_cost(layout, pad, walk, prices) if heat.sketch_edits else 0.0
            if new_cost - cost <= tolerated_rise(walk.chance, temperature):
                cost, is_changed = new_cost, turn > 0
                _copy(walk.plans, walk.ratings, SKETCH, TRIAL)
    return is_changed


@kernel
def anneal_plan(
    layout: Layout, robot: Robot, pad: Sketchpad, walk: Walk, prices: Prices, heat: Heat, work: int
) -> None:
    """Tries plans until that has taken as long as `work` moves.

    A current plan of infinite cost is first played as it is.
    """
    current, best, trial = walk.ratings[CURRENT], walk.ratings[BEST], walk.ratings[TRIAL]
    while walk.tally[WORK] < work:
        _copy(walk.plans, walk.ratings, CURRENT, TRIAL)
        walk.tally[WORK] += current.campaigns
        if current.cost < np.inf and not _propose(layout, pad, walk, prices, heat):
            continue
        length = play_plan(layout, robot, walk.plans[TRIAL], trial.campaigns)
        if length == STUCK:
            continue
        walk.tally[WORK] += length
        _rate(layout, robot.states[0], prices, trial)
        walk.tally[TRIED] += 1
        score = (trial.lateness, trial.makespan, trial.changeovers)
        if score < (best.lateness, best.makespan, best.changeovers):
            _copy(walk.plans, walk.ratings, TRIAL, BEST)
        if trial.cost - current.cost <= tolerated_rise(walk.chance, heat.temperature):
            _copy(walk.plans, walk.ratings, TRIAL, CURRENT)
            walk.tally[ACCEPTED] += 1
