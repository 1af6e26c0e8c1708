"""A bar for each order, from its first pick to its last delivery, against its due date."""

from collections.abc import Mapping, Sequence
from html import escape
from math import ceil, floor
from textwrap import wrap

import plotly.graph_objects as go

from robocell.charts.calendar import add_clock
from robocell.charts.names import short_names
from robocell.charts.theme import HOVER_LABEL, LATE_COLOUR, ink, literal, new_figure, part_colour
from robocell.problem.calendar import Calendar
from robocell.problem.values import counted, to_seconds
from robocell.schedule.clock import Clock, rough_duration
from robocell.schedule.orders import Order

_LONGEST_NAME = 26
_ROW_HEIGHTS, _AROUND_THE_ROWS = (21, 44), 80
# The axis goes at most this far past the plan's end to reach a due date.
_REACH = 1.5


def orders_chart(
    orders: Sequence[Order], calendar: Calendar, reasons: Mapping[Order, str] | None = None
) -> go.Figure:
    """The `reasons` why orders are late show on hovering."""
    heights = [len(orders) * height + _AROUND_THE_ROWS for height in _ROW_HEIGHTS]
    figure = new_figure((heights[0] + heights[1]) // 2, ("xaxis",), fills=heights)
    finish, clock = max(order.finish for order in orders), Clock(calendar)
    rows = dict(enumerate(orders))
    dues = {row: order.due for row, order in rows.items() if order.due is not None}
    end = max([finish, *(due for due in dues.values() if due <= _REACH * finish)])
    details = {row: _details(o, clock, (reasons or {}).get(o, "")) for row, o in rows.items()}
    figure.add_bar(
        name="Orders",
        orientation="h",
        y=list(rows),
        base=[to_seconds(order.start) for order in orders],
        x=[to_seconds(order.finish - order.start) for order in orders],
        width=0.62,
        marker={"color": [part_colour(order.part) for order in orders], "line": {"width": 0}},
        hovertext=list(details.values()),
        showlegend=False,
    )
    if late := {row: min(order.late, order.finish) for row, order in rows.items() if order.late}:
        figure.add_bar(
            name="Late",
            orientation="h",
            y=list(late),
            base=[to_seconds(rows[row].finish - time) for row, time in late.items()],
            x=list(map(to_seconds, late.values())),
            width=0.26,
            marker={"color": LATE_COLOUR, "line": {"width": 1, "color": "white"}},
            hovertext=[details[row] for row in late],
        )
    releases = {row: order.release for row, order in rows.items() if order.release}
    for name, moments, symbol in (("Released", releases, "circle-open"), ("Due", dues, "diamond")):
        if moments:
            figure.add_trace(_marks(name, moments, symbol, end, details))
    figure.update_traces(hoverinfo="text", hoverlabel=HOVER_LABEL)
    _add_axes(figure, orders, end)
    add_clock(figure, calendar, (0, end))
    return figure


def _details(order: Order, clock: Clock, reason: str) -> str:
    due = "no due date" if order.due is None else f"due {clock.say_due(order.due)}"
    return (
        f"<b>{literal(order.name)}</b>, {counted(order.quantity, 'unit')}, priority "
        f"{order.priority:g}<br>{clock.say_span(order.start, order.finish)}<br>{due}"
    ) + "".join(f"<br>{escape(line, quote=False)}" for line in wrap(reason, max_lines=6))


def _marks(
    name: str, moments: dict[int, int], symbol: str, end: int, details: dict[int, str]
) -> go.Scatter:
    """A date that lies off the axis is an arrow at its edge."""
    symbols = [
        "triangle-left" if moment < 0 else "triangle-right" if moment > end else symbol
        for moment in moments.values()
    ]
    return go.Scatter(
        name=name,
        mode="markers",
        x=[to_seconds(min(max(moment, 0), end)) for moment in moments.values()],
        y=list(moments),
        marker={"symbol": symbols if set(symbols) != {symbol} else symbol}
        | {"size": 11, "color": ink()},
        hovertext=[details[row] for row in moments],
    )


def _add_axes(figure: go.Figure, orders: Sequence[Order], end: int) -> None:
    """Names stand on the left, and how late or early each order is on the right."""
    names = short_names([order.name for order in orders], _LONGEST_NAME)
    rows = {"tickvals": list(range(len(orders))), "range": [len(orders) - 0.4, -0.6]}
    rows_style = {"fixedrange": True, "showgrid": False, "tickfont": {"size": 13}}
    # Plotly draws an axis only if a trace is on it.
    figure.add_scatter(x=[None], y=[None], yaxis="y2", showlegend=False)
    figure.update_layout(
        xaxis={"range": [to_seconds(-end // 100), to_seconds(end + end // 100)], "side": "top"},
        yaxis=rows | rows_style | {"ticktext": list(map(literal, names)), "ticklabelstandoff": 6},
        yaxis2=rows
        | rows_style
        | {
            "ticktext": list(map(_verdict, orders)),
            "overlaying": "y",
            "side": "right",
            "ticklabelstandoff": 6,
        },
        barmode="overlay",
        hovermode="closest",
        showlegend=True,
        margin={"t": 8},
    )


def _verdict(order: Order) -> str:
    if order.due is None:
        return ""
    if order.late:
        late = rough_duration(order.late, ceil)
        return f'<b><span style="color:{LATE_COLOUR}">{late} late</span></b>'
    return f"{rough_duration(order.due - order.finish, floor)} to spare"
