"""How hot the annealing over plans is at each point of one cooling. All is in milliseconds."""

import math
from itertools import count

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


class PlanCooling:
    """Automatic temperatures are shares of the lot's length.

    Where sketches are of use, the first part of a cooling leaps: each trial is a whole annealing
    by sketches. Later trials are single edits, or short walks.
    """

    def __init__(self, workload: Workload, cooling: Cooling | None) -> None:
        routing, self._cooling = workload.routing, cooling
        self._lines, self._scale = len(routing.layout.lines), workload.lower_bound()
        self._sketches = (
            routing.layout.with_setups and routing.moves > _MOVES_WORTH_A_SKETCH * self._lines
        )
        self._calls = count()

    def heat(self, progress: float, work: float, is_late: bool) -> Heat:
        """`work` is what the whole cooling can take."""
        if cooling := self._cooling:
            level = min(math.floor(progress * cooling.levels), cooling.levels - 1)
            return Heat(float(cooling.temperature(level) * MS_PER_SECOND))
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
