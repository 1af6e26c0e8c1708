"""The three stages: bytes to table, table to meaning, and meaning to parts."""

import warnings
from dataclasses import fields
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Unpack

from robocell.part_lists.findings import Findings, UnansweredError, capped
from robocell.part_lists.meaning.interpretation import Meaning, meaning_of
from robocell.part_lists.meaning.sheets import table_in
from robocell.part_lists.options import OptionKeywords, ReadOptions
from robocell.part_lists.outcome import Question, Reading
from robocell.part_lists.parts.assembly import parts_of, whole_orders
from robocell.part_lists.parts.lines import routings_of
from robocell.part_lists.parts.machines import assign_machines
from robocell.part_lists.parts.steps import routes_of
from robocell.part_lists.parts.terms import Terms
from robocell.part_lists.parts.times import assign_times
from robocell.part_lists.tables.sources import Source, contents_of
from robocell.part_lists.tables.table import Table
from robocell.problem.errors import InputError
from robocell.problem.part import Part
from robocell.problem.values import counted

if TYPE_CHECKING:
    from robocell.part_lists.tables.workbook import Workbook

_DETECT_ALL = ReadOptions()


class PartList(list[Part]):
    """Parts. `names` are the machines that their numbers stand for, if the machines have names."""

    names: tuple[str, ...] | None = None


def inspect_part_list(
    source: "Source | Workbook",
    options: ReadOptions = _DETECT_ALL,
    filename: str = "",
    is_typed: bool = False,
) -> Reading:
    """Read a part list and say how. Whatever is wrong with it is in the reading's `error`."""
    findings = Findings(options, is_typed)
    parts: tuple[Part, ...] = ()
    try:
        parts = _parts(source, filename, findings)
    except UnansweredError as error:
        findings.questions.append(error.question)
    except InputError as error:
        findings.questions.append(Question(None, str(error)))
    return findings.conclude(parts)


def read_parts(source: Source, **options: Unpack[OptionKeywords]) -> PartList:
    """The parts in a CSV, TSV, text, XLSX, XLS or ODS file, in its bytes, or in a DataFrame.

    The keywords are the fields of ReadOptions. A list that is wrong or ambiguous raises
    InputError, and rows that are left out, such as titles and totals, give a warning.
    """
    known = [field.name for field in fields(ReadOptions)]
    if unknown := [option for option in options if option not in known]:
        raise InputError(f"There is no option {unknown[0]!r}. Choose from: {', '.join(known)}.")
    reading = inspect_part_list(source, ReadOptions(**options))
    if reading.error is not None:
        raise InputError(reading.error)
    warning = [*reading.caveats]
    if reading.left_out:
        warning.append(f"{counted(len(reading.left_out), 'row')} left out of the part list.")
        warning += capped([f"Row {row}: {reason}" for row, reason in reading.left_out])
    if warning:
        warnings.warn("\n".join(warning), stacklevel=2)
    parts = PartList(reading.parts)
    parts.names = reading.names
    return parts


def _parts(source: "Source | Workbook", filename: str, findings: Findings) -> tuple[Part, ...]:
    contents = contents_of(source, findings)
    table = contents if isinstance(contents, Table) else table_in(contents, findings)
    if not table.rows:
        filename = filename or (Path(source).name if isinstance(source, str | PathLike) else "")
        what = f'The file "{filename}"' if filename else "The file"
        raise InputError(f"{what} is empty. A part list needs a row for each part, with its time.")
    return _parts_of(meaning_of(table, findings), findings)


def _parts_of(meaning: Meaning, findings: Findings) -> tuple[Part, ...]:
    rows, layout, times, decimal = meaning
    routings = routings_of(rows, layout, decimal, findings)
    assign_times(routings, layout, times, decimal, findings)
    assign_machines(routings, layout, findings)
    terms = Terms(layout, findings)
    routes = whole_orders(routes_of(routings, layout, findings), terms, layout, findings)
    return parts_of(routes, terms, layout, findings)
