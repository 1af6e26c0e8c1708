"""How much of the time the robot and each machine are in use."""

from collections.abc import Mapping

import plotly.graph_objects as go

from robocell.charts.names import short_names
from robocell.charts.theme import METHOD_COLOURS, literal, new_figure


def loads_chart(loads: Mapping[str, float], bottleneck: str) -> go.Figure:
    figure, rows = new_figure(90 + 32 * len(loads)), list(range(len(loads)))
    figure.add_bar(
        orientation="h",
        y=rows,
        x=[100 * load for load in loads.values()],
        text=[f"{100 * load:.0f} %" for load in loads.values()],
        textposition="outside",
        cliponaxis=False,
        marker_color=[METHOD_COLOURS["anneal" if name == bottleneck else "lpt"] for name in loads],
        hoverinfo="skip",
    )
    names = [literal(name) for name in short_names(list(loads), 22)]
    figure.update_layout(
        margin={"t": 8, "r": 48},
        xaxis={"range": [0, 100], "title": {"text": "In use, or being served (% of the time)"}},
        yaxis={"range": [len(rows) - 0.5, -0.5], "tickvals": rows, "ticktext": names},
    )
    return figure.update_yaxes(showgrid=False, ticklabelstandoff=6)
