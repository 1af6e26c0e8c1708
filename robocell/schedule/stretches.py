"""Internal: stretches of time in milliseconds: when nobody is there, and when a machine is down."""

from collections.abc import Iterable, Iterator
from itertools import count, pairwise, takewhile

import numpy as np

from robocell.problem.calendar import Calendar
from robocell.problem.values import to_ms
from robocell.schedule.hours import Span
from robocell.schedule.records import Ints


def merged(spans: Iterable[Span]) -> list[Span]:
    """In order, with those that touch or overlap as one."""
    joined: list[Span] = []
    for start, end in sorted(spans):
        if joined and start <= joined[-1][1]:
            joined[-1] = joined[-1][0], max(joined[-1][1], end)
        else:
            joined.append((start, end))
    return joined


def unattended(calendar: Calendar, start: int, end: int) -> Iterator[Span]:
    """Each gap between staffed windows that overlaps this time, from 0 at the earliest."""
    repeat = to_ms(calendar.repeat)
    windows = merged(
        (to_ms(opens) + shift, to_ms(closes) + shift)
        for opens, closes in calendar.staffed or ()
        for shift in (-repeat, 0, repeat)
    )
    gaps = [
        (closes, opens) for (_, closes), (opens, _) in pairwise(windows) if 0 <= closes < repeat
    ]
    rounds = count(start // repeat - 1) if gaps else ()
    every = ((a + n * repeat, b + n * repeat) for n in rounds for a, b in gaps)
    return ((max(a, 0), b) for a, b in takewhile(lambda gap: gap[0] < end, every) if b > start)


def downtime_of(calendar: Calendar, machine: int) -> list[Span]:
    entries = (entry for entry in calendar.downtime if entry.machine == machine)
    return merged((to_ms(entry.start), to_ms(entry.end)) for entry in entries)


def edges_of(spans: Iterable[Span]) -> Ints:
    """A row for each."""
    return np.array(list(spans), np.int64).reshape(-1, 2)


def time_down(calendar: Calendar, machine: int, start: int, end: int) -> int:
    return sum(max(min(b, end) - max(a, start), 0) for a, b in downtime_of(calendar, machine))


def time_until(starts: Ints, ends: Ints, moments: Ints) -> Ints:
    """How much of these stretches, which are in order and apart, lies before each moment."""
    begun = np.searchsorted(starts, moments)
    total: Ints = np.append(0, np.cumsum(ends - starts))[begun]
    still_to_run: Ints = (np.append(0, ends)[begun] - moments).clip(0)
    return total - still_to_run
