"""The cell as the dashboard's controls hold it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import product
from typing import Self

from robocell.problem.cell import Cell, Matrix, rail_travel, ring_step, ring_travel, station_names

LAYOUTS = {"rail": "Rail", "ring": "Ring", "own": "Own matrix"}


@dataclass(frozen=True)
class CellForm:
    """The user's tables are kept by station name, so they outlast a change of layout or size."""

    epsilon: float
    delta: float
    machines: int = 2
    grippers: int = 1
    per_station: bool = False
    layout: str = "rail"
    handling: Mapping[str, float] = field(default_factory=dict)
    travel: Mapping[tuple[str, str], float] = field(default_factory=dict)
    # By station. A machine without a name goes by its number.
    names: Mapping[str, str] = field(default_factory=dict)
    parking: int = 0

    @classmethod
    def of(cls, cell: Cell) -> Self:
        layout = "rail" if not cell.travel else "own" if ring_step(cell) is None else "ring"
        return cls(
            cell.handling_times[1],
            cell.travel_times[0][1],
            cell.machines,
            cell.grippers,
            per_station=bool(cell.handling),
            layout=layout,
            handling=dict(zip(cell.stations, cell.handling or (), strict=False)),
            travel=travel_by_name(cell) if layout == "own" else {},
            names=dict(zip(cell.stations[1:], cell.names or (), strict=False)),
            parking=cell.parking,
        )

    def cell(self) -> Cell:
        """Raises InputError if a value is not allowed."""
        plain = Cell(self.epsilon, self.delta, self.machines, self.grippers)
        handling = [self.handling.get(name, self.epsilon) for name in plain.stations]
        names = {machine: self.names.get(machine, "") for machine in plain.stations[1:-1]}
        return Cell(
            None if self.per_station else self.epsilon,
            self.delta if self.layout == "rail" else None,
            self.machines,
            self.grippers,
            handling if self.per_station else None,
            None if self.layout == "rail" else self._matrix(),
            [name or machine for machine, name in names.items()] if any(names.values()) else None,
            self.parking,
        )

    def _matrix(self) -> Matrix:
        if self.layout == "ring":
            return ring_travel(self.machines, self.delta)
        stations, rail = station_names(self.machines), rail_travel(self.machines, self.delta)
        return tuple(
            tuple(self.travel.get((a, b), time) for b, time in zip(stations, row, strict=True))
            for a, row in zip(stations, rail, strict=True)
        )


def travel_by_name(cell: Cell) -> dict[tuple[str, str], float]:
    times = (time for row in cell.travel_times for time in row)
    return dict(zip(product(cell.stations, cell.stations), times, strict=True))
