"""A schedule as the tables that the shop floor needs. Times are seconds from the lot's start."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from robocell.problem.cell import INPUT
from robocell.problem.model import may_split
from robocell.problem.part import Part
from robocell.problem.values import format_time, to_seconds
from robocell.schedule.findings import (
    describe_cell,
    describe_lot,
    describe_proof,
    has_routes,
    percent_shorter,
    step_name,
    what_limits_the_cell,
)
from robocell.schedule.records import zipped
from robocell.schedule.result import METHOD_LABELS, Result
from robocell.schedule.timeline import Timeline, timeline_of

Row = Sequence[str | float]
_PIECES = ("whole", "1 of 2", "2 of 2")
_LONGEST_SHEET_NAME = 31


class Table(NamedTuple):
    """The rows can be read once. A large lot's are never all in memory."""

    name: str
    columns: Sequence[str]
    rows: Iterable[Row]


def schedule_tables(name: str, result: Result, lpt: Result) -> list[Table]:
    timeline = timeline_of(result)
    return [
        Table("Summary", ("Item", "Value"), _summary(name, result, lpt)),
        robot_programme(timeline),
        *(_machine_list(timeline, machine) for machine in range(1, len(timeline.lanes))),
        _part_times(timeline),
    ]


def _summary(name: str, result: Result, lpt: Result) -> Iterator[Row]:
    yield "Lot", name
    yield "Size", describe_lot(result.problem)
    yield "Cell", describe_cell(result.problem.cell)
    yield "Method", METHOD_LABELS[result.method]
    yield "Makespan", format_time(result.makespan)
    yield "Makespan (s)", result.makespan
    yield "Lower bound (s)", result.lower_bound
    yield "Proof", describe_proof(result, result.lower_bound)
    yield "LPT makespan (s)", lpt.makespan
    yield "Time saved against LPT (s)", round(lpt.makespan - result.makespan, 3)
    yield "Shorter than LPT (%)", round(percent_shorter(result.makespan, lpt.makespan), 2)
    yield "Changeovers", result.changeovers
    for lane, share in timeline_of(result).utilisation.items():
        yield f"{lane} utilisation (%)", round(100 * share, 1)
    yield "Limit", what_limits_the_cell(result)
    yield "Splitting", "allowed" if result.allow_split and may_split(result.problem) else "off"
    yield "Seed", str(result.seed)
    for note in result.notes:
        yield "Note", note


def robot_programme(timeline: Timeline) -> Table:
    """Each step is a move to a station, any wait there, and a pick or a place."""
    columns = (
        *("Step", "Action", "Part", "Unit", "Station"),
        *("Travel (s)", "Wait (s)", "Start (s)", "End (s)", "Start (h:mm:ss)"),
    )
    table = Table("Robot programme", columns, _robot_steps(timeline))
    return _with_operations(table, timeline, _robot_operations(timeline))


def _with_operations(table: Table, timeline: Timeline, operations: Iterable[str]) -> Table:
    """Only a lot with routes has the column, and it comes last, so that the others stay put."""
    if not has_routes(timeline.problem):
        return table
    rows = ((*row, operation) for row, operation in zip(table.rows, operations, strict=True))
    return Table(table.name, (*table.columns, "Operation"), rows)


def _operation(part: Part, step: int) -> str:
    return step_name(part, step) or "step 1"


def _robot_operations(timeline: Timeline) -> Iterator[str]:
    actions, parts = timeline.actions, timeline.problem.parts
    for part, station, begun in zipped(actions["part"], actions["station"], timeline.steps_begun):
        if not begun or station == len(timeline.lanes):
            yield ""
        else:
            yield "parking after " * (station == INPUT) + _operation(parts[part], begun - 1)
    yield ""


