"""Files that are too large, or no part lists at all."""

import io
import zipfile

import pytest
from odf.table import Table

from robocell.part_lists import MAX_FILE_BYTES, MAX_ROWS, inspect_part_list, limits
from tests.part_lists.helpers import lot, ods, ods_row, read, xls, xlsx

ORDERS = {"S": [["Part", "Time"], ["A", 30]]}


def test_the_row_limit_does_not_count_the_header():
    text = b"part,time\n" + b"A,30\n" * MAX_ROWS
    assert len(inspect_part_list(text).parts) == MAX_ROWS
    assert "50,000 rows" in inspect_part_list(text + b"A,30\n").error


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: b"x" * (MAX_FILE_BYTES + 1), "20 MB"),
        (lambda: b"1\n" * 1_000_000, "50,000 rows"),
        (lambda: b"\n" * 5_000_000, "50,000 rows"),
        (lambda: b"part,time,qty\nA,30,60000\nB,30,60000", "120,000 units"),
        (lambda: b"part,time,qty\nA,30,1e12", "100,000 units"),
        (lambda: b"part,time\nA,1000001", "1,000,000 seconds"),
        (lambda: b"part,time\n" + b"1," * 2000, "1,000 columns"),
        (lambda: b"x" * 200_000, "100,000 characters"),
        (lambda: b"", "empty"),
        (lambda: b"\xef\xbb\xbf \r\n,,\r\n", "empty"),
        (lambda: b"part,time\n", "no parts"),
        (lambda: bytes(range(256)) * 9, "neither plain text nor a workbook"),
        (lambda: b"<html><table><tr><td>A</td></tr></table>", "web page"),
    ],
)
def test_refusals(make, words):
    assert words in inspect_part_list(make()).error


def _repeating(*rows):
    def prepare(book):
        for row in rows:
            book.getElementsByType(Table)[0].addElement(row)

    return ods(ORDERS, prepare)


@pytest.mark.parametrize(
    "make",
    [
        lambda: xlsx(ORDERS, prepare=lambda book: book.worksheets()[0].write("XFD1048576", 1)),
        lambda: xls(ORDERS, prepare=lambda book: book.get_sheet(0).write(65535, 255, 1)),
        lambda: _repeating(ods_row([1], rows=1_000_000, columns=16_000)),
        lambda: _repeating(ods_row([None], rows=10**9), ods_row([1])),
    ],
)
def test_a_vast_sheet_is_refused_before_it_is_opened(make):
    assert "5,000,000 cells" in read(make()).error


def test_a_far_cell_in_the_middle_of_a_long_sheet_is_found_too():
    def write_far_cell(book):
        book.worksheets()[0].write("XFD3000", 1)

    rows = [["Part", "Time"], *(["A", n] for n in range(1, 6000))]
    assert "5,000,000 cells" in read(xlsx({"S": rows}, prepare=write_far_cell)).error


def test_empty_formatted_cells_do_not_count():
    def format_last_cell(book):
        book.worksheets()[0].write_blank("XFD1048576", None, book.add_format({"bold": True}))

    assert lot(xlsx(ORDERS, prepare=format_last_cell)) == [("A", 30, 1)]
    assert lot(_repeating(ods_row([None], rows=1_048_000, columns=1024))) == [("A", 30, 1)]


def test_a_chart_and_a_height_on_the_last_row_do_not_count():
    def add_chart(book):
        sheet, chart = book.worksheets()[0], book.add_chart({"type": "bar"})
        chart.add_series({"values": "=S!$B$2:$B$2"})
        sheet.insert_chart("F2", chart)
        sheet.write("H1", "Note")
        sheet.set_row(1_048_575, 30)

    assert lot(xlsx(ORDERS, prepare=add_chart)) == [("A", 30, 1)]


def test_unpacked_size(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", limits.MEGABYTE)
    file = io.BytesIO(xlsx(ORDERS))
    with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", b" " * limits.MEGABYTE)
    assert "unpacks to more than 1 MB" in read(file.getvalue()).error
