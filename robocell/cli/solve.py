"""Schedule a part list or a scenario."""

import argparse
import json
from dataclasses import fields, replace
from pathlib import Path

from robocell.cli import cell_flags, reader_flags
from robocell.cli.console import check_writable, interruption, tell, write_file
from robocell.cli.lot import is_scenario, lot_from
from robocell.exports.csv_files import csv_bytes, csv_files
from robocell.exports.job_queue import queue_json_bytes, queue_table
from robocell.exports.tables import schedule_tables
from robocell.exports.workbook import workbook_bytes
from robocell.problem.model import Problem
from robocell.problem.values import format_time
from robocell.schedule.caveats import with_caveats
from robocell.schedule.findings import (
    describe_cell,
    describe_improvement,
    describe_lot,
    what_limits_the_cell,
)
from robocell.schedule.result import METHOD_LABELS, Progress, Result
from robocell.schedule.timeline import timeline_of
from robocell.solvers.settings import NEIGHBOURHOODS, Settings
from robocell.solvers.solve import solve_with
from robocell.solvers.tuning import Tuning
from robocell.storage.scenario import Scenario, scenario_bytes


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", type=Path, metavar="FILE", help="a part list, or a scenario (.json)"
    )
    cell_flags.add_arguments(parser)
    add = parser.add_argument_group("search").add_argument
    add("--method", choices=METHOD_LABELS, help="default: anneal")
    add("--seed", type=int, metavar="N", help="default: 0")
    add("--time-limit", type=float, metavar="S", help="default: 2 for anneal, 30 for exact")
    add("--iterations", type=int, metavar="N", help="a budget with which the seed fixes the result")
    add(
        "--no-split",
        dest="allow_split",
        action="store_false",
        default=None,
        help="keep parts whole",
    )
    add("--start-temperature", type=float, metavar="T", help="the paper's is 100")
    add("--cooling-ratio", type=float, metavar="R", help="the paper's is 0.99")
    add("--final-temperature", type=float, metavar="T", help="0.01 stands in for the paper's 0")
    add("--iterations-per-temperature", type=int, metavar="N", help="the paper's is one a unit")
    add(
        "--neighbourhood",
        choices=NEIGHBOURHOODS,
        help="how the paper's annealing finds its next schedule (default: best-of-four)",
    )
    add("--workers", type=int, metavar="N", help="annealing chains at once (default: one a core)")
    reader_flags.add_arguments(parser)
    add = parser.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print the result as JSON, and nothing else")
    add("--xlsx", type=Path, metavar="FILE", help="write an Excel workbook")
    add("--csv", type=Path, metavar="FOLDER", help="write the workbook's tables as CSV files")
    add("--html", type=Path, metavar="FILE", help="write a report with charts")
    add("--with-programme", action="store_true", help="add the robot's programme to the report")
    add("--queue", type=Path, metavar="FILE", help="write the job queue, as .json or else as CSV")
    add("--semicolons", action="store_true", help="write CSV with semicolons and decimal commas")
    add("--scenario", type=Path, metavar="FILE", help="write a scenario that the dashboard opens")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    for path in (options.xlsx, options.csv, options.html, options.queue):
        check_writable(path, options.file)
    check_writable(options.scenario, None if is_scenario(options) else options.file)
    name, problem, settings, caveats = lot_from(options)
    given = {field.name: getattr(options, field.name) for field in fields(Settings)}
    if options.iterations or options.iterations_per_temperature:
        settings = replace(settings, time_limit=None)
    settings = replace(
        settings, **{key: value for key, value in given.items() if value is not None}
    )

    result = _solve_with_progress(problem, settings)
    for note in result.notes:
        tell(note)
    result = with_caveats(result, caveats)
    wants_files = any((options.xlsx, options.csv, options.html, options.queue, options.scenario))
    if options.json:
        print(json.dumps(result.to_dict()))
    if wants_files or not options.json:
        lpt_settings = Settings("lpt", allow_split=settings.allow_split)
        lpt = result if result.method == "lpt" else solve_with(problem, lpt_settings)
        if not options.json:
            print(_summary(result, lpt))
        _write_files(options, Scenario(name, problem, Tuning.of(settings)), result, lpt)
    return 0


def _solve_with_progress(problem: Problem, settings: Settings) -> Result:
    from tqdm import tqdm

    form = "{percentage:3.0f}% |{bar}| {desc}"
    with (
        interruption() as pressed,
        tqdm(total=1.0, bar_format=form, delay=1, leave=False, disable=None) as bar,
    ):

        def show(progress: Progress) -> None:
            bar.set_description_str(f"best {format_time(progress.best)}", refresh=False)
            bar.update(progress.fraction - bar.n)

        return solve_with(problem, settings, pressed.is_set, show)


def _summary(result: Result, lpt: Result) -> str:
    shares = timeline_of(result).utilisation
    lines = [f"{describe_lot(result.problem)}; {describe_cell(result.problem.cell)}", str(result)]
    if result is not lpt:
        lines.append(f"That is {describe_improvement(result, lpt)} ({format_time(lpt.makespan)}).")
    lines += [
        f"Lower bound: {format_time(result.lower_bound)}",
        "Utilisation: "
        + ", ".join(f"{lane} {share * 100:.0f} %" for lane, share in shares.items()),
        what_limits_the_cell(result),
    ]
    return "\n".join(lines)


def _write_files(
    options: argparse.Namespace, inputs: Scenario, result: Result, lpt: Result
) -> None:
    compared = tuple(dict.fromkeys((lpt, result)))
    separator = ";" if options.semicolons else ","
    if options.xlsx:
        write_file(options.xlsx, workbook_bytes(schedule_tables(inputs.name, result, lpt)))
    if options.csv:
        for name, content in csv_files(
            schedule_tables(inputs.name, result, lpt), separator
        ).items():
            write_file(options.csv / name, content)
    if options.html:
        from robocell.exports.report import report_bytes

        report = report_bytes(inputs.name, result, compared, lpt, options.with_programme)
        write_file(options.html, report)
    if options.queue and options.queue.suffix.lower() == ".json":
        write_file(options.queue, queue_json_bytes(inputs.name, timeline_of(result)))
    elif options.queue:
        write_file(options.queue, csv_bytes(queue_table(timeline_of(result)), separator))
    if options.scenario:
        write_file(options.scenario, scenario_bytes(inputs._replace(results=compared)))
