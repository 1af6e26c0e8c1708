"""The flags that say how to read a part list: one for each of the reader's options."""

import argparse
from typing import Any

from robocell.cli.console import tell
from robocell.part_lists import CHOICES, ReadOptions, inspect_part_list
from robocell.problem.errors import InputError
from robocell.problem.part import Part

_COLUMN = "a header, a column letter, or none"
_HELP = {
    "sheet": "the sheet's name",
    "header_row": "the header's row number, or 0 for none",
    "name_column": _COLUMN,
    "time_column": "a header or a column letter",
    "quantity_column": _COLUMN,
    "machines_column": _COLUMN,
    "setup_column": _COLUMN,
    "unit": "the unit of bare numbers in the time column",
    "setup_unit": "the unit of bare numbers in the setup column",
    "clock": "what a time such as 6:19 means",
    "time_is": "what the time column holds",
    "operations": "what to do with several operations of one part",
    "decimal": "the decimal mark",
    "encoding": "a text file's encoding, such as cp1254",
    "separator": "a text file's separator",
    "skip_bad_rows": "leave out bad rows, and list them",
}
_KINDS: dict[str, dict[str, Any]] = {
    "header_row": {"type": int, "metavar": "N"},
    "skip_bad_rows": {"action": "store_true", "default": None},
}
_MOST_ROWS_LISTED = 50


def _flag(option: str) -> str:
    return f"--{option.replace('_', '-')}"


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


def parts_from(options: argparse.Namespace) -> tuple[Part, ...]:
    reading = inspect_part_list(options.file, ReadOptions(**_given(options)))
    if reading.error:
        flags = [
            f"{_flag(option)} {'|'.join(CHOICES.get(option, ()))}".strip()
            for option in reading.questions
        ]
        raise InputError(reading.error + (f"\nFlags for this: {', '.join(flags)}" if flags else ""))
    for line in (*reading.summary(), *reading.notes):
        tell(line)
    for row, reason in reading.left_out[:_MOST_ROWS_LISTED]:
        tell(f"Left out row {row}: {reason}")
    if rest := [str(row) for row, _ in reading.left_out[_MOST_ROWS_LISTED:]]:
        tell(f"Also left out rows {', '.join(rest)}.")
    return reading.parts
