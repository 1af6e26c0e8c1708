"""The cell's state, and what one pick or place does to it. Each starts as early as it can."""

import numpy as np

from robocell.problem.cell import INPUT, MAX_MACHINES
from robocell.solvers.engine.kernels.hours import when_staffed, when_staffed_and_up, when_up
from robocell.solvers.engine.routing import NO_LIMIT, NOTHING, Layout, Record
from robocell.solvers.kernels.jit import helper

# All zeros is the empty cell at time 0.
STATE = np.dtype(
    [
        ("now", np.int64),
        ("lateness", np.int64),
        # When people are next there, as of the last unattended raw pick, and the picks until then.
        ("tray_refilled", np.int64),
        ("tray_used", np.int32),
        ("changeovers", np.int32),
        ("position", np.int32),
        ("parked", np.int32),
        # The units in the grippers. `held` is the greater, so it is filled first.
        ("held", np.int64),
        ("also_held", np.int64),
        # Bits of the machines that hold a unit.
        ("occupied", np.int64),
        # By machine number. A clock is when the machine finishes or, if empty, was emptied.
        ("clock", np.int64, MAX_MACHINES + 1),
        ("content", np.int32, MAX_MACHINES + 1),
        ("family", np.int32, MAX_MACHINES + 1),
    ],
    align=True,
)

# A move is one number: the unit's next step, the station, and two flags.
IS_PLACE, ENDS_LINE = 1, 2
STATION_SHIFT, STATION_BITS, STEP_SHIFT = 2, 0b11111, 7
_MOST_LATE, _MOST_LATENESS = 1 << 41, 1 << 62
# The first 36 powers of two all leave different remainders of 37.
_DISTINCT_REMAINDERS = 37
_BIT_BY_REMAINDER = np.argsort([0, *(pow(2, n, _DISTINCT_REMAINDERS) for n in range(36))]) - 1


@helper
def pick_move(step: int, station: int) -> int:
    return step << STEP_SHIFT | station << STATION_SHIFT


@helper
def place_move(step: int, station: int) -> int:
    return pick_move(step, station) | IS_PLACE


@helper
def step_of(move: int) -> int:
    return move >> STEP_SHIFT


@helper
def station_of(move: int) -> int:
    return move >> STATION_SHIFT & STATION_BITS


@helper
def has(bits: int, station: int) -> bool:
    return bits >> station & 1 == 1


@helper
def lowest_bit(bits: int) -> int:
    return int(_BIT_BY_REMAINDER[(bits & -bits) % _DISTINCT_REMAINDERS])


@helper
def is_between_steps(layout: Layout, step: int) -> bool:
    return bool(
        layout.steps[step].index and not has(layout.steps[step].stations, layout.machines + 1)
    )


@helper
def needs_changeover(layout: Layout, state: Record, step: int, machine: int) -> bool:
    """A negative family is a step whose changeover the machine has had. It saves no longer one."""
    family, work = state.family[machine], layout.steps[step]
    if family < 0 and work.setup <= layout.steps[-family].setup:
        family = layout.steps[-family].family
    return bool(work.setup and family and family != work.family)


@helper
def load_start(
    layout: Layout, state: Record, step: int, machine: int, arrival: int, emptied: int
) -> int:
    """When a place on the machine can start."""
    start = max(arrival, emptied)
    if needs_changeover(layout, state, step, machine):
        setup = layout.steps[step].setup
        start = max(start, when_staffed_and_up(layout.hours, machine, emptied, setup) + setup)
    if len(layout.hours.downtime):
        stay = layout.handling[machine] + layout.times[step, machine]
        start = when_up(layout.hours, machine, start, stay)
    return start


@helper
def raw_pick_start(layout: Layout, state: Record, step: int, arrival: int) -> int:
    hours = layout.hours
    start = max(arrival, layout.lines[layout.steps[step].line].release)
    if hours.tray == 0:
        return when_staffed(hours, start, 1)
    if hours.tray == state.tray_used:
        return int(max(start, state.tray_refilled))
    return int(start)


@helper
def weighted_lateness(line: Record, finish: int) -> int:
    return int(line.weight * min(max(finish - line.due, 0), _MOST_LATE))


@helper
def add_lateness(lateness: int, more: int) -> int:
    return min(lateness + more, _MOST_LATENESS)


@helper
def _pick(layout: Layout, state: Record, step: int, station: int, start: int) -> int:
    if station != INPUT:
        start = max(start, state.clock[station])
        state.clock[station] = start + layout.handling[station]
        state.content[station] = NOTHING
        state.occupied ^= 1 << station
    elif layout.steps[step].index:
        state.parked -= 1
    else:
        start = raw_pick_start(layout, state, step, start)
        if layout.hours.tray != NO_LIMIT:
            refilled = when_staffed(layout.hours, start, 1)
            if refilled > start:
                state.tray_used = 1 + state.tray_used * (refilled == state.tray_refilled)
                state.tray_refilled = refilled
    state.held, state.also_held = max(state.held, step), min(state.held, step)
    return start


@helper
def _place(layout: Layout, state: Record, step: int, station: int, start: int) -> int:
    if station == INPUT:
        state.parked += 1
    elif station <= layout.machines:
        start = load_start(layout, state, step, station, start, state.clock[station])
        state.changeovers += needs_changeover(layout, state, step, station)
        state.clock[station] = start + layout.handling[station] + layout.times[step, station]
        state.content[station] = step + 1
        state.occupied |= 1 << station
        if has(layout.with_setups, station):
            state.family[station] = layout.steps[step].family
    state.held, state.also_held = state.held + state.also_held - step, NOTHING
    return start


@helper
def make_move(layout: Layout, state: Record, move: int) -> None:
    step, station = step_of(move), station_of(move)
    # A robot that is on its way as a re-planned lot starts has left before 0.
    arrival = max(state.now + layout.travel[state.position, station], 0)
    if move & IS_PLACE:
        start = _place(layout, state, step, station, arrival)
    else:
        start = _pick(layout, state, step, station, arrival)
    state.now, state.position = start + layout.handling[station], station
    if move & ENDS_LINE:
        late = weighted_lateness(layout.lines[layout.steps[step].line], state.now)
        state.lateness = add_lateness(state.lateness, late)


@helper
def time_back_home(layout: Layout, state: Record) -> int:
    return int(state.now + layout.travel[state.position, INPUT])
