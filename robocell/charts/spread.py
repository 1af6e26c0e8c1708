"""The makespans of many seeds, by setting."""

from collections.abc import Sequence

import plotly.graph_objects as go

from robocell.analysis.seeds import Sample, by_setting
from robocell.charts.theme import add_levels, literal, new_figure, part_colour
from robocell.problem.values import format_time


def spread_chart(samples: Sequence[Sample], lpt: float, bound: float) -> go.Figure:
    figure = new_figure(330, time_axes=("yaxis",))
    for index, (setting, makespans) in enumerate(by_setting(samples).items()):
        figure.add_box(
            y=makespans,
            name=literal(setting),
            hovertext=[
                f"Seed {sample.seed}: {format_time(sample.makespan)}"
                for sample in samples
                if sample.setting == setting
            ],
            hoverinfo="text",
            hoveron="points",
            boxpoints="all",
            pointpos=0,
            jitter=0.6,
            boxmean=True,
            width=0.4,
            marker={"color": part_colour(index), "size": 6},
            showlegend=False,
        )
    add_levels(figure, lpt, bound)
    figure.update_layout(xaxis_type="category", yaxis_title_text="Makespan", showlegend=True)
    return figure
