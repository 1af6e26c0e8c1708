"""The flags that describe the cell."""

import argparse
import csv
from dataclasses import replace

from robocell.part_lists import Reading
from robocell.problem.cell import MAX_MACHINES, Cell, ring_step, ring_travel
from robocell.problem.errors import InputError
from robocell.problem.values import typed_number


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("cell", "Times are in seconds. Flags override a scenario.")
    handling, travel = group.add_mutually_exclusive_group(), group.add_mutually_exclusive_group()
    handling.add_argument("--epsilon", metavar="E", help="the time of every pick and place")
    handling.add_argument("--handling", metavar="LIST", help="a time per station, as in 2,5,5,2")
    travel.add_argument("--delta", metavar="D", help="the travel time between neighbours")
    travel.add_argument(
        "--travel", metavar="MATRIX", help='from row to column, as in "0,2,3; 2,0,2; 3,2,0"'
    )
    group.add_argument("--layout", choices=("rail", "ring"), help="with --delta (default: rail)")
    group.add_argument(
        "--machines", type=int, metavar="N", help=f"1 to {MAX_MACHINES} (default: 2)"
    )
    group.add_argument(
        "--names",
        metavar="LIST",
        help="the machines in order, as in Lathe,Lathe,Mill; other work centres are left out",
    )
    group.add_argument(
        "--parking", type=int, metavar="N", help="places for parts between two steps (default: 0)"
    )
    group.add_argument("--grippers", type=int, metavar="N", help="1 or 2 (default: 1)")


def require_times(options: argparse.Namespace) -> None:
    for flag, table in (("epsilon", "handling"), ("delta", "travel")):
        if getattr(options, flag) is None and getattr(options, table) is None:
            raise InputError(f"Give the robot's {table} time with --{flag} or --{table}.")


def listed(text: str) -> list[str]:
    """A name with a comma in it stands in double quotes."""
    cells = next(csv.reader([" ".join(text.split())], skipinitialspace=True), [])
    return [name.strip() for name in cells]


def names_from(options: argparse.Namespace) -> list[str] | None:
    if options.names is None:
        return None
    names = listed(options.names)
    if not names or not all(names):
        raise InputError(f'--names is "{options.names}". Name each machine, as in Lathe,Mill.')
    if options.machines not in (None, len(names)):
        raise InputError(
            f"--machines is {options.machines}, and --names lists {len(names)}. "
            "Give one name for each machine, and leave --machines out."
        )
    return names


def cell_for(reading: Reading, options: argparse.Namespace) -> Cell:
    """The machines that a part list asks for, in a cell that has no times yet."""
    names = reading.names
    if names and options.machines is not None and options.machines < len(names):
        raise InputError(
            f"--machines is {options.machines}, and the list has {len(names)} work centres: "
            f"{', '.join(names)}. Choose among them with --names."
        )
    return Cell(0, 0, reading.machines_needed(Cell.machines), names=names)


def cell_from(options: argparse.Namespace, stored: Cell) -> Cell:
    names = names_from(options)
    machines = stored.machines if options.machines is None else options.machines
    cell = _timed_cell(options, stored, len(names) if names else machines)
    if names is None and stored.names:
        names = [*stored.names[: cell.machines], *cell.stations[stored.machines + 1 : -1]]
    parking = stored.parking if options.parking is None else options.parking
    return replace(cell, names=names, parking=parking)


def _timed_cell(options: argparse.Namespace, stored: Cell, machines: int) -> Cell:
    grippers = stored.grippers if options.grippers is None else options.grippers

    epsilon, handling = stored.epsilon, stored.handling
    if options.epsilon is not None:
        epsilon, handling = typed_number(options.epsilon, "--epsilon"), None
    elif options.handling is not None:
        epsilon, handling = None, _numbers(options.handling, "An entry of --handling")

    stored_ring = ring_step(stored)
    step, travel = stored.delta if stored_ring is None else stored_ring, stored.travel
    if options.delta is not None:
        step = typed_number(options.delta, "--delta")
    elif options.travel is not None:
        rows = options.travel.strip("; ").split(";")
        step, travel = None, [_numbers(row, "An entry of --travel") for row in rows]
    if step is None:
        if options.layout:
            raise InputError("--layout needs --delta: a travel matrix has a layout of its own.")
        return Cell(epsilon, None, machines, grippers, handling, travel)
    rail = Cell(epsilon, step, machines, grippers, handling)
    if options.layout == "rail" or (options.layout is None and stored_ring is None):
        return rail
    return Cell(epsilon, None, machines, grippers, handling, ring_travel(machines, step))


def _numbers(text: str, what: str) -> list[float]:
    return [typed_number(entry, what) for entry in text.split(",")]
