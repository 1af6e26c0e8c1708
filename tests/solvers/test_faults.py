"""Trouble from outside the search: the disk, Ctrl-C, and the linear programmes."""

import _thread
import errno
import os
import signal
from pathlib import Path

import highspy
import numpy as np
import pytest

from benchmarks.lots import batch_lot
from robocell import Cell, Part, Problem, solve
from robocell.solvers.bounds.linear_program import LinearProgram
from robocell.solvers.kernels import cache
from robocell.solvers.kernels.jit import kernel
from tests.routed_lots import FLANGE_SHOP


def doubled(number):
    return 2 * number


def run_afresh(argument=21):
    """As a new process would. Returns the result, and whether it came from the disk."""
    compiled = kernel(doubled)
    return compiled(argument), bool(compiled._cache_hits)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    return tmp_path / "robocell"


def test_each_signature_is_kept_in_a_file_of_its_own(folder):
    assert [run_afresh(), run_afresh(0.5)] == [(42, False), (1.0, False)]
    assert [run_afresh(), run_afresh(0.5)] == [(42, True), (1.0, True)]
    assert len(list(folder.iterdir())) == 2


@pytest.mark.parametrize("keep", [0, 0.5])
def test_a_damaged_file_is_compiled_again_and_replaced(folder, keep):
    run_afresh()
    (file,) = folder.iterdir()
    os.truncate(file, int(file.stat().st_size * keep))
    assert [run_afresh(), run_afresh()] == [(42, False), (42, True)]


@pytest.mark.parametrize("code", [errno.ENOSPC, errno.EACCES])
def test_a_disk_that_takes_nothing_costs_only_the_compiling(folder, monkeypatch, code):
    def refuse(path, _content):
        path.touch()
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(Path, "write_bytes", refuse)
    assert run_afresh() == (42, False)
    assert not list(folder.iterdir())


def test_the_next_folder_stands_in_for_one_that_cannot_be_made(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setattr(
        cache, "cache_folders", lambda: [tmp_path / "file" / "x", tmp_path / "user"]
    )
    assert [run_afresh(), run_afresh()] == [(42, False), (42, True)]


def test_a_kernels_version_covers_its_helpers_and_constants():
    modules = dict(cache._sources_behind("robocell.solvers.exact.kernels.tree"))
    assert {"robocell.problem.cell", "robocell.solvers.moves"} <= modules.keys()
    assert "robocell.solvers.exact.kernels.node" in modules


@pytest.mark.parametrize("problem", [batch_lot(3000, 300), FLANGE_SHOP], ids=["pair", "general"])
def test_ctrl_c_ends_a_long_budget_at_once(problem):
    budget, seen = 10**8, []

    def interrupt(progress):
        seen.append(progress.evaluations)
        if len(seen) == 1:
            _thread.interrupt_main()

    # A test run that was started in the background inherits an ignored Ctrl-C.
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            solve(problem, iterations=budget, on_progress=interrupt, start_temperature=1e6)
    finally:
        signal.signal(signal.SIGINT, inherited)
    assert max(seen) < budget / 2


def test_a_programme_that_never_settles_is_given_up(monkeypatch):
    programme, looks = LinearProgram(np.ones(1)), []
    programme.add_columns([1.0], [0], [0], [1.0])
    stalled = highspy.HighsModelStatus.kIterationLimit
    monkeypatch.setattr(highspy.Highs, "getModelStatus", lambda _: stalled)
    assert not programme.solve(lambda: looks.append(1) or len(looks) > 1000)
    assert len(looks) < 1000


def test_programmes_start_no_threads_of_their_own():
    assert LinearProgram(np.ones(1))._highs.getOptionValue("threads")[1] == 1


@pytest.mark.parametrize("machines", [6, 8])
def test_times_of_very_different_sizes_do_not_stall_the_bound(machines):
    parts = [Part("a", 0.001), Part("b", 7.5), Part("c", 1_000_000)]
    assert solve(Problem(parts, Cell(1, 1, machines=machines)), iterations=100).gap < 0.01
