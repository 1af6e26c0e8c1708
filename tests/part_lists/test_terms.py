"""Due dates, release dates and priorities."""

from datetime import datetime, timedelta

import pytest

from tests.part_lists.helpers import read, xlsx

START, HOUR = "2027-03-01T06:00", 3600


def listed(header, *cells):
    return f"Part;Time;{header}\n" + "".join(f"P{n};30;{cell}\n" for n, cell in enumerate(cells))


def terms(field, text, **options):
    reading = read(text, start=START, **options)
    assert reading.error is None
    return [getattr(part, field) for part in reading.parts]


@pytest.mark.parametrize(
    ("cell", "hours"),
    {
        "2027-03-02": 42,
        "2027-03-02 00:00:00": 42,
        "2027/3/2 14:30": 32.5,
        "2027-03-02T14:00:00Z": 32,
        "02.03.2027": 42,
        "Di 2.3.27 14:00 Uhr": 32,
        "3/13/2027 2 PM": 296,
        "13/03/2027": 306,
        "2-Mar-27": 42,
        "March 2, 2027 12:00 AM": 42,
        "2. März 2027": 42,
        "2027年3月2日": 42,
        "20270302": 42,
        "2-Mar": 42,
        "Dec 31": -59 * 24 - 6,
        "KW 9": 162,
        "2027-W10": 330,
        "46448": 42,
        "8 h": 8,
        "2027-02-27": -30,
    }.items(),
)
def test_due_dates(cell, hours):
    assert terms("due", listed("Due", cell)) == [hours * HOUR]


@pytest.mark.parametrize(
    "header",
    [
        "Eckendtermin",
        "Promised_Date",
        "Req. By",
        "Need By",
        "Ship By",
        "Delivery_date",
        "计划完工日期",
        "Fecha de entrega",
    ],
)
def test_headers_of_due_dates(header):
    text = listed(f"Order_Date;Material Due_Date;Eckstarttermin;{header}", "1.1.27;" * 3 + "2.3.27")
    assert terms("due", text) + terms("release", text) == [42 * HOUR, 0]


def test_a_plan_can_start_now():
    tomorrow = datetime.now() + timedelta(days=1)
    (part,) = read(listed("Due", f"{tomorrow:%Y-%m-%d %H:%M:%S}"), start="now").parts
    assert part.due == pytest.approx(24 * HOUR, abs=HOUR)


def test_dates_wait_for_a_start():
    reading = read(listed("Due;Priority", "soon;1", "2027-03-02;2"))
    assert [(part.due, part.priority) for part in reading.parts] == [(None, 1)] * 2
    assert any('"start"' in note for note in reading.notes)


def test_a_release_is_the_start_of_its_day_and_never_before_the_plan():
    text = listed("Release date", "2027-03-02", "2027-02-02", "")
    assert terms("release", text) == [18 * HOUR, 0, 0]


def test_a_workbooks_dates_and_numbered_days():
    rows = [["Part", "Time", "Due"], ["A", 30, datetime(2027, 3, 2)]]
    assert terms("due", xlsx({"S": rows}, "dd/mm/yyyy")) == [42 * HOUR]
    assert terms("due", listed("Due_Day", 1, 3)) == [18 * HOUR, 66 * HOUR]


def test_one_date_shows_the_order_of_all_and_none_is_a_question():
    assert terms("due", listed("Due", "04/03/2027", "13/03/2027"))[0] == 90 * HOUR
    (question,) = read(listed("Due", "04/03/2027"), start=START).asked
    assert (question.option, question.suggestion) == ("dates", "day-first")
    mixed = listed("Due", "13/03/2027", "03/14/2027")
    assert "dates" in read(mixed, start=START).questions
    assert '"03/14/2027" is no date' in read(mixed, start=START, dates="day-first").error


def test_dates_under_an_unknown_header_and_bad_ones_are_questions():
    assert read(listed("Toimituspäivä", "2027-03-02"), start=START).questions == ("due_column",)
    for cell in ("31.02.2027", "week 54", "soon", "5"):
        assert f'"{cell}"' in read(listed("Due", "2027-03-02", cell), start=START).error


def test_a_day_has_24_hours_when_summer_time_begins():
    reading = read(listed("Due", "2027-03-28 06:00"), start="2027-03-27T06:00")
    assert reading.parts[0].due == 24 * HOUR


def test_numbered_priorities_run_either_way():
    text = listed("Prio", 1, 2, 5, "")
    assert read(text, start=START).questions == ("priorities",)
    assert terms("priority", text, priorities="low-first") == [3, 2, 1, 1]
    assert terms("priority", text, priorities="high-first") == [1, 2, 5, 1]
    assert terms("priority", listed("Prio", 0, 1), priorities="high-first") == [1, 2]


@pytest.mark.parametrize(
    ("cells", "weights"),
    [
        (["", "加急"], [1, 4]),
        (["kiire", ""], [4, 1]),
        (["High", "low"], [2, 0.5]),
        ([3, 3], [1, 1]),
    ],
)
def test_priorities_that_need_no_question(cells, weights):
    assert terms("priority", listed("Priority", *cells)) == weights
