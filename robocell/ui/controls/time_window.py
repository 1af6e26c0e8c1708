"""The stretch of a long lot that is replayed."""

from collections.abc import Sequence

import streamlit as st

from robocell.charts.lanes import Panels, Window, drawable_windows, timelines_in
from robocell.schedule.clock import Clock
from robocell.ui.controls.widgets import Binding, View, remembered, slider
from robocell.ui.views.messages import attempt


def choose_window(panels: Panels, view: View) -> Window:
    """The whole time if it can be drawn, and otherwise a stretch that the user picks."""
    windows = drawable_windows(panels)
    if len(windows) == 1:
        st.empty()
        return windows[0]
    with st.container():
        binding = remembered(view, "window", 0, range(len(windows)))
        window: Window = windows[binding.value]
        _window_controls(windows, binding, Clock(timelines_in(panels)[0].problem.calendar))
    return window


def _window_controls(windows: Sequence[Window], binding: Binding, clock: Clock) -> None:
    def step(label: str, icon: str, by: int) -> None:
        target = binding.value + by
        st.button(
            label,
            icon=f":material/{icon}:",
            disabled=not 0 <= target < len(windows),
            on_click=attempt(lambda: binding.apply(target)),
        )

    starts = [f"from {clock.say(window.start)}" for window in windows]
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.caption(
            "Time window", width="content", help="This lot has too many bars to draw at once."
        )
        step("Earlier", "chevron_left", -1)
        slider("Time window", dict(enumerate(starts)), binding, label_visibility="collapsed")
        step("Later", "chevron_right", 1)
