"""Which of a run's schedules a view shows."""

from collections.abc import Sequence

from robocell.schedule.result import METHOD_LABELS, Result, best_of
from robocell.ui.controls.widgets import View, choice


def choose_result(results: Sequence[Result], view: View, name: str) -> Result:
    by_method = {result.method: result for result in results}
    if len(by_method) == 1:
        return results[0]
    options = {"best": "Best schedule"} | {method: METHOD_LABELS[method] for method in by_method}
    method = choice("Schedule", options, view, name, label_visibility="collapsed")
    return by_method.get(method) or best_of(results)
