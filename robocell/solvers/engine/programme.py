"""From a list of moves to its score and its schedule."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from robocell.problem.cell import INPUT
from robocell.problem.outset import IN_GRIPPER
from robocell.schedule.hours import Hours
from robocell.schedule.records import ACTION, OPERATION, Ints, Schedule, Score
from robocell.solvers.engine.kernels.replay import follow_units, replay
from robocell.solvers.engine.kernels.rules import (
    ENDS_LINE,
    IS_PLACE,
    STATE,
    STATION_BITS,
    STATION_SHIFT,
    STEP_SHIFT,
)
from robocell.solvers.engine.routing import NOTHING, Routing, Table

_first_states: WeakKeyDictionary[Routing, Table] = WeakKeyDictionary()


class Programme(NamedTuple):
    """The robot's moves for a whole lot. They are never changed."""

    routing: Routing
    moves: Ints
    score: Score

    def schedule(self) -> Schedule:
        return _schedule(self.routing, self.moves)

    def raw_order(self) -> Ints:
        """The first steps of the raw units, as they are picked."""
        is_place, steps, _ = decoded(self.moves)
        raw: Ints = steps[(is_place == 0) & (self.routing.layout.steps["index"][steps] == 0)]
        return raw


def programme_of(routing: Routing, moves: Ints) -> Programme:
    end = played(routing, first_state(routing), moves)
    return Programme(routing, moves, score_at(routing, end))


def empty_cell() -> Table:
    """A table of one state."""
    return np.zeros(1, STATE)


def first_state(routing: Routing) -> Table:
    """The cell as the lot starts."""
    if routing not in _first_states:
        _first_states[routing] = _at_outset(routing)
    return _first_states[routing].copy()


def _at_outset(routing: Routing) -> Table:
    states, outset, started, layout = empty_cell(), routing.outset, routing.started, routing.layout
    state = states[0]
    state["now"], state["position"] = outset.robot_free, outset.position
    for machine, setup in outset.setups.items():
        state["clock"][machine] = setup.free_at
        if layout.with_setups >> machine & 1:
            state["family"][machine] = routing.family_number(setup)
    loaded = started[started["station"] > INPUT]
    state["content"][loaded["station"]] = loaded["step"]
    state["clock"][loaded["station"]] = loaded["ready"]
    state["occupied"] = (1 << loaded["station"]).sum()
    state["parked"] = np.count_nonzero(started["station"] == INPUT)
    held = [*started["step"][started["station"] == IN_GRIPPER], NOTHING, NOTHING]
    state["held"], state["also_held"] = sorted(held, reverse=True)[:2]
    if outset.tray_used and layout.hours.tray > 0:
        state["tray_refilled"] = Hours(routing.problem.calendar).staffed_from(0)
        state["tray_used"] = min(outset.tray_used, layout.hours.tray)
    return states


def encoded(is_place: Ints, steps: Ints, stations: Ints) -> Ints:
    return steps << STEP_SHIFT | stations << STATION_SHIFT | is_place * IS_PLACE


def with_line_ends(routing: Routing, moves: Ints) -> Ints:
    """Flags each delivery of a line's last unit. The moves begin at the start of the lot."""
    layout, (_, steps, stations) = routing.layout, decoded(moves)
    backwards = np.flatnonzero(stations > layout.machines)[::-1]
    lines = layout.steps["line"][steps[backwards]]
    seen, last, counts = np.unique(lines, return_index=True, return_counts=True)
    flagged = moves & ~ENDS_LINE
    flagged[backwards[last[counts == layout.lines["units"][seen]]]] |= ENDS_LINE
    return flagged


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
    replay(layout, first_state(routing), moves, ends)
    part_of_unit, units = routing.part_of_unit, units_of(routing, moves)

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


def units_of(routing: Routing, moves: Ints) -> Ints:
    """The unit that each move handles. A line's units leave the input in list order."""
    layout, started = routing.layout, routing.started
    step_of_unit = layout.lines["first"][routing.line_of_part[routing.part_of_unit]]
    step_of_unit[started["unit"]] = np.where(started["station"] == INPUT, started["step"], NOTHING)
    in_order = np.argsort(step_of_unit, kind="stable")
    behind, waiting = np.empty_like(in_order), np.zeros(len(layout.steps), np.int64)
    behind[in_order] = np.roll(in_order, -1)
    stacks, tops = np.unique(step_of_unit[in_order], return_index=True)
    waiting[stacks] = in_order[tops]
    loaded, at = started[started["station"] > INPUT], np.zeros_like(layout.handling)
    at[loaded["station"]] = loaded["unit"]
    held = started[started["station"] == IN_GRIPPER][["unit", "step"]].tolist()
    units = np.empty_like(moves)
    follow_units(moves, waiting, behind, at, np.array([*held, (-1, -1), (-1, -1)]), units)
    return units
