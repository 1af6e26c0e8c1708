"""The automatic temperatures of the annealing over campaigns."""

import numpy as np
import pytest

from robocell import Cell, Part, Problem
from robocell.solvers.campaigns.cooling import PlanCooling
from robocell.solvers.case import Case

PROGRESS = np.linspace(0, 1, 21)


def heats(quantity, setup):
    """Of a lot that has the same machining time in all, whatever the quantity."""
    parts = [Part(f"P{n}", (6000 + 600 * n) / quantity, quantity, setup=setup) for n in range(12)]
    cooling = PlanCooling(Case(Problem(parts, Cell(1, 1))).workload, None)
    return [cooling.heat(progress, 1e7, is_late=False) for progress in PROGRESS]


@pytest.mark.parametrize(("quantity", "setup"), [(5, 0), (5, 120), (100, 120)])
def test_the_temperature_falls_throughout(quantity, setup):
    assert (np.diff([heat.temperature for heat in heats(quantity, setup)]) < 0).all()


def test_short_lines_with_changeovers_stay_warmer_and_end_with_single_edits():
    short, long = heats(5, 120), heats(100, 120)
    assert all(a.temperature > 1.5 * b.temperature for a, b in zip(short, long, strict=True))
    assert [heat.sketch_edits > 0 for heat in short] == list(PROGRESS < 0.75)
