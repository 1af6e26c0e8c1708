"""The same lot in other cells: a sweep over handling and travel, and a ranking of upgrades."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple, TypeVar

from robocell.analysis.batch import Batch
from robocell.analysis.twin import machine_to_twin, with_twin
from robocell.problem.cell import MAX_PARKING, Cell
from robocell.problem.model import Problem
from robocell.problem.part import Part, Step
from robocell.problem.values import MAX_SECONDS, format_time, to_ms, to_seconds
from robocell.schedule.findings import percent_shorter
from robocell.solvers.control import Stop
from robocell.solvers.settings import Settings
from robocell.solvers.solve import solve_with
from robocell.solvers.tuning import Tuning

Work = TypeVar("Work", Part, Step)

TODAY = "Today's cell"
QUICKER = 0.8
MORE_PARKING = 4
_SHORTEST_SOLVE = 0.4
_SECONDS_PER_UNIT = 1e-4
_TILE_SHARE_OF_TIME = 0.25
# Larger lots need the whole time limit to get from LPT to the flow bound's schedule.
_UNITS_FOR_SHORT_TILES = 2000
_FACTORS = (0.25, 0.5, 0.75, 1, 1.25, 1.5, 1.75)


class Notch(NamedTuple):
    """A value on one axis of the sweep, and the fields of the cell that it changes."""

    label: str
    change: dict[str, Any]
    is_today: bool


class Tile(NamedTuple):
    column: int
    row: int
    makespan: float
    lower_bound: float
    lpt: float

    @property
    def gain(self) -> float:
        return percent_shorter(self.makespan, self.lpt)


class Option(NamedTuple):
    name: str
    makespan: float
    lower_bound: float


class Saving(NamedTuple):
    """The saving between the two optimal schedules is proven to lie from `least` to `most`."""

    name: str
    makespan: float
    seconds: float
    least: float
    most: float

    @property
    def is_finding(self) -> bool:
        """Whether it is larger than both proven gaps together."""
        return abs(self.seconds) > self.most - self.least


def _scaled(time: float, factor: float) -> float:
    return min(round(time * factor, 3), MAX_SECONDS)


def _scaled_handling(cell: Cell, factor: float) -> dict[str, Any]:
    if cell.epsilon is not None:
        return {"epsilon": _scaled(cell.epsilon, factor)}
    return {"handling": [_scaled(time, factor) for time in cell.handling_times]}


def _scaled_travel(cell: Cell, factor: float) -> dict[str, Any]:
    if cell.delta is not None:
        return {"delta": _scaled(cell.delta, factor)}
    return {"travel": [[_scaled(time, factor) for time in row] for row in cell.travel_times]}


def _changed(problem: Problem, change: dict[str, Any]) -> Problem:
    return replace(problem, cell=replace(problem.cell, **change))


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
    for field, scale in (("epsilon", _scaled_handling), ("delta", _scaled_travel)):
        today = getattr(cell, field)
        if today is None:
            steps = [Notch(f"{f * 100:g} %", scale(cell, f), f == 1) for f in _FACTORS]
        else:
            steps = [Notch(format_time(t), {field: t}, t == today) for t in _times_around(today)]
        axes.append(steps)
    return axes[0], axes[1]


def settings_for(problem: Problem, tuning: Tuning) -> Settings:
    """The tuned annealing, which covers every cell and proves its gap, on one core a solve."""
    limit = max(tuning.time_limit or 0, problem.units * _SECONDS_PER_UNIT, _SHORTEST_SOLVE)
    return Settings("anneal", tuning.seed, limit, tuning.allow_split, workers=1)


def sweep(problem: Problem, settings: Settings) -> Batch[Tile]:
    columns, rows = sweep_axes(problem.cell)
    if settings.time_limit and problem.units <= _UNITS_FOR_SHORT_TILES:
        settings = replace(settings, time_limit=settings.time_limit * _TILE_SHARE_OF_TIME)

    def tile(column: int, row: int, stop: Stop) -> Tile:
        changed = _changed(problem, columns[column].change | rows[row].change)
        result = solve_with(changed, settings, stop)
        lpt = solve_with(changed, Settings("lpt")).makespan
        return Tile(column, row, result.makespan, result.lower_bound, lpt)

    return Batch([partial(tile, c, r) for r in range(len(rows)) for c in range(len(columns))])


def upgrades(problem: Problem) -> dict[str, Problem]:
    """Today's problem, and each upgrade that would change it."""
    cell, quicker = problem.cell, f"{(1 - QUICKER) * 100:.0f} % quicker"
    twin = machine_to_twin(problem)
    can_park = any(len(part.steps) > 1 for part in problem.parts)
    parking = min(cell.parking + MORE_PARKING * can_park, MAX_PARKING)
    options = {
        f"A twin of {cell.labels[twin]}" if twin else "One more machine": with_twin(problem, twin),
        f"{MORE_PARKING} more parking places": _changed(problem, {"parking": parking}),
        "A second gripper": _changed(problem, {"grippers": 2}),
        f"{quicker} handling": _changed(problem, _scaled_handling(cell, QUICKER)),
        f"{quicker} travel": _changed(problem, _scaled_travel(cell, QUICKER)),
        f"{quicker} machining": replace(problem, parts=list(map(_quicker, problem.parts))),
    }
    return {TODAY: problem} | {name: new for name, new in options.items() if new != problem}


def _quicker(work: Work) -> Work:
    if work.time is None:
        assert isinstance(work, Part)
        return replace(work, route=[_quicker(step) for step in work.steps])
    if isinstance(work.time, Sequence):
        return replace(work, time=[_scaled(time, QUICKER) for time in work.time])
    return replace(work, time=_scaled(work.time, QUICKER))


def try_upgrades(problem: Problem, settings: Settings) -> Batch[Option]:
    def option(name: str, upgraded: Problem, stop: Stop) -> Option:
        result = solve_with(upgraded, settings, stop)
        return Option(name, result.makespan, result.lower_bound)

    return Batch([partial(option, *entry) for entry in upgrades(problem).items()])


def savings(options: Sequence[Option]) -> list[Saving]:
    """The largest first. There are none until today's cell is solved."""
    if not options or options[0].name != TODAY:
        return []
    today, *others = options
    found = [
        Saving(
            other.name,
            other.makespan,
            round(today.makespan - other.makespan, 3),
            round(today.lower_bound - other.makespan, 3),
            round(today.makespan - other.lower_bound, 3),
        )
        for other in others
    ]
    return sorted(found, key=lambda saving: -saving.seconds)


def recommendation(ranked: Sequence[Saving]) -> str:
    findings = [saving for saving in ranked if saving.is_finding and saving.seconds > 0]
    if not findings:
        return "No upgrade saves more than the proven gaps, so none stands out."
    best = findings[0]
    share = best.seconds / (best.makespan + best.seconds) * 100
    amount = f"{format_time(best.seconds)}, or {share:.1f} % of the makespan"
    rivals = [
        other.name[0].lower() + other.name[1:]
        for other in ranked
        if other is not best and other.most >= best.least
    ]
    if not rivals:
        return f"{best.name} saves most: {amount}."
    others = " or ".join(rivals)
    return f"{best.name} saves {amount}. Within the proven gaps, {others} may save as much."
