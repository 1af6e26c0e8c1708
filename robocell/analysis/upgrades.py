"""The upgrades that fit a cell, each solved from the schedule that the user has."""

import math
import threading
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from robocell.analysis.searches import Best, Figures, Searches, retimed
from robocell.analysis.twin import itinerary_beside_twin, machines_to_twin, with_twin
from robocell.problem.calendar import Calendar
from robocell.problem.cell import MAX_PARKING, Cell
from robocell.problem.model import Problem
from robocell.problem.part import MAX_UNITS, Part, Step
from robocell.problem.values import MAX_SECONDS, to_ms, to_seconds
from robocell.schedule.clock import HOUR, rough_duration
from robocell.schedule.records import Itinerary
from robocell.schedule.result import Result, schedule_of
from robocell.schedule.stretches import unattended
from robocell.solvers.control import Stop
from robocell.solvers.settings import Settings
from robocell.solvers.solve import solve_with

QUICKER = 0.8
QUICKER_CHANGEOVERS = 0.5
MORE_PARKING = 4
_LEAST_MORE_BLANKS = 10
_MOST_OVERTIME = 2 * HOUR


class Upgrade(NamedTuple):
    """`kind` holds no text of the user's. `carry` fits a programme of today's cell to it."""

    kind: str
    name: str
    problem: Problem
    carry: Callable[[Itinerary], Itinerary] = lambda itinerary: itinerary


class Option(NamedTuple):
    """One schedule of an upgraded cell."""

    kind: str
    name: str
    figures: Figures


def upgrades(today: Result) -> list[Upgrade]:
    """Only those that could change anything for this lot."""
    problem, quicker = today.problem, f"{(1 - QUICKER) * 100:.0f} % quicker"
    cell, can_park = problem.cell, any(len(part.steps) > 1 for part in problem.parts)
    parking = min(cell.parking + MORE_PARKING * can_park, MAX_PARKING)
    in_other_cells = [
        ("Second gripper", "A second gripper", {"grippers": 2}),
        ("Parking", f"{MORE_PARKING} more parking places", {"parking": parking}),
        ("Quicker handling", f"{quicker} handling", scaled_handling(cell, QUICKER)),
        ("Quicker travel", f"{quicker} travel", scaled_travel(cell, QUICKER)),
    ]
    machining = _with_scaled_steps(problem, "time", QUICKER)
    changeovers = _with_scaled_steps(problem, "setup", QUICKER_CHANGEOVERS)
    offers = [
        *([_twin(problem, n) for n in machines_to_twin(today)] or [_twin(problem, None)]),
        *(Upgrade(kind, name, in_cell(problem, change)) for kind, name, change in in_other_cells),
        Upgrade("Quicker machining", f"{quicker} machining", machining, _with_shorter_pieces),
        Upgrade("Quicker changeovers", "Changeovers in half the time", changeovers),
        *_larger_tray(problem),
        *_longer_shift(problem),
    ]
    return [upgrade for upgrade in offers if upgrade.problem != problem]


def in_cell(problem: Problem, change: dict[str, Any]) -> Problem:
    return replace(problem, cell=replace(problem.cell, **change))


def _scaled(time: float, factor: float) -> float:
    return min(round(time * factor, 3), MAX_SECONDS)


def scaled_handling(cell: Cell, factor: float) -> dict[str, Any]:
    if cell.epsilon is not None:
        return {"epsilon": _scaled(cell.epsilon, factor)}
    return {"handling": [_scaled(time, factor) for time in cell.handling_times]}


def scaled_travel(cell: Cell, factor: float) -> dict[str, Any]:
    if cell.delta is not None:
        return {"delta": _scaled(cell.delta, factor)}
    return {"travel": [[_scaled(time, factor) for time in row] for row in cell.travel_times]}


def _with_scaled_steps(problem: Problem, field: str, factor: float) -> Problem:
    def change(work: Part | Step) -> dict[str, Any]:
        value = getattr(work, field)
        if isinstance(value, Sequence):
            return {field: [_scaled(time, factor) for time in value]}
        return {field: _scaled(value, factor)}

    parts = [
        replace(part, route=[replace(step, **change(step)) for step in part.route])
        if part.route
        else replace(part, **change(part))
        for part in problem.parts
    ]
    return replace(problem, parts=parts)


