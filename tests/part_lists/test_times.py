"""Units, clocks, lot totals, rates and operations."""

import pytest

from tests.part_lists.helpers import lot, read


def listed(header, cell="2"):
    return f"Part;Qty;{header}\nA;4;{cell}\n"


@pytest.mark.parametrize(
    ("cell", "seconds"),
    {
        "45s": 45,
        "2m 10s": 130,
        "2 min. 10 sec.": 130,
        "1,5 Std": 5400,
        "1h30": 5400,
        "2'10''": 130,
        "3 dk 5 sn": 185,
        "250 ms": 0.25,
        "2,5 min/Stk": 150,
        "0:01:35": 95,
        "26:00:00": 93600,
        "1:02:00 h": 3720,
        "6:19 min": 379,
        "1:35.5": 95.5,
        "12:01:35 AM": 95,
        "1 day, 2:00:00": 93600,
        "0 days 00:01:35": 95,
        "PT1M35S": 95,
    }.items(),
)
def test_a_cell_states_its_own_unit(cell, seconds):
    assert lot(listed("Time", cell), unit="h") == [("A", seconds, 4)]


@pytest.mark.parametrize(
    "cell",
    ["0", "-5", "-0:01:00", "tbd", "nan", "1e999", "1:75", "30-40", "5 kg", "1s 2m", "300 h"],
)
def test_bad_times_are_named(cell):
    assert f'Row 2, column "Time": "{cell}"' in read(listed("Time", cell)).error


@pytest.mark.parametrize(
    ("header", "seconds"),
    {
        "run_hours_per_unit": 7200,
        "Hour(s) per piece": 7200,
        "Zeit (Std)": 7200,
        "Std. time": 2,
        "Time on M1": 2,
        "Time (m)": 120,
        "min/pc": 120,
        "t/min": 120,
        "Min cycle time (s)": 2,
        "Time (ms)": 0.002,
        "Time (days)": 172800,
        "Zeit je 100 Stück (min)": 1.2,
        "Total time per part (s)": 2,
    }.items(),
)
def test_a_header_states_the_unit(header, seconds):
    assert lot(listed(header)) == [("A", seconds, 4)]


@pytest.mark.parametrize(
    "text",
    [
        *map(listed, ["Time (TMU)", "Time (1/100 min)", "Min. cycle time", "Time (mm:ss)"]),
        "All times in minutes\n" + listed("Time"),
        listed("Time") + "B;1;3 min",
        listed("Time", "0.001736111"),
    ],
)
def test_an_unclear_unit_is_a_question(text):
    assert read(text).questions == ("unit",)
    assert read(text, unit="min").error is None


def test_the_chosen_unit_is_never_ignored_in_silence():
    reading = read(listed("Time (min)"), unit="s")
    assert reading.parts[0].time == 2
    assert any("against its header" in note for note in reading.notes)
    assert any("no effect" in note for note in read(listed("Time", "2 s"), unit="h").notes)


def test_the_unit_of_changeovers():
    assert read("Part,Time,Setup\nA,2,5", unit="min").parts[0].setup == 300
    text = "Part,Time (min),Setup\nA,2,5"
    assert read(text).questions == ("setup_unit",)
    assert read(text, setup_unit="h").parts[0].setup == 18000


@pytest.mark.parametrize(
    ("header", "seconds"), [("Time (mm:ss)", 379), ("Time [hh:mm]", 22740), ("Time (min)", 379)]
)
def test_a_header_explains_a_short_clock(header, seconds):
    assert lot(listed(header, "6:19")) == [("A", seconds, 4)]


def test_a_unit_for_bare_numbers_does_not_explain_a_short_clock():
    assert read(listed("Time", "6:19"), unit="min").questions == ("clock",)


@pytest.mark.parametrize(
    "header",
    ["Gesamtzeit (h)", "Hours", "Time per lot (h)", "Hours (all parts)", "Toplam Süre (sa)"],
)
def test_lot_totals(header):
    assert read(listed(header)).questions == ("time_is",)
    assert lot(listed(header), time_is="lot-total") == [("A", 1800, 4)]


@pytest.mark.parametrize(
    ("header", "seconds"),
    [("Stk/h", 1800), ("UPH", 1800), ("Parts per minute", 30), ("Cadence (pièces/h)", 1800)],
)
def test_rates(header, seconds):
    assert read(listed(header)).questions == ("time_is",)
    assert lot(listed(header), time_is="rate") == [("A", seconds, 4)]


def test_rounding_is_noted():
    reading = read(listed("Parts per hour", "7"), time_is="rate")
    assert reading.parts[0].time == 514.286
    assert any("rounded to milliseconds" in note for note in reading.notes)


@pytest.mark.parametrize(
    "text",
    [
        "Part,Op,Qty,Time\nA,10,5,40\nB,10,3,70\nA,20,5,55",
        "Part,Op,Qty,Time\nA,10,5,40\n,20,,55\nB,10,3,70",
        "Part,Work center,Qty,Time\nA,Lathe,5,40\nA,Mill,5,55\nB,Mill,3,70",
        "Part,Qty,Op10 (min),Op20 (s),Total (s)\nA,5,0.5,65,95\nB,3,,70,70",
    ],
)
def test_operations(text):
    assert read(text).questions == ("operations",)
    assert lot(text, operations="sum") == [("A", 95, 5), ("B", 70, 3)]
    assert len(lot(text, operations="separate")) == 3


def test_two_orders_of_one_routing_stay_apart():
    text = "Part,Op,Qty,Time\nA,10,5,40\nA,20,5,55\nA,10,2,40\nA,20,2,55"
    assert lot(text, operations="sum") == [("A", 95, 5), ("A (2)", 95, 2)]


def test_operations_are_summed_whole_or_not_at_all():
    text = "Part,Op,Qty,Time\nA,10,5,40\nA,20,{}\nB,10,3,70"
    assert "differs" in read(text.format("4,55"), operations="sum").error
    assert lot(text.format("5,tbd"), operations="sum", skip_bad_rows=True) == [("B", 70, 3)]


def test_all_open_questions_come_at_once():
    reading = read("Part,Op,Qty,Total time\nA,10,5,6:19\nA,20,5,1:10\nB,10,x,2:00")
    assert set(reading.questions) == {"time_is", "clock", "operations", "skip_bad_rows"}
