"""What is to be made, and in which cell."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from robocell.problem.cell import MAX_MACHINES, Cell
from robocell.problem.errors import InputError
from robocell.problem.values import checked_count, checked_time, is_encodable

MAX_UNITS = 100_000


@dataclass(frozen=True)
class Part:
    """An order line: `quantity` units that each run for `time` seconds.

    `machines` lists the numbers of the machines that may run it; None means all.
    `setup` is the changeover that a machine needs when its previous part was another.
    """

    name: str
    time: float
    quantity: int = 1
    machines: Sequence[int] | None = None
    setup: float = 0

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not self.name.strip() or not is_encodable(self.name):
            raise InputError(f"A part is named {self.name!r}. Give it a name as text.")
        store, part = super().__setattr__, f'part "{self.name}"'
        store("time", checked_time(self.time, f"The time of {part}", positive=True))
        store("quantity", checked_count(self.quantity, f"The quantity of {part}", 1, MAX_UNITS))
        store("setup", checked_time(self.setup, f"The changeover time of {part}"))
        if self.machines is None:
            return
        if isinstance(self.machines, str) or not isinstance(self.machines, Iterable):
            raise InputError(
                f"The machines of {part} are {self.machines!r}. List their numbers, as in [1, 3]."
            )
        numbers = {checked_count(n, f"A machine of {part}", 1, MAX_MACHINES) for n in self.machines}
        if not numbers:
            raise InputError(f"No machine may run {part}. List at least one.")
        store("machines", tuple(sorted(numbers)))


@dataclass(frozen=True)
class Problem:
    """A lot in a cell. A repeated part name gets a suffix: `hub`, `hub (2)`."""

    parts: Sequence[Part]
    cell: Cell

    def __post_init__(self) -> None:
        parts = tuple(self.parts) if isinstance(self.parts, Iterable) else (self.parts,)
        if not isinstance(self.cell, Cell) or not all(isinstance(part, Part) for part in parts):
            raise InputError("A problem takes a list of Part objects and a Cell.")
        if not parts:
            raise InputError("The lot has no parts. Add at least one.")
        super().__setattr__("parts", with_distinct_names(parts))
        if self.units > MAX_UNITS:
            raise InputError(
                f"The lot has {self.units:,} units, and the limit is {MAX_UNITS:,}. "
                "Divide it into smaller lots."
            )
        for part in self.parts:
            if part.machines and part.machines[0] > self.cell.machines:
                raise InputError(
                    f'No machine may run part "{part.name}": it needs '
                    f"{' or '.join(f'M{number}' for number in part.machines)}, and the cell ends "
                    f"at M{self.cell.machines}. Add machines or change the part's list."
                )

    @cached_property
    def units(self) -> int:
        return sum(part.quantity for part in self.parts)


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
