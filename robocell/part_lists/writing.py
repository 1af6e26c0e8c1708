"""Part lists that the reader takes back unchanged: the table's rows, and the templates."""

import csv
import io
from collections.abc import Iterable

from robocell.part_lists.tables.table import clock_text
from robocell.problem.part import Part
from robocell.problem.values import to_ms, to_seconds

_TEMPLATE = (
    ("Part", "Time (s)", "Quantity", "Machines", "Changeover (s)"),
    ("Shaft", 95, 12, "", ""),
    ("Hub", 48.5, 20, "", ""),
    ("Housing", 240, 4, "", ""),
)
_TEMPLATE_HELP = (
    "The part's name or number.",
    "The machining time of one unit: 95, 2m 10s or 0:01:35.",
    "How many units to make.",
    "Optional. The machines that may run it, such as M1, M3. Empty means any.",
    "Optional. The time to set a machine up for this part.",
)


def parts_to_rows(parts: Iterable[Part]) -> list[dict[str, str]]:
    """Rows of text for the editable table. Every time states its unit."""
    return [
        {
            "Part": part.name,
            "Time": _time_text(part.time),
            "Quantity": str(part.quantity),
            "Machines": ", ".join(f"M{number}" for number in part.machines or ()),
            "Changeover": _time_text(part.setup) if part.setup else "",
        }
        for part in parts
    ]


def _time_text(seconds: float) -> str:
    ms = to_ms(seconds)
    # With three decimals, 1.234 s could be taken for a number with a thousands mark.
    return clock_text(ms) if seconds >= 3600 or ms % 10 else f"{to_seconds(ms)} s"


def template_csv() -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(_TEMPLATE)
    return text.getvalue().encode("utf-8-sig")


def template_xlsx() -> bytes:
    import xlsxwriter

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Parts")
        # Text columns keep a name such as 007 and a list such as 1,3 as they are typed.
        as_text = book.add_format({"num_format": "@"})
        for column, help_text in enumerate(_TEMPLATE_HELP):
            sheet.set_column(column, column, 18, as_text if column in (0, 3) else None)
            sheet.write_comment(0, column, help_text)
        sheet.write_row(0, 0, _TEMPLATE[0], book.add_format({"bold": True, "bottom": 1}))
        for row, cells in enumerate(_TEMPLATE[1:], 1):
            sheet.write_row(row, 0, cells)
        sheet.freeze_panes(1, 0)
    return file.getvalue()
