import random
from dataclasses import replace
from itertools import chain, permutations

import pytest

from robocell import Calendar, Cell, Downtime, Part, Problem, Step, solve
from robocell.analysis.savings import months_to_pay_back, recommendation, savings, share_freed
from robocell.analysis.searches import Figures, rank, retimed
from robocell.analysis.seeds import Sample, run_seeds, verdict
from robocell.analysis.upgrades import Option, try_upgrades, upgrades
from robocell.analysis.what_if import place_of_today, sweep, sweep_axes, tiles_beside
from robocell.charts.what_if import heat_map, savings_chart
from robocell.problem.cell import rail_travel, ring_travel
from robocell.schedule.result import schedule_of
from robocell.schedule.timeline import timeline_of
from robocell.solvers.settings import Settings
from robocell.solvers.solve import solve_with
from tests.lots import APPENDIX_A, RICH_LOT, SHOP_LOT, lot
from tests.routed_lots import FLANGE_SHOP, routed_lot, some_features
from tests.solvers.test_replanning import plans_with_a_split

QUICK = Settings(iterations=2000, workers=1)
# So short a search is erratic, and would often make a slower cell look quicker.
HASTY = Settings(iterations=20, workers=1)
HOUR = 3600


def results(batch):
    assert batch.wait(120)
    return batch.results


def offers(problem):
    return {upgrade.name: upgrade.problem for upgrade in upgrades(solve(problem, "lpt"))}


def ranking(plan, settings=QUICK):
    return savings(Figures.of(plan), chain(*results(try_upgrades(plan, settings))))


