"""A lot with too many bars to draw: its runs of orders, or how busy it is, down to the zoom
at which every bar can be drawn."""

from collections.abc import Iterator, Sequence

import numpy as np
import plotly.graph_objects as go

from robocell.charts.gantt import gantt_chart
from robocell.charts.lanes import (
    Panels,
    Window,
    add_lanes,
    axis_range,
    is_drawable,
    lane_row,
    lanes_figure,
    whole_window,
)
from robocell.charts.runs import PartNames, PartRun, add_part_key, label_trace, lot_meta
from robocell.charts.theme import HOVER_LABEL, hatching, ink, part_colour
from robocell.problem.values import MS_PER_SECOND, to_seconds
from robocell.schedule.clock import Clock
from robocell.schedule.records import Ints, zipped
from robocell.schedule.stretches import time_until
from robocell.schedule.timeline import ROBOT, Activity, Timeline

_SLICES = 160
_MOST_RUNS_A_LANE, _MOST_SIDE_BY_SIDE = 300, 4
# A pause of about three pixels ends a run, unless that makes too many of them.
_RUN_GAPS = (0.005, 0.02)
_THICKNESS = 0.85
_BUSY = "rgba(118,128,143,1)"
_SHADES = [[0, "rgba(118,128,143,0)"], [1, _BUSY]]


def zooming_chart(panels: Panels, whole: Window, zoom: Window | None) -> go.Figure:
    """Its axis spans the `whole` time, and it holds as much detail as the `zoom` allows."""
    if is_drawable(panels, whole):
        return gantt_chart(panels, whole)
    window = whole
    if zoom and max(zoom.start, whole.start) < min(zoom.end, whole.end):
        window = Window(max(zoom.start, whole.start), min(zoom.end, whole.end))
    if is_drawable(panels, window):
        figure = gantt_chart(panels, window)
    else:
        figure = runs_chart(panels, window)
        hint = {"text": "drag to zoom in to single picks", "showarrow": False, "opacity": 0.7}
        corner = {"xref": "paper", "x": 1, "xanchor": "right", "yref": "paper", "y": 1}
        figure.add_annotation(hint | corner, name="hint", yanchor="top", font_size=12, borderpad=0)
    figure.layout.xaxis.range = axis_range(whole)
    drawn_for = zoom and list(map(to_seconds, zoom))
    figure.layout.meta |= {"drawn_to_zoom": True, "drawn_for": drawn_for}
    return figure


def overview_chart(panels: Panels, window: Window) -> go.Figure:
    """The whole lot, with `window` marked."""
    figure = runs_chart(panels, whole_window(panels))
    start, end = map(to_seconds, window)
    figure.add_vrect(start, end, line={"color": "#D55E00", "width": 2}, opacity=1)
    return figure


def runs_chart(panels: Panels, window: Window) -> go.Figure:
    """The robot's lane shows how busy it is, and so does a machine's with too many runs."""
    names = PartNames(panels, window)
    figure = lanes_figure(panels, None, **lot_meta(names))
    edges = np.unique(np.linspace(*window, _SLICES + 1).astype(np.int64))
    runs: list[PartRun] = []
    changeovers: list[tuple[float, int, int]] = []
    for panel, timeline in enumerate(panels.values()):
        if not timeline:
            continue
        clock = Clock(timeline.problem.calendar)
        for lane, percent in enumerate(busy_percent(timeline, edges)):
            row = lane_row(panel, lane, len(timeline.lanes))
            found = None if lane == ROBOT else _runs_side_by_side(timeline, lane, window, names)
            if found is None:
                figure.add_trace(_busy_strip(row, edges, percent))
            else:
                runs += [run._replace(row=row + run.row) for run in found]
                changeovers += [(row, *span) for span in _changeovers(timeline, lane, window)]
    figure.add_bar(x=[None], y=[None], name="Busy", marker_color=_BUSY, orientation="h")
    if changeovers:
        figure.add_trace(_changeover_bars(changeovers, clock))
    figure.add_traces([_run_bars(runs, clock), label_trace(runs)])
    if runs:
        add_part_key(figure, names)
    add_lanes(figure, panels, window)
    return figure


