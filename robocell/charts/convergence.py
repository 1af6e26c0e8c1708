"""How searches went: makespans, temperature and acceptance rate."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import groupby
from statistics import fmean
from typing import NamedTuple

import plotly.graph_objects as go

from robocell.charts.theme import METHOD_COLOURS, add_levels, ink, literal, new_figure
from robocell.problem.model import Problem
from robocell.problem.values import format_time
from robocell.schedule.findings import BASELINES
from robocell.schedule.result import METHOD_LABELS, Progress, Result
from robocell.solvers.coverage import baseline_for, obstacle

X_AXES = {"share": "Share of each run", "seconds": "Search time", "evaluations": "Schedules tried"}
_X_STYLES: dict[str, dict[str, object]] = {
    "share": {"range": [0, 101], "ticksuffix": " %"},
    "seconds": {"ticksuffix": " s", "rangemode": "tozero"},
    "evaluations": {"type": "log", "dtick": 1},
}
_MOVES_FOR_A_RATE = 50
# Where there is no room beside the makespans, temperature and acceptance go below them.
_NARROW = {
    "xaxis": {"domain": [0, 1], "showticklabels": False, "title": None},
    "xaxis2": {"domain": [0, 1]},
    "xaxis3": {"domain": [0, 1], "title": None},
    "yaxis": {"domain": [0.44, 1]},
    "yaxis2": {"domain": [0.22, 0.4], "dtick": 2},
    "yaxis3": {"domain": [0, 0.17], "dtick": 50},
}


class Curve(NamedTuple):
    """`helpers` says what else is at work where the temperature is 0."""

    name: str
    colour: str
    history: Sequence[Progress]
    baseline: str = "LPT"
    finished: bool = True
    helpers: str | None = None
    previous: Sequence[Progress] = ()


def new_curve(method: str, problem: Problem, history: Sequence[Progress]) -> Curve:
    helpers = None
    if method == "anneal":
        helpers = "Beam search or proof" if obstacle(problem, "paper") else "Exact search or bounds"
    baseline = BASELINES[baseline_for(problem)]
    return Curve(METHOD_LABELS[method], METHOD_COLOURS[method], history, baseline, helpers=helpers)


def curve_of(result: Result) -> Curve:
    return new_curve(result.method, result.problem, result.history)


def points_until(history: Sequence[Progress], share: float) -> int:
    """How many points a finished search had by that share of its run."""
    reached = share * history[-1].evaluations
    return max(sum(point.evaluations <= reached for point in history), 1)


def convergence_chart(
    curves: Sequence[Curve],
    baseline: float | None,
    bound: float | None,
    x_axis: str = "share",
    details: bool = True,
    share: float = 1.0,
) -> go.Figure:
    """Without `details`, only each search's best makespan is drawn. All stop at `share`."""
    figure = new_figure(380, ("yaxis",), fills=(300, 900), narrow=_NARROW if details else {})
    if curves and baseline and bound:
        add_levels(figure, curves[0].baseline, baseline, bound)
    curves = [curve for curve in curves if curve.history]
    for number, curve in enumerate(each for each in curves if each.previous):
        _add_previous(figure, curve, x_axis, in_legend=number == 0)
    for curve in curves:
        x = _positions(curve.history, x_axis, curve.finished)
        if share < 1:
            _hold_the_axes(figure, curve, x)
            shown = points_until(curve.history, share)
            curve, x = curve._replace(history=curve.history[:shown]), x[:shown]
        if details:
            _add_details(figure, curve, x)
        _add_best(figure, curve, x)
    across = _X_STYLES[x_axis]
    title = {"title": _title(X_AXES[x_axis])}
    figure.update_layout(
        xaxis=across | title,
        yaxis={"title": _title("Makespan: best, current" if details else "Makespan")},
        hovermode="closest",
        font={"size": 12},
        margin={"t": 8},
    )
    if details:
        beside = across | {"domain": [0.72, 1], "matches": "x"}
        figure.update_layout(
            xaxis={"domain": [0, 0.63]},
            xaxis2=beside | {"anchor": "y2", "showticklabels": False},
            xaxis3=beside | title | {"anchor": "y3"},
            yaxis2={"anchor": "x2", "domain": [0.54, 1], "type": "log", "dtick": 1}
            | {"title": _title("Temp."), "ticksuffix": " s", "exponentformat": "none"},
            yaxis3={"anchor": "x3", "domain": [0, 0.46], "range": [0, 105]}
            | {"title": _title("Accepted"), "ticksuffix": " %"},
            yaxis4={"overlaying": "y", "range": [0, 1], "visible": False, "fixedrange": True},
        )
    return figure


def _title(text: str) -> dict[str, object]:
    return {"text": text, "standoff": 4, "font": {"size": 12}}


