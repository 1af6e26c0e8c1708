"""The lots in sample_data/, each with the cell that it is meant for."""

import re

from robocell.part_lists import read_parts
from robocell.problem.cell import Cell
from robocell.problem.model import Problem
from robocell.solvers.tuning import Tuning
from robocell.storage.scenario import Scenario, read_scenario
from robocell.ui.locations import APP_ROOT

APPENDIX_A = "The paper's Appendix A"
FIRST_SAMPLE = "Pump parts (invented)"
# A scenario file brings its own cell.
SAMPLES = {
    APPENDIX_A: ("appendix_a.csv", Cell(epsilon=1, delta=1)),
    "Prototype dozen (invented)": ("invented_prototypes.csv", Cell(epsilon=6, delta=4)),
    FIRST_SAMPLE: ("invented_pump_parts.csv", Cell(epsilon=5, delta=3)),
    "Gearbox shift (invented)": ("invented_gearbox_shift.csv", Cell(epsilon=6, delta=3)),
    "Fittings week (invented)": ("invented_fittings_week.csv", Cell(epsilon=4, delta=2)),
    "Three-machine cell (invented)": ("invented_three_machines.json", None),
    "Turn, mill and wash (invented)": ("invented_turn_mill_wash.json", None),
    "One-shift week (invented)": ("invented_one_shift_week.json", None),
}


def sample_address(name: str) -> str:
    return "-".join(["sample", *re.findall(r"\w+", name.removesuffix("(invented)").lower())])


def sample_at(address: str) -> str | None:
    return next((name for name in SAMPLES if sample_address(name) == address), None)


def load_sample(name: str) -> Scenario:
    filename, cell = SAMPLES[name]
    path = APP_ROOT / "sample_data" / filename
    if cell is None:
        return read_scenario(path.read_bytes(), name)
    return Scenario(name, Problem(read_parts(path), cell), Tuning())
