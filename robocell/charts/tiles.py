"""A heat map whose tiles carry their values, so that its colours need no key."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import plotly.graph_objects as go

from robocell.charts.theme import new_figure

Place = tuple[int, int]


class Face(NamedTuple):
    value: float
    label: str
    details: str


class Axis(NamedTuple):
    title: str
    ticks: Sequence[str]


def tile_chart(
    faces: Mapping[Place, Face], across: Axis, up: Axis, shades: Sequence[str], **meta: object
) -> go.Figure:
    """Places are (column, row). The `shades` must be light enough to bear dark figures."""
    places = [[(x, y) for x in range(len(across.ticks))] for y in range(len(up.ticks))]
    grid = [[faces.get(place) for place in row] for row in places]
    figure = new_figure(430, (), fills=(320, 760), share=0.88, **meta)
    figure.add_heatmap(
        z=[[face and face.value for face in row] for row in grid],
        text=[[face.label if face else "" for face in row] for row in grid],
        hovertext=[[face.details if face else "" for face in row] for row in grid],
        texttemplate="%{text}",
        textfont={"size": 13, "color": "#10161F"},
        hoverinfo="text",
        hoverongaps=False,
        colorscale=list(shades),
        showscale=False,
        xgap=2,
        ygap=2,
    )
    for name, axis in (("xaxis", across), ("yaxis", up)):
        figure.layout[name].update(
            title_text=axis.title,
            tickvals=list(range(len(axis.ticks))),
            ticktext=list(axis.ticks),
            range=[-0.55, len(axis.ticks) - 0.45],
            showgrid=False,
            fixedrange=True,
        )
    figure.update_layout(margin={"t": 12})
    return figure


def mark_tile(figure: go.Figure, place: Place, text: str) -> None:
    (x, y), outline = place, {"color": "#E8590C", "width": 3}
    figure.add_shape(
        type="rect", x0=x - 0.5, x1=x + 0.5, y0=y - 0.5, y1=y + 0.5, line=outline, opacity=1
    )
    tag = {"bgcolor": "#C2410C", "font": {"color": "white", "size": 11}, "showarrow": False}
    figure.add_annotation(tag, text=text, x=x, y=y + 0.5)
