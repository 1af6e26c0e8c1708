"""When a plan ends in many simulated runs, beside when it was meant to."""

from collections.abc import Sequence

import plotly.graph_objects as go

from robocell.charts.calendar import add_clock
from robocell.charts.lanes import Window
from robocell.charts.theme import METHOD_COLOURS, ink, new_figure
from robocell.problem.values import to_ms, to_seconds
from robocell.schedule.clock import Clock
from robocell.schedule.result import METHOD_LABELS, Result


def finishes_chart(runs: Sequence[tuple[Result, int, Sequence[int]]]) -> go.Figure:
    """Each plan comes with its end at the planned times, and its ends with varied ones, in ms."""
    figure = new_figure(110 + 75 * len(runs), time_axes=("xaxis",))
    calendar, rows = runs[0][0].problem.calendar, list(range(len(runs)))
    clock = Clock(calendar)
    for row, (plan, _, ends) in enumerate(runs):
        figure.add_box(
            x=[to_seconds(end) for end in ends],
            y=[row] * len(ends),
            orientation="h",
            hovertext=[clock.say(end, True) for end in ends],
            hoverinfo="text",
            hoveron="points",
            boxpoints="all",
            pointpos=0,
            jitter=0.7,
            width=0.5,
            marker={"color": METHOD_COLOURS[plan.method], "size": 4},
            showlegend=False,
        )
    marks = {
        "As planned": ("line-ns-open", 44, [to_ms(plan.makespan) for plan, _, _ in runs]),
        "From the queue, with the planned times": ("diamond-open", 12, [run[1] for run in runs]),
    }
    for name, (symbol, size, ends) in marks.items():
        figure.add_scatter(
            x=[to_seconds(end) for end in ends],
            y=rows,
            name=name,
            mode="markers",
            marker={"symbol": symbol, "size": size, "color": ink(), "line": {"width": 2}},
            hovertext=[f"{name}: {clock.say(end, True)}" for end in ends],
            hoverinfo="text",
        )
    every = [end for plan, exact, ends in runs for end in (to_ms(plan.makespan), exact, *ends)]
    margin = max((max(every) - min(every)) // 15, max(every) // 500, 1)
    window = Window(max(min(every) - margin, 0), max(every) + margin)
    labels = [METHOD_LABELS[plan.method] for plan, _, _ in runs]
    figure.update_layout(
        xaxis={"range": list(map(to_seconds, window))},
        yaxis={"range": [len(rows) - 0.5, -0.5], "tickvals": rows, "ticktext": labels},
    )
    add_clock(figure, calendar, window)
    return figure.update_yaxes(showgrid=False, fixedrange=True, ticklabelstandoff=6)
