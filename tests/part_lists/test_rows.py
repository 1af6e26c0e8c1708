"""Rows that are not parts, and rows that are bad."""

import pytest

from tests.part_lists.helpers import lot, read

LIST = "Part,Qty,Time\nA,2,30\nB,3,40\n"


@pytest.mark.parametrize(
    "last",
    [
        "Total,5,70",
        "TOTAL:,5,180",
        "Gesamtsumme,5,",
        "Genel Toplam,9,99",
        "Total week 14,5,",
        "Average,2.5,35",
        ",5,70",
        ",Total,70",
        "Part,Qty,Time",
        "Printed on 1 May",
        "# a comment",
        "---,---,---",
        "C,0,tbd",
    ],
)
def test_a_row_that_is_no_part_is_left_out_and_reported(last):
    assert lot(LIST + last) == [("A", 30, 2), ("B", 40, 3)]
    assert [row for row, _ in read(LIST + last).left_out] == [4]


def test_subtotals():
    reading = read(LIST + "Subtotal,5,70\n\nC,1,5\nD,1,6\nSubtotal,2,11\nGrand total,7,81")
    assert [part.name for part in reading.parts] == ["A", "B", "C", "D"]
    assert [row for row, _ in reading.left_out] == [4, 8, 9]


@pytest.mark.parametrize("rest", ["Total seal,4,55", "Sum,4,55\nC,1,5", "Sump,5,70", "#4,1,5"])
def test_a_part_is_not_taken_for_a_total(rest):
    assert lot(LIST + rest)[2][0] == rest.split(",")[0]


@pytest.mark.parametrize("last", ["C,,", "Total seal,,", "C", "C,1,", "C,,30"])
def test_a_part_with_a_value_missing_is_a_bad_row(last):
    assert "Row 4," in read(LIST + last).error


def test_bad_rows_come_in_one_message_by_spreadsheet_row():
    error = read("Week 14\n\n" + LIST + "\nC,1.5,30\nD,-1,soon").error
    assert error.splitlines()[1:] == [
        'Row 7, column "Qty": "1.5" is not a whole number.',
        'Row 8, column "Qty": "-1" is negative; '
        'column "Time": "soon" is not a time such as 95, 2m 10s or 0:01:35.',
    ]


def test_a_long_list_of_bad_rows_is_capped_but_all_are_reported_when_skipped():
    text = LIST + "C,1,soon\n" * 500
    assert read(text).error.endswith("... and 480 more rows.")
    assert len(read(text, skip_bad_rows=True).left_out) == 500


def test_skipping_every_row_is_an_error():
    assert "Row 2," in read("Part,Time\nA,soon", skip_bad_rows=True).error


def test_repeated_and_missing_names():
    reading = read("Part,Time\nhub,30\nhub,35\n,40\npin,9")
    assert [part.name for part in reading.parts] == ["hub", "hub (2)", "Part 3", "pin"]
    assert any('"hub (2)"' in note for note in reading.notes)


def test_preview_and_summary():
    reading = read("Week 14\n\nPart,Time (min)\nA,2")
    assert (reading.view.columns, reading.view.rows) == (("Part", "Time (min)"), {"4": ("A", "2")})
    assert {"Header: row 3", "Unit of bare numbers: minutes"} <= set(reading.summary())


def test_a_customer_called_total_keeps_its_order():
    assert len(lot("Customer,Part,Qty,Time\nNorth,A,2,30\nTotal,B,2,40")) == 2


def test_a_title_with_header_words_is_not_the_header():
    assert lot("Job list,Cycle times\nPart,Time\nA,30") == [("A", 30, 1)]


def test_a_second_table_is_never_read_by_the_first_header():
    text = LIST + "\nPart,Time (min),Qty\nC,3,4"
    assert read(text, skip_bad_rows=True).questions == ("header_row",)
    assert lot(text, header_row=5) == [("C", 180, 4)]
