"""The one schedule that every page calls today's, and the better ones that other searches find."""

from dataclasses import replace

from robocell.analysis.searches import Figures, Searches, rank
from robocell.schedule.caveats import with_caveats
from robocell.schedule.result import Result, best_of
from robocell.solvers.tuning import Tuning
from robocell.ui.state.run import Run, line_up
from robocell.ui.state.workspace import Workspace

_ADOPTED = "This schedule was adopted from another search. Run starts afresh."


def best_on_screen(run: Run) -> Result:
    return best_of([*run.finished, run.baseline])


def figures_on_screen(run: Run) -> Figures:
    """With the run's best bounds, as on its cards."""
    least_lateness = max(result.lateness_bound for result in list(run.results.values()))
    figures = Figures.of(best_on_screen(run))
    return figures._replace(lower_bound=run.lower_bound, lateness_bound=least_lateness)


def is_settled(workspace: Workspace, run: Run) -> bool:
    return not run.batch.running and run.matches(workspace.problem, workspace.tuning)


def better_schedule(workspace: Workspace, run: Run) -> Result | None:
    """The best that a finished job has found for these very inputs, if it beats today's."""
    if not is_settled(workspace, run):
        return None
    today = best_on_screen(run)
    batches = [job.batch for job in workspace.jobs.values() if not job.batch.running]
    found = [batch.best.result for batch in batches if isinstance(batch, Searches)]
    better = [
        result
        for result in found
        if result
        and rank(result) < rank(today)
        and (result.problem, result.allow_split) == (today.problem, today.allow_split)
    ]
    return best_of(better) if better else None


def adopt(workspace: Workspace, run: Run, result: Result) -> None:
    """It takes its method's place in the run, and keeps the bounds that the run has proven."""
    if result is not better_schedule(workspace, run):
        return
    today = figures_on_screen(run)
    adopted = replace(
        result,
        lower_bound=max(result.lower_bound, today.lower_bound),
        lateness_bound=max(result.lateness_bound, today.lateness_bound),
        notes=(_ADOPTED,),
    )
    adopted = with_caveats(adopted, workspace.table.caveats)
    workspace.tuning = showing(adopted, workspace.tuning)
    workspace.use_results(list((run.results | {adopted.method: adopted}).values()))


def showing(result: Result, tuning: Tuning) -> Tuning:
    """The settings, with the result's method among those that are compared."""
    methods, _ = line_up(result.problem, tuning)
    if result.method in methods:
        return tuning
    return replace(tuning, methods=(*tuning.methods, result.method))
