"""From a list of moves to its score and its schedule."""

from typing import NamedTuple

import numpy as np

from robocell.problem.cell import INPUT
from robocell.schedule.records import ACTION, OPERATION, Ints, Schedule, Score
from robocell.solvers.engine.kernels.replay import follow_units, replay
from robocell.solvers.engine.kernels.rules import (
    IS_PLACE,
    STATE,
    STATION_BITS,
    STATION_SHIFT,
    STEP_SHIFT,
)
from robocell.solvers.engine.routing import Routing, Table


class Programme(NamedTuple):
    """The robot's moves for a whole lot. They are never changed."""

    routing: Routing
    moves: Ints
    score: Score

    def schedule(self) -> Schedule:
        return _schedule(self.routing, self.moves)


def empty_cell() -> Table:
    """A table of one state."""
    return np.zeros(1, STATE)


def decoded(moves: Ints) -> tuple[Ints, Ints, Ints]:
    """Whether each move is a place, its step, and its station."""
    return moves & IS_PLACE, moves >> STEP_SHIFT, moves >> STATION_SHIFT & STATION_BITS


def played(routing: Routing, start: Table, moves: Ints) -> Table:
    """The state that the moves lead to."""
    state = start.copy()
    replay(routing.layout, state, moves, np.empty_like(moves))
    return state


def score_at(routing: Routing, state: Table) -> Score:
    way_home = routing.layout.travel[state["position"][0], INPUT]
    figures = (state["lateness"], state["now"] + way_home, state["changeovers"])
    return Score(*(int(figure[0]) for figure in figures))


def _schedule(routing: Routing, moves: Ints) -> Schedule:
    layout, problem = routing.layout, routing.problem
    is_place, steps, stations = decoded(moves)
    ends = np.empty_like(moves)
    replay(layout, empty_cell(), moves, ends)
    part_of_unit = np.repeat(np.arange(len(problem.parts)), [p.quantity for p in problem.parts])
    units = _units(routing, moves, part_of_unit)

    actions = np.empty(len(moves), ACTION)
    actions["is_place"], actions["station"] = is_place, stations
    actions["part"] = part_of_unit[units]
    actions["unit"] = units - np.searchsorted(part_of_unit, actions["part"]) + 1
    actions["start"], actions["end"] = ends - layout.handling[stations], ends

    loads = np.flatnonzero(is_place & (stations > INPUT) & (stations <= layout.machines))
    operations = np.empty(len(loads), OPERATION)
    for field in ("part", "unit", "station"):
        operations[field] = actions[field][loads]
    operations["start"] = ends[loads]
    operations["end"] = ends[loads] + layout.times[steps[loads], stations[loads]]
    return Schedule(problem, actions, operations)


def _units(routing: Routing, moves: Ints, part_of_unit: Ints) -> Ints:
    """A line's units leave the input in list order."""
    layout, line_of_unit = routing.layout, routing.line_of_part[part_of_unit]
    in_order = np.argsort(line_of_unit, kind="stable")
    behind, waiting = np.empty_like(in_order), np.zeros(len(layout.steps), np.int64)
    behind[in_order] = np.roll(in_order, -1)
    waiting[layout.lines["first"]] = in_order[
        layout.lines["units"].cumsum() - layout.lines["units"]
    ]
    units = np.empty_like(moves)
    follow_units(moves, waiting, behind, np.zeros_like(layout.handling), units)
    return units
