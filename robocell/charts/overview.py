"""A whole lot at a glance, where it has too many bars to draw: its runs, or how busy it is."""

from collections.abc import Sequence
from itertools import islice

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
from robocell.charts.runs import PartNames, PartRun, label_trace, lot_meta, runs_in
from robocell.charts.theme import new_figure, part_colour
from robocell.problem.values import MS_PER_SECOND, format_ms, to_seconds
from robocell.schedule.records import Ints
from robocell.schedule.timeline import ROBOT, Activity, Spans, Timeline

_SLICES = 160
_MOST_RUNS = 1200
_RUN_GAP = 0.02
_LANE_HEIGHTS = (17, 36)
_SHADES = [[0, "rgba(118,128,143,0.06)"], [1, "rgba(118,128,143,1)"]]


def overview_chart(panels: Panels, window: Window) -> go.Figure:
    """`window` is marked. Machines show their runs of equal parts, unless there are too many."""
    whole = whole_window(panels)
    edges = np.unique(np.linspace(0, whole.end, _SLICES + 1).astype(np.int64))
    names = PartNames(panels, whole)
    runs = list(islice(runs_in(panels, whole, names, _RUN_GAP), _MOST_RUNS + 1))
    has_runs = len(runs) <= _MOST_RUNS
    heights = [int(height_in_lanes(panels) * height) + 36 for height in _LANE_HEIGHTS]
    meta = lot_meta(names) if has_runs else {}
    figure = new_figure(heights[0], ("xaxis",), fills=heights, share=0.4, **meta)
    for panel, timeline in enumerate(panels.values()):
        if timeline:
            lanes = 1 if has_runs else len(timeline.lanes)
            figure.add_heatmap(
                x=(edges / MS_PER_SECOND).tolist(),
                y=[lane_row(panel, n, len(timeline.lanes)) - 0.5 for n in range(lanes + 1)],
                z=busy_percent(timeline, edges)[:lanes],
                coloraxis="coloraxis",
                ygap=2,
                hovertemplate="busy %{z:.0f} %<extra></extra>",
            )
    if has_runs:
        figure.add_traces([_run_bars(runs), label_trace(runs)])
    add_lanes(figure, panels, whole)
    start, end = map(to_seconds, window)
    figure.add_vrect(start, end, line={"color": "#D55E00", "width": 2}, opacity=1)
    key = {"title": {"text": "busy"}, "ticksuffix": " %", "thickness": 10, "outlinewidth": 0}
    figure.update_layout(
        margin={"t": 4, "r": 8},
        font={"size": 11},
        hovermode="closest",
        xaxis={"fixedrange": True, "showgrid": False},
        coloraxis={"colorscale": _SHADES, "cmin": 0, "cmax": 100, "colorbar": key}
        | {"showscale": not has_runs},
    )
    return figure


def _run_bars(runs: Sequence[PartRun]) -> go.Bar:
    return go.Bar(
        orientation="h",
        y=[run.row for run in runs],
        base=[to_seconds(run.start) for run in runs],
        x=[to_seconds(run.end - run.start) for run in runs],
        width=0.85,
        marker={"color": [part_colour(run.part) for run in runs], "line": {"width": 0}},
        customdata=[[run.part] for run in runs],
        hovertext=[
            f"<b>{run.labels[0]}</b><br>{format_ms(run.start, run.end)} to {format_ms(run.end)}"
            for run in runs
        ],
        hoverinfo="text",
        showlegend=False,
    )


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