def _runs_side_by_side(
    timeline: Timeline, lane: int, window: Window, names: PartNames
) -> list[PartRun] | None:
    """Their rows count from the lane's. None if there are too many to read."""
    for gap in _RUN_GAPS:
        runs, sizes = timeline.runs_on(lane, int(gap * (window.end - window.start)), True)
        kept = np.flatnonzero((runs["end"] > window.start) & (runs["start"] < window.end))
        if len(kept) <= _MOST_RUNS_A_LANE:
            break
    else:
        return None
    kept = kept[np.argsort(runs["start"][kept])]
    runs, sizes = runs[kept], sizes[kept]
    places = list(_tracks(runs[["start", "end"]].tolist()))
    if any(tracks > _MOST_SIDE_BY_SIDE for _, tracks in places):
        return None
    columns = zipped(*(runs[field] for field in ("start", "end", "part", "step", "piece")), sizes)
    return [
        PartRun(
            ((track + 0.5) / tracks - 0.5) * _THICKNESS,
            start,
            end,
            part,
            names.labels(part, *work),
            1 / tracks,
        )
        for (start, end, part, *work), (track, tracks) in zip(columns, places, strict=True)
    ]


def _tracks(spans: Sequence[tuple[int, int]]) -> Iterator[tuple[int, int]]:
    """For each span in order, its track, and how many its cluster of overlapping spans needs."""
    free_at: list[int] = []
    cluster: list[int] = []
    for start, end in spans:
        if start >= max(free_at, default=0):
            yield from ((track, len(free_at)) for track in cluster)
            free_at, cluster = [], []
        track = next((n for n, free in enumerate(free_at) if free <= start), len(free_at))
        free_at[track : track + 1] = [end]
        cluster.append(track)
    yield from ((track, len(free_at)) for track in cluster)


def _changeovers(timeline: Timeline, lane: int, window: Window) -> list[tuple[int, int]]:
    visits = timeline.visits_to(lane)
    starts, ends = visits["changeover_start"], visits["changeover_end"]
    kept = (ends > starts) & (ends > window.start) & (starts < window.end)
    spans = list(zip(starts[kept].tolist(), ends[kept].tolist(), strict=True))
    return spans if len(spans) <= _MOST_RUNS_A_LANE else []


def _busy_strip(row: float, edges: Ints, percent: list[float]) -> go.Heatmap:
    return go.Heatmap(
        x=(edges / MS_PER_SECOND).tolist(),
        y=[row - _THICKNESS / 2, row + _THICKNESS / 2],
        z=[percent],
        zmin=0,
        zmax=100,
        colorscale=_SHADES,
        showscale=False,
        hovertemplate="busy %{z:.0f} %<extra></extra>",
    )


def _bars(spans: Sequence[tuple[float, int, int]], texts: Sequence[str], clock: Clock) -> go.Bar:
    return go.Bar(
        orientation="h",
        y=[row for row, _, _ in spans],
        base=[to_seconds(start) for _, start, _ in spans],
        x=[to_seconds(end - start) for _, start, end in spans],
        hovertext=[
            f"{text}<br>{clock.say_span(start, end)}"
            for text, (_, start, end) in zip(texts, spans, strict=True)
        ],
        hoverinfo="text",
        hoverlabel=HOVER_LABEL,
        marker_line_width=0,
    )


def _changeover_bars(spans: Sequence[tuple[float, int, int]], clock: Clock) -> go.Bar:
    name, look = Activity.CHANGEOVER.value, {"color": ink(0.12), "pattern": hatching("/")}
    return _bars(spans, [name] * len(spans), clock).update(name=name, width=_THICKNESS, marker=look)


def _run_bars(runs: Sequence[PartRun], clock: Clock) -> go.Bar:
    spans = [(run.row, run.start, run.end) for run in runs]
    return _bars(spans, [f"<b>{run.labels[0]}</b>" for run in runs], clock).update(
        name="Runs",
        width=[_THICKNESS * run.share for run in runs],
        marker_color=[part_colour(run.part) for run in runs],
        customdata=[[run.part] for run in runs],
        showlegend=False,
    )


def busy_percent(timeline: Timeline, edges: Ints) -> list[list[float]]:
    """By lane and slice of time."""
    busy = np.zeros((len(timeline.lanes), len(edges)))
    for spans in timeline.spans():
        if spans.activity is Activity.PROCESSING or (
            spans.lane == ROBOT and spans.activity is not Activity.WAITING
        ):
            busy[spans.lane] += time_until(spans.start, spans.end, edges)
    percent: list[list[float]] = (np.diff(busy) / np.diff(edges) * 100).round(1).tolist()
    return percent
