"""Annealing over the machines' queues. A beam then finds the robot's way for that order."""

import numpy as np

from robocell.solvers.anneal.stages.beams import Beams
from robocell.solvers.anneal.turn import Moment, Turn
from robocell.solvers.engine.programme import Programme
from robocell.solvers.insertion.chain import QueueChain

# Shares of a step's mean time.
_HOT, _COLD = 0.4, 0.015
_SHARE_WITH_A_ROBOT = 0.4


class Queues:
    def __init__(self, turn: Turn, random: np.random.Generator, seeds: tuple[int, ...]) -> None:
        self._turn, layout = turn, turn.shared.workload.routing.layout
        self._chain, self._beams = QueueChain(turn.shared.best, *seeds), Beams(turn, random)
        self._step_time = float(layout.times[layout.times > 0].mean())
        self._has_robot = bool(layout.handling.any() or layout.travel.any())
        self.best: Programme | None = None

    def run(self) -> None:
        with self._turn.only(_SHARE_WITH_A_ROBOT if self._has_robot else 1):
            self._anneal()
        found = self._chain.best_programme()
        self._turn.shared.offer(found)
        if self._has_robot:
            self._beams.run(found.raw_order())
        self.best = min(filter(None, (found, self.best, self._beams.best)), key=lambda p: p.score)

    def _anneal(self) -> None:
        turn, chain = self._turn, self._chain
        chain.restart(turn.shared.best)
        offered = chain.best
        for progress, step in turn.cooling():
            temperature = self._step_time * _HOT * (_COLD / _HOT) ** progress
            turn.pace.work += chain.run(temperature, step)
            if chain.best < offered:
                offered = chain.best
                turn.shared.offer(chain.best_programme())
            # With a robot, the chain's own makespans are below any that can be had.
            current = max(chain.current, turn.shared.board.makespan)
            turn.report(Moment(current, temperature, chain.acceptance))
