"""A lot at one moment, as it is saved and as Undo brings it back."""

import json
from dataclasses import asdict, dataclass, field, fields, replace
from typing import Self

import pandas as pd

from robocell.part_lists import ReadOptions
from robocell.problem.documents import Document
from robocell.problem.errors import InputError
from robocell.problem.model import Problem
from robocell.schedule.findings import describe_lot
from robocell.schedule.result import Progress, Result
from robocell.solvers.settings import Settings
from robocell.solvers.tuning import Tuning
from robocell.storage.scenario import Scenario, read_scenario, scenario_bytes
from robocell.storage.store import Packed
from robocell.ui.state.cell_form import CellForm
from robocell.ui.state.lot_table import LotTable
from robocell.ui.state.pins import Pin


@dataclass(frozen=True)
class Version:
    """Versions that differ only in their results are equal: solving is no edit."""

    problem: Problem
    tuning: Tuning
    pins: tuple[Pin, ...] = ()
    # What the user entered that the problem does not hold. See `typed_into`.
    typed: Document = field(default_factory=dict)
    results: tuple[Result, ...] = field(default=(), compare=False)

    def packed(self, name: str) -> Packed:
        scenario = scenario_bytes(Scenario(name, self.problem, self.tuning, self.results))
        pins = [pin._asdict() | {"settings": asdict(pin.settings)} for pin in self.pins]
        return Packed.of(describe_lot(self.problem), scenario, {"pins": pins, "typed": self.typed})

    @classmethod
    def of(cls, packed: Packed) -> Self:
        """A schedule that fails the checker is left out, and so is solved again."""
        data, extras = packed.unpacked()
        try:
            scenario = read_scenario(data, "")
        except InputError:
            scenario = read_scenario(json.dumps(json.loads(data) | {"results": []}).encode(), "")
        pins = tuple(map(_read_pin, extras["pins"]))
        return cls(scenario.problem, scenario.tuning, pins, extras["typed"], scenario.results)

    def with_results(self, results: tuple[Result, ...]) -> Self:
        """They join those of other methods. With nothing new, it is the very same version."""
        if all(result in self.results for result in results):
            return self
        by_method = {result.method: result for result in (*self.results, *results)}
        return replace(self, results=tuple(by_method.values()))

    def table(self) -> LotTable:
        known = {option.name for option in fields(ReadOptions)}
        options = {k: v for k, v in self.typed["options"].items() if k in known}
        table = LotTable(pd.DataFrame(), options=ReadOptions(**options))
        table.caveats = tuple(self.typed["caveats"])
        table.follow(self.problem)
        if self.typed["rows"] is not None:
            table.redraw(pd.DataFrame(self.typed["rows"], dtype=str))
            table.read(self.problem)
        return table

    def form(self) -> CellForm:
        form = CellForm.of(self.problem.cell)
        travel = {(a, b): time for a, b, time in self.typed["travel"]}
        handling = {**self.typed["handling"], **form.handling}
        return replace(form, handling=handling, travel={**travel, **form.travel})


def typed_into(table: LotTable, form: CellForm) -> Document:
    """The table's units and unfinished rows, and the cell's times that are switched off."""
    is_unfinished = table.error or (table.reading and table.reading.left_out)
    return {
        "options": {name: value for name, value in asdict(table.options).items() if value},
        "caveats": list(table.caveats),
        "rows": table.rows.to_dict("list") if is_unfinished else None,
        "handling": dict(form.handling),
        "travel": [[a, b, time] for (a, b), time in form.travel.items()],
    }


def _read_pin(entry: Document) -> Pin:
    history = tuple(map(Progress._make, entry["history"]))
    return Pin(**entry)._replace(settings=Settings(**entry["settings"]), history=history)
