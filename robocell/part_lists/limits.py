"""What the reader accepts, and how it refuses more."""

from robocell.problem.errors import InputError

SUFFIXES = ("csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods")
MEGABYTE = 1024 * 1024
MAX_FILE_BYTES = 20 * MEGABYTE
MAX_UNPACKED_BYTES = 150 * MEGABYTE
MAX_ROWS = 50_000
MAX_COLUMNS = 1_000
MAX_CELLS = 5_000_000
MAX_LINE_LENGTH = 100_000
# A spreadsheet may save every one of its rows, however many are blank.
MAX_BLANK_ROWS = 2**20
# The header is looked for in this many filled rows, which do not count against MAX_ROWS.
HEAD_ROWS = 100


def check_file_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(
            f"The file is larger than the limit of {MAX_FILE_BYTES // MEGABYTE} MB. "
            "Save the part list alone in a new file."
        )


def check_row_count(rows: int, spare: int = 0) -> None:
    if rows > MAX_ROWS + spare:
        raise InputError(
            f"The list has more than {MAX_ROWS:,} rows, which is the limit. "
            "Divide it into smaller lots."
        )


def check_column_count(columns: int) -> None:
    if columns > MAX_COLUMNS:
        raise InputError(
            f"The list has more than {MAX_COLUMNS:,} columns, which is the limit. "
            "Put each part in a row of its own, and delete stray cells to the right."
        )


def check_cell_count(cells: int) -> None:
    if cells > MAX_CELLS:
        raise InputError(
            f"The file spans more than {MAX_CELLS:,} cells, which is the limit. "
            "Delete stray cells far from the list, or copy the list alone into a new file."
        )


def check_unpacked_size(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise InputError(
            f"The workbook unpacks to more than {MAX_UNPACKED_BYTES // MEGABYTE} MB, which is "
            "the limit. Copy the part list alone into a new workbook, or save it as CSV."
        )
