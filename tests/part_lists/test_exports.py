"""Invented lists in the shapes of ERP exports, read as the command line reads them."""

import argparse
import json
from pathlib import Path

import pytest

from robocell import InputError
from robocell.cli import solve
from robocell.cli.lot import lot_from

EXPORTS = Path(__file__).parent / "exports"
EXPECTED = json.loads((EXPORTS / "expected.json").read_text(encoding="utf-8"))


def problem_from(path, *flags):
    parser = argparse.ArgumentParser()
    solve.add_arguments(parser)
    options = parser.parse_args([str(path), "--epsilon", "6", "--delta", "2", *flags])
    return lot_from(options).problem


def times_by_label(step, cell):
    if step.machines is None:
        return {"*": step.time}
    return {cell.labels[n]: time for n, time in step.times_by_machine(cell.machines).items()}


@pytest.mark.parametrize("entry", EXPECTED, ids=lambda e: " ".join([e["file"], *e["flags"]]))
def test_export_reads_as_expected(entry):
    if "asks" in entry:
        with pytest.raises(InputError) as question:
            problem_from(EXPORTS / entry["file"], *entry["flags"])
        assert any(words in str(question.value) for words in entry["asks"])
        return
    problem = problem_from(EXPORTS / entry["file"], *entry["flags"])
    if "parts" in entry:
        assert [[part.name, part.time, part.quantity] for part in problem.parts] == entry["parts"]
    else:
        assert entry["routes"] == {
            part.name: [part.quantity, [times_by_label(step, problem.cell) for step in part.steps]]
            for part in problem.parts
        }
    if "due" in entry:
        assert {part.name: part.due for part in problem.parts} == entry["due"]
