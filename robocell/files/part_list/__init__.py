"""Internal: one reader for part lists, whether uploaded, typed, pasted or passed as a DataFrame."""

from robocell.files.part_list.limits import MAX_FILE_BYTES, MAX_ROWS, SUFFIXES
from robocell.files.part_list.options import CHOICES, ReadOptions
from robocell.files.part_list.reader import inspect_part_list, read_parts
from robocell.files.part_list.reading import LeftOut, Reading
from robocell.files.part_list.writing import parts_to_rows, template_csv, template_xlsx

__all__ = [
    "CHOICES",
    "MAX_FILE_BYTES",
    "MAX_ROWS",
    "SUFFIXES",
    "LeftOut",
    "ReadOptions",
    "Reading",
    "inspect_part_list",
    "parts_to_rows",
    "read_parts",
    "template_csv",
    "template_xlsx",
]
