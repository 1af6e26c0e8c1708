"""Internal: where the dashboard's files are, in a wheel and in a checkout, and where it saves."""

import os
from pathlib import Path

from platformdirs import user_data_path

_PACKAGE = Path(__file__).resolve().parents[1]
APP_ROOT = _PACKAGE / "_app" if (_PACKAGE / "_app").is_dir() else _PACKAGE.parent

# The flags set these, and `streamlit run app.py` has only these.
DATA_DIR, NO_SAVE = "ROBOCELL_DATA_DIR", "ROBOCELL_NO_SAVE"


def data_folder() -> Path | None:
    """None if nothing is to be saved."""
    if os.environ.get(NO_SAVE, "").lower() not in ("", "0", "false", "no"):
        return None
    if chosen := os.environ.get(DATA_DIR):
        return Path(chosen).expanduser().absolute()
    return user_data_path("robocell", appauthor=False)
