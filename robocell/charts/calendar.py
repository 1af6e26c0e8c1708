"""The calendar behind a chart of time: the clock, unattended hours and downtime."""

from collections.abc import Sequence
from datetime import datetime
from itertools import islice

import plotly.graph_objects as go

from robocell.charts.theme import HOVER_LABEL, LATE_COLOUR, hatching, ink
from robocell.problem.calendar import Calendar
from robocell.problem.values import to_seconds
from robocell.schedule.clock import Clock
from robocell.schedule.hours import Span
from robocell.schedule.stretches import downtime_of, unattended

_NIGHT = "rgba(86,110,200,0.15)"
# More would be thinner than a pixel or two.
_MOST_NIGHTS = 250


def add_clock(figure: go.Figure, calendar: Calendar, window: Span) -> None:
    """Makes the time axis a clock if the plan has a start, and shades the unattended hours."""
    if start := Clock(calendar).start:
        figure.layout.meta |= {"clock": (start - datetime(1970, 1, 1)).total_seconds()}
    nights = list(islice(unattended(calendar, *window), _MOST_NIGHTS + 1))
    if not 0 < len(nights) <= _MOST_NIGHTS:
        return
    band = {"type": "rect", "yref": "paper", "y0": 0, "y1": 1, "layer": "below", "opacity": 1}
    band |= {"fillcolor": _NIGHT, "line": {"width": 0}, "name": "Unattended"}
    figure.layout.shapes += tuple(
        band | {"x0": to_seconds(opens), "x1": to_seconds(closes)} for opens, closes in nights
    )
    figure.add_bar(x=[None], y=[None], name="Unattended", marker_color=_NIGHT, orientation="h")


def downtime_bars(
    calendar: Calendar, machine_rows: Sequence[tuple[float, int]], window: Span
) -> list[go.Bar]:
    """One trace, or none if no machine is down within the window."""
    clock = Clock(calendar)
    down = [
        (row, start, end)
        for row, machine in machine_rows
        for start, end in downtime_of(calendar, machine)
        if start < window[1] and end > window[0]
    ]
    bars = go.Bar(
        name="Downtime",
        orientation="h",
        y=[row for row, _, _ in down],
        base=[to_seconds(start) for _, start, _ in down],
        x=[to_seconds(end - start) for _, start, end in down],
        width=0.9,
        marker={"color": ink(0.04), "pattern": hatching("x", LATE_COLOUR)}
        | {"line": {"width": 1, "color": LATE_COLOUR}},
        hovertext=[f"Down from {clock.say_span(start, end)}" for _, start, end in down],
        hoverinfo="text",
        hoverlabel=HOVER_LABEL,
    )
    return [bars] if down else []
