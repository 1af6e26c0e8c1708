import pytest

from robocell import Calendar, Cell, Downtime, Part, Problem, Step
from robocell.analysis import what_if
from robocell.analysis.seeds import Sample, run_seeds, verdict
from robocell.analysis.what_if import TODAY, Option, recommendation, savings, sweep_axes, upgrades
from robocell.charts.what_if import heat_map, savings_chart
from robocell.problem.cell import rail_travel, ring_travel
from robocell.solvers.settings import Settings
from robocell.solvers.solve import solve_with
from tests.lots import APPENDIX_A, RICH_LOT, SHOP_LOT, lot

QUICK = Settings(iterations=2000, workers=1)


def results(batch):
    assert batch.wait(120)
    return batch.results


def test_the_five_upgrades():
    options = upgrades(SHOP_LOT)
    assert [problem.cell for problem in options.values()] == [
        *(Cell(4, 3), Cell(4, 3, machines=3), Cell(4, 3, grippers=2)),
        *(Cell(3.2, 3), Cell(4, 2.4), Cell(4, 3)),
    ]
    assert options["20 % quicker machining"].parts[0].time == 76


def test_upgrades_that_change_nothing_are_left_out():
    assert list(upgrades(lot([5], 0, 0, machines=16, grippers=2))) == [
        TODAY,
        "20 % quicker machining",
    ]


def test_an_added_machine_is_a_twin_of_the_last():
    def grown(cell):
        return upgrades(Problem(APPENDIX_A.parts, cell))["One more machine"].cell

    assert grown(RICH_LOT.cell).handling == (2, 5, 5, 6, 6, 2)
    assert grown(Cell(1, travel=ring_travel(2, 3))).travel == ring_travel(3, 3)
    assert grown(Cell(1, travel=rail_travel(2, 3))).travel[3] == (6, 3, 3, 0, 3)


def test_on_routes_the_busiest_machine_gets_the_twin_and_the_calendar_follows():
    route = [Step([50, 40], [1, 2]), Step(30, [3]), Step([9, 8], [3, 4])]
    problem = Problem(
        [Part("hub", quantity=5, route=route)],
        Cell(1, 1, 4, names=["Old", "New", "Mill", "Wash"]),
        Calendar(tray=9, downtime=[Downtime(3, 0, 5), Downtime(4, 0, 5)]),
    )
    options = upgrades(problem)
    grown = options["A twin of Mill"]
    assert grown.cell.names == ("Old", "New", "Mill", "Mill", "Wash")
    assert grown.parts[0].route == (route[0], Step(30, [3, 4]), Step([9, 9, 8], [3, 4, 5]))
    assert [entry.machine for entry in grown.calendar.downtime] == [3, 5]
    assert options["4 more parking places"].cell.parking == 4
    assert options["20 % quicker machining"].parts[0].route[0].time == (40, 32)
    assert {option.calendar.tray for option in options.values()} == {9}


def test_upgrades_are_ranked_by_the_time_that_they_save():
    ranked = savings(results(what_if.try_upgrades(lot([100] * 6, 0, 0), QUICK)))
    assert [(saving.name, saving.seconds) for saving in ranked] == [
        ("One more machine", 100),
        ("20 % quicker machining", 60),
        ("A second gripper", 0),
    ]
    assert recommendation(ranked).startswith("One more machine saves most: 100 s")


def test_a_difference_within_the_proven_gaps_is_no_finding():
    ranked = savings([Option(TODAY, 100, 97), Option("Magic", 95, 92)])
    assert not ranked[0].is_finding
    assert recommendation(ranked).startswith("No upgrade")
    assert savings_chart(ranked).data[0].y == ("<b>Magic</b><br>within the proven gaps",)


def test_a_lead_within_the_proven_gaps_is_not_called_the_best():
    ranked = savings([Option(TODAY, 100, 100), Option("A", 80, 80), Option("B", 81, 78)])
    assert recommendation(ranked).endswith("b may save as much.")


@pytest.mark.parametrize("cell", [Cell(0, 0.001), Cell(4.5, 300), RICH_LOT.cell])
def test_todays_cell_is_on_both_axes_of_the_sweep(cell):
    for steps in sweep_axes(cell):
        assert len({step.label for step in steps}) == 7
        assert sum(step.is_today for step in steps) == 1


def test_the_heat_map_holds_each_cells_makespan_and_marks_today():
    problem = lot([10], 3, 4)
    figure = heat_map(problem.cell, results(what_if.sweep(problem, QUICK)), "makespan")
    assert [list(row) for row in figure.data[0].z] == [
        [10 + 4 * epsilon + 6 * delta for epsilon in range(7)] for delta in range(1, 8)
    ]
    today = figure.layout.shapes[0]
    assert (today.x0, today.x1, today.y0, today.y1) == (2.5, 3.5, 2.5, 3.5)


def test_each_seed_gives_what_a_single_solve_would():
    samples = results(run_seeds(SHOP_LOT, {"a": Settings("paper", 5, iterations=500)}, 3))
    singles = [solve_with(SHOP_LOT, Settings("paper", seed, iterations=500)) for seed in (5, 6, 7)]
    assert [(s.seed, s.makespan) for s in samples] == [(r.seed, r.makespan) for r in singles]


@pytest.mark.parametrize(
    ("shift", "seeds", "words"),
    [(1, 20, "No setting is clearly"), (30, 20, "“cool” beats “hot”"), (30, 2, "at least 5")],
)
def test_luck_is_told_from_merit(shift, seeds, words):
    samples = [
        Sample(label, seed, 500 + seed * 7 % 20 + extra, 400)
        for seed in range(seeds)
        for label, extra in (("hot", shift), ("cool", 0))
    ]
    assert words in verdict(samples)
