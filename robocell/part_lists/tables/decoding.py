"""Bytes to text, in whatever encoding they were saved."""

import codecs
import re
from itertools import islice

from robocell.part_lists.findings import Findings, UnansweredError
from robocell.part_lists.meaning.words import UNKNOWN, meanings
from robocell.part_lists.options import spoken
from robocell.problem.errors import InputError

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# A statistical guess is poor on a short list, so the code pages of the six languages go first.
_USUAL_CODE_PAGES = ("cp1252", "cp1254", "cp850", "mac_roman", "cp857")
_OTHER_CODE_PAGES = ["cp1250", "cp1251", "cp1253", "cp932", "gb18030"]
# These decode the same bytes as gb18030, and only a longer text tells them apart.
_LOOKALIKE_CODE_PAGES = ["big5", "cp949"]
_LONG_SAMPLE = 1000
_STRAY_BYTES = {0xDC00 + n: bytes([n]).decode("cp1252", "replace") for n in range(128, 256)}
_LETTERS = "àáâãäçèéêëìíîïñòóôõöùúûüßœğışåøæ"
_USUAL_CHARACTERS = frozenset(_LETTERS + _LETTERS.upper() + "İ°ºª€£µ×±½¼¾²–—’“”«»®\xa0")
_FOREIGN_WORD = re.compile(r"[A-Za-z]*(?:[^\x00-\x7f][A-Za-z]*)+")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b]")
_LINE = re.compile(rb"[^\r\n]+")
_SAMPLE_LINES = 300


def decoded(data: bytes, findings: Findings) -> str:
    encoding = findings.options.encoding or _detected(data)
    try:
        text = _text(data, encoding, findings).lstrip("\ufeff").rstrip("\x00\x1a")
    except UnicodeError as error:
        raise UnansweredError(
            "encoding",
            f"The file is not valid {encoding} text. Set {spoken('encoding')} to the one that it "
            "was saved in, such as cp1252, or save it again as CSV UTF-8.",
        ) from error
    if control := _CONTROL.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(
            f"The file is neither plain text nor a workbook: line {line} holds the control "
            f"character U+{ord(control[0]):04X}. Save the part list as CSV, XLSX, XLS or ODS."
        )
    findings.use(encoding=encoding)
    if not codecs.lookup(encoding).name.startswith("utf") and not text.isascii():
        say = findings.note if findings.options.encoding or encoding == "cp1252" else findings.guess
        say(f"The text is read as {encoding}. If names look wrong, set the encoding.")
    return text


def _text(data: bytes, encoding: str, findings: Findings) -> str:
    """Rows that another program appended to a UTF-8 file are often in the Windows code page."""
    if codecs.lookup(encoding).name != "utf-8" or _decodes(data, encoding) or not _is_utf8(data):
        return data.decode(encoding)
    findings.note("Some bytes are not UTF-8, and are read as cp1252. Check the names.")
    return data.decode(encoding, "surrogateescape").translate(_STRAY_BYTES)


def _is_utf8(data: bytes) -> bool:
    """Whether most of the characters beyond ASCII are valid UTF-8, which is rarely chance."""
    text = data.decode("utf-8", "replace")
    invalid = text.count("\ufffd")
    valid = len(text) - len(text.encode("ascii", "ignore")) - invalid
    return valid >= 2 * invalid or data.startswith(codecs.BOM_UTF8)


def _detected(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:4096].rstrip(b"\0") + b"\0"
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > max(1, len(start) / 8, 4 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    if _decodes(data, "utf-8") or _is_utf8(data):
        return "utf-8"
    return _code_page(data)


def _code_page(data: bytes) -> str:
    lines = (line[0][:1000] for line in _LINE.finditer(data) if not line[0].isascii())
    sample = b"\n".join(islice(lines, _SAMPLE_LINES))
    usual = [page for page in _USUAL_CODE_PAGES if _decodes(data, page)]
    scores = {page: _plausibility(sample.decode(page)) for page in usual}
    best = max(usual, key=scores.__getitem__)
    if scores[best] >= 0.8:
        return best
    if _is_korean(sample) and _decodes(data, "cp949"):
        return "cp949"
    from charset_normalizer import from_bytes

    lookalikes = _LOOKALIKE_CODE_PAGES if len(sample) > _LONG_SAMPLE else []
    guesses = from_bytes(sample, cp_isolation=[*_OTHER_CODE_PAGES, *lookalikes, best])
    return next((guess.encoding for guess in guesses if _decodes(data, guess.encoding)), best)


def _is_korean(sample: bytes) -> bool:
    """The usual syllables take only some of the codes that Chinese does, so that five different
    ones and no other are rarely chance."""
    pairs = set(re.findall(rb"[\x80-\xff].?", sample, re.DOTALL))
    return len(pairs) > 4 and all(re.fullmatch(rb"[\xb0-\xc8][\xa1-\xfe]", pair) for pair in pairs)


def _plausibility(text: str) -> float:
    """The share of the accented words that look right, with a bonus for known headers."""
    words = _FOREIGN_WORD.findall(text)
    score = 0.0
    for word in words:
        foreign = [letter for letter in word if not letter.isascii()]
        is_mostly_latin = len(word) <= 3 or len(foreign) <= 0.7 * len(word)
        is_well_cased = word.isupper() or word[1:] == word[1:].lower()
        if is_mostly_latin and _USUAL_CHARACTERS.issuperset(foreign):
            quote_inside = any(letter in "–—“”«»€£°" for letter in word[1:-1])
            score += 1 if is_well_cased and not quote_inside else 0.8
            score += 0.5 * (len(word) > 3 and word.isalpha() and UNKNOWN not in meanings(word))
    return score / max(1, len(words))


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeError:
        return False
    return True
