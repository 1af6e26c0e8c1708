"""The occupancy bound, for any cell: a linear programme over the robot's moves, without clocks.

A state is where the robot is, what it holds and which machines are loaded. Flow runs from the
empty cell back to it, and each machine must be loaded for at least as long as its work takes.
A part is either attended, when the robot waits beside it, or is left for at least a round trip.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from typing import NamedTuple

import numpy as np

from robocell.problem.cell import INPUT
from robocell.solvers.bounds.classes import classes_of
from robocell.solvers.bounds.linear_program import LinearProgram, less_float_error
from robocell.solvers.control import Stop
from robocell.solvers.instance import Instance

_MOST_CLASSES = 40
Entries = list[tuple[Hashable, float]]


class _State(NamedTuple):
    position: int
    loaded: frozenset[int]
    raw: int
    finished: int


_START = _State(INPUT, frozenset(), 0, 0)


class _Column(NamedTuple):
    cost: float
    most: float
    entries: Entries


def occupancy_bound(instance: Instance, stop: Stop) -> int:
    """0 if it was stopped first."""
    model = _Model(instance)
    for state in model.states():
        if stop():
            return 0
        model.add_moves(state)
    model.add_work()
    return instance.round_up(less_float_error(model.bound(stop)))


class _Model:
    """Rows are named by tuples. Times are in units of the longest part, to keep them near 1."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.scale = float(instance.times.max() + instance.travel.max() + instance.handling.max())
        self.handling = (instance.handling / self.scale).tolist()
        self.travel = (instance.travel / self.scale).tolist()
        self.longest_wait = int(instance.times.max() + instance.setups.max()) / self.scale
        self.machines = range(1, instance.output)
        self.columns: list[_Column] = []
        self.supply: dict[Hashable, float] = {_START: 1.0}
        self._found = {_START}
        self._waiting = [_START]

    def states(self) -> Iterator[_State]:
        while self._waiting:
            yield self._waiting.pop()

    def add_moves(self, state: _State) -> None:
        _, loaded, raw, finished = state
        output, has_free_hand = self.instance.output, raw + finished < self.instance.grippers
        if state == _State(output, frozenset(), 0, 0):
            self.columns.append(_Column(self.travel[output][INPUT], 1, [(state, 1.0)]))
        if has_free_hand and len(loaded) + raw + finished < self.instance.units:
            self._add_move(state, _State(INPUT, loaded, raw + 1, finished), [])
        if finished:
            self._add_move(state, _State(output, loaded, raw, finished - 1), [])
        for machine in self.machines:
            if machine not in loaded and raw:
                after = _State(machine, loaded | {machine}, raw - 1, finished)
                self._add_move(state, after, [(("loads", machine), 1.0)])
                if self.instance.setups.any():
                    self._add_move(state, after, [(("loads", machine), 1.0)], self.longest_wait)
            if machine in loaded and has_free_hand:
                for wait in (0.0, self.longest_wait):
                    self._add_unloads(state, machine, wait)

    def _add_unloads(self, state: _State, machine: int, wait: float) -> None:
        """A blend of the move without a wait and with the longest one gives any wait."""
        position, loaded, raw, finished = state
        attended: Entries = [(("attended", machine), 1.0), (("waiting", machine), wait)]
        after = _State(machine, loaded - {machine}, raw, finished + 1)
        self._add_move(state, after, attended if position == machine else [], wait, machine)
        for target in self.machines if self.instance.allow_split else ():
            if target not in loaded:
                after = _State(target, loaded - {machine} | {target}, raw, finished)
                entries: Entries = [
                    (("loads", machine), -1.0),
                    (("second pieces", target), 1.0),
                    ("splits", 1.0),
                ]
                self._add_move(state, after, entries, wait, machine)

    def _add_move(
        self, state: _State, after: _State, entries: Entries, wait: float = 0.0, emptied: int = 0
    ) -> None:
        first_stop = emptied or after.position
        approach = self.travel[state.position][first_stop] + wait
        duration = approach + self.handling[first_stop]
        if first_stop != after.position:
            duration += self.travel[first_stop][after.position] + self.handling[after.position]
        running: Entries = [
            (("running", machine), approach if machine == emptied else duration)
            for machine in state.loaded
        ]
        flow: Entries = [(state, 1.0), (after, -1.0)]
        self.columns.append(_Column(duration, self.instance.units, flow + entries + running))
        if after not in self._found:
            self._found.add(after)
            self._waiting.append(after)

    def add_work(self) -> None:
        instance, classes = self.instance, classes_of(self.instance, _MOST_CLASSES)
        absence = {machine: self._shortest_absence(machine) for machine in self.machines}
        # What the classes' rounding takes away, as far as no absence covers it, still has to run.
        floor = max(absence.values())
        true_work = np.maximum(instance.times / self.scale, floor) @ instance.counts
        class_work = np.maximum(classes.times / self.scale, floor) @ classes.counts
        self.supply["pieces"] = max(float(true_work - class_work), 0.0)
        for index, (time, count, allowed) in enumerate(
            zip(classes.times / self.scale, classes.counts, classes.allowed.tolist(), strict=True)
        ):
            self.supply["class", index] = count
            made: Entries = [(("class", index), 1.0)]
            if instance.allow_split and allowed.bit_count() > 1:
                self._add_free(count, [*made, ("splits", -1.0), ("pieces", -time)])
            for machine in self.machines:
                if allowed >> machine & 1:
                    whole: Entries = [*made, (("loads", machine), -1.0)]
                    left: Entries = [(("running", machine), -max(time, absence[machine]))]
                    attended: Entries = [
                        (("running", machine), -time),
                        (("waiting", machine), -time),
                        (("attended", machine), -1.0),
                    ]
                    self._add_free(count, whole + left)
                    self._add_free(count, whole + attended)
        # No schedule that starts each move early lasts longer than six of the longest moves a unit.
        horizon = 6 * instance.units * (self.longest_wait + 2)
        for machine in self.machines:
            second_piece: Entries = [(("second pieces", machine), -1.0)]
            self._add_free(instance.units, second_piece)
            self._add_free(instance.units, [*second_piece, (("attended", machine), -1.0)])
            self._add_free(horizon, [("pieces", 1.0), (("running", machine), -1.0)])
            self._add_free(horizon, [(("running", machine), -1.0)])
            self._add_free(horizon, [(("waiting", machine), -1.0)])

    def _add_free(self, most: float, entries: Entries) -> None:
        self.columns.append(_Column(0.0, most, entries))

    def _shortest_absence(self, machine: int) -> float:
        """The least time between a place and the pick of that part, if the robot leaves."""
        instance, travel = self.instance, self.instance.shortest_travel
        errands = travel[machine] + instance.handling + travel[:, machine]
        if instance.grippers == 1:
            # Whatever the robot picks up, it must put down before it comes back.
            errands = errands + instance.handling.min()
        return int(np.delete(errands, machine).min()) / self.scale

    def bound(self, stop: Stop) -> float:
        row_of: dict[Hashable, int] = defaultdict(lambda: len(row_of))
        entries = [
            (index, row_of[row], value)
            for index, column in enumerate(self.columns)
            for row, value in column.entries
            if value
        ]
        columns, rows, values = map(np.array, zip(*entries, strict=True))
        supply = np.array([self.supply.get(row, 0.0) for row in row_of], float)
        costs = np.array([column.cost for column in self.columns])
        programme = LinearProgram(supply)
        programme.add_columns(costs, columns, rows, values)
        if not programme.solve(stop):
            return 0.0
        # Weak duality, charging in full for any column whose reduced cost is a little below 0.
        duals = programme.duals
        reduced = costs - np.bincount(columns, values * duals[rows], len(costs))
        most = np.array([column.most for column in self.columns], float)
        return float(duals @ supply + np.minimum(reduced, 0) @ most) * self.scale
