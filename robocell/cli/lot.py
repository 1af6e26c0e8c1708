"""What `robocell solve` is given: a part list or a scenario, and the flags that change it."""

import argparse
from dataclasses import replace
from typing import NamedTuple

from robocell.cli import cell_flags, reader_flags
from robocell.cli.console import read_file
from robocell.problem.calendar import Calendar
from robocell.problem.errors import InputError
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


def _with_start(calendar: Calendar, start: str | None) -> Calendar:
    """A scenario's times count from its start, so another start would move every date."""
    started = replace(calendar, start=start or calendar.start)
    if calendar.start not in (None, started.start):
        raise InputError(f"The scenario starts at {calendar.start}. Leave --start out.")
    return started


def lot_from(options: argparse.Namespace) -> Lot:
    if is_scenario(options):
        reader_flags.refuse_any(argparse.Namespace(**vars(options) | {"start": None}))
        scenario = read_scenario(read_file(options.file), options.file.stem)
        calendar = _with_start(scenario.problem.calendar, options.start)
        cell = cell_flags.cell_from(options, scenario.problem.cell)
        settings = scenario.tuning.settings_for(options.method or scenario.tuning.methods[-1])
        problem = replace(scenario.problem, cell=cell, calendar=calendar)
        return Lot(scenario.name, problem, settings, caveats_of(scenario.results))
    cell_flags.require_times(options)
    reading = reader_flags.reading_from(options, cell_flags.names_from(options))
    cell = cell_flags.cell_from(options, cell_flags.cell_for(reading, options))
    problem = Problem(reading.parts, cell, Calendar(start=reading.used.start))
    return Lot(options.file.stem, problem, Settings(), reading.caveats)
