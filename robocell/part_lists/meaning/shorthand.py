"""Writes out what people abbreviate: ditto marks, and a step's number after its part's name."""

import re

from robocell.part_lists.findings import Findings, quoted
from robocell.part_lists.meaning.headers import LONGEST_HEADER, understood
from robocell.part_lists.tables.table import Row, merged

_DITTOS = frozenset({'"', "''", "〃", "”", "„", '-"-', "dito", "ditto", "idem"})
_KEY_AND_STEP = re.compile(r"(.*\w)[ _/.,(-]+((?:op|ag|afo|step)[ .-]?\d{1,4})\)?", re.IGNORECASE)
_KEY_AND_NUMBER = re.compile(r"(.*\w)[ _/.-]+(\d{1,4})")


def without_dittos(rows: list[Row]) -> list[Row]:
    plain = rows[:1]
    for row in rows[1:]:
        if _DITTOS.isdisjoint(row.cells):
            plain.append(row)
        else:
            cells = (
                merged(plain[-1].cell(n)) if c in _DITTOS else c for n, c in enumerate(row.cells)
            )
            plain.append(Row(row.number, list(cells)))
    return plain


def with_steps_apart(
    texts: list[str], rows: list[Row], findings: Findings
) -> tuple[list[str], list[Row]]:
    """Makes two columns of "Shaft OP10" and "Shaft OP20", or of 7001-10 under "Job-Op"."""
    width = len(texts)
    if any(any(row.cells[width:]) for row in rows):
        return texts, rows
    for index, text in enumerate(texts):
        header = understood(text[:LONGEST_HEADER])
        is_pair = header.has("order", "part") and header.has("operation")
        if not is_pair and not header.fit("name"):
            continue
        pattern = _KEY_AND_NUMBER if is_pair else _KEY_AND_STEP
        matches = [pattern.fullmatch(row.cell(index)[:LONGEST_HEADER]) for row in rows]
        pairs = {match.groups() for match in matches if match}
        has_steps = any(understood(t[:LONGEST_HEADER]).fit("operation") for t in texts if t != text)
        if has_steps or len({key for key, _ in pairs}) == len(pairs):
            continue
        split = []
        for row, match in zip(rows, matches, strict=True):
            cells = [row.cell(n) for n in range(width + 1)]
            cells[index], cells[width] = match.groups() if match else (cells[index], "")
            split.append(Row(row.number, cells))
        texts = [*texts, "Step"]
        texts[index] = ("Order" if header.has("order") else "Part") if is_pair else text
        findings.note(f"The steps are taken from the ends of the cells in column {quoted(text)}.")
        return texts, split
    return texts, rows
