"""Numbers as people write them: 1,200.5, 1.200,5, 1 200 and 1'200."""

import re

from robocell.part_lists.tables.table import StoredNumber, UnsavedFormula

DECIMAL_MARKS = {"point": ".", "comma": ","}
NUMBER = r"\d+(?:[ '’]\d{3}(?![\d\"″]|''))*(?:[.,]\d+)*|[.,]\d+"

_LOOKALIKES = str.maketrans(
    "\xa0\u2007\u2009\u202f−０１２３４５６７８９．，：", "    -0123456789.,:"
)
_PATTERNS = {
    name: re.compile(
        rf"[-+]?(?:(?:\d+|[1-9]\d{{0,2}}(?P<group>[{group} '’])\d{{3}}(?:(?P=group)\d{{3}})*)"
        rf"(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d{{1,3}})?"
    )
    for name, mark, group in (("point", ".", ","), ("comma", ",", "."))
}
_ERROR = re.compile(r"#(?:N/?[AVDB]|YOK|Н/Д|#{2,}|¡?¿?[^\W\d][\w/]*[!?])")


class CellError(ValueError):
    """A cell cannot be used. The message completes a sentence that starts with its value."""


def has_failed(text: str) -> bool:
    """Whether it is what a spreadsheet leaves of a formula that gave no value."""
    return isinstance(text, UnsavedFormula) or (text[:1] == "#" and bool(_ERROR.fullmatch(text)))


def check_value(text: str) -> str:
    if isinstance(text, UnsavedFormula):
        raise CellError("is a formula with no saved value: open the workbook and save it again")
    if has_failed(text):
        raise CellError("is a spreadsheet's error")
    return text


def plain(text: str) -> str:
    return text if text.isascii() else text.translate(_LOOKALIKES)


def readings(text: str) -> dict[str, float]:
    """The value that the text has with a decimal point and with a decimal comma, if any."""
    found = {}
    text = plain(text)
    for name, pattern in _PATTERNS.items():
        if match := pattern.fullmatch(text):
            digits = text.replace(match["group"], "") if match["group"] else text
            found[name] = float(digits.replace(",", "."))
    return found


def parse_number(text: str, decimal: str | None) -> float | None:
    """With no `decimal` given, the number is read with the mark that makes sense of it."""
    if isinstance(text, StoredNumber) or text.isdecimal():
        return float(text)
    found = readings(text)
    if decimal and found and decimal not in found:
        raise CellError(f"is not a number with a decimal {decimal}")
    return found.get(decimal or "point", found.get("comma"))
