"""Gantt charts of several schedules on one time axis."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import plotly.graph_objects as go

from robocell.charts.lanes import Panels, Window, add_lanes, lane_row, lanes_figure
from robocell.charts.runs import PartNames, add_part_key, label_trace, lot_meta, runs_in
from robocell.charts.theme import HOVER_LABEL, hatching, ink, literal, part_colour
from robocell.problem.cell import INPUT
from robocell.problem.part import order_title
from robocell.problem.values import format_ms, to_seconds
from robocell.schedule.clock import Clock
from robocell.schedule.findings import step_name
from robocell.schedule.timeline import Activity, Spans, Timeline

_SPLIT = "Split part"
_RUN_GAP = 0.08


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
    unit: int
    panel: int
    details: str


def gantt_chart(panels: Panels, window: Window, lane_height: int | None = None) -> go.Figure:
    """Without a `lane_height`, it fills what is left of the screen."""
    bars: dict[str, list[_Bar]] = defaultdict(list)
    for panel, timeline in enumerate(panels.values()):
        if timeline:
            for spans in timeline.spans():
                for kind, bar in _bars(timeline, spans.within(*window), panel):
                    bars[kind].append(bar)
    names = PartNames(panels, window)
    figure = lanes_figure(panels, lane_height, **lot_meta(names))
    kinds = [kind for kind in _LOOKS if bars[kind]]
    figure.add_traces([_trace(kind, bars[kind]) for kind in kinds])
    figure.add_trace(label_trace(list(runs_in(panels, window, names, _RUN_GAP))))
    figure.add_traces([_kind_key(kind) for kind in kinds if kind != Activity.PROCESSING.value])
    add_part_key(figure, names)
    add_lanes(figure, panels, window)
    return figure


def _bars(timeline: Timeline, spans: Spans, panel: int) -> Iterator[tuple[str, _Bar]]:
    parts, rows = timeline.problem.parts, spans.rows
    stations = [literal(label) for label in timeline.problem.cell.labels]
    row = lane_row(panel, spans.lane, len(timeline.lanes))
    none, clock = [0] * len(rows), Clock(timeline.problem.calendar)
    pieces = rows["piece"].tolist() if spans.activity is Activity.PROCESSING else none
    steps = (rows["step"] if spans.lane else rows["begun"] - 1).tolist()
    columns = (spans.start, spans.end, rows["part"], rows["unit"], rows["station"])
    for piece, step, start, end, index, number, station in zip(
        pieces, steps, *(column.tolist() for column in columns), strict=True
    ):
        part = parts[index]
        unit = f"<b>{literal(order_title(part))}</b>" + f" #{number}" * (part.quantity > 1)
        if spans.lane and (name := step_name(part, step)):
            unit += f" ({literal(name)})"
        where = "parking" if station == INPUT and step >= 0 else stations[station]
        details = _DETAILS[spans.activity].format(unit=unit, station=where)
        details += f" (split, piece {piece} of 2)" if piece else ""
        details += (
            f"<br>{clock.say_span(start, end, to_the_second=True)} ({format_ms(end - start)})"
        )
        bar = _Bar(row, to_seconds(start), to_seconds(end - start), index, number, panel, details)
        yield _SPLIT if piece else spans.activity.value, bar


def _trace(kind: str, bars: list[_Bar]) -> go.Bar:
    look = _LOOKS[kind]
    rows, starts, lengths, parts, units, panels, details = zip(*bars, strict=True)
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
            "pattern": hatching(look.pattern),
            "line": {"width": 0},
        },
        meta="work" if kind in (Activity.PROCESSING.value, _SPLIT) else None,
        customdata=list(zip(parts, units, panels, strict=True)),
        hovertext=details,
        hoverinfo="text",
        hoverlabel=HOVER_LABEL,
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
    return go.Bar(nothing, marker={"color": colour, "pattern": hatching(look.pattern)})
