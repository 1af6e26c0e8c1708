"""`steady_state`, and what it returns."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, NamedTuple

from robocell.problem.cell import INPUT
from robocell.problem.documents import Document
from robocell.problem.errors import InputError
from robocell.problem.model import Problem
from robocell.problem.part import Part
from robocell.problem.values import MS_PER_SECOND, checked_positive, format_time, to_seconds
from robocell.schedule.check import check_schedule
from robocell.schedule.findings import listed, step_name
from robocell.schedule.records import Schedule
from robocell.schedule.result import percent_above

if TYPE_CHECKING:
    from robocell.analysis.rate.loops import Loop
    from robocell.analysis.rate.search import RateSearch

DEFAULT_SECONDS = 5
LEFT_OUT = "This leaves out changeovers, the calendar and splitting."
_UNITS_TO_PLAY = 12
_SATURATED = 0.9


class LoopMove(NamedTuple):
    """A pick or a place. `start` is in seconds from the loop's, and `wait` comes before it."""

    action: str
    station: str
    what: str
    start: float
    wait: float


@dataclass(frozen=True, eq=False)
class SteadyState:
    """`cycle_time` is the seconds a unit, and no way of running the cell beats `lower_bound`.

    `loads` is the share of the time that the robot is busy, and that each machine is in use or
    waits for its next unit to be fetched. A lot of one part has a `loop`, which makes
    `loop_units` a lap.
    """

    cycle_time: float
    lower_bound: float
    loads: Mapping[str, float]
    loop: tuple[LoopMove, ...] = ()
    loop_units: int = 0
    loop_is_shortest: bool = False
    _played: Schedule | None = field(default=None, repr=False)

    @property
    def optimal(self) -> bool:
        return self.cycle_time == self.lower_bound

    @property
    def gap(self) -> float:
        """How far above the optimum the cycle time can be, in percent."""
        return percent_above(self.cycle_time, self.lower_bound)

    @property
    def parts_per_hour(self) -> float:
        return 3600 / self.cycle_time

    @property
    def bottleneck(self) -> str:
        """`Robot`, or the name of a machine."""
        return max(self.loads, key=lambda name: round(self.loads[name], 6))

    def __str__(self) -> str:
        # Rounded up, so that "at most" stays true.
        gap = f"at most {-(-self.gap * 100 // 1) / 100:g} % from optimal"
        rate = f"{self.parts_per_hour:,.{1 if self.cycle_time < 360 else 2}f} parts an hour"
        proof = "proven optimal" if self.optimal else gap
        return f"{rate}, one every {format_time(self.cycle_time)}, {proof}"

    def __repr__(self) -> str:
        return f"<SteadyState {self}>"

    def to_dict(self) -> Document:
        names = ("cycle_time", "lower_bound", "optimal", "parts_per_hour", "bottleneck", "loads")
        return {name: getattr(self, name) for name in names} | {
            "loop_units": self.loop_units,
            "loop_is_shortest": self.loop_is_shortest,
            "loop": [move._asdict() for move in self.loop],
        }


