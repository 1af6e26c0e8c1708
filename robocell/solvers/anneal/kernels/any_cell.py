"""Plays one gene in any cell."""

from robocell.problem.cell import INPUT
from robocell.schedule.records import Ints
from robocell.solvers.anneal.kernels.genes import (
    ANY_MACHINE,
    CLEAR_SHIFT,
    CLOCKS,
    DURATION,
    FETCH_BEFORE_CLEARING,
    FETCH_TWO,
    FINISHED_HELD,
    KEEP_FINISHED,
    LEAD_SHIFT,
    MACHINE_BITS,
    OCCUPIED,
    POSITION,
    RAW_HELD,
    TYPE_SHIFT,
)
from robocell.solvers.kernels.jit import helper, kernel
from robocell.solvers.kernels.shop import Shop, record
from robocell.solvers.moves import DROP, FETCH, LOAD, UNLOAD

_NEVER = 1 << 62


@helper
def _visit(shop: Shop, state: Ints, station: int, ready: int) -> None:
    arrival = state[DURATION] + shop.travel[state[POSITION], station]
    state[DURATION] = max(arrival, ready) + shop.handling[station]
    state[POSITION] = station


@helper
def _drop_finished(shop: Shop, state: Ints, log: Ints | None) -> None:
    for _ in range(state[FINISHED_HELD]):
        _visit(shop, state, shop.machines + 1, 0)
        record(log, DROP, shop.machines + 1, 0)
    state[FINISHED_HELD] = 0


@helper
def _hands_full(shop: Shop, state: Ints) -> bool:
    return bool(state[RAW_HELD] + state[FINISHED_HELD] == shop.grippers)


@helper
def _fetch(shop: Shop, state: Ints, gene: int, count: int, log: Ints | None) -> None:
    if state[FINISHED_HELD] + count > shop.grippers or not gene & KEEP_FINISHED:
        _drop_finished(shop, state, log)
    for _ in range(count):
        _visit(shop, state, INPUT, 0)
        record(log, FETCH, INPUT, 0)
    state[RAW_HELD] = count


@helper
def _empty(shop: Shop, state: Ints, machines: int, lead: int, log: Ints | None) -> None:
    """Unloads a set of machines: the lead first, then in the order in which they finish."""
    machines &= state[OCCUPIED]
    while machines:
        machine = lead
        if not machines >> lead & 1:
            earliest = _NEVER
            for candidate in range(1, shop.machines + 1):
                if machines >> candidate & 1 and state[CLOCKS + candidate] < earliest:
                    machine, earliest = candidate, state[CLOCKS + candidate]
        if _hands_full(shop, state):
            _drop_finished(shop, state, log)
        _visit(shop, state, machine, state[CLOCKS + machine])
        record(log, UNLOAD, machine, 0)
        state[CLOCKS + machine] = state[DURATION]
        state[FINISHED_HELD] += 1
        state[OCCUPIED] ^= 1 << machine
        machines ^= 1 << machine


@helper
def _changeover(shop: Shop, state: Ints, machine: int, part_type: int) -> int:
    if not shop.longest_setup:
        return 0
    last = state[CLOCKS + shop.machines + machine]
    return 0 if last == 0 or last == part_type + 1 else int(shop.setups[part_type])


@helper
def _machine_for(shop: Shop, state: Ints, gene: int) -> int:
    part_type, machine = gene >> TYPE_SHIFT, gene & MACHINE_BITS
    allowed = shop.allowed[part_type]
    if machine != ANY_MACHINE and allowed >> machine & 1:
        return machine
    earliest = _NEVER
    for candidate in range(1, shop.machines + 1):
        if allowed >> candidate & 1:
            ready = state[CLOCKS + candidate] + _changeover(shop, state, candidate, part_type)
            ready = 2 * ready + (state[OCCUPIED] >> candidate & 1)
            if ready < earliest:
                machine, earliest = candidate, ready
    return machine


@helper
def play(shop: Shop, state: Ints, gene: int, loads_left: int, log: Ints | None) -> None:
    """Moves the state on to the end of this gene's load or, with no loads left, of the lot."""
    machines = shop.machines
    own = _machine_for(shop, state, gene) if loads_left else 1
    relative = (gene >> CLEAR_SHIFT) & ((1 << machines) - 1)
    to_clear = relative << own | relative << own >> machines & ~1
    lead = gene >> LEAD_SHIFT & MACHINE_BITS
    if lead:
        lead += own - 1 - (machines if lead + own - 1 > machines else 0)
    if shop.grippers == 1 and loads_left:
        to_clear |= 1 << own
    state[DURATION] = 0
    dual = shop.grippers == 2
    for stage in range(2):
        fetch_now = stage == 1 or (dual and gene & FETCH_BEFORE_CLEARING)
        if fetch_now and loads_left and not state[RAW_HELD]:
            # With two raw parts in hand, the robot could not unload the machine.
            two = dual and gene & FETCH_TWO and loads_left > 1 and not state[OCCUPIED] >> own & 1
            _fetch(shop, state, gene, 2 if two and stage == 1 else 1, log)
        rest = 1 << own if loads_left else state[OCCUPIED]
        _empty(shop, state, rest if stage else to_clear, 0 if stage else lead, log)
    if not loads_left:
        _drop_finished(shop, state, log)
        state[DURATION] += shop.travel[state[POSITION], INPUT]
        return
    part_type = gene >> TYPE_SHIFT
    _visit(shop, state, own, state[CLOCKS + own] + _changeover(shop, state, own, part_type))
    record(log, LOAD, own, part_type)
    state[RAW_HELD] -= 1
    state[OCCUPIED] |= 1 << own
    state[CLOCKS + own] = state[DURATION] + shop.times[part_type]
    if shop.longest_setup:
        state[CLOCKS + machines + own] = part_type + 1
    for machine in range(1, machines + 1):
        floor = 0 if state[OCCUPIED] >> machine & 1 else -shop.longest_setup
        state[CLOCKS + machine] = max(state[CLOCKS + machine] - state[DURATION], floor)


@kernel
def play_all(shop: Shop, genes: Ints, states: Ints, log: Ints) -> int:
    """Fills in the state after each gene, logs the moves and returns the makespan."""
    log[0, 0] = makespan = 0
    for slot in range(len(genes)):
        state = states[slot + 1]
        for column in range(len(state)):
            state[column] = states[slot, column]
        play(shop, state, genes[slot], len(genes) - 1 - slot, log)
        makespan += state[DURATION]
    return makespan
