import csv
import io
import json
import re
from collections import Counter
from dataclasses import replace
from datetime import datetime, timedelta

import openpyxl
import pytest
from python_calamine import CalamineWorkbook

from robocell import Calendar, Cell, Part, Problem, decode, solve
from robocell.cli import main
from robocell.exports import tables
from robocell.exports.job_queue import jobs_of, queue_json_bytes
from robocell.exports.report import report_bytes
from robocell.exports.table import Table
from robocell.exports.workbook import workbook_bytes
from robocell.schedule.timeline import timeline_of
from tests.lots import APPENDIX_A
from tests.routed_lots import routed_lot, some_features

HOUR = 3600
# The hubs end at 08:00. The changeover waits for the next shift, so the pins are late.
TWO_DAYS = Problem(
    [Part("hub", HOUR, 2, due=3 * HOUR), Part("pin", HOUR, 3, setup=HOUR // 2, due=24 * HOUR)],
    Cell(0, 0, machines=1, names=["Lathe"]),
    Calendar("2027-03-01T06:00", staffed=[(0, HOUR)], repeat=24 * HOUR),
)


def book_of(result):
    content = workbook_bytes(tables.schedule_tables("lot", result, result))
    return openpyxl.load_workbook(io.BytesIO(content))


def records(sheet):
    head, *rows = sheet.values
    return [dict(zip(head, row, strict=True)) for row in rows]


def test_orders_and_changeovers_have_real_dates_and_durations():
    book = book_of(solve(TWO_DAYS, "edd"))
    late, punctual = records(book["Orders"])
    assert (punctual["Part"], punctual["Finish"]) == ("hub", datetime(2027, 3, 1, 8))
    assert (late["Due"], late["Late by"]) == (datetime(2027, 3, 2, 6), timedelta(hours=3.5))
    assert late["Why"]
    (change,) = records(book["Changeovers"])
    assert (change["Start"], change["Duration"]) == (datetime(2027, 3, 2, 6), timedelta(hours=0.5))
    assert (change["Machine"], change["From part"], change["To part"]) == ("Lathe", "hub", "pin")
    tray = records(book["Trays"])[0]
    assert (tray["Load by"], tray["Part"], tray["Blanks"]) == (datetime(2027, 3, 1, 7), "hub", 1)


def test_the_queue_gives_each_machines_runs_in_turn():
    queue = json.loads(queue_json_bytes("lot", timeline_of(solve(TWO_DAYS, "edd"))))
    assert [job["part"] for job in queue["jobs"]] == ["hub", "pin"]
    assert queue["jobs"][1] == {
        "machine": "Lathe",
        "station": "M1",
        "sequence": 2,
        "order": "2",
        "part": "pin",
        "step": 1,
        "operation": "",
        "quantity": 3,
        "planned_start": "2027-03-02T06:30:00",
        "planned_finish": "2027-03-02T09:30:00",
        "start": 24.5 * HOUR,
        "finish": 27.5 * HOUR,
        "changeover": 1800,
        "machining": HOUR,
    }


def test_the_floor_gets_the_plants_order_numbers():
    hub, pin = TWO_DAYS.parts
    parts = [replace(hub, name="pin (W-7)", order="W-7"), replace(pin, order="0042")]
    problem = replace(TWO_DAYS, parts=parts)
    result, expected = solve(problem, "edd"), [("W-7", "pin"), ("0042", "pin")]
    jobs = json.loads(queue_json_bytes("lot", timeline_of(result)))["jobs"]
    assert [(job["order"], job["part"]) for job in jobs] == expected
    book = book_of(result)
    for sheet in ("Job queue", "Orders", "Trays"):
        assert {(row["Order"], row["Part"]) for row in records(book[sheet])} == set(expected)
    assert [row["Order"] for row in records(book["Changeovers"])] == ["0042"]
    opening, _ = opening_and_rest(problem)
    assert re.findall("</i>(.*?)</td>", opening) == ["0042 · pin", "W-7 · pin"]
    assert "W-7 · pin" in opening.partition("Trays for unattended hours")[2]


def test_each_piece_of_a_split_unit_is_a_job_with_its_own_time():
    jobs = jobs_of(timeline_of(decode(APPENDIX_A, "[3|1|2||1|2|1||3|0.4]")))
    pieces = [(job.operation, job.machining) for job in jobs if job.line == 2]
    assert pieces == [("first piece", 16_000), ("second piece", 24_000)]


@pytest.mark.parametrize("seed", range(12))
def test_every_export_covers_all_units_of_a_plan_and_of_its_rest(seed):
    whole = solve(routed_lot(seed, some_features(seed), units=6), "edd", allow_split=False)
    for result in (whole, solve(whole.remaining(whole.makespan // 2), "edd", allow_split=False)):
        book, timeline = book_of(result), timeline_of(result)
        assert len(records(book["Parts"])) == result.problem.units
        assert all(row["Time in cell (s)"] >= 0 for row in records(book["Parts"]))
        assert len(records(book["Changeovers"])) == result.changeovers
        queued = Counter()
        for row in records(book["Job queue"]):
            queued[row["Order"] - 1, row["Step"] - 1] += row["Quantity"]
        assert queued == Counter(timeline.visits[["part", "step"]].tolist())
        assert report_bytes("lot", result, [result], result, with_programme=True)


def test_odd_values_survive_the_workbook():
    texts = [" padded ", "a\x01b", "_x0041_", "50 % <&>", "two\nlines"]
    times = [timedelta(hours=-1), datetime(1, 1, 1), timedelta(hours=30), 1e-3, ""]
    content = workbook_bytes([Table("x", ("Text", "Time"), zip(texts, times, strict=True))])
    _, *rows = CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(0).to_python()
    assert [row[0] for row in rows] == texts
    assert [row[1] for row in rows] == ["-1:00:00", "0001-01-01 00:00:00", *times[2:]]


def test_a_programme_too_long_for_a_sheet_goes_on_in_another(monkeypatch):
    monkeypatch.setattr(tables, "_MOST_ROWS_A_SHEET", 15)
    book = book_of(solve(TWO_DAYS, "edd"))
    sheets = book["Robot programme"], book["Robot programme 2"]
    assert [row["Step"] for sheet in sheets for row in records(sheet)] == list(range(1, 22))


def opening_and_rest(problem, **options):
    result = solve(problem, "edd")
    page = report_bytes("lot", result, [result], result, **options).decode().split("<body>")[-1]
    return re.sub("<script>.*?</script>", "", page, flags=re.S).split("</article>", 1)


def test_the_report_opens_with_what_the_floor_needs_and_has_no_programme():
    opening, rest = opening_and_rest(TWO_DAYS)
    headings = ["Orders", "Runs by machine", "Changeovers", "Trays for unattended hours"]
    assert re.findall("<h2>(.*?)</h2>", opening) == headings
    assert "1 of 2 orders" in opening
    assert "Tue 2 Mar 06:00" in opening
    assert "Robot programme" not in rest
    assert "Robot programme" in opening_and_rest(TWO_DAYS, with_programme=True)[1]


@pytest.mark.parametrize(
    ("family", "is_shown"), [("Soft jaws", True), ("pin jaws", True), ("pin 10", False)]
)
def test_a_changeover_names_the_family_unless_that_repeats_the_part(family, is_shown):
    hub, pin = TWO_DAYS.parts
    parts = [hub, replace(pin, name="pin (W-7)", family=family)]
    assert (family in opening_and_rest(replace(TWO_DAYS, parts=parts))[0]) == is_shown


def test_what_the_first_page_cuts_follows_in_full():
    names = [f"{'Long name ' * 5}{n} {'of a part ' * 5}" for n in range(60)]
    opening, rest = opening_and_rest(replace(TWO_DAYS, parts=[Part(name, 9) for name in names]))
    shown = re.findall("</i>(.*?)</td>", opening)
    assert len(set(shown)) == len(shown) < 60
    assert f"And {60 - len(shown)} more" in opening
    assert all(name in rest.split("Job queue")[0] for name in names)


def test_the_command_writes_the_queue_in_both_forms(tmp_path):
    (source := tmp_path / "lot.csv").write_text("name,time (s),quantity\npin,7.5,4\n")
    solving = ["solve", str(source), "--epsilon", "1", "--delta", "1", "--method", "lpt"]
    assert main([*solving, "--queue", str(tmp_path / "q.JSON")]) == 0
    assert main([*solving, "--queue", str(tmp_path / "q.csv"), "--semicolons"]) == 0
    jobs = json.loads((tmp_path / "q.JSON").read_bytes())["jobs"]
    lines = (tmp_path / "q.csv").read_text("utf-8-sig").splitlines()
    rows = list(csv.DictReader(lines, delimiter=";"))
    assert sum(job["quantity"] for job in jobs) == sum(int(row["Quantity"]) for row in rows) == 4
    assert rows[0]["Machining a unit (s)"] == "7,5"
