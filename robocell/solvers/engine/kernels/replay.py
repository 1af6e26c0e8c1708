"""Plays a programme that is known to be valid."""

from robocell.problem.cell import INPUT
from robocell.schedule.records import Ints
from robocell.solvers.engine.kernels.rules import IS_PLACE, make_move, station_of, step_of
from robocell.solvers.engine.routing import Layout, Table
from robocell.solvers.kernels.jit import kernel


@kernel
def replay(layout: Layout, states: Table, moves: Ints, ends: Ints) -> None:
    """Moves `states[0]` on, and notes when each move ends."""
    state = states[0]
    for index in range(len(moves)):
        make_move(layout, state, moves[index])
        ends[index] = state.now


@kernel
def follow_units(
    moves: Ints, waiting: Ints, behind: Ints, at: Ints, hands: Ints, units: Ints
) -> None:
    """Notes in `units` which unit each move handles.

    The units at the input form a stack for each step: `waiting` has its top, and `behind` each
    unit's successor. `at` has the unit on each station, and `hands` two rows of a unit and
    its step, or of -1.
    """
    held, held_step = hands[0, 0], hands[0, 1]
    also_held, also_held_step = hands[1, 0], hands[1, 1]
    for index in range(len(moves)):
        step, station = step_of(moves[index]), station_of(moves[index])
        if moves[index] & IS_PLACE:
            unit = held if held_step == step else also_held
            if held_step == step:
                held, held_step = also_held, also_held_step
            also_held = also_held_step = -1
            at[station] = unit
            if station == INPUT:
                behind[unit], waiting[step] = waiting[step], unit
        else:
            unit = waiting[step] if station == INPUT else at[station]
            if station == INPUT:
                waiting[step] = behind[unit]
            if held_step < 0:
                held, held_step = unit, step
            else:
                also_held, also_held_step = unit, step
        units[index] = unit
