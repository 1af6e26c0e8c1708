"""XLSX, XLS and ODS workbooks: a table for each sheet."""

import io
import re
from bisect import bisect_right
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from python_calamine import (
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from robocell.part_lists import limits
from robocell.part_lists.tables.survey import Marks, password_error, surveyed
from robocell.part_lists.tables.table import Row, Table, as_text, filled_rows, merged
from robocell.problem.errors import InputError

_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
_ODS_DURATION = re.compile(r"PT(\d{1,6})H(\d\d?)M(\d\d?(?:\.\d+)?)S")


class Workbook:
    """Sheets are read when they are first wanted, and kept for the next reading."""

    def __init__(self, data: bytes) -> None:
        if not data.startswith(b"PK") and _ENCRYPTED in data:
            raise password_error()
        with _damage_reported():
            self._survey = surveyed(data)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [s for s in self._book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
        self.sheets = tuple(sheet.name for sheet in sheets)
        self.visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
        self._tables: dict[str, Table] = {}
        self._sheets: dict[str, CalamineSheet] = {}
        self._heads: dict[str, list[Row]] = {}

    def table(self, name: str) -> Table:
        if name not in self._tables:
            with _damage_reported():
                self._tables[name] = self._read(name)
        return self._tables[name]

    def head(self, name: str) -> list[Row]:
        """The first rows, even of a sheet that is too long to be a part list."""
        if name not in self._heads:
            with _damage_reported():
                self._heads[name] = _rows(self._sheet(name), limits.HEAD_ROWS)
        return self._heads[name]

    def _sheet(self, name: str) -> CalamineSheet:
        if name not in self._sheets:
            self._sheets[name] = self._book.get_sheet_by_name(name)
        return self._sheets[name]

    def _read(self, name: str) -> Table:
        sheet, survey = self._sheet(name), self._survey
        del self._sheets[name]
        marks = survey.sheets.get(name) or survey.sheets.get(self.sheets.index(name)) or Marks()
        rows = _rows(sheet)
        if survey.is_ods:
            for row in rows:
                row.cells[:] = map(_with_long_duration, row.cells)
        rows = _with_failures(rows, marks)
        spans = [(a + 1, b + 1, column) for (a, column), (b, _) in sheet.merged_cell_ranges or ()]
        _fill_merged(rows, spans + marks.spans)
        return Table(rows, hides_seconds=survey.hides_seconds, hides_rows=marks.hides_rows)


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except PasswordError as error:
        raise password_error() from error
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


def _with_long_duration(cell: str) -> str:
    """Calamine leaves a time of 24 hours or more as the text that the file stores."""
    if not (match := _ODS_DURATION.fullmatch(cell)):
        return cell
    hours, minutes, seconds = map(float, match.groups())
    return as_text(timedelta(hours=hours, minutes=minutes, seconds=seconds))


def _with_failures(rows: list[Row], marks: Marks) -> list[Row]:
    """Calamine gives a failed formula as an empty cell, which would mean none or any."""
    by_number = {row.number: row for row in rows}
    for (number, column), text in marks.failures.items():
        if column < limits.MAX_COLUMNS:
            cells = by_number.setdefault(number, Row(number, [])).cells
            cells += [""] * (column + 1 - len(cells))
            cells[column] = text
            limits.check_row_count(len(by_number), spare=limits.HEAD_ROWS)
    return sorted(by_number.values())


def _fill_merged(rows: list[Row], spans: list[tuple[int, int, int]]) -> None:
    """A cell that is merged downwards holds for each row that it spans."""
    numbers, filled = [row.number for row in rows], 0
    for first, last, column in spans:
        start, end = bisect_right(numbers, first), bisect_right(numbers, last)
        limits.check_cell_count(filled := filled + end - start)
        if start and numbers[start - 1] == first and (text := rows[start - 1].cell(column)):
            for row in rows[start:end]:
                row.cells.extend([""] * (column + 1 - len(row.cells)))
                row.cells[column] = merged(text)
