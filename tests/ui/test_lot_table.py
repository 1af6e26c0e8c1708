"""The table under Parts: every lot survives it, and so does whatever an edit does not touch."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from robocell import Calendar, Cell, Part, Problem, Step
from robocell.part_lists.writing import PLAIN_COLUMNS
from robocell.problem.values import to_seconds
from robocell.ui.state.lot_table import LotTable

CELL = Cell(6, 2, machines=3, names=["Lathe", "Mill", "Wash"], parking=2)
FLANGE = Part(
    "flange",
    quantity=40,
    due=8 * 3600,
    priority=2,
    order="0071",
    route=[Step([110, 95], [1, 2], 900, "Turn", "80 mm jaws"), Step(20, [3])],
)
PROBLEM = Problem([FLANGE, Part("bush", 45, 9)], CELL, Calendar("2027-03-01T06:00", tray=60))

texts = st.sampled_from(["hub", "OP20", "OP10", "10", "007", "Total", "Part", "a, b", "-", "法兰"])
times = st.integers(1, 10**8).map(to_seconds)
moments = st.integers(0, 240).map(lambda hours: hours * 3600) | times


@st.composite
def steps(draw):
    machines = draw(st.none() | st.lists(st.integers(1, 3), min_size=1, unique=True))
    by_machine = st.tuples(*[times] * len(machines)) if machines else st.nothing()
    optional = st.none() | texts
    setup = draw(st.just(0) | times)
    return Step(draw(times | by_machine), machines, setup, draw(optional), draw(optional))


@st.composite
def parts(draw):
    route = draw(st.lists(steps(), min_size=1, max_size=3))
    first = {key: getattr(route[0], key) for key in ("time", "machines", "setup", "family")}
    return Part(
        draw(texts),
        quantity=draw(st.integers(1, 9999)),
        due=draw(st.none() | moments | moments.map(lambda seconds: -seconds)),
        release=draw(st.just(0) | moments),
        priority=draw(st.sampled_from([1, 0.5, 3, 1.125, 1000])),
        order=draw(st.none() | texts),
        **draw(st.sampled_from([{"route": route}, first])),
    )


@settings(max_examples=120, derandomize=True, deadline=None)
@given(
    st.lists(parts(), min_size=1, max_size=4),
    st.sampled_from([None, CELL.names, ["A", "A", "M1"], ["any", "B, C", "2"], ["3", "2", "1"]]),
    st.sampled_from([None, "2027-03-01T06:00"]),
    st.sampled_from(["s", "min", "h"]),
)
def test_every_lot_survives_the_table_and_an_edit(lot, names, start, unit):
    problem = Problem(lot, replace(CELL, names=names), Calendar(start))
    table = LotTable.of(problem)
    table.choose(unit=unit, setup_unit=unit)
    table.follow(problem)
    assert (table.read(problem), table.error) == (problem, None)
    table.rows.loc[0, "Quantity"] = "10000"
    (edited, *others), (first, *rest) = table.read(problem).parts, problem.parts
    assert (table.error, edited.quantity, others) == (None, 10000, rest)
    for field in ("due", "release", "priority", "order"):
        assert getattr(edited, field) == getattr(first, field)
    for step, before in zip(edited.steps, first.steps, strict=True):
        assert step.times_by_machine(3) == before.times_by_machine(3)
        assert (step.name, step.setup, step.family) == (before.name, before.setup, before.family)


def test_a_plain_lot_has_a_plain_table():
    table = LotTable.of(Problem([Part("hub", 5)], Cell(1, 1)))
    assert tuple(table.rows.columns) == PLAIN_COLUMNS


def test_a_route_shows_its_machines_by_name():
    rows = LotTable.of(PROBLEM).rows
    assert rows[["Step", "Machines", "Time", "Due"]].to_numpy().tolist()[:3] == [
        ["10", "Lathe", "110 s", "2027-03-01 14:00"],
        ["10", "Mill", "95 s", ""],
        ["20", "Wash", "20 s", ""],
    ]


def test_a_step_typed_at_the_end_finds_its_place_and_the_rest_stays():
    table = LotTable.of(PROBLEM)
    table.rows.loc[9] = ""
    table.rows.loc[9, ["Part", "Step", "Time", "Machines"]] = ["flange", "15", "7", "mill"]
    route = [FLANGE.route[0], Step(7, [2]), FLANGE.route[1]]
    parts = [replace(FLANGE, route=route), PROBLEM.parts[1]]
    assert table.read(PROBLEM) == replace(PROBLEM, parts=parts)


@pytest.mark.parametrize(
    ("column", "text", "words"),
    [("Machines", "Saw", '"Lathe", "Mill", "Wash"'), ("Time", "", "empty"), ("Due", "5", "date")],
)
def test_a_bad_cell_in_a_route_drops_no_step(column, text, words):
    table = LotTable.of(PROBLEM)
    table.rows.loc[2, column] = text
    assert table.read(PROBLEM) == PROBLEM
    assert words in table.error


def test_an_order_outlives_its_first_step():
    table = LotTable.of(PROBLEM)
    before, table.rows = table.rows, table.rows[2:].reset_index(drop=True)
    table.keep_orders(before)
    shorter = table.read(PROBLEM)
    assert (shorter.parts[0].quantity, shorter.parts[0].due) == (40, FLANGE.due)
    assert shorter.parts[0].order == FLANGE.order


def test_the_table_follows_a_renamed_machine():
    table = LotTable.of(PROBLEM)
    table.follow(replace(PROBLEM, cell=replace(CELL, names=["Okuma", "Mill", "Wash"])))
    assert table.rows.loc[0, "Machines"] == "Okuma"
