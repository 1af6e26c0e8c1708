"""An editable table as the user left it, valid or not."""

import itertools
import time
from dataclasses import dataclass, field

import pandas as pd

# A page that outlives the server sends its old edits, which no new editor may take up.
_versions = itertools.count(time.time_ns())


@dataclass
class Sheet:
    """A new version redraws the editor."""

    rows: pd.DataFrame
    version: int = field(default_factory=lambda: next(_versions))
    error: str | None = None

    def redraw(self, rows: pd.DataFrame) -> None:
        self.rows, self.version = rows, next(_versions)
