import json
from pathlib import Path

from robocell.cli import main

SHOP = str(Path(__file__).parents[2] / "sample_data" / "invented_turn_mill_wash.json")


def test_one_part_gets_its_rate_and_loop(capsys):
    assert main(["rate", SHOP, "--part", "Bracket"]) == 0
    printed = capsys.readouterr().out
    assert "proven optimal" in printed
    assert "Mill is the bottleneck" in printed
    assert "pick part after OP10 at Mill" in printed


def test_a_part_list_gives_json(tmp_path, capsys):
    (path := tmp_path / "parts.csv").write_text("name,time (s)\npin,15\n")
    assert main(["rate", str(path), "--epsilon", "1", "--delta", "1", "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert (answer["cycle_time"], answer["optimal"], len(answer["loop"])) == (12.5, True, 8)


def test_an_unknown_part_is_refused_with_the_known_ones(capsys):
    assert main(["rate", SHOP, "--part", "flang"]) == 2
    assert '"Flange"' in capsys.readouterr().err
