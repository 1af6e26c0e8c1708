"""Runs the benchmarks, and prints each as a Markdown table."""

import argparse
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

from benchmarks import quality, speed, temperature
from benchmarks.lots import cell_lot, distinct_lot
from robocell import solve

Row = dict[str, str]


def print_table(rows: Iterable[Row]) -> None:
    for number, row in enumerate(rows):
        if number == 0:
            print(f"| {' | '.join(row)} |\n|{'---|' * len(row)}")
        print(f"| {' | '.join(row.values())} |", flush=True)


def main() -> None:
    sections: dict[str, Callable[..., Iterable[Row]]] = {
        "side-by-side": quality.side_by_side,
        "small": quality.small_lots,
        "batches": quality.batches,
        "pcmax": quality.pcmax,
        "exact": quality.exact_reach,
        "cells": quality.cells,
        "temperature": temperature.coolings,
        "speed": speed.ratios,
        "growth": speed.growth,
        "start": speed.start_up,
        "study": speed.study,
    }
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="SECTION", help=", ".join(sections))
    parser.add_argument("--pcmax", type=Path, metavar="FOLDER", help="holds *_optima.csv")
    parser.add_argument("--no-cp-sat", action="store_true", help="saves ten minutes")
    options = parser.parse_args()
    if unknown := set(options.names) - set(sections):
        parser.error(f"there is no section {unknown.pop()}")
    sections["pcmax"] = partial(quality.pcmax, options.pcmax)
    sections["side-by-side"] = partial(quality.side_by_side, not options.no_cp_sat)

    # The first solves compile the kernels, which no figure should include.
    solve(distinct_lot(5, 0), "paper")
    solve(distinct_lot(5, 0))
    solve(cell_lot(0, 3, 2, changeovers=True), time_limit=0.1)
    for name in options.names or sections:
        print(f"\n## {name}\n")
        print_table(sections[name]())


main()
