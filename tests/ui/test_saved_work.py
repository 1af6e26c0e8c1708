"""Saving, reopening and undoing, as tabs and servers do it, without a browser."""

import json
import shutil
import threading
from dataclasses import replace

import pytest

from robocell import Calendar, Downtime, Part
from robocell.storage.database import FILE_NAMES
from robocell.storage.scenario import Scenario, read_scenario
from robocell.storage.store import Packed, Store
from robocell.ui.state.pins import new_pins
from robocell.ui.state.samples import APPENDIX_A, FIRST_SAMPLE, SAMPLES, sample_address
from robocell.ui.state.tabs import Tabs
from robocell.ui.state.upload import Upload
from tests.storage.test_scenario import SCENARIO_V2
from tests.ui.test_workspace import solved

# It stands for what users have saved, and is never regenerated or edited.
SAVED_WORK_V1 = SCENARIO_V2.with_name("saved_work_v1.sqlite")
MANY_PARTS = [Part(f"part {n * 7919}", n + 1) for n in range(2000)]


def begin_lot(workspace, name, parts):
    workspace.branch(Scenario(name, replace(workspace.problem, parts=parts), workspace.tuning))


@pytest.fixture
def server(tmp_path):
    """Each call starts another on the same folder."""
    return lambda: Tabs(Store(tmp_path))


def visit(tabs, address=None, visitor="ann", tab=None):
    tab = tab or f"tab {len(tabs.connected)}"
    tabs.connected.add(tab)
    workspace = tabs.workspace_for(tab, visitor, address)
    workspace.keep_up()
    return workspace


def own_lot(tabs, **who):
    workspace = visit(tabs, **who)
    begin_lot(workspace, "mine", [Part("hub", 50, 2), Part("cap", 20)])
    workspace.keep_up()
    return workspace


def edit(workspace, **changes):
    workspace.change_cell(**changes)
    workspace.keep_up()


def names(workspace):
    workspace.keep_up()
    return [lot.name for lot in workspace.shelf.desk.lots]


def test_a_restart_brings_back_the_lot_with_its_settings_pins_and_results(server):
    before = visit(server())
    before.use_upload(Upload.of("jobs.csv", b"Part,Time (min)\nhub,7.5", before.problem, {}))
    before.change_cell(layout="own")
    before.change_cell(layout="rail", travel={("M1", "M2"): 9})
    before.tune(seed=4)
    before.pins = new_pins(run := solved(before), "jobs", [])
    before.remembered["answers"] = {"headers": {"unit": "min"}}
    before.keep_up()

    after = visit(server())
    assert after.scenario()[:3] == before.scenario()[:3]
    assert (after.pins, after.remembered) == (before.pins, before.remembered)
    assert (after.table.rows.loc[0, "Time"], after.form.travel["M1", "M2"]) == ("7.5 min", 9)
    assert after.current_run().batch.total == 0
    assert after.current_run().results["paper"].to_dict() == run.results["paper"].to_dict()
    assert new_pins(after.current_run(), "jobs", after.pins) == []
    assert after.shelf.entry == before.shelf.entry


def test_a_store_of_format_1_opens_whole(server, tmp_path):
    for name in FILE_NAMES:
        shutil.copy(SAVED_WORK_V1, tmp_path / name)
    workspace = visit(server())
    assert names(workspace) == ["Gehäuse", f"{APPENDIX_A}, edited", "Re-planned at 06:03"]
    assert (workspace.shelf.news, workspace.answers) == ([], {"headers": {"unit": "min"}})
    assert workspace.problem.parts == (Part("hub", 450), Part("cap", 120))
    assert workspace.table.rows["Time"].tolist() == ["7.5 min", "soon"]
    assert (workspace.form.epsilon, workspace.form.travel["M1", "M2"]) == (4, 9)
    (pin,) = workspace.pins
    assert (pin.row()["Makespan"], pin.settings.iterations, pin.history[-1].best) == (
        "472 s",
        40,
        472,
    )
    assert [result.makespan for result in workspace.scenario().results] == [472, 472]
    workspace.undo()
    workspace.undo()
    assert (workspace.form.epsilon, workspace.pins, workspace.table.error) == (1, [], None)
    workspace.reopen(workspace.shelf.desk.lots[-1].id)
    replanned = read_scenario(SCENARIO_V2.read_bytes(), "")
    assert workspace.scenario()[:3] == replanned[:3]
    assert workspace.scenario().results[-1].to_dict() == replanned.results[-1].to_dict()


def test_a_calendar_and_a_table_with_an_error_are_kept(server):
    before = own_lot(server())
    calendar = Calendar("2027-03-01T06:00", [(0, 3600)], tray=4, downtime=[Downtime(1, 5, 9)])
    before.problem = replace(before.problem, calendar=calendar)
    before.table.rows.loc[1, "Time"] = "soon"
    before.read_table()
    before.keep_up()
    after = visit(server())
    assert (after.problem, after.table.rows.loc[1, "Time"]) == (before.problem, "soon")
    assert '"soon"' in after.table.error


def test_a_sample_is_saved_only_once_it_is_changed_and_replaces_nothing(server):
    workspace = own_lot(server())
    for name in SAMPLES:
        workspace.reopen(sample_address(name))
        assert (workspace.name, names(workspace)) == (name, ["mine"])
    workspace.open_sample(APPENDIX_A)
    solved(workspace)
    assert (names(workspace), visit(server()).name) == (["mine"], APPENDIX_A)
    workspace.change_cell(epsilon=2)
    begin_lot(workspace, "mine", [Part("other", 5)])
    assert names(workspace) == ["mine (2)", f"{APPENDIX_A}, edited", "mine"]
    workspace.reopen(workspace.shelf.desk.lots[1].id)
    workspace.undo()
    assert workspace.problem.cell.epsilon == 1


