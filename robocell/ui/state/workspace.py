"""Everything that one tab has entered and solved. Pages read it, and controls change it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Generic, TypeVar

from robocell.analysis.batch import Batch
from robocell.analysis.new_plan import following
from robocell.problem.model import Problem
from robocell.schedule.caveats import caveats_of
from robocell.schedule.result import Result, best_of
from robocell.solvers.settings import RANDOM
from robocell.solvers.tuning import Tuning
from robocell.storage.scenario import Scenario
from robocell.ui.state.cell_form import CellForm, travel_by_name
from robocell.ui.state.lot_table import LotTable
from robocell.ui.state.pins import Pin
from robocell.ui.state.run import Run, is_paper_quick, line_up
from robocell.ui.state.samples import FIRST_SAMPLE, load_sample, sample_at
from robocell.ui.state.sheet import Sheet
from robocell.ui.state.shelf import OpenLot, Shelf
from robocell.ui.state.upload import Answers, Upload
from robocell.ui.state.version import Version, typed_into

T = TypeVar("T")

_QUICK_UNITS = 1000
_QUICK_EXACT_UNITS = 12
_QUICK_TIME_LIMIT = 2.0


@dataclass(frozen=True)
class Job(Generic[T]):
    """A batch, and the inputs that it was started from."""

    batch: Batch[T]
    inputs: tuple[Any, ...]


@dataclass(eq=False)
class Workspace:
    shelf: Shelf = field(default_factory=Shelf)
    problem: Problem = field(init=False)
    form: CellForm = field(init=False)
    tuning: Tuning = field(default_factory=lambda: Tuning(neighbourhood=RANDOM))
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
    def name(self) -> str:
        return self.shelf.lot.name

    @property
    def answers(self) -> Answers:
        """What the user answered about earlier files, by their headers."""
        answers: Answers = self.remembered.setdefault("answers", {})
        return answers

    def scenario(self) -> Scenario:
        """Only results that match the inputs are part of it."""
        problem, tuning = self.problem, self.tuning
        return Scenario(self.name, problem, tuning, self._results_for(problem, tuning))

    def open_sample(self, name: str) -> None:
        """The solver's settings stay."""
        self._begin(load_sample(name)._replace(name=name, tuning=self.tuning), sample=name)

    def open(self, scenario: Scenario) -> None:
        """As a new lot, beside the one that was open."""
        self._begin(scenario)

    def branch(self, scenario: Scenario) -> None:
        """A new lot that was made from this one, and keeps its units and its file's warnings."""
        table = LotTable(
            self.table.rows[:0], options=self.table.options, caveats=self.table.caveats
        )
        table.follow(scenario.problem)
        self._begin(scenario, self.form, table)

    def use_upload(self, upload: Upload) -> None:
        """The cell takes the machines that the list names."""
        problem = upload.problem(self.problem)
        form = self.form if problem.cell == self.problem.cell else None
        table = LotTable.of(problem, upload.reading)
        self._begin(Scenario(upload.name, problem, self.tuning), form, table)
        upload.remember(self.answers)

    def reopen(self, address: str) -> None:
        """A sample, or one of this visitor's lots."""
        with self.shelf.lock:
            if sample := sample_at(address):
                self.open_sample(sample)
            elif address != self.shelf.lot.id:
                self.save()
                self._turn_to(self.shelf.fetch(address))

    def delete(self, lot_id: str) -> None:
        with self.shelf.lock:
            self.shelf.store.delete(self.shelf.visitor, lot_id)
            if lot_id == self.shelf.lot.id:
                self.open_sample(FIRST_SAMPLE)

    def undo(self, back: bool = True) -> None:
        """Or redo. A change from elsewhere is shown first, and so is never undone unseen."""
        with self.shelf.lock:
            if not self.keep_up() and self.shelf.can_step(back):
                self._go_to_version(self.shelf.step(back))

    def save(self) -> None:
        """Whatever differs from the last time is one edit."""
        with self.shelf.lock:
            self.shelf.take(self._version())
            self.shelf.write()

    def save_results(self) -> None:
        """From any thread: it does not read inputs that a page may be changing."""
        if self.shelf.lock.acquire(blocking=False):
            try:
                self.shelf.take_results(self._results_for)
                self.shelf.write()
            finally:
                self.shelf.lock.release()

    def keep_up(self) -> bool:
        """Saves, and says whether the lot has followed a change that was made elsewhere."""
        with self.shelf.lock:
            self.save()
            if newer := self.shelf.look_around(self.remembered):
                self._go_to_version(newer)
            return newer is not None

    def _begin(
        self,
        scenario: Scenario,
        form: CellForm | None = None,
        table: LotTable | None = None,
        sample: str | None = None,
    ) -> None:
        """The pins come along, so that runs of two lots can be compared."""
        name, problem, tuning, results = scenario
        form, table = form or CellForm.of(problem.cell), table or LotTable.of(problem)
        table.caveats = table.caveats or caveats_of(results)
        version = Version(problem, tuning, tuple(self.pins), typed_into(table, form), results)
        self._turn_to(OpenLot(name, version, version, sample), table)

    def _turn_to(self, lot: OpenLot, table: LotTable | None = None) -> None:
        with self.shelf.lock:
            if hasattr(self, "problem"):
                self.save()
            self._show(lot, table)
            self.use_results(lot.version.results)
            self.upload = None
            self.view.pop("window", None)

    def _go_to_version(self, lot: OpenLot) -> None:
        """Without saved results for every method, it is like any other change of the inputs."""
        self._show(lot)
        methods, _ = line_up(self.problem, self.tuning)
        if {*methods} <= {result.method for result in lot.version.results}:
            self.use_results(lot.version.results)

    def _show(self, lot: OpenLot, table: LotTable | None = None) -> None:
        version = lot.version
        self.table, self.form, self.matrix = table or version.table(), version.form(), None
        self.problem, self.tuning, self.pins = version.problem, version.tuning, list(version.pins)
        # Being read back is no edit, whatever that makes of the table.
        lot.version = replace(version, typed=typed_into(self.table, self.form))
        if lot.base is version:
            lot.base = lot.version
        self.shelf.turn_to(lot)

    def use_results(self, results: Sequence[Result]) -> None:
        if self._run:
            self._run.batch.stop()
        self._run = None
        if results:
            self.problem = following(self.problem, best_of(results))
            self._run = Run(
                self.problem, self.tuning, {r.method: r for r in results}, self.table.caveats
            )

    def _version(self) -> Version:
        _, problem, tuning, results = self.scenario()
        typed = typed_into(self.table, self.form)
        return Version(problem, tuning, tuple(self.pins), typed, results)

    def _results_for(self, problem: Problem, tuning: Tuning) -> tuple[Result, ...]:
        run = self._run
        return tuple(run.results_valid_for(problem, tuning).values()) if run else ()

    def read_table(self) -> None:
        """A table with an error leaves the lot as it was."""
        self.problem = self.table.read(self.problem)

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
        if self.is_quick or {*line_up(self.problem, self.tuning)[0]} <= kept.keys():
            return self.start_run(keep=True)
        return self._run

    def start_run(self, keep: bool = False) -> Run:
        kept = {}
        if self._run:
            self._run.batch.stop()
            kept = self._run.results_valid_for(self.problem, self.tuning)
        self._run = Run(self.problem, self.tuning, kept if keep else {}, self.table.caveats)
        return self._run

    def start_job(
        self, name: str, start: Callable[..., Batch[Any]], inputs: tuple[Any, ...]
    ) -> None:
        batch = start(*inputs)
        if name in self.jobs:
            self.jobs[name].batch.stop()
        self.jobs[name] = Job(batch, inputs)

    def close(self, patience: float = 0) -> None:
        """Searches stop. What they have found within `patience` seconds is saved."""
        for work in (self._run, *self.jobs.values()):
            if work:
                work.batch.stop()
        if self._run and not self._run.batch.error:
            self._run.batch.wait(patience)
        self.save_results()
