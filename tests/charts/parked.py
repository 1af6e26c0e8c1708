"""A schedule worked out on paper, in which the first of two hubs is parked between its steps."""

from robocell import Cell, Part, Problem, Result, Step
from robocell.schedule.records import ACTION, OPERATION, Schedule, records

# (unit, station, start). Picks and places alternate, and take a second each.
ACTIONS = [
    *((1, 0, 0), (1, 1, 1), (1, 1, 7), (1, 0, 8), (2, 0, 9), (2, 1, 10), (1, 0, 11), (1, 2, 12)),
    *((1, 2, 17), (1, 3, 18), (2, 1, 19), (2, 2, 20), (2, 2, 25), (2, 3, 26)),
]
OPERATIONS = [(1, 1, 2, 7), (2, 1, 11, 16), (1, 2, 13, 17), (2, 2, 21, 25)]


def parked_hub(names=("Lathe", "Mill"), second_step="OP20"):
    route = [Step(5, [1], name="OP10"), Step(4, [2], name=second_step)]
    problem = Problem([Part("hub", quantity=2, route=route)], Cell(1, 0, names=names, parking=1))
    actions = [
        value
        for number, (unit, station, start) in enumerate(ACTIONS)
        for value in (number % 2, 0, unit, station, 1000 * start, 1000 * (start + 1))
    ]
    operations = [
        value
        for unit, station, start, end in OPERATIONS
        for value in (0, unit, station, 1000 * start, 1000 * end)
    ]
    schedule = Schedule(problem, records(actions, ACTION), records(operations, OPERATION))
    return Result(schedule, "anneal", 10)
