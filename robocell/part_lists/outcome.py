"""The outcome of reading a part list."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from operator import itemgetter
from typing import Any, NamedTuple

from robocell.part_lists.options import CHOICES, COLUMN_OPTIONS, NONE, ReadOptions
from robocell.problem.part import Part
from robocell.problem.values import counted

_SUMMARY_LABELS = {
    "unit": "Unit of bare numbers",
    "setup_unit": "Unit of bare changeover numbers",
    "clock": "Times with one colon",
    "time_is": "The time column holds",
    "operations": "Operations",
    "decimal": "Numbers",
    "dates": "Dates",
    "priorities": "Priorities",
}


def unit_time(part: Part) -> float:
    """With each step on its fastest machine."""
    times = (step.time for step in part.route) if part.route else [part.time or 0]
    return sum(min(time) if isinstance(time, Sequence) else time for time in times)


def in_words(seconds: float) -> str:
    size, unit = (3600, "h") if seconds >= 7200 else (60, "min") if seconds >= 120 else (1, "s")
    digits = 3 if seconds < 10 else 1 if seconds < 100 * size else 0
    return f"{round(seconds / size, digits):,.10g} {unit}"


class LeftOut(NamedTuple):
    row: int
    reason: str


class Question(NamedTuple):
    """Why a reading failed. With no `option`, only another list can mend it."""

    option: str | None
    cause: str
    fix: str = ""
    suggestion: Any = None
    among: tuple[str, ...] = ()


@dataclass
class View:
    """The user's table. `roles` holds the role of each column, and `fitting` the roles
    that each column could take. `rows` are the first ones under the header, by number."""

    columns: tuple[str, ...] = ()
    rows: dict[str, tuple[str, ...]] = field(default_factory=dict)
    roles: dict[str, str] = field(default_factory=dict)
    fitting: dict[str, tuple[str, ...]] = field(default_factory=dict)
    offers_dates: bool = False


@dataclass(frozen=True)
class Reading:
    """The parts, or the questions that stand in their way, and how the list was read.

    `draft` is what the suggested answers would give. `used` holds every choice that was made
    or detected, and reproduces this reading when it is passed back. `names` are the machines
    that the parts' numbers stand for, and `centres` the seconds of work at each work centre of
    the list. `caveats` say how the lot differs from the plant's, and belong with every result.
    """

    draft: tuple[Part, ...]
    asked: tuple[Question, ...]
    used: ReadOptions
    names: tuple[str, ...] | None
    centres: Mapping[str, float]
    sheets: tuple[str, ...]
    view: View
    left_out: tuple[LeftOut, ...]
    notes: tuple[str, ...]
    guesses: tuple[str, ...]
    caveats: tuple[str, ...]

    @property
    def parts(self) -> tuple[Part, ...]:
        return () if self.asked else self.draft

    @property
    def error(self) -> str | None:
        return "\n".join(f"{each.cause} {each.fix}".strip() for each in self.asked) or None

    @property
    def questions(self) -> tuple[str, ...]:
        """The options that would resolve `error`."""
        return tuple(each.option for each in self.asked if each.option)

    @property
    def kind(self) -> tuple[str, ...]:
        """What the next file of the same kind will have too. A list with no header has nothing."""
        if self.used.header_row == 0:
            return ()
        return self.view.columns or self.sheets

    def machines_needed(self, present: int) -> int:
        """The size of a cell that was not given. A route needs every machine that it names."""
        if self.names:
            return len(self.names)
        if self.used.operations not in ("route", "alternatives"):
            return present
        steps = (step for part in self.draft for step in part.steps)
        return max([present, *(step.machines[-1] for step in steps if step.machines)])

    def size(self) -> str:
        units = sum(part.quantity for part in self.draft)
        return f"{counted(len(self.draft), 'order')}, {counted(units, 'unit')}"

    def extremes(self) -> list[tuple[str, float]]:
        """The shortest and the longest part, with the seconds that a unit takes."""
        times = [(part.name, unit_time(part)) for part in self.draft]
        return [pick(times, key=itemgetter(1)) for pick in (min, max)]

    def table_units(self) -> tuple[str, str]:
        """The units in which the user thinks of times and of changeovers."""
        unit = self.used.unit if self.used.time_is == "per-unit" else None
        return unit or "s", self.used.setup_unit or unit or "s"

    def summary(self) -> list[str]:
        """Short lines that say how the list was read."""
        used, lines = self.used, []
        if self.parts:
            work = sum(part.quantity * unit_time(part) for part in self.parts)
            ends = (f'"{name}", {in_words(time)} a unit' for name, time in self.extremes())
            lines.append(f"Read {self.size()}, {in_words(work)} of machining")
            lines.append("Shortest: {}. Longest: {}.".format(*ends))
        if used.sheet and self.sheets:
            lines.append(f'Sheet: "{used.sheet}"')
        if used.orders_sheet not in (None, NONE):
            lines.append(f'Orders: sheet "{used.orders_sheet}"')
        if used.encoding and used.separator:
            lines.append(f"Text: {used.encoding}, separator {used.separator}")
        if used.header_row is not None:
            lines.append(f"Header: row {used.header_row}" if used.header_row else "Header: none")
        columns = [
            f'{option.removesuffix("_column")} from "{label}"'
            for option in COLUMN_OPTIONS
            if (label := getattr(used, option)) not in (None, NONE)
        ]
        if columns:
            lines.append(f"Columns: {', '.join(columns)}")
        if self.names:
            numbered = (f"M{number} {name}" for number, name in enumerate(self.names, 1))
            lines.append(f"Machines: {', '.join(numbered)}")
        for option, label in _SUMMARY_LABELS.items():
            if value := getattr(used, option):
                lines.append(f"{label}: {CHOICES[option][value]}")
        return lines
