"""Part lists that the reader takes back unchanged: the table's rows, and the templates."""

import csv
import io
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Any, Self

from robocell.part_lists.meaning.cells.counts_and_machines import centre_key, centres_in
from robocell.part_lists.meaning.words import SECONDS_IN
from robocell.part_lists.options import NONE, ROLES, ReadOptions
from robocell.part_lists.tables.table import clock_text
from robocell.problem.cell import MAX_MACHINES
from robocell.problem.model import Problem
from robocell.problem.part import Part
from robocell.problem.values import to_ms

PLAIN_COLUMNS = ("Part", "Time", "Quantity", "Machines", "Changeover")
# These stand in the first row of a route.
ORDER_COLUMNS = ("Order", "Quantity", "Due", "Release", "Priority")
COLUMNS = ("Order", "Part", "Step", "Operation", *PLAIN_COLUMNS[1:], "Family", *ORDER_COLUMNS[2:])

_TEMPLATE = (
    ("Part", "Time (s)", "Quantity", "Machines", "Changeover (s)"),
    ("Shaft", 95, 12, "", ""),
    ("Hub", 48, 20, "", ""),
    ("Housing", 240, 4, "", ""),
)
_TEMPLATE_HELP = (
    "The part's name or number.",
    "The machining time of one unit: 95, 2m 10s or 0:01:35.",
    "How many units to make.",
    "Optional. The machines that may run it, such as M1, M3. Empty means any.",
    "Optional. The time to set a machine up for this part.",
)


@dataclass(frozen=True)
class TableForm:
    """How parts are written into the editable table, and read back from it.

    A step has a row, or a row for each machine if their times differ. `names` are those of the
    machines, and `start` is the plan's. Every time states its unit.
    """

    names: tuple[str, ...] | None = None
    start: str | None = None
    unit: str = "s"
    setup_unit: str = "s"

    @classmethod
    def of(cls, problem: Problem, unit: str = "s", setup_unit: str = "s") -> Self:
        labels = problem.cell.labels[1:-1]
        keys = {centre_key(label) for label in labels}
        # A name such as "any" or "A, B" would not read back.
        is_safe = len(keys) == len(labels) and all(centres_in(x, keys) == (x,) for x in labels)
        start = problem.calendar.start
        names = labels if problem.cell.names and is_safe else None
        return cls(names, str(start) if start else None, unit, setup_unit)

    def rows(self, parts: Iterable[Part], also: Iterable[str] = ()) -> list[dict[str, str]]:
        """With the columns that the parts need, and those in `also`."""
        rows = [row for part in parts for row in self._rows_of(part)]
        needed = {*PLAIN_COLUMNS, *also, *(key for row in rows for key in row if row[key])}
        needed |= {"Operation"} if "Step" in needed else set()
        return [{key: row.get(key, "") for key in COLUMNS if key in needed} for row in rows]

    def options(self, columns: Sequence[str], answers: ReadOptions) -> ReadOptions:
        roles: dict[str, Any] = {
            f"{role}_column": label if label in columns else NONE for role, label in ROLES.items()
        }
        return replace(
            answers,
            names=self.names,
            start=self.start or answers.start,
            operations="route" if "Step" in columns else None,
            **roles,
        )

    def unchanged(self, read: Iterable[Part], earlier: Iterable[Part]) -> list[Part]:
        """The earlier parts where their rows were not edited. Rows cannot tell a route of one
        step from no route, and lose the spaces around a name."""
        by_name = {part.name.strip(): part for part in earlier}
        pairs = ((part, by_name.get(part.name, part)) for part in read)
        return [old if old == new or self._look_alike(old, new) else new for new, old in pairs]

    def _look_alike(self, *parts: Part) -> bool:
        first, second = (
            [[text.strip() for key, text in row.items() if key != "Step"] for row in rows]
            for rows in map(self._rows_of, parts)
        )
        return first == second and len({len(part.steps) for part in parts}) == 1

    def _rows_of(self, part: Part) -> list[dict[str, str]]:
        rows = []
        for number, step in enumerate(part.steps, 1):
            by_time = defaultdict(list)
            for machine, time in step.times_by_machine(MAX_MACHINES).items():
                by_time[time].append(self._machine(machine))
            rows += [
                {
                    "Part": part.name,
                    "Step": str(10 * number) if part.route or len(by_time) > 1 else "",
                    "Operation": step.name or "",
                    "Time": _time_text(time, self.unit),
                    "Machines": ", ".join(machines) if step.machines else "",
                    "Changeover": ""
                    if n or not step.setup
                    else _time_text(step.setup, self.setup_unit),
                    "Family": "" if n else step.family or "",
                }
                for n, (time, machines) in enumerate(by_time.items())
            ]
        rows[0] |= {
            "Order": part.order or "",
            "Quantity": str(part.quantity),
            "Due": "" if part.due is None else self._moment(part.due, is_due=True),
            "Release": self._moment(part.release, is_due=False) if part.release else "",
            "Priority": "" if part.priority == 1 else str(part.priority),
        }
        return rows

    def _machine(self, number: int) -> str:
        return (
            self.names[number - 1]
            if number <= len(self.names or ()) and self.names
            else f"M{number}"
        )

    def _moment(self, seconds: float, *, is_due: bool) -> str:
        if self.start:
            moment = datetime.fromisoformat(self.start) + timedelta(seconds=seconds)
            if 2000 < moment.year < 2098 and not moment.microsecond:
                if moment.time() == datetime.min.time():
                    return str(moment.date() - timedelta(days=is_due))
                return moment.isoformat(" ", "seconds" if moment.second else "minutes")
        return "-" * (seconds < 0) + clock_text(to_ms(abs(seconds)))


def _time_text(seconds: float, unit: str) -> str:
    ms = to_ms(seconds)
    for name in (unit, "s") if seconds < 3600 or unit != "s" else ():
        # With three decimals, 1.234 s could be taken for a number with a thousands mark.
        hundredths, rest = divmod(100 * ms, to_ms(SECONDS_IN[name]))
        if not rest and (name == unit or seconds < 3600):
            return f"{hundredths / 100:.12g} {name}"
    return clock_text(ms)


def template_csv(separator: str = ",") -> bytes:
    """Excel splits at semicolons wherever numbers have a decimal comma, so no cell has either."""
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(_TEMPLATE)
    return text.getvalue().encode("utf-8-sig")


def template_xlsx() -> bytes:
    import xlsxwriter

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Parts")
        # Text columns keep a name such as 007 and a list such as 1,3 as they are typed.
        as_text = book.add_format({"num_format": "@"})
        for column, help_text in enumerate(_TEMPLATE_HELP):
            sheet.set_column(column, column, 18, as_text if column in (0, 3) else None)
            sheet.write_comment(0, column, help_text)
        sheet.write_row(0, 0, _TEMPLATE[0], book.add_format({"bold": True, "bottom": 1}))
        for row, cells in enumerate(_TEMPLATE[1:], 1):
            sheet.write_row(row, 0, cells)
        sheet.freeze_panes(1, 0)
    return file.getvalue()
