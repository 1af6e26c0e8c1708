"""One annealing chain over plans."""

import numpy as np

from robocell.problem.cell import INPUT
from robocell.schedule.records import Ints, Score
from robocell.solvers.bounds.workload import Workload
from robocell.solvers.campaigns.kernels import edits
from robocell.solvers.campaigns.kernels.claims import CAMPAIGN
from robocell.solvers.campaigns.kernels.loop import (
    ACCEPTED,
    BEST,
    CURRENT,
    RATING,
    TRIED,
    WORK,
    Heat,
    Prices,
    Walk,
    anneal_plan,
)
from robocell.solvers.campaigns.kernels.sketch import FLOW, POST, Sketchpad
from robocell.solvers.campaigns.opening import opening_of
from robocell.solvers.campaigns.player import Player, round_trip
from robocell.solvers.engine.programme import Programme
from robocell.solvers.engine.routing import Routing, Table
from robocell.solvers.kernels.chance import generator

_SPARE_CAMPAIGNS = 200
_LATENESS_PRICE, _CAMPAIGN_PRICE, _MACHINE_TIME_PRICE = 2.0, 1.5e-4, 0.1
# For sketches: shares of the robot's round trip, and of its mean way between two stations.
_WAIT_FOR_ROBOT, _EMPTY_TRAVEL = 1.2, 0.5
# A sketch that just catches a shift misleads, so each run guesses the wait a little differently.
_DOUBT = 0.35


class PlanChain:
    def __init__(self, workload: Workload, start: Table, *seeds: int) -> None:
        routing, kinds = workload.routing, _edit_kinds(workload.routing)
        room = len(start) + _SPARE_CAMPAIGNS
        self._pad = _sketchpad(workload, room)
        self._player = Player(routing, room)
        self._prices, self._random = _prices(workload), np.random.default_rng(seeds)
        self._walk = Walk(
            plans=np.zeros((4, room + 1), CAMPAIGN),
            ratings=np.zeros(4, RATING),
            kinds=kinds,
            sketched_kinds=int((kinds != edits.URGE).sum()),
            round_trip=round_trip(routing),
            tally=np.zeros(3, np.int64),
            chance=generator(*seeds),
        )
        self._walk.ratings["lateness"][BEST] = np.iinfo(np.int64).max
        self.acceptance = 0.0
        self.restart(start)

    @property
    def current(self) -> Score:
        return self._score(CURRENT)

    @property
    def best(self) -> Score:
        return self._score(BEST)

    @property
    def current_plan(self) -> Table:
        return self._plan(CURRENT)

    @property
    def best_plan(self) -> Table:
        return self._plan(BEST)

    def best_programme(self) -> Programme:
        return self._player.play(self.best_plan)

    def restart(self, plan: Table) -> None:
        self._walk.plans[CURRENT, : len(plan)] = plan
        self._walk.ratings[CURRENT] = (np.inf, 0, 0, 0, len(plan))
        self.run(Heat(0.0), 1)

    def run(self, heat: Heat, work: int) -> int:
        """Plays about `work` moves, and returns how many."""
        walk, player = self._walk, self._player
        walk.tally[:] = 0
        layout = player.routing.layout
        pad = self._pad._replace(wait=self._pad.wait * self._random.lognormal(0, _DOUBT))
        anneal_plan(layout, player.robot, pad, walk, self._prices, heat, work)
        self.acceptance = int(walk.tally[ACCEPTED]) / max(int(walk.tally[TRIED]), 1)
        return int(walk.tally[WORK])

    def _plan(self, row: int) -> Table:
        return self._walk.plans[row, : self._walk.ratings["campaigns"][row]].copy()

    def _score(self, row: int) -> Score:
        return Score(*self._walk.ratings[row].tolist()[1:4])


def _sketchpad(workload: Workload, campaigns: int) -> Sketchpad:
    layout = workload.routing.layout
    tails, first = workload.tails[:, 0], layout.lines["first"][layout.steps["line"]]
    empty_ways = (layout.lines["length"] + 1) * _EMPTY_TRAVEL * layout.travel.mean()
    return Sketchpad(
        cycles=workload.cycles.astype(float),
        heads=np.where(workload.is_machining, workload.earliest_starts, tails[first]),
        robot_times=workload.robot_work[layout.lines["first"], INPUT] + empty_ways,
        wait=_WAIT_FOR_ROBOT * round_trip(workload.routing) / layout.grippers,
        start=opening_of(workload.routing).state,
        finishes=np.zeros(len(layout.lines), np.int64),
        posts=np.zeros(len(layout.handling), POST),
        flows=np.zeros(campaigns, FLOW),
        running=np.zeros_like(layout.handling),
    )


def _prices(workload: Workload) -> Prices:
    routing, layout = workload.routing, workload.routing.layout
    weights = layout.lines["weight"]
    return Prices(
        lateness=_LATENESS_PRICE / float(weights[weights > 0].min()) if weights.any() else 0.0,
        changeover=routing.tick / 100,
        campaign=_CAMPAIGN_PRICE * workload.lower_bound(),
        machine_time=_MACHINE_TIME_PRICE / layout.machines,
    )


def _edit_kinds(routing: Routing) -> Ints:
    """Each as often as it should be tried. Those that cannot change anything are left out."""
    layout = routing.layout
    has_batches = layout.lines["units"].max() > 1
    has_choices = routing.may_run.sum(axis=1).max() > 1
    shares = {
        edits.MOVE: 20,
        edits.SWAP: 15,
        edits.REASSIGN: 20 * has_choices,
        edits.EXCHANGE_MACHINES: 5 * has_choices,
        edits.SPLIT: 8 * has_batches,
        edits.MERGE: 8 * has_batches,
        edits.RESIZE: 10 * has_batches,
        edits.PARK: 5 * bool(layout.parking),
        edits.URGE: 10 * bool(layout.travel.any() or layout.handling.any()),
    }
    return np.repeat(list(shares), list(shares.values()))
