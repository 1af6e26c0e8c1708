"""Encodings, separators, line ends and numbers in text files."""

import pytest

from tests.part_lists.helpers import lot, read


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        *((["Gehäuse", "Ø20 Füße"], e) for e in ("utf-8", "utf-8-sig", "cp1252", "cp850")),
        *((["Gehäuse", "法兰"], e) for e in ("utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        (["Pièce à côté", "Piñón"], "mac_roman"),
        (["Dişli", "IŞIK ığ"], "cp1254"),
        (["Dişli", "IŞIK ığ"], "cp857"),
        (["Wałek", "Koło zębate"], "cp1250"),
        (["Вал ведущий", "Корпус"], "cp1251"),
        (["法兰盘", "齿轮轴"], "gbk"),
        (["フランジ", "歯車"], "cp932"),
    ],
)
def test_encodings(names, encoding):
    text = f"Part;Time\r\n{names[0]};30\r\n{names[1]};45\r\n"
    assert lot(text.encode(encoding)) == [(names[0], 30, 1), (names[1], 45, 1)]


def test_a_row_appended_in_another_encoding_spoils_no_other():
    data = "part,time\nFüße größer,30\n".encode() + "Gehäuse,45\n".encode("cp1252")
    assert lot(data) == [("Füße größer", 30, 1), ("Gehäuse", 45, 1)]


def test_a_chosen_encoding_wins_and_a_wrong_one_is_named():
    data = "part,time\n축,30\n".encode("cp949")
    assert lot(data, encoding="cp949") == [("축", 30, 1)]
    assert read(data, encoding="ascii").questions == ("encoding",)


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("separator", [",", ";", "\t", "|", " ", "   ", ", ", " | "])
def test_separators_and_line_ends(separator, end):
    rows = [["part", "time", "qty"], ["A", "30.5", "2"], ["B", "45", "3"]]
    assert lot(end.join(map(separator.join, rows))) == [("A", 30.5, 2), ("B", 45, 3)]


def test_the_sep_line_sets_the_separator_and_takes_no_row_number():
    assert lot("sep=~\npart~time\nA,B~30\n") == [("A,B", 30, 1)]
    assert "Row 2," in read("sep=;\npart;time\nA;soon\n").error


def test_a_cell_of_two_lines_is_one_row():
    assert "Row 3," in read('part,time\n"big\nhub",30\npin,soon\n').error


def test_a_stray_quote_swallows_no_rows():
    reading = read('part,time\n"A,30\nB,40\n12" pipe,50\n', skip_bad_rows=True)
    assert [part.name for part in reading.parts] == ["B", '12" pipe']
    assert [row for row, _ in reading.left_out] == [2]


def test_an_unquoted_decimal_comma_is_not_read_as_two_cells():
    assert "more cells than the header" in read("part,time,qty\nA,2,5,4\n").error
    assert lot("part,time,qty\nA,30,4,rush order\n") == [("A", 30, 4)]


def test_a_name_kept_as_text_by_a_formula():
    assert lot('part,time\n="007",30\n') == [("007", 30, 1)]


@pytest.mark.parametrize(
    ("text", "time", "quantity"),
    [
        ("part;time;qty\nA;1.234,5;1.200", 1234.5, 1200),
        ("part;time;qty\nA;1,234.5;1,200", 1234.5, 1200),
        ("part;time;qty\nA;1 234,5;1\u202f200", 1234.5, 1200),
        ("part;time;qty\nA;1'234.5;1'200", 1234.5, 1200),
        ("part;time;qty\nA;30;1.000", 30, 1000),
        ("part;time;qty\nA;2,5;4,000", 2.5, 4),
        ("part;time;qty;price\nA;1,250;2;3,50", 1.25, 2),
        ("part\ttime\tqty\nA\t30\t1,200", 30, 1200),
        ('part,time,qty\nA,1.125,"1,000"', 1.125, 1000),
        ('part,time,qty\nA,"2,5",2.0', 2.5, 2),
        ("part,time,qty\nA,1.2E+02,12 pcs", 120, 12),
        ("part,time,qty\nA,１８．５,3x", 18.5, 3),
    ],
)
def test_decimal_and_thousands_marks(text, time, quantity):
    assert lot(text) == [("A", time, quantity)]


@pytest.mark.parametrize(
    ("text", "with_point", "with_comma"),
    [
        ("part;time\nA;1,250", (1250, 1), (1.25, 1)),
        ("part\ttime\nA\t1.250", (1.25, 1), (1250, 1)),
        ("part;time;qty\nA;30;4,000", (30, 4000), (30, 4)),
    ],
)
def test_a_mark_that_nothing_explains_is_a_question(text, with_point, with_comma):
    assert read(text).questions == ("decimal",)
    assert lot(text, decimal="point") == [("A", *with_point)]
    assert lot(text, decimal="comma") == [("A", *with_comma)]


def test_a_chosen_decimal_mark_holds_for_every_cell():
    assert (
        '"2,5" is not a number with a decimal point' in read("p;time\nA;2,5", decimal="point").error
    )


def test_one_comma_between_digits_is_a_question():
    assert read("1,5\n2,25\n").questions == ("separator",)
    assert [time for _, time, _ in lot("1,5\n2,25\n", separator="none")] == [1.5, 2.25]
    assert lot("1,5\n2,25\n", separator=",") == [("1", 5, 1), ("2", 25, 1)]
