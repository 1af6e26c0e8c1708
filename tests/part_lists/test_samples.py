"""Each sample file stands for a kind of part list that planners save."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

from robocell.part_lists import ReadOptions, inspect_part_list

FILES = Path(__file__).parent / "files"
EXPECTED = json.loads((FILES / "expected.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", EXPECTED)
def test_sample_reads_as_expected(name):
    reading, expected = inspect_part_list(FILES / name), EXPECTED[name]
    if "parts" in expected:
        assert reading.error is None
        for part, (part_name, time, quantity) in zip(reading.parts, expected["parts"], strict=True):
            assert (part.name, part.time, part.quantity) == (part_name or part.name, time, quantity)
    else:
        assert reading.parts == ()
        assert reading.questions
        assert all(word in reading.error for word in expected["message_mentions"])


@pytest.mark.parametrize("name", EXPECTED)
def test_used_options_reproduce_the_reading(name):
    reading = inspect_part_list(FILES / name)
    again = inspect_part_list((FILES / name).read_bytes(), reading.used, name)
    # What was a guess is now a choice, and so a plain note.
    assert {*again.notes, *again.guesses} == {*reading.notes, *reading.guesses}
    assert replace(again, notes=reading.notes, guesses=reading.guesses) == reading


@pytest.mark.parametrize(
    ("name", "choice", "parts"),
    [
        ("two_field_clock.csv", {"clock": "mm:ss"}, [("A", 379, 2), ("B", 725, 1)]),
        ("two_field_clock.csv", {"clock": "h:mm"}, [("A", 22740, 2), ("B", 43500, 1)]),
        ("lot_total.csv", {"time_is": "lot-total"}, [("A", 315, 40), ("B", 450, 10)]),
        ("lot_total.csv", {"time_is": "per-unit"}, [("A", 12600, 40), ("B", 4500, 10)]),
        ("rate.csv", {"time_is": "rate"}, [("A", 96, 40), ("B", 60, 10)]),
        ("routing_rows.csv", {"operations": "sum"}, [("A", 95, 5), ("B", 70, 3)]),
        (
            "routing_rows.csv",
            {"operations": "separate"},
            [("A op 10", 40, 5), ("A op 20", 55, 5), ("B", 70, 3)],
        ),
        ("bad_rows.csv", {"skip_bad_rows": True}, [("A", 30, 1)]),
    ],
)
def test_the_offered_choice_resolves_the_question(name, choice, parts):
    assert inspect_part_list(FILES / name).questions == tuple(choice)
    reading = inspect_part_list(FILES / name, ReadOptions(**choice))
    assert [(part.name, part.time, part.quantity) for part in reading.parts] == parts