def _with_shorter_pieces(itinerary: Itinerary) -> Itinerary:
    pieces = [math.ceil(piece * QUICKER) for piece in itinerary.first_pieces]
    return itinerary._replace(first_pieces=pieces)


def _twin(problem: Problem, original: int | None) -> Upgrade:
    cell, grown = problem.cell, with_twin(problem, original)
    carry = partial(itinerary_beside_twin, original=original or cell.machines, cell=grown.cell)
    if original is None:
        return Upgrade("Another machine", "One more machine", grown, carry)
    return Upgrade(f"Twin of M{original}", f"A twin of {cell.labels[original]}", grown, carry)


def _has_tray_limit(problem: Problem) -> bool:
    calendar = problem.calendar
    return bool(_nights(calendar)) and calendar.tray is not None and calendar.tray < problem.units


def _nights(calendar: Calendar) -> list[tuple[int, int]]:
    """Those that begin in one round of the shifts."""
    repeat = to_ms(calendar.repeat)
    return [gap for gap in unattended(calendar, repeat, 2 * repeat) if gap[0] >= repeat]


def _larger_tray(problem: Problem) -> list[Upgrade]:
    if not _has_tray_limit(problem):
        return []
    today = problem.calendar.tray or 0
    tray = min(today + max(today, _LEAST_MORE_BLANKS), MAX_UNITS)
    larger = replace(problem, calendar=replace(problem.calendar, tray=tray))
    return [Upgrade("Larger tray", f"A tray of {tray:,} blanks", larger)]


def _longer_shift(problem: Problem) -> list[Upgrade]:
    """People stay on at the end of each day. A break that is shorter than that is no such end."""
    calendar, repeat = problem.calendar, to_ms(problem.calendar.repeat)
    has_changeovers = any(step.setup for part in problem.parts for step in part.steps)
    if not calendar.staffed or not (has_changeovers or _has_tray_limit(problem)):
        return []
    windows = [(to_ms(opens), to_ms(closes)) for opens, closes in calendar.staffed]
    overtime = min(max(closes - opens for opens, closes in windows) // 2, _MOST_OVERTIME)
    ends = {start % repeat for start, end in _nights(calendar) if end - start >= overtime}
    staffed = [
        (to_seconds(opens), to_seconds(closes + overtime * (closes % repeat in ends)))
        for opens, closes in windows
    ]
    longer = replace(problem, calendar=replace(calendar, staffed=staffed))
    return [Upgrade("Longer shift", f"A shift {rough_duration(overtime)} longer", longer)]


def try_upgrades(today: Result, settings: Settings) -> Searches[list[Option]]:
    """Today's cell is searched once more too, so that no upgrade is credited with mere luck."""
    trial = _Trial(today, settings)
    everything = [Upgrade("", "", today.problem), *trial.upgrades]
    return Searches([partial(trial.solve, upgrade) for upgrade in everything], trial.best)


class _Trial:
    def __init__(self, today: Result, settings: Settings) -> None:
        self._today, self._settings = today, settings
        self.upgrades, self.best = upgrades(today), Best()
        self._unsolved, self._lock = len(self.upgrades) + 1, threading.Lock()

    def solve(self, upgrade: Upgrade, stop: Stop) -> list[Option]:
        """The last to end also times the best programme of today's cell in every upgrade."""
        start = upgrade.carry(schedule_of(self._today).itinerary())
        result = solve_with(upgrade.problem, self._settings, stop, starts=[start])
        options = []
        if upgrade.problem is self._today.problem:
            self.best.offer(result)
        else:
            options = [_option(upgrade, result), *self._carried(self._today, upgrade)]
            found = schedule_of(result).itinerary()
            if back := retimed(found, self._today.problem, self._settings):
                self.best.offer(back)
        with self._lock:
            self._unsolved -= 1
            best = None if self._unsolved or stop() else self.best.result
        if best:
            options += [each for other in self.upgrades for each in self._carried(best, other)]
        return options

    def _carried(self, plan: Result, upgrade: Upgrade) -> list[Option]:
        itinerary = upgrade.carry(schedule_of(plan).itinerary())
        result = retimed(itinerary, upgrade.problem, self._settings)
        return [_option(upgrade, result)] if result else []


def _option(upgrade: Upgrade, result: Result) -> Option:
    return Option(upgrade.kind, upgrade.name, Figures.of(result))
