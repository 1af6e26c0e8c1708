"""The map of mean makespans over start temperature and cooling ratio."""

from collections.abc import Sequence
from operator import attrgetter
from statistics import fmean

import plotly.graph_objects as go

from robocell.analysis.cooling_map import RATIOS, Plan, Trial, by_tile, measure_of
from robocell.charts.tiles import Axis, Face, mark_tile, tile_chart
from robocell.problem.values import counted, format_time
from robocell.solvers.settings import Cooling

_SHADES = ("#35B58F", "#F4F6EE", "#F0A35E")


def cooling_chart(plan: Plan, trials: Sequence[Trial], sliders: Cooling | None) -> go.Figure:
    """The tile that cools as the `sliders` do is marked, if there is one."""
    starts, measure = plan.starts, attrgetter(measure_of(trials))
    longest = max(map(measure, trials))

    def face(tile: Sequence[Trial]) -> Face:
        times = list(map(measure, tile))
        mean = fmean(times)
        label = format_time(round(mean, 0 if longest >= 100 else 2), longest)
        details = (
            f"Start at {tile[0].start:g} s, ratio {tile[0].ratio:g}<br><b>{label}</b> over "
            f"{counted(len(tile), 'seed')}, from {format_time(min(times))} to "
            f"{format_time(max(times))}<br>A search takes "
            f"{fmean(trial.seconds for trial in tile):.2g} s"
        )
        return Face(mean, label, details)

    faces = {
        (starts.index(its_start), RATIOS.index(its_ratio)): face(tile)
        for (its_start, its_ratio), tile in by_tile(trials).items()
    }
    across = Axis("Start temperature", [f"{each:,.10g} s" for each in starts])
    up = Axis("Cooling ratio", [f"{each:g}" for each in RATIOS])
    figure = tile_chart(faces, across, up, _SHADES, clickable=True)
    for column, row in faces:
        if sliders == (starts[column], RATIOS[row], plan.settings.final_temperature):
            mark_tile(figure, (column, row), "the sliders")
    return figure
