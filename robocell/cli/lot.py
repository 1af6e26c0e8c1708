"""What `robocell solve` is given: a part list or a scenario, and the flags that change it."""

import argparse
from dataclasses import replace
from typing import NamedTuple

from robocell.cli import cell_flags, reader_flags
from robocell.cli.console import read_file
from robocell.problem.calendar import Calendar
from robocell.problem.model import Problem
from robocell.schedule.caveats import caveats_of
from robocell.solvers.settings import Settings
from robocell.storage.scenario import read_scenario


class Lot(NamedTuple):
    """`caveats` belong in the notes of every result."""

    name: str
    problem: Problem
    settings: Settings
    caveats: tuple[str, ...] = ()


def is_scenario(options: argparse.Namespace) -> bool:
    return bool(options.file.suffix.lower() == ".json")


def lot_from(options: argparse.Namespace) -> Lot:
    if is_scenario(options):
        reader_flags.refuse_any(options)
        scenario = read_scenario(read_file(options.file), options.file.stem)
        cell = cell_flags.cell_from(options, scenario.problem.cell)
        settings = scenario.tuning.settings_for(options.method or scenario.tuning.methods[-1])
        problem = replace(scenario.problem, cell=cell)
        return Lot(scenario.name, problem, settings, caveats_of(scenario.results))
    cell_flags.require_times(options)
    reading = reader_flags.reading_from(options, cell_flags.names_from(options))
    cell = cell_flags.cell_from(options, cell_flags.cell_for(reading, options))
    problem = Problem(reading.parts, cell, Calendar(start=reading.used.start))
    return Lot(options.file.stem, problem, Settings(), reading.caveats)
