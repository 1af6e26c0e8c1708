"""What could change a time or a count by a factor is explained or asked about, in any language."""

import pytest

from tests.part_lists.helpers import lot, read

TWO = "A;4;30\nB;6;45"


@pytest.mark.parametrize(
    ("text", "option"),
    [
        # a column of unit words
        ("Part;Qty;Time;Yks.\nA;4;30;mnt\nB;6;45;mnt", "unit"),
        ("Part;Qty;Time;\nA;4;30;phút\nB;6;45;giờ", "unit"),
        ("Part;UoM;Qty;Time\nA;PH;4;30\nB;PH;6;45", "unit"),
        ("Part;Qty;Time;Unit\nA;4;30;min\nB;6;45;", "unit"),
        ("Part;Qty;Setup;Time;Unit\nA;4;20;30;min\nB;6;20;45;min", "setup_unit"),
        ("Part;ĐV;Qty;Customer;Time\nA;phút;4;Acme;30\nB;phút;6;Bolt;45", "unit"),
        ("Part;Qty;Time;Egység\nA;4;30;óra/db\nB;6;45;perc/db", "unit"),
        ("Part;Qty;Time;J\nA;4;30;t\nB;6;45;t", "unit"),
        ("Part;Qty;Time (min);Basis\nA;4;30;lot\nB;6;45;piece", "time_is"),
        ("Part;Qty;UoM;Time (s)\nA;4;dozen;30\nB;6;pcs;45", "quantity_column"),
        ("Part;Qty;Machine;Unit;Labor;Unit\nA;4;30;MIN;5;MIN", "time_column"),
        # a unit inside a header
        (f"Part;Qty (1000s);Time (s)\n{TWO}", "quantity_column"),
        (f"Part;Qty;Menit\n{TWO}", "unit"),
        (f"Part;Qty;Time, phút\n{TWO}", "unit"),
        (f"Part;Qty;Cycle time in menit\n{TWO}", "unit"),
        (f"Part;Qty;run_time_lepta\n{TWO}", "unit"),
        ("Part;Qty;Time (s);Setup, menit\nA;4;30;5", "setup_unit"),
        (f"Minutes\nPart;Qty;Time\n{TWO}", "unit"),
        ("Part;Qty;Time\n;cái;phút\n" + TWO, "unit"),
        # rates and lot totals
        (f"Part;Qty;Pcs hr\n{TWO}", "time_is"),
        (f"Part;Qty;darab/h\n{TWO}", "time_is"),
        ("Part;kusu_hod\nA;30\nB;45", "time_is"),
        ("Part;Qty;Run time (h)\nA;400;30\nB;600;45", "time_is"),
        ("Job;Part;Qty;Time (min)\n1001;A;4;20\n1002;A;6;30\n1003;B;5;7", "time_is"),
        ("Part;Qty;Norma;Time (min)\nA;4;2,5;10\nB;6;3;18\nC;9;7;63", "time_is"),
        ("Part;Qty;Yhteisaika (min)\nA;7;21\nB;11;55\nC;13;26", "time_is"),
        ("Part;Qty;Time (min);Perusmäärä\nA;4;30;100\nB;6;45;1", "base_column"),
        ("Part;Qty;Time (s);Parts per cycle\nA;4;30;4\nB;6;45;1", "base_column"),
        ("Part;Qty;Est Run Hrs\nA;40;1,67\nB;100;0,9", "time_is"),
        ("Part;Qty;Run time (min)\nA;41;123\nB;17;68\nC;12;108", "time_is"),
        # repeats
        ("Part;Qty;Nr;Time (s)\nA;4;1;30\nA;4;2;30\nB;6;1;20", "operations"),
        ("Part;Qty;Lépés;Time (s)\nA;4;20;30\nA;4;30;30\nB;6;40;20", "operations"),
        ("Part;Qty;Gép;Time (s)\nA;4;4711;30\nA;4;4820;30\nB;6;4711;20", "operations"),
        ("Part;Qty;Kone;Time (s)\nA;4;2;30\nA;4;1;45\nB;6;1;20", "operation_column"),
        (
            "Order;Name;Qty;Time (s)\n7;turn;4;30\n7;mill;4;45\n8;bore;6;20\n8;tap;6;9",
            "name_column",
        ),
        ("Part;Qty;Vaihe;Time (s)\nA;4;10;30\nA;4;20;45\nB;6;10;20", "operations"),
        ("Part;Qty;Kone;Time (s)\nA;4;sorvi;30\nA;4;jyrsin;45\nB;6;sorvi;20", "operations"),
        ("Part;Time (s)\nA;30\n;45\nB;20\n;25", "operations"),
        ("Part;Qty;Time (s)\nA;4;30\n;;45\nB;6;20", "operations"),
        ("Part;Qty;Time (s)\nA;4;30\nA;4;45\nB;6;20", "operations"),
        ("Part;Order;Time (s)\nA;1;30\nA;2;45\nB;1;20\nB;2;25", "operations"),
        ("Tilaus;Vaihe;Qty;Time (s)\n7001;1;4;30\n7001;2;4;45\n7002;1;6;20", "operations"),
        ("Name;Time (s);Tuote\nturn;30;A\nmill;45;A\nturn;20;B", "name_column"),
        # numbered columns
        ("Part;Vaihe 1;Vaihe 2\nA;30;45\nB;20;25", "operations"),
        ("Part;10;20;30\nA;30;45;22\nB;20;25;31", "operations"),
        ("Part;M1;M2;Total time\nA;30;45;75\nB;20;25;45", "operations"),
        ("Part;Turning (s);Wash (s)\nA;30;45\nB;20;25", "operations"),
        ("Part;Qty;First op (s);Second op (s)\nA;4;30;45", "operations"),
        ("Part;Qty;Sorvi (s);Jyrsin (s);Pesu (s)\nA;4;30;45;20", "operations"),
        ("Part;Time (s);Vk 14;Vk 15\nA;30;4;5\nB;45;6;0", "quantity_column"),
        # times that make no sense in seconds
        ("Part;Time\nA;95000\nB;48000\nC;240000", "unit"),
        ("Part;Time (s);Setup\nA;30;0,5\nB;45;1,5", "setup_unit"),
        ("Part;Qty;Time\nA;4;0,5\nB;6;2", "unit"),
        ("Job;Part;Qty;Time\n7001;A;4;2,5\n7002;B;6;4", "unit"),
    ],
)
def test_evidence_is_asked_about(text, option):
    assert option in read(text).questions