def test_undo_and_redo_outlast_a_restart_and_bring_the_results_back(server):
    before = own_lot(server())
    first = solved(before).results["paper"]
    before.keep_up()
    edit(before, epsilon=7)
    edit(before, machines=3)
    after = visit(server())
    after.undo()
    after.undo()
    assert (after.problem, after.current_run().results["paper"].seconds) == (
        first.problem,
        first.seconds,
    )
    after.undo()
    after.undo(back=False)
    assert (after.form.epsilon, after.form.machines) == (7, 2)
    edit(after, delta=9)
    assert (after.shelf.can_step(back=True), after.shelf.can_step(back=False)) == (True, False)


def test_a_search_that_ends_with_no_page_open_is_saved(server):
    tabs, is_saved = server(), threading.Event()
    workspace, replace_version = own_lot(tabs), tabs.store.replace_version
    solved(workspace)
    tabs.store.replace_version = lambda *what: (replace_version(*what), is_saved.set())
    with tabs.saving_results():
        assert is_saved.wait(120)
        assert len(visit(server()).scenario().results) == 3


@pytest.mark.parametrize("servers", [1, 2])
def test_two_tabs_never_overwrite_each_other(server, servers):
    first = own_lot(tabs := server())
    second = visit(tabs if servers == 1 else server(), first.shelf.lot.address)
    edit(first, epsilon=7)
    second.undo()
    assert (second.form.epsilon, "was changed in another tab" in second.shelf.news[0]) == (7, True)

    edit(first, epsilon=8)
    edit(second, delta=9)
    assert 'saved as "mine (copy)"' in second.shelf.news[1]
    cells = [visit(server(), tab.shelf.lot.address).problem.cell for tab in (first, second)]
    assert [(cell.epsilon, cell.delta) for cell in cells] == [(8, 3), (7, 9)]
    assert (names(first), first.shelf.news) == (["mine (copy)", "mine"], [])


def test_a_lot_that_is_deleted_elsewhere_returns_only_if_it_is_changed(server):
    first = own_lot(tabs := server())
    second = visit(tabs)
    first.delete(first.shelf.lot.id)
    solved(second)
    assert (first.name, names(second), len(second.shelf.news)) == (FIRST_SAMPLE, [], 1)
    edit(second, delta=9)
    assert names(first) == ["mine"]


def test_a_reload_finds_its_workspace_and_another_visitor_does_not(server):
    first = own_lot(tabs := server(), tab="first")
    address = first.shelf.lot.address
    tabs.connected.clear()
    other = visit(tabs, address, "bob")
    assert (other.name, names(other)) == (FIRST_SAMPLE, [])
    assert "from another browser" in other.shelf.news[0]
    assert visit(tabs, address) is first
    assert tabs.workspace_for("first", "ann", address, held=first) is not first


def test_browsers_without_cookies_share_nothing_and_save_nothing(server, tmp_path):
    first = own_lot(tabs := server(), visitor=None)
    tabs.connected.clear()
    assert visit(tabs, first.shelf.lot.address, None).name == FIRST_SAMPLE
    assert (names(first), list(tmp_path.iterdir())) == (["mine"], [])


def test_without_saving_lots_last_for_as_long_as_the_server():
    own_lot(tabs := Tabs(None))
    assert (visit(tabs).name, names(visit(tabs, visitor="bob"))) == ("mine", [])


def test_a_workspace_that_had_to_make_room_loses_nothing(server, monkeypatch):
    monkeypatch.setattr("robocell.ui.state.tabs.MOST_WORKSPACES", 1)
    first = own_lot(tabs := server())
    tabs.connected.clear()
    visit(tabs, visitor="bob")
    again = visit(tabs)
    assert (again is first, again.problem) == (False, first.problem)


def test_work_waits_while_the_disk_is_full(server, full_disk):
    workspace = own_lot(server())
    with full_disk():
        begin_lot(workspace, "large", MANY_PARTS)
        workspace.open_sample(APPENDIX_A)
        assert (names(workspace), "the disk is full" in workspace.shelf.trouble) == (["mine"], True)
        workspace.reopen(workspace.shelf.waiting[0].id)
        edit(workspace, epsilon=7)
        workspace.open_sample(APPENDIX_A)
    assert (names(workspace), workspace.shelf.trouble) == (["large", "mine"], None)
    large = visit(server(), workspace.shelf.desk.lots[0].id).problem
    assert (large.units, large.cell.epsilon) == (2000, 7)


def test_a_folder_that_cannot_be_used_leaves_the_dashboard_working(tmp_path):
    (tmp_path / "taken").write_text("")
    workspace = own_lot(Tabs(Store(tmp_path / "taken")))
    assert (workspace.name, "a file has that name" in workspace.shelf.trouble) == ("mine", True)


def test_a_saved_schedule_that_fails_the_checker_is_left_out(server):
    workspace = own_lot(tabs := server())
    solved(workspace)
    workspace.keep_up()
    entry, packed = tabs.store.load("ann", workspace.shelf.lot.id)
    scenario, extras = packed.unpacked()
    document = json.loads(scenario)
    document["results"][0]["actions"]["end"][0] += 1
    broken = Packed.of("", json.dumps(document).encode(), extras)
    tabs.store.replace_version("ann", entry.id, entry.revision, broken)
    assert visit(server()).scenario() == workspace.scenario()._replace(results=())
