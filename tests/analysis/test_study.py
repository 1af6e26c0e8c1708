from collections import Counter
from statistics import fmean

import pytest

from robocell import InputError, solve
from robocell.analysis.study.lots import DEFAULT_RANGES, FACTORS, Ranges, checked_ranges, study_lots
from robocell.analysis.study.runs import Design, StudyRun, runs_table, start_study
from robocell.analysis.study.tables import does_splitting_pay, findings, headline_rows
from robocell.solvers.settings import Settings
from robocell.solvers.solve import solve_with
from tests.lots import lot

SMALL = DEFAULT_RANGES | {"parts": Ranges(5, 8, 31, 32)}


@pytest.mark.parametrize("ranges", [DEFAULT_RANGES, SMALL | {"range": Ranges(0, 0, 151, 151)}])
def test_every_lots_own_figures_lie_at_its_levels(ranges):
    lots = study_lots(30, 0, ranges)
    assert list(Counter(str(each.levels) for each in lots).values()) == [30] * 32
    for levels, times, epsilon, delta, _ in lots:
        figures = (len(times), fmean(times), max(times) - min(times), epsilon, delta)
        assert min(times) >= 1
        for (name, factor), figure in zip(FACTORS.items(), figures, strict=True):
            first, last = ranges[name][:2] if levels[name] == "low" else ranges[name][2:]
            assert first <= figure <= last
            assert (figure > factor.threshold) == (levels[name] == "high")


def test_the_seed_fixes_the_lots_and_a_short_study_starts_a_long_one():
    assert study_lots(2, 5, DEFAULT_RANGES) == study_lots(4, 5, DEFAULT_RANGES)[:64]
    assert study_lots(1, 5, DEFAULT_RANGES) != study_lots(1, 6, DEFAULT_RANGES)


def test_ranges_must_keep_to_the_papers_levels():
    with pytest.raises(InputError, match="low level's end is 40"):
        checked_ranges("parts", (5, 40, 41, 60))


def test_ranges_that_no_lot_can_meet_are_explained():
    with pytest.raises(InputError, match="low average and a high range"):
        study_lots(1, 0, SMALL | {"mean": Ranges(10, 15, 51, 60)})


def test_each_run_can_be_repeated_from_its_figures():
    batch = start_study(Design(runs=1, methods=["paper"], ranges=SMALL))
    assert batch.wait(120)
    for run in batch.results[::5]:
        problem = lot(run.lot.times, run.lot.epsilon, run.lot.delta)
        for found, split in ((run.makespans, True), (run.makespans_without_splits, False)):
            for name, neighbourhood in (("paper", None), ("paper_random", "random")):
                settings = Settings("paper", run.lot.seed, None, split, neighbourhood=neighbourhood)
                assert found[name] == solve_with(problem, settings).makespan
        assert run.makespans["lpt"] == solve(problem, "lpt").makespan
    assert list(findings(batch.results))[1:] == ["Paper, best of four", "Paper, one at random"]
    table = runs_table(batch.results)
    assert {len(row) for row in table.rows} == {len(table.columns)}


def test_the_tables_follow_equation_1():
    first, second = study_lots(1, 0, DEFAULT_RANGES)[:2]
    runs = [
        StudyRun(first, 90, {"lpt": 110, "paper": 100}, {"paper": True}, {"paper": 102}),
        StudyRun(second, 90, {"lpt": 98, "paper": 100}, {"paper": False}, {"paper": 100}),
    ]
    published, ours = headline_rows(findings(runs))
    assert list(published.values()) == ["Published", "960", "4.75 %", "17 (1.8 %)", "86 (9.0 %)"]
    assert list(ours.values())[1:] == ["2", "4.00 %", "1 (50.0 %)", "1 (50.0 %)"]
    by_level = findings(runs)["Paper, best of four"].by_level
    assert by_level["delta", "low"] == pytest.approx((10, 10, 10, 1))
    assert (
        "shorter schedule in 1 run, a longer one in 0 and the same in 1"
        in does_splitting_pay(runs)[0]
    )
