"""Brings a path, bytes or a DataFrame into a Table."""

import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from robocell.part_lists import limits
from robocell.part_lists.findings import Findings, UnansweredError
from robocell.part_lists.tables.decoding import decoded
from robocell.part_lists.tables.delimited import text_table
from robocell.part_lists.tables.table import Table, filled_rows
from robocell.problem.errors import InputError

if TYPE_CHECKING:
    from pandas import DataFrame

Source: TypeAlias = "str | os.PathLike[str] | bytes | DataFrame"

_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06", b"\xd0\xcf\x11\xe0")


def table_of(source: Source, filename: str, findings: Findings) -> Table:
    if isinstance(source, str | os.PathLike):
        return _file_table(_contents(Path(source)), filename or Path(source).name, findings)
    if isinstance(source, bytes | bytearray | memoryview):
        return _file_table(bytes(source), filename, findings)
    # Whoever holds a DataFrame has imported pandas, and nobody else should wait for it.
    if "pandas" in sys.modules and isinstance(source, sys.modules["pandas"].DataFrame):
        findings.note_unused("sheet", "encoding", "separator", because="a table is not a file")
        findings.is_frame = True
        return _frame_table(source)
    raise InputError(
        f"A part list is a path, bytes or a pandas DataFrame, and not {type(source).__name__}."
    )


def _contents(path: Path) -> bytes:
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


def _file_table(data: bytes, filename: str, findings: Findings) -> Table:
    """The content decides the format: many an export named .xls is plain text."""
    limits.check_file_size(len(data))
    if data.startswith(_WORKBOOK_SIGNATURES):
        from robocell.part_lists.tables.workbook import workbook_table

        findings.note_unused("encoding", "separator", because="the file is a workbook")
        table = workbook_table(data, findings)
    else:
        findings.note_unused("sheet", because="the file is text")
        table = text_table(decoded(data, findings), findings)
    if not table.rows:
        what = f'The file "{filename}"' if filename else "The file"
        if len(findings.sheets) > 1:
            cause = f'The sheet "{findings.used.sheet}" is empty.'
            raise UnansweredError("sheet", cause, findings.sheets)
        raise InputError(f"{what} is empty. A part list needs a row for each part, with its time.")
    return table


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
    rows = filled_rows([labels if has_header else [], *cells], first_number=0)
    if not rows:
        raise InputError("The table is empty. Add a row for each part, with its time.")
    return Table(rows, is_frame=True)
