"""How searches went: makespans, temperature and acceptance rate."""

from collections.abc import Sequence
from typing import NamedTuple

import plotly.graph_objects as go

from robocell.charts.theme import METHOD_COLOURS, add_levels, literal, new_figure
from robocell.problem.values import format_time
from robocell.schedule.result import METHOD_LABELS, Progress, Result

X_AXES = {"share": "Share of each run", "seconds": "Search time", "evaluations": "Schedules tried"}


class Curve(NamedTuple):
    name: str
    colour: str
    history: Sequence[Progress]
    finished: bool = True


def curve_of(result: Result) -> Curve:
    return Curve(METHOD_LABELS[result.method], METHOD_COLOURS[result.method], result.history)


def convergence_chart(
    curves: Sequence[Curve],
    lpt: float | None,
    bound: float | None,
    x_axis: str = "share",
    details: bool = True,
) -> go.Figure:
    """Without `details`, only each search's best makespan is drawn."""
    figure = new_figure(380, time_axes=("yaxis",))
    for curve in curves:
        if curve.history:
            _add_curve(figure, curve, _positions(curve, x_axis), details)
    if lpt and bound:
        add_levels(figure, lpt, bound)
    styles: dict[str, dict[str, object]] = {
        "share": {"range": [0, 101], "ticksuffix": " %"},
        "seconds": {"ticksuffix": " s", "rangemode": "tozero"},
        "evaluations": {"type": "log", "dtick": 1},
    }
    across = styles[x_axis]
    title = {"title": {"text": X_AXES[x_axis], "standoff": 6}}
    figure.update_layout(xaxis=across | title, yaxis_title_text="Makespan", hovermode="closest")
    if details:
        beside = across | {"domain": [0.72, 1], "matches": "x"}
        figure.update_layout(
            xaxis={"domain": [0, 0.63]},
            xaxis2=beside | {"anchor": "y2", "showticklabels": False},
            xaxis3=beside | title | {"anchor": "y3"},
            yaxis2={"anchor": "x2", "domain": [0.54, 1], "type": "log", "dtick": 1}
            | {"title": {"text": "Temperature", "standoff": 4}, "ticksuffix": " s"},
            yaxis3={"anchor": "x3", "domain": [0, 0.46], "range": [0, 105]}
            | {"title": {"text": "Accepted", "standoff": 4}, "ticksuffix": " %"},
        )
    return figure


def _positions(curve: Curve, x_axis: str) -> list[float]:
    history = curve.history
    if x_axis != "share":
        return [getattr(point, x_axis) for point in history]
    if curve.finished:
        return [100 * point.evaluations / max(history[-1].evaluations, 1) for point in history]
    return [100 * point.fraction for point in history]


def _add_curve(figure: go.Figure, curve: Curve, x: list[float], details: bool) -> None:
    name, history = literal(curve.name), curve.history

    def add(what: str, y: Sequence[float | None], shown: list[str], **style: object) -> None:
        hover = [f"{name}<br>{what} {value}" for value in shown]
        line = {"color": curve.colour, "width": 1.3}
        trace = go.Scatter(x=x, y=y, mode="lines", line=line, hovertext=hover, hoverinfo="text")
        figure.add_trace(trace.update(name=f"{name}: {what}" if details else name, **style))

    if details:
        current = [point.current for point in history]
        add("current", current, list(map(format_time, current)), opacity=0.45)
        temperatures = [point.temperature for point in history]
        shown = [f"{temperature:.3g} s" for temperature in temperatures]
        heat = [temperature or None for temperature in temperatures]
        add("temperature", heat, shown, xaxis="x2", yaxis="y2", showlegend=False)
        accepted = [100 * point.acceptance for point in history]
        shown = [f"{rate:.1f} %" for rate in accepted]
        add("accepted", accepted, shown, xaxis="x3", yaxis="y3", showlegend=False)
    best = [point.best for point in history]
    tip = {"size": [0] * (len(best) - 1) + [8], "opacity": 1, "line": {"width": 0}}
    style = {"mode": "lines+markers", "marker": tip, "line_width": 2.5, "line_shape": "hv"}
    add("best", best, list(map(format_time, best)), **style)
