from functools import cache

from robocell import Cell, Part, Problem, solve
from robocell.analysis.seeds import Sample, by_setting
from robocell.charts.lanes import Window, whole_window
from robocell.charts.orders import orders_chart
from robocell.charts.overview import zooming_chart
from robocell.schedule.orders import orders_of
from robocell.schedule.timeline import timeline_of
from robocell.solvers.tuning import Tuning
from robocell.ui.state.pins import new_pins
from robocell.ui.state.run import Run
from robocell.ui.state.samples import load_sample
from robocell.web.cards import cards_html

HOUR = 3600
# The short order is due first, and the long one weighs more.
RIVALS = Problem(
    [Part("<i>short", HOUR, due=HOUR), Part("long", 2 * HOUR, due=2 * HOUR, priority=5)],
    Cell(0, 0, machines=1),
)


@cache
def week():
    return {"EDD": timeline_of(solve(load_sample("One-shift week (invented)").problem, "edd"))}


def traces(figure):
    return {trace.name: trace for trace in figure.data if trace.x and trace.x[0] is not None}


def test_a_week_is_a_few_labelled_runs_that_hold_every_operation():
    drawn = traces(zooming_chart(week(), whole_window(week()), None))
    assert "Pick" not in drawn
    assert len(drawn["Runs"].x) < 60
    sizes = [int(label.partition("×")[2] or 1) for label in drawn["Labels"].text]
    assert sum(sizes) == len(week()["EDD"].visits)
    runs = list(zip(*(drawn["Runs"][key] for key in ("y", "width", "base", "x")), strict=True))
    for n, (row, height, start, length) in enumerate(runs):
        for row_2, height_2, start_2, length_2 in runs[:n]:
            is_above = abs(row - row_2) > (height + height_2) / 2 - 1e-9
            assert is_above or start >= start_2 + length_2 or start_2 >= start + length


def test_a_zoom_brings_the_picks_and_keeps_the_whole_axis():
    whole = whole_window(week())
    figure = zooming_chart(week(), whole, Window(3_600_000, 7_200_000))
    assert all(HOUR - 5 < start < 2 * HOUR for start in traces(figure)["Pick"].base)
    assert figure.layout.xaxis.range == zooming_chart(week(), whole, None).layout.xaxis.range


def test_nights_are_shaded_and_downtime_is_hatched_on_its_machine():
    figure = zooming_chart(week(), whole_window(week()), None)
    nights = [(each.x0, each.x1) for each in figure.layout.shapes if each.name == "Unattended"]
    assert nights[:2] == [(8 * HOUR, 24 * HOUR), (32 * HOUR, 48 * HOUR)]
    down = traces(figure)["Downtime"]
    assert (down.y, down.base, down.x) == ((3,), (48 * HOUR,), (5 * HOUR,))
    assert down.marker.pattern.shape


def test_an_orders_bar_is_red_from_its_due_date_on():
    figure = orders_chart(orders_of(timeline_of(solve(RIVALS, "edd"))), RIVALS.calendar)
    assert figure.layout.yaxis.ticktext == ("long", "&lt;i&gt;short")
    drawn = traces(figure)
    assert (drawn["Late"].base, drawn["Late"].x) == ((2 * HOUR,), (HOUR,))
    assert drawn["Due"].x == (2 * HOUR, HOUR)


def test_with_due_dates_the_cards_and_pins_lead_with_orders_on_time_against_edd():
    run = Run(RIVALS, Tuning(), {})
    assert run.batch.wait(300)
    assert [result.method for result in run.finished] == ["edd", "anneal"]
    html = cards_html(run.results, run.baseline, run.lower_bound)
    for words in ("1 of 2", "3 h less weighted lateness than EDD", "2 h</span>, proven least"):
        assert words in html
    assert "Proven: some order is late" in html
    assert new_pins(run, "lot", [])[0].row()["On time"] == "1 of 2"


def test_seeds_are_compared_by_lateness_once_any_is_late():
    punctual, late = Sample("a", 0, 90, 1), Sample("b", 0, 50, 1, lateness=7)
    assert by_setting([punctual]) == {"a": [90]}
    assert by_setting([punctual, late]) == {"a": [0], "b": [7]}
