"""The few moves that take a cell with work under way to where a plan can take over."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from robocell.problem.cell import INPUT
from robocell.problem.errors import InputError
from robocell.schedule.records import Ints
from robocell.solvers.campaigns.kernels.robot import MOST_STACKS
from robocell.solvers.engine.programme import encoded, first_state, played, with_line_ends
from robocell.solvers.engine.routing import NOTHING, Routing, Table

_MOST_STATES = 50_000
# Whether it is a place, the unit's next step, and the station.
Move = tuple[bool, int, int]


class Opening(NamedTuple):
    """The robot then has a free gripper, and the units in the machines can leave one by one.

    `parked` counts units by their next step.
    """

    moves: Ints
    state: Table
    parked: Counter[int]


class _Position(NamedTuple):
    moves: tuple[Move, ...]
    state: Table
    parked: Counter[int]


_openings: WeakKeyDictionary[Routing, Opening] = WeakKeyDictionary()


def opening_of(routing: Routing) -> Opening:
    if routing not in _openings:
        moves, _, parked = _search(routing)
        flagged = with_line_ends(routing, encoded(*np.array(moves, np.int64).reshape(-1, 3).T))
        _openings[routing] = Opening(
            flagged, played(routing, first_state(routing), flagged), parked
        )
    return _openings[routing]


def _search(routing: Routing) -> _Position:
    """Depth first, with the move that ends soonest first."""
    parked = Counter(routing.parked_steps.tolist())
    waiting, seen = [_Position((), first_state(routing), parked)], set[object]()
    while waiting and len(seen) < _MOST_STATES:
        moves, state, parked = position = waiting.pop()
        held, content = _held(state), state["content"][0].tolist()
        has_room = len(held) < routing.layout.grippers and len(parked) <= MOST_STACKS
        if has_room and _can_all_leave(routing, content):
            return position
        key = (*held, *content, frozenset(parked.items()))
        if key not in seen:
            seen.add(key)
            following = [
                _Position((*moves, move), *_after(routing, position, move))
                for move in _moves_from(routing, held, content, parked)
            ]
            waiting += sorted(following, key=_urgency, reverse=True)
    raise InputError(
        "The units that are under way block each other, and none can go on. "
        "Take one of them out of the lot, or give the cell a parking place."
    )


def _held(state: Table) -> list[int]:
    return [int(state[hand][0]) for hand in ("held", "also_held") if state[hand][0]]


def _urgency(position: _Position) -> tuple[int, ...]:
    """Putting a unit down comes first."""
    state = position.state
    return len(_held(state)), int(state["changeovers"][0]), int(state["now"][0])


def _after(routing: Routing, position: _Position, move: Move) -> tuple[Table, Counter[int]]:
    is_place, step, station = move
    change = Counter([step] * (station == INPUT))
    parked = position.parked + change if is_place else position.parked - change
    return played(routing, position.state, encoded(*np.array([move]).T)), parked


def _moves_from(
    routing: Routing, held: list[int], content: list[int], parked: Counter[int]
) -> Iterator[Move]:
    layout = routing.layout
    for step in held:
        stations = np.flatnonzero(routing.may_run[step]).tolist()
        yield from ((True, step, s) for s in stations if s > layout.machines or not content[s])
        is_between = layout.steps["index"][step] and stations[0] <= layout.machines
        if is_between and parked.total() < layout.parking:
            yield True, step, INPUT
    if len(held) < layout.grippers:
        yield from ((False, step, machine) for machine, step in enumerate(content) if step)
        yield from ((False, step, INPUT) for step in parked)


def _can_all_leave(routing: Routing, content: list[int]) -> bool:
    """Two grippers can always swap their way along."""
    layout = routing.layout
    loaded = {machine for machine, step in enumerate(content) if step != NOTHING}
    while loaded and layout.grippers == 1:
        free = {m for m in loaded if _has_way_out(routing, content[m], loaded - {m})}
        if not free:
            return False
        loaded -= free
    return True


def _has_way_out(routing: Routing, step: int, blocked: set[int]) -> bool:
    steps, bits = routing.layout.steps, sum(1 << machine for machine in blocked)
    delivery = step - steps["index"][step] + routing.layout.lines["length"][steps["line"][step]]
    return bool((steps["stations"][step:delivery] & ~bits).all())
