"""What the planner and the operator read: the orders, the changeovers and the trays."""

from collections.abc import Iterator
from typing import NamedTuple

from robocell.exports.job_queue import Job, jobs_on, order_and_part
from robocell.exports.table import Row, Table, duration, moment
from robocell.problem.part import bare_name
from robocell.schedule.clock import Clock
from robocell.schedule.nights import describe_stop, nights_of
from robocell.schedule.orders import orders_of, why_late
from robocell.schedule.timeline import Timeline

# Each reason takes a pass over the plan.
MOST_REASONS = 200


class Changeover(NamedTuple):
    """`before` is None where a re-planned lot finds the machine empty."""

    before: Job | None
    job: Job


def changeovers_of(timeline: Timeline) -> list[Changeover]:
    """In the order in which they start."""
    found = []
    for machine in range(1, len(timeline.lanes)):
        before = None
        for job in jobs_on(timeline, machine):
            if job.changeover:
                found.append(Changeover(before, job))
            before = job
    return sorted(found, key=lambda each: each.job.changeover_start)


def family_of(timeline: Timeline, job: Job) -> str:
    return timeline.problem.parts[job.line].steps[job.step - 1].family or ""


def orders_table(timeline: Timeline) -> Table:
    clock = Clock(timeline.problem.calendar)

    def rows() -> Iterator[Row]:
        for rank, order in enumerate(orders_of(timeline)):
            status = "late" if order.late else "" if order.due is None else "on time"
            yield (
                *(*order_and_part(timeline, order.part), order.quantity, order.priority),
                moment(clock, order.release) if order.release else "",
                *(moment(clock, order.start), moment(clock, order.finish)),
                "" if order.due is None else moment(clock, order.due),
                *(status, "" if order.due is None else duration(order.late)),
                why_late(timeline, order) if rank < MOST_REASONS else "",
            )

    columns = ("Order", "Part", "Quantity", "Priority", "Release", "Start", "Finish", "Due")
    size = len(timeline.problem.parts)
    return Table("Orders", (*columns, "Status", "Late by", "Why"), rows(), size)


def changeovers_table(timeline: Timeline) -> Table:
    clock, parts = Clock(timeline.problem.calendar), timeline.problem.parts
    columns = (
        *("Machine", "Start", "End", "Duration", "From part", "From operation"),
        *("Order", "To part", "To operation", "Family", "Quantity"),
    )

    def rows() -> Iterator[Row]:
        for before, job in changeovers_of(timeline):
            start, end = job.changeover_start, job.changeover_start + job.changeover
            yield (
                *(timeline.lanes[job.machine], moment(clock, start), moment(clock, end)),
                duration(job.changeover),
                *((bare_name(parts[before.line]), before.operation) if before else ("", "")),
                *order_and_part(timeline, job.line),
                *(job.operation, family_of(timeline, job), job.quantity),
            )

    return Table("Changeovers", columns, rows())


def trays_table(timeline: Timeline) -> Table:
    """A row for each order that is picked raw while nobody is there."""
    clock = Clock(timeline.problem.calendar)
    rows = (
        (
            *(moment(clock, night.start), moment(clock, night.end)),
            *(*order_and_part(timeline, line), blanks, describe_stop(night, clock)),
        )
        for night in nights_of(timeline)
        for line, blanks in night.blanks.items()
    )
    columns = ("Load by", "People are back", "Order", "Part", "Blanks", "That night")
    return Table("Trays", columns, rows)
