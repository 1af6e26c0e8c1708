"""Annealing over campaigns."""

from robocell.solvers.anneal.turn import Moment, Turn
from robocell.solvers.campaigns.chain import PlanChain
from robocell.solvers.campaigns.cooling import PlanCooling
from robocell.solvers.engine.programme import Programme


class Campaigns:
    def __init__(self, turn: Turn, seeds: tuple[int, ...]) -> None:
        self._turn, shared = turn, turn.shared
        self._chain = PlanChain(shared.workload, shared.first_plan, *seeds)
        self._cooling = PlanCooling(shared.workload, shared.cooling)
        self.best: Programme | None = shared.first_programme

    def run(self) -> None:
        turn, chain, work = self._turn, self._chain, self._turn.work_left
        chain.restart(chain.best_plan)
        for progress, step in turn.cooling():
            heat = self._cooling.heat(progress, work, is_late=chain.best.lateness > 0)
            turn.pace.work += chain.run(heat, step)
            if not self.best or chain.best < self.best.score:
                self.best = chain.best_programme()
                turn.shared.offer(self.best)
            turn.report(Moment(chain.current.makespan, heat.temperature, chain.acceptance))