def _positions(history: Sequence[Progress], x_axis: str, finished: bool = True) -> list[float]:
    if x_axis != "share":
        return [getattr(point, x_axis) for point in history]
    if finished:
        return [100 * point.evaluations / max(history[-1].evaluations, 1) for point in history]
    return [100 * point.fraction for point in history]


def _line(
    curve: Curve, what: str, x: list[float], y: Sequence[float | None], form: str = ""
) -> go.Scatter:
    """Values are times unless they have a `form`."""
    name = literal(curve.name)
    hover = [
        "" if value is None else f"{name}<br>{what} {form.format(value) or format_time(value)}"
        for value in y
    ]
    return go.Scatter(
        name=f"{name}: {what}",
        x=x,
        y=y,
        mode="lines",
        line={"color": curve.colour, "width": 1.3},
        hovertext=hover,
        hoverinfo="text",
        showlegend=False,
    )


def _add_best(figure: go.Figure, curve: Curve, x: list[float]) -> None:
    best = [point.best for point in curve.history]
    tip = {"size": [0] * (len(best) - 1) + [8], "opacity": 1, "line": {"width": 0}}
    style = {"mode": "lines+markers", "marker": tip, "line": {"width": 2.5, "shape": "hv"}}
    key = {"name": literal(curve.name), "showlegend": True, "legendrank": 1}
    figure.add_trace(_line(curve, "best", x, best).update(style | key))


def _add_details(figure: go.Figure, curve: Curve, x: list[float]) -> None:
    heated = [n for n, point in enumerate(curve.history) if point.temperature]
    at, points = [x[n] for n in heated], [curve.history[n] for n in heated]
    current = _line(curve, "current", at, [point.current for point in points])
    # The line breaks where another search is at work.
    temperatures = [point.temperature or None for point in curve.history]
    heat = _line(curve, "temperature", x, temperatures, "{:.3g} s")
    rate = _line(curve, "accepted", at, _percent_accepted(points), "{:.1f} %")
    figure.add_traces(
        [
            current.update(opacity=0.55),
            heat.update(xaxis="x2", yaxis="y2"),
            rate.update(xaxis="x3", yaxis="y3"),
        ]
    )
    if curve.helpers and len(heated) < len(x):
        _mark_the_helpers(figure, curve, x)


def _percent_accepted(points: Sequence[Progress]) -> list[float]:
    """A point of a short search covers only a few moves, so those before it are taken in."""
    counts = [point.evaluations for point in points]
    firsts = [bisect_right(counts, count - _MOVES_FOR_A_RATE) for count in counts]
    return [
        100 * fmean(point.acceptance for point in points[min(first, last) : last + 1])
        for last, first in enumerate(firsts)
    ]


def _mark_the_helpers(figure: go.Figure, curve: Curve, x: list[float]) -> None:
    """A band over each stretch without a temperature, which begins at the point before it."""
    corners: list[float | None] = []
    for is_heated, group in groupby(range(len(x)), lambda n: curve.history[n].temperature > 0):
        if not is_heated:
            stretch = list(group)
            start, end = x[max(stretch[0] - 1, 0)], x[stretch[-1]]
            corners += [start, start, end, end, None]
    figure.add_scatter(
        name=f"{curve.helpers}, no temperature",
        x=corners,
        y=[0, 1, 1, 0, None] * (len(corners) // 5),
        yaxis="y4",
        mode="none",
        fill="toself",
        fillcolor="rgba(0,158,115,0.16)",
        hoverinfo="skip",
        showlegend=True,
    )


def _add_previous(figure: go.Figure, curve: Curve, x_axis: str, in_legend: bool) -> None:
    x, points = _positions(curve.previous, x_axis), curve.previous
    faint = {"line": {"color": ink(0.22)}, "legendgroup": "previous"}
    current = _line(curve, "previous run, current", x, [point.current for point in points])
    temperatures = [point.temperature or None for point in points]
    heat = _line(curve, "previous run, temperature", x, temperatures, "{:.3g} s")
    figure.add_trace(current.update(faint, name="Previous run", showlegend=in_legend))
    figure.add_trace(heat.update(faint, xaxis="x2", yaxis="y2"))


def _hold_the_axes(figure: go.Figure, curve: Curve, x: list[float]) -> None:
    """The whole run, unseen, keeps the axes still while a part of it is played back."""
    unseen = {"x": x, "mode": "lines", "opacity": 0, "hoverinfo": "skip", "showlegend": False}
    history = curve.history
    for y in ([point.current for point in history], [point.best for point in history]):
        figure.add_scatter(y=y, **unseen)
    temperatures = [point.temperature or None for point in history]
    figure.add_scatter(y=temperatures, xaxis="x2", yaxis="y2", **unseen)
