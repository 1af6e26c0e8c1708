"""What a run keeps for the live and the played-back charts."""

import pytest

from robocell import ScheduleError
from robocell.schedule.records import Schedule
from robocell.solvers.tuning import Tuning
from robocell.ui.state.recording import Recording
from robocell.ui.state.run import Run
from robocell.ui.state.trail import Trail
from tests.lots import APPENDIX_A, SHOP_LOT

PAPER = Tuning(["paper"], neighbourhood="random")


def finished(problem=SHOP_LOT, tuning=PAPER, kept=None):
    run = Run(problem, tuning, kept or {})
    assert run.batch.wait(120)
    return run


def test_playback_has_the_best_schedule_as_it_stood_at_each_point():
    run = finished()
    history, recording = run.results["paper"].history, run.recording("paper")
    assert len({point.best for point in history}) > 5
    for point in history:
        assert recording.after(point.evaluations).makespan == round(point.best * 1000)
    assert finished(kept=run.results).recording("paper") is recording


def test_a_full_recording_keeps_its_first_and_last_moments(monkeypatch):
    whole = finished().recording("paper").snapshots
    monkeypatch.setattr("robocell.ui.state.recording._MOST_KEPT", 4)
    first, *_, last = kept = finished().recording("paper").snapshots
    assert len(kept) == 4
    assert (first.progress.best, last.progress.best) == (
        whole[0].progress.best,
        whole[-1].progress.best,
    )


def test_a_broken_schedule_is_not_shown():
    snapshot = finished().recording("paper").snapshots[0]
    good, recording = snapshot.schedule(), Recording(SHOP_LOT, True)
    broken = Schedule(SHOP_LOT, good.actions[:-2], good.operations)
    recording.add(snapshot._replace(schedule=lambda: broken))
    with pytest.raises(ScheduleError):
        recording.latest()


def test_a_huge_lot_is_not_drawn_live_at_first_but_can_be_played_back(monkeypatch):
    snapshot = finished().recording("paper").snapshots[0]
    monkeypatch.setattr("robocell.ui.state.recording._SLOW_OPERATIONS", 1)
    monkeypatch.setattr("robocell.ui.state.recording._FIRST_REST_SECONDS", float("inf"))
    recording = Recording(SHOP_LOT, True)
    recording.add(snapshot)
    assert recording.latest() is None
    assert recording.after(0).makespan == round(snapshot.progress.best * 1000)


def test_the_previous_run_is_that_of_the_same_problem_solved_anew():
    trail, first = Trail(), finished()
    for run, previous in [
        (first, None),
        (second := finished(), first.results["paper"]),
        (second, first.results["paper"]),
        (finished(kept=second.results), None),
        (finished(APPENDIX_A), None),
    ]:
        trail.follow(run)
        assert trail.previous("paper") is previous
