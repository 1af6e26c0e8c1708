"""A run's figures and charts."""

from collections.abc import Sequence

import streamlit as st

from robocell.charts.convergence import X_AXES, Curve, convergence_chart, curve_of
from robocell.charts.gantt import gantt_chart
from robocell.charts.lanes import Panels, Window, drawable_windows
from robocell.charts.overview import overview_chart
from robocell.charts.theme import METHOD_COLOURS
from robocell.problem.values import format_ms
from robocell.schedule.result import METHOD_LABELS
from robocell.schedule.timeline import timeline_of
from robocell.ui.controls.widgets import Binding, View, choice, remembered, slider
from robocell.ui.state.run import Run
from robocell.ui.views.live import follow_run
from robocell.ui.views.messages import attempt, notice
from robocell.ui.views.plot import plot
from robocell.web.cards import cards_html

_LIVE_POINTS = 300
_WHY_ALL_ACCEPTED = (
    "It takes the best of four neighbours. Once no part is split, changing the split part costs "
    "nothing, so one neighbour is always as good as the current schedule, and the temperature "
    "stops mattering. Turn splitting off under More settings to see the temperature at work."
)


def show_cards(run: Run) -> None:
    def draw() -> None:
        standings = {
            method: run.standing(method) for method in ("lpt", *run.methods, *run.obstacles)
        }
        st.html(cards_html(standings, run.lpt, run.lower_bound))

    follow_run(run, draw, seconds=1)


def show_notes(run: Run) -> None:
    by_note: dict[str, list[str]] = {}
    for result in run.finished:
        for note in result.notes:
            by_note.setdefault(note, []).append(METHOD_LABELS[result.method])
    notes = [note if len(by) > 1 else f"{by[0]}: {note}" for note, by in by_note.items()]
    notice("\n".join(notes), "info")


def show_gantt(run: Run, view: View) -> None:
    panels = {METHOD_LABELS[each.method]: timeline_of(each) for each in run.finished}
    expected = [METHOD_LABELS[method] for method in run.methods] if run.batch.running else []
    shown = dict.fromkeys(expected) | panels
    window = choose_window(shown, view, with_overview=True)
    plot(gantt_chart(shown, window), "gantt")


def choose_window(panels: Panels, view: View, with_overview: bool = False) -> Window:
    """The whole time if it can be drawn, and otherwise a stretch that the user picks."""
    windows = drawable_windows(panels)
    if len(windows) == 1:
        st.empty()
        return windows[0]
    with st.container():
        binding = remembered(view, "window", 0, range(len(windows)))
        window: Window = windows[binding.value]
        if with_overview:
            plot(overview_chart(panels, window), "overview")
        _window_controls(windows, binding)
    return window


def _window_controls(windows: Sequence[Window], binding: Binding) -> None:
    def step(label: str, icon: str, by: int) -> None:
        target = binding.value + by
        st.button(
            label,
            icon=f":material/{icon}:",
            disabled=not 0 <= target < len(windows),
            on_click=attempt(lambda: binding.apply(target)),
        )

    starts = [f"from {format_ms(window.start, windows[-1].end)}" for window in windows]
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.caption(
            "Time window", width="content", help="This lot has too many bars to draw at once."
        )
        step("Earlier", "chevron_left", -1)
        slider("Time window", dict(enumerate(starts)), binding, label_visibility="collapsed")
        step("Later", "chevron_right", 1)


def show_convergence(run: Run, view: View) -> None:
    def draw() -> None:
        curves = [curve for method in annealers or run.methods if (curve := _curve(run, method))]
        figure = convergence_chart(curves, run.lpt.makespan, run.lower_bound, x_axis)
        plot(figure, "convergence", zoom_key=(id(run), x_axis))

    annealers = [method for method in run.methods if method in ("paper", "anneal")]
    chart = st.container()
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        x_axis = choice("Across", X_AXES, view, "x_axis", label_visibility="collapsed")
        if "paper" in run.methods and run.tuning.allow_split:
            st.caption("Why does the paper's search accept everything?", help=_WHY_ALL_ACCEPTED)
    with chart:
        follow_run(run, draw)


def _curve(run: Run, method: str) -> Curve | None:
    points = run.progress.get(method, [])
    if method in run.results:
        return curve_of(run.results[method])
    thinned = [*points[: -1 : len(points) // _LIVE_POINTS + 1], *points[-1:]]
    return Curve(METHOD_LABELS[method], METHOD_COLOURS[method], thinned, False) if points else None
