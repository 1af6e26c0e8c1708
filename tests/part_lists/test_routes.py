"""Routings, work centres, and a cell that is only a part of the plant."""

import pytest

from robocell import Part, Step, read_parts
from tests.part_lists.helpers import read

PLANT = """Order,Part,Qty,Op,Work centre,Time (s)
1,hub,5,10,Saw,20
1,hub,5,20,Lathe 1,60
1,hub,5,30,Mill,90
2,pin,9,10,Lathe 2,30
3,box,2,10,Paint,tbd
"""


def routes(text, **options):
    """By name, the quantity and each step's seconds by machine."""
    reading = read(text, **{"operations": "route"} | options)
    assert reading.error is None

    def times(step):
        by_number = step.times_by_machine(16) if step.machines else {}
        names = reading.names or [f"M{number}" for number in range(1, 17)]
        return {names[number - 1]: time for number, time in by_number.items()} or step.time

    return {part.name: (part.quantity, *map(times, part.steps)) for part in reading.parts}


@pytest.mark.parametrize(
    "text",
    [
        "Part,Qty,Op,Machine,Time\nA,5,20,M2,55\nB,3,10,M2,70\nA,,10,M1,40",
        "Part,Qty,Machine,Time\nA,5,M1,40\n,,M2,55\nB,3,M2,70",
        "Part,Qty,Op,Machine,Time\nA,5,OP100,M2,55\nA,5,OP20,M1,40\nB,3,OP10,M2,70",
        "Part,Qty,Op,Machine,Time\nA,5,turn,M1,40\nA,5,drill,M2,55\nB,3,drill,M2,70",
        "Part,Qty,Priority,Machine,Time\nA,5,2,M2,55\nA,5,1,M1,40\nB,3,1,M2,70",
        "Osa,Qty,Vaihe,Kone,Time\nA,5,20,M2,55\nA,5,10,M1,40\nB,3,10,M2,70",
        "Kone,Vaihe,Osa,Qty,Time\nM1,10,A,5,40\nM2,20,A,5,55\nM2,10,B,3,70",
        "Part,Qty,Machine,Time\nA OP20,5,M2,55\nA OP10,5,M1,40\nB OP10,3,M2,70",
        "Job-Op,Qty,Machine,Time\nA-20,5,M2,55\nA-10,5,M1,40\nB-10,3,M2,70",
        "Part,Qty,Op,Machine,Time\nA,5,10,M1,40\n〃,〃,20,M2,55\nB,3,10,〃,70",
        "Part,Qty,Op,Machine,Time\nA,5,10,M1,40\na.,5,20,M2,55\nB,3,10,M2,70",
        "Part,Qty,M1 (s),M2 (s)\nA,5,40,55\nB,3,,70",
        "Part,Qty,Machine 1,Time 1,Machine 2,Time 2\nA,5,1,40,2,55\nB,3,2,70,,",
        "Part,Qty,Op,Machine,Time\nA,5,10,M1,40\nA,5,15,,\nA,5,20,M2,55\nB,3,10,M2,70",
    ],
)
def test_shapes_of_one_routing(text):
    assert routes(text) == {"A": (5, {"M1": 40}, {"M2": 55}), "B": (3, {"M2": 70})}


def test_columns_named_after_operations_are_machines():
    text = "Part,Turning time (min),Milling time (min),Wash (s)\nA,1,2,30"
    assert routes(text) == {"A": (1, {"Turning": 60}, {"Milling": 120}, {"Wash": 30})}


def test_a_few_units_of_scrap_between_steps_are_no_fault():
    text = "Job,Op,Qty,Time\nA,10,102,40\nA,20,{},55"
    assert routes(text.format(100)) == {"A": (102, 40, 55)}
    assert "differs from the 102" in read(text.format(50), operations="route").error


def test_a_route_may_come_back_to_a_machine():
    text = "Part,Machine,Time\nA,Lathe,40\nA,Flip,20\nA,Lathe,55"
    assert routes(text) == {"A": (1, {"Lathe": 40}, {"Flip": 20}, {"Lathe": 55})}


def test_a_last_step_as_long_as_the_others_is_no_total():
    assert routes("Part,Op,Time\nA,10,20\n,20,30\n,30,50") == {"A": (1, 20, 30, 50)}


@pytest.mark.parametrize("listed", ['"VMC 1,VMC 2"', "VMC 1/VMC 2", "vmc 2 or VMC 1"])
def test_several_machines_in_one_cell(listed):
    text = f"Part,Op,EligibleMachines,Time\nB,1,VMC 2,20\nA,1,{listed},40\nA,2,Saw/Deburr,30"
    assert routes(text)["A"] == (1, {"VMC 1": 40, "VMC 2": 40}, {"Saw/Deburr": 30})


def test_work_centres_with_numbers_for_names():
    text = "Teil;Vrg;Arbeitsplatz;Zeit (s)\nA;10;12;40\nA;20;10;55"
    assert routes(text) == {"A": (1, {"12": 40}, {"10": 55})}


def test_the_caller_learns_or_gives_the_machines_numbers():
    data = b"Part,Op,Work centre,Time (s)\nhub,20,Mill,90\nhub,10,Lathe,60"
    parts = read_parts(data, operations="route")
    steps = [Step(60, [1], name="OP10"), Step(90, [2], name="OP20")]
    assert (parts, parts.names) == ([Part("hub", route=steps)], ("Lathe", "Mill"))
    (hub,) = read_parts(data, operations="route", names=["mill", "Lathe", "Lathe"])
    assert [step.machines for step in hub.route] == [(2, 3), (1,)]


