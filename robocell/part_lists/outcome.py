"""The outcome of reading a part list."""

from dataclasses import dataclass
from typing import NamedTuple

from robocell.part_lists.options import CHOICES, COLUMN_OPTIONS, NONE, ReadOptions
from robocell.problem.part import Part
from robocell.problem.values import counted

_SUMMARY_LABELS = {
    "unit": "Unit of bare numbers",
    "setup_unit": "Unit of bare changeover numbers",
    "clock": "Times with one colon",
    "time_is": "The time column holds",
    "operations": "Operations",
    "decimal": "Numbers",
}


class LeftOut(NamedTuple):
    row: int
    reason: str


@dataclass(frozen=True)
class Reading:
    """The parts, or the one message that says why there are none, and how the list was read.

    `questions` names the options that would resolve `error`. `used` holds every choice that
    was made or detected, and reproduces this reading when it is passed back.
    """

    parts: tuple[Part, ...]
    error: str | None
    questions: tuple[str, ...]
    used: ReadOptions
    sheets: tuple[str, ...]
    columns: tuple[str, ...]
    left_out: tuple[LeftOut, ...]
    notes: tuple[str, ...]
    preview: tuple[tuple[str, ...], ...]

    def summary(self) -> list[str]:
        """Short lines that say how the list was read."""
        used, lines = self.used, []
        if self.parts:
            units = sum(part.quantity for part in self.parts)
            lines.append(f"Read {counted(len(self.parts), 'part')}, {counted(units, 'unit')}")
        if used.sheet and self.sheets:
            lines.append(f'Sheet: "{used.sheet}"')
        if used.encoding and used.separator:
            lines.append(f"Text: {used.encoding}, separator {used.separator}")
        if used.header_row is not None:
            lines.append(f"Header: row {used.header_row}" if used.header_row else "Header: none")
        columns = [
            f'{option.removesuffix("_column")} from "{label}"'
            for option in COLUMN_OPTIONS
            if (label := getattr(used, option)) not in (None, NONE)
        ]
        if columns:
            lines.append(f"Columns: {', '.join(columns)}")
        for option, label in _SUMMARY_LABELS.items():
            if value := getattr(used, option):
                lines.append(f"{label}: {CHOICES[option][value]}")
        return lines
