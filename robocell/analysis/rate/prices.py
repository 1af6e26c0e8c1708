"""What a unit of each line costs in cell time: at least, and with the loops that are known."""

import numpy as np

from robocell.analysis.rate.loops import Loop
from robocell.problem.cell import INPUT
from robocell.schedule.records import Floats
from robocell.solvers.bounds.linear_program import LinearProgram
from robocell.solvers.bounds.workload import Workload

_MOST_STEPS = 500
# Below this share of the time, a loop is in a blend only by rounding.
_NOISE = 1e-9


def workload_prices(workload: Workload, shares: Floats) -> Floats:
    """Prices that no loop can outrun: the robot's work, or a weighted mean of the machines'."""
    routing = workload.routing
    firsts = routing.layout.lines["first"]
    weighted = np.where(
        routing.may_run, workload.cycles * _machine_weights(workload, shares), np.inf
    )
    machines = np.add.reduceat(np.where(workload.is_machining, weighted.min(axis=1), 0), firsts)
    robot = workload.robot_work[firsts, INPUT].astype(float)
    return max(machines, robot, key=lambda prices: prices @ shares)


def _machine_weights(workload: Workload, shares: Floats) -> Floats:
    """The duals of sharing out the largest steps so that the busiest machine has the least.

    Any weights that add up to 1 give a valid bound, so it does not rest on the programme.
    """
    layout, may_run = workload.routing.layout, workload.routing.may_run
    amounts = shares[layout.steps["line"]] * workload.is_machining
    sizes = amounts * workload.cycles.min(axis=1)
    steps = np.argsort(-sizes)[: min(_MOST_STEPS, np.count_nonzero(sizes))]
    stations = np.arange(len(layout.handling))
    programme = LinearProgram(np.append(np.zeros(len(stations)), np.ones(len(steps))))
    programme.add_columns([1], 0 * stations, stations, -np.ones(len(stations)))
    programme.add_columns(0 * stations, stations, stations, np.ones(len(stations)))
    rows, machines = np.nonzero(may_run[steps])
    loads = amounts[steps[rows]] * workload.cycles[steps[rows], machines] / sizes.sum()
    programme.add_columns(
        np.zeros(len(rows)),
        np.arange(len(rows)).repeat(2),
        np.column_stack([machines, len(stations) + rows]).ravel(),
        np.column_stack([loads, np.ones(len(rows))]).ravel(),
    )
    programme.solve(bool)
    weights: Floats = (-programme.duals[stations]).clip(1e-15)
    weights /= weights.sum()
    return weights


class Blend:
    """The quickest way to make the mix by running known loops in turn, each for a long while."""

    def __init__(self, shares: Floats, loops: list[Loop]) -> None:
        self._shares, self._loops = shares, list[Loop]()
        self._programme = LinearProgram(shares)
        self._unit = float(loops[0].period)
        for loop in loops:
            self._add(loop)
        self._solve()

    def offer(self, loop: Loop) -> bool:
        """Returns whether it outruns the prices, and so is kept."""
        gain = self.prices @ loop.units / float(loop.period) - 1
        if gain > _NOISE:
            self._add(loop)
            self._solve()
        return bool(gain > _NOISE)

    def _add(self, loop: Loop) -> None:
        lines, units = np.flatnonzero(loop.units), loop.units.sum()
        cost = loop.period / int(units) / self._unit
        self._programme.add_columns([cost], 0 * lines, lines, loop.units[lines] / units)
        self._loops.append(loop)

    def _solve(self) -> None:
        self._programme.solve(bool)
        self.prices: Floats = self._programme.duals * self._unit
        # Laps of each loop for one unit of the mix.
        self.laps = {
            loop: float(share / loop.units.sum())
            for loop, share in zip(self._loops, self._programme.values, strict=True)
            if share > _NOISE
        }
        self.cycle_time = float(sum(laps * loop.period for loop, laps in self.laps.items()))
