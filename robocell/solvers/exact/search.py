"""The exact method: a short annealing for an incumbent, the bounds, then every programme."""

from robocell.solvers.anneal.search import annealing_and_prover, conclude
from robocell.solvers.case import Case
from robocell.solvers.control import Control, Outcome
from robocell.solvers.settings import Settings

_ITERATIONS_PER_PAIR_OF_UNITS = 1500


def search(case: Case, settings: Settings, control: Control) -> Outcome:
    plain, units = Settings(seed=settings.seed, workers=settings.workers), case.problem.units
    annealing, prover = annealing_and_prover(case, plain, control)
    annealing.cool_for(100 * units)
    prover.relax(grids=2, effort=1)
    annealing.cool_for(_ITERATIONS_PER_PAIR_OF_UNITS * units**2)
    annealing.try_everything()
    prover.enumerate()
    outcome = conclude(annealing, prover)
    if annealing.board.is_proven or control.stopped:
        return outcome
    if control.time_spent >= 1:
        note = "The time limit came before the proof: this is the best schedule found by then."
    elif case.splits:
        note = (
            "No schedule of whole parts is shorter, but a split part might close the remaining "
            "gap. Turn splitting off for a proof."
        )
    else:
        note = "This lot has too many states for a proof: this is the best schedule found."
    return outcome._replace(notes=(note,))
