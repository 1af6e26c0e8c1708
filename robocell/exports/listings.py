"""The lists of the report, in words and rounded times."""

from collections.abc import Sequence
from typing import NamedTuple

from robocell.exports.floor_lists import MOST_REASONS, changeovers_of, family_of
from robocell.exports.job_queue import Job, jobs_on
from robocell.problem.model import has_due_dates
from robocell.problem.part import order_title
from robocell.problem.values import counted, format_ms
from robocell.schedule.clock import HOUR, MINUTE, Clock, rough_duration
from robocell.schedule.nights import nights_of
from robocell.schedule.orders import on_time, orders_of, why_late
from robocell.schedule.timeline import Timeline

_MOST_ROWS = 500
_MOST_JOBS = 50


class Listing(NamedTuple):
    """A table for people. A column's style is one of report.css. `size` counts all its rows.

    `parts` are those whose colours go before the rows.
    """

    title: str
    columns: dict[str, str]
    rows: Sequence[Sequence[str]]
    size: int
    parts: Sequence[int] = ()
    note: str = ""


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

    def due(self, ms: int) -> str:
        return self.clock.say_due(ms, self._makespan < HOUR) if self.clock.start else self.end(ms)

    def lateness(self, ms: int) -> str:
        """Rounded up, as the finish beside it is."""
        return rough_duration(ms if self._makespan < HOUR else -(-ms // MINUTE) * MINUTE)


def headline(timeline: Timeline) -> str:
    times, (met, dated) = _Times(timeline), on_time(timeline)
    if end := times.clock.at(timeline.makespan):
        span = f"From {times.start(0)} to {times.end(timeline.makespan)} ({end.year})."
    else:
        span = f"Takes {times.end(timeline.makespan)}. Times count from the start."
    if not dated:
        return span
    return f"{span} On time: {met:,} of {counted(dated, 'order')}."


def orders_listing(timeline: Timeline) -> Listing:
    times, orders = _Times(timeline), orders_of(timeline)
    columns = {"Order": "name", "Units": "number", "Start": "time", "Finish": "time"}
    if has_due_dates(timeline.problem):
        columns |= {"Due": "time", "Late by": "time late"}
    rows = [
        (
            *(order.name, f"{order.quantity:,}", times.start(order.start), times.end(order.finish)),
            "" if order.due is None else times.due(order.due),
            times.lateness(order.late) if order.late else "",
        )[: len(columns)]
        for order in orders[:_MOST_ROWS]
    ]
    return Listing(
        "Orders", columns, rows, len(orders), [each.part for each in orders[:_MOST_ROWS]]
    )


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
            *(timeline.lanes[job.machine], _order_of(timeline, job)),
            _step_with_family(timeline, job),
            *(f"{job.quantity:,}", "☐"),
        )
        for job in jobs[:_MOST_ROWS]
    ]
    return Listing("Changeovers", columns, rows, len(jobs))


def _order_of(timeline: Timeline, job: Job) -> str:
    return order_title(timeline.problem.parts[job.line])


def _step_with_family(timeline: Timeline, job: Job) -> str:
    """The family is left out where it only repeats the part, as for two orders of one part."""
    name = timeline.problem.parts[job.line].name.partition(" (")[0]
    family = family_of(timeline, job)
    rest = family.removeprefix(name).strip()
    is_repeat = family.startswith(name) and (rest in ("", job.operation) or rest.isdigit())
    return " · ".join(filter(None, (job.operation, "" if is_repeat else family)))


def trays_listing(timeline: Timeline) -> Listing:
    times = _Times(timeline)
    rows = [
        (times.start(night.start), f"{blanks:,}", order_title(timeline.problem.parts[line]), "☐")
        for night in nights_of(timeline)
        for line, blanks in night.blanks.items()
    ]
    columns = {"Load by": "time", "Blanks": "number", "Part": "name", "Done": "tick"}
    return Listing("Trays for unattended hours", columns, rows[:_MOST_ROWS], len(rows))


def queue_listing(timeline: Timeline, machine: int) -> Listing:
    """A machine that goes back and forth between orders would fill pages, and is summed up."""
    times, jobs, note = _Times(timeline), list(jobs_on(timeline, machine)), ""
    totals: dict[tuple[int, int, str], Job] = {}
    for job in jobs:
        work = job.line, job.step, job.operation
        so_far = totals.get(work, job._replace(quantity=0))
        totals[work] = so_far._replace(quantity=so_far.quantity + job.quantity, finish=job.finish)
    if len(jobs) > max(_MOST_JOBS, 2 * len(totals)):
        note = f"It goes back and forth between these in {len(jobs):,} runs. The workbook has each."
        jobs = list(totals.values())
    columns = {"No.": "number", "Order": "name", "Step": "label", "Units": "number"}
    columns |= {"Start": "time", "Finish": "time"}

    def row(job: Job) -> Sequence[str]:
        step = job.operation + f", {format_ms(job.machining)}" * job.is_piece
        when = times.start(job.start), times.end(job.finish)
        turn = "" if note else str(job.sequence)
        return turn, _order_of(timeline, job), step, f"{job.quantity:,}", *when

    rows = [row(job) for job in jobs[:_MOST_ROWS]]
    return Listing(f"Job queue of {timeline.lanes[machine]}", columns, rows, len(jobs), note=note)
