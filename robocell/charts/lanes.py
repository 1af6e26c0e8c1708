"""The rows that the Gantt chart and its overview share: a heading and the lanes per schedule."""

from collections.abc import Mapping
from itertools import pairwise, starmap
from typing import NamedTuple

import plotly.graph_objects as go

from robocell.charts.calendar import add_clock, downtime_bars
from robocell.charts.names import short_names
from robocell.charts.theme import ink, literal, new_figure
from robocell.problem.values import format_ms, to_seconds
from robocell.schedule.clock import Clock
from robocell.schedule.timeline import Timeline

# By heading. None keeps the place of a schedule that is still being searched for.
Panels = Mapping[str, Timeline | None]

_HEADING = 0.85
_LONGEST_LANE_NAME = 16
_LANE_HEIGHTS = (19, 64)
_AROUND_THE_LANES = 110
_BAR_BUDGET = 4500
_BARS_PER_ACTION = 2.8


class Window(NamedTuple):
    """A stretch of time, in milliseconds."""

    start: int
    end: int


def timelines_in(panels: Panels) -> list[Timeline]:
    return [timeline for timeline in panels.values() if timeline]


def whole_window(panels: Panels) -> Window:
    return Window(0, max(timeline.makespan for timeline in timelines_in(panels)))


def _most_actions(panels: Panels) -> int:
    return int(_BAR_BUDGET / _BARS_PER_ACTION / len(panels))


def is_drawable(panels: Panels, window: Window) -> bool:
    """Whether a browser draws all of its bars without delay."""
    edges = (timeline.actions["end"].searchsorted(window) for timeline in timelines_in(panels))
    return all(last - first <= _most_actions(panels) for first, last in edges)


def drawable_windows(panels: Panels) -> list[Window]:
    """The whole time, cut into windows that are drawable."""
    most_actions = _most_actions(panels)
    action_ends = [timeline.actions["end"].copy() for timeline in timelines_in(panels)]
    edges, finish = [0], whole_window(panels).end
    while edges[-1] < finish:
        reach = [
            (ends, ends.searchsorted(edges[-1], "right") + most_actions) for ends in action_ends
        ]
        edges.append(min([finish, *(int(ends[last]) for ends, last in reach if last < len(ends))]))
    return list(starmap(Window, pairwise(edges)))


def lane_row(panel: int, lane: int, lanes: int) -> float:
    return panel * (lanes + _HEADING) + lane


def lanes_figure(panels: Panels, lane_height: int | None, **meta: object) -> go.Figure:
    """Without a `lane_height`, it fills what is left of the screen."""
    rows = lane_row(len(panels), 0, len(timelines_in(panels)[0].lanes))
    heights = [int(rows * height) + _AROUND_THE_LANES for height in _LANE_HEIGHTS]
    figure = new_figure(
        int(rows * (lane_height or min(max(320 / rows, 26), 48))) + _AROUND_THE_LANES,
        time_axes=("xaxis",),
        fills=None if lane_height else heights,
        **meta,
    )
    figure.update_layout(barmode="overlay", hovermode="closest", margin={"t": 22, "r": 8})
    return figure


def add_lanes(figure: go.Figure, panels: Panels, window: Window) -> None:
    """Sets both axes, and adds the calendar and each schedule's heading and finishing line."""
    calendar = timelines_in(panels)[0].problem.calendar
    clock = Clock(calendar)
    names, longest = timelines_in(panels)[0].lanes, whole_window(panels).end
    ticks = [literal(name) for name in short_names(names, _LONGEST_LANE_NAME)]
    rows = [lane_row(p, lane, len(names)) for p in range(len(panels)) for lane in range(len(names))]
    headings, finishes = [], []
    for panel, (title, timeline) in enumerate(panels.items()):
        top = lane_row(panel, 0, len(names)) - 0.5
        makespan = format_ms(timeline.makespan, longest) if timeline else "searching…"
        if timeline and clock.start:
            makespan += f" · ends {clock.say(timeline.makespan)}"
        headings.append(
            {"text": f"<b>{title}</b>  {makespan}", "showarrow": False, "borderpad": 0}
            | {"xref": "paper", "x": 0, "xanchor": "left", "y": top, "yanchor": "bottom"}
        )
        if timeline:
            finish = to_seconds(timeline.makespan)
            finishes.append(
                {"type": "line", "x0": finish, "x1": finish, "y0": top, "y1": top + len(names)}
                | {"line": {"color": ink(), "width": 2}, "opacity": 1}
            )
    figure.update_layout(
        annotations=headings,
        shapes=finishes,
        xaxis={"range": axis_range(window)},
        yaxis={
            "range": [rows[-1] + 0.6, -0.5 - _HEADING],
            "tickvals": rows,
            "ticktext": ticks * len(panels),
            "ticklabelstandoff": 6,
            "tickfont": {"size": 12},
            "showgrid": False,
            "fixedrange": True,
        },
    )
    machine_rows = [(row, n % len(names)) for n, row in enumerate(rows) if n % len(names)]
    figure.add_traces(downtime_bars(calendar, machine_rows, window))
    add_clock(figure, calendar, window)


def axis_range(window: Window) -> list[float]:
    """With room for the finishing line."""
    return [to_seconds(window.start), to_seconds(window.end + (window.end - window.start) // 200)]
