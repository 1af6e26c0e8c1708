"""What the reader learns on its way, gathered so that one message can say all of it."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from robocell.part_lists.options import ReadOptions, spoken
from robocell.part_lists.outcome import LeftOut, Reading
from robocell.problem.part import Part
from robocell.problem.values import counted

LISTED_ROWS = 20
LISTED_ITEMS = 12
QUOTED_LENGTH = 60


class Findings:
    def __init__(self, options: ReadOptions) -> None:
        self.options = options
        self.used = options
        self.sheets: tuple[str, ...] = ()
        self.columns: tuple[str, ...] = ()
        self.preview: tuple[tuple[str, ...], ...] = ()
        self.problems: list[str] = []
        self.questions: list[str] = []
        self.notes: list[str] = []
        self.left_out: list[LeftOut] = []
        self.bad_rows: dict[int, list[str]] = {}

    def use(self, **choices: Any) -> None:
        self.used = replace(self.used, **choices)

    def ask(self, problem: str, *options: str) -> None:
        """Fail the reading with `problem`, which any of `options` can resolve."""
        self.problems.append(problem)
        self.questions.extend(options)

    def note(self, text: str) -> None:
        self.notes.append(text)

    def leave_out(self, row: int, reason: str) -> None:
        self.left_out.append(LeftOut(row, reason))

    def reject_row(self, row: int, fault: str) -> None:
        faults = self.bad_rows.setdefault(row, [])
        if fault not in faults:
            faults.append(fault)

    def reject_cell(self, row: int, column: str, value: str, fault: str) -> None:
        complaint = f"{quoted(value)} {fault}" if value else "the cell is empty"
        self.reject_row(row, f"column {quoted(column)}: {complaint}")

    def note_unused(self, *options: str, because: str) -> None:
        for option in options:
            if getattr(self.options, option) is not None:
                self.note(f"The option {spoken(option)} has no effect, because {because}.")

    def conclude(self, parts: Sequence[Part]) -> Reading:
        bad_rows = [(row, "; ".join(faults)) for row, faults in sorted(self.bad_rows.items())]
        if self.options.skip_bad_rows and (parts or self.problems):
            self.left_out += [LeftOut(row, f"skipped; {faults}") for row, faults in bad_rows]
        elif bad_rows:
            self._ask_about(bad_rows)
        if not parts and not self.problems:
            self.ask("The list has no parts. Add a row with a time and a quantity of 1 or more.")
        return Reading(
            parts=() if self.problems else tuple(parts),
            error="\n".join(dict.fromkeys(self.problems)) or None,
            questions=tuple(dict.fromkeys(self.questions)),
            used=self.used,
            sheets=self.sheets,
            columns=self.columns,
            left_out=tuple(sorted(self.left_out)),
            notes=tuple(dict.fromkeys(self.notes)),
            preview=self.preview,
        )

    def _ask_about(self, bad_rows: list[tuple[int, str]]) -> None:
        heading = f"{counted(len(bad_rows), 'row')} cannot be read."
        lines = "\n".join(capped([f"Row {row}, {faults}." for row, faults in bad_rows]))
        if self.options.skip_bad_rows:
            self.ask(f"{heading} No other part is left.\n{lines}")
        else:
            fix = f"Correct the list, or choose {spoken('skip_bad_rows')}."
            self.ask(f"{heading} {fix}\n{lines}", "skip_bad_rows")


def capped(lines: Sequence[str]) -> list[str]:
    rest = len(lines) - LISTED_ROWS
    return [*lines[:LISTED_ROWS], *([f"... and {counted(rest, 'more row')}."] if rest > 0 else [])]


def quoted(text: str) -> str:
    line = " ".join(text.split())
    return f'"{line}"' if len(line) <= QUOTED_LENGTH else f'"{line[:QUOTED_LENGTH]}..."'


def quoted_list(texts: Iterable[str]) -> str:
    items = list(texts)
    rest = len(items) - LISTED_ITEMS
    return ", ".join(map(quoted, items[:LISTED_ITEMS])) + (f" and {rest:,} more" * (rest > 0))
