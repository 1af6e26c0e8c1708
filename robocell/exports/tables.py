"""A schedule as the tables that the shop floor needs. Times are seconds from the lot's start."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from robocell.problem.cell import INPUT
from robocell.problem.values import format_time, to_seconds
from robocell.schedule.findings import describe_cell, describe_lot, what_limits_the_cell
from robocell.schedule.records import zipped
from robocell.schedule.result import METHOD_LABELS, Result, describe_gap
from robocell.schedule.timeline import Timeline, timeline_of

Row = Sequence[str | float]
_PIECES = ("whole", "1 of 2", "2 of 2")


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
    yield "Proof", describe_gap(result.makespan, result.lower_bound)
    yield "LPT makespan (s)", lpt.makespan
    yield "Improvement over LPT (%)", round(result.improvement_over(lpt), 2)
    for lane, share in timeline_of(result).utilisation.items():
        yield f"{lane} utilisation (%)", round(100 * share, 1)
    yield "Limit", what_limits_the_cell(result)
    yield "Splitting", "allowed" if result.allow_split else "off"
    yield "Seed", str(result.seed)
    for note in result.notes:
        yield "Note", note


def robot_programme(timeline: Timeline) -> Table:
    """Each step is a move to a station, any wait there, and a pick or a place."""
    columns = (
        *("Step", "Action", "Part", "Unit", "Station"),
        *("Travel (s)", "Wait (s)", "Start (s)", "End (s)", "Start (h:mm:ss)"),
    )
    return Table("Robot programme", columns, _robot_steps(timeline))


def _robot_steps(timeline: Timeline) -> Iterator[Row]:
    parts, stations = timeline.problem.parts, timeline.problem.cell.stations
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
    return Table(timeline.lanes[machine], ("Order", "Part", "Unit", "Piece", *times), rows)


def _part_times(timeline: Timeline) -> Table:
    problem = timeline.problem
    actions, visits = timeline.actions, timeline.visits
    fetches, drops, firsts, lasts = (
        rows[np.lexsort((rows["unit"], rows["part"]))]
        for rows in (
            actions[actions["station"] == INPUT],
            actions[actions["station"] == problem.cell.machines + 1],
            visits[visits["piece"] != 2],
            visits[visits["piece"] != 1],
        )
    )
    times = {
        "Leaves input (s)": fetches["start"],
        "Machining starts (s)": firsts["start"],
        "Machining ends (s)": lasts["end"],
        "At output (s)": drops["end"],
        "Time in cell (s)": drops["end"] - fetches["start"],
    }
    values = zipped(
        fetches["part"], fetches["unit"], firsts["station"], lasts["station"], *times.values()
    )
    rows: Iterator[Row] = (
        (
            problem.parts[part].name,
            unit,
            f"M{first}" if first == last else f"M{first} then M{last}",
            problem.parts[part].time,
            *map(to_seconds, rest),
        )
        for part, unit, first, last, *rest in values
    )
    return Table("Parts", ("Part", "Unit", "Machine", "Processing (s)", *times), rows)