def test_two_orders_for_one_part_share_a_family_for_each_step():
    text = "Job,Part,Op,Time,Setup\n7,A,10,40,60\n7,A,20,55,60\n8,A,10,40,60\n8,A,20,55,60"
    first, second = read(text, operations="route").parts
    assert (first.name, second.name) == ("A (7)", "A (8)")
    assert [s.family for s in first.route] == [s.family for s in second.route] == ["A 10", "A 20"]
    plain = read("Part,Qty,Time,Setup\nA,2,40,60\nA,3,40,60\nB,1,40,60").parts
    assert [part.family for part in plain] == ["A", "A", None]


def test_other_work_centres_are_left_out_and_counted():
    options = {"operations": "route", "names": ["Lathe 1", "Mill"]}
    assert routes(PLANT, **options) == {"hub": (5, {"Lathe 1": 60}, {"Mill": 90})}
    reading = read(PLANT, **options)
    assert [row for row, _ in reading.left_out] == [2, 5, 6]
    assert "3 steps, and with them 2 whole orders" in " ".join(reading.guesses)


def test_a_group_is_interchangeable():
    both = {"Lathe 1": 30, "Lathe 2": 30}
    assert routes(PLANT, names=[*both], groups=[[*both]])["pin"] == (9, both)
    assert routes(PLANT, names=["Okuma"], groups=[["Okuma", *both]])["hub"] == (5, {"Okuma": 60})
    assert '"Lath"' in read(PLANT, operations="route", groups=[["Lath", "Mill"]]).error


@pytest.mark.parametrize(
    ("outside", "hub"),
    [("stop", (5, {"Saw": 20})), ("join", (5, {"Saw": 20}, {"Mill": 90})), ("leave-out", None)],
)
def test_a_route_that_leaves_and_comes_back_is_never_joined_unasked(outside, hub):
    options = {"operations": "route", "names": ["Saw", "Mill", "Lathe 2"]}
    assert read(PLANT, **options).questions == ("outside",)
    assert routes(PLANT, outside=outside, **options).get("hub") == hub
    assert '"hub" leaves the cell' in read(PLANT, outside=outside, **options).caveats[0]


def test_names_that_fit_nothing_and_a_plant_too_large_for_a_cell():
    assert '"Lathe 1"' in read(PLANT, operations="route", names=["Okuma"]).error
    plant = "Part,Work centre,Time\n" + "\n".join(f"P{n},WC-{n},{30 + n}" for n in range(40))
    reading = read(plant, operations="route")
    assert (reading.questions, len(reading.centres)) == (("names",), 40)


@pytest.mark.parametrize("operations", ["route", "alternatives", "sum", "separate"])
@pytest.mark.parametrize("bad", ["A,20,5,M2,tbd", "A,20,5,M2,2,5,9", "A,20,x,M2,55"])
def test_skipping_a_bad_row_never_keeps_a_part_with_a_step_missing(operations, bad):
    text = f"Part,Op,Qty,Machine,Time\nA,10,5,M2,40\n{bad}\nA,30,5,M2,20\nB,10,3,M1,70"
    reading = read(text, operations=operations, skip_bad_rows=True)
    assert [part.name for part in reading.parts] == ["B"]
    assert [row for row, _ in reading.left_out] == [2, 3, 4]


def test_a_step_that_an_order_has_twice_is_a_bad_row():
    text = "Order,Op,Qty,Time\n7,10,5,40\n7,20,5,55\n7,20,5,55"
    assert "Row 4, it repeats row 3" in read(text, operations="route").error


ORDERS = "Job,Part,Qty,Time (s)\n0071,hub,5,40\n0072,hub,3,40\n0073,pin,2,9"


@pytest.mark.parametrize("options", [{"operations": "route"}, {"start": "2027-03-01T06:00"}])
def test_a_routing_or_a_dated_list_keeps_its_order_numbers(options):
    lines = [(part.order, part.name) for part in read(ORDERS, **options).parts]
    assert lines == [("0071", "hub (0071)"), ("0072", "hub (0072)"), ("0073", "pin")]


def test_a_plain_list_reads_as_released_whatever_its_order_numbers():
    assert read(ORDERS).parts == (Part("hub", 40, 5), Part("hub (2)", 40, 3), Part("pin", 9, 2))


def test_orders_that_are_the_only_names_are_order_numbers_too():
    (part,) = read("Job,Op,Time (s)\n7001,10,40\n7001,20,55", operations="route").parts
    assert (part.order, part.name) == ("7001", "7001")


@pytest.mark.parametrize(
    ("header", "is_taken"), [("Description", True), ("Tool No.", False), ("Flag N", False)]
)
def test_numbered_steps_are_named_only_by_a_column_of_names(header, is_taken):
    text = (
        f"Part,Op,Machine,Time,{header}\n"
        "A,10,M1,40,turn\nA,20,M2,55,drill\nB,10,M1,30,turn\nB,20,M2,70,drill"
    )
    steps = read(text, operations="route").parts[0].steps
    assert [step.name for step in steps] == (["turn", "drill"] if is_taken else ["OP10", "OP20"])
