"""XLSX, XLS and ODS workbooks, and the choice of a sheet."""

import io
from collections.abc import Iterator
from contextlib import contextmanager

from python_calamine import (
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from robocell.part_lists.findings import Findings, UnansweredError, quoted, quoted_list
from robocell.part_lists.limits import HEAD_ROWS
from robocell.part_lists.meaning.cells.durations import looks_like_time
from robocell.part_lists.meaning.header_row import find_header, roles_named
from robocell.part_lists.tables import workbook_guard
from robocell.part_lists.tables.table import Row, Table, filled_rows
from robocell.problem.errors import InputError

_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")


def workbook_table(data: bytes, findings: Findings) -> Table:
    if not data.startswith(b"PK") and _ENCRYPTED in data:
        raise workbook_guard.password_error()
    with _damage_reported():
        looks = workbook_guard.checked_looks(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        findings.sheets = tuple(sheet.name for sheet in sheets)
        visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
        name = _chosen(findings) or _detected(book, visible or list(findings.sheets), findings)
        findings.use(sheet=name)
        if others := [other for other in findings.sheets if other != name]:
            findings.note(f"Sheets not read: {quoted_list(others)}.")
        if looks.hides_rows:
            findings.note("The workbook has hidden or filtered rows. They are read like the rest.")
        return Table(_rows(book.get_sheet_by_name(name)), hides_seconds=looks.hides_seconds)


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except PasswordError as error:
        raise workbook_guard.password_error() from error
    # A panic in calamine arrives as a BaseException that cannot be imported.
    except BaseException as error:
        raise InputError(
            "The workbook is damaged, or is not a spreadsheet. "
            "Open it in a spreadsheet and save it again as XLSX or CSV."
        ) from error


def _rows(sheet: CalamineSheet, most: int | None = None) -> list[Row]:
    if sheet.start is None:
        return []
    top, left = sheet.start
    records = sheet.to_python(nrows=most)
    return filled_rows(([""] * left + [*record] for record in records), top + 1)


def _chosen(findings: Findings) -> str | None:
    wanted = findings.options.sheet
    if wanted is None or wanted in findings.sheets:
        return wanted
    for name in findings.sheets:
        if name.strip().casefold() == wanted.strip().casefold():
            return name
    raise UnansweredError("sheet", f"There is no sheet {quoted(wanted)}.", findings.sheets)


def _detected(book: CalamineWorkbook, names: list[str], findings: Findings) -> str:
    if len(names) == 1:
        return names[0]
    scores = {name: _score(_rows(book.get_sheet_by_name(name), HEAD_ROWS)) for name in names}
    best = [name for name in names if scores[name] == max(scores.values())]
    if len(best) > 1 and any(scores[best[0]]):
        raise UnansweredError("sheet", "Several sheets may hold the part list.", best)
    return best[0]


def _score(rows: list[Row]) -> tuple[int, ...]:
    header = find_header(rows)
    below = [row for row in rows if header is None or row.number > header.number]
    has_numbers = any(looks_like_time(cell) for row in below for cell in row.filled)
    roles = roles_named(header.cells) if header else set()
    return (
        "time" in roles and has_numbers,
        len(roles) * has_numbers,
        len(roles),
        has_numbers,
        bool(rows),
    )
