"""The what-if heat map and the ranking of upgrades."""

from collections.abc import Sequence

import plotly.graph_objects as go

from robocell.analysis.savings import Saving
from robocell.analysis.searches import Figures
from robocell.analysis.what_if import Tile, place_of_today, sweep_axes
from robocell.charts.theme import METHOD_COLOURS, ink, literal, new_figure
from robocell.charts.tiles import Axis, Face, mark_tile, tile_chart
from robocell.problem.model import Problem
from robocell.problem.values import format_time, to_ms
from robocell.schedule.clock import Clock, rough_duration
from robocell.schedule.findings import describe_saving, percent_shorter
from robocell.schedule.result import describe_gap

MEASURES = {"makespan": "Makespan", "rate": "Parts an hour", "gain": "Shorter than LPT"}
_HOUR = 3600
_BLUES, _GREENS = ["#F2F7FC", "#5AA5DC"], ["#F1FAF5", "#35B58F"]


def rate(figures: Figures, problem: Problem) -> float:
    """Parts an hour, from the plan's start to its end."""
    return problem.units * _HOUR / figures.makespan


def describe_figures(figures: Figures, problem: Problem) -> str:
    clock, dated = Clock(problem.calendar), sum(part.due is not None for part in problem.parts)
    words = [format_time(figures.makespan)]
    if clock.start:
        words.append(f"ends {clock.say(to_ms(figures.makespan))}")
    words.append(f"{rate(figures, problem):,.1f} parts an hour")
    if dated:
        words.append(f"{figures.on_time:,} of {dated:,} on time")
    if figures.lateness:
        words.append(f"weighted lateness {rough_duration(to_ms(figures.lateness))}")
    else:
        words.append(describe_gap(figures.makespan, figures.lower_bound))
    return " · ".join(words)


def heat_map(problem: Problem, tiles: Sequence[Tile], measure: str, today: float) -> go.Figure:
    """Makespans are written in the same form as `today`'s."""
    cell = problem.cell
    columns, rows = sweep_axes(cell)
    longest = max((tile.figures.makespan for tile in tiles), default=0)

    def face(tile: Tile) -> Face:
        (column, row), figures = tile.place, tile.figures
        details = f"<b>Handling {columns[column].label}, travel {rows[row].label}</b><br>"
        details += describe_figures(figures, problem).replace(" · ", "<br>")
        if tile.lpt:
            details += f"<br>{describe_saving(figures.makespan, tile.lpt)}"
        if figures.lateness:
            return Face(longest, f"{rough_duration(to_ms(figures.lateness))} late", details)
        if measure == "gain" and tile.lpt:
            gain = percent_shorter(figures.makespan, tile.lpt)
            return Face(gain, f"{gain:.1f} %", details)
        if measure == "rate":
            return Face(rate(figures, problem), f"{rate(figures, problem):,.1f}", details)
        rounded = round(figures.makespan, 0 if longest >= 100 else 2)
        label = format_time(rounded, longest) if today >= _HOUR else f"{rounded:g} s"
        return Face(figures.makespan, label, details)

    faces = {tile.place: face(tile) for tile in tiles}
    # Late tiles take the darker half of the shades, or all if no tile is on time.
    late = {tile.place: tile.figures.lateness for tile in tiles if tile.figures.lateness}
    spread = longest - min((tile.figures.makespan for tile in tiles), default=0) or 1
    for place, lateness in late.items():
        faces[place] = faces[place]._replace(value=longest + spread * lateness / max(late.values()))
    handling = "Handling ε" if cell.epsilon is not None else "Handling, as a share of today's"
    travel = "Travel δ" if cell.delta is not None else "Travel, as a share of today's"
    across, up = Axis(handling, [n.label for n in columns]), Axis(travel, [n.label for n in rows])
    figure = tile_chart(faces, across, up, _BLUES if measure == "makespan" else _GREENS)
    mark_tile(figure, place_of_today(cell), "today")
    return figure


def savings_chart(ranked: Sequence[Saving]) -> go.Figure:
    """A saving is grey unless it is proven that today's cell cannot match it."""
    figure = new_figure(38 * max(len(ranked), 1) + 56)
    figure.add_bar(
        orientation="h",
        y=[f"<b>{literal(saving.name, 36)}</b><br>{saving}" for saving in ranked],
        x=[saving.percent(saving.seconds) for saving in ranked],
        width=0.55,
        marker_color=[METHOD_COLOURS["anneal" if s.is_proven else "lpt"] for s in ranked],
        hovertext=[
            "With the best schedules that are as punctual, the saving is<br>proven to lie from "
            f"{format_time(saving.least)} to {format_time(saving.most)}"
            for saving in ranked
        ],
        hoverinfo="text",
    )
    figure.update_layout(
        margin={"t": 4},
        xaxis={"title": {"text": "Share of today's makespan saved"}, "ticksuffix": " %"}
        | {"zeroline": True, "zerolinecolor": ink(0.5), "fixedrange": True},
        yaxis={"autorange": "reversed", "ticklabelstandoff": 10, "fixedrange": True},
    )
    return figure
