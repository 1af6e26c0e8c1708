"""The what-if heat map and the ranking of upgrades."""

from collections.abc import Sequence

import plotly.graph_objects as go

from robocell.analysis.what_if import Saving, Tile, sweep_axes
from robocell.charts.theme import METHOD_COLOURS, ink, literal, new_figure
from robocell.charts.tiles import Axis, Face, mark_tile, tile_chart
from robocell.problem.cell import Cell
from robocell.problem.values import format_time
from robocell.schedule.findings import describe_saving
from robocell.schedule.result import describe_gap

MEASURES = {"makespan": "Makespan", "gain": "Shorter than LPT"}
_SHADES = {"makespan": ["#F2F7FC", "#5AA5DC"], "gain": ["#F1FAF5", "#35B58F"]}


def heat_map(cell: Cell, tiles: Sequence[Tile], measure: str) -> go.Figure:
    columns, rows = sweep_axes(cell)
    longest = max((tile.makespan for tile in tiles), default=0)

    def label(tile: Tile) -> str:
        if measure == "gain":
            return f"{tile.gain:.1f} %"
        return format_time(round(tile.makespan, 0 if longest >= 100 else 2), longest)

    def details(tile: Tile) -> str:
        return (
            f"Handling {columns[tile.column].label}, travel {rows[tile.row].label}<br>"
            f"<b>{format_time(tile.makespan)}</b>, {describe_gap(tile.makespan, tile.lower_bound)}"
            f"<br>{describe_saving(tile.makespan, tile.lpt)}"
        )

    faces = {
        (tile.column, tile.row): Face(getattr(tile, measure), label(tile), details(tile))
        for tile in tiles
    }
    handling = "Handling ε" if cell.epsilon is not None else "Handling, as a share of today's"
    travel = "Travel δ" if cell.delta is not None else "Travel, as a share of today's"
    across = Axis(handling, [notch.label for notch in columns])
    figure = tile_chart(faces, across, Axis(travel, [n.label for n in rows]), _SHADES[measure])
    x, y = (next(n for n, notch in enumerate(axis) if notch.is_today) for axis in (columns, rows))
    mark_tile(figure, (x, y), "today")
    return figure


def savings_chart(ranked: Sequence[Saving]) -> go.Figure:
    """Whiskers span what the bounds prove. A saving within the gaps is grey, with no figure."""

    def label(saving: Saving) -> str:
        if not saving.is_finding:
            return "no difference" if saving.most == saving.least else "within the proven gaps"
        share = abs(saving.seconds) / (saving.makespan + saving.seconds) * 100
        verb = "saves" if saving.seconds > 0 else "costs"
        return f"{verb} {format_time(abs(saving.seconds))} ({share:.1f} %)"

    def percent(seconds: float, saving: Saving) -> float:
        return seconds / (saving.makespan + saving.seconds) * 100

    figure = new_figure(58 * max(len(ranked), 1) + 80)
    figure.add_bar(
        orientation="h",
        y=[f"<b>{literal(saving.name, 36)}</b><br>{label(saving)}" for saving in ranked],
        x=[percent(saving.seconds, saving) for saving in ranked],
        width=0.55,
        marker_color=[METHOD_COLOURS["anneal" if s.is_finding else "lpt"] for s in ranked],
        error_x={
            "array": [percent(saving.most - saving.seconds, saving) for saving in ranked],
            "arrayminus": [percent(saving.seconds - saving.least, saving) for saving in ranked],
            "color": ink(),
            "thickness": 1.5,
        },
        hovertext=[
            f"Makespan {format_time(saving.makespan)}<br>The saving is proven to lie from "
            f"{format_time(saving.least)} to {format_time(saving.most)}"
            for saving in ranked
        ],
        hoverinfo="text",
    )
    figure.update_layout(
        xaxis={"title": {"text": "Share of today's makespan saved"}, "ticksuffix": " %"}
        | {"zeroline": True, "zerolinecolor": ink(0.5), "fixedrange": True},
        yaxis={"autorange": "reversed", "ticklabelstandoff": 10, "fixedrange": True},
    )
    return figure
