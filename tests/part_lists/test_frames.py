"""DataFrames, and the dashboard's table of text cells."""

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from robocell import Part
from robocell.part_lists import CHOICES, TableForm, inspect_part_list
from robocell.problem.model import with_distinct_names
from robocell.problem.values import MAX_SECONDS, to_seconds
from tests.part_lists.helpers import lot, read

COLUMNS = ["Part", "Time", "Quantity", "Machines", "Changeover"]


def typed(*rows):
    return pd.DataFrame([[*row, *[None] * (5 - len(row))] for row in rows], columns=COLUMNS)


def test_typed_cells():
    frame = typed(
        ["007", "23,4", "1 200", "M1, M3", "5"],
        [None, float("nan"), " "],
        ["NA", "2m 10s", "", None, "0:01:35"],
        ["pin", "48.5 s", "2"],
    )
    assert read(frame, unit="min").parts == (
        Part("007", 1404, 1200, (1, 3), 300),
        Part("NA", 130, 1, None, 95),
        Part("pin", 48.5, 2),
    )


def test_rows_count_from_one_and_no_typed_cell_is_ignored():
    frame = typed(["A", "30"], [], ["B", "30", "1", "lathe", "long"], ["C"])
    error = inspect_part_list(frame, is_typed=True).error
    assert 'column "Machines": "lathe"' in error
    assert 'Row 3, column "Changeover": "long"' in error
    assert 'Row 4, column "Time"' in error


def test_a_typed_number_is_not_judged_by_its_neighbours():
    assert read(typed(["A", "48.5 s"], ["B", "1,250"]), unit="s").questions == ("decimal",)


def test_total_is_a_part_unless_it_sums_the_others():
    rows = (["A", "30", "2"], ["B", "40", "3"])
    assert lot(typed(*rows, ["Total", "70", "1"]))[2] == ("Total", 70, 1)
    assert [row for row, _ in read(typed(*rows, ["Total", "70", "5"])).left_out] == [3]


def test_an_empty_table():
    assert "no parts" in read(typed()).error
    assert "empty" in read(pd.DataFrame()).error


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame({"part": [7], "time": [1.125], "qty": pd.array([2], dtype="Int64")}),
        pd.DataFrame({"part": [7.0], "time": pd.to_timedelta(["1125ms"]), "qty": [2.0]}),
        pd.DataFrame({"part": ["7"], "time": [1.125], "qty": [2]}).set_index("part"),
        pd.DataFrame({"time": [1.125], "qty": [2]}, index=["7"]),
    ],
)
def test_frames_of_any_type(frame):
    assert lot(frame) == [("7", 1.125, 2)]


times = st.integers(1, MAX_SECONDS * 1000).map(to_seconds)
names = st.one_of(
    st.sampled_from(["007", "NA", "1E5", "Part", "=A1", "-", "# x", "min", "nan"]),
    st.text(st.characters(categories=["L", "N", "P", "S"]), min_size=1, max_size=8),
)
machine_lists = st.none() | st.lists(st.integers(1, 8), min_size=1, max_size=3)
parts = st.builds(Part, names, times, st.integers(1, 9999), machine_lists, st.just(0) | times)
lots = st.lists(parts, min_size=1, max_size=6).map(with_distinct_names)


@settings(max_examples=100, derandomize=True, deadline=None)
@given(lots, st.sampled_from([None, *CHOICES["unit"]]), st.sampled_from(",;\t"))
def test_rows_read_back_to_the_same_parts(parts, unit, separator):
    frame = pd.DataFrame(TableForm().rows(parts))
    assert read(frame, unit=unit).parts == parts
    assert read(frame.to_csv(index=False, sep=separator), unit=unit).parts == parts
