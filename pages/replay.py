"""The cell from above, as it works through the schedules."""

import streamlit as st

from robocell.charts.gantt import gantt_chart
from robocell.schedule.findings import BASELINES
from robocell.schedule.result import METHOD_LABELS
from robocell.schedule.timeline import timeline_of
from robocell.ui.controls import run_bar, search_settings
from robocell.ui.controls.result_choice import choose_result
from robocell.ui.controls.time_window import choose_window
from robocell.ui.controls.widgets import remembered, toggle
from robocell.ui.session import current_workspace
from robocell.ui.views import rate
from robocell.ui.views.plot import figure_data, mount
from robocell.web.scenes import replay_scene

workspace = current_workspace()
view = workspace.view
search_settings.show(workspace)
run = run_bar.show(workspace)

searches = [result for result in run.finished if result is not run.baseline]
shown = [run.baseline]
with st.container(horizontal=True, vertical_alignment="center"):
    looping = view.get("looping", False)
    if searches and not looping:
        chosen = choose_result(searches, view, "replayed")
        racing = toggle(
            f"Race against {BASELINES[run.baseline.method]}", remembered(view, "racing", True)
        )
        shown = [chosen, *shown[:racing]]
    toggle("One part's repeating loop", remembered(view, "looping", False))
    racers = {METHOD_LABELS[result.method]: timeline_of(result) for result in shown}
    if looping and not (racers := rate.choose_loop(workspace)):
        st.stop()

window = choose_window(racers, view)
figure = figure_data(gantt_chart(racers, window, lane_height=26))
mount("replay", replay_scene(racers, window) | {"figure": figure}, "replay")
