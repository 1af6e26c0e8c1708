"""Replay a result or a scenario against the cell's rules."""

import argparse
from pathlib import Path

from robocell.cli.console import read_file, tell
from robocell.cli.summary import describe_dates
from robocell.problem.errors import InputError, ScheduleError
from robocell.problem.model import has_due_dates
from robocell.problem.values import format_time
from robocell.schedule.findings import describe_lot
from robocell.schedule.result import Result
from robocell.storage.scenario import is_scenario, parse_stored, scenario_from


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="RESULT.json")
    parser.epilog = "It exits with 0 if the schedule is valid, 1 if not, and 2 if it is unreadable."
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    document = parse_stored(read_file(options.file), str(options.file))
    try:
        if is_scenario(document):
            results = scenario_from(document, options.file.stem).results
        else:
            results = (Result.from_dict(document),)
    except ScheduleError as error:
        tell(f"Not valid. {error}")
        return 1
    if not results:
        raise InputError(f"{options.file} is a scenario without a schedule. Solve it first.")
    for result in results:
        dates = f"; {describe_dates(result)}" if has_due_dates(result.problem) else ""
        print(f"Valid: {describe_lot(result.problem)} in {format_time(result.makespan)}{dates}.")
    return 0
