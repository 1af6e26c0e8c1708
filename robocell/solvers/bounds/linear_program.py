"""A HiGHS linear programme that grows by columns and can be stopped."""

import highspy
import numpy as np
from numpy.typing import ArrayLike

from robocell.schedule.records import Floats
from robocell.solvers.control import Stop

# Slices are counted in pivots and not in seconds, so that a run can be repeated exactly.
_PIVOTS_PER_SLICE = 500
# Badly scaled times can make the simplex method circle. Real programmes take a few pivots a row.
_MOST_PIVOTS_A_ROW = 20
_PRIMAL_SIMPLEX = 4


def new_highs() -> highspy.Highs:
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    # Worker threads that outlive the short-lived thread of a solve can deadlock on Windows.
    highs.setOptionValue("threads", 1)
    return highs


def run_highs(highs: highspy.Highs) -> None:
    if highs.run() == highspy.HighsStatus.kError:
        # The caller's own HiGHS has fixed this thread's number of workers already.
        highs.setOptionValue("threads", 0)
        highs.run()


class LinearProgram:
    """Minimises over columns that are 0 or more, with every row held to equality."""

    def __init__(self, right_hand_side: Floats) -> None:
        self._highs = new_highs()
        self._highs.setOptionValue("presolve", "off")
        self._highs.setOptionValue("solver", "simplex")
        self._highs.setOptionValue("simplex_iteration_limit", _PIVOTS_PER_SLICE)
        rows, nothing = len(right_hand_side), np.zeros(0, np.int32)
        starts = np.zeros(rows, np.int32)
        self._highs.addRows(rows, right_hand_side, right_hand_side, 0, starts, nothing, np.zeros(0))

    def add_columns(
        self, costs: ArrayLike, columns: ArrayLike, rows: ArrayLike, values: ArrayLike
    ) -> None:
        """Takes the entries in column order. Columns count from 0 within this call."""
        count = np.size(costs)
        self._highs.addCols(
            count,
            np.asarray(costs, float),
            np.zeros(count),
            np.full(count, highspy.kHighsInf),
            np.size(rows),
            np.searchsorted(columns, np.arange(count)).astype(np.int32),
            np.asarray(rows, np.int32),
            np.asarray(values, float),
        )

    def solve(self, stop: Stop) -> bool:
        """Whether the optimum was reached."""
        for _ in range(2 + _MOST_PIVOTS_A_ROW * self._highs.getNumRow() // _PIVOTS_PER_SLICE):
            if stop():
                break
            run_highs(self._highs)
            status = self._highs.getModelStatus()
            if status != highspy.HighsModelStatus.kIterationLimit:
                # New columns leave the basis feasible, which suits the primal method.
                self._highs.setOptionValue("simplex_strategy", _PRIMAL_SIMPLEX)
                return status == highspy.HighsModelStatus.kOptimal
        return False

    @property
    def duals(self) -> Floats:
        return np.array(self._highs.getSolution().row_dual)

    @property
    def values(self) -> Floats:
        return np.array(self._highs.getSolution().col_value)


def less_float_error(bound: float) -> float:
    """Lowers a bound in milliseconds by more than its arithmetic can have gained."""
    return bound - 1e-3 - 1e-11 * abs(bound)
