"""A part list under review, without a browser."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

from robocell import Calendar, Downtime
from robocell.exports.report import report_bytes
from robocell.storage.scenario import read_scenario, scenario_bytes
from robocell.ui.state.starts import starting_at
from robocell.ui.state.upload import Upload
from robocell.ui.state.workspace import Workspace

JOBS = (Path(__file__).parents[1] / "part_lists" / "exports" / "job_export.csv").read_bytes()


@pytest.fixture
def workspace():
    space = Workspace()
    yield space
    space.close()


def uploaded(workspace, data, **answers):
    upload = Upload.of("jobs.csv", data, workspace.problem, workspace.answers)
    upload.choose(**answers)
    return upload


def test_the_cell_takes_the_work_centres_and_keeps_the_rest(workspace):
    workspace.change_cell(parking=3, layout="ring")
    workspace.problem = replace(workspace.problem, calendar=Calendar(tray=40))
    workspace.use_upload(uploaded(workspace, JOBS, operations="route"))
    workspace.change_cell(epsilon=7)
    workspace.read_table()
    cell = workspace.problem.cell
    assert (cell.names, cell.parking, cell.epsilon) == (("Lathe", "Mill", "Wash"), 3, 7)
    assert (workspace.form.layout, workspace.problem.calendar.tray) == ("ring", 40)
    assert (workspace.table.error, len(workspace.problem.parts[0].route)) == (None, 3)


def test_answers_are_remembered_for_the_same_headers_only(workspace):
    workspace.use_upload(uploaded(workspace, JOBS, operations="route", names=["Mill", "Wash"]))
    workspace.remembered = json.loads(json.dumps(workspace.remembered))
    again = uploaded(workspace, JOBS.replace(b"pulley", b"wheel"))
    assert (again.recalled, again.reading.error) == (True, None)
    assert again.reading.names == ("Mill", "Wash")
    assert uploaded(workspace, JOBS.replace(b"Sequence", b"Op")).reading.questions == (
        "operations",
    )


def test_dates_count_from_the_start_which_is_not_remembered(workspace):
    upload = uploaded(workspace, JOBS, start="2027-03-01T06:00")
    upload.take_suggestions()
    workspace.use_upload(upload)
    problem = workspace.problem
    assert (problem.calendar.start, problem.parts[0].due) == ("2027-03-01T06:00", 237600)
    assert uploaded(workspace, JOBS).options.start not in (None, "2027-03-01T06:00")


def test_a_role_moves_and_an_answered_question_stays(workspace):
    upload = uploaded(workspace, b"Part,Qty,Time,Setup\nA,4,0.5,30\nB,2,0.7,45", unit="min")
    assert (upload.reading.error, "unit" in upload.asked) == (None, True)
    upload.give_role("Setup", "time")
    assert [(part.time, part.setup) for part in upload.reading.parts] == [(1800, 0), (2700, 0)]


def test_a_cell_that_has_the_work_centres_stays_as_it_is(workspace):
    workspace.change_cell(machines=4)
    names = ("Wash", "Gauge", "Mill", "lathe")
    workspace.problem = replace(
        workspace.problem, cell=replace(workspace.problem.cell, names=names)
    )
    workspace.use_upload(uploaded(workspace, JOBS, operations="route"))
    assert workspace.problem.cell.names == names
    assert [step.machines for step in workspace.problem.parts[0].route] == [(4,), (3,), (1,)]


def test_a_group_counts_from_its_second_member(workspace):
    upload = uploaded(workspace, JOBS, operations="route")
    upload.regroup(0, ["Lathe"])
    assert (upload.options.groups, upload.unfinished_group) == (None, ["Lathe"])
    upload.regroup(0, ["Lathe", "Mill"])
    assert upload.reading.parts[2].route[0].machines == (1, 2)


def test_a_time_is_corrected_in_the_unit_that_it_came_in(workspace):
    workspace.use_upload(uploaded(workspace, b"Part,Time (min),Setup (h)\nhub,7.5,0.5"))
    assert workspace.table.rows.loc[0, ["Time", "Changeover"]].tolist() == ["7.5 min", "0.5 h"]
    workspace.table.rows.loc[0, ["Time", "Changeover"]] = ["7.6", "1"]
    workspace.read_table()
    assert (workspace.problem.parts[0].time, workspace.problem.parts[0].setup) == (456, 3600)


def test_a_warning_about_the_lot_reaches_every_schedule_and_outlasts_a_scenario(workspace):
    workspace.tune(methods=("lpt",))
    workspace.use_upload(uploaded(workspace, JOBS, operations="separate"))
    result = workspace.current_run().results["lpt"]
    assert "their order is not kept" in result.notes[0]
    assert b"their order is not kept" in report_bytes("jobs", result, [result], result)
    workspace.open(read_scenario(scenario_bytes(workspace.scenario()), ""))
    workspace.change_cell(epsilon=9)
    assert workspace.current_run().results["lpt"].notes[0] == result.notes[0]


def test_shifts_and_downtime_keep_their_clock_times_when_the_start_moves():
    hour, down = 3600, [Downtime(1, 0, 3600), Downtime(2, 3600, 5 * 3600)]
    calendar = Calendar("2027-03-01T06:00", [(0, 8 * hour)], 24 * hour, downtime=down)
    assert starting_at(calendar, "2027-03-01T08:00") == Calendar(
        "2027-03-01T08:00", [(22 * hour, 30 * hour)], 24 * hour, downtime=[Downtime(2, 0, 3 * hour)]
    )
