"""An earlier programme, fitted to a new problem and timed again."""

from collections.abc import Sequence

import numpy as np

from robocell.problem.cell import INPUT, Cell
from robocell.problem.model import outset_of
from robocell.problem.outset import IN_GRIPPER
from robocell.schedule.records import Ints, Itinerary, Records, steps_begun_before, unit_keys
from robocell.solvers import moves as single_steps
from robocell.solvers.case import Case, HeadStart
from robocell.solvers.instance import Instance


def head_start(case: Case, itinerary: Itinerary) -> HeadStart | None:
    """None if it does not fit. Units that the problem no longer has are left out."""
    actions = _translated(case, itinerary)
    if actions is None:
        return None
    begun = _steps_begun(case, actions)
    lengths = np.array([len(part.steps) for part in case.problem.parts])[actions["part"]]
    is_second_piece = _is_load(case, actions) & (begun == lengths)
    if is_second_piece.any() and not (case.splits and len(itinerary.first_pieces)):
        return None
    if not _fits(case, actions, begun - np.where(lengths == 1, begun > 1, 0), is_second_piece):
        return None
    if case.pair or is_second_piece.any():
        assert case.instance
        return _of_single_steps(case.instance, actions, is_second_piece, itinerary.first_pieces)
    return _of_routes(case, actions, begun)


def _translated(case: Case, itinerary: Itinerary) -> Records | None:
    """With the problem's numbers for parts and stations."""
    parts, cell = case.problem.parts, case.problem.cell
    numbers = {part.name: number for number, part in enumerate(parts)}
    actions = itinerary.actions.copy()
    actions["part"] = np.array([numbers.get(name, -1) for name in itinerary.parts])[actions["part"]]
    quantities = np.array([*(part.quantity for part in parts), 0])
    actions = actions[actions["unit"] <= quantities[actions["part"]]]
    actions["station"] = _stations(itinerary.cell, cell)[actions["station"]]
    is_whole = np.count_nonzero(actions["station"] > cell.machines) == case.problem.units
    return actions if is_whole and (actions["station"] >= INPUT).all() else None


def _stations(old: Cell, new: Cell) -> Ints:
    """Machines keep their name if they all can, and otherwise their number. -1 is for none."""
    if old.names and new.names and set(old.labels) <= set(new.labels):
        return np.array([new.labels.index(label) for label in old.labels])
    machines = [n if n <= new.machines else -1 for n in range(1, old.machines + 1)]
    return np.array([INPUT, *machines, new.machines + 1])


def _is_load(case: Case, actions: Records) -> Ints:
    at_machine = (actions["station"] > INPUT) & (actions["station"] <= case.problem.cell.machines)
    loads: Ints = at_machine & (actions["is_place"] == 1)
    return loads


def _steps_begun(case: Case, actions: Records) -> Ints:
    """Before each action."""
    keys, loads = unit_keys(actions), _is_load(case, actions)
    order = np.argsort(keys, kind="stable")
    before = np.cumsum(loads[order]) - loads[order]
    begun = np.empty_like(before)
    begun[order] = before - before[np.searchsorted(keys[order], keys[order])]
    return begun + steps_begun_before(case.problem, actions)


def _fits(case: Case, actions: Records, begun: Ints, is_second_piece: Ints) -> bool:
    """The actions were valid once, so only routes, room and the units under way can differ."""
    routing, cell = case.workload.routing, case.problem.cell
    lines = routing.layout.lines[routing.line_of_part[actions["part"]]]
    index, is_place = begun - is_second_piece, actions["is_place"] == 1
    if (index > lines["length"]).any():
        return False
    is_parking = (actions["station"] == INPUT) & (index > 0)
    may_run = routing.may_run[lines["first"] + index, actions["station"]]
    started = outset_of(case.problem).units
    change = np.where(is_place, 1, -1)
    held = sum(unit.station == IN_GRIPPER for unit in started) - np.cumsum(change)
    parked = sum(unit.station == INPUT for unit in started) + np.cumsum(change * is_parking)
    firsts = actions[np.unique(unit_keys(actions), return_index=True)[1]]
    origins = np.where(firsts["is_place"], IN_GRIPPER, firsts["station"])
    expected = np.full(len(firsts), INPUT)
    rows = np.searchsorted(unit_keys(firsts), [unit.part << 32 | unit.unit for unit in started])
    expected[rows] = [unit.station for unit in started]
    return bool(
        np.where(is_parking, index < lines["length"], may_run)[is_place].all()
        and held.max() <= cell.grippers
        and parked.max() <= cell.parking
        and (origins == expected).all()
    )


def _of_routes(case: Case, actions: Records, begun: Ints) -> HeadStart:
    # Importing Numba takes a noticeable time.
    from robocell.solvers.engine.programme import encoded, programme_of, with_line_ends

    routing = case.workload.routing
    steps = routing.layout.lines["first"][routing.line_of_part[actions["part"]]] + begun
    moves = with_line_ends(routing, encoded(actions["is_place"], steps, actions["station"]))
    programme = programme_of(routing, moves)
    return HeadStart(programme.score, programme.schedule, moves)


def _of_single_steps(
    instance: Instance, actions: Records, is_second_piece: Ints, first_pieces: Sequence[int]
) -> HeadStart:
    """A split part is cut where it was or when the robot arrives, whichever is better."""
    stations, is_place = actions["station"], actions["is_place"] == 1
    kinds = np.select(
        [stations == INPUT, stations == instance.output, is_place],
        [single_steps.FETCH, single_steps.DROP, single_steps.LOAD],
        single_steps.UNLOAD,
    )
    moves = np.column_stack([kinds, stations, instance.type_of_part[actions["part"]]])
    transfers = np.flatnonzero(is_second_piece) - 1
    moves[transfers, 0], moves[transfers, 2] = single_steps.TRANSFER, stations[transfers + 1]
    loads = actions[(kinds == single_steps.LOAD) & ~is_second_piece]
    order = np.searchsorted(instance.part_of_unit, loads["part"]) + loads["unit"] - 1
    cuts = [(), first_pieces] if 0 < len(transfers) == len(first_pieces) else [()]
    timed = (single_steps.timed_schedule(instance, moves[~is_second_piece], order, c) for c in cuts)
    best = min(timed, key=lambda schedule: schedule.score)
    return HeadStart(best.score, lambda: best)
