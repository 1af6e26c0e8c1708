"""The paper's Figure 4: the mean improvement at each level of each factor."""

import textwrap

import plotly.graph_objects as go

from robocell.analysis.study.lots import FACTORS
from robocell.analysis.study.runs import PAPER_AT_RANDOM, SEARCH_LABELS
from robocell.analysis.study.tables import FACTOR_LEVELS, Findings
from robocell.charts.theme import METHOD_COLOURS, new_figure

_COLOURS = {
    label: (METHOD_COLOURS | {PAPER_AT_RANDOM: "#D55E00"})[search]
    for search, label in SEARCH_LABELS.items()
}


def factor_chart(sources: dict[str, Findings]) -> go.Figure:
    figure = new_figure(330)
    levels = [
        [_two_lines(FACTORS[name].label) for name, _ in FACTOR_LEVELS],
        [lv for _, lv in FACTOR_LEVELS],
    ]
    for source, found in sources.items():
        figure.add_bar(
            name=source,
            x=levels,
            y=[
                found.by_level[key].mean if key in found.by_level else None for key in FACTOR_LEVELS
            ],
            marker_color=_COLOURS.get(source, METHOD_COLOURS["lpt"]),
            texttemplate="%{y:.1f}",
            textposition="outside",
            textfont={"size": 10},
            constraintext="none",
            hovertemplate="%{y:.2f} %",
        )
    figure.update_layout(
        xaxis={"fixedrange": True, "dividercolor": METHOD_COLOURS["lpt"]},
        yaxis={"title": {"text": "Mean gain over LPT"}, "ticksuffix": " %", "fixedrange": True},
    )
    return figure


def _two_lines(label: str) -> str:
    return "<br>".join(textwrap.wrap(label, 18))
