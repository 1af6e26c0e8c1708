from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from robocell import Calendar, Cell, Downtime, Part, Problem, Step, solve
from robocell.schedule.clock import Clock, rough_duration
from robocell.schedule.hours import Hours
from robocell.schedule.nights import describe_stop, nights_of
from robocell.schedule.orders import on_time, orders_of, why_late
from robocell.schedule.stretches import unattended
from robocell.schedule.timeline import timeline_of

HOUR = 3600
ONE_MACHINE = Cell(0, 0, machines=1, names=["Lathe"])
ONE_SHIFT = Calendar("2027-03-01T06:00", [(0, 8 * HOUR)], 24 * HOUR)


def planned(*parts, calendar=ONE_SHIFT, cell=ONE_MACHINE, **changes):
    return timeline_of(solve(Problem(parts, cell, replace(calendar, **changes)), "edd"))


def reasons(timeline):
    return {order.name: why_late(timeline, order) for order in orders_of(timeline)}


def test_late_orders_come_first():
    timeline = planned(
        Part("spare", HOUR),
        Part("early", HOUR, due=HOUR),
        Part("late", HOUR, 2, due=2.5 * HOUR),
        Part("easy", HOUR, due=9 * HOUR),
    )
    late, *others = orders_of(timeline)
    assert (late.start, late.finish, late.late) == (3_600_000, 10_800_000, 1_800_000)
    assert [order.name for order in others] == ["early", "easy", "spare"]
    assert on_time(timeline) == (2, 3)
    assert reasons(timeline) == dict.fromkeys(("early", "easy", "spare"), "") | {
        "late": 'Before it ends, Lathe works for 1 h on "early".'
    }


@pytest.mark.parametrize(
    ("part", "changes", "words"),
    [
        (Part("a", 60, due=-5), {}, "No plan can meet its date: it was due before"),
        (Part("a", 60, due=60, release=HOUR), {}, "not released until Mon 1 Mar 07:00"),
        (Part("a", HOUR, 3, due=2 * HOUR), {}, "takes at least 3 h, and it is due 2 h after"),
        (Part("a", HOUR, due=2 * HOUR), {"downtime": [Downtime(1, 0, 4 * HOUR)]}, "down for 4 h"),
        (Part("a", HOUR, 12, due=13 * HOUR), {"tray": 2}, "stands for 14 h while nobody is there"),
    ],
)
def test_the_cause_is_named(part, changes, words):
    assert words in reasons(planned(part, **changes))["a"]


def test_a_date_that_some_plan_meets_is_never_called_impossible():
    route = [Step([HOUR, 2 * HOUR], [1, 2]), Step(600, [3])]
    alone = Problem([Part("a", quantity=3, route=route)], Cell(0, 0, machines=3, grippers=2))
    due = solve(alone, "exact").makespan
    blocker = Part("b", 5 * HOUR, machines=[3], due=0)
    timeline = planned(replace(alone.parts[0], due=due), blocker, cell=alone.cell)
    assert reasons(timeline)["a"] == 'Before it ends, M3 works for 5 h on "b".'


def test_a_night_says_what_runs_what_to_load_and_when_it_stops():
    first, last = nights_of(planned(Part("a", HOUR, 22), tray=5))
    assert (first.blanks, first.delivered, first.work) == ({0: 5}, 5, (("Lathe", "a", "", 5),))
    assert describe_stop(first, Clock(ONE_SHIFT)) == (
        "The cell stops at Mon 1 Mar 19:00, 11 h before people come back: the tray is empty."
    )
    assert (last.blanks, last.why_it_stops) == ({0: 1}, "every order is done")


@pytest.mark.parametrize(
    ("second", "changes", "words"),
    [
        (Part("b", HOUR, setup=60), {}, "Lathe needs a changeover"),
        (Part("b", HOUR, release=30 * HOUR), {}, "not released yet"),
        (Part("b", HOUR), {"downtime": [Downtime(1, 9 * HOUR, 30 * HOUR)]}, "downtime holds up"),
        (Part("b", 20 * HOUR), {}, "still running"),
    ],
)
def test_why_a_night_ends_early(second, changes, words):
    night, *_ = nights_of(planned(Part("a", 9 * HOUR, due=0), second, **changes))
    assert words in describe_stop(night, Clock(ONE_SHIFT))


@given(st.lists(st.tuples(st.integers(0, 9), st.integers(1, 10)), min_size=1, max_size=3))
def test_the_unattended_hours_are_those_of_the_checker(windows):
    calendar = Calendar(staffed=[(start, start + length) for start, length in windows], repeat=10)
    gaps, hours = list(unattended(calendar, 0, 30_000)), Hours(calendar)
    for moment in range(0, 30_000, 500):
        people_back = next((end for start, end in gaps if start <= moment < end), moment)
        assert people_back == hours.staffed_from(moment)


def test_times_are_said_by_the_clock_or_from_the_start():
    clock = Clock(ONE_SHIFT)
    assert clock.say(1) == "Mon 1 Mar 06:01"
    assert clock.say_span(0, 5000, to_the_second=True) == "Mon 1 Mar 06:00:00 to 06:00:05"
    assert clock.say_span(0, 86_400_000) == "Mon 1 Mar 06:00 to Tue 2 Mar 06:00"
    assert Clock(Calendar()).say(7_200_000) == "2:00:00 h"
    assert clock.say_due(18 * 3_600_000) == "Mon 1 Mar 24:00"
    assert clock.say_due(19 * 3_600_000) == "Tue 2 Mar 01:00"
    durations = [rough_duration(1000 * each) for each in (45, 720, 8100, 76 * HOUR)]
    assert durations == ["45 s", "12 min", "2 h 15 min", "3 d 4 h"]
