"""Repeat the paper's experiment."""

import argparse
import json
from pathlib import Path

from robocell.analysis.study import tables
from robocell.analysis.study.lots import FACTORS, checked_ranges
from robocell.analysis.study.runs import (
    ANNEALERS,
    PAPER_RUNS,
    Design,
    StudyRun,
    runs_table,
    start_study,
)
from robocell.cli.console import interruption, tell
from robocell.cli.outputs import check_writable, write_files
from robocell.exports.csv_files import csv_bytes
from robocell.problem.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--runs", type=int, default=PAPER_RUNS, help="for each of 32 combinations (default: 30)")
    add("--seed", type=int, default=0)
    add("--methods", nargs="+", choices=ANNEALERS, default=ANNEALERS, help="to compare with LPT")
    add("--no-split-trial", action="store_true", help="do not solve the lots without splits too")
    add("--json", action="store_true", help="print every run as JSON, in place of the tables")
    add("--csv", type=Path, metavar="FILE", help="write every run as CSV")
    ranges = parser.add_argument_group("ranges of the low and the high level")
    for name, factor in FACTORS.items():
        ranges.add_argument(
            f"--{name}",
            type=int,
            nargs=4,
            default=factor.ranges,
            metavar=("FROM", "TO") * 2,
            help=f"{factor.label.lower()} (default: {' '.join(map(str, factor.ranges))})",
        )
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    from tqdm import tqdm

    ranges = {name: checked_ranges(name, getattr(options, name)) for name in FACTORS}
    methods = [method for method in ANNEALERS if method in options.methods]
    design = Design(options.runs, options.seed, methods, not options.no_split_trial, ranges)
    check_writable([options.csv] if options.csv else [])
    with interruption() as pressed:
        batch = start_study(design)
        with tqdm(total=batch.total, unit="lot", mininterval=0.5) as progress:
            while not batch.wait(0.1):
                progress.update(batch.done - progress.n)
                if pressed.is_set():
                    batch.stop()
            progress.update(batch.done - progress.n)
    if not (runs := batch.results):
        raise InputError("The study was stopped before its first run ended.")
    if batch.stopped:
        tell(f"Stopped early: these are {len(runs)} of {batch.total} runs.")
    print(
        json.dumps({"runs": [run.to_dict() for run in runs]})
        if options.json
        else _text(runs, design)
    )
    if options.csv:
        write_files([(options.csv, csv_bytes(runs_table(runs)))])
    return 0


def _text(runs: list[StudyRun], design: Design) -> str:
    import pandas as pd

    sources = tables.findings(runs)
    sections = {
        "Levels": tables.level_rows(design.ranges),
        "Against LPT": tables.headline_rows(sources),
        "Table 2. Improvement over LPT in %: mean (minimum to maximum)": (
            tables.improvement_rows(sources)
        ),
        "Table 3. Runs whose schedule splits a part": tables.split_rows(sources),
    }
    blocks = [f"{t}\n{pd.DataFrame(rows).to_string(index=False)}" for t, rows in sections.items()]
    return "\n\n".join([*blocks, *tables.does_splitting_pay(runs), tables.COMPARABILITY])
