"""Charts that update in place. Streamlit's own would blink and lose the zoom at each change."""

import json

import plotly.graph_objects as go
import streamlit as st

from robocell.problem.documents import Document
from robocell.ui.server import PLOTLY_ROUTE
from robocell.web import asset

_DRAWING = (
    f'const PLOTLY_URL = "{PLOTLY_ROUTE}";\n{asset("orders.js", "figures.js", "mounting.js")}'
)
_SCRIPTS = {
    "plot": _DRAWING + asset("plot.js"),
    "cell": asset("scene.js", "cell.js"),
    "replay": _DRAWING + asset("scene.js", "replay.js"),
}


def mount(kind: str, data: Document, key: str) -> None:
    # Registering again is a no-op, and keeps the component known to every new runtime.
    component = st.components.v2.component(
        f"robocell_{kind}", js=_SCRIPTS[kind], isolate_styles=False
    )
    component(key=key, data=data)


def figure_data(figure: go.Figure, zoom_key: object = "") -> Document:
    """The user's zoom is kept while `zoom_key` and the axes' given ranges stay the same."""
    data: Document = json.loads(figure.to_json())
    data["layout"]["uirevision"] = f"zoom {zoom_key}"
    return data


def plot(figure: go.Figure, key: str, zoom_key: object = "") -> None:
    mount("plot", figure_data(figure, zoom_key), key)
