"""Tables as CSV, in which no text can run as a formula."""

import csv
import io
import re
import zipfile
from collections.abc import Iterable

from robocell.exports.table import Table, Value, as_text

# A spreadsheet that expects another separator ignores the quotes, and begins a cell after it.
_FORMULA_START = {
    separator: re.compile(rf'(^|[{other}\t\r\n])(?=[\s"]*[-=+@])')
    for separator, other in (",;", ";,")
}


def csv_bytes(table: Table, separator: str = ",") -> bytes:
    """With a byte-order mark, without which Excel misreads UTF-8.

    Semicolons come with decimal commas, as Excel expects wherever it splits at them.
    """

    def written(value: Value) -> str:
        if isinstance(value, str):
            return _FORMULA_START[separator].sub(r"\1'", value)
        text = str(value) if isinstance(value, int | float) else as_text(value)
        return text.replace(".", ",") if separator == ";" else text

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