def _robot_steps(timeline: Timeline) -> Iterator[Row]:
    parts, stations = timeline.problem.parts, timeline.problem.cell.labels
    actions, legs = timeline.actions, timeline.legs()
    travel = legs.arrival - legs.departure

    def timing(travel: int, wait: int, start: int, end: int) -> Row:
        clock = format_time(to_seconds(start), like=3600).removesuffix(" h")
        return *map(to_seconds, (travel, wait, start, end)), clock

    what = (actions[field] for field in ("is_place", "part", "unit", "station"))
    when = (travel[:-1], actions["start"] - legs.arrival[:-1], actions["start"], actions["end"])
    for step, (is_place, part, unit, station, *times) in enumerate(zipped(*what, *when), 1):
        verb = "place" if is_place else "pick"
        yield step, verb, parts[part].name, unit, stations[station], *timing(*times)
    home = timing(int(travel[-1]), 0, timeline.makespan, timeline.makespan)
    yield len(actions) + 1, "return", "", "", stations[INPUT], *home


def _machine_list(timeline: Timeline, machine: int) -> Table:
    parts, visits = timeline.problem.parts, timeline.visits_to(machine)
    times = {
        "Changeover (s)": visits["changeover_end"] - visits["changeover_start"],
        "Start (s)": visits["start"],
        "End (s)": visits["end"],
        "Processing (s)": visits["end"] - visits["start"],
        "Waits for robot (s)": visits["unload_start"] - visits["end"],
        "Unloaded (s)": visits["unload_end"],
    }
    values = zipped(visits["part"], visits["unit"], visits["piece"], *times.values())
    rows: Iterator[Row] = (
        (order, parts[part].name, unit, _PIECES[piece], *map(to_seconds, rest))
        for order, (part, unit, piece, *rest) in enumerate(values, 1)
    )
    name = _sheet_name(machine, timeline.lanes[machine])
    table = Table(name, ("Order", "Part", "Unit", "Piece", *times), rows)
    steps = zipped(visits["part"], visits["step"])
    return _with_operations(table, timeline, (_operation(parts[p], step) for p, step in steps))


def _sheet_name(machine: int, label: str) -> str:
    """Fit for a sheet and for a file on Windows.

    The number in front keeps it apart from the other tables, and from names such as CON.
    """
    printable = "".join(letter if letter.isprintable() else " " for letter in label)
    words = re.sub(r'[][:*?/\\<>|"]', " ", printable).split()
    number = f"M{machine}"
    name = " ".join(words if words[:1] == [number] else [number, *words])
    # Excel counts in units of UTF-16.
    cut = name.encode("utf-16-le")[: 2 * _LONGEST_SHEET_NAME].decode("utf-16-le", "ignore")
    return cut.rstrip(" .'")


def _part_times(timeline: Timeline) -> Table:
    problem, labels = timeline.problem, timeline.problem.cell.labels
    actions, visits = timeline.actions, timeline.visits
    fetches, drops, visits = (
        rows[np.lexsort((rows["start"], rows["unit"], rows["part"]))]
        for rows in (
            actions[timeline.steps_begun == 0],
            actions[actions["station"] == problem.cell.machines + 1],
            visits,
        )
    )
    _, firsts, sizes = np.unique(
        visits["part"] << 32 | visits["unit"], return_index=True, return_counts=True
    )
    times = {
        "Processing (s)": np.add.reduceat(visits["end"] - visits["start"], firsts),
        "Leaves input (s)": fetches["start"],
        "Machining starts (s)": visits["start"][firsts],
        "Machining ends (s)": visits["end"][firsts + sizes - 1],
        "At output (s)": drops["end"],
        "Time in cell (s)": drops["end"] - fetches["start"],
    }
    machines = (labels[station] for (station,) in zipped(visits["station"]))
    values = zipped(fetches["part"], fetches["unit"], sizes, *times.values())
    rows: Iterator[Row] = (
        (
            problem.parts[part].name,
            unit,
            " then ".join(islice(machines, size)),
            *map(to_seconds, rest),
        )
        for part, unit, size, *rest in values
    )
    return Table("Parts", ("Part", "Unit", "Machine", *times), rows)
