"""Pinned runs side by side, and the spread over many seeds."""

from robocell.ui.controls import run_bar, search_settings
from robocell.ui.controls.widgets import tabs
from robocell.ui.session import current_workspace
from robocell.ui.views import pinned_runs, seed_trial

TABS = ("Pinned runs", "Many seeds")

workspace = current_workspace()
search_settings.show(workspace)
run = run_bar.show(workspace)
pinned, seeds = tabs(TABS, workspace.view, "compare_tab")
if pinned.open:
    with pinned:
        pinned_runs.show(workspace)
if seeds.open:
    with seeds:
        seed_trial.show(workspace, run)
