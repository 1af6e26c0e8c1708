import numpy as np
import pytest
from hypothesis import given

from benchmarks.lots import batch_lot
from robocell import Cell, Part, Problem, decode, solve
from robocell.charts.convergence import convergence_chart, curve_of
from robocell.charts.gantt import gantt_chart
from robocell.charts.lanes import Window, drawable_windows, whole_window
from robocell.charts.overview import busy_percent
from robocell.schedule.findings import describe_improvement, what_limits_the_cell
from robocell.schedule.timeline import ROBOT, Activity, timeline_of
from robocell.web.cards import cards_html
from robocell.web.scenes import cell_scene, replay_scene
from tests.lots import APPENDIX_A, RICH_LOT, SHOP_LOT, lot, lots


def appendix_a():
    return decode(APPENDIX_A, "[3|1|2||1|2|1||3|0.4]")


def bars(*results):
    panels = {str(number): timeline_of(result) for number, result in enumerate(results)}
    figure = gantt_chart(panels, whole_window(panels))
    return {trace.name: trace for trace in figure.data if trace.hovertext}


@given(lots())
def test_the_robots_activities_fill_the_makespan_without_overlap(problem):
    timeline = timeline_of(solve(problem, iterations=200))
    whole = [spans.within(0, timeline.makespan) for spans in timeline.spans()]
    pairs = sorted(p for s in whole if s.lane == ROBOT for p in zip(s.start, s.end, strict=True))
    assert [start for start, _ in pairs] == [0, *(end for _, end in pairs[:-1])]
    assert pairs[-1][1] == timeline.makespan


def test_appendix_as_utilisation():
    assert timeline_of(appendix_a()).utilisation == pytest.approx(
        {"Robot": (52 - 6 - 12 - 2) / 52, "M1": (16 + 12) / 52, "M2": (6 + 24) / 52}
    )


def test_changeovers_are_drawn_from_the_end_of_the_pick():
    problem = Problem([Part("a", 10), Part("b", 5, setup=20)], Cell(1, 1, machines=1))
    changeovers = bars(solve(problem, "lpt"))[Activity.CHANGEOVER.value]
    assert (changeovers.base, changeovers.x) == ((14,), (20,))


def test_the_gantt_chart_tells_every_activity_apart():
    assert set(bars(solve(RICH_LOT, "lpt"))) == {activity.value for activity in Activity}


def test_a_split_part_is_marked():
    split = bars(appendix_a())["Split part"]
    assert (split.base, split.x, split.text) == ((3, 22), (16, 24), ("3 · 1/2", "3 · 2/2"))
    assert split.marker.pattern.shape


def test_a_part_has_one_colour_in_every_schedule():
    trace = bars(solve(SHOP_LOT, "lpt"), solve(SHOP_LOT, iterations=2000))["Processing"]
    pairs = set(zip(trace.text, trace.marker.color, strict=True))
    assert len(pairs) == len({colour for _, colour in pairs}) == len(SHOP_LOT.parts)


def test_names_stay_text():
    result = solve(Problem([Part("A<B & C>{D}", 500)], Cell(1, 1)), "lpt")
    trace = bars(result)["Processing"]
    assert trace.text == ("A&lt;B &amp; C&gt;{D}",)
    assert trace.text[0] in trace.hovertext[0]
    assert trace.text[0] in cards_html({"lpt": result}, result, result.lower_bound)


def test_a_long_lot_is_cut_into_windows_that_cover_it():
    panels = {"LPT": timeline_of(solve(batch_lot(5000, 7), "lpt"))}
    windows = drawable_windows(panels)
    assert [w.start for w in windows] == [0, *(w.end for w in windows[:-1])]
    assert windows[-1].end == panels["LPT"].makespan
    assert 1000 < sum(len(trace.x) for trace in gantt_chart(panels, windows[3]).data) < 5000


def test_the_overview_averages_to_the_utilisation():
    timeline = timeline_of(solve(RICH_LOT, "lpt"))
    edges = np.linspace(0, timeline.makespan, 11).astype(int)
    means = np.mean(busy_percent(timeline, edges), axis=1) / 100
    assert means.tolist() == pytest.approx(list(timeline.utilisation.values()), abs=0.001)


def test_convergence_shows_the_search_against_lpt_and_the_bound():
    result = solve(SHOP_LOT, "paper")
    figure = convergence_chart([curve_of(result)], 2500, 2300)
    traces = {trace.name.split(": ")[1]: trace for trace in figure.data}
    assert set(traces) == {"current", "best", "temperature", "accepted"}
    assert (traces["best"].x[-1], traces["best"].y[-1]) == (100, result.makespan)
    assert [shape.y0 for shape in figure.layout.shapes] == [2500, 2300]


@pytest.mark.parametrize(
    ("problem", "opening"),
    [
        (lot([2] * 9, 4, 3), "The robot limits"),
        (lot([300] * 10), "Machining limits"),
        (lot([300, 5, 5]), 'One part limits the cell: "1"'),
        (
            Problem([Part(name, 30, 2, setup=90) for name in "abcd"], Cell(1, 1)),
            "Changeovers limit",
        ),
        (Problem([Part("a", 50, 9, machines=[2]), Part("b", 9)], Cell(1, 1)), "M2 limits"),
    ],
)
def test_the_limit_is_named(problem, opening):
    assert what_limits_the_cell(solve(problem, "lpt")).startswith(opening)


def test_a_loss_to_lpt_is_said():
    worse, lpt = appendix_a(), solve(APPENDIX_A, "lpt")
    assert describe_improvement(worse, lpt) == "2 s (4.0 %) longer than LPT"
    assert "loses to LPT here, by 2 s" in cards_html({"paper": worse}, lpt, 50)


def test_a_replay_window_starts_from_the_state_at_that_time():
    racer = replay_scene({"x": timeline_of(appendix_a())}, Window(20_500, 30_000))["racers"][0]
    assert (racer["at_input"], racer["at_output"]) == (1, 1)
    assert racer["carries"][-1] == {"part": 2, "start": 19_500, "end": 21_500}
    assert [[visit["part"] for visit in visits] for visits in racer["machines"]] == [[1], [2]]


def test_the_drawing_shows_both_ways_where_they_differ():
    scene = cell_scene(Cell(1, travel=[(0, 2, 9), (7, 0, 3), (4, 3, 0)], machines=1))
    assert (scene["ring"], scene["travel"]) == (False, ["2 s / 7 s", "3 s"])
