"""Internal: one reader for part lists, whether uploaded, typed, pasted or passed as a DataFrame."""

from robocell.part_lists.limits import MAX_FILE_BYTES, MAX_ROWS, SUFFIXES
from robocell.part_lists.options import CHOICES, ReadOptions
from robocell.part_lists.outcome import LeftOut, Reading
from robocell.part_lists.reader import inspect_part_list, read_parts
from robocell.part_lists.writing import TableForm, template_csv, template_xlsx

__all__ = [
    "CHOICES",
    "MAX_FILE_BYTES",
    "MAX_ROWS",
    "SUFFIXES",
    "LeftOut",
    "ReadOptions",
    "Reading",
    "TableForm",
    "inspect_part_list",
    "read_parts",
    "template_csv",
    "template_xlsx",
]
