from dataclasses import replace
from datetime import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from robocell import Calendar, Cell, Downtime, InputError, Part, Problem
from robocell.schedule.shifts import PRESETS, hours_text, tidied, typed_hours, week_of, with_week
from robocell.ui.state.calendar_edits import started_at, with_downtime

HOUR = 3600
MONDAY = Calendar("2027-03-01T06:00")


def test_a_plan_can_start_in_the_middle_of_a_shift():
    calendar = with_week(Calendar("2027-03-03T10:00"), PRESETS["One shift"])
    hours = [(opens / HOUR, closes / HOUR) for opens, closes in calendar.staffed]
    assert hours == [(20, 28), (44, 52), (116, 124), (140, 148), (164, 172)]


def test_shifts_that_touch_are_one_window_and_a_full_week_is_none():
    assert with_week(MONDAY, PRESETS["Three shifts"]).staffed == ((0, 120 * HOUR),)
    sunday_night = [[], [], [], [], [], [], typed_hours("22-6", 6)]
    assert with_week(MONDAY, sunday_night).staffed == ((160 * HOUR, 168 * HOUR),)
    assert with_week(MONDAY, PRESETS["Always staffed"]) == MONDAY
    with pytest.raises(InputError, match="Nobody"):
        with_week(MONDAY, [[]] * 7)


@given(
    st.datetimes(datetime(2020, 1, 1), datetime(2040, 1, 1)),
    st.lists(st.tuples(st.integers(0, 6), st.integers(0, 23), st.integers(0, 24)), min_size=1),
)
def test_the_table_shows_what_was_typed(start, entries):
    typed = [", ".join(f"{a}-{b}" for n, a, b in entries if n == day) for day in range(7)]
    week = [typed_hours(text, day) for day, text in enumerate(typed)]
    shown = week_of(with_week(Calendar(start), week))
    assert shown == tidied(week)
    assert [typed_hours(hours_text(hours), 0) for hours in shown] == shown


def test_daily_windows_fill_the_table_and_others_are_not_forced_into_it():
    daily = replace(MONDAY, staffed=[(0, 8 * HOUR)], repeat=24 * HOUR)
    assert list(map(hours_text, week_of(daily))) == ["06:00–14:00"] * 7
    assert week_of(replace(daily, repeat=25 * HOUR)) is None


@pytest.mark.parametrize("text", ["6:30-14", "06.30 – 14.00", "6:30am to 2 PM", "6h30-14h00;"])
def test_hours_can_be_written_in_many_ways(text):
    assert hours_text(typed_hours(text, 0)) == "06:30–14:00"


@pytest.mark.parametrize("text", ["6", "6-25", "6:60-14", "6.5-14", "13pm-2pm", "early"])
def test_bad_hours_are_named(text):
    with pytest.raises(InputError, match=f'Tuesday are "{text}"'):
        typed_hours(text, 1)


def test_downtime_is_typed_by_the_clock():
    calendar = with_downtime(MONDAY, 2, "2027-02-27", "2027-03-01")
    assert calendar.downtime == (Downtime(2, 0, 18 * HOUR),)
    for first, last, words in [
        ("2027-03-02 10:00", "2027-03-02 09:00", "after it starts, at 2027-03-02 10:00"),
        ("2027-02-02", "2027-02-03", "after the plan starts"),
        ("01/03/2027", "2027-03-05", 'start of the downtime is "01/03/2027"'),
    ]:
        with pytest.raises(InputError, match=words):
            with_downtime(MONDAY, 1, first, last)


def test_a_new_start_leaves_every_clock_time_as_it_was():
    calendar = with_week(replace(MONDAY, downtime=[Downtime(1, 0, 9 * HOUR)]), PRESETS["One shift"])
    problem = Problem([Part("a", 5, due=8 * HOUR, release=3 * HOUR)], Cell(1, 1), calendar)
    later = started_at(problem, datetime(2027, 3, 1, 8))
    assert (later.parts[0].due, later.parts[0].release) == (6 * HOUR, HOUR)
    assert later.calendar.downtime == (Downtime(1, 0, 7 * HOUR),)
    assert week_of(later.calendar) == PRESETS["One shift"]
