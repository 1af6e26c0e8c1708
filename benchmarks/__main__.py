"""Runs the benchmarks, and prints each as a Markdown table."""

import argparse
from collections.abc import Callable, Iterable
from pathlib import Path

from benchmarks import dashboard, proofs, quality, routes, speed, temperature
from benchmarks.lots import distinct_lot
from robocell import solve

Row = dict[str, str]


def print_table(rows: Iterable[Row]) -> None:
    for number, row in enumerate(rows):
        if number == 0:
            print(f"| {' | '.join(row)} |\n|{'---|' * len(row)}")
        print(f"| {' | '.join(row.values())} |", flush=True)


def main() -> None:
    sections: dict[str, Callable[[], Iterable[Row]]] = {
        "side-by-side": lambda: quality.side_by_side(not options.no_cp_sat),
        "small": quality.small_lots,
        "batches": quality.batches,
        "pcmax": lambda: quality.pcmax(options.pcmax),
        "exact": quality.exact_reach,
        "cells": quality.cells,
        "temperature": temperature.coolings,
        "tiny": routes.tiny_lots,
        "routes": routes.own_sets,
        "public": lambda: routes.public_sets(options.public),
        "cp-sat": lambda: routes.against_cp_sat(options.public, options.every),
        "steadiness": routes.steadiness,
        "proofs": proofs.against_brute_force,
        "speed": speed.ratios,
        "growth": speed.growth,
        "growth-routes": speed.growth_with_routes,
        "start": speed.start_up,
        "dashboard": dashboard.start_and_memory,
        "study": speed.study,
    }
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    add = parser.add_argument
    add("names", nargs="*", metavar="SECTION", help=", ".join(sections))
    add("--pcmax", type=Path, metavar="FOLDER", help="holds *_optima.csv")
    add("--public", type=Path, metavar="FOLDER", help="holds blocking_job_shop.jsonl and the like")
    add("--every", type=int, default=1, metavar="N", help="CP-SAT gets one routed lot in N")
    add("--no-cp-sat", action="store_true", help="saves over two hours")
    options = parser.parse_args()
    if unknown := set(options.names) - set(sections):
        parser.error(f"there is no section {unknown.pop()}")
    if options.no_cp_sat and not options.names:
        del sections["cp-sat"]

    # The first solves compile the kernels, which no figure should include.
    solve(distinct_lot(5, 0), "paper")
    solve(distinct_lot(5, 0))
    for name in options.names or sections:
        print(f"\n## {name}\n")
        print_table(sections[name]())


main()
