"""The tuned annealing's temperature at each share of its budget. All are in milliseconds."""

import math

from robocell.problem.values import MS_PER_SECOND
from robocell.solvers.anneal.pair.chain import Chain
from robocell.solvers.bounds.simple import unit_costs
from robocell.solvers.instance import Instance
from robocell.solvers.settings import Cooling

_STEPS_PER_CYCLE = 30
_GROWTH = 3
_FIRST_CYCLE_PER_UNIT = 100
# A small lot gains more from many cycles than from a longer one than this.
_LONGEST_CYCLE_PER_PAIR = 3000
# With fewer iterations a unit, a hot cycle would melt more than it has time to rebuild.
_HOT_CYCLE_PER_UNIT = 1000


class CoolingPlan:
    """Automatic cooling runs in cycles that grow, so a good schedule comes early.

    A cooling that the user chose is one cycle, stretched over the budget.
    """

    def __init__(self, instance: Instance, cooling: Cooling | None, iterations: float) -> None:
        self._cooling = cooling
        self._per_unit = iterations / instance.units
        trip = float(unit_costs(instance).round_trip @ instance.counts) / instance.units
        mean_time = float(instance.times @ instance.counts) / instance.units
        self._hot = max(trip / 6, mean_time / 30, instance.tick)
        self._cold = max(instance.tick / 3, self._hot / 300)
        self._longest = _LONGEST_CYCLE_PER_PAIR * instance.units / self._per_unit
        self._start, self._length = 0.0, min(_FIRST_CYCLE_PER_UNIT / self._per_unit, 1.0)
        self._fit_last_cycle()

    def advance(self, chain: Chain, spent: float) -> tuple[float, float]:
        """The temperature now, and for what share of the budget to hold it.

        Each new cycle takes the chain back to its best.
        """
        if cooling := self._cooling:
            level = min(math.floor(spent * cooling.levels), cooling.levels - 1)
            step = min(max(1 / cooling.levels, 1e-3), 1 / _STEPS_PER_CYCLE)
            return cooling.temperature(level) * MS_PER_SECOND, step
        if self._start + self._length <= spent < 1:
            self._start, self._length = spent, min(self._length * _GROWTH, self._longest)
            self._fit_last_cycle()
            chain.restart(chain.best_genes)
        heat = min(self._length * self._per_unit / _HOT_CYCLE_PER_UNIT, 1.0)
        hot = self._cold * (self._hot / self._cold) ** (0.5 + heat / 2)
        progress = min((spent - self._start) / self._length, 1.0)
        return hot * (self._cold / hot) ** progress, self._length / _STEPS_PER_CYCLE

    def _fit_last_cycle(self) -> None:
        if self._start + 2 * self._length > 1:
            self._length = 1 - self._start
