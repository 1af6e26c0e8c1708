"""The exact method: a short annealing for an incumbent, the bounds, then branch and bound."""

from robocell.solvers.anneal.search import Annealing
from robocell.solvers.control import Control, Outcome
from robocell.solvers.instance import Instance
from robocell.solvers.settings import Settings

_ITERATIONS_PER_PAIR_OF_UNITS = 1500


def search(instance: Instance, settings: Settings, control: Control) -> Outcome:
    plain = Settings(seed=settings.seed, workers=settings.workers)
    annealing = Annealing(instance, plain, control)
    annealing.cool_for(100 * instance.units)
    annealing.prover.relax(grids=2)
    annealing.cool_for(_ITERATIONS_PER_PAIR_OF_UNITS * instance.units**2)
    annealing.prover.enumerate()
    outcome = annealing.outcome()
    if outcome.schedule.makespan_ms == outcome.lower_bound or control.stopped:
        return outcome
    if control.time_spent >= 1:
        note = "The time limit came before the proof: this is the best schedule found by then."
    else:
        note = (
            "No schedule of whole parts is shorter, but a split part might close the remaining "
            "gap. Turn splitting off for a proof."
        )
    return outcome._replace(notes=(note,))
