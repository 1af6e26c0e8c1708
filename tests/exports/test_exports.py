import csv
import io
import json
import re
import zipfile
from datetime import timedelta

import openpyxl
import pytest

from benchmarks.lots import batch_lot
from robocell import Cell, Part, Problem, decode, solve
from robocell.exports.csv_files import csv_archive_bytes, csv_bytes, csv_files
from robocell.exports.report import report_bytes
from robocell.exports.table import Table
from robocell.exports.tables import schedule_tables
from robocell.exports.workbook import workbook_bytes
from robocell.schedule.result import result_bytes
from robocell.ui.controls.separator import likely_separator
from tests.charts.parked import parked_hub
from tests.lots import APPENDIX_A, RICH_LOT

NAMES = [
    "=SUM(A1:A9)",
    "007",
    "<r>x</r>",
    "{=A1}",
    "@cmd",
    "-1+1",
    "</script><b>Ø 法兰",
    "http://a.example",
]
FLOOR_SHEETS = ["Orders", "Changeovers", "Job queue"]


def tables_of(result, name="lot"):
    return schedule_tables(name, result, solve(result.problem, "lpt"))


@pytest.fixture
def awkward():
    return solve(Problem([Part(name, 10) for name in NAMES], Cell(1, 1)), "lpt")


def test_the_tables_of_appendix_a():
    result = decode(APPENDIX_A, "[3|1|2||1|2|1||3|0.4]")
    rows = {table.name: list(table.rows) for table in tables_of(result)}
    assert list(rows) == ["Summary", "Robot programme", "M1", "M2", "Parts", *FLOOR_SHEETS]
    summary = dict(rows["Summary"])
    assert (summary["Time saved against LPT (s)"], summary["Shorter than LPT (%)"]) == (-2, -4)
    assert rows["Robot programme"][4] == (5, "pick", "1", 1, "M2", 0, 6, 14, 15, "0:00:14")
    assert rows["Robot programme"][-1] == (15, "return", "", "", "input", 3, 0, 52, 52, "0:00:52")
    assert rows["M2"] == [
        (1, "1", 1, "whole", 0, 8, 14, 6, 0, 15, timedelta(seconds=8), timedelta(seconds=14)),
        (2, "3", 1, "2 of 2", 0, 22, 46, 24, 0, 47, timedelta(seconds=22), timedelta(seconds=46)),
    ]
    assert rows["Parts"][2] == ("3", 1, "M1 then M2", 40, 0, 3, 46, 49, 49)


def test_every_machine_gets_a_sheet_with_its_changeovers():
    book = openpyxl.load_workbook(io.BytesIO(workbook_bytes(tables_of(solve(RICH_LOT, "lpt")))))
    assert book.sheetnames == [
        "Summary",
        "Robot programme",
        "M1",
        "M2",
        "M3",
        "Parts",
        *FLOOR_SHEETS,
    ]
    assert book["Parts"].max_row == 1 + RICH_LOT.units
    assert sorted(cell.value for cell in book["M3"]["E"][1:])[-1] == 30


def test_the_tables_of_a_route_name_machines_steps_and_parking():
    result = parked_hub()
    rows = {table.name: list(table.rows) for table in tables_of(result)}
    assert list(rows) == [
        "Summary",
        "Robot programme",
        "M1 Lathe",
        "M2 Mill",
        "Parts",
        *FLOOR_SHEETS,
    ]
    assert [(row[4], row[-1]) for row in rows["Robot programme"][:8]] == [
        *(("input", ""), ("Lathe", "OP10"), ("Lathe", "OP10"), ("input", "parking after OP10")),
        *(("input", ""), ("Lathe", "OP10"), ("input", "parking after OP10"), ("Mill", "OP20")),
    ]
    assert rows["M2 Mill"][0][:-2] == (1, "hub", 1, "whole", 0, 13, 17, 4, 0, 18, "OP20")
    assert rows["Parts"] == [
        ("hub", 1, "Lathe then Mill", 9, 0, 2, 17, 19, 19),
        ("hub", 2, "Lathe then Mill", 9, 9, 11, 25, 27, 18),
    ]


