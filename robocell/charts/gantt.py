"""Gantt charts of several schedules on one time axis."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import plotly.graph_objects as go

from robocell.charts.lanes import Panels, Window, add_lanes, height_in_lanes, lane_row
from robocell.charts.theme import ink, literal, new_figure, part_colour
from robocell.problem.values import format_ms, to_seconds
from robocell.schedule.timeline import Activity, Spans, Timeline

_SPLIT = "Split part"
_MOST_LABELS = 400
_MOST_PARTS_IN_LEGEND = 12
_GREY = "#8A919C"


class _Look(NamedTuple):
    """Kinds differ in height and pattern too, so none depends on colour alone."""

    thickness: float
    colour: str | None = None
    pattern: str = ""
    opacity: float = 1.0


_LOOKS = {
    Activity.PICK.value: _Look(0.8, ink(0.9)),
    Activity.PLACE.value: _Look(0.8, ink(0.42)),
    Activity.LOADED_TRAVEL.value: _Look(0.46),
    Activity.EMPTY_TRAVEL.value: _Look(0.12, ink(0.6)),
    Activity.WAITING.value: _Look(0.8, ink(0.1)),
    Activity.PROCESSING.value: _Look(0.8),
    _SPLIT: _Look(0.8, pattern="x"),
    Activity.FINISHED.value: _Look(0.3, opacity=0.55),
    Activity.CHANGEOVER.value: _Look(0.8, ink(0.12), pattern="/"),
}
_DETAILS = {
    Activity.PICK: "Pick {unit} at {station}",
    Activity.PLACE: "Place {unit} at {station}",
    Activity.LOADED_TRAVEL: "Loaded travel to {station}",
    Activity.EMPTY_TRAVEL: "Empty travel to {station}",
    Activity.WAITING: "Waiting at {station} for {unit}",
    Activity.PROCESSING: "{station} processes {unit}",
    Activity.FINISHED: "{unit} is finished and waits on {station}",
    Activity.CHANGEOVER: "Changeover of {station} for {unit}",
}


class _Bar(NamedTuple):
    row: float
    start: float
    length: float
    part: int
    label: str
    details: str


def gantt_chart(panels: Panels, window: Window, lane_height: int | None = None) -> go.Figure:
    bars: dict[str, list[_Bar]] = defaultdict(list)
    names: list[str] = []
    for panel, timeline in enumerate(panels.values()):
        if timeline:
            names = [part.name for part in timeline.problem.parts]
            for spans in timeline.spans():
                row = lane_row(panel, spans.lane, len(timeline.lanes))
                for kind, bar in _bars(timeline, spans.within(*window), row):
                    bars[kind].append(bar)
    rows = height_in_lanes(panels)
    lane_height = lane_height or min(max(int(320 / rows), 26), 48)
    figure = new_figure(int(rows * lane_height) + 110, time_axes=("xaxis",))
    kinds = [kind for kind in _LOOKS if bars[kind]]
    labelled = len(bars[Activity.PROCESSING.value]) <= _MOST_LABELS
    figure.add_traces([_trace(kind, bars[kind], labelled) for kind in kinds])
    figure.add_traces([_kind_key(kind) for kind in kinds])
    if len(names) <= _MOST_PARTS_IN_LEGEND:
        figure.add_traces([_part_key(index, name) for index, name in enumerate(names)])
    add_lanes(figure, panels, window)
    keys = {"itemclick": False, "itemdoubleclick": False, "font": {"size": 12}, "orientation": "h"}
    figure.update_layout(
        barmode="overlay",
        uniformtext={"minsize": 11, "mode": "hide"},
        margin={"t": 26},
        legend=keys | {"y": 1, "yref": "container", "yanchor": "top"},
        legend2=keys
        | {"title": {"text": "Parts", "font": {"size": 12}}}
        | {"x": 0, "y": 0, "yref": "container", "yanchor": "bottom"},
    )
    return figure


def _bars(timeline: Timeline, spans: Spans, row: float) -> Iterator[tuple[str, _Bar]]:
    parts, stations, rows = timeline.problem.parts, timeline.problem.cell.stations, spans.rows
    processing = spans.activity is Activity.PROCESSING
    pieces = rows["piece"].tolist() if processing else [0] * len(rows)
    columns = (spans.start, spans.end, rows["part"], rows["unit"], rows["station"])
    for piece, start, end, index, number, station in zip(
        pieces, *(column.tolist() for column in columns), strict=True
    ):
        part = parts[index]
        unit = f"<b>{literal(part.name)}</b>" + (f" #{number}" if part.quantity > 1 else "")
        details = _DETAILS[spans.activity].format(unit=unit, station=stations[station])
        details += f" (split, piece {piece} of 2)" if piece else ""
        details += f"<br>{format_ms(start, end)} to {format_ms(end)} ({format_ms(end - start)})"
        label = literal(part.name, 24) + (f" · {piece}/2" if piece else "") if processing else ""
        bar = _Bar(row, to_seconds(start), to_seconds(end - start), index, label, details)
        yield _SPLIT if piece else spans.activity.value, bar


def _pattern(look: _Look) -> dict[str, object]:
    return {"shape": look.pattern, "fillmode": "overlay", "fgcolor": ink(0.8), "solidity": 0.2}


def _trace(kind: str, bars: list[_Bar], labelled: bool) -> go.Bar:
    look = _LOOKS[kind]
    rows, starts, lengths, parts, labels, details = zip(*bars, strict=True)
    return go.Bar(
        name=kind,
        orientation="h",
        y=rows,
        base=starts,
        x=lengths,
        width=look.thickness,
        marker={
            "color": look.colour or [part_colour(part) for part in parts],
            "opacity": look.opacity,
            "pattern": _pattern(look),
            "line": {"width": 0},
        },
        text=labels if labelled and labels[0] else None,
        textposition="inside",
        insidetextanchor="middle",
        textangle=0,
        textfont={"size": 11},
        hovertext=details,
        hoverinfo="text",
        hoverlabel={"bgcolor": "#27303F", "bordercolor": _GREY, "font": {"color": "white"}},
        showlegend=False,
    )


def _kind_key(kind: str) -> go.Bar | go.Scatter:
    """The first part's colour stands in for any part's."""
    look = _LOOKS[kind]
    colour = look.colour or part_colour(0)
    nothing = {"x": [None], "y": [None], "name": kind, "opacity": look.opacity}
    if look.thickness < 0.5:
        return go.Scatter(
            nothing, mode="lines", line={"color": colour, "width": look.thickness * 12}
        )
    return go.Bar(nothing, marker={"color": colour, "pattern": _pattern(look)})


def _part_key(index: int, name: str) -> go.Bar:
    colour = part_colour(index)
    return go.Bar(x=[None], y=[None], name=literal(name, 24), marker_color=colour, legend="legend2")
