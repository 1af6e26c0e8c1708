"""The steps from a source to its parts."""

import warnings
from dataclasses import fields
from typing import Unpack

from robocell.part_lists import limits
from robocell.part_lists.findings import Findings, capped
from robocell.part_lists.meaning.column_roles import layout_of
from robocell.part_lists.meaning.decimal_mark import decimal_mark
from robocell.part_lists.meaning.header_row import body_of
from robocell.part_lists.meaning.sifting import part_rows
from robocell.part_lists.options import OptionKeywords, ReadOptions
from robocell.part_lists.outcome import Reading
from robocell.part_lists.parts.assembly import parts_of
from robocell.part_lists.parts.lines import ordered_lines
from robocell.part_lists.parts.unit_times import TimeReader
from robocell.part_lists.tables.sources import Source, table_of
from robocell.problem.errors import InputError
from robocell.problem.part import Part
from robocell.problem.values import counted

_DETECT_ALL = ReadOptions()


def inspect_part_list(
    source: Source, options: ReadOptions = _DETECT_ALL, filename: str = ""
) -> Reading:
    """Read a part list and say how. Whatever is wrong with it is in the reading's `error`."""
    findings = Findings(options)
    try:
        parts = _parts(source, filename, findings)
    except InputError as error:
        findings.ask(str(error))
        parts = ()
    return findings.conclude(parts)


def read_parts(source: Source, **options: Unpack[OptionKeywords]) -> list[Part]:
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
    if reading.left_out:
        rows = capped([f"Row {row}: {reason}" for row, reason in reading.left_out])
        heading = f"{counted(len(reading.left_out), 'row')} left out of the part list."
        warnings.warn("\n".join([heading, *rows]), stacklevel=2)
    return list(reading.parts)


def _parts(source: Source, filename: str, findings: Findings) -> tuple[Part, ...]:
    table = table_of(source, filename, findings)
    findings.preview = table.preview()
    if findings.problems:
        return ()
    body = body_of(table, findings)
    layout = layout_of(table, body, findings)
    if not layout.times:
        return ()
    decimal = decimal_mark(table, body, layout, findings)
    rows = part_rows(table, body, layout, decimal, findings)
    limits.check_row_count(len(rows))
    end = rows[-1].number if rows else 0
    last_rows = body.rows[-limits.HEAD_ROWS :]
    footers = [row for row in last_rows if row.number > end and len(row.filled) == 1]
    ordered = ordered_lines(table, rows, layout, decimal, findings)
    lines = TimeReader(table, layout, decimal, findings).timed(ordered, body.titles + footers)
    return parts_of(lines, layout, findings)
