"""Tables as an Excel workbook and as CSV. No text in them can run as a formula."""

import csv
import io
import re
import zipfile
from collections.abc import Iterable

from robocell.exports.tables import Table

# A spreadsheet that expects another separator ignores the quotes, and begins a cell after it.
_FORMULA_START = {
    separator: re.compile(rf'(^|[{other}\t\r\n])(?=[\s"]*[-=+@])')
    for separator, other in (",;", ";,")
}
_WIDE_COLUMNS = {"Part": 28, "Item": 28, "Operation": 22, "Station": 16, "Machine": 32, "Value": 90}


def workbook_bytes(tables: Iterable[Table]) -> bytes:
    import xlsxwriter

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"constant_memory": True}) as book:
        heading = book.add_format({"bold": True, "bottom": 1, "bg_color": "#E8EEF5"})
        left = book.add_format({"align": "left"})
        for table in tables:
            sheet = book.add_worksheet(table.name)
            for column, title in enumerate(table.columns):
                width = _WIDE_COLUMNS.get(title, max(len(title) + 2, 9))
                sheet.set_column(column, column, width, left if title == "Value" else None)
                sheet.write_string(0, column, title, heading)
            for number, row in enumerate(table.rows, 1):
                for column, value in enumerate(row):
                    if not isinstance(value, str):
                        sheet.write_number(number, column, value)
                    elif value.startswith("<r>"):
                        # The library would take this for its own markup of styled text.
                        sheet.write_rich_string(number, column, value[:1], value[1:2], value[2:])
                    elif value:
                        sheet.write_string(number, column, value)
            sheet.freeze_panes(1, 0)
            sheet.repeat_rows(0)
            sheet.set_landscape()
            sheet.fit_to_pages(1, 0)
    return file.getvalue()


def csv_bytes(table: Table, separator: str = ",") -> bytes:
    """With a byte-order mark, without which Excel misreads UTF-8.

    Semicolons come with decimal commas, as Excel expects wherever it splits at them.
    """

    def written(value: str | float) -> str:
        if isinstance(value, str):
            return _FORMULA_START[separator].sub(r"\1'", value)
        return str(value).replace(".", ",") if separator == ";" else str(value)

    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator)
    writer.writerow(table.columns)
    writer.writerows(map(written, row) for row in table.rows)
    return text.getvalue().encode("utf-8-sig")


def csv_files(tables: Iterable[Table], separator: str = ",") -> dict[str, bytes]:
    return {
        f"{table.name.lower().replace(' ', '-')}.csv": csv_bytes(table, separator)
        for table in tables
    }


def csv_archive_bytes(tables: Iterable[Table], separator: str = ",") -> bytes:
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in csv_files(tables, separator).items():
            archive.writestr(name, content)
    return file.getvalue()
