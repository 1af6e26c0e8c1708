"""Everything that one visitor has entered and solved. Pages read it, and controls change it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Generic, TypeVar

from robocell.analysis.batch import Batch
from robocell.problem.model import Problem
from robocell.problem.part import Part
from robocell.solvers.tuning import Tuning
from robocell.storage.scenario import Scenario
from robocell.ui.state.cell_form import CellForm, travel_by_name
from robocell.ui.state.lot_table import LotTable
from robocell.ui.state.pins import Pin
from robocell.ui.state.run import Run, is_paper_quick
from robocell.ui.state.samples import FIRST_SAMPLE, load_sample
from robocell.ui.state.sheet import Sheet as Sheet
from robocell.ui.state.upload import Answers, Upload

T = TypeVar("T")

_LOTS_SET_ASIDE = 3
_QUICK_UNITS = 1000
_QUICK_EXACT_UNITS = 12
_QUICK_TIME_LIMIT = 2.0


@dataclass(frozen=True)
class Job(Generic[T]):
    """A batch, and the inputs that it was started from."""

    batch: Batch[T]
    inputs: tuple[Any, ...]


@dataclass
class Workspace:
    name: str = field(init=False)
    problem: Problem = field(init=False)
    form: CellForm = field(init=False)
    # The sample that the parts are, for as long as they are not edited.
    sample: str | None = FIRST_SAMPLE
    set_aside: list[Scenario] = field(default_factory=list)
    tuning: Tuning = field(default_factory=Tuning)
    table: LotTable = field(init=False)
    matrix: Sheet | None = None
    upload: Upload | None = None
    # JSON values that stay with the visitor, whichever lot is open.
    remembered: dict[str, Any] = field(default_factory=dict)
    pins: list[Pin] = field(default_factory=list)
    jobs: dict[str, Job[Any]] = field(default_factory=dict)
    # The state of controls that only choose what is shown, by key.
    view: dict[str, Any] = field(default_factory=dict)
    _run: Run | None = None

    def __post_init__(self) -> None:
        self.open_sample(FIRST_SAMPLE)

    @property
    def answers(self) -> Answers:
        """What the user answered about earlier files, by their headers."""
        answers: Answers = self.remembered.setdefault("answers", {})
        return answers

    def open_sample(self, name: str) -> None:
        """The solver's settings stay."""
        self.open(load_sample(name)._replace(tuning=self.tuning))
        self.sample = name

    def open(self, scenario: Scenario) -> None:
        self.form, self.matrix = CellForm.of(scenario.problem.cell), None
        self.tuning = scenario.tuning
        self._replace_lot(scenario.name, scenario.problem)
        if scenario.results:
            self._run = Run(self.problem, self.tuning, {r.method: r for r in scenario.results})

    def scenario(self) -> Scenario:
        """Only results that match the inputs are part of it."""
        results = self._run.results_valid_for(self.problem, self.tuning) if self._run else {}
        return Scenario(self.name, self.problem, self.tuning, tuple(results.values()))

    def use_parts(self, name: str, parts: Sequence[Part]) -> None:
        self._replace_lot(name, replace(self.problem, parts=parts))

    def use_upload(self, upload: Upload) -> None:
        """The cell takes the machines that the list names."""
        problem = upload.problem(self.problem)
        if problem.cell != self.problem.cell:
            self.form, self.matrix = CellForm.of(problem.cell), None
        self._replace_lot(upload.name, problem)
        self.table = LotTable.of(problem, upload.reading)
        upload.remember(self.answers)

    def _replace_lot(self, name: str, problem: Problem) -> None:
        """The user's own lot is set aside, so that replacing it by mistake loses nothing."""
        if self._run:
            self._run.batch.stop()
        if self.sample is None:
            self.set_aside.insert(0, Scenario(self.name, self.problem, self.tuning))
        self.set_aside = [lot for lot in self.set_aside if lot.problem != problem][:_LOTS_SET_ASIDE]
        self.name, self.problem, self._run, self.upload = name, problem, None, None
        self.table, self.sample = LotTable.of(problem), None
        self.view.pop("window", None)

    def read_table(self) -> None:
        """A table with an error leaves the lot as it was."""
        problem = self.table.read(self.problem)
        if self.sample and (self.table.error or problem != self.problem):
            self.name, self.sample = f"{self.name}, edited", None
        self.problem = problem

    def change_cell(self, **changes: Any) -> None:
        if changes.get("layout") == "own" and not self.form.travel:
            changes["travel"] = travel_by_name(self.problem.cell)
        form = replace(self.form, **changes)
        self.problem, self.form = replace(self.problem, cell=form.cell()), form
        if changes.keys() & {"layout", "machines"}:
            self.matrix = None
        if self.table.error:
            self.read_table()

    def tune(self, **changes: Any) -> None:
        self.tuning = replace(self.tuning, **changes)

    @property
    def is_quick(self) -> bool:
        """Whether a run is short enough to follow the sliders."""
        tuning, units = self.tuning, self.problem.units
        paper_runs = "paper" in tuning.methods and not (
            self._run and "paper" in self._run.obstacles
        )
        return (
            units <= _QUICK_UNITS
            and (tuning.time_limit or float("inf")) <= _QUICK_TIME_LIMIT
            and (not paper_runs or is_paper_quick(self.problem, tuning))
            and ("exact" not in tuning.methods or units <= _QUICK_EXACT_UNITS)
        )

    def current_run(self) -> Run:
        """Solves a new lot, and whatever has changed if that is quick. Otherwise it is stale."""
        if self._run is None:
            return self.start_run()
        if self._run.matches(self.problem, self.tuning):
            return self._run
        kept = self._run.results_valid_for(self.problem, self.tuning)
        if self.is_quick or {*self.tuning.methods} - {*self._run.obstacles} <= kept.keys():
            return self.start_run(keep=True)
        return self._run

    def start_run(self, keep: bool = False) -> Run:
        kept = {}
        if self._run:
            self._run.batch.stop()
            kept = self._run.results_valid_for(self.problem, self.tuning)
        self._run = Run(self.problem, self.tuning, kept if keep else {})
        return self._run

    def start_job(
        self, name: str, start: Callable[..., Batch[Any]], inputs: tuple[Any, ...]
    ) -> None:
        batch = start(*inputs)
        if name in self.jobs:
            self.jobs[name].batch.stop()
        self.jobs[name] = Job(batch, inputs)

    def close(self) -> None:
        for work in (self._run, *self.jobs.values()):
            if work:
                work.batch.stop()
