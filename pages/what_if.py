"""What to buy or speed up, for the user's own lot."""

from robocell.ui.controls import run_bar, search_settings
from robocell.ui.controls.widgets import tabs
from robocell.ui.session import current_workspace
from robocell.ui.views import rate, what_if

TABS = ("What should we buy?", "Handling and travel", "Parts an hour")

workspace = current_workspace()
search_settings.show_for_what_if(workspace)
run = run_bar.show(workspace)
what_if.show_today(workspace, run)
upgrades, sweep, lasting = tabs(TABS, workspace.view, "what_if_tab")
if upgrades.open:
    with upgrades:
        what_if.show_upgrades(workspace, run)
if sweep.open:
    with sweep:
        what_if.show_sweep(workspace, run)
if lasting.open:
    with lasting:
        rate.show(workspace)
