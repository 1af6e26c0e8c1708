import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.lots import batch_lot
from robocell import Calendar, Cell, Part, Problem, decode, solve
from robocell.charts.convergence import convergence_chart, curve_of, new_curve
from robocell.charts.gantt import gantt_chart
from robocell.charts.lanes import Window, drawable_windows, whole_window
from robocell.charts.names import short_names
from robocell.charts.overview import busy_percent, overview_chart
from robocell.charts.theme import part_colour
from robocell.schedule.findings import describe_improvement, describe_saving, what_limits_the_cell
from robocell.schedule.result import Progress
from robocell.schedule.timeline import ROBOT, Activity, timeline_of
from robocell.web.cards import cards_html
from robocell.web.scenes import cell_scene, replay_scene
from tests.charts.parked import parked_hub
from tests.lots import APPENDIX_A, RICH_LOT, SHOP_LOT, lot, lots


def appendix_a():
    return decode(APPENDIX_A, "[3|1|2||1|2|1||3|0.4]")


def gantt(*results):
    panels = {str(number): timeline_of(result) for number, result in enumerate(results)}
    return gantt_chart(panels, whole_window(panels))


def bars(*results):
    return {trace.name: trace for trace in gantt(*results).data if trace.hovertext}


def labels(figure):
    return next(figure.select_traces({"name": "Labels"})).text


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
    assert (split.base, split.x) == ((3, 22), (16, 24))
    assert labels(gantt(appendix_a())) == ("3 · 1/2", "2", "1", "3 · 2/2")
    assert split.marker.pattern.shape


def test_a_part_has_one_colour_in_every_schedule():
    trace = bars(solve(SHOP_LOT, "lpt"), solve(SHOP_LOT, iterations=2000))["Processing"]
    pairs = set(zip((part for part, *_ in trace.customdata), trace.marker.color, strict=True))
    assert len(pairs) == len({colour for _, colour in pairs}) == len(SHOP_LOT.parts)


def test_names_stay_text():
    result = solve(Problem([Part("A<B & C>{D}", 500)], Cell(1, 1)), "lpt")
    (label,) = labels(gantt(result))
    assert label == "A&lt;B &amp; C&gt;{D}"
    assert label in bars(result)["Processing"].hovertext[0]
    assert label in cards_html({"lpt": result}, result, result.lower_bound)


def test_names_of_machines_and_steps_stay_text():
    result = parked_hub(("<i>Lathe", "Mill"), "<i>OP20")
    for shown in (str(gantt(result).to_dict()), cards_html({"anneal": result}, result, 10)):
        assert "&lt;i&gt;Lathe" in shown
        assert "<i>" not in shown


def test_a_run_of_equal_steps_is_labelled_once():
    assert labels(gantt(solve(Problem([Part("pin", 5, 900)], Cell(1, 0, 1)), "lpt"))) == (
        "pin ×900",
    )
    runs, sizes = timeline_of(parked_hub()).runs_on(2, longest_gap=4000)
    assert (runs[["start", "end", "step"]].tolist(), sizes.tolist()) == ([(13000, 25000, 1)], [2])
    assert labels(gantt(parked_hub())) == ("hub · OP10",) * 2 + ("hub · OP20",) * 2


def test_the_overview_shows_the_runs_of_the_whole_lot():
    problem = Problem([Part("a", 50, 900, [1]), Part("b", 40, 700, [2])], Cell(1, 1))
    panels = {"LPT": timeline_of(solve(problem, "lpt"))}
    assert labels(overview_chart(panels, drawable_windows(panels)[0])) == ("a ×900", "b ×700")


def test_parking_is_told_from_raw_parts():
    picks = [text.split("<br>")[0] for text in bars(parked_hub())["Pick"].hovertext]
    assert picks[2:4] == ["Pick <b>hub</b> #2 at input", "Pick <b>hub</b> #1 at parking"]
    racer = replay_scene({"x": timeline_of(parked_hub())}, Window(0, 27_000))["racers"][0]
    assert racer["parked"] == [{"part": 0, "start": 8500, "end": 11_500}]
    later = replay_scene({"x": timeline_of(parked_hub())}, Window(14_000, 27_000))["racers"][0]
    assert (later["at_input"], later["parked"]) == (0, [])


