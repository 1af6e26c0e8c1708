"""Which problems each method covers."""

from robocell.problem.model import Problem, has_due_dates
from robocell.problem.values import counted
from robocell.solvers.case import Case

EXACT_UNITS_PAIR = 40
EXACT_UNITS_OTHER = 12


def exact_unit_limit(case: Case) -> int:
    return EXACT_UNITS_PAIR if case.pair else EXACT_UNITS_OTHER


def baseline_for(problem: Problem) -> str:
    """The rule of thumb that a search is compared with."""
    return "edd" if has_due_dates(problem) else "lpt"


def obstacle(problem: Problem, method: str) -> str | None:
    """Why the method cannot solve the problem, or None if it can."""
    if method == "paper" and (features := _features_beyond_the_paper(problem)):
        listed = " or ".join(filter(None, [", ".join(features[:-1]), features[-1]]))
        return f"The paper's annealing does not cover {listed}. Use the tuned annealing (anneal)."
    if method == "exact" and problem.units > (limit := exact_unit_limit(Case(problem))):
        return (
            f"The exact search takes up to {limit} units in this cell, and the lot has "
            f"{problem.units:,}. Use the tuned annealing (anneal), which also gives a proven gap."
        )
    return None


def _features_beyond_the_paper(problem: Problem) -> list[str]:
    cell, parts = problem.cell, problem.parts
    steps = [step for part in parts for step in part.steps]
    every_machine = set(range(1, cell.machines + 1))
    features = {
        counted(cell.machines, "machine"): cell.machines != 2,
        "a dual gripper": cell.grippers == 2,
        "routes": len(steps) > len(parts),
        "changeovers": any(step.setup for step in steps),
        "parts limited to certain machines": any(
            step.machines and not every_machine.issubset(step.machines) for step in steps
        ),
        "times by machine": any(isinstance(s.time, tuple) and len(set(s.time)) > 1 for s in steps),
        "dates": any(part.due is not None or part.release for part in parts),
        "work under way": bool(problem.state),
        "a calendar": bool(problem.calendar.staffed or problem.calendar.downtime),
    }
    return [feature for feature, present in features.items() if present]
