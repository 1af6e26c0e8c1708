from dataclasses import replace

import pytest

from robocell import Calendar, Cell, Downtime, InputError, Part, Problem, solve
from robocell.analysis.new_plan import new_plan
from robocell.analysis.replan import Changes
from robocell.analysis.searches import rank
from robocell.analysis.seeds import run_seeds
from robocell.charts.new_plan import old_and_new
from robocell.schedule.clock import HOUR, Clock
from robocell.solvers.settings import Settings
from robocell.solvers.tuning import Tuning
from robocell.storage.scenario import Scenario
from robocell.ui.state import today
from robocell.ui.state.replan_draft import DONE, Draft, round_moments, typed_time
from robocell.ui.state.workspace import Workspace
from tests.lots import SHOP_LOT

MONDAY_AT_SIX = Calendar("2027-03-01T06:00")
PARTS = [Part("hub", 3600, 30, due=40 * 3600), Part("cap", 3600, 30, due=70 * 3600)]
PLAN = solve(Problem(PARTS, Cell(0, 0, 1), MONDAY_AT_SIX), "edd")
QUICK = Settings(iterations=300)


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        *(("14:00", 8), ("2 pm", 8), ("9:00", 27), ("Wed 6:00", 48), ("wednesday 06:00", 48)),
        *(("3 h", 7), ("1h30", 5.5), ("2027-03-02 06:00", 24), ("2027-03-02", 42)),
    ],
)
def test_a_time_is_a_date_a_time_of_day_or_a_length(text, hours):
    assert typed_time(text, "It", Clock(MONDAY_AT_SIX), 4 * HOUR, is_end=True) == hours * HOUR


@pytest.mark.parametrize("calendar", [MONDAY_AT_SIX, Calendar()])
@pytest.mark.parametrize("text", ["", "3", "25:00", "soon", "3/2/2027 10:00", "-2 h", "xyz 10:00"])
def test_a_time_that_could_be_misread_is_refused(text, calendar):
    with pytest.raises(InputError, match="Write it as in"):
        typed_time(text, "It", Clock(calendar), 0)


def test_a_time_of_day_stays_on_the_chosen_day():
    draft = Draft(Changes(30 * HOUR))
    draft.move_to(PLAN, "9:00")
    assert draft.changes.at == 27 * HOUR
    with pytest.raises(InputError, match="runs from Mon 1 Mar 06:00 to Wed 3 Mar 18:00"):
        draft.move_to(PLAN, "Fri 9:00")
    assert draft.changes.at in round_moments(PLAN)


def test_bad_entries_leave_the_draft_as_it_was():
    draft = Draft(Changes(4 * HOUR))
    draft.add_downtime(PLAN.problem, 1, "", "2 h")
    sheet = draft.counts(PLAN)
    for typed in ("3", "31"):
        sheet.rows.loc[0, DONE] = typed
        draft.read_counts(PLAN)
    assert "from 0 to 30" in sheet.error
    with pytest.raises(InputError, match="must end after the re-plan"):
        draft.add_downtime(PLAN.problem, 1, "2027-03-01 07:00", "2027-03-01 08:00")
    with pytest.raises(InputError, match='named "hub" already'):
        draft.add_rush(PLAN.problem, PARTS[0], "hub")
    assert draft.changes == Changes(4 * HOUR, {"hub": 3}, (), (Downtime(1, 4 * 3600, 6 * 3600),))


def test_both_plans_are_drawn_with_the_same_colour_for_an_order():
    panels = old_and_new(new_plan(PLAN, Changes(HOUR, {"hub": 30}), QUICK))
    drawn = {
        title: {timeline.problem.parts[n].name: n for n in timeline.visits["part"].tolist()}
        for title, timeline in panels.items()
    }
    assert drawn == {"New plan": {"cap": 0}, "Old plan": {"cap": 0, "hub": 1}}


def solved(workspace):
    run = workspace.current_run()
    assert run.batch.wait(120)
    return run


def test_a_better_schedule_is_offered_for_the_same_inputs_alone_and_is_saved_once_adopted():
    workspace = Workspace()
    workspace.open(Scenario("shop", SHOP_LOT, Tuning(["lpt"])))
    run = solved(workspace)
    workspace.start_job("seeds", run_seeds, (SHOP_LOT, {"a": QUICK}, 2))
    assert workspace.jobs["seeds"].batch.wait(120)
    workspace.change_cell(epsilon=9)
    assert today.better_schedule(workspace, solved(workspace)) is None
    workspace.change_cell(epsilon=4)
    run = solved(workspace)
    better = today.better_schedule(workspace, run)
    assert better.makespan < run.baseline.makespan

    today.adopt(workspace, run, better)
    assert today.better_schedule(workspace, solved(workspace)) is None
    workspace.save()
    lot_id = workspace.shelf.lot.id
    workspace.open(Scenario("other", replace(SHOP_LOT, cell=Cell(1, 1)), Tuning(["lpt"])))
    workspace.reopen(lot_id)
    assert rank(today.best_on_screen(solved(workspace))) == rank(better)


def test_a_replanned_lot_is_saved_beside_its_plan_and_a_later_run_starts_from_it():
    workspace, tuning = Workspace(), Tuning(["lpt", "anneal"], iterations=1)
    plan = solve(SHOP_LOT, iterations=200_000)
    workspace.open(Scenario("shop", SHOP_LOT, tuning, (plan,)))
    first_id, new = workspace.shelf.lot.id, new_plan(plan, Changes(200_000), QUICK).result
    workspace.branch(Scenario("later", new.problem, tuning, (new,)))
    second_id = workspace.shelf.lot.id
    workspace.reopen(first_id)
    assert workspace.problem == SHOP_LOT
    workspace.reopen(second_id)
    assert workspace.problem == new.problem
    workspace.start_run()
    assert solved(workspace).results["anneal"].makespan <= new.makespan


def test_a_replanned_lot_outlasts_its_table_and_follows_a_renamed_part():
    shifts = [(0, 8 * 3600), (12 * 3600, 16 * 3600)]
    calendar = replace(MONDAY_AT_SIX, staffed=shifts, repeat=24 * 3600)
    rest = solve(replace(PLAN.problem, calendar=calendar), "edd").remaining(9.5 * 3600)
    workspace = Workspace()
    workspace.branch(Scenario("later", rest, Tuning(["lpt"])))
    workspace.read_table()
    assert workspace.problem == rest
    workspace.table.rows.loc[0, "Part"] = "boss"
    workspace.read_table()
    assert [unit.part for unit in workspace.problem.state.units] == ["boss"]
    workspace.table.rows = workspace.table.rows[1:]
    workspace.read_table()
    assert '"boss" is under way' in workspace.table.error
