"""Runs of equal parts on a machine: their labels, and the key to the parts' colours."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import plotly.graph_objects as go

from robocell.charts.lanes import Panels, Window, lane_row, timelines_in
from robocell.charts.names import short_names, shortened
from robocell.charts.theme import literal, part_colour
from robocell.problem.values import to_seconds
from robocell.schedule.findings import step_name
from robocell.schedule.records import zipped

_MOST_PARTS_IN_LEGEND = 24
_LONGEST_NAME, _SHORT_NAME = 24, 12
_HALO = ", ".join(f"{x}px {y}px 1px #FFFFFFB0" for x in (-1, 1) for y in (-1, 1))
_KEY_STYLE = {"itemclick": False, "itemdoubleclick": False, "orientation": "h"}


class PartRun(NamedTuple):
    """Times are in milliseconds. `labels` are ever shorter ways to name it.

    Runs that overlap share their lane, and each has only `share` of its height.
    """

    row: float
    start: int
    end: int
    part: int
    labels: Sequence[str]
    share: float = 1


class PartNames:
    """Short names for the parts in view. Those that differ still do."""

    def __init__(self, panels: Panels, window: Window) -> None:
        timelines = timelines_in(panels)
        self.parts = timelines[0].problem.parts
        self.in_view = sorted(
            {
                part
                for visits in (timeline.visits for timeline in timelines)
                for part in visits["part"][
                    (visits["unload_end"] > window.start) & (visits["load_start"] < window.end)
                ].tolist()
            }
        )
        names = [self.parts[index].name for index in self.in_view]
        self.long, self.short = (
            dict(zip(self.in_view, map(literal, short_names(names, longest)), strict=True))
            for longest in (_LONGEST_NAME, _SHORT_NAME)
        )

    def labels(self, part: int, step: int, piece: int, size: int) -> list[str]:
        long, short = self.long[part], self.short[part]
        what = f"{piece}/2" if piece else step_name(self.parts[part], step)
        what = literal(shortened(what, _SHORT_NAME))
        names = [f"{long} · {what}", f"{short} · {what}", short] if what else [long, short]
        return list(dict.fromkeys([f"{names[0]} ×{size}"] * (size > 1) + names))


def runs_in(panels: Panels, window: Window, names: PartNames, gap: float) -> Iterator[PartRun]:
    """A pause of more than `gap`, as a share of the window, ends a run."""
    for panel, timeline in enumerate(panels.values()):
        if not timeline:
            continue
        for lane in range(1, len(timeline.lanes)):
            runs, sizes = timeline.runs_on(lane, int(gap * (window.end - window.start)))
            kept = (runs["end"] > window.start) & (runs["start"] < window.end)
            columns = (runs[field][kept] for field in ("start", "end", "part", "step", "piece"))
            row = lane_row(panel, lane, len(timeline.lanes))
            for start, end, part, step, piece, size in zipped(*columns, sizes[kept]):
                yield PartRun(row, start, end, part, names.labels(part, step, piece, size))


def label_trace(runs: Sequence[PartRun]) -> go.Scatter:
    """The browser picks the longest label that fits, at any zoom."""
    return go.Scatter(
        name="Labels",
        meta="labels",
        mode="text",
        x=[to_seconds((run.start + run.end) // 2) for run in runs],
        y=[run.row for run in runs],
        text=[run.labels[0] for run in runs],
        customdata=[
            [run.part, to_seconds(run.start), to_seconds(run.end), run.share, *run.labels]
            for run in runs
        ],
        # The halo keeps a label legible across the gaps of its run, in either theme.
        textfont={"size": 11, "color": "#10161F", "shadow": _HALO},
        hoverinfo="skip",
        showlegend=False,
    )


def add_part_key(figure: go.Figure, names: PartNames) -> None:
    if len(names.in_view) <= _MOST_PARTS_IN_LEGEND:
        for part, name in names.long.items():
            style = {"marker_color": part_colour(part), "legend": "legend2", "meta": {"part": part}}
            figure.add_bar(x=[None], y=[None], name=name, **style)
    keys = _KEY_STYLE | {"font": {"size": 12}, "x": 0, "yref": "container"}
    figure.update_layout(
        legend=keys | {"y": 1, "yanchor": "top"}, legend2=keys | {"y": 0, "yanchor": "bottom"}
    )


def lot_meta(names: PartNames) -> dict[str, object]:
    """Charts of the same lot highlight the same order."""
    lot = hash(tuple(part.name for part in names.parts))
    return {"lot": f"{lot:x}", "orders": {str(part): name for part, name in names.long.items()}}
