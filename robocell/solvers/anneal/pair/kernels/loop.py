"""The inner loop: edit the genes in place, replay what changed, keep or undo."""

from typing import NamedTuple

from robocell.schedule.records import Ints
from robocell.solvers.anneal.pair.kernels.decoder import play
from robocell.solvers.anneal.pair.kernels.edits import (
    apply_edit,
    choose_edit,
    edited_ranges,
    undo_edit,
)
from robocell.solvers.anneal.pair.kernels.genes import CLOCKS, COLUMNS, DURATION
from robocell.solvers.kernels.chance import Generator, tolerated_rise
from robocell.solvers.kernels.jit import helper, kernel
from robocell.solvers.kernels.shop import Shop

CURRENT, BEST, ACCEPTED = range(3)
_REJECTED = 1 << 61
# An edit whose effect has not died away after this many loads is not worth following.
_HORIZON = 300
# Beyond this many genes, copying them at each new best would cost more than the search.
_COPY_LIMIT = 1000


class Walk(NamedTuple):
    """One chain's arrays. Row k of `states` is the cell before gene k."""

    genes: Ints
    states: Ints
    scratch: Ints
    best_genes: Ints
    tally: Ints
    rules: Ints
    chance: Generator


@helper
def _replay(
    shop: Shop,
    walk: Walk,
    ranges: tuple[int, int, int, int],
    tolerance: int,
    commit: bool,
) -> tuple[int, int]:
    """The change in makespan, and how many genes were played to find it.

    Plays each of the two edited ranges, and on until the cell is in its stored state again.
    """
    genes, states, state = walk.genes, walk.states, walk.scratch
    slot, first_end, second_start, second_end = ranges
    last = len(genes) - 1
    rise = played = 0
    in_step = True
    while True:
        if in_step:
            for column in range(COLUMNS):
                state[column] = states[slot, column]
        play(shop, state, genes[slot], last - slot, None)
        slot += 1
        played += 1
        rise += state[DURATION] - states[slot, DURATION]
        layout_differs = others_differ = head_start = 0
        for column in range(1, CLOCKS + 1):
            layout_differs |= state[column] ^ states[slot, column]
        for column in range(CLOCKS + 1, COLUMNS):
            head_start = max(head_start, states[slot, column] - state[column])
            others_differ |= state[column] ^ states[slot, column]
        if commit:
            for column in range(COLUMNS):
                states[slot, column] = state[column]
        in_step = (layout_differs | others_differ) == 0
        if slot > last or (in_step and slot >= second_end):
            return rise, played
        if in_step and first_end <= slot < second_start:
            slot = second_start
        elif not commit and slot >= first_end:
            # The rest of the programme can win back no more than the machines' head start.
            hopeless = slot >= second_end and not layout_differs and rise - head_start > tolerance
            if hopeless or played > _HORIZON + first_end - ranges[0]:
                return _REJECTED, played


@helper
def _keep_if_best(walk: Walk) -> None:
    if walk.tally[CURRENT] < walk.tally[BEST]:
        walk.tally[BEST] = walk.tally[CURRENT]
        for slot in range(len(walk.genes)):
            walk.best_genes[slot] = walk.genes[slot]


@kernel
def anneal(
    shop: Shop,
    walk: Walk,
    temperature: float,
    iterations: int,
    work: int,
) -> int:
    """Tries edits at one temperature until either budget is spent. Returns how many it tried."""
    genes, tally = walk.genes, walk.tally
    tried = 0
    while tried < iterations and work > 0:
        edit = choose_edit(genes, walk.rules, walk.chance)
        if not apply_edit(genes, edit):
            work -= 1
            continue
        tried += 1
        ranges = edited_ranges(edit)
        tolerance = int(min(tolerated_rise(walk.chance, temperature), _REJECTED / 2))
        for commit in range(2):
            rise, played = _replay(shop, walk, ranges, tolerance, commit == 1)
            work -= played
            if rise > tolerance:
                undo_edit(genes, edit)
                break
            if commit:
                tally[CURRENT] += rise
                tally[ACCEPTED] += 1
                if len(genes) <= _COPY_LIMIT:
                    _keep_if_best(walk)
    _keep_if_best(walk)
    return tried
