"""How many units can pass two steps of a line faster than the slower of the two goes.

The late step outruns the early one only by using up the units that lie between them. Each spell
in which it can begins as a run of the late step starts or one of the early step ends, and one of
their machines is empty then.
"""

from itertools import product

import numpy as np

from robocell.solvers.bounds.workload import Workload

# For the early and for the late step.
Runs = tuple[int, int]


class OutOfStep:
    def __init__(self, workload: Workload, early: int, late: int) -> None:
        layout, may_run = workload.routing.layout, workload.routing.may_run
        cycles = [workload.cycles[step, may_run[step]] for step in (early, late)]
        errands = [workload.turnarounds[step + 1, may_run[step]] for step in (early, late)]
        self._rates = [np.sort(1 / each)[::-1] for each in cycles]
        self._machines = int(may_run[[early, late]].any(axis=0).sum())
        self._room = int(may_run[early + 1 : late].any(axis=0).sum())
        self._room += layout.parking + layout.grippers - 1
        if errands[0].max() > cycles[1].min():
            # A unit can then be through the late step before its early cycle has ended.
            self._room += 2 * len(cycles[0])
        # A late machine that is empty may still be in the errand at the end of its cycle.
        self._last_errand = float((errands[1] / cycles[1]).max())

    @property
    def corners(self) -> list[Runs]:
        """Up to a run on each machine. Beyond those, `units` grows by at most `slope` a run."""
        early, late = (range(1, len(rates) + 1) for rates in self._rates)
        return list(product(early, late))

    def slope(self, side: int) -> float:
        """For the early step, which is side 0, or for the late one."""
        return max(
            self.units(early + 1 - side, late + side) - self.units(early, late)
            for early, late in self.corners
            if (early, late)[side] == len(self._rates[side])
        )

    def units(self, early_runs: int, late_runs: int) -> float:
        early_rates, late_rates = self._rates
        early, late = early_rates[:early_runs], late_rates[:late_runs]
        if early_rates[-1] >= late.sum():
            # The late step is the quicker only while the early one has no machine.
            return early_runs * (len(late) + self._last_errand + self._room)
        between = min(len(early) + len(late) - 1 + self._last_errand, self._machines) + self._room
        if late_rates[-1] > early.sum():
            return late_runs * between
        return (early_runs + late_runs - 1) * between
