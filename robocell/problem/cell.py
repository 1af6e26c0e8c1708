"""The robot, its machines, and the time it takes to move between them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import permutations

from robocell.problem.errors import InputError
from robocell.problem.values import (
    checked_count,
    checked_text,
    checked_time,
    counted,
    format_ms,
    is_list,
    to_ms,
    to_seconds,
)

MAX_MACHINES = 16
MAX_PARKING = 10_000
INPUT = 0

Matrix = tuple[tuple[float, ...], ...]


@dataclass(frozen=True)
class Cell:
    """A robot cell. Its stations are numbered input, M1 … Mm, output.

    Give `epsilon` (every pick and place) or `handling` (a time per station), and
    `delta` (a step along the line) or `travel` (a matrix, from row to column).
    `names` are what people call the machines. `parking` is the number of places at the input
    for units that are between two steps.
    """

    epsilon: float | None = None
    delta: float | None = None
    machines: int = 2
    grippers: int = 1
    handling: Sequence[float] | None = None
    travel: Sequence[Sequence[float]] | None = None
    names: Sequence[str] | None = None
    parking: int = 0

    def __post_init__(self) -> None:
        store = super().__setattr__
        store("machines", checked_count(self.machines, "The number of machines", 1, MAX_MACHINES))
        store("grippers", checked_count(self.grippers, "The number of grippers", 1, 2))
        store(
            "parking", checked_count(self.parking, "The number of parking places", 0, MAX_PARKING)
        )
        if self.names is not None:
            store("names", self._checked_names())
        if (self.epsilon is None) == (self.handling is None):
            raise InputError("Give either epsilon or a handling time per station, and not both.")
        if (self.delta is None) == (self.travel is None):
            raise InputError("Give either delta or a travel matrix, and not both.")
        if self.handling is None:
            store("epsilon", checked_time(self.epsilon, "The handling time ε (epsilon)"))
        else:
            store("handling", self._checked_handling())
        if self.travel is None:
            store("delta", checked_time(self.delta, "The travel time δ (delta)"))
        else:
            store("travel", self._checked_travel())

    @cached_property
    def stations(self) -> tuple[str, ...]:
        return station_names(self.machines)

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """The stations as people see them. No two are alike, and none is the robot's label."""
        if self.names is None:
            return self.stations
        labels = list(self.names)
        while True:
            folded = ["robot", "input", "output", *(label.casefold() for label in labels)]
            if len(set(folded)) == len(folded):
                return ("input", *labels, "output")
            labels = [
                f"{label} (M{number})" if folded.count(label.casefold()) > 1 else label
                for number, label in enumerate(labels, 1)
            ]

    @cached_property
    def handling_times(self) -> tuple[float, ...]:
        """Seconds per pick or place at each station, however they were given."""
        return tuple(self.handling or [self.epsilon or 0] * len(self.stations))

    @cached_property
    def travel_times(self) -> Matrix:
        """Seconds from each station to each other, however they were given."""
        rows = self.travel or rail_travel(self.machines, self.delta or 0)
        return tuple(tuple(row) for row in rows)

    def _per_station(self, values: object, what: str) -> list[tuple[str, object]]:
        entries = list(values) if isinstance(values, Iterable) else [values]
        if len(entries) != len(self.stations):
            raise InputError(
                f"{what} has {len(entries)} entries. It needs {len(self.stations)}, "
                f"one for each of {', '.join(self.stations)}."
            )
        return list(zip(self.stations, entries, strict=True))

    def _checked_names(self) -> tuple[str, ...]:
        names = list(self.names) if is_list(self.names) else [self.names]
        if len(names) != self.machines:
            raise InputError(
                f"The cell has {counted(self.machines, 'machine')} and "
                f"{counted(len(names), 'name')}. Give one name for each machine."
            )
        return tuple(checked_text(name, f"The name of M{n}") for n, name in enumerate(names, 1))

    def _checked_handling(self) -> tuple[float, ...]:
        return tuple(
            checked_time(time, f"The handling time at {station}")
            for station, time in self._per_station(self.handling, "The list of handling times")
        )

    def _checked_travel(self) -> Matrix:
        matrix = tuple(
            tuple(
                checked_time(time, f"In the travel matrix, the time from {origin} to {target}")
                for target, time in self._per_station(row, f"Row {origin} of the travel matrix")
            )
            for origin, row in self._per_station(self.travel, "The travel matrix")
        )
        for index, station in enumerate(self.stations):
            if matrix[index][index]:
                raise InputError(
                    f"In the travel matrix, the time from {station} to itself is "
                    f"{matrix[index][index]}. It must be 0."
                )
        return matrix


def station_names(machines: int) -> tuple[str, ...]:
    return ("input", *(f"M{number}" for number in range(1, machines + 1)), "output")


def rail_travel(machines: int, step: float) -> Matrix:
    """The travel matrix of stations in a line, `step` seconds apart."""
    stations = range(machines + 2)
    return tuple(tuple(to_seconds(abs(a - b) * to_ms(step)) for b in stations) for a in stations)


def ring_travel(machines: int, step: float) -> Matrix:
    """The travel matrix of a robot in the middle of a ring, which turns the shorter way."""
    size = machines + 2
    return tuple(
        tuple(to_seconds(min((a - b) % size, (b - a) % size) * to_ms(step)) for b in range(size))
        for a in range(size)
    )


def ring_step(cell: Cell) -> float | None:
    """The step of a ring, or None if the cell's travel matrix is not that of one."""
    step = cell.travel_times[INPUT][1]
    return step if cell.travel == ring_travel(cell.machines, step) else None


def detour_warning(cell: Cell) -> str | None:
    """Names the detour that saves most over a direct entry of the travel matrix, if any does."""
    travel = [[to_ms(time) for time in row] for row in cell.travel_times]
    saving, origin, via, target = max(
        (travel[a][c] - travel[a][b] - travel[b][c], a, b, c)
        for a, b, c in permutations(range(len(travel)), 3)
    )
    if saving <= 0:
        return None
    direct, names = travel[origin][target], cell.labels
    return (
        f"The detour from {names[origin]} to {names[target]} by way of {names[via]} takes "
        f"{format_ms(direct - saving)}, less than the direct entry of "
        f"{format_ms(direct)}. Schedules use the direct entries: lower this one "
        "if the robot can take the detour."
    )
