"""What the reader learns on its way, gathered so that one message can say all of it."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, TypeVar, cast

from robocell.part_lists.options import CHOICES, ReadOptions, listed_choices, spoken
from robocell.part_lists.outcome import LeftOut, Question, Reading, View
from robocell.problem.errors import InputError
from robocell.problem.part import Part
from robocell.problem.values import counted

T = TypeVar("T")
LISTED_ROWS = 20
LISTED_ITEMS = 12
LISTED_LENGTH = 200
QUOTED_LENGTH = 60


class Findings:
    """`is_typed` is true of the dashboard's own table, whose columns mean what they say."""

    def __init__(self, options: ReadOptions, is_typed: bool = False) -> None:
        self.options = self.used = options
        self.is_typed, self.is_frame = is_typed, False
        self.sheets: tuple[str, ...] = ()
        self.view = View()
        self.names: tuple[str, ...] | None = None
        self.centres: dict[str, float] = {}
        self.questions: list[Question] = []
        self.notes: list[str] = []
        self.guesses: list[str] = []
        self.caveats: list[str] = []
        self.left_out: list[LeftOut] = []
        self.bad_rows: dict[int, list[str]] = {}

    def use(self, **choices: Any) -> None:
        self.used = replace(self.used, **choices)

    def ask(self, option: str, cause: str, suggestion: T, among: Sequence[str] = ()) -> T:
        """The reading fails, but goes on with the suggestion to find every other question."""
        for earlier in self.questions:
            if earlier.option == option:
                return cast(T, earlier.suggestion or suggestion)
        self.questions.append(question(option, cause, suggestion, among))
        return suggestion

    def is_open(self, *options: str) -> bool:
        return any(question.option in options for question in self.questions)

    def note(self, text: str) -> None:
        self.notes.append(text)

    def guess(self, text: str) -> None:
        """A note that the user should check."""
        self.guesses.append(text)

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
        if self.options.skip_bad_rows and (parts or self.questions):
            self.left_out += [LeftOut(row, f"skipped; {faults}") for row, faults in bad_rows]
        elif bad_rows and not self.is_open("time_column"):
            self._ask_about(bad_rows)
        if not parts and not self.questions:
            cause = "The list has no parts. Add a row with a time and a quantity of 1 or more."
            self.questions.append(Question(None, cause))
        return Reading(
            draft=tuple(parts),
            asked=tuple(self.questions),
            used=self.used,
            names=self.names,
            centres=self.centres,
            sheets=self.sheets,
            view=self.view,
            left_out=tuple(sorted(self.left_out)),
            notes=tuple(dict.fromkeys(self.notes)),
            guesses=tuple(dict.fromkeys(self.guesses)),
            caveats=tuple(self.caveats),
        )

    def _ask_about(self, bad_rows: list[tuple[int, str]]) -> None:
        heading = f"{counted(len(bad_rows), 'row')} cannot be read."
        lines = "\n".join(capped([f"Row {row}, {faults}." for row, faults in bad_rows]))
        if self.options.skip_bad_rows:
            self.questions.append(Question(None, f"{heading} No other part is left.\n{lines}"))
        else:
            cause = f"{heading} Correct the list, or choose {spoken('skip_bad_rows')}.\n{lines}"
            self.questions.append(Question("skip_bad_rows", cause))


class UnansweredError(InputError):
    """The reading cannot go on until an option is set."""

    def __init__(
        self,
        option: str,
        cause: str,
        among: Sequence[str] = (),
        suggestion: str | None = None,
        fix: str = "",
    ) -> None:
        self.question = (
            Question(option, cause, fix) if fix else question(option, cause, suggestion, among)
        )
        super().__init__(cause)


def question(option: str, cause: str, suggestion: object, among: Sequence[str]) -> Question:
    if option in CHOICES:
        among = among or list(CHOICES[option])
        fix = f"Set {spoken(option)} to {listed_choices(option, *among)}."
    else:
        fix = f"Set {spoken(option)} to one of: {quoted_list(among)}." if among else ""
    if isinstance(suggestion, str):
        fix += f" Suggested: {suggestion if option in CHOICES else quoted(suggestion)}."
    return Question(option, cause, fix.strip(), suggestion, tuple(among))


def capped(lines: Sequence[str]) -> list[str]:
    rest = len(lines) - LISTED_ROWS
    return [*lines[:LISTED_ROWS], *([f"... and {counted(rest, 'more row')}."] if rest > 0 else [])]


def quoted(text: str) -> str:
    line = " ".join(text.split())
    return f'"{line}"' if len(line) <= QUOTED_LENGTH else f'"{line[:QUOTED_LENGTH]}..."'


def quoted_list(texts: Iterable[str]) -> str:
    items = list(texts)
    listed = [quoted(item) for item in items[:LISTED_ITEMS]]
    while sum(map(len, listed)) > LISTED_LENGTH:
        listed.pop()
    rest = len(items) - len(listed)
    return ", ".join(listed) + f" and {rest:,} more" * (rest > 0)
