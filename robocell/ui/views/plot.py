"""Charts that update in place. Streamlit's own would blink and lose the zoom at each change."""

import json
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from robocell.charts.lanes import Window
from robocell.problem.documents import Document
from robocell.problem.values import to_ms
from robocell.ui.server import PLOTLY_ROUTE
from robocell.web import asset

_DRAWING = (
    f'const PLOTLY_URL = "{PLOTLY_ROUTE}";\n{asset("orders.js", "figures.js", "mounting.js")}'
)
_SCRIPTS = {
    "plot": _DRAWING + asset("plot.js"),
    "cell": asset("scene.js", "cell.js"),
    "playback": asset("playback.js"),
    "replay": _DRAWING + asset("scene.js", "replay.js"),
}


def mount(kind: str, data: Document, key: str, **layout: Any) -> Any:
    """Returns the event that the component has just sent, if any."""
    # Registering again is a no-op, and keeps the component known to every new runtime.
    component = st.components.v2.component(
        f"robocell_{kind}", js=_SCRIPTS[kind], isolate_styles=False
    )
    listeners: dict[str, Any] = {f"on_{name}_change": lambda: None for name in ("event", "zoom")}
    return component(key=key, data=data, **listeners, **layout).get("event")


def zoom_of(key: str) -> Window | None:
    """The stretch that the user has zoomed to, in a chart that is `drawn_to_zoom`."""
    zoom = st.session_state.get(key, {}).get("zoom")
    return Window(*map(to_ms, zoom)) if zoom else None


def figure_data(figure: go.Figure, zoom_key: object = "") -> Document:
    """The user's zoom is kept while `zoom_key` and the axes' given ranges stay the same."""
    data: Document = json.loads(figure.to_json())
    data["layout"]["uirevision"] = f"zoom {zoom_key}"
    return data


def plot(figure: go.Figure, key: str, zoom_key: object = "") -> Any:
    """For a figure that is `clickable`, returns the x and y that the user has just clicked."""
    return mount("plot", figure_data(figure, zoom_key), key)
