"""Scenario files: the parts, the cell, the solver settings and any schedules. See docs/files.md."""

import hashlib
from array import array
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from robocell.problem.documents import (
    Document,
    Fields,
    json_bytes,
    parse_json,
)
from robocell.problem.errors import InputError, ScheduleError
from robocell.problem.model import Problem, format_of
from robocell.problem.values import checked_number, to_ms, to_seconds
from robocell.schedule.records import ACTION, OPERATION, Records, Schedule
from robocell.schedule.result import Progress, Result, lateness_in_seconds, schedule_of
from robocell.solvers.case import Case
from robocell.solvers.settings import Settings
from robocell.solvers.tuning import Tuning

SCENARIO_FORMAT = 2
_KIND = "robocell scenario"
_METHODS_IN_FORMAT_1 = {"lpt", "paper", "anneal", "exact"}
_BOUND_REPLACED = (
    "The stored lower bound cannot be trusted for this problem, so the simple bound stands in. "
    "Run again for a strong one."
)


class Scenario(NamedTuple):
    name: str
    problem: Problem
    tuning: Tuning
    results: tuple[Result, ...] = ()


def scenario_bytes(scenario: Scenario) -> bytes:
    problem = scenario.problem.to_dict()
    version = _format_of(scenario)
    head = {"kind": _KIND, "format": version, "name": scenario.name, "problem": problem}
    results = (_result_entry(result, problem) for result in scenario.results)
    return json_bytes(head | {"settings": scenario.tuning.to_dict()}, {"results": results})


def _format_of(scenario: Scenario) -> int:
    """The oldest that holds it, so that earlier releases open whatever they can."""
    methods = {*scenario.tuning.methods, *(result.method for result in scenario.results)}
    has_new_method = not methods <= _METHODS_IN_FORMAT_1
    return max(format_of(scenario.problem), scenario.tuning.format, 2 if has_new_method else 1)


def parse_stored(data: bytes, what: str) -> object:
    """The JSON of a scenario or a result, with a scenario's long columns packed."""
    return parse_json(data, what, _packed)


def _packed(document: Document) -> Document:
    if isinstance(document.get("start"), list):
        with suppress(TypeError, OverflowError):
            return {field: array("q", values) for field, values in document.items()}
    return document


def read_scenario(data: bytes, name: str) -> Scenario:
    """Also opens a result's JSON, under `name`. Every schedule passes the checker again."""
    document = parse_stored(data, "The scenario")
    try:
        return scenario_from(document, name)
    except ScheduleError as error:
        raise InputError(f"The scenario is damaged: its schedule is not valid. {error}") from None


def is_scenario(document: object) -> bool:
    return isinstance(document, dict) and document.get("kind") == _KIND


def scenario_from(document: object, name: str) -> Scenario:
    fields = Fields(document, "The scenario")
    if "actions" in fields.document:
        result = _with_simple_bound(Result.from_dict(document))
        tuning = Tuning.of(Settings(result.method, result.seed, allow_split=result.allow_split))
        return Scenario(name, result.problem, tuning, (result,))
    if not is_scenario(document):
        raise InputError(
            "This JSON file is neither a robocell scenario nor a result, or is damaged."
        )
    fields.check_format(SCENARIO_FORMAT)
    problem = Problem.from_dict(fields.get("problem", dict))
    tuning = Fields(fields.get("settings", dict), 'The scenario\'s "settings"').build(Tuning)
    entries = fields.get("results", list, [])
    as_written = problem.to_dict() if entries else {}
    results = tuple(
        _read_result(Fields(entry, f"Schedule {number} of the scenario"), problem, as_written)
        for number, entry in enumerate(entries, 1)
    )
    return Scenario(fields.get("name", str, name), problem, tuning, results)


def _result_entry(result: Result, problem: Document) -> Document:
    schedule = schedule_of(result)
    return {
        "method": result.method,
        "seed": result.seed,
        "seconds": result.seconds,
        "evaluations": result.evaluations,
        "allow_split": result.allow_split,
        "lower_bound": result.lower_bound,
        **({"lateness_bound": result.lateness_bound} if result.lateness_bound else {}),
        "bound_checksum": _bound_checksum(result, problem),
        "notes": result.notes,
        "history": result.history,
        "actions": _columns(schedule.actions),
        "operations": _columns(schedule.operations),
    }


def _read_result(entry: Fields, problem: Problem, as_written: Document) -> Result:
    actions = _records(entry, "actions", ACTION)
    result = Result(
        Schedule(problem, actions, _records(entry, "operations", OPERATION)),
        method=Settings(entry.get("method", str)).method,
        lower_bound=entry.number("lower_bound"),
        allow_split=entry.get("allow_split", bool),
        seed=entry.get("seed", int),
        seconds=entry.number("seconds"),
        evaluations=entry.get("evaluations", int),
        notes=tuple(map(str, entry.get("notes", list))),
        history=tuple(_progress(point, entry.what) for point in entry.get("history", list)),
        lateness_bound=entry.number("lateness_bound", 0),
    )
    if entry.get("bound_checksum", str, "") == _bound_checksum(result, as_written):
        return result
    return _with_simple_bound(result)


def _bound_checksum(result: Result, problem: Document) -> str:
    """A schedule can outlive an edit of the cell in the file, but its bound cannot."""
    claim = {"problem": problem, "split": result.allow_split, "bound": to_ms(result.lower_bound)}
    if result.lateness:
        claim["lateness"] = [result.lateness, result.lateness_bound]
    return hashlib.sha256(json_bytes(claim)).hexdigest()[:16]


def _with_simple_bound(result: Result) -> Result:
    bound_ms, lateness = Case(result.problem).quick_bounds
    bound, lateness_bound = to_seconds(bound_ms), lateness_in_seconds(lateness)
    if (bound, lateness_bound) == (result.lower_bound, result.lateness_bound):
        return result
    notes = (*result.notes, _BOUND_REPLACED)
    return replace(
        result, lower_bound=bound, lateness_bound=lateness_bound, notes=notes, history=()
    )


def _columns(table: Records) -> Document:
    return {field: table[field] for field in table.dtype.names or ()}


def _records(entry: Fields, key: str, dtype: np.dtype[np.void]) -> Records:
    columns: list[Any] = [entry.get(key, dict).get(field) for field in dtype.names or ()]
    if all(isinstance(column, array) and len(column) == len(columns[0]) for column in columns):
        table = np.column_stack(columns)
        if ((table >= 0) & (table < 2**60)).all():
            return table.ravel().view(dtype)
    raise InputError(f"{entry.what} is damaged: its {key} must be equal columns of whole numbers.")


def _progress(point: object, what: str) -> Progress:
    if not isinstance(point, list) or len(point) != len(Progress._fields):
        raise InputError(f"{what} is damaged: its history has a malformed entry.")
    for value in point:
        if abs(checked_number(value, f"{what} is damaged: a value in its history")) > 1e300:
            raise InputError(f"{what} is damaged: a value in its history is too large.")
    return Progress(*point)
