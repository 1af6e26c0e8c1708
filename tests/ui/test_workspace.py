"""The dashboard's state, without a browser."""

import threading

import pytest

from robocell import Cell, InputError, Part
from robocell.problem.cell import ring_travel
from robocell.storage.scenario import read_scenario, scenario_bytes
from robocell.ui.state.cell_form import CellForm
from robocell.ui.state.pins import new_pins
from robocell.ui.state.samples import APPENDIX_A, SAMPLES, load_sample
from robocell.ui.state.workspace import Workspace
from tests.brute_force import optimum


@pytest.fixture
def workspace():
    space = Workspace()
    space.open(load_sample(APPENDIX_A))
    yield space
    space.close()


def solved(workspace):
    run = workspace.current_run()
    assert run.batch.wait(120)
    return run


@pytest.mark.parametrize("name", SAMPLES)
def test_every_sample_reads_back_from_its_table(name, workspace):
    workspace.open(load_sample(name))
    problem = workspace.problem
    workspace.read_table()
    assert (workspace.problem, workspace.table.error) == (problem, None)
    assert CellForm.of(problem.cell).cell() == problem.cell
    assert ("invented" in name) == (name != APPENDIX_A)


def test_a_quick_lot_follows_its_inputs_and_solves_only_what_changed(workspace):
    first = solved(workspace)
    workspace.tune(start_temperature=5)
    second = solved(workspace)
    assert second.results["anneal"] is first.results["anneal"]
    assert second.results["paper"] is not first.results["paper"]
    workspace.change_cell(epsilon=2)
    assert solved(workspace).results["anneal"].makespan == optimum(workspace.problem) == 60


def test_a_slow_run_goes_stale_and_is_left_out_of_the_scenario(workspace):
    workspace.tune(time_limit=30)
    run = solved(workspace)
    workspace.change_cell(delta=2)
    assert workspace.current_run() is run
    assert not run.matches(workspace.problem, workspace.tuning)
    assert workspace.scenario().results == ()


def test_the_tuned_annealing_stands_in_for_a_method_that_does_not_apply(workspace):
    workspace.tune(methods=["lpt", "paper"])
    workspace.change_cell(grippers=2)
    run = solved(workspace)
    assert run.methods == ["lpt", "anneal"]
    assert "a dual gripper" in run.standing("paper")


def test_the_temperature_sliders_drive_the_tuned_annealing_unless_it_is_automatic(workspace):
    workspace.tune(start_temperature=7)
    assert workspace.tuning.settings_for("anneal").cooling is None
    workspace.tune(automatic=False)
    assert workspace.tuning.settings_for("anneal").cooling == (7, 0.99, 0.01)


def test_a_bad_cell_in_the_table_keeps_both_the_table_and_the_lot(workspace):
    problem = workspace.problem
    workspace.table.rows.loc[1, "Time"] = "-4"
    workspace.read_table()
    assert '"-4"' in workspace.table.error
    assert (workspace.problem, workspace.table.rows.loc[1, "Time"]) == (problem, "-4")


def test_a_part_for_a_missing_machine_joins_the_lot_once_the_machine_exists(workspace):
    workspace.table.rows.loc[0, "Machines"] = "M3"
    workspace.read_table()
    assert "it needs M3" in workspace.table.error
    workspace.change_cell(machines=3)
    assert (workspace.table.error, workspace.problem.parts[0]) == (None, Part("1", 6, machines=[3]))
    with pytest.raises(InputError, match="it needs M3"):
        workspace.change_cell(machines=2)
    assert workspace.form.machines == 3


def test_the_users_own_times_outlast_a_change_of_layout(workspace):
    workspace.change_cell(layout="ring")
    workspace.change_cell(layout="own")
    assert workspace.problem.cell.travel == ring_travel(2, 1)
    workspace.change_cell(travel={**workspace.form.travel, ("M1", "M2"): 9})
    workspace.change_cell(layout="rail")
    assert workspace.problem.cell == Cell(1, 1)
    workspace.change_cell(layout="own", machines=3)
    assert workspace.problem.cell.travel[1][2] == 9


def test_a_scenario_reopens_without_solving_again(workspace):
    workspace.tune(seed=9, cooling_ratio=0.9)
    before, other = solved(workspace), Workspace()
    other.open(read_scenario(scenario_bytes(workspace.scenario()), "unnamed"))
    assert (other.name, other.problem, other.tuning) == (APPENDIX_A, before.problem, before.tuning)
    assert other.current_run().batch.total == 0
    assert other.current_run().results["paper"].history == before.results["paper"].history


def test_a_run_is_pinned_once(workspace):
    pins = new_pins(solved(workspace), "lot", [])
    assert [pin.label for pin in pins] == ["#1 Paper's annealing", "#2 Tuned annealing"]
    workspace.tune(cooling_ratio=0.9)
    (newer,) = new_pins(solved(workspace), "lot", pins)
    assert (newer.number, newer.row()["Cooling"]) == (3, "100 s ×0.9 to 0.01 s")


def test_lpt_is_there_while_the_solver_compiles(workspace, monkeypatch):
    begun, compiled = threading.Event(), threading.Event()
    monkeypatch.setattr("robocell.ui.state.run._LOADING_SECONDS", -1)
    monkeypatch.setattr(
        "robocell.ui.state.run.compile_for", lambda *_: (begun.set(), compiled.wait(120))
    )
    run = workspace.current_run()
    assert begun.wait(120)
    assert (run.finished, run.is_compiling, run.standing("paper")) == (
        [run.baseline],
        True,
        "Compiling…",
    )
    compiled.set()
    assert len(solved(workspace).finished) == 3
