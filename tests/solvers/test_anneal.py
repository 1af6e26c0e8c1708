import numpy as np
import pytest
from hypothesis import given

from benchmarks.lots import batch_lot, reference_cases
from robocell import Cell, Part, Problem, solve
from robocell.solvers.anneal.pair.chain import Chain, Decoder
from robocell.solvers.anneal.pair.starts import best_start
from robocell.solvers.instance import Instance
from robocell.solvers.lpt.single_parts import lpt_moves
from robocell.solvers.moves import timed_schedule
from tests.brute_force import optimum
from tests.lots import FEATURES, SHOP_LOT, lots, random_lot


def test_it_proves_every_small_reference_lot():
    for problem, known in reference_cases("small"):
        result = solve(problem, iterations=50_000)
        assert (result.makespan, result.optimal) == (known["optimum"], True), known["name"]


def test_it_comes_close_to_the_best_known_with_a_valid_bound():
    excess = []
    for problem, known in reference_cases("factorial")[::3]:
        result = solve(problem, iterations=400_000)
        assert result.lower_bound <= known["best_known"]
        excess.append(result.makespan / known["best_known"] - 1)
    assert np.mean(excess) < 0.005


def test_large_batches_end_within_one_percent_of_their_bound():
    for problem, known in reference_cases("batches")[-2:]:
        assert solve(problem, iterations=500_000).makespan <= 1.01 * known["lower_bound"]


@pytest.mark.parametrize("features", [(), *((name,) for name in FEATURES), FEATURES], ids=str)
def test_it_reaches_the_brute_force_optimum_of_tiny_lots(features):
    seeds, misses = range(50), 0
    for seed in seeds:
        problem = random_lot(seed, features, units=2 + seed % (2 if len(features) > 1 else 3))
        result, best = solve(problem, allow_split=False, iterations=2000), optimum(problem)
        assert result.lower_bound <= best <= result.makespan <= solve(problem, "lpt").makespan
        misses += result.makespan > best
    assert misses <= 0.02 * len(seeds)


@given(lots(most_units=40))
def test_it_is_never_worse_than_lpt(problem):
    assert solve(problem, time_limit=0.01).makespan <= solve(problem, "lpt").makespan


@given(lots(("handling", "travel", "eligibility"), most_units=30))
def test_replaying_only_the_changes_gives_the_true_makespan(problem):
    instance = Instance.of(problem)
    start, _ = best_start(instance, lpt_moves(instance)[0])
    chain, decoder = Chain(instance, start, 0, 0), Decoder(instance)
    for temperature in (1e5, 1e3, 1.0):
        chain.run(temperature, 500)
        assert decoder.makespan(chain._walk.genes) == chain.current
    assert timed_schedule(instance, decoder.moves(chain.best_genes)).makespan_ms == chain.best


def test_given_temperatures_replace_the_automatic_ones():
    cooling = {"start_temperature": 64, "cooling_ratio": 0.5, "final_temperature": 16}
    history = solve(SHOP_LOT, iterations=40_000, workers=1, **cooling).history
    assert {point.temperature for point in history} == {64, 32, 16}


def test_it_stops_at_the_bound():
    result = solve(random_lot(1, units=5), time_limit=3600)
    assert result.optimal


def test_it_says_when_the_time_limit_left_no_room_for_the_bound():
    assert "time limit is short" in solve(batch_lot(5000, 50), time_limit=0.001).notes[0]
    assert solve(batch_lot(5000, 50), iterations=100).notes == ()


@pytest.mark.parametrize("epsilon", [6, 7])
def test_a_flow_that_falls_apart_into_cycles_is_still_walked_whole(epsilon):
    parts = [Part(str(number), 20 + 17 * number, 1000) for number in range(10)]
    assert solve(Problem(parts, Cell(epsilon, 4)), iterations=500_000).gap < 0.5
