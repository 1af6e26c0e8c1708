"""A part list under review. It has not replaced the lot yet."""

import json
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from pathlib import PurePath
from typing import TYPE_CHECKING, Any, Self

from robocell.part_lists import Reading, ReadOptions, inspect_part_list
from robocell.part_lists.meaning.cells.counts_and_machines import centre_key
from robocell.part_lists.options import COLUMN_OPTIONS, NONE, ROLES, now
from robocell.part_lists.outcome import Question
from robocell.part_lists.tables.sources import opened
from robocell.problem.cell import Cell
from robocell.problem.errors import InputError
from robocell.problem.model import Problem
from robocell.ui.state.cell_form import CellForm
from robocell.ui.state.starts import starting_at

if TYPE_CHECKING:
    from robocell.part_lists.tables.workbook import Workbook

# The user's answers for each list of headers, as JSON can hold them.
Answers = dict[str, dict[str, Any]]

_MOST_REMEMBERED = 100
# Other choices depend on these, and start afresh when one of them changes.
_STRUCTURE = {"sheet", "orders_sheet", "header_row", "encoding", "separator"}
# These are asked while the time column is in doubt, and have a default once it is chosen.
_SETTLED_ALONG = ("time_is", "unit", "setup_column", "name_column")
_DATED_ROLES = ("due", "release", "priority")


@dataclass
class Upload:
    """`current` is the lot that it would replace. `asked` holds each question so far, answered
    or not, and `recalled` says that `options` began as the answers for an earlier file."""

    filename: str
    source: "bytes | Workbook"
    current: Problem
    options: ReadOptions = field(default_factory=ReadOptions)
    asked: dict[str | None, Question] = field(default_factory=dict)
    recalled: bool = False
    shows_all: bool = False
    had_roles: set[str] = field(default_factory=set)
    unfinished_group: list[str] = field(default_factory=list)
    reading: Reading = field(init=False)
    headers: str = field(init=False)

    @classmethod
    def of(cls, filename: str, data: bytes, problem: Problem, answers: Answers) -> Self:
        upload = cls(filename, data, problem)
        # Whatever is wrong with the file, the reading says so too.
        with suppress(InputError):
            upload.source = opened(data)
        upload.choose()
        upload.headers = json.dumps(upload.reading.kind, ensure_ascii=False)
        if earlier := answers.get(upload.headers):
            upload._recall(dict(earlier))
        return upload

    def _recall(self, answers: dict[str, Any]) -> None:
        if answers.pop("start", False):
            answers["start"] = now()
        for option in ("sheet", "orders_sheet"):
            if answers.get(option) not in (*self.reading.sheets, NONE):
                answers.pop(option, None)
        # What a later release has stored may be no option here.
        with suppress(InputError, TypeError):
            self.choose(**answers)
            self.recalled = True

    @property
    def name(self) -> str:
        return PurePath(self.filename).stem

    @property
    def has_dates(self) -> bool:
        return bool(self.options.start or self.reading.view.offers_dates)

    def choose(self, **choices: Any) -> None:
        afresh: dict[str, Any] = dict.fromkeys(
            COLUMN_OPTIONS if choices.keys() & _STRUCTURE else ()
        )
        if "start" in choices and not choices["start"]:
            afresh |= {f"{role}_column": None for role in _DATED_ROLES}
        self.options = replace(self.options, **afresh | choices)
        self.reading = self._read()
        self.had_roles.update(self.reading.view.roles)
        self.asked = {
            option: question
            for option, question in self.asked.items()
            if option in self.reading.questions or self._is_still_shown(option)
        } | {question.option: question for question in self.reading.asked}

    def _is_still_shown(self, option: str | None) -> bool:
        if option in (None, "names", "groups"):
            return False
        is_answered = bool(getattr(self.options, option))
        return is_answered or (
            option in _SETTLED_ALONG and bool(getattr(self.reading.used, option))
        )

    def _read(self) -> Reading:
        """A cell that has all of the list's work centres stays as it is."""
        reading = inspect_part_list(self.source, self.options, self.filename)
        names = self.current.cell.names
        fits = names and {*map(centre_key, reading.centres)} <= {*map(centre_key, names)}
        if fits and reading.centres and not self.options.names and reading.names != names:
            return inspect_part_list(self.source, replace(self.options, names=names), self.filename)
        return reading

    def take_suggestions(self) -> None:
        self.choose(**self.suggestions())

    def suggestions(self) -> dict[str, Any]:
        return {q.option: q.suggestion for q in self.reading.asked if q.option and q.suggestion}

    def forget(self) -> None:
        self.options, self.recalled = ReadOptions(), False
        self.choose()

    def give_role(self, column: str, role: str) -> None:
        """The role that the column had until now is left without one."""
        former = self.reading.view.roles.get(column)
        choices: dict[str, Any] = {}
        if former in ROLES:
            choices[f"{former}_column"] = None if former == "time" else NONE
        if role in ROLES:
            choices[f"{role}_column"] = column
        if role in _DATED_ROLES and not self.options.start:
            choices["start"] = now()
        self.choose(**choices)

    def regroup(self, number: int, members: list[str]) -> None:
        """A group counts from its second member on."""
        groups = [*(self.options.groups or ()), []]
        groups[number] = members
        self.unfinished_group = members if len(members) < 2 else []
        self.choose(groups=[group for group in groups if len(group) > 1] or None)

    def remember(self, answers: Answers) -> None:
        given = {
            option: value for option, value in asdict(self.options).items() if value is not None
        }
        # Bad rows are never skipped unasked, and the next plan starts at a time of its own.
        del given["skip_bad_rows"]
        given |= {"start": True} if "start" in given else {}
        answers.pop(self.headers, None)
        if given and self.headers != "[]":
            answers[self.headers] = json.loads(json.dumps(given))
        for oldest in list(answers)[:-_MOST_REMEMBERED]:
            del answers[oldest]

    def problem(self, current: Problem) -> Problem:
        """The list's parts, in the current cell with the list's machines."""
        reading = self.reading
        cell = _with_machines(current.cell, reading)
        calendar = starting_at(current.calendar, self.options.start)
        if cell.names != current.cell.names:
            calendar = replace(calendar, downtime=())
        return Problem(reading.parts, cell, calendar)


def _with_machines(cell: Cell, reading: Reading) -> Cell:
    machines = reading.machines_needed(cell.machines)
    names = reading.names or (cell.names if machines == cell.machines else None)
    if machines != cell.machines:
        form = replace(CellForm.of(replace(cell, names=None)), machines=machines)
        cell = replace(form.cell(), parking=cell.parking)
    return replace(cell, names=names)
