"""The flags that say how to read a part list: one for each of the reader's options."""

import argparse
import re
from collections.abc import Iterator
from itertools import groupby
from typing import Any

from robocell.cli.cell_flags import listed
from robocell.cli.console import tell
from robocell.part_lists import CHOICES, Reading, ReadOptions, inspect_part_list
from robocell.problem.errors import InputError

_COLUMN = "a header, a column letter, or none"
_HELP = {
    "sheet": "the sheet's name",
    "orders_sheet": "the sheet with the orders for those routings, or none",
    "header_row": "the header's row number, or 0 for none",
    "name_column": _COLUMN,
    "time_column": "a header or a column letter",
    "quantity_column": _COLUMN,
    "machines_column": _COLUMN,
    "setup_column": _COLUMN,
    "order_column": _COLUMN,
    "operation_column": _COLUMN,
    "base_column": "the column that says how many units a time is for",
    "family_column": "the column of set-up families",
    "due_column": _COLUMN,
    "release_column": _COLUMN,
    "priority_column": _COLUMN,
    "unit": "the unit of bare numbers in the time column",
    "setup_unit": "the unit of bare numbers in the setup column",
    "clock": "what a time such as 6:19 means",
    "time_is": "what the time column holds",
    "operations": "what to do with several operations of one part",
    "group": "work centres that are interchangeable, as in L1,L2; give it once for each group",
    "outside": "what to do with a route that leaves the cell and comes back",
    "start": "when the plan begins, as in 2027-03-01T06:00 or now; dates are read only with it",
    "dates": "what a date such as 03/04/2027 means",
    "priorities": "which way numbered priorities run",
    "decimal": "the decimal mark",
    "encoding": "a text file's encoding, such as cp1254",
    "separator": "a text file's separator",
    "skip_bad_rows": "leave out bad rows, and list them",
}
_KINDS: dict[str, dict[str, Any]] = {
    "header_row": {"type": int, "metavar": "N"},
    "group": {"action": "append", "type": listed, "metavar": "LIST"},
    "start": {"metavar": "TIME"},
    "skip_bad_rows": {"action": "store_true", "default": None},
}
_MOST_ROWS_LISTED = 50


def _flag(option: str) -> str:
    return f"--{option.replace('_', '-').replace('groups', 'group')}"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("part list", "Each is detected unless it is given.")
    for option, text in _HELP.items():
        kind = {"choices": CHOICES[option]} if option in CHOICES else {"metavar": "TEXT"}
        group.add_argument(_flag(option), help=text, **_KINDS.get(option, kind))


def _given(options: argparse.Namespace) -> dict[str, Any]:
    return {name: value for name in _HELP if (value := getattr(options, name)) is not None}


def refuse_any(options: argparse.Namespace) -> None:
    if flags := ", ".join(map(_flag, _given(options))):
        raise InputError(f"{options.file} is a scenario, and {flags} applies only to part lists.")


def reading_from(options: argparse.Namespace, names: list[str] | None) -> Reading:
    given = _given(options)
    chosen = ReadOptions(names=names, groups=given.pop("group", None), **given)
    reading = inspect_part_list(options.file, chosen)
    if reading.error:
        raise InputError("\n".join([reading.error, *_how_to_answer(reading)]))
    for line in (*reading.summary(), *reading.notes):
        tell(line)
    for row, reason in reading.left_out[:_MOST_ROWS_LISTED]:
        tell(f"Left out row {row}: {reason}")
    if rest := [row for row, _ in reading.left_out[_MOST_ROWS_LISTED:]]:
        tell(f"Also left out {_in_ranges(rest)}.")
    for line in (*reading.guesses, *reading.caveats):
        tell(f"CHECK: {line}")
    return reading


def _how_to_answer(reading: Reading) -> Iterator[str]:
    asked = {question.option: question for question in reading.asked if question.option}
    flags = [f"{_flag(option)} {'|'.join(CHOICES.get(option, ()))}".strip() for option in asked]
    suggested = [
        f"{_flag(option)} {_as_argument(question.suggestion)}"
        for option, question in asked.items()
        if question.suggestion
    ]
    for heading, words in (("Flags for this:", ", ".join(flags)), ("Try:", " ".join(suggested))):
        if words:
            yield f"{heading} {words}"


def _as_argument(value: str) -> str:
    """Double quotes work in every shell, also on Windows."""
    return value if re.fullmatch(r"[\w:.-]+", value) else '"' + value.replace('"', '\\"') + '"'


def _in_ranges(rows: list[int]) -> str:
    """A plant's export can leave out thousands."""
    runs = [[*run] for _, run in groupby(enumerate(rows), lambda pair: pair[1] - pair[0])]
    spans = [f"{run[0][1]}" + f"-{run[-1][1]}" * (len(run) > 1) for run in runs]
    if len(spans) > _MOST_ROWS_LISTED:
        return f"{len(rows):,} more rows"
    return f"rows {', '.join(spans)}"
