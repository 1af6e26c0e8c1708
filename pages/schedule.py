"""The main page: the answer, its charts, the parts and the downloads."""

from robocell.ui.controls import parts_table, run_bar, search_settings, upload
from robocell.ui.controls.widgets import tabs
from robocell.ui.session import current_workspace
from robocell.ui.views import charts, cooling_map, exports, results

TABS = ("Charts", "Temperature map", "Parts", "Export")

workspace = current_workspace()
search_settings.show(workspace)
if workspace.upload:
    upload.review(workspace, workspace.upload)
else:
    run = run_bar.show(workspace, table_in_view=workspace.view.get("tab") == "Parts")
    results.show_cards(run)
    results.show_notes(run)
    both_charts, temperatures, parts, export = tabs(TABS, workspace.view, "tab")
    if both_charts.open:
        with both_charts:
            charts.show(run, workspace.view)
    if temperatures.open:
        with temperatures:
            cooling_map.show(workspace, run)
    if parts.open:
        with parts:
            parts_table.show(workspace)
    if export.open:
        with export:
            exports.show(workspace, run)
