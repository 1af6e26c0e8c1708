"""Headers, and which column plays which role."""

from collections import Counter

import pytest

from robocell.part_lists.meaning.vocabulary import VOCABULARY
from robocell.part_lists.meaning.words import folded
from tests.part_lists.helpers import lot, read


@pytest.mark.parametrize(
    "header",
    [
        "PART_NO;Order Qty;CycleTimeSec;Allowed machines;Set-up time [min]",
        "Artikelnummer;Auftragsmenge;Stückzeit in Sek.;Maschinen;Rüstzeit (min)",
        "Sach-Nr.;Stueckzahl;Fräszeit/s;Maschine;Ruestzeit (Minuten)",
        "Référence;Qté;Temps d'usinage (s);Machine(s);Temps de réglage (mn)",
        "Pièce;Nombre;Durée (secondes);Machines;Changement de série (min)",
        "Nombre;Cantidad;Tiempo de ciclo (seg);Máquinas;Preparación (minutos)",
        "Codice articolo;Q.tà;Tempo ciclo (sec);Macchine;Attrezzaggio (min)",
        "PARÇA ADI;MİKTAR;ÇEVRİM SÜRESİ (SN);TEZGAH;HAZIRLIK SÜRESİ (DK)",
    ],
)
def test_six_languages(header):
    (part,) = read(f"{header}\nA;4;30;M1, M3;5\n").parts
    assert (part.name, part.quantity, part.time) == ("A", 4, 30)
    assert (part.machines, part.setup) == ((1, 3), 300)


def test_no_word_has_two_meanings():
    meanings = Counter(
        word
        for languages in VOCABULARY.values()
        for word in {folded(word) for words in languages.values() for word in words.split()}
    )
    assert [word for word, count in meanings.items() if count > 1] == []


@pytest.mark.parametrize(
    "text",
    [
        ",part,qty,time\n0,A,2,30\n1,B,3,45",
        "Item,Description,Qty,Time\n1,A,2,30\n2,B,3,45",
        "Job,Part,Qty on hand,Qty due,Lead time,Run time\n7,A,9,2,5,30\n8,B,9,3,5,45",
        "Part,Qty,Total time (h),Cycle time,Load time\nA,2,1,30,4\nB,3,1,45,4",
        "Order no:,4711\nPart,Qty,Time\nA,2,30\nB,3,45",
        "Part,Qty,Time,Machine\nA,2,30,Lathe VF-2\nB,3,45,Mill 300",
        "Part,Qty,Time\n,pcs,min\nA,2,0.5\nB,3,0.75",
        "Part,Qty,Time (min),\n,,Setup,Run\nA,2,0,0.5\nB,3,0,0.75",
        "Part,Qty,Time,Unit\nA,2,0.5,min\nB,3,45,s",
        "Part,Qty,Unit,Seconds\nA,2,pcs,30\nB,3,pcs,45",
        "Part,Qty,Time (min),Base quantity\nA,2,50,100\nB,3,0.75,1",
        "| Part | Qty | Time |\n|---|---|---|\n| A | 2 | 30 |\n| B | 3 | 45 |",
        "A,2,30s\nB,3,45s",
        "1;A;0:00:30;2\n2;B;0:00:45;3",
    ],
)
def test_layouts(text):
    assert lot(text) == [("A", 30, 2), ("B", 45, 3)]


def test_columns_that_are_not_used_are_named():
    assert 'Columns not used: "Price".' in read("Part,Time (s),Price\nA,30,4").notes


@pytest.mark.parametrize(
    ("text", "choice"),
    [
        ("Part,Qty,Time old,Time new\nA,2,99,30", {"time_column": "time NEW"}),
        ("Part,Qty,Time,Time\nA,2,99,30", {"time_column": "Time (D)"}),
        ("Part,Order qty,Open qty,Time\nA,9,2,30", {"quantity_column": "c"}),
        ("Part,Bestellt,Time\nA,2,30", {"quantity_column": "Bestellt"}),
        ("Part,Batch,Time\nA,2,30", {"quantity_column": "Batch"}),
        ("A,30,2", {"time_column": "B", "quantity_column": "C"}),
        (
            "Onderdeel;Aantal;Duur\nA;2;30",
            {
                "time_column": "Duur",
                "quantity_column": "Aantal",
                "unit": "s",
                "time_is": "per-unit",
            },
        ),
    ],
)
def test_a_column_in_doubt_is_a_question(text, choice):
    assert read(text).questions == tuple(choice)
    assert lot(text, **choice) == [("A", 30, 2)]


def test_an_empty_quantity_column_is_a_question():
    assert read("Part,Qty,Time\nA,,30").questions == ("quantity_column",)
    assert lot("Part,Qty,Time\nA,,30", quantity_column="none") == [("A", 30, 1)]


def test_a_bad_cell_does_not_unseat_the_quantity_column():
    assert '"n/a"' in read("Parça;Adet;Süre\nA;n/a;30\nB;2;45").error


def test_every_label_can_be_chosen():
    text = "none,Time,,time\n5,6,7,8\n"
    others = {"name_column": "none", "quantity_column": "none", "unit": "s"}
    times = [lot(text, time_column=label, **others)[0][1] for label in read(text).view.columns]
    assert times == [5, 6, 7, 8]


def test_a_wrong_choice_lists_what_there_is():
    text = "Part,Time\nA,30"
    assert '"Part", "Time"' in read(text, time_column="Cycle").error
    assert "chosen twice" in read(text, name_column="B", time_column="B").error
    assert read(text, header_row=9).questions == ("header_row",)


@pytest.mark.parametrize(
    ("cell", "machines"),
    [
        ("M1, M3", (1, 3)),
        ("1-3", (1, 2, 3)),
        ("M2 - M4", (2, 3, 4)),
        ("m1/m2", (1, 2)),
        ("Machine 2 or machine 1", (1, 2)),
        ("any", None),
        ("", None),
    ],
)
def test_machine_lists(cell, machines):
    assert read(f"Part;Time;Machines\nA;30;{cell}\nB;30;M1").parts[0].machines == machines


@pytest.mark.parametrize("cell", ["M17", "0", "lathe", "1.5", "3-1"])
def test_bad_machine_lists(cell):
    error = read(f"Part;Time;Machines\nA;30;{cell}\nB;30;M1").error
    assert f'Row 2, column "Machines": "{cell}"' in error
