"""The main page: the answer, its charts, the parts and the downloads."""

from collections.abc import Callable

from robocell.problem.model import has_due_dates
from robocell.schedule.clock import has_dates
from robocell.ui.controls import parts_table, run_bar, search_settings, upload
from robocell.ui.controls.widgets import tabs
from robocell.ui.session import current_workspace
from robocell.ui.views import (
    charts,
    cooling_map,
    exports,
    nights,
    orders,
    replan,
    results,
    robustness,
)

workspace = current_workspace()
search_settings.show(workspace)
if workspace.upload:
    upload.review(workspace, workspace.upload)
else:
    run = run_bar.show(workspace, table_in_view=workspace.view.get("tab") == "Parts")
    results.show_cards(run)
    results.show_notes(run)
    views: dict[str, Callable[[], None]] = {
        "Charts": lambda: charts.show(run, workspace.view),
        "Temperature map": lambda: cooling_map.show(workspace, run),
        "Orders": lambda: orders.show(run, workspace.view),
        "Nights": lambda: nights.show(run, workspace.view),
        "Re-plan": lambda: replan.show(workspace, run),
        "Will it hold?": lambda: robustness.show(workspace, run),
        "Parts": lambda: parts_table.show(workspace),
        "Export": lambda: exports.show(workspace, run),
    }
    if has_dates(workspace.problem):
        # A planner's tabs come first.
        views["Temperature map"] = views.pop("Temperature map")
    if not has_due_dates(workspace.problem):
        del views["Orders"]
    if not workspace.problem.calendar.staffed:
        del views["Nights"]
    for tab, show in zip(tabs(list(views), workspace.view, "tab"), views.values(), strict=True):
        if tab.open:
            with tab:
                show()