def test_colours_do_not_repeat():
    assert len({part_colour(index) for index in range(200)}) == 200


@given(st.lists(st.text("ab", min_size=1, max_size=40), unique=True), st.integers(9, 24))
def test_short_names_still_differ(names, longest):
    assert len(set(short_names(names, longest))) == len(names)


def test_long_names_keep_what_tells_them_apart():
    ends = [f"Hydraulic manifold block, anodised, {side}" for side in ("left", "right")]
    middles = [f"Hydraulic manifold {size} bar block, anodised" for size in (160, 250)]
    assert [name[-5:] for name in short_names(ends, 24)] == [" left", "right"]
    first, second = short_names(middles, 24)
    assert ("160" in first, "250" in second, len(first)) == (True, True, 24)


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
    *details, best = figure.data
    assert [trace.name.split(": ")[1] for trace in details] == [
        "current",
        "temperature",
        "accepted",
    ]
    assert (best.x[-1], best.y[-1]) == (100, result.makespan)
    assert [shape.y0 for shape in figure.layout.shapes] == [2500, 2300]
    assert 49 < convergence_chart([curve_of(result)], 1, 1, share=0.5).data[-1].x[-1] <= 50


def test_stretches_without_a_temperature_are_marked_as_the_beam_searchs():
    heat = [5, 4, 0, 0, 3, 0]
    history = [Progress(0, 0, n, 9, 9, 1, each, 0.5) for n, each in enumerate(heat)]
    figure = convergence_chart([new_curve("anneal", RICH_LOT, history)], 9, 1)
    (band,) = figure.select_traces({"fill": "toself"})
    assert band.name.startswith("Beam search")
    assert band.x == (20, 20, 60, 60, None, 80, 80, 100, 100, None)
    assert figure.data[0].x == (0, 20, 80)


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


def test_the_limit_can_be_the_unattended_hours():
    calendar = Calendar(staffed=[(0, 100)], repeat=1000, tray=0)
    result = solve(Problem([Part("a", 50, 6)], Cell(0, 0, 1), calendar), "lpt")
    assert what_limits_the_cell(result) == (
        "Unattended hours limit the cell: the busiest machine, M1, works for 14 % of the time, "
        "and stands for 86 % while nobody is there."
    )


def test_changeovers_beside_the_bottleneck_are_not_the_limit():
    short = [Part(name, 20, 6, machines=[2, 3], setup=900) for name in "abcd"]
    problem = Problem([Part("long", 1500, 4, machines=[1]), *short], Cell(2, 1, machines=3))
    for method in ("lpt", "anneal"):
        limit = what_limits_the_cell(solve(problem, method, iterations=500))
        assert limit.startswith("M1 limits")


def test_the_saving_is_a_share_of_lpts_makespan():
    assert describe_saving(75, 100) == "25 s (25.0 %) shorter than LPT"
    assert describe_saving(9999, 10_000) == "1 s (under 0.1 %) shorter than LPT"


def test_a_loss_to_lpt_is_said():
    worse, lpt = appendix_a(), solve(APPENDIX_A, "lpt")
    assert describe_improvement(worse, lpt) == "2 s (4.0 %) longer than LPT"
    assert "loses to LPT here, by 2 s" in cards_html({"paper": worse}, lpt, 50)


def test_a_replay_window_starts_from_the_state_at_that_time():
    racer = replay_scene({"x": timeline_of(appendix_a())}, Window(20_500, 30_000))["racers"][0]
    assert (racer["at_input"], racer["at_output"]) == (1, 1)
    assert racer["carries"][0] == {"part": 2, "start": 19_500, "end": 21_500}
    assert [[visit["part"] for visit in visits] for visits in racer["machines"]] == [[1], [2]]


def test_the_drawing_shows_both_ways_where_they_differ():
    scene = cell_scene(Cell(1, travel=[(0, 2, 9), (7, 0, 3), (4, 3, 0)], machines=1))
    assert (scene["ring"], scene["travel"]) == (False, ["2 s / 7 s", "3 s"])
