"""The Gantt charts beside the convergence chart: live, finished, or played back."""

import time
from html import escape

import streamlit as st

from robocell.analysis.cooling_story import what_happened
from robocell.charts.convergence import (
    X_AXES,
    Curve,
    convergence_chart,
    curve_of,
    new_curve,
    points_until,
)
from robocell.charts.lanes import Panels, Window, whole_window
from robocell.charts.overview import zooming_chart
from robocell.problem.model import has_due_dates
from robocell.problem.values import format_time, to_ms
from robocell.schedule.clock import has_dates
from robocell.schedule.findings import BASELINES
from robocell.schedule.result import METHOD_LABELS
from robocell.schedule.timeline import Timeline, timeline_of
from robocell.ui.controls.widgets import View, menu, remembered
from robocell.ui.state.run import Run
from robocell.ui.state.trail import Trail
from robocell.ui.views.live import follow_run
from robocell.ui.views.plot import mount, plot, zoom_of

_LIVE_POINTS = 300
_UNITS_FOR_QUICK_REDRAWS = 100


def show(run: Run, view: View) -> None:
    trail: Trail = view.setdefault("trail", Trail())
    trail.follow(run)
    searches = run.annealers or [method for method in run.methods if method not in BASELINES]
    if not searches:
        _show_gantt(run, 1.0)
        return

    # A planner's week needs the width more than its search does.
    layout = "charts-dated" if has_dates(run.problem) else "charts"

    def draw() -> None:
        with st.container(horizontal=True, vertical_alignment="center", key="search_bar"):
            share = _playback(run, view)
            sentence = escape(_sentence(run, searches[0], trail, share))
            st.html(f'<p class="rc-story" role="status">{sentence}</p>')
            x_axis = remembered(view, "x_axis", "share")
            menu("Across", X_AXES, x_axis, label_visibility="collapsed", width=165)
        with st.container(horizontal=True, wrap=False, gap="xsmall", key=layout):
            with st.container(key="schedules"):
                _show_gantt(run, share)
            with st.container(key="searches"):
                curves = [_curve(run, method, trail) for method in searches]
                levels = run.baseline.makespan, run.lower_bound
                figure = convergence_chart(curves, *levels, x_axis.value, share=share)
                plot(figure, "convergence", zoom_key=(run.number, x_axis.value))

    follow_run(run, draw, seconds=0.4 if run.problem.units <= _UNITS_FOR_QUICK_REDRAWS else 1)


def _playback(run: Run, view: View) -> float:
    """The share of the run that is shown."""
    played, share = view.get("playback", (None, 1.0))
    obstacle = None
    if run.batch.running:
        obstacle = "A search can be played back once it has ended."
    elif not any(map(run.recording, run.methods)):
        obstacle = "Only the end of these searches was kept. Press Run to record them."
    share = share if played == run.number else 1.0
    # The time makes every drawing new to the browser, which takes it as the answer to its event.
    data = {"run": run.number, "share": share, "obstacle": obstacle, "drawn": time.monotonic()}
    if event := mount("playback", data, "playback", width=230):
        share = min(max(float(event["share"]), 0.0), 1.0)
        view["playback"] = run.number, share
    return 1.0 if obstacle else float(share)


def _sentence(run: Run, method: str, trail: Trail, share: float) -> str:
    result, label = run.results.get(method), METHOD_LABELS[method]
    if result and share == 1:
        if method == "exact":
            return f"{label} has no temperature: it rules schedules out by their bounds."
        caveat = " Lateness comes first, so its makespan can rise." * has_due_dates(run.problem)
        return f"{label} · {what_happened(result, trail.previous(method))}{caveat}"
    history = result.history if result else list(run.progress.get(method, ()))
    if not history:
        return ""
    point = history[points_until(history, share) - 1]
    heat = f"temperature {point.temperature:.3g} s, {100 * point.acceptance:.0f} % accepted, "
    return (
        f"{label} after {point.evaluations:,} schedules: {heat * (point.temperature > 0)}"
        f"current {format_time(point.current)}, best {format_time(point.best)}."
    )


def _curve(run: Run, method: str, trail: Trail) -> Curve:
    points = run.progress.get(method, [])
    if method in run.results:
        curve = curve_of(run.results[method])
    else:
        thinned = [*points[: -1 : len(points) // _LIVE_POINTS + 1], *points[-1:]]
        curve = new_curve(method, run.problem, thinned)._replace(finished=False)
    previous = trail.previous(method)
    return curve._replace(previous=previous.history) if previous else curve


def _show_gantt(run: Run, share: float) -> None:
    expected = run.methods if run.batch.running else []
    methods = dict.fromkeys([*expected, *(result.method for result in run.finished)])
    panels: Panels = dict(_panel(run, method, share) for method in methods)
    window = whole_window(panels)
    if run.batch.running or share < 1:
        # A time axis that stands still lets the schedules be seen to shrink.
        firsts = [each.snapshots[0].progress.best for each in map(run.recording, methods) if each]
        window = Window(0, max([window.end, *map(to_ms, firsts)]))
    plot(zooming_chart(panels, window, zoom_of("gantt")), "gantt")


def _panel(run: Run, method: str, share: float) -> tuple[str, Timeline | None]:
    label, result, recording = METHOD_LABELS[method], run.results.get(method), run.recording(method)
    if result is None:
        return (f"{label}, so far", recording.latest()) if recording else (label, None)
    if share < 1 and recording:
        point = result.history[points_until(result.history, share) - 1]
        return f"{label}, at {int(share * 100)} %", recording.after(point.evaluations)
    return label, timeline_of(result)
