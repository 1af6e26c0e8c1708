"""The lists of the report, in words and rounded times."""

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from robocell.exports.floor_lists import MOST_REASONS, changeovers_of, family_of
from robocell.exports.job_queue import Job, jobs_on
from robocell.problem.model import has_due_dates
from robocell.problem.values import counted, format_ms
from robocell.schedule.clock import HOUR, Clock, rough_duration
from robocell.schedule.nights import nights_of
from robocell.schedule.orders import on_time, orders_of, why_late
from robocell.schedule.timeline import Timeline

MOST_ROWS = 500


class Listing(NamedTuple):
    """A table for people. A column's style is one of report.css. `size` counts all its rows."""

    title: str
    columns: dict[str, str]
    rows: Sequence[Sequence[str]]
    size: int


class _Times:
    """To the second if the plan is so short that minutes would blur it."""

    def __init__(self, timeline: Timeline) -> None:
        self.clock, self._makespan = Clock(timeline.problem.calendar), timeline.makespan

    def end(self, ms: int) -> str:
        if self.clock.start is None:
            whole = ms if self._makespan < HOUR else -(-ms // 1000) * 1000
            return format_ms(whole, self._makespan)
        return self.clock.say(ms, self._makespan < HOUR)

    def start(self, ms: int) -> str:
        """Rounded down, so that whoever comes at that time is not late."""
        if self._makespan < HOUR:
            return self.end(ms)
        moment = self.clock.at(ms)
        return self.end(
            ms - (moment.second * 1000 + moment.microsecond // 1000 if moment else ms % 1000)
        )


def headline(timeline: Timeline) -> str:
    times, (met, dated) = _Times(timeline), on_time(timeline)
    if start := times.clock.start:
        span = f"Starts {times.start(0)} ({start.year}), and ends {times.end(timeline.makespan)}."
    else:
        span = f"Takes {times.end(timeline.makespan)}. Times count from the start."
    if not dated:
        return span
    return f"{span} On time: {met:,} of {counted(dated, 'order')} with a due date."


def orders_listing(timeline: Timeline) -> Listing:
    times, orders = _Times(timeline), orders_of(timeline)
    columns = {"Order": "name", "Units": "number", "Start": "time", "Finish": "time"}
    if has_due_dates(timeline.problem):
        columns |= {"Due": "time", "Late by": "time late"}
    rows = [
        (
            *(order.name, f"{order.quantity:,}", times.start(order.start), times.end(order.finish)),
            "" if order.due is None else times.end(order.due),
            rough_duration(order.late) if order.late else "",
        )[: len(columns)]
        for order in orders[:MOST_ROWS]
    ]
    return Listing("Orders", columns, rows, len(orders))


def reasons_listing(timeline: Timeline) -> Listing:
    late = [order for order in orders_of(timeline) if order.late]
    rows = [(order.name, why_late(timeline, order)) for order in late[:MOST_REASONS]]
    return Listing("Why orders are late", {"Order": "name", "Reason": "prose"}, rows, len(late))


def changeovers_listing(timeline: Timeline) -> Listing:
    times, jobs = _Times(timeline), [each.job for each in changeovers_of(timeline)]
    columns = {"Start": "time", "Takes": "time", "Machine": "label", "Set up for": "name"}
    columns |= {"Step": "label", "Units": "number", "Done": "tick"}
    rows = [
        (
            *(times.start(job.changeover_start), rough_duration(job.changeover)),
            *(timeline.lanes[job.machine], job.part),
            " · ".join(filter(None, (job.operation, family_of(timeline, job)))),
            *(f"{job.quantity:,}", "☐"),
        )
        for job in jobs[:MOST_ROWS]
    ]
    return Listing("Changeovers", columns, rows, len(jobs))


def trays_listing(timeline: Timeline) -> Listing:
    times = _Times(timeline)
    rows = [
        (times.start(night.start), f"{blanks:,}", part, "☐")
        for night in nights_of(timeline)
        for part, blanks in night.blanks.items()
    ]
    columns = {"Load by": "time", "Blanks": "number", "Part": "name", "Done": "tick"}
    return Listing("Trays for unattended hours", columns, rows[:MOST_ROWS], len(rows))


def queue_listing(timeline: Timeline, machine: int) -> Listing:
    times, jobs = _Times(timeline), jobs_on(timeline, machine)
    columns = {"No.": "number", "Order": "name", "Step": "label", "Units": "number"}
    columns |= {"Start": "time", "Finish": "time"}

    def row(job: Job) -> Sequence[str]:
        step = job.operation
        if job.operation.endswith("piece"):
            step += f", {format_ms(job.machining)}"
        when = times.start(job.start), times.end(job.finish)
        return str(job.sequence), job.part, step, f"{job.quantity:,}", *when

    rows = [row(job) for job in islice(jobs, MOST_ROWS)]
    size = len(rows) + sum(1 for _ in jobs)
    return Listing(f"Job queue of {timeline.lanes[machine]}", columns, rows, size)
