"""The job queue: each machine's runs in turn, which is what a cell controller takes."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from robocell.exports.table import Table, moment
from robocell.problem.documents import Document, json_bytes
from robocell.problem.part import bare_name
from robocell.problem.values import to_seconds
from robocell.schedule.clock import Clock
from robocell.schedule.findings import step_name
from robocell.schedule.records import zipped
from robocell.schedule.timeline import Timeline

QUEUE_FORMAT = 1
_PIECES = ("", "first piece", "second piece")


class Job(NamedTuple):
    """Units in a row on one machine, for one step of one order. Times are in milliseconds.

    `line` indexes the lot's parts, and `step` counts from 1. A job runs from the start of its
    first place to the end of its last pick. Each piece of a split unit is a job of its own.
    """

    machine: int
    sequence: int
    line: int
    step: int
    operation: str
    quantity: int
    changeover_start: int
    changeover: int
    start: int
    finish: int
    machining: int
    is_piece: bool


def jobs_on(timeline: Timeline, machine: int) -> Iterator[Job]:
    parts, visits = timeline.problem.parts, timeline.visits_to(machine)
    work = visits[["part", "step"]]
    begins = np.ones(len(visits), bool)
    begins[1:] = (work[1:] != work[:-1]) | (visits["piece"][1:] + visits["piece"][:-1] > 0)
    firsts = np.flatnonzero(begins)
    sizes, runs = np.diff(firsts, append=len(visits)), visits[firsts]
    lasts = visits[firsts + sizes - 1]
    columns = zipped(
        *(runs["part"], runs["step"], runs["piece"], sizes, runs["changeover_start"]),
        runs["changeover_end"] - runs["changeover_start"],
        *(runs["load_start"], lasts["unload_end"], lasts["end"] - lasts["start"]),
    )
    for sequence, (part, step, piece, size, changes, change, start, end, cut) in enumerate(
        columns, 1
    ):
        operation = _PIECES[piece] or step_name(parts[part], step)
        yield Job(
            machine,
            sequence,
            part,
            step + 1,
            operation,
            size,
            changes,
            change,
            start,
            end,
            cut,
            piece > 0,
        )


def jobs_of(timeline: Timeline) -> Iterator[Job]:
    for machine in range(1, len(timeline.lanes)):
        yield from jobs_on(timeline, machine)


def order_and_part(timeline: Timeline, line: int) -> tuple[str | int, str]:
    """An order with no number of its own goes by its place in the lot, from 1."""
    part = timeline.problem.parts[line]
    return part.order or line + 1, bare_name(part)


def queue_table(timeline: Timeline) -> Table:
    clock, cell = Clock(timeline.problem.calendar), timeline.problem.cell
    columns = (
        *("Machine", "Sequence", "Order", "Part", "Step", "Operation", "Quantity"),
        *("Planned start", "Planned finish", "Start (s)", "Finish (s)"),
        *("Changeover (s)", "Machining a unit (s)", "Station"),
    )
    rows = (
        (
            *(cell.labels[job.machine], job.sequence, *order_and_part(timeline, job.line)),
            *(job.step, job.operation, job.quantity),
            *(moment(clock, job.start), moment(clock, job.finish)),
            *map(to_seconds, (job.start, job.finish, job.changeover, job.machining)),
            cell.stations[job.machine],
        )
        for job in jobs_of(timeline)
    )
    return Table("Job queue", columns, rows)


def queue_json_bytes(name: str, timeline: Timeline) -> bytes:
    clock, cell = Clock(timeline.problem.calendar), timeline.problem.cell

    def entry(job: Job) -> Document:
        times = {key: getattr(job, key) for key in ("start", "finish", "changeover", "machining")}
        dates = {f"planned_{key}": clock.at(times[key]) for key in ("start", "finish")}
        order, part = order_and_part(timeline, job.line)
        return (
            {"machine": cell.labels[job.machine], "station": cell.stations[job.machine]}
            | {"sequence": job.sequence, "order": str(order), "part": part, "step": job.step}
            | {"operation": job.operation, "quantity": job.quantity}
            | {key: date and date.isoformat() for key, date in dates.items()}
            | {key: to_seconds(ms) for key, ms in times.items()}
        )

    head = {"kind": "robocell job queue", "format": QUEUE_FORMAT, "name": name}
    start = {"start": timeline.problem.calendar.start}
    return json_bytes(head | start, {"jobs": map(entry, jobs_of(timeline))})
