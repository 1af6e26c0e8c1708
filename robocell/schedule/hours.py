"""Internal: a calendar's answers in milliseconds, for the checker and the timeline."""

from robocell.problem.calendar import Calendar
from robocell.problem.values import to_ms

Span = tuple[int, int]


class Hours:
    def __init__(self, calendar: Calendar) -> None:
        self._repeat = to_ms(calendar.repeat)
        self._windows = [(to_ms(start), to_ms(end)) for start, end in calendar.staffed or ()]
        self._downtime: dict[int, list[Span]] = {}
        for entry in calendar.downtime:
            spans = self._downtime.setdefault(entry.machine, [])
            spans.append((to_ms(entry.start), to_ms(entry.end)))

    def downtime_within(self, machine: int, start: int, end: int) -> Span | None:
        spans = self._downtime.get(machine, ())
        return next((span for span in spans if span[0] < end and start < span[1]), None)

    def staffed_from(self, moment: int, duration: int = 1) -> int:
        """The first time from `moment` on with someone there for the whole duration."""
        starts = []
        for opens, closes in self._windows:
            if closes - opens >= duration:
                rounds = -((closes - duration - moment) // self._repeat)
                starts.append(max(opens + rounds * self._repeat, moment))
        return min(starts, default=moment)

    def changeover_start(self, machine: int, emptied: int, duration: int) -> int:
        """A changeover starts as soon as someone is there and the machine is up for all of it."""
        start = self.staffed_from(emptied, duration)
        while down := self.downtime_within(machine, start, start + duration):
            start = self.staffed_from(down[1], duration)
        return start
