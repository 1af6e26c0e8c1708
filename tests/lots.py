"""Named lots, and random ones with a chosen set of features."""

import random

from hypothesis import strategies as st

from robocell import Cell, Part, Problem

FEATURES = ("machines", "grippers", "handling", "travel", "eligibility", "setups")


def lot(times, epsilon=1, delta=1, **cell):
    parts = [Part(str(number), time) for number, time in enumerate(times, 1)]
    return Problem(parts, Cell(epsilon, delta, **cell))


APPENDIX_A = lot([6, 12, 40])
SHOP_LOT = Problem(
    [Part("shaft", 95, 12), Part("hub", 40, 9), Part("cover", 171.5, 5), Part("pin", 12, 20)],
    Cell(epsilon=4, delta=3),
)
RICH_LOT = Problem(
    [
        Part("housing", 150, 4, machines=[1, 2], setup=60),
        Part("shaft", 70, 5, setup=45),
        Part("cap", 20, 6, machines=[3], setup=30),
    ],
    Cell(delta=2, machines=3, grippers=2, handling=[2, 5, 5, 6, 2]),
)


def random_lot(seed, features=(), units=4, longest=30, step=1):
    """Times are multiples of `step`. Zero handling and zero travel are common."""
    chance = random.Random(seed)

    def time(low, high):
        return round(chance.randint(low, high) * step, 3)

    machines = chance.choice([1, 3, 3, 4]) if "machines" in features else 2
    stations = range(machines + 2)
    cell = {"machines": machines, "grippers": 2 if "grippers" in features else 1}
    if "handling" in features:
        cell["handling"] = [time(0, 4) for _ in stations]
    else:
        cell["epsilon"] = time(0, 3)
    if "travel" in features:
        cell["travel"] = [[time(0, 6) if a != b else 0 for b in stations] for a in stations]
    else:
        cell["delta"] = time(0, 3)
    parts = []
    while units:
        quantity = chance.choice([1, 1, 1, chance.randint(1, units)])
        allowed = chance.sample(range(1, machines + 1), chance.randint(1, machines))
        parts.append(
            Part(
                f"part {len(parts) + 1}",
                time(1, longest),
                quantity,
                machines=allowed if "eligibility" in features else None,
                setup=time(0, longest) if "setups" in features else 0,
            )
        )
        units -= quantity
    return Problem(parts, Cell(**cell))


@st.composite
def lots(draw, features=FEATURES, most_units=6, longest=30, steps=(1, 1, 0.5, 0.001)):
    """Random lots with any mix of these features."""
    return random_lot(
        draw(st.integers(0, 2**32)),
        [feature for feature in features if draw(st.booleans())],
        draw(st.integers(1, most_units)),
        longest,
        draw(st.sampled_from(steps)),
    )


def programme(result):
    """The robot's actions as (action, part, station, start, end)."""
    fields = ("action", "part", "station", "start", "end")
    return [tuple(action[field] for field in fields) for action in result.to_dict()["actions"]]
