"""A plan can begin with units in machines, grippers and parking places."""

import pytest

from robocell import solve
from robocell.charts.gantt import gantt_chart
from robocell.charts.lanes import whole_window
from robocell.schedule.records import Schedule
from robocell.schedule.result import schedule_of
from robocell.schedule.timeline import Timeline, timeline_of
from robocell.web.scenes import replay_scene
from tests.charts.parked import parked_hub


def from_second(second):
    whole, cut = schedule_of(parked_hub()), 1000 * second
    actions = whole.actions[whole.actions["start"] >= cut]
    operations = whole.operations[whole.operations["end"] > cut]
    for table in (actions, operations):
        table["start"], table["end"] = (table["start"] - cut).clip(0), table["end"] - cut
    return Timeline(Schedule(whole.problem, actions, operations))


@pytest.mark.parametrize("second", range(26))
def test_the_rest_of_a_plan_has_the_same_visits(second):
    whole, rest = timeline_of(parked_hub()), from_second(second)
    expected = whole.visits[whole.visits["unload_start"] >= 1000 * second]
    for field in ("start", "end", "load_start", "unload_start", "unload_end"):
        expected[field] = (expected[field] - 1000 * second).clip(0)
    assert rest.visits.tolist() == expected.tolist()
    left = len(rest.actions)
    assert rest.steps_begun.tolist() == whole.steps_begun[-left:].tolist()
    assert rest.legs().parts_held.tolist() == whole.legs().parts_held[-left - 1 :].tolist()
    assert gantt_chart({"rest": rest}, whole_window({"rest": rest})).data


@pytest.mark.parametrize("second", [0.5, 4, 9.5, 10, 14, 22, 25.5])
def test_a_replanned_lot_can_be_drawn_and_replayed(second):
    timeline = timeline_of(solve(parked_hub().remaining(second), "lpt"))
    panels = {"rest": timeline}
    (racer,) = replay_scene(panels, whole_window(panels))["racers"]
    assert len(racer["steps"]) == len(timeline.actions) + 1
    assert racer["at_input"] + len(timeline.outset.units) == timeline.problem.units
    assert gantt_chart(panels, whole_window(panels)).data


def test_the_replay_starts_with_a_unit_in_hand_and_one_parked():
    panels = {"rest": from_second(10)}
    (racer,) = replay_scene(panels, whole_window(panels))["racers"]
    assert racer["at_input"] == 0
    assert racer["carries"][0] == {"part": 0, "start": 0, "end": 500}
    assert racer["parked"] == [{"part": 0, "start": 0, "end": 1500}]
