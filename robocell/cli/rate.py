"""Find the best lasting rate, in parts an hour."""

import argparse
import json
from pathlib import Path

from robocell.analysis.rate.steady import (
    DEFAULT_SECONDS,
    LEFT_OUT,
    SteadyState,
    describe_bottleneck,
    describe_loop,
    steady_state,
)
from robocell.cli import cell_flags, reader_flags
from robocell.cli.console import interruption
from robocell.cli.lot import lot_from
from robocell.problem.errors import InputError
from robocell.problem.model import Problem
from robocell.problem.values import format_time
from robocell.schedule.findings import describe_cell, listed


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="a part list, or a scenario (.json)")
    add("--part", metavar="NAME", help="this part alone (default: all, mixed by their quantities)")
    add("--time-limit", type=float, metavar="S", help=f"default: {DEFAULT_SECONDS}")
    add("--json", action="store_true", help="print the answer as JSON, and nothing else")
    cell_flags.add_arguments(parser)
    reader_flags.add_arguments(parser)
    parser.set_defaults(run=run, method=None)


def run(options: argparse.Namespace) -> int:
    problem = lot_from(options).problem
    if options.part is not None:
        chosen = [part for part in problem.parts if part.name == options.part]
        if not chosen:
            names = listed([f'"{part.name}"' for part in problem.parts])
            raise InputError(f'The lot has no part "{options.part}". It has {names}.')
        problem = Problem(chosen, problem.cell)
    with interruption() as pressed:
        steady = steady_state(problem, options.time_limit, stop=pressed.is_set)
    print(json.dumps(steady.to_dict()) if options.json else _summary(problem, steady))
    return 0


def _summary(problem: Problem, steady: SteadyState) -> str:
    parts = problem.parts
    what = parts[0].name if len(parts) == 1 else f"A mix of {len(parts):,} parts"
    lines = [
        f"{what}; {describe_cell(problem.cell)}",
        str(steady),
        f"Lower bound: {format_time(steady.lower_bound)} a unit",
        "Load: " + ", ".join(f"{name} {load * 100:.0f} %" for name, load in steady.loads.items()),
        describe_bottleneck(steady),
        LEFT_OUT,
    ]
    if not steady.loop:
        return "\n".join([*lines, "For the robot's loop, choose one part with --part."])
    lines += ["", describe_loop(steady)]
    for number, move in enumerate(steady.loop, 1):
        wait = f", after a wait of {format_time(move.wait)}" if move.wait else ""
        start = format_time(move.start, like=steady.loop[-1].start)
        lines.append(f"{number:>4} {start:>10}  {move.action} {move.what} at {move.station}{wait}")
    return "\n".join(lines)
