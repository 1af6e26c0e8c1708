"""XLSX, XLS and ODS."""

import io
import zipfile
from datetime import datetime, timedelta

import pytest
from odf import number

from tests.part_lists.helpers import lot, ods, read, xls, xlsx

HEADER = ["Part", "Qty", "Time"]
ORDERS = [HEADER, ["A", 2, 30]]
each_format = pytest.mark.parametrize("build", [xlsx, xls, ods])


@each_format
def test_cell_types_on_the_right_sheet(build):
    rows = [
        ["007", 2, timedelta(seconds=150)],
        [4410, 1, timedelta(hours=26)],
        ["pin", "3", 1.125],
    ]
    orders = [[], [None, "Week 14"], *([None, *row] for row in [HEADER, *rows])]
    data = build({"Notes": [["Cycle times"], ["Rev", 3]], "Empty": [], "Orders": orders})
    assert lot(data) == [("007", 150, 2), ("4410", 93600, 1), ("pin", 1.125, 3)]
    reading = read(data)
    assert reading.sheets == ("Notes", "Empty", "Orders")
    assert (reading.used.sheet, reading.used.header_row) == ("Orders", 3)
    assert lot(data, time_column="D") == lot(data)


@pytest.mark.parametrize("build", [xlsx, xls])
@pytest.mark.parametrize("time_format", ["h:mm:ss", "mm:ss", "[mm]:ss", "mm:ss.0"])
def test_times_past_a_day_in_any_format(build, time_format):
    rows = [HEADER, ["A", 1, timedelta(hours=26, seconds=1)], ["B", 1, timedelta(hours=48)]]
    assert lot(build({"S": rows}, time_format)) == [("A", 93601, 1), ("B", 172800, 1)]


def _with_short_time_style(book):
    style = number.TimeStyle(name="short")
    for element in (number.Hours(), number.Text(text=":"), number.Minutes()):
        style.addElement(element)
    book.automaticstyles.addElement(style)
    book.styles.addElement(style)


@pytest.mark.parametrize(
    "build",
    [
        lambda sheets: xlsx(sheets, "h:mm"),
        lambda sheets: xlsx(sheets, "[hh]:mm"),
        lambda sheets: xls(sheets, "h:mm"),
        lambda sheets: xls(sheets, "hh:mm"),
        lambda sheets: ods(sheets, _with_short_time_style),
    ],
)
def test_a_typed_short_clock_is_a_question(build):
    data = build({"S": [HEADER, ["A", 2, timedelta(hours=6, minutes=19)]]})
    assert '"6:19"' in read(data).error
    assert lot(data, clock="mm:ss") == [("A", 379, 2)]
    assert lot(data, clock="h:mm") == [("A", 22740, 2)]


@each_format
def test_whole_minutes_shown_in_full_are_no_question(build):
    assert lot(build({"S": [HEADER, ["A", 2, timedelta(hours=2)]]})) == [("A", 7200, 2)]


def test_a_date_or_a_truth_value_is_no_time():
    rows = [HEADER, ["A", 1, datetime(2024, 5, 2)], ["B", 1, True], ["C", 1, 30]]
    assert "2 rows cannot be read" in read(xlsx({"S": rows}, "yyyy-mm-dd")).error


@each_format
def test_two_good_sheets_are_a_question(build):
    data = build({"Week 14": ORDERS, "Week 15": [HEADER, ["B", 1, 45]]})
    assert read(data).questions == ("sheet",)
    assert lot(data, sheet="week 15") == [("B", 45, 1)]
    assert '"Week 14", "Week 15"' in read(data, sheet="Week 16").error


def test_a_hidden_sheet_is_passed_over_and_hidden_rows_are_noted():
    def hide(book):
        book.worksheets()[1].hide()
        book.worksheets()[0].set_row(1, options={"hidden": True})

    reading = read(xlsx({"Now": ORDERS, "Old": ORDERS}, prepare=hide))
    assert reading.used.sheet == "Now"
    assert any("hidden" in note for note in reading.notes)


@each_format
def test_a_cut_off_workbook(build):
    data = build({"S": ORDERS})
    assert "damaged" in read(data[: len(data) // 3]).error


def test_a_password():
    container = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + "EncryptedPackage".encode("utf-16-le")
    assert "password" in read(container).error


def test_an_archive_that_is_no_workbook():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("parts.csv", "part,time\nA,30")
    assert "not an XLSX or ODS workbook" in read(file.getvalue()).error
