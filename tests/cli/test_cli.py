import json
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from robocell.problem.cell import ring_travel
from robocell.solvers.solve import solve_with

SAMPLES = Path(__file__).parents[2] / "sample_data"
PART_LISTS = Path(__file__).parents[1] / "part_lists" / "files"
APPENDIX_A = SAMPLES / "appendix_a.csv"
CELL = ("--epsilon", 1, "--delta", 1)


def test_solve_prints_a_summary(robocell):
    status, out, _ = robocell("solve", APPENDIX_A, *CELL)
    assert status == 0
    assert "Tuned annealing: 50 s, proven optimal" in out


def test_json_has_the_documented_fields(solved):
    result = solved(APPENDIX_A, *CELL, "--method", "paper")
    figures = {"format": 1, "method": "paper", "seed": 0, "makespan": 50, "optimal": True}
    assert result.items() >= (figures | {"lower_bound": 50, "evaluations": 11004}).items()
    assert result["problem"]["cell"] == {"epsilon": 1, "delta": 1}
    assert result["problem"]["parts"][2] == {"name": "3", "time": 40, "quantity": 1}
    assert list(result["actions"][0]) == ["action", "part", "unit", "station", "start", "end"]
    assert list(result["operations"][0]) == ["part", "unit", "machine", "start", "end"]


def test_check_tells_valid_from_broken_from_unreadable(robocell, solved, tmp_path):
    result, path = solved(APPENDIX_A, *CELL), tmp_path / "result.json"
    path.write_text(json.dumps(result))
    assert robocell("check", path)[:2] == (0, "Valid: 3 units of 3 parts in 50 s.\n")
    result["actions"][1]["start"] -= 1
    path.write_text(json.dumps(result))
    status, _, err = robocell("check", path)
    assert (status, "Action 2" in err) == (1, True)
    path.write_text("{")
    assert robocell("check", path)[0] == 2


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("solve", "missing.csv", *CELL), "missing.csv"),
        (("solve", APPENDIX_A, "--delta", 1), "--epsilon"),
        (("solve", APPENDIX_A, "--epsilon", -1, "--delta", 1), "is -1"),
        (("solve", APPENDIX_A, "--epsilon", "slow", "--delta", 1), '"slow"'),
        (("solve", APPENDIX_A, *CELL, "--cooling-ratio", 1.5), "1.5"),
        (("solve", APPENDIX_A, *CELL, "--machines", 3, "--method", "paper"), "3 machines"),
        (("solve", APPENDIX_A, "--epsilon", 1, "--travel", "0,1;1,0"), "needs 4"),
        (("solve", APPENDIX_A, *CELL, "--xlsx", "no/such/folder.xlsx"), "no folder"),
        (("solve", APPENDIX_A, *CELL, "--html", APPENDIX_A), "is the input file"),
        (("solve", PART_LISTS / "bad_rows.csv", *CELL), "--skip-bad-rows"),
        (("solve", PART_LISTS / "two_field_clock.csv", *CELL), "--clock mm:ss|h:mm"),
        (
            ("solve", SAMPLES / "invented_three_machines.json", "--unit", "min"),
            "only to part lists",
        ),
        (("check", SAMPLES / "invented_three_machines.json"), "without a schedule"),
        (("study", "--runs", 0), "runs is 0"),
        (("--port", 99999), "port is 99999"),
    ],
)
def test_bad_input_exits_with_2_and_a_message(robocell, arguments, words):
    status, out, err = robocell(*arguments)
    assert (status, out) == (2, "")
    assert words in err


def test_rows_left_out_are_reported_on_standard_error(robocell):
    _, out, err = robocell("solve", PART_LISTS / "title_and_total.csv", *CELL, "--json")
    assert len(json.loads(out)["problem"]["parts"]) == 2
    assert "Left out row 8: a totals row" in err


def test_a_flag_resolves_an_ambiguous_file(solved):
    result = solved(PART_LISTS / "two_field_clock.csv", *CELL, "--clock", "mm:ss")
    assert [part["time"] for part in result["problem"]["parts"]] == [379, 725]


def test_names_and_parking_override_a_scenario(solved):
    flags = ("--names", 'Saw,"Mill, big",Wash', "--parking", 2, "--method", "lpt")
    cell = solved(SAMPLES / "invented_three_machines.json", *flags)["problem"]["cell"]
    assert (cell["names"], cell["parking"]) == (["Saw", "Mill, big", "Wash"], 2)
    assert solved(APPENDIX_A, *CELL, "--names", "Solo")["problem"]["cell"]["machines"] == 1


