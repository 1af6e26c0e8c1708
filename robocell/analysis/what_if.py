"""The same lot with slower and quicker robots: a sweep over handling and travel."""

import threading
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any, NamedTuple

from robocell.analysis.searches import Best, Figures, Searches, rank, retimed
from robocell.analysis.upgrades import in_cell, scaled_handling, scaled_travel
from robocell.problem.cell import Cell
from robocell.problem.model import has_due_dates
from robocell.problem.values import MAX_SECONDS, format_time, to_ms, to_seconds
from robocell.schedule.records import Itinerary
from robocell.schedule.result import Result, schedule_of
from robocell.solvers.control import Stop
from robocell.solvers.settings import Settings
from robocell.solvers.solve import solve_with

# The column and the row. Both count from the quickest robot.
Place = tuple[int, int]

_TILE_SHARE_OF_TIME = 0.25
# Larger lots need the whole time limit to get from LPT to the flow bound's schedule.
_UNITS_FOR_SHORT_TILES = 2000
_FACTORS = (0.25, 0.5, 0.75, 1, 1.25, 1.5, 1.75)
_GLANCE_SECONDS = 0.05


class Notch(NamedTuple):
    """A value on one axis of the sweep, and the fields of the cell that it changes."""

    label: str
    change: dict[str, Any]
    is_today: bool


class Tile(NamedTuple):
    """`kept` is today's programme timed again, for a robot that is in no way quicker than today's.

    `lpt` is None where there are due dates, as LPT ignores them.
    """

    place: Place
    figures: Figures
    kept: Figures | None
    lpt: float | None


def _times_around(today: float) -> list[float]:
    """Round steps keep the lot's times coarse, which the bounds like."""
    now = to_ms(today)
    steps = (digit * 10**power for power in range(9) for digit in (1, 2, 5))
    step = min(steps, key=lambda step: abs(step - (now or 4000) / 3.8))
    first = max(-(len(_FACTORS) // 2), -(now // step))
    times = [to_seconds(now + (first + index) * step) for index in range(len(_FACTORS))]
    return [time for time in times if time <= MAX_SECONDS]


def sweep_axes(cell: Cell) -> tuple[list[Notch], list[Notch]]:
    """Handling, then travel. A table of times is scaled as a whole."""
    axes = []
    for field, scale in (("epsilon", scaled_handling), ("delta", scaled_travel)):
        today = getattr(cell, field)
        if today is None:
            steps = [Notch(f"{f * 100:g} %", scale(cell, f), f == 1) for f in _FACTORS]
        else:
            steps = [Notch(format_time(t), {field: t}, t == today) for t in _times_around(today)]
        axes.append(steps)
    return axes[0], axes[1]


def place_of_today(cell: Cell) -> Place:
    column, row = ([notch.is_today for notch in axis].index(True) for axis in sweep_axes(cell))
    return column, row


def sweep(today: Result, settings: Settings) -> Searches[Tile | None]:
    """From the slowest robot to the quickest.

    Each tile starts from today's schedule and from those of its two slower neighbours. A
    programme never takes longer with a quicker robot, so no tile is worse than a slower one.
    """
    if settings.time_limit and today.problem.units <= _UNITS_FOR_SHORT_TILES:
        settings = replace(settings, time_limit=settings.time_limit * _TILE_SHARE_OF_TIME)
    grid = _Grid(today, settings)
    return Searches([partial(grid.solve, place) for place in grid.places], grid.best)


class _Grid:
    def __init__(self, today: Result, settings: Settings) -> None:
        self._problem, self._settings = today.problem, settings
        self._start = schedule_of(today).itinerary()
        self._columns, self._rows = sweep_axes(today.problem.cell)
        self._today = place_of_today(today.problem.cell)
        places = product(range(len(self._columns)), range(len(self._rows)))
        self.places = sorted(places, key=sum, reverse=True)
        self.best = Best()
        self._solved = {place: threading.Event() for place in self.places}
        # A programme is held only until its quicker neighbours have taken it.
        self._handed_to: dict[Place, list[Itinerary]] = {place: [] for place in self.places}

    def solve(self, place: Place, stop: Stop) -> Tile | None:
        """None if it is stopped while it waits. Its neighbours were started before it."""
        column, row = place
        for slower in self._solved.keys() & {(column + 1, row), (column, row + 1)}:
            while not self._solved[slower].wait(_GLANCE_SECONDS):
                if stop():
                    return None
        problem = in_cell(self._problem, self._columns[column].change | self._rows[row].change)
        starts = [self._start, *self._handed_to.pop(place)]
        result = solve_with(problem, self._settings, stop, starts=starts)
        for quicker in self._solved.keys() & {(column - 1, row), (column, row - 1)}:
            self._handed_to[quicker].append(schedule_of(result).itinerary())
        self._solved[place].set()
        if place == self._today:
            self.best.offer(result)
        is_no_quicker = column >= self._today[0] and row >= self._today[1]
        kept = retimed(self._start, problem, self._settings) if is_no_quicker else None
        lpt = None if has_due_dates(problem) else solve_with(problem, Settings("lpt")).makespan
        return Tile(place, Figures.of(result), Figures.of(kept) if kept else None, lpt)


def tiles_beside(today: Figures, cell: Cell, found: Sequence[Tile | None]) -> list[Tile]:
    """The tiles as they are shown, with `today` on its own.

    If the sweep has beaten that schedule and the user has not adopted the better one, the slower
    robots keep today's programme too. Otherwise they would seem to finish sooner.
    """
    tiles, home = [tile for tile in found if tile], place_of_today(cell)
    if any(tile.kept and rank(tile.figures) < rank(today) for tile in tiles):
        tiles = [tile._replace(figures=tile.kept or tile.figures) for tile in tiles]
    tiles = [tile._replace(figures=today) if tile.place == home else tile for tile in tiles]
    # Timing a programme again can also cut a split part better. Such a tile waits for adoption.
    return [tile for tile in tiles if not any(_outruns(tile, other) for other in tiles)]


def _outruns(tile: Tile, quicker: Tile) -> bool:
    is_slower = all(a >= b for a, b in zip(tile.place, quicker.place, strict=True))
    return is_slower and rank(tile.figures) < rank(quicker.figures)
