"""CSV, TSV and plain text, split into cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice

from robocell.part_lists import limits
from robocell.part_lists.findings import Findings, UnansweredError, quoted
from robocell.part_lists.meaning.cells.durations import looks_like_time
from robocell.part_lists.meaning.header_row import roles_named
from robocell.part_lists.options import NONE, SEPARATOR_NAMES
from robocell.part_lists.tables.table import Row, Table, filled_rows
from robocell.problem.errors import InputError

_CHARACTERS = {name: character for character, name in SEPARATOR_NAMES.items()}
# On a tie the earlier one wins: a comma is the likeliest to be part of a value.
_CANDIDATES = ("tab", "semicolon", "bar", "comma")
_DECLARATION = re.compile(r'"?sep=([^"\n])"?[,;\t ]*\n', re.IGNORECASE)
_MARKUP = re.compile(
    r"\s*(<(\?xml|!doctype|html|table|meta|head)|%PDF|\{\\rtf|[\[{]\s*[{\"])", re.I
)
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')
_FILLED_LINE = re.compile(r"[^\n]+")
_WIDE_GAP = re.compile(r"\s{2,}|\t")


def text_table(text: str, findings: Findings) -> Table:
    if _MARKUP.match(text):
        raise InputError(
            "The file holds a web page, XML, JSON or a document, and not a table. "
            "Open it in a spreadsheet and save it as XLSX or CSV."
        )
    text = re.sub(r"\r\r\n|\r\n?", "\n", text)
    limits.check_row_count(text.count("\n"), spare=limits.MAX_BLANK_ROWS)
    separator = findings.options.separator
    # A spreadsheet does not show this line, so it takes no row number.
    if declared := _DECLARATION.match(text):
        text = text[declared.end() :]
        separator = separator or SEPARATOR_NAMES.get(declared[1], declared[1])
    lines = [line[0] for line in islice(_FILLED_LINE.finditer(text), 2 * limits.HEAD_ROWS)]
    sample = list(_within_limit(lines))
    separator = separator or _detected(sample)
    findings.use(separator=separator)
    return Table(_rows(text, separator), separator=separator)


def _rows(text: str, separator: str) -> list[Row]:
    lines = _within_limit(io.StringIO(text))
    if separator == NONE:
        return filled_rows(_unquoted([line.strip()]) if line.strip() else [] for line in lines)
    if separator == "space":
        return filled_rows(_split_at_spaces(line.strip()) for line in lines)
    delimiter = _CHARACTERS.get(separator, separator)
    try:
        records = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
        return filled_rows(map(_as_shown, records) if '="' in text else records)
    except csv.Error:
        # A stray quote must not swallow the rows below it, so each line stands alone.
        lines = _within_limit(io.StringIO(text))
        return filled_rows(_as_shown(_split(line, delimiter)) for line in lines)


def _split(line: str, delimiter: str) -> list[str]:
    return next(csv.reader([line.rstrip("\n")], delimiter=delimiter, skipinitialspace=True), [])


def _split_at_spaces(line: str) -> list[str]:
    return _unquoted(_WIDE_GAP.split(line)) if _WIDE_GAP.search(line) else _split(line, " ")


def _unquoted(cells: list[str]) -> list[str]:
    return [cell[1:-1] if len(cell) > 1 and cell[0] == cell[-1] == '"' else cell for cell in cells]


def _as_shown(cells: list[str]) -> list[str]:
    """Exports write ="007" so that a spreadsheet keeps the zeros."""
    return [match[1] if (match := _KEPT_AS_TEXT.fullmatch(cell)) else cell for cell in cells]


def _within_limit(lines: Iterable[str]) -> Iterator[str]:
    for line in lines:
        if len(line) > limits.MAX_LINE_LENGTH:
            raise InputError(
                f"A line is longer than the limit of {limits.MAX_LINE_LENGTH:,} characters. "
                "Put each part on a line of its own."
            )
        yield line


def _detected(lines: list[str]) -> str:
    values = _unquoted([line.strip() for line in lines if line.strip()])
    scores = {name: _score(lines, name) for name in _CANDIDATES}
    best = max(_CANDIDATES, key=scores.__getitem__)
    roles, even_rows = scores[best]
    if roles:
        return best
    if all(looks_like_time(value) for value in values[1:] or values):
        pair = r"\d+,\d+"
        if values and all(re.fullmatch(pair, line.strip()) for line in lines if line.strip()):
            cause = f"{quoted(values[0])} may be one number with a decimal comma, or two columns."
            raise UnansweredError("separator", cause, (NONE, "comma"), NONE)
        return NONE
    spaced = _score(lines, "space")
    if spaced[0] or (2 * even_rows <= len(values) < 2 * spaced[1]):
        return "space"
    return best if even_rows else NONE


def _score(lines: list[str], separator: str) -> tuple[int, int]:
    """How many roles a header names with this separator, and how many rows split alike."""
    is_spaced = separator == "space"
    rows = [
        _split_at_spaces(line.strip()) if is_spaced else _split(line, _CHARACTERS[separator])
        for line in lines
    ]
    rows = [[cell.strip() for cell in cells[: limits.MAX_COLUMNS]] for cells in rows]
    widths = Counter(len(cells) for cells in rows if len(cells) > 1)
    headers = [
        cells for cells in rows if widths[len(cells)] > 1 or (not is_spaced and len(cells) > 1)
    ]
    roles = max((len(roles_named(cells)) for cells in headers[: limits.HEAD_ROWS]), default=0)
    return roles if roles > 1 else 0, max(widths.values(), default=0)
