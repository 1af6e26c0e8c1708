"""What the library, the command line and the dashboard rely on."""

import subprocess
import sys
from dataclasses import fields
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from robocell import InputError, Part
from robocell.part_lists import ReadOptions, read_parts, template_csv, template_xlsx
from robocell.part_lists.options import OptionKeywords
from tests.part_lists.helpers import lot, read

FILES = Path(__file__).parent / "files"


def test_read_parts_warns_of_rows_left_out():
    with pytest.warns(UserWarning, match="Row 8: a totals row"):
        parts = read_parts(str(FILES / "title_and_total.csv"))
    assert parts == [Part("B-100", 75, 4), Part("B-200", 130, 2)]


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (FILES / "bad_rows.csv", "tbd"),
        (FILES / "missing.csv", "no file"),
        (FILES, "folder"),
        ("part,time\nA,30\n" * 500, "cannot be read"),
        ("a\0b", "cannot be read"),
        (42, "not int"),
    ],
    ids=lambda value: str(value)[-12:],
)
def test_read_parts_raises_input_errors(source, words):
    with pytest.raises(InputError, match=words):
        read_parts(source)


@pytest.mark.parametrize(
    "options",
    [
        {"units": "s"},
        {"unit": "weeks"},
        {"header_row": -1},
        {"sheet": 2},
        {"encoding": "rot13"},
        {"separator": "::"},
        {"skip_bad_rows": "yes"},
    ],
)
def test_bad_options_are_named(options):
    with pytest.raises(InputError, match=next(iter(options)).replace("_", " ")):
        read_parts(template_csv(), **options)


def test_the_keywords_are_the_options():
    assert OptionKeywords.__annotations__ == {f.name: f.type for f in fields(ReadOptions)}


@pytest.mark.parametrize("template", [template_csv, lambda: template_csv(";"), template_xlsx])
def test_templates_read_back(template):
    assert lot(template()) == [("Shaft", 95, 12), ("Hub", 48, 20), ("Housing", 240, 4)]


def test_a_csv_file_needs_no_heavy_import():
    script = (
        "import sys; from robocell.part_lists import read_parts; read_parts(sys.argv[1]);"
        "print({'pandas', 'python_calamine', 'charset_normalizer', 'xlsxwriter'} & {*sys.modules})"
    )
    command = [sys.executable, "-c", script, FILES / "german_excel.csv"]
    run = subprocess.run(command, capture_output=True, text=True, cwd=FILES.parents[2], check=True)
    assert run.stdout.strip() == "set()"


HEADERS = [
    "Part",
    "Qty",
    "Time",
    "Time (min)",
    "Total hours",
    "Op",
    "Setup",
    "Machines",
    "Unit",
    "",
]
CELLS = ["A", "Total", "", "0", "1", "30", "2,5", "1.200", "6:19", "0:01:35", "2 min", "-1", '"']


@settings(max_examples=300, derandomize=True, deadline=None)
@given(
    st.lists(st.sampled_from(HEADERS), max_size=5),
    st.lists(st.lists(st.sampled_from(CELLS) | st.text(max_size=3), max_size=5), max_size=5),
    st.sampled_from(",;\t"),
    st.booleans(),
)
def test_any_table_gives_parts_or_a_message(header, rows, separator, skip):
    reading = read("\n".join(map(separator.join, [header, *rows])), skip_bad_rows=skip)
    assert bool(reading.parts) != bool(reading.error)
