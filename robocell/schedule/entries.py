"""Internal: the `actions` and `operations` lists of a result's JSON."""

from collections.abc import Iterator

from robocell.problem.documents import Document, Fields
from robocell.problem.errors import ScheduleError
from robocell.problem.model import Problem, format_of
from robocell.problem.values import to_ms, to_seconds
from robocell.schedule.records import ACTION, OPERATION, Schedule, records, rows_of, zipped

_VERBS = ("pick", "place")


def schedule_entries(schedule: Schedule) -> dict[str, Iterator[Document]]:
    """Both lists, one entry at a time."""
    names = [part.name for part in schedule.problem.parts]
    stations = schedule.problem.cell.stations

    def entry(where: str, part: int, unit: int, station: int, start: int, end: int) -> Document:
        return {
            "part": names[part],
            "unit": unit,
            where: stations[station],
            "start": to_seconds(start),
            "end": to_seconds(end),
        }

    operations = (entry("machine", *row) for row in rows_of(schedule.operations))
    if format_of(schedule.problem) > 1:
        steps = zipped(schedule.steps + 1)
        operations = (
            each | {"step": step} for each, (step,) in zip(operations, steps, strict=True)
        )
    return {
        "actions": (
            {"action": _VERBS[is_place], **entry("station", *rest)}
            for is_place, *rest in rows_of(schedule.actions)
        ),
        "operations": operations,
    }


def read_schedule(document: Fields, problem: Problem) -> Schedule:
    parts = {part.name: index for index, part in enumerate(problem.parts)}
    stations = {name: index for index, name in enumerate(problem.cell.stations)}
    verbs = {verb: index for index, verb in enumerate(_VERBS)}

    def shared_fields(entry: Fields, where: str) -> list[int]:
        unit = entry.get("unit", int)
        if not 1 <= unit <= problem.units:
            raise ScheduleError(f"{entry.what} names unit {unit}, which the lot does not have.")
        return [
            _look_up(entry, "part", parts),
            unit,
            _look_up(entry, where, stations),
            _whole_ms(entry, "start"),
            _whole_ms(entry, "end"),
        ]

    actions: list[int] = []
    for number, action in enumerate(document.get("actions", list), 1):
        entry = Fields(action, f"Action {number}")
        actions += [_look_up(entry, "action", verbs), *shared_fields(entry, "station")]
    operations: list[int] = []
    for number, operation in enumerate(document.get("operations", list), 1):
        operations += shared_fields(Fields(operation, f"Operation {number}"), "machine")
    return Schedule(problem, records(actions, ACTION), records(operations, OPERATION))


def check_stated_steps(document: Fields, schedule: Schedule) -> None:
    """`step` may be left out, as it follows from the order of a unit's operations."""
    entries = zip(document.get("operations", list), (schedule.steps + 1).tolist(), strict=True)
    for number, (entry, step) in enumerate(entries, 1):
        if entry.get("step", step) != step:
            raise ScheduleError(
                f"Operation {number} is called step {entry['step']}, and is its unit's step {step}."
            )


def _look_up(entry: Fields, key: str, known: dict[str, int]) -> int:
    name = entry.get(key, str)
    if name not in known:
        raise ScheduleError(f'{entry.what} names the unknown {key} "{name}".')
    return known[name]


def _whole_ms(entry: Fields, key: str) -> int:
    seconds = entry.number(key)
    if abs(to_seconds(to_ms(seconds)) - seconds) > 1e-6:
        raise ScheduleError(f"{entry.what} has the {key} {seconds}, with more than three decimals.")
    return to_ms(seconds)
