"""A schedule as the tables that the shop floor needs. Times are seconds from the lot's start."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice

import numpy as np

from robocell.exports.floor_lists import changeovers_table, orders_table, trays_table
from robocell.exports.job_queue import queue_table
from robocell.exports.table import Row, Table, as_text, moment
from robocell.problem.cell import INPUT
from robocell.problem.model import has_due_dates, may_split
from robocell.problem.part import Part
from robocell.problem.values import format_time, to_seconds
from robocell.schedule.clock import Clock
from robocell.schedule.findings import (
    BASELINES,
    describe_cell,
    describe_lot,
    describe_proof,
    has_routes,
    percent_shorter,
    step_name,
    what_limits_the_cell,
)
from robocell.schedule.orders import on_time
from robocell.schedule.records import Ints, Records, unit_keys, zipped
from robocell.schedule.result import METHOD_LABELS, Result
from robocell.schedule.timeline import Timeline, timeline_of

_PIECES = ("whole", "1 of 2", "2 of 2")
_LONGEST_SHEET_NAME = 31
_MOST_ROWS_A_SHEET = 1_048_575


def schedule_tables(name: str, result: Result, baseline: Result) -> list[Table]:
    timeline = timeline_of(result)
    return [
        summary_table(name, result, baseline),
        *robot_tables(timeline),
        *(_machine_list(timeline, machine) for machine in range(1, len(timeline.lanes))),
        _part_times(timeline),
        orders_table(timeline),
        changeovers_table(timeline),
        queue_table(timeline),
        *([trays_table(timeline)] if result.problem.calendar.staffed else []),
    ]


def summary_table(name: str, result: Result, baseline: Result) -> Table:
    return Table("Summary", ("Item", "Value"), _summary(name, result, baseline))


def _summary(name: str, result: Result, baseline: Result) -> Iterator[Row]:
    timeline, rule = timeline_of(result), BASELINES[baseline.method]
    yield "Lot", name
    yield "Size", describe_lot(result.problem)
    yield "Cell", describe_cell(result.problem.cell)
    yield "Method", METHOD_LABELS[result.method]
    yield "Makespan", format_time(result.makespan)
    yield "Makespan (s)", result.makespan
    yield "Lower bound (s)", result.lower_bound
    yield "Proof", describe_proof(result, result.lower_bound)
    yield f"{rule} makespan (s)", baseline.makespan
    yield f"Time saved against {rule} (s)", round(baseline.makespan - result.makespan, 3)
    yield f"Shorter than {rule} (%)", round(percent_shorter(result.makespan, baseline.makespan), 2)
    yield "Changeovers", result.changeovers
    for lane, share in timeline.utilisation.items():
        yield f"{lane} utilisation (%)", round(100 * share, 1)
    yield "Limit", what_limits_the_cell(result)
    yield "Splitting", "allowed" if result.allow_split and may_split(result.problem) else "off"
    yield "Seed", str(result.seed)
    if (clock := Clock(result.problem.calendar)).start:
        yield "Start", as_text(moment(clock, 0))
        yield "End", as_text(moment(clock, timeline.makespan))
    if has_due_dates(result.problem):
        yield "Orders on time", "{:,} of {:,}".format(*on_time(timeline))
        yield "Weighted lateness (s)", result.lateness
        yield f"{rule} weighted lateness (s)", baseline.lateness
    for note in result.notes:
        yield "Note", note


def robot_tables(timeline: Timeline) -> Iterator[Table]:
    """The programme goes on in another table where it is too long for a sheet."""
    whole, size = robot_programme(timeline), len(timeline.actions) + 1
    for number, first in enumerate(range(0, size, _MOST_ROWS_A_SHEET), 1):
        rows = min(size - first, _MOST_ROWS_A_SHEET)
        name = f"{whole.name} {number}" if first else whole.name
        yield Table(name, whole.columns, islice(whole.rows, rows), rows)


def robot_programme(timeline: Timeline) -> Table:
    """Each step is a move to a station, any wait there, and a pick or a place."""
    columns = (
        *("Step", "Action", "Part", "Unit", "Station"),
        *("Travel (s)", "Wait (s)", "Start (s)", "End (s)", "Start (h:mm:ss)"),
    )
    table = Table("Robot programme", columns, _robot_steps(timeline))
    return _with_operations(table, timeline, _robot_operations(timeline))


def _with_operations(table: Table, timeline: Timeline, operations: Iterable[str]) -> Table:
    """Only a lot with routes has the column. It comes after the others, so they stay put."""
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
    table = _with_operations(table, timeline, (_operation(parts[p], step) for p, step in steps))
    clock, spans = Clock(timeline.problem.calendar), zipped(visits["start"], visits["end"])
    rows = (
        (*row, moment(clock, start), moment(clock, end))
        for row, (start, end) in zip(table.rows, spans, strict=True)
    )
    return Table(name, (*table.columns, "Start", "End"), rows, len(visits))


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
    """A unit that is under way when a re-planned lot starts has 0 for what it has done."""
    problem, labels = timeline.problem, timeline.problem.cell.labels
    actions, visits = timeline.actions, timeline.visits
    drops = actions[actions["station"] == problem.cell.machines + 1]
    drops = drops[np.argsort(unit_keys(drops))]
    visits = visits[np.lexsort((visits["unload_start"], unit_keys(visits)))]
    fetches = actions[timeline.steps_begun == 0]

    def by_unit(rows: Records, values: Ints | int, combine: np.ufunc = np.add) -> Ints:
        totals = np.zeros(len(drops), np.int64)
        combine.at(totals, np.searchsorted(unit_keys(drops), unit_keys(rows)), values)
        return totals

    leaves, firsts = by_unit(fetches, fetches["start"]), np.diff(unit_keys(visits), prepend=-1) > 0
    times = {
        "Processing (s)": by_unit(visits, visits["end"] - visits["start"]),
        "Leaves input (s)": leaves,
        "Machining starts (s)": by_unit(visits, visits["start"] * firsts),
        "Machining ends (s)": by_unit(visits, visits["end"], np.maximum),
        "At output (s)": drops["end"],
        "Time in cell (s)": drops["end"] - leaves,
    }
    machines = (labels[station] for (station,) in zipped(visits["station"]))
    values = zipped(drops["part"], drops["unit"], by_unit(visits, 1), *times.values())
    rows: Iterator[Row] = (
        (
            problem.parts[part].name,
            unit,
            " then ".join(islice(machines, size)),
            *map(to_seconds, rest),
        )
        for part, unit, size, *rest in values
    )
    return Table("Parts", ("Part", "Unit", "Machine", *times), rows, len(drops))
