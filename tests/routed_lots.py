"""Random lots with routes and calendars, in whole seconds."""

import random

from robocell import Calendar, Cell, Downtime, Part, Problem, Step
from tests.lots import random_lot

CELL_FEATURES = ("machines", "grippers", "handling", "travel")
ROUTE_FEATURES = ("routes", "parking", "setups", "families", "times by machine")
CLOCK_FEATURES = ("due", "release", "staffed", "tray", "downtime")
ALL_FEATURES = (*CELL_FEATURES, *ROUTE_FEATURES, *CLOCK_FEATURES)
# What a feature needs in order to matter.
NEEDS = {
    "parking": {"routes"},
    "families": {"setups"},
    "staffed": {"setups"},
    "tray": {"staffed"},
}

FLANGE_SHOP = Problem(
    [
        Part(
            "flange",
            quantity=12,
            route=[
                Step([110, 95], machines=[1, 2], setup=900, name="OP10", family="80 mm jaws"),
                Step(140, machines=[3], setup=1200, name="OP20"),
                Step(20, machines=[4]),
            ],
        ),
        Part("bush", 45, 30, machines=[1, 2], setup=600),
    ],
    Cell(6, 2, 4, 2, names=["Old lathe", "New lathe", "Mill", "Wash"], parking=2),
)


def some_features(seed, among=ALL_FEATURES):
    chance = random.Random(f"features {seed}")
    return [feature for feature in among if chance.random() < 0.6]


def routed_lot(seed, features, units=3, most_steps=3):
    chance = random.Random(f"lot {seed}")
    features = {*features, *(need for feature in features for need in NEEDS.get(feature, ()))}
    plain = random_lot(seed, features & {*CELL_FEATURES}).cell
    cell = Cell(
        *(plain.epsilon, plain.delta, plain.machines, plain.grippers, plain.handling, plain.travel),
        parking=chance.choice([1, 1, 2, 50]) if "parking" in features else 0,
    )

    def step():
        machines = chance.sample(range(1, cell.machines + 1), chance.choice([1, 1, cell.machines]))
        times = [chance.randint(1, 30) for _ in machines]
        return Step(
            times if "times by machine" in features else times[0],
            machines,
            setup=chance.choice([0, 1, 1]) * chance.randint(1, 25) * ("setups" in features),
            family=chance.choice([None, "A", "B"]) if "families" in features else None,
        )

    parts, horizon = [], 25 * units
    while units:
        quantity = chance.choice([1, chance.randint(1, units)])
        steps = chance.randint(1, most_steps) if "routes" in features else 1
        has_due = "due" in features and chance.random() < 0.8
        parts.append(
            Part(
                f"part {len(parts) + 1}",
                quantity=quantity,
                route=[step() for _ in range(steps)],
                due=chance.randint(-5, 2 * horizon) if has_due else None,
                priority=chance.choice([1, 2, 0.5]) if has_due else 1,
                release=chance.choice([0, chance.randint(0, horizon)]) * ("release" in features),
            )
        )
        units -= quantity
    return Problem(parts, cell, _calendar(chance, features, cell.machines, horizon))


def _calendar(chance, features, machines, horizon):
    """Windows may start late, run past the end of a round, touch or overlap."""
    repeat, staffed = chance.randint(50, 110), None
    if "staffed" in features:
        starts = [chance.choice([0, chance.randrange(repeat)]), chance.randrange(repeat)]
        lengths = [chance.randint(25, 40), chance.randint(1, 20)]
        staffed = [(a, a + b) for a, b in zip(starts, lengths, strict=True)][: chance.randint(1, 2)]
    downtime = [
        Downtime(chance.randint(1, machines), start, start + chance.randint(1, 40))
        for start in chance.sample(range(horizon), chance.randint(1, 3) * ("downtime" in features))
    ]
    tray = chance.randint(0, 2) if "tray" in features else None
    return Calendar(None, staffed, repeat, tray, downtime)
