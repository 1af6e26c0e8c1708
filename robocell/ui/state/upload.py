"""A part list under review. It has not replaced the lot yet."""

import json
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from pathlib import PurePath
from typing import TYPE_CHECKING, Any, Self

from robocell.part_lists import Reading, ReadOptions, inspect_part_list
from robocell.part_lists.options import COLUMN_OPTIONS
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
_STRUCTURE = ("sheet", "orders_sheet", "header_row", "encoding", "separator")
# These belong to one file, and not to every file of its kind.
_NOT_REMEMBERED = ("sheet", "start", "skip_bad_rows")


@dataclass
class Upload:
    """`recalled` says that `options` began as the answers for an earlier file."""

    filename: str
    source: "bytes | Workbook"
    options: ReadOptions = field(default_factory=ReadOptions)
    recalled: bool = False
    reading: Reading = field(init=False)
    headers: str = field(init=False)

    @classmethod
    def of(cls, filename: str, data: bytes, problem: Problem, answers: Answers) -> Self:
        upload = cls(filename, data)
        # Whatever is wrong with the file, the reading says so too.
        with suppress(InputError):
            upload.source = opened(data)
        upload.choose()
        upload.headers = json.dumps(upload.reading.view.columns, ensure_ascii=False)
        if answers.get(upload.headers):
            upload.recalled = True
            upload.choose(**answers[upload.headers])
        return upload

    @property
    def name(self) -> str:
        return PurePath(self.filename).stem

    def choose(self, **choices: Any) -> None:
        afresh: dict[str, Any] = dict.fromkeys(
            COLUMN_OPTIONS if choices.keys() & set(_STRUCTURE) else ()
        )
        self.options = replace(self.options, **afresh | choices)
        self.reading = inspect_part_list(self.source, self.options, self.filename)

    def remember(self, answers: Answers) -> None:
        given = {
            option: json.loads(json.dumps(value))
            for option, value in asdict(self.options).items()
            if value is not None and option not in _NOT_REMEMBERED
        }
        answers.pop(self.headers, None)
        if given and self.reading.view.columns:
            answers[self.headers] = given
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
