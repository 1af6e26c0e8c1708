import random
import re
from itertools import pairwise
from statistics import fmean

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.lots import reference_cases
from benchmarks.plain_decoder import plain_makespan
from robocell import InputError, decode, solve
from robocell.solvers.settings import Settings
from robocell.solvers.solve import solve_with
from robocell.solvers.tuning import Tuning
from tests.lots import APPENDIX_A, SHOP_LOT, lot, programme


def test_appendix_a_decodes_step_by_step():
    result = decode(APPENDIX_A, "[3|1|2||1|2|1||3|0.4]")
    places = [(part, at, end) for verb, part, at, _, end in programme(result) if verb == "place"]
    assert places == [
        ("3", "M1", 3),
        ("1", "M2", 8),
        ("1", "output", 17),
        ("3", "M2", 22),
        ("2", "M1", 27),
        ("2", "output", 43),
        ("3", "output", 49),
    ]
    assert result.makespan == 52


@pytest.mark.parametrize("share", ["0", "1", "0.01"])
def test_a_share_that_rounds_to_nothing_is_no_split(share):
    assert len(decode(APPENDIX_A, f"[3|1|2||1|2|2||3|{share}]").to_dict()["operations"]) == 3


@given(
    st.lists(st.integers(1, 60), min_size=1, max_size=9),
    st.integers(0, 4),
    st.integers(0, 4),
    st.integers(),
)
def test_any_vector_decodes_as_the_plain_decoder_says(times, epsilon, delta, seed):
    chance, units = random.Random(seed), len(times)
    order, machines = chance.sample(range(units), units), chance.choices([1, 2], k=units)
    split, tenths = chance.randrange(units), chance.randint(0, 10)
    sections = [[unit + 1 for unit in order], machines, [split + 1, tenths / 10]]
    vector = "||".join("|".join(map(str, section)) for section in sections)
    piece = (times[split] * tenths + 5) // 10 % times[split]
    expected = plain_makespan(times, epsilon, delta, order, machines, split, piece)
    assert decode(lot(times, epsilon, delta), vector).makespan == expected


@pytest.mark.parametrize(
    ("vector", "words"),
    [
        ("3|1|2", "three sections"),
        ("[3|1|1||1|2|1||3|0.4]", "each of 1 to 3 once"),
        ("[3|1|2||1|3|1||3|0.4]", "Give 1 or 2"),
        ("[3|1|2||1|2|1||4|0.4]", 'split part is "4"'),
        ("[3|1|2||1|2|1||3|1.4]", 'share is "1.4"'),
    ],
)
def test_a_bad_vector_is_explained(vector, words):
    with pytest.raises(InputError, match=re.escape(words)):
        decode(APPENDIX_A, vector)


def test_the_defaults_are_the_published_ones():
    result = solve(APPENDIX_A, "paper")
    # 917 temperatures from 100 to 0.01, three iterations each, and four neighbours an iteration.
    assert (result.makespan, result.evaluations) == (50, 917 * 3 * 4)
    assert result.history[-1].temperature == pytest.approx(100 * 0.99**916)


def test_every_parameter_can_be_set():
    cooling = {"start_temperature": 8, "cooling_ratio": 0.5, "final_temperature": 1}
    result = solve(SHOP_LOT, "paper", iterations_per_temperature=10, **cooling)
    assert result.evaluations == 4 * 10 * 4
    assert {point.temperature for point in result.history} == {8, 4, 2, 1}


def test_heat_accepts_worse_schedules_and_cold_does_not():
    def rises(temperature):
        fixed = {"start_temperature": temperature, "final_temperature": temperature}
        result = solve(
            SHOP_LOT, "paper", allow_split=False, iterations_per_temperature=900, **fixed
        )
        current = [point.current for point in result.history]
        return sum(after > before for before, after in pairwise(current))

    assert rises(1000) > 20
    assert rises(0.0001) == 0


def test_one_neighbour_at_random_accepts_less_as_it_cools():
    def acceptance(result):
        rates = [point.acceptance for point in result.history]
        return fmean(rates[:10]), fmean(rates[-10:])

    result = solve_with(SHOP_LOT, Settings("paper", neighbourhood="random"))
    hot, cold = acceptance(result)
    assert result.evaluations == 917 * SHOP_LOT.units
    assert hot > cold + 0.2
    assert acceptance(solve(SHOP_LOT, "paper"))[1] > cold + 0.2


def test_best_of_four_is_the_default_and_other_words_are_refused():
    named = solve_with(SHOP_LOT, Settings("paper", iterations=900, neighbourhood="best-of-four"))
    assert programme(named) == programme(solve(SHOP_LOT, "paper", iterations=900))
    with pytest.raises(InputError, match="Choose random or best-of-four"):
        Tuning(neighbourhood="all")


def test_only_the_random_neighbourhood_needs_the_newer_format():
    assert (Tuning().format, "neighbourhood" in Tuning().to_dict()) == (1, False)
    tuning = Tuning.of(Settings("paper", neighbourhood="random"))
    assert (tuning.format, Tuning(**tuning.to_dict())) == (2, tuning)
    assert tuning.settings_for("paper").neighbourhood == "random"


def test_its_makespans_match_the_reference_annealing():
    cases = reference_cases("factorial")
    ratios = [solve(problem, "paper").makespan / known["paper_mean"] for problem, known in cases]
    assert fmean(ratios) == pytest.approx(1, abs=0.01)
