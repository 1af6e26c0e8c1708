"""Internal: HTML, CSS and JavaScript that the dashboard and the report put into a browser."""

from importlib.resources import files
from pathlib import Path

PLOTLY_SCRIPT = Path(str(files("plotly") / "package_data" / "plotly.min.js"))


def asset(*names: str) -> str:
    """The text of these files, one after the other."""
    return "\n".join((Path(__file__).parent / name).read_text("utf-8") for name in names)