def any_plan(seed):
    """Of a lot with routes and a calendar, of one that is under way, or of one with splits."""
    if seed % 3 == 2:
        return random.Random(seed).choice(plans_with_a_split())
    plan = solve(routed_lot(seed, some_features(seed), units=16), "lpt")
    return solve(plan.remaining(plan.makespan // 8), "lpt") if seed % 3 else plan


def test_the_upgrades_of_a_plain_cell():
    options = offers(SHOP_LOT)
    assert [problem.cell for problem in options.values()] == [
        *(Cell(4, 3, machines=3), Cell(4, 3, grippers=2)),
        *(Cell(3.2, 3), Cell(4, 2.4), Cell(4, 3)),
    ]
    assert options["20 % quicker machining"].parts[0].time == 76


def test_upgrades_that_change_nothing_are_left_out():
    assert list(offers(lot([5], 0, 0, machines=16, grippers=2))) == ["20 % quicker machining"]


def test_shifts_tray_and_changeovers_are_offered_where_the_lot_has_them():
    shifts = [(0, 4 * HOUR), (4.5 * HOUR, 8 * HOUR)]
    options = offers(replace(FLANGE_SHOP, calendar=Calendar(None, shifts, 24 * HOUR, tray=12)))
    assert options["A tray of 24 blanks"].calendar.tray == 24
    assert options["A shift 2 h longer"].calendar.staffed == (shifts[0], (4.5 * HOUR, 10 * HOUR))
    assert options["Changeovers in half the time"].parts[1].setup == 300
    always_staffed = replace(FLANGE_SHOP, calendar=Calendar(None, [(0, HOUR)], HOUR, tray=12))
    assert not [name for name in offers(always_staffed) if "tray" in name or "shift" in name]


def test_an_added_machine_is_a_twin_of_the_last():
    def grown(cell):
        return offers(Problem(APPENDIX_A.parts, cell))["One more machine"].cell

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
    options = offers(problem)
    grown = options["A twin of Mill"]
    assert grown.cell.names == ("Old", "New", "Mill", "Mill", "Wash")
    assert grown.parts[0].route == (route[0], Step(30, [3, 4]), Step([9, 9, 8], [3, 4, 5]))
    assert [entry.machine for entry in grown.calendar.downtime] == [3, 5]
    assert options["4 more parking places"].cell.parking == 4
    assert options["20 % quicker machining"].parts[0].route[0].time == (40, 32)
    assert {option.calendar.tray for option in options.values()} == {9}


def test_a_twin_renumbers_the_work_under_way():
    route = [Step(90, [1]), Step(20, [2], setup=5), Step(60, [3])]
    plan = solve(Problem([Part("hub", quantity=5, route=route)], Cell(1, 1, 3)), "lpt")
    rest = plan.remaining(150)
    assert [unit.place for unit in rest.state.units] == ["M3", "M1"]
    state = offers(rest)["A twin of M1"].state
    assert [unit.place for unit in state.units] == ["M4", "M1"]
    assert ([each.machine for each in state.machines], state.robot_at) == ([3], "M4")


def test_upgrades_are_ranked_by_the_time_that_they_save():
    ranked = ranking(solve(lot([100] * 6, 0, 0)))
    assert [(saving.name, saving.seconds) for saving in ranked] == [
        ("One more machine", 100),
        ("20 % quicker machining", 60),
        ("A second gripper", 0),
    ]
    assert recommendation(ranked) == "One more machine does most: it saves 100 s (33.3 %)."


@pytest.mark.parametrize("seed", range(24))
def test_todays_programme_fits_every_upgrade_and_only_a_longer_rail_can_slow_it(seed):
    plan = any_plan(seed)
    for upgrade in upgrades(plan):
        again = retimed(upgrade.carry(schedule_of(plan).itinerary()), upgrade.problem, QUICK)
        assert again, upgrade.name
        if upgrade.problem.cell.machines == plan.problem.cell.machines:
            assert (schedule_of(again).finishes <= schedule_of(plan).finishes).all(), upgrade.name
            assert again.makespan <= plan.makespan, upgrade.name


@pytest.mark.parametrize("seed", range(6))
def test_no_upgrade_loses_to_today_before_or_after_adopting(seed):
    plan = any_plan(seed)
    batch = try_upgrades(plan, HASTY)
    options = [o for o in chain(*results(batch)) if not o.name.startswith(("A twin", "One more"))]
    assert rank(batch.best.result) <= rank(plan)
    for today in (plan, batch.best.result):
        for saving in savings(Figures.of(today), options):
            assert (saving.more_on_time, saving.seconds) >= (0, 0), saving.name


@pytest.mark.parametrize("seed", range(6))
def test_a_quicker_robot_is_never_slower_and_today_is_the_schedule_on_screen(seed):
    plan = any_plan(seed)
    batch, cell = sweep(plan, HASTY), plan.problem.cell
    found = results(batch)
    for shown in (plan, batch.best.result):
        today = Figures.of(shown)
        tiles = {tile.place: tile.figures for tile in tiles_beside(today, cell, found)}
        assert tiles[place_of_today(cell)] == today
        assert len(tiles) == 49 or (shown is plan and schedule_of(plan).split_units)
        for quicker, slower in permutations(tiles, 2):
            if quicker[0] <= slower[0] and quicker[1] <= slower[1]:
                assert rank(tiles[quicker]) <= rank(tiles[slower]), (quicker, slower)


def ranked_against(today, **upgraded):
    return savings(today, [Option(name, name, figures) for name, figures in upgraded.items()])


def test_a_saving_that_todays_cell_might_match_is_not_called_proven():
    ranked = ranked_against(Figures(100, 94), Magic=Figures(95, 92))
    assert "not proven" in recommendation(ranked)
    assert savings_chart(ranked).data[0].y == ("<b>Magic</b><br>saves 5 s (5.0 %)",)
    assert ranked_against(Figures(100, 96), Magic=Figures(95, 92))[0].is_proven


def test_a_lead_within_the_proven_gaps_is_not_called_the_best():
    ranked = ranked_against(Figures(100, 100), A=Figures(80, 80), B=Figures(81, 78))
    assert recommendation(ranked).endswith("b may save as much.")


@pytest.mark.parametrize(
    ("on_time", "words"),
    [(3, "saves 2 s (2.0 %), with 1 s less lateness"), (4, "costs 9 s (9.0 %), with 1 more order")],
)
def test_only_another_order_on_time_is_worth_a_later_end(on_time, words):
    schedules = [Figures(98, 50, 29, 0, 3), Figures(109, 105, 10, 0, on_time)]
    (saving,) = savings(Figures(100, 90, 30, 0, 3), [Option("A", "A", each) for each in schedules])
    assert str(saving).startswith(words)
    assert saving.upgraded.lower_bound <= saving.upgraded.makespan


def test_an_idle_night_that_an_upgrade_avoids_does_not_pay_for_it():
    calendar = Calendar(None, [(0, 8 * HOUR)], 24 * HOUR, tray=0)
    plan = solve(Problem([Part("hub", HOUR, 10)], Cell(0, 0, 1), calendar), "lpt")
    assert plan.makespan == 26 * HOUR
    freed = share_freed(timeline_of(plan), 8 * HOUR)
    assert freed == pytest.approx(0.2)
    assert months_to_pay_back(16_000, freed, 50, 160) == pytest.approx(10)
    assert months_to_pay_back(16_000, share_freed(timeline_of(plan), 30 * HOUR), 50, 160) is None


@pytest.mark.parametrize("cell", [Cell(0, 0.001), Cell(4.5, 300), RICH_LOT.cell])
def test_todays_cell_is_on_both_axes_of_the_sweep(cell):
    for steps in sweep_axes(cell):
        assert len({step.label for step in steps}) == 7
        assert sum(step.is_today for step in steps) == 1


def test_the_heat_map_holds_each_cells_makespan_and_marks_today():
    plan = solve(lot([10], 3, 4))
    figure = heat_map(plan.problem, results(sweep(plan, QUICK)), "makespan", plan.makespan)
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
