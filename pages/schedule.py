"""The main page: the answer, its charts, the parts and the downloads."""

from robocell.ui.controls import parts_table, run_bar, upload
from robocell.ui.controls.widgets import tabs
from robocell.ui.session import current_workspace
from robocell.ui.views import exports, results

TABS = ("Gantt charts", "Convergence", "Parts", "Export")

workspace = current_workspace()
if workspace.upload:
    upload.review(workspace, workspace.upload)
else:
    run = run_bar.show(workspace, table_in_view=workspace.view.get("tab") == "Parts")
    results.show_cards(run)
    results.show_notes(run)
    gantt, convergence, parts, export = tabs(TABS, workspace.view, "tab")
    if gantt.open:
        with gantt:
            results.show_gantt(run, workspace.view)
    if convergence.open:
        with convergence:
            results.show_convergence(run, workspace.view)
    if parts.open:
        with parts:
            parts_table.show(workspace)
    if export.open:
        with export:
            exports.show(workspace, run)
