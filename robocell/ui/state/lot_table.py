"""The lot as the table under Parts holds it."""

from dataclasses import dataclass, field, replace
from typing import Any, Self

import pandas as pd

from robocell.part_lists import Reading, ReadOptions, TableForm, inspect_part_list
from robocell.part_lists.writing import COLUMNS, ORDER_COLUMNS, PLAIN_COLUMNS
from robocell.problem.errors import InputError
from robocell.problem.model import Problem
from robocell.problem.part import Part
from robocell.ui.state.renaming import state_for
from robocell.ui.state.sheet import Sheet
from robocell.ui.state.starts import starting_at


@dataclass
class LotTable(Sheet):
    """`options` are the user's answers about the table, and `caveats` what the lot's file had
    to say about every plan of it. The rows stand for `parts`, as `form` writes them."""

    options: ReadOptions = field(default_factory=lambda: ReadOptions(unit="s", setup_unit="s"))
    caveats: tuple[str, ...] = ()
    reading: Reading | None = None
    parts: tuple[Part, ...] = ()
    form: TableForm = field(default_factory=TableForm)

    @classmethod
    def of(cls, problem: Problem, source: Reading | None = None) -> Self:
        """Times are shown in the units of the list that they came from."""
        table = cls(pd.DataFrame())
        if source:
            unit, setup_unit = source.table_units()
            table.options = ReadOptions(unit=unit, setup_unit=setup_unit)
            table.caveats = source.caveats
        table.follow(problem)
        return table

    def _form_for(self, problem: Problem) -> TableForm:
        units = (self.options.unit or "s", self.options.setup_unit or "s")
        return TableForm.of(problem, *units)

    def follow(self, problem: Problem) -> None:
        """Writes the rows afresh if another page has changed what they stand for. Rows with an
        error are the user's unfinished work, and stay."""
        form = self._form_for(problem)
        if (self.parts, self.form) != (problem.parts, form) and not self.error:
            self.parts, self.form = tuple(problem.parts), form
            self.redraw(pd.DataFrame(form.rows(problem.parts, also=self.rows.columns)))

    def show_columns(self, wanted: set[str]) -> None:
        """A column that holds something stays."""
        filled = {column for column in self.rows if (self.rows[column] != "").any()}
        shown = [c for c in COLUMNS if c in {*PLAIN_COLUMNS, *wanted, *filled}]
        self.redraw(self.rows.reindex(columns=shown, fill_value=""))

    def keep_orders(self, before: pd.DataFrame) -> None:
        """The quantity and dates stand in a route's first row, and must outlive that step."""
        if len(self.rows) >= len(before) or "Step" not in self.rows:
            return
        columns = [column for column in ORDER_COLUMNS if column in self.rows]
        earlier = before.drop_duplicates("Part").set_index("Part")[columns]
        is_stated = (self.rows[columns] != "").any(axis=1).groupby(self.rows["Part"]).any()
        rows = self.rows.copy()
        for index, name in rows["Part"].drop_duplicates().items():
            if name in earlier.index and not is_stated[name]:
                rows.loc[rows.index == index, columns] = earlier.loc[[name]].to_numpy()
        if not rows.equals(self.rows):
            self.redraw(rows)

    def choose(self, **options: Any) -> None:
        self.options = replace(self.options, **options)
        self.redraw(self.rows)

    def read(self, problem: Problem) -> Problem:
        """The problem with the table's parts. A table with an error leaves it as it was."""
        if not self.error and self.parts != problem.parts:
            self.follow(problem)
        form = self._form_for(problem)
        options = form.options(list(self.rows.columns), self.options)
        self.reading = inspect_part_list(self.rows, options, is_typed=True)
        self.error = self.reading.error
        if self.error:
            return problem
        try:
            parts = form.unchanged(self.reading.parts, problem.parts)
            calendar = starting_at(problem.calendar, options.start)
            problem = Problem(parts, problem.cell, calendar, state_for(parts, problem))
        except InputError as error:
            self.error = str(error)
            return problem
        self.options = replace(self.options, start=None)
        self.parts, self.form = tuple(problem.parts), self._form_for(problem)
        return problem
