"""Where the command's files and text go, and what can be in the way."""

import errno
import io
import os
import sys
from pathlib import Path

import pytest

from robocell.cli import main, solve

PARTS = "Part,Time\nŞaft,50\ncap,20\n"
LPT = ("parts.csv", "--epsilon", "1", "--delta", "1", "--method", "lpt")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "parts.csv").write_text(PARTS, "utf-8")
    return tmp_path


def listing(folder):
    return sorted(path.name for path in folder.iterdir())


def lock(monkeypatch, name):
    """As Excel does on Windows."""
    opening, replacing = Path.open, Path.replace

    def unless_locked(path):
        if Path(path).name == name:
            raise PermissionError(errno.EACCES, "Permission denied")
        return path

    monkeypatch.setattr(Path, "open", lambda path, *a, **k: opening(unless_locked(path), *a, **k))
    monkeypatch.setattr(Path, "replace", lambda path, to: replacing(path, unless_locked(to)))


@pytest.mark.parametrize(
    ("link", "flags"),
    [
        (None, ("--csv", ".")),
        (None, ("--scenario", "parts.csv")),
        (None, ("--queue", "parts.csv")),
        (os.link, ("--xlsx", "summary.csv")),
        (os.link, ("--csv", ".")),
        (os.symlink, ("--html", "summary.csv")),
    ],
)
def test_no_output_replaces_the_input(robocell, folder, link, flags):
    if link:
        link("parts.csv", "summary.csv")
    before = listing(folder)
    status, out, err = robocell("solve", *LPT, *flags)
    assert (status, out, "is the input file" in err) == (2, "", True)
    assert ((folder / "parts.csv").read_text("utf-8"), listing(folder)) == (PARTS, before)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (("--xlsx", "a", "--html", "./a"), "Two outputs"),
        (("--csv", "new", "--html", "new/summary.csv"), "Two outputs"),
        (("--html", "."), "cannot be written"),
        (("--html", "a.html", "--xlsx", "open.xlsx"), "such as Excel, close it"),
    ],
)
def test_an_output_that_cannot_work_is_found_before_the_search(
    robocell, folder, monkeypatch, flags, words
):
    lock(monkeypatch, "open.xlsx")
    monkeypatch.setattr(solve, "_solve_with_progress", None)
    status, _, err = robocell("solve", *LPT, *flags)
    assert (status, words in err, listing(folder)) == (2, True, ["parts.csv"])


def test_a_file_that_is_locked_during_the_search_costs_no_output(robocell, folder, monkeypatch):
    (folder / "a.xlsx").write_text("earlier")
    search = solve._solve_with_progress
    monkeypatch.setattr(
        solve, "_solve_with_progress", lambda *what: lock(monkeypatch, "a.xlsx") or search(*what)
    )
    status, _, err = robocell("solve", *LPT, "--xlsx", "a.xlsx", "--scenario", "a.json")
    assert (status, "Its content is in a (2).xlsx" in err) == (2, True)
    assert listing(folder) == ["a (2).xlsx", "a.json", "a.xlsx", "parts.csv"]


def test_a_full_disk_leaves_the_earlier_scenario_whole(robocell, folder, monkeypatch):
    def write_half(path, content):
        path.write_text("half")
        raise OSError(errno.ENOSPC, "No space left on device")

    robocell("solve", *LPT, "--scenario", "a.json")
    before = (folder / "a.json").read_bytes()
    monkeypatch.setattr(Path, "write_bytes", write_half)
    status, _, err = robocell("solve", "a.json", "--scenario", "a.json")
    assert (status, "No space left" in err) == (2, True)
    assert ((folder / "a.json").read_bytes(), listing(folder)) == (before, ["a.json", "parts.csv"])


def test_a_legacy_code_page_gets_symbols_spelt_out(monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "cp1252"))
    assert main(["solve", *LPT]) == 0
    assert b"epsilon 1 s, delta 1 s" in sys.stdout.buffer.getvalue()


@pytest.mark.parametrize(("system", "code"), [("linux", errno.EPIPE), ("win32", errno.EINVAL)])
def test_a_closed_pipe_ends_quietly_and_costs_no_file(folder, monkeypatch, system, code):
    def closed(*_):
        monkeypatch.setattr(sys, "platform", system)
        raise OSError(code, "closed")

    with (folder / "output").open("w") as output:
        monkeypatch.setattr(sys, "stdout", output)
        monkeypatch.setattr(solve, "print", closed, raising=False)
        assert main(["solve", *LPT, "--scenario", "a.json"]) == 141
    assert (folder / "a.json").exists()
