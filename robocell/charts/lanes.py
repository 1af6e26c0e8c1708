"""The rows that the Gantt chart and its overview share: a heading and the lanes per schedule."""

from collections.abc import Mapping
from itertools import pairwise, starmap
from typing import NamedTuple

import plotly.graph_objects as go

from robocell.charts.names import short_names
from robocell.charts.theme import ink, literal
from robocell.problem.values import format_ms, to_seconds
from robocell.schedule.timeline import Timeline

# By heading. None keeps the place of a schedule that is still being searched for.
Panels = Mapping[str, Timeline | None]

_HEADING = 0.85
_LONGEST_LANE_NAME = 16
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


def drawable_windows(panels: Panels) -> list[Window]:
    """The whole time, cut into windows that a browser draws without delay."""
    most_actions = int(_BAR_BUDGET / _BARS_PER_ACTION / len(panels))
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


def height_in_lanes(panels: Panels) -> float:
    return lane_row(len(panels), 0, len(timelines_in(panels)[0].lanes))


def add_lanes(figure: go.Figure, panels: Panels, window: Window) -> None:
    """Sets both axes, and adds each schedule's heading and finishing line."""
    names, longest = timelines_in(panels)[0].lanes, whole_window(panels).end
    ticks = [literal(name) for name in short_names(names, _LONGEST_LANE_NAME)]
    rows = [lane_row(p, lane, len(names)) for p in range(len(panels)) for lane in range(len(names))]
    headings, finishes = [], []
    for panel, (title, timeline) in enumerate(panels.items()):
        top = lane_row(panel, 0, len(names)) - 0.5
        makespan = format_ms(timeline.makespan, longest) if timeline else "searching…"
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
    margin = (window.end - window.start) // 200
    figure.update_layout(
        annotations=headings,
        shapes=finishes,
        xaxis={"range": [to_seconds(window.start), to_seconds(window.end + margin)]},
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
