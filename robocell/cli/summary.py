"""What `robocell solve` prints. Machines, orders and nights appear only for lots that have them."""

from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from robocell.problem.model import has_due_dates
from robocell.problem.part import order_title
from robocell.problem.values import counted, format_time
from robocell.schedule.clock import Clock, has_dates, rough_duration
from robocell.schedule.findings import (
    describe_cell,
    describe_lot,
    describe_saving,
    has_routes,
    short_label,
    step_name,
    what_limits_the_cell,
)
from robocell.schedule.nights import describe_stop, nights_of
from robocell.schedule.orders import on_time, orders_of, why_late
from robocell.schedule.result import Result
from robocell.schedule.timeline import Timeline, timeline_of

_MOST_ROWS = 20
_MOST_NIGHTS = 7


def summary(result: Result, baseline: Result) -> str:
    problem, timeline = result.problem, timeline_of(result)
    blocks = [_figures(result, baseline)]
    if has_routes(problem) or problem.cell.names or has_dates(problem):
        blocks.append(_machines(timeline))
    if has_due_dates(problem):
        blocks.append(_orders(result, baseline))
    blocks.append(_nights(timeline))
    return "\n\n".join(filter(None, map("\n".join, blocks)))


def describe_dates(result: Result) -> str:
    met, dated = on_time(timeline_of(result))
    late = f", with a weighted lateness of {format_time(result.lateness)}" * (met < dated)
    return f"{met:,} of {counted(dated, 'order')} on time{late}"


def _figures(result: Result, baseline: Result) -> Iterator[str]:
    problem, timeline = result.problem, timeline_of(result)
    yield f"{describe_lot(problem)}; {describe_cell(problem.cell)}"
    yield str(result)
    if result is not baseline:
        saving = describe_saving(result.makespan, baseline.makespan, short_label(baseline.method))
        yield f"That is {saving} ({format_time(baseline.makespan)})."
    scope = ", for schedules with no more lateness" if has_due_dates(problem) else ""
    yield f"Lower bound: {format_time(result.lower_bound)}{scope}"
    shares = (f"{lane} {share * 100:.0f} %" for lane, share in timeline.utilisation.items())
    yield f"Utilisation: {', '.join(shares)}"
    yield what_limits_the_cell(result)
    if problem.calendar.start:
        span = Clock(problem.calendar).say_span(0, timeline.makespan)
        yield f"The plan runs from {span}, with {counted(result.changeovers, 'changeover')}."


def _machines(timeline: Timeline) -> Iterator[str]:
    """A row for each step on each machine, from its first unit's start to its last one's end."""
    parts, clock = timeline.problem.parts, Clock(timeline.problem.calendar)
    rows = [["Machine", "Part", "Step", "Units", "Changeovers", "When"]]
    for machine, name in enumerate(timeline.lanes[1:], 1):
        visits = timeline.visits_to(machine)
        keys = visits["part"] << 32 | visits["step"]
        firsts = np.sort(np.unique(keys, return_index=True)[1])
        for first in firsts[:_MOST_ROWS].tolist():
            own = visits[keys == keys[first]]
            part = parts[own["part"][0]]
            changeovers = np.count_nonzero(own["changeover_end"] - own["changeover_start"])
            when = clock.say_span(int(own["start"][0]), int(own["end"][-1]))
            step = step_name(part, own["step"][0])
            rows.append([name, order_title(part), step, f"{len(own):,}", f"{changeovers:,}", when])
        if len(firsts) > _MOST_ROWS:
            rows.append([name, f"and {len(firsts) - _MOST_ROWS:,} more", "", "", "", ""])
        elif not len(firsts):
            rows.append([name, "nothing", "", "", "", ""])
    yield from _aligned(rows)


def _orders(result: Result, baseline: Result) -> Iterator[str]:
    timeline, clock = timeline_of(result), Clock(result.problem.calendar)
    yield f"{describe_dates(result)}."
    if result is not baseline:
        yield f"EDD, the earliest due date first, has {describe_dates(baseline)}."
    if result.lateness:
        yield _what_is_proven(result)
    orders = orders_of(timeline)
    rows = [["Order", "Units", "Due", "Ready", "Late by"]]
    for order in orders[:_MOST_ROWS]:
        due = "" if order.due is None else clock.say_due(order.due)
        late = rough_duration(order.late) if order.late else ""
        rows.append([order.name, f"{order.quantity:,}", due, clock.say(order.finish), late])
    yield from _aligned(rows)
    if len(orders) > _MOST_ROWS:
        yield f"and {len(orders) - _MOST_ROWS:,} more"
    for order in orders[:_MOST_ROWS]:
        if order.late:
            yield f'"{order.name}" is late. {why_late(timeline, order)}'


def _what_is_proven(result: Result) -> str:
    if not result.lateness_bound:
        return (
            "It is not proven that a date must be missed. The annealing, or a longer "
            "--time-limit for it, may still meet them all."
        )
    least = "less lateness"
    if result.lateness_bound < result.lateness:
        least = f"a weighted lateness below {format_time(result.lateness_bound)}"
    return f"It is proven that the dates cannot all be met, and that no schedule has {least}."


def _nights(timeline: Timeline) -> Iterator[str]:
    clock = Clock(timeline.problem.calendar)
    for number, night in enumerate(islice(nights_of(timeline), _MOST_NIGHTS + 1)):
        if number == _MOST_NIGHTS:
            yield "Later nights are not listed."
            return
        blanks = counted(sum(night.blanks.values()), "blank")
        when = clock.say_span(night.start, night.end)
        yield f"Unattended from {when}: {blanks} from the tray. {describe_stop(night, clock)}"


def _aligned(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    """A column with nothing under its heading is left out."""
    columns = [column for column in zip(*rows, strict=True) if any(column[1:])]
    widths = [max(map(len, column)) for column in columns]
    for row in zip(*columns, strict=True):
        yield "  ".join(map(str.ljust, row, widths)).rstrip()
