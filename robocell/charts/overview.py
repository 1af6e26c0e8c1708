"""A whole lot at a glance, where it has too many bars to draw: how busy each lane is over time."""

import numpy as np
import plotly.graph_objects as go

from robocell.charts.lanes import (
    Panels,
    Window,
    add_lanes,
    height_in_lanes,
    lane_row,
    whole_window,
)
from robocell.charts.theme import new_figure
from robocell.problem.values import MS_PER_SECOND, to_seconds
from robocell.schedule.records import Ints
from robocell.schedule.timeline import ROBOT, Activity, Spans, Timeline

_SLICES = 160
_SHADES = [[0, "rgba(34,135,201,0.06)"], [1, "rgba(34,135,201,1)"]]


def overview_chart(panels: Panels, window: Window) -> go.Figure:
    """`window` is marked."""
    whole = whole_window(panels)
    edges = np.unique(np.linspace(0, whole.end, _SLICES + 1).astype(np.int64))
    figure = new_figure(int(height_in_lanes(panels) * 17) + 40)
    for panel, timeline in enumerate(panels.values()):
        if timeline:
            figure.add_heatmap(
                x=(edges / MS_PER_SECOND).tolist(),
                y=[lane_row(panel, n, len(timeline.lanes)) for n in range(len(timeline.lanes))],
                z=busy_percent(timeline, edges),
                coloraxis="coloraxis",
                ygap=2,
                hovertemplate="busy %{z:.0f} %<extra></extra>",
            )
    add_lanes(figure, panels, whole)
    marker = {"color": "#D55E00", "width": 2}
    start, end = map(to_seconds, window)
    figure.add_vrect(start, end, line=marker, fillcolor="rgba(213,94,0,0.07)", opacity=1, y1=0.92)
    key = {"title": {"text": "busy"}, "ticksuffix": " %", "thickness": 10, "outlinewidth": 0}
    figure.update_layout(
        margin={"t": 4},
        meta={"time_axes": ["xaxis"], "keeps_height": True},
        font={"size": 11},
        xaxis={"fixedrange": True, "showgrid": False},
        coloraxis={"colorscale": _SHADES, "cmin": 0, "cmax": 100, "colorbar": key},
    )
    return figure


def busy_percent(timeline: Timeline, edges: Ints) -> list[list[float]]:
    """By lane and slice of time."""
    busy = np.zeros((len(timeline.lanes), len(edges)))
    for spans in timeline.spans():
        if spans.activity is Activity.PROCESSING or (
            spans.lane == ROBOT and spans.activity is not Activity.WAITING
        ):
            busy[spans.lane] += _time_until(spans, edges)
    percent: list[list[float]] = (np.diff(busy) / np.diff(edges) * 100).round(1).tolist()
    return percent


def _time_until(spans: Spans, moments: Ints) -> Ints:
    begun = np.searchsorted(spans.start, moments)
    total: Ints = np.append(0, np.cumsum(spans.end - spans.start))[begun]
    still_to_run: Ints = (np.append(0, spans.end)[begun] - moments).clip(0)
    return total - still_to_run