def steady_state(
    problem: Problem, time_limit: float | None = None, *, stop: Callable[[], bool] | None = None
) -> SteadyState:
    """The best lasting rate for the parts, mixed in the ratio of their quantities.

    It leaves out changeovers, dates, the calendar and splitting. The search ends with a proof,
    after about `time_limit` seconds (5 by default), or when `stop()` returns true.
    """
    if not isinstance(problem, Problem):
        raise InputError(f"steady_state takes a Problem, not a {type(problem).__name__}.")
    seconds = (
        DEFAULT_SECONDS if time_limit is None else checked_positive(time_limit, "The time limit")
    )
    # Numba and HiGHS are slow to load.
    from robocell.analysis.rate.search import RateSearch
    from robocell.analysis.rate.shortest import shortest_like

    search = RateSearch(
        Problem([*map(_timeless, problem.parts)], problem.cell), seconds, stop or bool
    )
    search.run()
    if len(search.routing.layout.lines) > 1:
        for loop in search.blend.laps:
            if loop is not search.whole_lot:
                check_schedule(loop.unrolled(3), allow_split=False)
        return _figures(search, search.blend.laps)
    loop, is_shortest = shortest_like(next(iter(search.blend.laps)), search.graph)
    loop = loop.from_raw_pick()
    units = int(loop.units[0])
    figures = _figures(search, {loop: 1 / units})
    schedule = loop.unrolled(max(_UNITS_TO_PLAY // units, 3))
    check_schedule(schedule, allow_split=False)
    return replace(
        figures,
        loop=_described(loop),
        loop_units=units,
        loop_is_shortest=is_shortest,
        _played=schedule,
    )


def played_loop(steady: SteadyState) -> Schedule | None:
    """Internal: a few laps of the loop, from an empty cell to an empty cell."""
    return steady._played


def describe_bottleneck(steady: SteadyState) -> str:
    name, load = steady.bottleneck, steady.loads[steady.bottleneck]
    share = f"{load * 100:.0f} % of the time"
    if load < _SATURATED:
        return (
            "No one thing is the bottleneck: the robot and the machines hold each other up. "
            f"The busiest is {'the robot' if name == 'Robot' else name}, in use for {share}."
        )
    if name == "Robot":
        return f"The robot is the bottleneck: it is busy for {share}."
    alike = [each for each, own in steady.loads.items() if each != "Robot" and own > load - 0.005]
    who = f"{name} is" if len(alike) == 1 else f"{listed(alike)} are"
    return f"{who} the bottleneck: cutting or being served for {share}."


def describe_loop(steady: SteadyState) -> str:
    units = steady.loop_units
    proof = (
        "No shorter loop is as quick." if steady.loop_is_shortest else "It is the shortest found."
    )
    return (
        f"The robot's loop has {len(steady.loop)} picks and places, and makes {units} "
        f"unit{'s' * (units > 1)} in {format_time(steady.cycle_time * units)}. {proof}"
    )


def _timeless(part: Part) -> Part:
    route = [replace(step, setup=0, family=None) for step in part.steps]
    if part.route:
        return Part(part.name, quantity=part.quantity, route=route)
    return Part(part.name, part.time, part.quantity, part.machines)


def _figures(search: "RateSearch", laps: Mapping["Loop", float]) -> SteadyState:
    """`laps` are those of each loop for one unit."""
    cycle = sum(float(loop.period) * count for loop, count in laps.items())
    names = ("Robot", *search.routing.problem.cell.labels[1:-1])
    busy, turns = [0.0] * len(names), search.workload.cycles.tolist()
    for loop, count in laps.items():
        busy[0] += count * sum(loop.legs)
        for is_place, step, station in loop.moves:
            if is_place and INPUT < station < len(names):
                busy[station] += count * turns[step][station]
    cycle_time = round(cycle / MS_PER_SECOND, 9)
    bound = search.lower_bound
    return SteadyState(
        cycle_time,
        cycle_time if search.meets_bound(cycle) else round(bound / MS_PER_SECOND, 9),
        {name: round(time / cycle, 9) for name, time in zip(names, busy, strict=True)},
    )


def _described(loop: "Loop") -> tuple[LoopMove, ...]:
    problem, steps = loop.routing.problem, loop.routing.layout.steps
    part, starts, labels = problem.parts[0], loop.starts, problem.cell.labels
    arrivals = [start + leg for start, leg in zip(starts, loop.legs, strict=True)]
    arrivals.insert(0, arrivals.pop() + (-loop.period // 1))
    moves = []
    for (is_place, step, station), start, arrival in zip(loop.moves, starts, arrivals, strict=True):
        index = int(steps["index"][step])
        if index in (0, len(part.steps)):
            what = "finished part" if index else "raw part"
        else:
            what = f"part after {step_name(part, index - 1)}"
        where = "parking" if station == INPUT and index else labels[station]
        times = to_seconds(start), to_seconds(start - arrival)
        moves.append(LoopMove("place" if is_place else "pick", where, what, *times))
    return tuple(moves)
