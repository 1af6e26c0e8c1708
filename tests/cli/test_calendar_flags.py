"""Routes, dates and shifts on the command line."""

import json
import re
from dataclasses import replace
from pathlib import Path

import pytest

from robocell import Result
from robocell.cli.summary import summary
from tests.cli.test_cli import APPENDIX_A, CELL
from tests.storage.test_scenario import RESULT_V2, SCENARIO_V2

JOBS = Path(__file__).parents[1] / "part_lists" / "exports" / "job_export.csv"
ROUTED = (JOBS, "--operations", "route", "--epsilon", 6, "--delta", 2)
UNDATED = (APPENDIX_A, *CELL, "--names", "Mill,Mill 2", "--method", "lpt")
FROM_MONDAY_AT_SIX = (*UNDATED, "--start", "2027-03-01T06:00")


def hours(spans):
    return [(start / 3600, end / 3600) for start, end in spans]


@pytest.mark.parametrize(
    ("text", "windows"),
    [
        ("Mon-Wed 06:00-14:00", [(0, 8), (24, 32), (48, 56)]),
        ("mo,we 6-14, 14-22; Friday 9am to 5:30 PM", [(0, 16), (48, 64), (99, 107.5)]),
        ("Sun-Mon 22:00–06:30", [(16, 24.5), (160, 168.5)]),
        ("Tue: 6.30-12, 12:30-15", [(24.5, 30), (30.5, 33)]),
        ("6-7", [(day * 24, day * 24 + 1) for day in range(7)]),
        ("weekend 0-24", [(114, 162)]),
        ("daily 06:00-06:00", []),
    ],
)
def test_staffed_hours_as_planners_write_them(solved, text, windows):
    calendar = solved(*FROM_MONDAY_AT_SIX, "--staffed", text)["problem"]["calendar"]
    assert hours(calendar.get("staffed", [])) == windows


@pytest.mark.parametrize(
    ("text", "machine", "span"),
    [
        ("Mill Tue 08:00-12:00", 1, (26, 30)),
        ("mill 2 22-6", 2, (16, 24)),
        ("M2 05:00-07:00", 2, (0, 1)),
        ("M2 02:00-04:00", 2, (20, 22)),
        ("M1: 2027-03-02", 1, (18, 42)),
        ("M1 Tue-Wed", 1, (18, 66)),
        ("M1 Fri 14:00 to Mon 06:00", 1, (104, 168)),
        ("M1 from 2027-03-02T08:00 until 13.03.2027 09:00", 1, (26, 291)),
        ("M1 until 14:00", 1, (0, 8)),
        ("M1 for 90 min", 1, (0, 1.5)),
        ("M1 Tue 8:00 for 2h", 1, (26, 28)),
        ("M1 +2h to +3h30", 1, (2, 3.5)),
    ],
)
def test_downtime_as_planners_write_it(solved, text, machine, span):
    (down,) = solved(*FROM_MONDAY_AT_SIX, "--down", text)["problem"]["calendar"]["downtime"]
    assert (down["machine"], hours([(down["start"], down["end"])])) == (machine, [span])


@pytest.mark.parametrize(
    ("flag", "text", "words"),
    [
        ("--staffed", "Mon-Fri 9-5", "can be read in two ways"),
        ("--staffed", "1-5pm", "can be read in two ways"),
        ("--staffed", "Mon-Fri", "Write it as in"),
        ("--staffed", "Mon 6-25", "25 is not a time of day"),
        ("--staffed", "T 6-14", "Write it as in"),
        ("--tray", "40", "Give the hours with --staffed"),
        ("--tray", "many", "a number of blanks"),
        ("--down", "Lathe Tue", "one of the machines: Mill, Mill 2"),
        ("--down", "Mill", "Write it as in"),
        ("--down", "M1 Tue 08:00", "Write it as in"),
        ("--down", "M1 for 2", "Write it as in"),
        ("--down", "M1 03/04/2027", "could be swapped"),
        ("--down", "M1 2027-03-04 to 2027-03-02", "ends before it begins"),
        ("--down", "M1 2027-02-01", "ends before the plan begins"),
    ],
)
def test_a_doubtful_calendar_is_refused(robocell, flag, text, words):
    status, _, err = robocell("solve", *FROM_MONDAY_AT_SIX, flag, text)
    assert (status, words in err) == (2, True), err


def test_only_clock_times_need_a_start(robocell):
    assert robocell("solve", *UNDATED, "--down", "M1 +10s for 5s")[0] == 0
    for flags in (("--staffed", "6-14"), ("--down", "M1 Tue")):
        status, _, err = robocell("solve", *UNDATED, *flags)
        assert (status, "--start" in err) == (2, True)


def test_flags_change_a_scenarios_calendar(robocell, solved, tmp_path):
    flags = ("--method", "edd", "--tray", "none", "--staffed", "always", "--down", "M1 +1h for 1h")
    calendar = solved(RESULT_V2, *flags)["problem"]["calendar"]
    assert (list(calendar), len(calendar["downtime"])) == (["start", "downtime"], 2)
    assert "The scenario starts at" in robocell("solve", RESULT_V2, "--start", "2027-03-02")[2]
    solved(*UNDATED, "--scenario", tmp_path / "a.json")
    flags = ("--start", "2027-03-01T06:00", "--staffed", "Mon 6-7", "--tray", 5)
    assert solved(tmp_path / "a.json", *flags)["problem"]["calendar"]["tray"] == 5


def test_a_routing_is_printed_by_machine_and_step(robocell):
    _, out, _ = robocell("solve", *ROUTED, "--iterations", 50)
    rows = {tuple(re.split(" {2,}", line)[:4]) for line in out.splitlines()}
    assert rows >= {
        ("Lathe", "7001 · pulley", "OP10", "30"),
        ("Wash", "7002 · manifold", "OP20", "12"),
    }
    assert re.search("That is .*shorter than LPT", out)
    assert "on time" not in out


def test_a_date_that_cannot_be_met_is_no_error(robocell):
    dated = (*ROUTED, "--start", "2027-03-02T23:00", "--staffed", "Mon-Fri 6-14", "--tray", 20)
    status, out, _ = robocell("solve", *dated, "--iterations", 50)
    assert status == 0
    assert all(
        words in out
        for words in (
            "shorter than EDD",
            "2 of 3 orders on time, with a weighted lateness of",
            "It is proven that the dates cannot all be met",
            '"7002 · manifold" is late. No plan can meet its date',
            "Unattended from Tue 2 Mar 23:00 to Wed 3 Mar 06:00",
        )
    ), out


@pytest.mark.parametrize(
    ("bound", "words"),
    [
        (0, "It is not proven"),
        (100, "lateness below 100 s"),
        (166, "no schedule has less lateness"),
    ],
)
def test_only_the_bound_on_lateness_is_called_proven(bound, words):
    result = replace(Result.from_dict(json.loads(RESULT_V2.read_bytes())), lateness_bound=bound)
    assert words in summary(result, result)


def test_check_replays_routes_and_dates(robocell, tmp_path):
    valid = "Valid: 5 units of 2 parts in 591 s; 1 of 2 orders on time, with a weighted lateness"
    assert robocell("check", RESULT_V2)[:2] == (0, f"{valid} of 166 s.\n")
    assert robocell("check", SCENARIO_V2)[1].count("Valid") == 2
    document = json.loads(RESULT_V2.read_bytes())
    document["problem"]["calendar"]["downtime"][0]["start"] = 100
    (tmp_path / "a.json").write_text(json.dumps(document))
    status, _, err = robocell("check", tmp_path / "a.json")
    assert (status, "down" in err) == (1, True)