@pytest.mark.parametrize(
    "names",
    [
        ("CON", "nul.txt"),
        ("Parts", "summary"),
        ("a/b\\c:d*?", '[x]<>|"\n'),
        ("'a'", ".."),
        ("M2", "m1"),
        ("🔩" * 40 + "a", "🔩" * 40 + "b"),
        ("<i>x", "History"),
    ],
)
def test_any_machine_name_makes_a_sheet_and_a_file_for_windows(names):
    result = parked_hub(names)
    book = openpyxl.load_workbook(io.BytesIO(workbook_bytes(tables_of(result))))
    assert all(len(name.encode("utf-16-le")) <= 62 for name in book.sheetnames)
    files = list(csv_files(tables_of(result)))
    assert len(files) == len(book.sheetnames) == 8
    assert all(re.fullmatch(r'm\d[^\\/:*?"<>|\n]*\.csv', name) for name in files[2:4])


@pytest.mark.parametrize("written", ",;")
@pytest.mark.parametrize("read", ",;\t")
def test_no_name_is_a_formula_whichever_separator_is_expected(written, read):
    names = ["hub;=1+1;x", "hub,=1+1,x", 'a;"=1+1"', "a\t@b", "a\n=1+1", "a; +1"]
    table = Table("x", ("Unit", "Part"), [(1, name) for name in names])
    text = csv_bytes(table, written).decode("utf-8-sig")
    cells = [cell for row in csv.reader(io.StringIO(text), delimiter=read) for cell in row]
    assert not [cell for cell in cells if cell.lstrip().startswith(tuple("=+-@"))]


def test_semicolons_come_with_decimal_commas_where_the_language_has_them():
    table = Table("x", ("Part", "Time"), [("v1.2", 7.5)])
    assert csv_bytes(table, ";").decode("utf-8-sig") == "Part;Time\r\nv1.2;7,5\r\n"
    assert "".join(map(likely_separator, ["de-DE", "tr", "en-GB", "es-MX", None])) == ";;,,,"


def test_an_unused_machine_gets_an_empty_list():
    result = solve(Problem([Part("a", 5)], Cell(1, 1)), "lpt")
    assert list(tables_of(result)[3].rows) == []
    assert b"queue of M2" not in report_bytes("lot", result, [result], result)


def test_names_stay_text_in_the_workbook(awkward):
    book = openpyxl.load_workbook(io.BytesIO(workbook_bytes(tables_of(awkward, "=1+1"))))
    cells = [book["Summary"]["B2"], *book["Parts"]["A"][1:]]
    assert [cell.value for cell in cells] == ["=1+1", *NAMES]
    assert {(cell.data_type, cell.hyperlink) for cell in cells} == {("s", None)}


def test_names_cannot_run_from_the_csv_files(awkward):
    archive = zipfile.ZipFile(io.BytesIO(csv_archive_bytes(tables_of(awkward))))
    assert archive.namelist() == [
        "summary.csv",
        "robot-programme.csv",
        "m1.csv",
        "m2.csv",
        "parts.csv",
        "orders.csv",
        "changeovers.csv",
        "job-queue.csv",
    ]
    rows = list(csv.DictReader(io.StringIO(archive.read("parts.csv").decode("utf-8-sig"))))
    assert [row["Part"] for row in rows] == [f"'{n}" if n[0] in "=@-" else n for n in NAMES]


def test_the_report_is_self_contained_and_escapes_names(awkward):
    page = report_bytes("<i>lot", awkward, [awkward], awkward).decode()
    head, body = page.split("</head>\n<body>")
    assert "plotly.js" in head
    assert not re.search(r"<(script|link|img)[^>]* (src|href)=", body)
    assert "<i>" not in body
    assert "</script><b>" not in body


def test_a_long_lots_report_has_an_overview_and_says_what_it_cuts():
    result = solve(batch_lot(2000, 5), "lpt")
    page = report_bytes("lot", result, [result], result, with_programme=True).decode()
    assert "The whole lot" in page
    assert "And 3,001 more. The workbook has them all." in page


def test_the_results_file_is_its_dict(awkward):
    assert json.loads(result_bytes(awkward)) == awkward.to_dict()
