"""Batur & Erol's simulated annealing, as published."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from robocell.problem.values import MS_PER_SECOND
from robocell.schedule.records import Ints, Schedule
from robocell.solvers.bounds.simple import simple_bound
from robocell.solvers.control import Control, Outcome
from robocell.solvers.instance import Instance
from robocell.solvers.kernels.chance import generator
from robocell.solvers.kernels.shop import empty_log, logged_moves, shop_of
from robocell.solvers.moves import LOAD, timed_schedule
from robocell.solvers.paper.kernels import loop as kernels
from robocell.solvers.paper.kernels.loop import ACCEPTED, BEST, CURRENT, EVALUATIONS, SHARE_STEPS
from robocell.solvers.settings import RANDOM, Cooling, Settings

# About ten milliseconds of decoding between two looks at the clock and the Stop button.
_UNITS_PER_CHUNK = 1_000_000
_LEAST_REPORTS = 150


class Decoder:
    """Turns the paper's vectors into schedules. Units count from 0, in part-list order."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.shop = shop_of(instance)
        self.unit_types = instance.type_of_part[instance.part_of_unit]
        self.unit_times = instance.times[self.unit_types]
        self.tick = instance.decimal_tick

    def first_piece(self, vector: Ints, share: float) -> int:
        """The split unit's share in whole ticks, or 0 if either piece would be empty."""
        ticks = int(self.unit_times[vector[-2]]) // self.tick
        piece = math.floor(round(ticks * share, 6) + 0.5)
        return piece * self.tick if piece < ticks else 0

    def moves(self, vector: Ints, share: float) -> tuple[Ints, int]:
        log = empty_log(self.instance)
        piece = self.first_piece(vector, share)
        makespan = kernels.write_moves(self.shop, self.unit_times, vector, piece, log)
        moves = logged_moves(log)
        loads = moves[:, 0] == LOAD
        moves[loads, 2] = self.unit_types[moves[loads, 2]]
        return moves, makespan

    def schedule(self, vector: Ints, share: float) -> Schedule:
        return timed_schedule(
            self.instance,
            self.moves(vector, share)[0],
            load_order=vector[: self.instance.units],
            first_pieces=[self.first_piece(vector, share)],
        )


class _Search:
    def __init__(self, instance: Instance, settings: Settings) -> None:
        self.decoder, seed = Decoder(instance), settings.seed
        units, random = instance.units, np.random.default_rng(seed)
        share = random.integers(SHARE_STEPS + 1) if instance.allow_split else 0
        self.vector = np.concatenate(
            [
                random.permutation(units),
                random.integers(1, 3, units),
                [random.integers(units), share],
            ]
        ).astype(np.int64)
        self.best_vector = self.vector.copy()
        self.tally = np.zeros(4, np.int64)
        self.tally[[CURRENT, BEST]] = self.decoder.moves(self.vector, share / SHARE_STEPS)[1]
        self.chance = generator(seed)
        # Without splitting, the two neighbourhoods that change the split have nothing to change.
        self.neighbourhoods = 4 if instance.allow_split else 2
        is_random = settings.neighbourhood == RANDOM
        self.tried = 1 if is_random else self.neighbourhoods

    def best_so_far(self) -> Callable[[], Schedule]:
        """Builds that schedule whenever it is called, however the search goes on."""
        vector = self.best_vector.copy()
        return partial(self.decoder.schedule, vector, vector[-1] / SHARE_STEPS)

    def run(self, cooling: Cooling, per_temperature: int, done: int, iterations: int) -> None:
        kernels.anneal(
            self.decoder.shop,
            self.decoder.unit_times,
            self.vector,
            self.best_vector,
            self.tally,
            self.chance,
            self.decoder.tick,
            self.neighbourhoods,
            self.tried,
            (float(cooling.start * MS_PER_SECOND), cooling.ratio, per_temperature),
            done,
            iterations,
        )


def compile_for(instance: Instance) -> None:
    _Search(instance, Settings()).run(Cooling(), per_temperature=1, done=0, iterations=0)


def search(instance: Instance, settings: Settings, control: Control) -> Outcome:
    cooling = settings.cooling or Cooling()
    per_temperature = settings.iterations_per_temperature or instance.units
    planned = cooling.levels * per_temperature
    total = min(planned, settings.iterations or planned)
    chunk = max(1, min(_UNITS_PER_CHUNK // (4 * instance.units), total // _LEAST_REPORTS))
    state, bound = _Search(instance, settings), simple_bound(instance)
    tally, done, temperature = state.tally, 0, cooling.start
    while done < total and not control.should_stop():
        iterations = min(chunk, total - done)
        tally[ACCEPTED] = 0
        state.run(cooling, per_temperature, done, iterations)
        done += iterations
        temperature = cooling.temperature((done - 1) // per_temperature)
        current, best, accepted, evaluations = tally.tolist()
        acceptance = accepted / iterations
        figures = (done / total, evaluations, current, best, bound, temperature, acceptance)
        control.report(*figures, schedule=state.best_so_far())
    notes: tuple[str, ...] = ()
    if done < planned:
        notes = (
            f"The cooling was cut short at temperature {temperature:.3g}, "
            f"after {done:,} of {planned:,} iterations.",
        )
    return Outcome(state.best_so_far()(), bound, int(tally[EVALUATIONS]), notes)
