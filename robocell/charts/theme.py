"""What all figures share. They are drawn for a light page; web/figures.js adapts them to dark."""

import colorsys
import html

import plotly.graph_objects as go

from robocell.charts.names import shortened
from robocell.problem.values import format_time

# Okabe and Ito's palette for colour-blind readers, without black, and two more of its kind.
PART_COLOURS = (
    "#56B4E9",
    "#E69F00",
    "#009E73",
    "#CC79A7",
    "#0072B2",
    "#F0E442",
    "#D55E00",
    "#A99CF0",
    "#8C6D31",
)
LATE_COLOUR = "#E03131"
HOVER_LABEL = {"bgcolor": "#27303F", "bordercolor": "#8A919C", "font": {"color": "white"}}
_SHADES = ((0.8, 0.75), (0.48, 0.38), (0.64, 0.6))
_GOLDEN_TURN = 0.381966
METHOD_COLOURS = {
    "lpt": "#8A919C",
    "edd": "#8A919C",
    "paper": "#E69F00",
    "anneal": "#2287C9",
    "exact": "#009E73",
}


def ink(opacity: float = 1.0) -> str:
    """The colour of text, which turns light on a dark page."""
    return f"rgba(31,41,55,{opacity})"


def part_colour(index: int) -> str:
    """Past the palette, hues step by the golden angle, in three shades that bear dark text."""
    if index < len(PART_COLOURS):
        return PART_COLOURS[index]
    lightness, saturation = _SHADES[index % len(_SHADES)]
    rgb = colorsys.hls_to_rgb((index * _GOLDEN_TURN + 0.55) % 1, lightness, saturation)
    return "#" + "".join(f"{round(255 * share):02X}" for share in rgb)


def hatching(shape: str, colour: str = ink(0.8)) -> dict[str, object]:
    return {"shape": shape, "fillmode": "overlay", "fgcolor": colour, "solidity": 0.2}


def literal(text: str, longest: int = 60) -> str:
    """Users' text, shortened, so that Plotly shows it and does not read tags in it."""
    return html.escape(shortened(text, longest), quote=False)


def new_figure(height: int, time_axes: tuple[str, ...] = (), **meta: object) -> go.Figure:
    """The ticks of `time_axes` read as seconds or h:mm:ss at any zoom.

    `meta` is for web/figures.js and web/plot.js, which say what they take from it.
    """
    axis = {"gridcolor": ink(0.1), "linecolor": ink(0.3), "zeroline": False, "automargin": True}
    axis |= {"ticks": ""}
    style = {
        "font": {"color": ink(), "size": 13},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "xaxis": axis,
        "yaxis": axis,
        "hoverlabel": {"align": "left"},
        "modebar": {"bgcolor": "rgba(0,0,0,0)", "color": ink(0.45), "activecolor": ink()},
    }
    return go.Figure(
        layout={
            "template": {"layout": style},
            "height": height,
            "margin": {"l": 8, "r": 16, "t": 28, "b": 8},
            "legend": {
                "orientation": "h",
                "x": 0,
                "y": 0,
                "yref": "container",
                "yanchor": "bottom",
            },
            "meta": {"time_axes": time_axes, **meta},
        }
    )


def add_levels(figure: go.Figure, baseline: str, makespan: float, bound: float) -> None:
    """The baseline's makespan and the lower bound, as lines across the first plot."""
    for name, level, dash in ((baseline, makespan, "dash"), ("Lower bound", bound, "dot")):
        figure.add_shape(
            type="line",
            xref="x domain",
            x0=0,
            x1=1,
            y0=level,
            y1=level,
            line={"color": ink(0.75), "width": 1.5, "dash": dash},
            opacity=1,
            name=f"{name} {format_time(level)}",
            showlegend=True,
        )
