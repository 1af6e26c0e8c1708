"""How hot the annealing over plans is at each point of one cooling. All is in milliseconds."""

import math
from itertools import count

import numpy as np

from robocell.problem.values import MS_PER_SECOND
from robocell.solvers.bounds.workload import Workload
from robocell.solvers.campaigns.kernels.loop import WORK_PER_EVENT, Heat
from robocell.solvers.settings import Cooling

_HOT, _COLD = 0.002, 0.0002
_SKETCH_HOT, _SKETCH_COLD = 0.007, 0.0003
# Where lines are late, they must be able to pass each other. This is a share of one's length.
_LATE_HOT = 2.0
_LEAPING_SHARE, _FEWEST_LEAPS, _MOST_EDITS_A_LINE = 0.5, 30, 1000
# Below this many moves a line, playing a plan costs little more than sketching it.
_MOVES_WORTH_A_SKETCH = 30
_EVENTS_A_LINE = 4
_SHORT_WALKS = (0, 3, 30)
# On short lines one unit is a large step, which single edits at those temperatures cannot climb.
_SHORT_LINE_UNITS = 30
_WALKING_SHARE, _WALKS = 0.75, (10, 30)
# Shares of a line's length, or of a twelfth of the lot's if that is less.
_WALK_HOT, _WALK_END, _WALK_COLD, _FEWEST_LINES = 0.072, 0.024, 0.005, 12


class PlanCooling:
    """Automatic temperatures are shares of the lot's length.

    Where sketches are of use, the first part of a cooling leaps: each trial is a whole annealing
    by sketches. Later trials are single edits, or short walks. Short lines with changeovers stay
    warmer, and take walks for most of a cooling.
    """

    def __init__(self, workload: Workload, cooling: Cooling | None) -> None:
        routing, layout, self._cooling = workload.routing, workload.routing.layout, cooling
        self._lines, self._scale = len(layout.lines), workload.lower_bound()
        self._sketches = layout.with_setups and routing.moves > _MOVES_WORTH_A_SKETCH * self._lines
        self._walks = layout.with_setups and layout.lines["units"].mean() < _SHORT_LINE_UNITS
        self._calls = count()

    def heat(self, progress: float, work: float, is_late: bool) -> Heat:
        """`work` is what the whole cooling can take."""
        if cooling := self._cooling:
            level = min(math.floor(progress * cooling.levels), cooling.levels - 1)
            return Heat(float(cooling.temperature(level) * MS_PER_SECOND))
        if self._walks and not is_late:
            return self._walking(progress)
        passing = _LATE_HOT / self._lines * is_late
        hot = _HOT if self._sketches else max(_HOT, passing)
        temperature = self._scale * hot * (_COLD / hot) ** progress
        if not self._sketches:
            return Heat(temperature)
        if progress < _LEAPING_SHARE:
            sketch_work = WORK_PER_EVENT * _EVENTS_A_LINE * self._lines
            edits = min(
                _MOST_EDITS_A_LINE * self._lines,
                _LEAPING_SHARE * work / _FEWEST_LEAPS / sketch_work,
            )
            start = self._scale * max(_SKETCH_HOT, passing)
            return Heat(temperature, int(edits) + 1, start, self._scale * _SKETCH_COLD)
        edits = _SHORT_WALKS[next(self._calls) % len(_SHORT_WALKS)]
        return Heat(temperature, edits, temperature, temperature)

    def _walking(self, progress: float) -> Heat:
        levels = np.log([_WALK_HOT, _WALK_END, _WALK_COLD])
        share = math.exp(np.interp(progress, (0, _WALKING_SHARE, 1), levels))
        temperature = share * self._scale / max(self._lines, _FEWEST_LINES)
        edits = _WALKS[next(self._calls) % len(_WALKS)] if progress < _WALKING_SHARE else 0
        return Heat(temperature, edits, temperature, temperature)
