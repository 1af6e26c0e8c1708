"""XLSX, XLS and ODS."""

import io
import zipfile
from datetime import datetime, timedelta

import openpyxl
import pytest
from odf import number, table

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
    assert any("hidden" in note for note in reading.guesses)


def test_a_day_or_more_in_ods_is_a_short_clock_like_the_rest():
    rows = [["A", 2, timedelta(hours=6, minutes=19)], ["B", 1, timedelta(hours=25, minutes=30)]]
    data = ods({"S": [HEADER, *rows]}, _with_short_time_style)
    assert lot(data, clock="mm:ss") == [("A", 379, 2), ("B", 1530, 1)]


SETUPS = {"Notes": [["x"]], "S": [[*HEADER, "Setup"], ["A", 2, 30], ["B", 1, 45, 60]]}


def _xlsx_formula(value):
    return xlsx(SETUPS, prepare=lambda b: b.worksheets()[1].write_formula("D2", "=Z9", None, value))


def _uncalculated(cell):
    book, file = openpyxl.load_workbook(io.BytesIO(xlsx(SETUPS))), io.BytesIO()
    book["S"][cell] = "=1+1"
    book.save(file)
    return file.getvalue()


def _ods_cell(**attributes):
    def prepare(book):
        cell = table.TableCell(formula="of:=Z9")
        for name, value in attributes.items():
            cell.setAttrNS("urn:calcext", name.replace("_", "-"), value)
        book.getElementsByType(table.TableRow)[2].addElement(cell)

    return ods(SETUPS, prepare)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: _xlsx_formula("#REF!"), '"#REF!" is a spreadsheet\'s error'),
        (lambda: _xlsx_formula(0), '"=Z9" is a formula with no saved value'),
        (lambda: _uncalculated("D2"), '"=1+1" is a formula with no saved value'),
        (lambda: _uncalculated("A2"), '"=1+1" is a formula with no saved value'),
        (_ods_cell, '"=Z9" is a formula with no saved value'),
        (
            lambda: xls(SETUPS, prepare=lambda b: b.get_sheet(1).row(1).set_cell_error(3, 42)),
            "#N/A",
        ),
        (lambda: b"Part,Time,Machines\n#NV,30,M1\nB,45,M2", "#NV"),
        (lambda: b"Part,Time,Machines\nA,30,#N/A\nB,45,#N/A", "#N/A"),
    ],
)
def test_a_failed_formula_is_no_empty_cell(make, words):
    error = read(make()).error
    assert "Row 2," in error
    assert words in error


def test_a_formula_with_a_value_and_a_failure_in_an_unused_column_do_no_harm():
    assert read(_xlsx_formula(90)).parts[0].setup == 90
    assert lot("Part,Time,Price\nA,30,#DIV/0!\n,#N/A,#N/A") == [("A", 30, 1)]


def _span(book):
    book.getElementsByType(table.TableCell)[7].setAttribute("numberrowsspanned", 2)


MERGED = {"S": [[*HEADER, "Machines"], ["A", 2, 30, "M2"], ["B", 1, 45]]}


@pytest.mark.parametrize(
    "make",
    [
        lambda: xlsx(MERGED, prepare=lambda book: book.worksheets()[0].merge_range("D2:D3", "M2")),
        lambda: xls(MERGED, prepare=lambda book: book.get_sheet(0).merge(1, 2, 3, 3)),
        lambda: ods(MERGED, _span),
    ],
)
def test_a_merged_cell_holds_for_each_of_its_rows(make):
    assert [part.machines for part in read(make()).parts] == [(2,), (2,)]


def test_an_order_that_spans_two_rows_is_one_order():
    def merge(book):
        for column, value in enumerate(["A", 2, 30]):
            book.worksheets()[0].merge_range(1, column, 2, column, value)

    rows = [
        [*HEADER, "Note"],
        [None, None, None, "deburr"],
        [None, None, None, "oil"],
        ["B", 1, 45],
    ]
    assert lot(xlsx({"S": rows}, prepare=merge)) == [("A", 30, 2), ("B", 45, 1)]


ROUTINGS = [["Item", "Op", "Time (s)"], ["A", 10, 30], [None, 20, 40], ["B", 10, 50], ["C", 10, 9]]


@each_format
def test_orders_on_another_sheet_give_the_quantities(build):
    orders = [["Week 9"], ["Qty", "Article"], [3, "b"], [5, "A"], [2, "A"], [10, "Total"]]
    data = build({"Routings": ROUTINGS, "Demand": orders})
    assert lot(data, operations="sum") == [("b", 50, 3), ("A", 70, 5), ("A (2)", 70, 2)]
    assert 'Left out, with no order: 1 part, "C".' in read(data, operations="sum").notes
    assert len(lot(data, operations="sum", orders_sheet="none")) == 3


def test_an_order_with_no_routing_is_named_by_its_own_sheet():
    data = xlsx({"Routings": ROUTINGS, "Orders": [["Part", "Qty"], ["B", 3], ["Z", 5]]})
    assert 'Row 3 of "Orders", column "Time (s)": the cell is empty' in read(data).error


def test_orders_under_unknown_headers_are_a_question_and_stock_is_no_order():
    data = xlsx({"Routings": ROUTINGS, "Tilaukset": [["Nimike", "Määrä"], ["B", 3], ["C", 5]]})
    assert read(data).questions == ("quantity_column",)
    stock = xlsx({"Routings": ROUTINGS, "Stock": [["Part", "Qty on hand"], ["B", 3], ["C", 5]]})
    assert lot(stock, operations="sum")[1] == ("B", 50, 1)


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


@pytest.mark.parametrize(
    ("orders", "option"),
    [
        ([["B", "about 3"], ["C", "5 or 6"]], "skip_bad_rows"),
        ([["Y", 3], ["Z", 5]], "orders_sheet"),
    ],
)
def test_an_orders_sheet_that_cannot_be_read_is_never_passed_over(orders, option):
    data = xlsx({"Routings": ROUTINGS, "Orders": [["Part", "Qty"], *orders]})
    assert read(data, operations="route").questions == (option,)
