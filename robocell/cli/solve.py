"""Schedule a part list or a scenario."""

import argparse
import json
from collections.abc import Iterator
from dataclasses import fields, replace
from pathlib import Path

from robocell.cli import calendar_flags, cell_flags, reader_flags
from robocell.cli.console import interruption, tell
from robocell.cli.lot import is_scenario, lot_from
from robocell.cli.outputs import check_writable, protect, write_files
from robocell.cli.summary import summary
from robocell.exports.csv_files import csv_bytes, csv_files
from robocell.exports.job_queue import queue_json_bytes, queue_table
from robocell.exports.tables import schedule_tables
from robocell.exports.workbook import workbook_bytes
from robocell.problem.model import Problem
from robocell.problem.values import format_time
from robocell.schedule.caveats import with_caveats
from robocell.schedule.result import METHOD_LABELS, Progress, Result
from robocell.schedule.timeline import timeline_of
from robocell.solvers.coverage import baseline_for
from robocell.solvers.settings import NEIGHBOURHOODS, Settings
from robocell.solvers.solve import solve_with
from robocell.solvers.tuning import Tuning
from robocell.storage.scenario import Scenario, scenario_bytes


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", type=Path, metavar="FILE", help="a part list, or a scenario (.json)"
    )
    cell_flags.add_arguments(parser)
    calendar_flags.add_arguments(parser)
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
    name, problem, settings, caveats = lot_from(options)
    problem = calendar_flags.with_calendar(problem, options)
    settings = _with_flags(settings, options)
    rule = Settings(baseline_for(problem), allow_split=settings.allow_split)
    baseline = solve_with(problem, rule) if options.csv else None
    _check_outputs(options, baseline)

    result = _solve_with_progress(problem, settings)
    for note in result.notes:
        tell(note)
    result = with_caveats(result, caveats)
    wants_files = any((options.xlsx, options.csv, options.html, options.queue, options.scenario))
    if options.json and not wants_files:
        print(json.dumps(result.to_dict()))
        return 0
    baseline = result if result.method == rule.method else baseline or solve_with(problem, rule)
    try:
        print(json.dumps(result.to_dict()) if options.json else summary(result, baseline))
    finally:
        # A reader that closes the pipe early, such as head, must not cost the files.
        write_files(_files(options, Scenario(name, problem, Tuning.of(settings)), result, baseline))
    return 0


def _with_flags(settings: Settings, options: argparse.Namespace) -> Settings:
    given = {field.name: getattr(options, field.name) for field in fields(Settings)}
    if options.iterations or options.iterations_per_temperature:
        settings = replace(settings, time_limit=None)
    return replace(settings, **{key: value for key, value in given.items() if value is not None})


def _check_outputs(options: argparse.Namespace, baseline: Result | None) -> None:
    """The CSV files are named after the tables, which any schedule of the lot has."""
    tables = schedule_tables("", baseline, baseline) if baseline else []
    names = csv_files(table._replace(rows=()) for table in tables)
    exports = [*filter(None, (options.xlsx, options.html, options.queue))]
    exports += [options.csv / name for name in names]
    scenarios = [options.scenario] if options.scenario else []
    protect(options.file, [*exports, *filter(None, [options.csv])])
    if not is_scenario(options):
        protect(options.file, scenarios)
    check_writable([*exports, *scenarios], options.csv)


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


def _files(
    options: argparse.Namespace, inputs: Scenario, result: Result, baseline: Result
) -> Iterator[tuple[Path, bytes]]:
    name, compared = inputs.name, tuple(dict.fromkeys((baseline, result)))
    separator = ";" if options.semicolons else ","
    if options.xlsx:
        yield options.xlsx, workbook_bytes(schedule_tables(name, result, baseline))
    if options.csv:
        for file, content in csv_files(schedule_tables(name, result, baseline), separator).items():
            protect(options.file, [options.csv / file])
            yield options.csv / file, content
    if options.html:
        from robocell.exports.report import report_bytes

        yield options.html, report_bytes(name, result, compared, baseline, options.with_programme)
    if options.queue and options.queue.suffix.lower() == ".json":
        yield options.queue, queue_json_bytes(name, timeline_of(result))
    elif options.queue:
        yield options.queue, csv_bytes(queue_table(timeline_of(result)), separator)
    if options.scenario:
        yield options.scenario, scenario_bytes(inputs._replace(results=compared))