@pytest.mark.parametrize(
    "text",
    [
        "Part;Qty;Laser time\nA;4;30\nB;6;45",
        "Part;Qty;Time;Material\nA;4;30;AL\nB;6;45;AL",
        "Part;Qty;Time;Size\nA;4;30;M\nB;6;45;S",
        "Part;Qty;ME;Time (s)\nA;4;M;30\nB;6;ST;45",
        "Part;Qty;Yksikkö;Time\nA;4;min;0,5\nB;6;s;45",
        "Part;Qty;Time;Jedn.\nA;4;50;min/100\nB;6;80;pcs/h",
        "Part;Qty;Time;Lead time;Unit\nA;4;30;2;days\nB;6;45;3;days",
        "Part;Qty;Czas obróbki, min\nA;4;0,5\nB;6;0,75",
        "Part;Qty;Czas (min na 100 szt)\nA;4;50\nB;6;75",
        "物料编码;数量;作业工时min\nA;4;0,5\nB;6;0,75",
        "Part;Qty;Actual cycle time (s);Planned time (s)\nA;4;33;30\nB;6;41;45",
        "Part;Qty;UoM;Time (s)\nA;4;EA;30\nB;6;pcs;45",
        "Part;Colour;Qty;Time\nA;Red;4;30\nB;Red;6;45",
        "Part;Qty;Time;Type\nA;4;30;turned\nB;6;45;milled",
        "Part;Qty;Time;Zeichn\nA;4;30;D-100\nB;6;45;H-7",
        "Part;Qty;Time;Shift\nA;4;30;Day\nB;6;45;Day",
        "Part;Qty;Time (s);Hall\nA;4;30;H\nB;6;45;H",
        "Order;Pos;Part;Qty;Time\n7001;10;A;4;30\n7001;20;B;6;45",
    ],
)
def test_what_is_explained_needs_no_question(text):
    assert lot(text) == [("A", 30, 4), ("B", 45, 6)]


@pytest.mark.parametrize(
    "text",
    [
        "Part;Qty;Time\nA;4;30\nA;6;30",
        "Order;Part;Qty;Time\n7001;A;4;30\n7002;A;6;30",
        "Tilaus;Part;Qty;Time\nT-7001;A;4;30\nT-7002;A;6;30",
    ],
)
def test_two_orders_for_one_part_are_no_routing(text):
    assert lot(text) == [("A", 30, 4), ("A (2)", 30, 6)]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Part;Order Qty;Qty Complete;Time (s)\nA;10;6;30", '"Qty Complete"'),
        ("Part;Qty;Time (s)\nA;4;30\nB;6;45\nJumlah;10;75", "the others' sum"),
        ("Rendelés;Cikk;Qty;Time (s)\nR-1;Agy;4;30\nR-2;Tengely;6;45", 'and not "Cikk"'),
    ],
)
def test_what_may_be_misread_stands_out_from_the_notes(text, words):
    assert words in " ".join(read(text).guesses)


def test_a_totals_row_in_an_unknown_language_is_left_out():
    reading = read(f"Part;Qty;Time (s)\n{TWO}\nC;1;20\nJumlah;11;95")
    assert (len(reading.parts), [row for row, _ in reading.left_out]) == (3, [5])


def test_a_transposed_list_is_refused_as_such():
    assert "Transpose" in read("Part;A;B\nQty;4;6\nTime (min);3;2,5").error


def test_two_unknown_times_beside_repeated_parts_are_no_two_steps():
    text = "Part;Qty;Askel;Asetus (min);Kesto (min)\nA;4;10;30;2,5\nA;4;20;45;4\nB;6;10;20;1"
    asked = {q.option: q.suggestion for q in read(text, operations="route").asked}
    assert (asked["time_column"], asked["setup_column"]) == ("Kesto (min)", "Asetus (min)")


def test_every_question_comes_at_once_with_an_answer_and_what_it_would_give():
    text = "Osa;Vaihe;Määrä;Kesto\nA;10;4;2,5\nA;20;4;3\nB;10;6;1,5"
    reading = read(text)
    suggested = {question.option: question.suggestion for question in reading.asked}
    assert suggested == {
        "time_column": "Kesto",
        "quantity_column": "Määrä",
        "operations": "route",
        "unit": "min",
        "time_is": "per-unit",
    }
    assert (reading.parts, len(reading.draft)) == ((), 2)
    assert read(text, **suggested).parts == reading.draft


def test_a_column_is_offered_only_for_roles_that_its_cells_allow():
    fitting = read("Part,Time,Due\nhub,2.5,2027-03-01\npin,30,2027-03-02").view.fitting
    assert ("time" in fitting["Part"], "quantity" in fitting["Time"]) == (False, False)
    assert fitting["Due"] == ("due", "release")
