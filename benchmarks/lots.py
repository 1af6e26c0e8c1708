"""The lots that the benchmarks and some tests run on."""

import csv
import json
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from robocell import Cell, Part, Problem, Step

CASES = Path(__file__).parent / "cases"


class Case(NamedTuple):
    problem: Problem
    reference: dict[str, Any]


def reference_cases(name: str, folder: Path = CASES) -> list[Case]:
    cases = []
    for line in (folder / f"{name}.jsonl").read_text().splitlines():
        entry = json.loads(line)
        if "problem" in entry:
            cases.append(Case(Problem.from_dict(entry["problem"]), entry))
            continue
        quantities = entry.get("quantities", [1] * len(entry["times"]))
        parts = _numbered(entry["times"], quantities)
        cases.append(Case(Problem(parts, Cell(entry["epsilon"], entry["delta"])), entry))
    return cases


def pcmax_cases(path: Path) -> list[Case]:
    """Parallel-machine instances, which are cells whose robot takes no time."""
    with path.open(newline="") as file:
        rows = list(csv.DictReader(file))
    cases = []
    for row in rows:
        times = [int(time) for time in row["times"].split()]
        problem = Problem(_numbered(times, [1] * len(times)), Cell(0, 0, machines=int(row["m"])))
        cases.append(Case(problem, {"optimum": int(row["optimum"])}))
    return cases


def distinct_lot(units: int, seed: int) -> Problem:
    random = np.random.default_rng(seed)
    times = random.choice(np.arange(5, 250), units, replace=False).tolist()
    return Problem(_numbered(times, [1] * units), Cell(*random.integers(1, 9, 2).tolist()))


def batch_lot(units: int, types: int, seed: int = 0) -> Problem:
    """A standard cell's lot, with its units spread evenly over the types."""
    random = np.random.default_rng(seed)
    quantities = np.diff(np.linspace(0, units, types + 1).round())
    times = (
        random.integers(100, 2000, types) / 10 if types > 200 else random.integers(10, 200, types)
    )
    return Problem(_numbered(times.tolist(), quantities.tolist()), Cell(4, 3))


def routed_batch_lot(units: int, lines: int) -> Problem:
    """Two lathes, two mills and a wash, with changeovers."""
    random = np.random.default_rng(0)
    parts = [
        Part(
            str(number),
            quantity=units // lines,
            route=[Step(turn, [1, 2], setup=900), Step(mill, [3, 4], setup=900), Step(20, [5])],
        )
        for number, (turn, mill) in enumerate(random.integers(60, 400, (lines, 2)).tolist(), 1)
    ]
    return Problem(parts, Cell(5, 2, machines=5))


def cell_lot(seed: int, machines: int, grippers: int, changeovers: bool) -> Problem:
    """Four to twelve order lines, whose mean time runs from robot-bound to machine-bound."""
    random = np.random.default_rng(seed)
    longest = int(random.choice([60, 120, 240, 400]))
    parts = [
        Part(
            str(number),
            int(random.integers(10, longest)),
            int(random.integers(1, 13)),
            setup=int(random.integers(30, 300)) * changeovers,
        )
        for number in range(random.integers(4, 13))
    ]
    return Problem(
        parts, Cell(int(random.integers(2, 8)), int(random.integers(1, 5)), machines, grippers)
    )


def _numbered(times: list[float], quantities: list[int]) -> list[Part]:
    pairs = zip(times, quantities, strict=True)
    return [Part(str(number), time, quantity) for number, (time, quantity) in enumerate(pairs, 1)]
