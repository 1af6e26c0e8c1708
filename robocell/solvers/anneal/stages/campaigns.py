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
        self._played = shared.first_programme.score

    def run(self) -> None:
        turn, chain, work = self._turn, self._chain, self._turn.work_left
        chain.restart(chain.best_plan)
        rough = None
        for progress, step in turn.cooling():
            heat = self._cooling.heat(progress, work, is_late=chain.best.lateness > 0)
            turn.pace.work += chain.run(heat, step)
            if chain.best < self._played:
                rough, self._played = chain.best_programme(), chain.best
                turn.shared.offer(rough)
            turn.report(Moment(chain.current.makespan, heat.temperature, chain.acceptance))
        self.best = rough or self.best