def test_a_warning_about_the_lot_reaches_the_result(solved):
    result = solved(PART_LISTS / "routing_rows.csv", *CELL, "--operations", "separate")
    assert "their order is not kept" in result["notes"][0]


def test_flags_describe_any_cell(solved):
    flags = ("--machines", 3, "--grippers", 2, "--handling", "1,4,4,5,1", "--delta", 2)
    assert solved(APPENDIX_A, *flags, "--layout", "ring")["problem"]["cell"] == {
        "handling": [1, 4, 4, 5, 1],
        "travel": [list(row) for row in ring_travel(3, 2)],
        "machines": 3,
        "grippers": 2,
    }


def test_every_export_is_written_and_the_scenario_repeats_the_solve(robocell, solved, tmp_path):
    names = {"--xlsx": "a.xlsx", "--csv": "tables", "--html": "a.html", "--scenario": "a.json"}
    outputs = [item for flag, name in names.items() for item in (flag, tmp_path / name)]
    first = solved(
        SAMPLES / "invented_pump_parts.csv", *CELL, "--iterations", 900, "--seed", 4, *outputs
    )
    assert {path.name for path in tmp_path.iterdir()} == set(names.values())
    assert len(list((tmp_path / "tables").iterdir())) == 8
    assert robocell("check", tmp_path / "a.json")[0] == 0
    assert solved(tmp_path / "a.json")["actions"] == first["actions"]
    assert solved(tmp_path / "a.json", "--delta", 7)["problem"]["cell"] == {
        "epsilon": 1,
        "delta": 7,
    }


def test_the_neighbourhood_is_a_flag_and_stays_in_the_scenario(solved, tmp_path):
    paper, saved = (APPENDIX_A, *CELL, "--method", "paper"), tmp_path / "a.json"
    at_random = solved(*paper, "--neighbourhood", "random", "--scenario", saved)["evaluations"]
    assert solved(saved)["evaluations"] == at_random < solved(*paper)["evaluations"]
    assert solved(saved, "--neighbourhood", "best-of-four")["evaluations"] > at_random


def test_the_study_prints_its_runs_or_its_tables(robocell, tmp_path):
    small = ("study", "--runs", 1, "--parts", 5, 6, 31, 31)
    _, out, err = robocell(*small, "--json", "--csv", tmp_path / "runs.csv")
    runs = json.loads(out)["runs"]
    assert "32/32" in err
    assert len(runs) == len((tmp_path / "runs.csv").read_text().splitlines()) - 1 == 32
    assert runs[0].keys() >= {"times", "epsilon", "delta", "makespans"}
    assert all(run["makespans"]["anneal"] <= run["makespans"]["lpt"] for run in runs)
    _, out, _ = robocell(*small, "--methods", "paper")
    assert all(words in out for words in ("Table 2", "Table 3", "4.75 %", "allowing a split"))


def test_ctrl_c_keeps_the_best_so_far(robocell, monkeypatch):
    def interrupted(problem, settings, stop=None, _on_progress=None):
        if stop:
            signal.getsignal(signal.SIGINT)()
        return solve_with(problem, settings, stop)

    monkeypatch.setattr("robocell.cli.solve.solve_with", interrupted)
    lot = SAMPLES / "invented_fittings_week.csv"
    status, out, err = robocell("solve", lot, *CELL, "--method", "paper")
    assert (status, "Paper's annealing: " in out, "Stopped early" in err) == (0, True, True)


# As on Windows, this interrupt is noticed only once the main thread's wait has ended.
INTERRUPTED_AS_ON_WINDOWS = """
import _thread, sys, threading
from robocell.cli import main, solve

search = solve.solve_with

def interrupted(problem, settings, stop=None, _on_progress=None):
    once = iter([threading.Timer(0.2, _thread.interrupt_main).start])
    return search(problem, settings, stop, lambda _: stop and next(once, bool)())

solve.solve_with = interrupted
sys.exit(main())
"""


def test_ctrl_c_ends_a_budget_of_iterations_where_it_interrupts_no_wait():
    lot = (SAMPLES / "invented_three_machines.json", "--grippers", 1, "--iterations", 10**14)
    command = [sys.executable, "-c", INTERRUPTED_AS_ON_WINDOWS, "solve", *map(str, lot)]
    ended = subprocess.run(command, capture_output=True, cwd=SAMPLES.parent, timeout=600)
    assert (ended.returncode, b"Stopped early" in ended.stderr) == (0, True), ended.stderr
