from dataclasses import replace
from statistics import fmean

import pytest

from robocell.analysis.cooling_map import RATIOS, by_tile, plan_for, start_map
from robocell.analysis.cooling_story import what_happened
from robocell.charts.cooling_map import cooling_chart
from robocell.solvers.solve import solve_with
from robocell.solvers.tuning import PAPER_COOLING, PRESETS, Tuning
from tests.lots import SHOP_LOT, lot

AT_RANDOM = Tuning(neighbourhood="random")


def cooled(preset, tuning=AT_RANDOM):
    return solve_with(SHOP_LOT, tuning.with_cooling(PRESETS[preset]).settings_for("paper"))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("preset", PRESETS)
def test_the_sentence_tells_the_presets_apart_by_their_runs(preset, seed):
    opening = "It roamed while hot" if preset == "Paper's" else preset
    assert what_happened(cooled(preset, replace(AT_RANDOM, seed=seed))).startswith(opening)


def test_the_sentence_says_when_the_best_of_four_ignores_the_temperature():
    assert "every move was accepted" in what_happened(cooled("Paper's", Tuning()))


def test_the_sentence_compares_with_the_previous_run():
    hot, good = cooled("Too hot"), cooled("Paper's")
    assert f"{hot.makespan - good.makespan:g} s longer than" in what_happened(hot, good)


def test_a_tile_is_the_mean_of_what_its_cooling_gives():
    problem = lot([90, 120, 75, 140, 60, 33], 4, 3)
    plan = plan_for(problem, AT_RANDOM, "paper")
    batch = start_map(plan)
    assert batch.wait(120)
    assert len(by_tile(batch.results)) == len(plan.starts) * len(RATIOS)
    figure = cooling_chart(plan, batch.results, PAPER_COOLING)
    column, row = plan.starts.index(100), RATIOS.index(0.99)
    tunings = [replace(AT_RANDOM, seed=seed) for seed in range(plan.seeds)]
    singles = [solve_with(problem, each.settings_for("paper")).makespan for each in tunings]
    assert figure.data[0].z[row][column] == fmean(singles)
    assert (figure.layout.shapes[0].x0, figure.layout.shapes[0].y0) == (column - 0.5, row - 0.5)


@pytest.mark.parametrize("time", [0.001, 0.5, 90, 1_000_000])
@pytest.mark.parametrize("preset", PRESETS)
def test_the_map_follows_the_lots_times_and_outlasts_a_click(time, preset):
    problem, tuning = lot([time] * 2), AT_RANDOM.with_cooling(PRESETS[preset])
    plan = plan_for(problem, tuning, "paper")
    assert plan.starts[0] < time < plan.starts[-1]
    clicked = tuning.with_cooling((plan.starts[0], RATIOS[3], plan.settings.final_temperature))
    assert plan_for(problem, clicked, "paper") == plan
