"""When people are there, and when machines are down. Times are seconds from the plan's start."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from robocell.problem.cell import MAX_MACHINES
from robocell.problem.errors import InputError
from robocell.problem.part import MAX_UNITS
from robocell.problem.values import checked_count, checked_moment, is_list, to_ms

WEEK = 7 * 86400


@dataclass(frozen=True)
class Downtime:
    """From `start` until `end`, this machine is neither changed over, loaded nor running."""

    machine: int
    start: float
    end: float

    def __post_init__(self) -> None:
        store = super().__setattr__
        store("machine", checked_count(self.machine, "The machine of a downtime", 1, MAX_MACHINES))
        start, end = _checked_span(self.start, self.end, f"downtime of M{self.machine}")
        store("start", start)
        store("end", end)


@dataclass(frozen=True)
class Calendar:
    """`start` is the plant's clock time at 0, such as "2027-03-01T06:00".

    `staffed` lists windows (from, to), which recur every `repeat` seconds. None means that
    someone is always there. A changeover lies within one window, and between two windows at
    most `tray` raw parts can be picked.
    """

    start: str | datetime | None = None
    staffed: Sequence[tuple[float, float]] | None = None
    repeat: float = WEEK
    tray: int | None = None
    downtime: Sequence[Downtime] = ()

    def __post_init__(self) -> None:
        store = super().__setattr__
        if self.start is not None:
            store("start", _checked_start(self.start))
        store("repeat", checked_moment(self.repeat, "The calendar's repeat"))
        if not self.repeat:
            raise InputError("The calendar's repeat is 0. It must be more than 0, such as 86400.")
        if self.staffed is not None:
            store("staffed", self._checked_windows(self.staffed))
        if self.tray is not None:
            store("tray", checked_count(self.tray, "The size of the tray", 0, MAX_UNITS))
        downtime = tuple(self.downtime) if is_list(self.downtime) else (self.downtime,)
        if not all(isinstance(entry, Downtime) for entry in downtime):
            raise InputError("A calendar's downtime is a list of Downtime objects.")
        store("downtime", downtime)

    def _checked_windows(self, staffed: object) -> tuple[tuple[float, float], ...]:
        windows = []
        for number, window in enumerate(staffed if is_list(staffed) else [staffed], 1):
            edges = list(window) if is_list(window) else [window]
            what = f"staffed window {number}"
            if len(edges) != 2:
                raise InputError(f"The {what} is {window!r}. Give a pair, as in (0, 28800).")
            start, end = _checked_span(edges[0], edges[1], what)
            if start >= self.repeat or to_ms(end) - to_ms(start) > to_ms(self.repeat):
                raise InputError(
                    f"The {what} runs from {start} to {end}, and windows recur every "
                    f"{self.repeat} s. It must start within that time, and last no longer."
                )
            windows.append((start, end))
        if not windows:
            raise InputError(
                "The calendar has no staffed window. Add one, or leave the list out if "
                "someone is always there."
            )
        return tuple(windows)


def _checked_span(start: object, end: object, what: str) -> tuple[float, float]:
    first = checked_moment(start, f"The start of the {what}")
    last = checked_moment(end, f"The end of the {what}")
    if last <= first:
        raise InputError(
            f"The {what} starts at {first} and ends at {last}. It must end after it starts."
        )
    return first, last


def _checked_start(start: object) -> str:
    try:
        moment = start if isinstance(start, datetime) else datetime.fromisoformat(str(start))
    except ValueError:
        moment = None
    if moment is None or moment.tzinfo or not isinstance(start, str | datetime):
        raise InputError(
            f"The calendar starts at {start!r}. Give the plant's local time, with no time zone, "
            "as in 2027-03-01T06:00."
        )
    return moment.isoformat(timespec="auto" if moment.second or moment.microsecond else "minutes")
