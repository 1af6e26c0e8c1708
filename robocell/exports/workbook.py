"""Tables as an Excel workbook, in which no text can run as a formula.

XlsxWriter makes the book with its headings and styles. The rows are written here, a column at
a time, as a large lot has over ten million cells, and the library takes them one by one.
"""

import io
import re
import textwrap
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, timedelta
from functools import lru_cache
from html import escape
from itertools import chain, islice
from typing import IO, Any, NamedTuple

from robocell.exports.table import Row, Table, Value, as_text

_ROWS_AT_ONCE = 5000
_ROWS_TO_MEASURE = 300
_WIDEST, _WIDEST_SENTENCE = 48, 90
_LINE_HEIGHT, _MOST_LINES = 15, 27
_LONGEST_TEXT = 32_767
_DAY, _DAY_ZERO = timedelta(days=1), datetime(1899, 12, 30)
# Before this, Excel and LibreOffice count days differently.
_FIRST_DATE = datetime(1900, 3, 1)
_NOT_FOR_XML = re.compile("[\0-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_FORMATS: dict[str, dict[str, object]] = {
    "date": {"num_format": "ddd yyyy-mm-dd hh:mm:ss", "valign": "top"},
    "duration": {"num_format": "[h]:mm:ss", "valign": "top"},
    "number": {"valign": "top"},
    "text": {"valign": "top", "align": "left", "indent": 1},
    "wrapped": {"valign": "top", "align": "left", "indent": 1, "text_wrap": True},
}


class _Styles(NamedTuple):
    """The numbers of the formats in the book."""

    date: int
    duration: int
    number: int
    text: int
    wrapped: int


class _Sheet(NamedTuple):
    """`wraps` has by column the width at which its text is wrapped, or 0."""

    table: Table
    wraps: list[int]


def workbook_bytes(tables: Iterable[Table]) -> bytes:
    empty_book, styles, sheets = _empty_book(tables)
    by_file = {f"xl/worksheets/sheet{number}.xml": each for number, each in enumerate(sheets, 1)}
    file = io.BytesIO()
    with (
        zipfile.ZipFile(empty_book) as source,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book,
    ):
        for name in source.namelist():
            with book.open(name, "w") as target:
                if name in by_file:
                    _fill(target, source.read(name).decode(), by_file[name], styles)
                else:
                    target.write(source.read(name))
    return file.getvalue()


def _empty_book(tables: Iterable[Table]) -> tuple[io.BytesIO, _Styles, list[_Sheet]]:
    import xlsxwriter

    file, sheets = io.BytesIO(), []
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        heading = {"bold": True, "bottom": 1, "bg_color": "#E8EEF5"}
        left = book.add_format(heading | _FORMATS["text"])
        right = book.add_format(heading | {"align": "right"})
        formats = {name: book.add_format(look) for name, look in _FORMATS.items()}
        for table in tables:
            rows = iter(table.rows)
            first_rows = list(rows if table.size is None else islice(rows, _ROWS_TO_MEASURE))
            size = len(first_rows) if table.size is None else table.size
            sheet, wraps = book.add_worksheet(table.name), []
            for column, title in enumerate(table.columns):
                values = [row[column] for row in first_rows[:_ROWS_TO_MEASURE]]
                needed = max(map(_width, [title, *values])) + 3
                widest = _WIDEST_SENTENCE if len(table.columns) == 2 else _WIDEST
                sheet.set_column(column, column, min(needed, widest))
                is_text = any(isinstance(value, str) and value for value in values)
                sheet.write_string(0, column, title, left if is_text or not values else right)
                wraps.append(widest if needed > widest or title == "Value" else 0)
            # A format gets its number once a cell has it. `_fill` replaces this row.
            for column, cell_format in enumerate(formats.values()):
                sheet.write_blank(1, column, None, cell_format)
            sheet.freeze_panes(1, 0)
            sheet.repeat_rows(0)
            sheet.set_landscape()
            sheet.fit_to_pages(1, 0)
            sheets.append(_Sheet(table._replace(rows=chain(first_rows, rows), size=size), wraps))
    return file, _Styles(**{name: each.xf_index for name, each in formats.items()}), sheets


def _width(value: Value) -> int:
    if isinstance(value, str):
        # Capitals and bold letters are wider than the digits in which widths are counted.
        return round(len(value) * 1.08)
    return 22 if isinstance(value, datetime) else 10 if isinstance(value, timedelta) else 9


def _fill(target: IO[bytes], empty_sheet: str, sheet: _Sheet, styles: _Styles) -> None:
    table = sheet.table
    corner = f"{chr(ord('A') + len(table.columns) - 1)}{(table.size or 0) + 1}"
    head = empty_sheet[: empty_sheet.index('<row r="2"')]
    target.write(re.sub('(<dimension ref=")[^"]*', rf"\1A1:{corner}", head).encode())
    rows, first = iter(table.rows), 2
    while some := list(islice(rows, _ROWS_AT_ONCE)):
        target.write("".join(_rows_xml(some, first, sheet.wraps, styles)).encode())
        first += len(some)
    target.write(empty_sheet[empty_sheet.index("</sheetData>") :].encode())


def _rows_xml(rows: list[Row], first: int, wraps: list[int], styles: _Styles) -> Iterator[str]:
    cells = [
        _cells(
            values, styles._replace(number=styles.wrapped, text=styles.wrapped) if wrap else styles
        )
        for values, wrap in zip(zip(*rows, strict=True), wraps, strict=True)
    ]
    template = f'<row r="%d"%s>{"".join(form for form, _ in cells)}</row>'
    numbers = range(first, first + len(rows))
    heights = [_height(row, wraps) for row in rows] if any(wraps) else [""] * len(rows)
    fillings = (values for _, values in cells)
    return map(template.__mod__, zip(numbers, heights, *fillings, strict=True))


def _height(row: Row, wraps: list[int]) -> str:
    """LibreOffice does not fit a row to its wrapped text by itself."""
    lines = max(_lines(str(value), width) for value, width in zip(row, wraps, strict=True) if width)
    return f' ht="{_LINE_HEIGHT * lines}" customHeight="1"' if lines > 1 else ""


@lru_cache(maxsize=1024)
def _lines(text: str, width: int) -> int:
    return min(len(textwrap.wrap(text, width)), _MOST_LINES)


def _cells(values: Sequence[Any], styles: _Styles) -> tuple[str, Iterable[object]]:
    """A template for a column's cells, and what each puts in it."""
    kinds, number = set(map(type, values)), '<c s="%d"><v>%%s</v></c>'
    if kinds <= {int, float}:
        return number % styles.number, values
    if kinds == {timedelta} and min(values) >= timedelta(0):
        return number % styles.duration, [value / _DAY for value in values]
    if kinds == {datetime} and min(values) >= _FIRST_DATE:
        return number % styles.date, [(value - _DAY_ZERO) / _DAY for value in values]
    if kinds == {str}:
        return "%s", [_text_cell(value, styles.text) for value in values]
    if len(values) == 1:
        return "%s", [_text_cell(as_text(values[0]), styles.text)]
    alone = (_cells([value], styles) for value in values)
    return "%s", [form % (*filling,) for form, filling in alone]


@lru_cache(maxsize=1024)
def _text_cell(text: str, style: int) -> str:
    if not text:
        return "<c/>"
    safe = escape(text[:_LONGEST_TEXT], quote=False)
    safe = _NOT_FOR_XML.sub(lambda found: f"_x{ord(found[0]):04X}_", safe)
    return f'<c s="{style}" t="inlineStr"><is><t xml:space="preserve">{safe}</t></is></c>'
