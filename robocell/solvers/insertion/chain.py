"""One annealing chain over the machines' queues."""

import numpy as np

from robocell.problem.cell import INPUT, MAX_MACHINES
from robocell.problem.part import MAX_STEPS
from robocell.schedule.records import Ints
from robocell.solvers.engine.programme import Programme, decoded, encoded, programme_of, units_of
from robocell.solvers.engine.routing import NEVER, Routing
from robocell.solvers.insertion.kernels.loop import TALLY, Walk, anneal_queues
from robocell.solvers.insertion.kernels.places import CHOICE, Fitting
from robocell.solvers.insertion.kernels.queues import (
    FIRST_TRANSFER,
    LINK,
    NO_TRANSFER,
    TIMING,
    TO_OUTPUT,
    Queues,
)
from robocell.solvers.kernels.chance import generator

_MOST_TRANSFERS = 3000
_SIZES = (1, 2, 2, 3, 3, 4)


def suits_insertion(routing: Routing) -> bool:
    """Routes for one gripper, where the order in the queues is all that decides the times."""
    layout = routing.layout
    return (
        layout.grippers == 1
        and layout.lines["length"].max() > 1
        and routing.moves <= 2 * _MOST_TRANSFERS
        and not (layout.parking or layout.with_setups or routing.has_clock)
    )


class QueueChain:
    """Its makespans are those of a robot that is never busy, and so only estimates."""

    def __init__(self, start: Programme, *seeds: int) -> None:
        self._routing = routing = start.routing
        self._fitting, self._queues = _fitting(routing), _queues(routing)
        units, links = len(self._queues.is_out), self._queues.links
        self._walk = Walk(
            current=links.copy(),
            best=links.copy(),
            sizes=np.minimum(_SIZES, units),
            taken=np.arange(units),
            tally=np.array([(NEVER, NEVER, 0, 0)], TALLY),
            chance=generator(*seeds),
        )
        self.acceptance = 0.0
        self.restart(start)

    @property
    def current(self) -> int:
        return int(self._walk.tally["current"][0])

    @property
    def best(self) -> int:
        return int(self._walk.tally["best"][0])

    def restart(self, programme: Programme) -> None:
        """Forgets its best as well."""
        is_place, steps, stations = decoded(programme.moves)
        transfers = self._queues.firsts[units_of(self._routing, programme.moves)]
        transfers += self._routing.layout.steps["index"][steps]
        links = self._walk.current
        self._walk.tally["best"] = NEVER
        for machine in range(self._routing.layout.machines):
            queue = transfers[(is_place == 1) & (stations == machine + 1)]
            links["machine"][queue] = machine
            links["ahead"][queue] = np.append(NO_TRANSFER, queue)[:-1]
            links["behind"][queue] = np.append(queue, NO_TRANSFER)[1:]
        self.run(0.0, 0)

    def run(self, temperature: float, work: int) -> int:
        tally = self._walk.tally
        tally["tried"] = tally["accepted"] = 0
        done = anneal_queues(self._queues, self._fitting, self._walk, temperature, work)
        self.acceptance = int(tally["accepted"][0]) / max(int(tally["tried"][0]), 1)
        return done

    def best_programme(self) -> Programme:
        """The robot makes the transfers in the order in which they could start."""
        queues, walk = self._queues, self._walk
        timed = walk._replace(current=walk.best, tally=walk.tally.copy())
        anneal_queues(queues, self._fitting, timed, 0.0, 0)
        order = queues.order[: len(queues.links) - FIRST_TRANSFER]
        order = order[np.argsort(queues.timings["head"][order], kind="stable")]
        machines, output = queues.links["machine"].astype(np.int64), len(queues.lengths) + 1
        sources = np.where(machines[order - 1] == TO_OUTPUT, INPUT, machines[order - 1] + 1)
        targets = np.where(machines[order] == TO_OUTPUT, output, machines[order] + 1)
        stations = np.column_stack([sources, targets]).ravel()
        moves = encoded(np.arange(len(stations)) % 2, queues.steps[order].repeat(2), stations)
        return programme_of(self._routing, moves)


def _carry(routing: Routing) -> int:
    """A pick, a place and a short way between them."""
    layout = routing.layout
    return int(2 * layout.handling.mean() + np.diagonal(layout.travel, 1).mean())


def _queues(routing: Routing) -> Queues:
    layout = routing.layout
    lines = layout.lines[routing.line_of_part[routing.part_of_unit]]
    firsts = FIRST_TRANSFER + np.append(0, np.cumsum(lines["length"] + 1))
    rows, carry = int(firsts[-1]), _carry(routing)
    steps: Ints = np.arange(rows)
    steps[FIRST_TRANSFER:] += (lines["first"] - firsts[:-1]).repeat(lines["length"] + 1)
    links, timings = np.zeros(rows, LINK), np.zeros(rows, TIMING)
    links["machine"] = TO_OUTPUT
    timings["head"][NO_TRANSFER + 1] = -carry
    return Queues(
        links,
        timings,
        steps,
        firsts,
        is_out=np.zeros(len(lines), np.int64),
        loads_before=np.zeros((rows, MAX_MACHINES), np.int16),
        rows=np.zeros((layout.machines, rows), np.int32),
        lengths=np.zeros(layout.machines, np.int64),
        order=np.zeros(rows, np.int32),
        carry=carry,
    )


def _fitting(routing: Routing) -> Fitting:
    layout, carry = routing.layout, _carry(routing)
    stays = np.ascontiguousarray(layout.times[:, 1:-1] + carry)
    may_run = routing.may_run[:, 1:-1]
    quickest = np.where(may_run.any(axis=1), np.where(may_run, stays, NEVER).min(axis=1), carry)
    from_the_end = np.append(np.cumsum(quickest[::-1])[::-1], 0)
    lines = layout.lines[layout.steps["line"]]
    choices = np.zeros(MAX_STEPS + 1, CHOICE)
    choices["place"][0] = _MOST_TRANSFERS
    return Fitting(
        stays,
        choices_of=layout.steps["stations"] >> 1,
        rests=from_the_end[:-1] - from_the_end[lines["first"] + lines["length"] + 1],
        choices=choices,
        loads_before=np.zeros((MAX_STEPS + 1, MAX_MACHINES), np.int16),
        machines=np.zeros(MAX_STEPS, np.int64),
        places=np.zeros(MAX_STEPS, np.int64),
    )
