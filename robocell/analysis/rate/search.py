"""Closes the gap between the best blend of loops and the prices that are proven."""

import time
from dataclasses import replace

import numpy as np

from robocell.analysis.rate import kernels
from robocell.analysis.rate.graph import Graph, graph_of
from robocell.analysis.rate.loops import Loop, Move, loops_within, one_at_a_time
from robocell.analysis.rate.prices import Blend, workload_prices
from robocell.problem.cell import INPUT
from robocell.problem.model import Problem, operations_in
from robocell.schedule.records import Floats, Ints
from robocell.schedule.timeline import timeline_of
from robocell.solvers.bounds.workload import Workload
from robocell.solvers.control import Stop
from robocell.solvers.engine.routing import Routing
from robocell.solvers.solve import compile_for, solve

# In milliseconds. A blend and its prices come from floating point.
_TOLERANCE = 1e-3
_MOST_BLENDED_LINES = 40
_MOST_LABELS = 1_000_000
_EFFORT_PER_SLICE = 2_000_000
_OPERATIONS_TO_SAMPLE = 400


class RateSearch:
    """The problem has neither changeovers nor dates. Compiling does not count as time."""

    def __init__(self, problem: Problem, seconds: float, stop: Stop) -> None:
        self._seconds, self._stop, self._started = seconds, stop, time.perf_counter()
        self.routing = Routing.of(problem)
        self.workload = Workload(self.routing)
        units = self.routing.layout.lines["units"]
        self._shares: Floats = units / units.sum()
        self._proven = workload_prices(self.workload, self._shares)
        self._lines = range(len(units))
        self.graph: Graph | None = None
        # With many lines, the only loop is a schedule of the lot, which has passed the checker.
        self.whole_lot: Loop | None = None

    def run(self) -> None:
        routing, parking = self.routing, self.routing.layout.parking
        if len(self._lines) > _MOST_BLENDED_LINES:
            repeats = max(_OPERATIONS_TO_SAMPLE // operations_in(routing.problem), 1)
            moves = self._programme(routing.layout.lines["units"] * repeats, 1)
            self.whole_lot = Loop(routing, moves)
            self.blend = Blend(self._shares, [self.whole_lot])
            return
        self.blend = Blend(self._shares, [one_at_a_time(routing, line) for line in self._lines])
        self.graph = graph_of(routing, self._lines, parking, self._until(0.5))
        if self.graph:
            self._close_gap(self.graph, self._until(0.5))
        if not self._is_done:
            self._try_simpler_cells(0.6 if self.graph else 0.5)
        if not self._is_done and not self._stop():
            moves = self._programme(self._sample(), 0.8)
            self.blend.offer(Loop(routing, moves))
            self._take_loops(moves, self._until(0.9 if self.graph else 1))
        if self.graph:
            self._close_gap(self.graph, self._until(1))

    @property
    def lower_bound(self) -> float:
        return float(self._proven @ self._shares)

    def meets_bound(self, cycle_time: float) -> bool:
        return abs(cycle_time - self.lower_bound) <= _TOLERANCE

    @property
    def _is_done(self) -> bool:
        return self.meets_bound(self.blend.cycle_time)

    def _until(self, share: float) -> Stop:
        return lambda: self._stop() or self._time_to(share) <= 0

    def _time_to(self, share: float) -> float:
        return self._started + share * self._seconds - time.perf_counter()

    def _close_gap(self, graph: Graph, stop: Stop) -> None:
        """Prices nearer to the proven ones are easier to decide, and the blend's end the search."""
        boldness, slices = 1.0, 1
        while not self._is_done and not stop():
            prices = self._proven + boldness * (self.blend.prices - self._proven)
            proven, gained = self._outrun(graph, prices, slices, stop)
            if proven is not None:
                self._proven, boldness = proven, min(2 * boldness, 1)
            elif not gained:
                boldness, slices = boldness / 2, slices + slices // 2 + 1

    def _try_simpler_cells(self, until: float) -> None:
        """Loops for one line, or with less parking, serve the whole too, but prove nothing."""
        lines, stop = list(self._lines), self._until(until)
        choices = [([line], 0) for line in lines if len(lines) > 1]
        choices += [(lines, places) for places in range(min(self.routing.layout.parking, 3))]
        for chosen, places in choices:
            graph = None if stop() else graph_of(self.routing, chosen, places, stop)
            while graph and not stop() and self._outrun(graph, self.blend.prices, 2, stop)[1]:
                pass

    def _outrun(
        self, graph: Graph, prices: Floats, slices: int, stop: Stop
    ) -> tuple[Floats | None, bool]:
        """The prices if no loop outruns them, and whether the blend has gained a loop."""
        layout = self.routing.layout
        whole = np.floor(prices * kernels.SCALE + 0.01).astype(np.int64)
        by_move = np.zeros_like(layout.times)
        by_move[layout.lines["first"] + layout.lines["length"], -1] = whole
        store = kernels.Labels(
            np.empty(_MOST_LABELS, kernels.LABEL),
            np.empty((_MOST_LABELS, layout.machines + 1), np.int64),
            np.full(len(graph.reach), kernels.NONE),
            np.array([0, 1, 0]),
        )
        store.labels[0] = 0, kernels.NONE, kernels.NONE, kernels.NONE, 0
        store.clocks[0] = store.heads[0] = 0
        compiling = time.perf_counter()
        outcome = kernels.outrun(graph, by_move, store, 0)
        self._started += time.perf_counter() - compiling
        while outcome == kernels.PAUSED and slices and not stop():
            outcome, slices = kernels.outrun(graph, by_move, store, _EFFORT_PER_SLICE), slices - 1
        if outcome == kernels.EXHAUSTED:
            return whole / kernels.SCALE, False
        label, path = store.cursor[0], []
        while label != (store.cursor[2] if outcome == kernels.FOUND else 0):
            path.append(store.labels["edge"][label])
            label = store.labels["parent"][label]
        moves = graph.moves(np.array(path[::-1], np.int64))
        if outcome == kernels.FOUND:
            return None, self.blend.offer(Loop(self.routing, moves))
        return None, self._take_loops(moves, stop)

    def _take_loops(self, moves: list[Move], stop: Stop) -> bool:
        gained = False
        for loop in loops_within(self.routing, moves):
            gained |= self.blend.offer(loop)
            if stop():
                break
        return gained

    def _sample(self) -> Ints:
        """By line, the units of a lot that is long enough to settle, and near the mix."""
        lines = self.routing.layout.lines
        units: Ints = np.ceil(
            self._shares * _OPERATIONS_TO_SAMPLE / (self._shares @ lines["length"])
        ).astype(np.int64)
        return units

    def _programme(self, units: Ints, until: float) -> list[Move]:
        """The moves of a checked schedule for a lot of so many units, by line."""
        routing, problem = self.routing, self.routing.problem
        samples = dict(zip(routing.line_of_part.tolist(), problem.parts, strict=True))
        parts = [replace(samples[line], quantity=int(units[line])) for line in self._lines]
        lot = replace(problem, parts=parts)
        compiling = time.perf_counter()
        compile_for(lot, "anneal")
        self._started += time.perf_counter() - compiling
        seconds = max(self._time_to(until), self._seconds / 10)
        timeline = timeline_of(solve(lot, time_limit=seconds, allow_split=False, stop=self._stop))
        is_place, stations = timeline.actions["is_place"], timeline.actions["station"]
        is_load = is_place * (stations > INPUT) * (stations <= problem.cell.machines)
        firsts = routing.layout.lines["first"][timeline.actions["part"]]
        steps = firsts + timeline.steps_begun - is_load
        return list(map(Move, is_place.tolist(), steps.tolist(), stations.tolist()))
