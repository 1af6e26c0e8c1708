"""Brings a path, bytes or a DataFrame into a Table, or a Workbook of them."""

import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias, cast

from robocell.part_lists import limits
from robocell.part_lists.findings import Findings
from robocell.part_lists.tables.decoding import decoded
from robocell.part_lists.tables.delimited import text_table
from robocell.part_lists.tables.table import Table, as_text, filled_rows
from robocell.problem.errors import InputError

if TYPE_CHECKING:
    from pandas import DataFrame

    from robocell.part_lists.tables.workbook import Workbook

Source: TypeAlias = "str | os.PathLike[str] | bytes | DataFrame"

_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06", b"\xd0\xcf\x11\xe0")


def opened(data: bytes) -> "bytes | Workbook":
    """The content decides the format: many an export named .xls is plain text."""
    limits.check_file_size(len(data))
    if not data.startswith(_WORKBOOK_SIGNATURES):
        return data
    from robocell.part_lists.tables.workbook import Workbook

    return Workbook(data)


def contents_of(source: "Source | Workbook", findings: Findings) -> "Table | Workbook":
    if isinstance(source, str | os.PathLike):
        source = _bytes_in(Path(source))
    if isinstance(source, bytes | bytearray | memoryview):
        source = opened(bytes(source))
    if isinstance(source, bytes):
        findings.note_unused("sheet", "orders_sheet", because="the file is text")
        return text_table(decoded(source, findings), findings)
    workbooks = sys.modules.get(f"{__package__}.workbook")
    if workbooks and isinstance(source, workbooks.Workbook):
        findings.note_unused("encoding", "separator", because="the file is a workbook")
        return cast("Workbook", source)
    # Whoever holds a DataFrame has imported pandas, and nobody else should wait for it.
    if "pandas" in sys.modules and isinstance(source, sys.modules["pandas"].DataFrame):
        findings.note_unused("sheet", "encoding", "separator", because="a table is not a file")
        findings.is_frame = True
        return _frame_table(cast("DataFrame", source))
    raise InputError(
        f"A part list is a path, bytes or a pandas DataFrame, and not {type(source).__name__}."
    )


def _bytes_in(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(limits.MAX_FILE_BYTES + 1)
    except FileNotFoundError as error:
        raise InputError(f'There is no file "{path}". Check its name and folder.') from error
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", error)
        if isinstance(error, IsADirectoryError | PermissionError) and path.is_dir():
            reason = "it is a folder"
        raise InputError(f'"{str(path)[:300]}" cannot be read: {reason}.') from error


def _frame_table(frame: "DataFrame") -> Table:
    limits.check_row_count(len(frame), spare=limits.HEAD_ROWS)
    limits.check_column_count(frame.shape[1])
    limits.check_cell_count(frame.size)
    has_header = frame.columns.inferred_type != "integer"
    if any(frame.index.names) or (has_header and frame.index.inferred_type == "string"):
        names = [name or "Name" for name in frame.index.names]
        frame = frame.reset_index(names=[str(name) for name in names], allow_duplicates=True)
        has_header = True
    labels = [
        " ".join(map(str, label)) if isinstance(label, tuple) else str(label)
        for label in frame.columns
    ]
    cells = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    rows = filled_rows(
        [labels if has_header else [], *([*map(as_text, r)] for r in cells)], first_number=0
    )
    if not rows:
        raise InputError("The table is empty. Add a row for each part, with its time.")
    return Table(rows, is_frame=True)
