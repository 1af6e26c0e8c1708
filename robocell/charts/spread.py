"""The makespans or the lateness of many seeds, by setting."""

from collections.abc import Sequence

import plotly.graph_objects as go

from robocell.analysis.seeds import Sample, by_setting, is_any_late
from robocell.charts.theme import add_levels, literal, new_figure, part_colour
from robocell.problem.values import format_time
from robocell.schedule.findings import BASELINES
from robocell.schedule.result import Result


def spread_chart(samples: Sequence[Sample], baseline: Result, bound: float) -> go.Figure:
    figure = new_figure(330, time_axes=("yaxis",))
    for index, (setting, times) in enumerate(by_setting(samples).items()):
        seeds = [sample.seed for sample in samples if sample.setting == setting]
        figure.add_box(
            y=times,
            name=literal(setting),
            hovertext=[
                f"Seed {seed}: {format_time(time)}" for seed, time in zip(seeds, times, strict=True)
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
    measure, level = "Makespan", baseline.makespan
    bound = max(bound, *(sample.lower_bound for sample in samples))
    if is_any_late(samples):
        measure, level = "Weighted lateness", baseline.lateness
        bound = max(sample.lateness_bound for sample in samples)
    add_levels(figure, BASELINES[baseline.method], level, bound)
    figure.update_layout(xaxis_type="category", yaxis_title_text=measure, showlegend=True)
    return figure
