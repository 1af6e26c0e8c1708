"""What is to be made, in which cell, and when."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

from robocell.problem.calendar import Calendar, Downtime
from robocell.problem.cell import Cell
from robocell.problem.documents import Document, Fields, fields_to_dict
from robocell.problem.errors import InputError
from robocell.problem.outset import Outset, resolved
from robocell.problem.part import MAX_UNITS, Part, Step, describe_step
from robocell.problem.state import State
from robocell.problem.values import format_ms, format_time, to_ms

MAX_OPERATIONS = 400_000
_MACHINES_IN_FORMAT_1 = 8


@dataclass(frozen=True)
class Problem:
    """A lot in a cell. A repeated part name gets a suffix: `hub`, `hub (2)`.

    `state` is the work that is under way at the start. It comes from `Result.remaining`.
    """

    parts: Sequence[Part]
    cell: Cell
    calendar: Calendar = field(default_factory=Calendar)
    state: State | None = None

    def __post_init__(self) -> None:
        parts = tuple(self.parts) if isinstance(self.parts, Iterable) else (self.parts,)
        if not isinstance(self.cell, Cell) or not all(isinstance(part, Part) for part in parts):
            raise InputError("A problem takes a list of Part objects and a Cell.")
        if not parts:
            raise InputError("The lot has no parts. Add at least one.")
        if not isinstance(self.calendar, Calendar | None):
            raise InputError(f"The calendar is {self.calendar!r}. Give a Calendar object.")
        super().__setattr__("calendar", self.calendar or Calendar())
        super().__setattr__("parts", with_distinct_names(parts))
        if not isinstance(self.state, State | None):
            raise InputError(f"The state is {self.state!r}. It comes from Result.remaining.")
        self._check_machines()
        outset_of(self)
        self._check_size()
        self._check_changeovers()

    @cached_property
    def units(self) -> int:
        return sum(part.quantity for part in self.parts)

    def to_dict(self) -> Document:
        """Options that are at their defaults are left out."""
        cell = fields_to_dict(self.cell)
        # The checksums in stored scenarios depend on the order of these keys.
        first = {
            key: cell[key] for key in ("epsilon", "handling", "delta", "travel") if key in cell
        }
        calendar = fields_to_dict(self.calendar)
        return {
            "parts": [fields_to_dict(part, always=("quantity",)) for part in self.parts],
            "cell": first | cell,
            **({"calendar": calendar} if calendar else {}),
            **({"state": fields_to_dict(self.state)} if self.state else {}),
        }

    @classmethod
    def from_dict(cls, document: object) -> Self:
        """Reads `to_dict()` back. Its keys are the names of the arguments."""
        fields = Fields(document, "The problem")
        parts = [
            _read_part(Fields(entry, f"Part {number}"))
            for number, entry in enumerate(fields.get("parts", list), 1)
        ]
        cell = Fields(fields.get("cell", dict), "The cell").build(Cell)
        calendar = Fields(fields.document.get("calendar") or {}, "The calendar")
        downtime = [
            Fields(entry, f"Downtime {number}").build(Downtime, ("machine", "start", "end"))
            for number, entry in enumerate(calendar.get("downtime", list, []), 1)
        ]
        stored = fields.document.get("state")
        state = None if stored is None else State.from_dict(stored)
        return cls(parts, cell, calendar.build(Calendar, downtime=downtime), state)

    def _check_size(self) -> None:
        for count, noun, limit in (
            (self.units, "units", MAX_UNITS),
            (operations_in(self), "operations (units × steps)", MAX_OPERATIONS),
        ):
            if count > limit:
                raise InputError(
                    f"The lot has {count:,} {noun}, and the limit is {limit:,}. "
                    "Divide it into smaller lots."
                )

    def _check_machines(self) -> None:
        last = self.cell.machines
        for part in self.parts:
            if part.machines and part.machines[0] > last:
                raise InputError(
                    f'No machine may run part "{part.name}": it needs '
                    f"{' or '.join(f'M{number}' for number in part.machines)}, and the cell ends "
                    f"at M{last}. Add machines or change the part's list."
                )
            for index, step in enumerate(part.route or ()):
                if unknown := [n for n in step.machines or () if not 1 <= n <= last]:
                    raise InputError(
                        f"There is no machine M{unknown[0]} for {describe_step(part, index)}: the "
                        f"cell ends at M{last}. Add machines or change the step's list."
                    )
        for downtime in self.calendar.downtime:
            if downtime.machine > last:
                raise InputError(
                    f"The downtime from {downtime.start} to {downtime.end} is for "
                    f"M{downtime.machine}, and the cell ends at M{last}."
                )

    def _check_changeovers(self) -> None:
        if self.calendar.staffed is None:
            return
        longest = max(to_ms(end) - to_ms(start) for start, end in self.calendar.staffed)
        for part in self.parts:
            for index, step in enumerate(part.steps):
                if to_ms(step.setup) > longest:
                    raise InputError(
                        f"The changeover for {describe_step(part, index)} takes "
                        f"{format_time(step.setup)}, and the longest staffed window only "
                        f"{format_ms(longest)}. Lengthen a window or shorten the changeover."
                    )


def operations_in(problem: Problem) -> int:
    """Units × steps, less those that have begun."""
    begun = sum(unit.steps_begun for unit in problem.state.units) if problem.state else 0
    return sum(p.quantity * (len(p.route) if p.route else 1) for p in problem.parts) - begun


def outset_of(problem: Problem) -> Outset:
    return resolved(problem.state, problem.parts, problem.cell, problem.calendar)


def has_due_dates(problem: Problem) -> bool:
    return any(part.due is not None for part in problem.parts)


def may_split(problem: Problem) -> bool:
    """Splitting is for what format 1 can hold, with or without names and order numbers."""
    return (
        problem.cell.machines <= _MACHINES_IN_FORMAT_1
        and not (problem.cell.parking or problem.state)
        and problem.calendar == Calendar()
        and all(
            (part.route, part.family, part.due, part.release, part.priority)
            == (None, None, None, 0, 1)
            and not isinstance(part.time, Sequence)
            and max(part.machines or [1]) <= _MACHINES_IN_FORMAT_1
            for part in problem.parts
        )
    )


def format_of(problem: Problem) -> int:
    """The oldest format of results and scenarios that holds the problem."""
    is_labelled = problem.cell.names or any(part.order for part in problem.parts)
    return 1 if may_split(problem) and not is_labelled else 2


def _read_part(fields: Fields) -> Part:
    if fields.document.get("route") is None:
        return fields.build(Part, ("name", "time"))
    route = []
    for number, entry in enumerate(fields.get("route", list), 1):
        where = f'Step {number} of part "{fields.get("name", str)}"'
        try:
            route.append(Fields(entry, "It").build(Step, ("time",)))
        except InputError as error:
            raise InputError(f"{where} cannot be used. {error}") from None
    return fields.build(Part, ("name",), route=route)


def with_distinct_names(parts: Sequence[Part]) -> tuple[Part, ...]:
    taken = {part.name for part in parts}
    if len(taken) == len(parts):
        return tuple(parts)
    last_suffix: dict[str, int] = {}
    distinct = []
    for part in parts:
        if part.name not in last_suffix:
            last_suffix[part.name] = 1
            distinct.append(part)
            continue
        name = part.name
        while name in taken:
            last_suffix[part.name] += 1
            name = f"{part.name} ({last_suffix[part.name]})"
        taken.add(name)
        distinct.append(replace(part, name=name))
    return tuple(distinct)
