"""A known lot, written in random shapes, units and languages, is read rightly or asked about.

The user here is truthful but lazy: only what is asked gets an answer, though some say at once
that they want routes. Finnish, Greek and the made-up language are unknown to the reader, but for a
word or two.
"""

import csv
import io
import random
from dataclasses import dataclass, field

import pytest

from robocell.part_lists import ReadOptions, inspect_part_list
from tests.part_lists.helpers import xlsx

ROLES = ("name", "order", "quantity", "operation", "machines", "time")
KEYS = (*ROLES, "total", "unit", "pieces", "s", "min", "h")
LANGUAGES = [
    dict(zip(KEYS, words.split("|"), strict=True))
    for words in (
        "Part|Job|Qty|Op|Machine|Run time|Total time|Unit|pcs|sec|min|hours",
        "Teil|Auftrag|Menge|Vrg|Arbeitsplatz|Stückzeit|Gesamtzeit|Einh.|Stk|Sek|Min|Std",
        "Pieza|Orden|Cantidad|Paso|Máquina|Tiempo|Tiempo total|Unidad|Pzas|seg|minutos|hr",
        "Osa|Tilaus|Määrä|Vaihe|Kone|Kesto|Yhteisaika|Yksikkö|kpl|sekuntia|minuuttia|tunti",
        "Εξάρτημα|Εντολή|Ποσότητα|Φάση|Μηχανή|Χρόνος|Σύνολο|Μονάδα|τεμ|δευτ|λεπτά|ώρες",
        "Blorp|Zug|Vrem|Klik|Drozz|Fenn|Umfenn|Oolo|blo|tikk|tokk|gong",
    )
]
SECONDS = {"s": 1, "min": 60, "h": 3600}
CENTRES = [
    ["Aa", "Bex", "Cor", "Dun"],
    [4711, 4820, 5150, 6333],
    ["L-1", "L-2", "V-1", "W-7"],
    [1, 2, 3, 4],
]


@dataclass
class Written:
    """`lot` holds each order's quantity and step times."""

    lot: list
    rows: list = field(default_factory=list)
    truth: dict = field(default_factory=dict)


def written(chance):
    pick = chance.choice
    main, other = pick(LANGUAGES), pick(LANGUAGES)
    words = {key: (main if chance.random() < 0.75 else other)[key] for key in KEYS}
    shape = pick(["plain", "rows", "rows", "columns"])
    steps = [1 if shape == "plain" else chance.randint(2, 4) for _ in range(chance.randint(3, 8))]
    # Multiples of 36 s are exact in hours, and divide a rate's six digits finely enough.
    lot = [(chance.randint(2, 60), [36 * chance.randint(1, 25) for _ in range(n)]) for n in steps]
    file = Written(lot)
    unit = pick([*SECONDS])
    meaning = pick(["per-unit"] * 3 + ["lot-total", "rate"]) if shape != "columns" else "per-unit"
    unit = "h" if meaning == "rate" else unit
    place = pick(["({})", "[{}]", ", {}", "_{}", " {}"] + ["column"] * 2 * (shape != "columns"))
    suffix = "" if place == "column" else place.format(words[unit])
    time = words["total" if meaning == "lot-total" else "time"] + suffix
    if meaning == "rate":
        time, place = words["pieces"] + pick(["/", "_", " "]) + words["h"], ""

    def value(seconds, quantity):
        work = seconds * (quantity if meaning == "lot-total" else 1) / SECONDS[unit]
        return float(f"{1 / work if meaning == 'rate' else work:.9g}")

    headers = {"name": words["name"], "quantity": words["quantity"]}
    extras = ["order"] + ["operation", "machines"] * (shape == "rows")
    headers |= {key: words[key] for key in extras if chance.random() < 0.6}
    if shape == "columns":
        stem = pick([words["operation"], words["time"]])
        headers |= {n: f"{stem} {n + 1}{suffix}" for n in range(max(steps))}
    else:
        headers["time"] = time
    keys = [key for key in headers if key in ROLES]
    keys = chance.sample(keys, len(keys)) + [key for key in headers if key not in ROLES]
    if place == "column":
        keys.insert(pick([keys.index("time") + 1] * 2 + [keys.index("time"), len(keys)]), "unit")
        headers["unit"] = words["unit"]
    # What stands in the place of a part, order and quantity that a later step repeats.
    repeat = pick(["again"] * 5 + [None, None, "〃"])
    stride, plant, is_under_way = pick([1, 10]), pick(CENTRES), chance.random() < 0.2
    file.rows.append([headers[key] for key in keys])
    for number, (quantity, times) in enumerate(lot):
        order = {"name": f"PN-{401 + 7 * number}", "order": 88100 + number, "quantity": quantity}
        centres, first = chance.sample(plant, len(times)), pick([1, 2, 3]) if is_under_way else 1
        cells = [
            {"operation": stride * (n + first), "machines": centres[n], "unit": words[unit]}
            | {"time": value(seconds, quantity)}
            | (dict.fromkeys(order, repeat) if n and repeat != "again" else order)
            for n, seconds in enumerate(times)
        ]
        if shape == "columns":
            cells = [order | {n: value(seconds, quantity) for n, seconds in enumerate(times)}]
        file.rows += [[row.get(key) for key in keys] for row in cells]
    file.truth = {f"{role}_column": headers.get(role, "none") for role in (*ROLES, "base")}
    file.truth |= {"unit": unit, "time_is": meaning, "operations": "route"}
    return file


def saved(file, chance):
    if chance.random() < 0.15:
        return xlsx({"S": file.rows})
    separator, text = chance.choice(",;\t"), io.StringIO()
    mark = "," if separator == ";" else "."
    file.truth["decimal"] = {",": "comma", ".": "point"}[mark]
    csv.writer(text, delimiter=separator).writerows(
        [f"{cell:.9g}".replace(".", mark) if isinstance(cell, float) else cell for cell in row]
        for row in file.rows
    )
    return text.getvalue().encode()


def outcome(seed):
    """The lot as read and as written. The first is None if the reader cannot be satisfied."""
    chance = random.Random(seed)
    file = written(chance)
    data, answers = saved(file, chance), {}
    answers |= {"operations": "route"} if seed % 3 == 0 else {}
    reading = inspect_part_list(data, ReadOptions(**answers))
    while asked := (set(reading.questions) & set(file.truth)) - set(answers):
        answers |= {option: file.truth[option] for option in asked}
        reading = inspect_part_list(data, ReadOptions(**answers))
    lot = [(part.quantity, [round(step.time, 2) for step in part.steps]) for part in reading.parts]
    return lot or None, file.lot


@pytest.mark.parametrize("seeds", [range(first, first + 150) for first in range(0, 600, 150)])
def test_the_right_lot_or_a_question(seeds):
    outcomes = {seed: outcome(seed) for seed in seeds}
    assert [seed for seed, (read, lot) in outcomes.items() if read not in (None, lot)] == []
    # Refusing everything would pass too, so the answers must nearly always lead somewhere.
    assert sum(read is None for read, _ in outcomes.values()) <= len(seeds) // 50
