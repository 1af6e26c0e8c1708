"""Measures a workbook before it is opened: a small file can stand for billions of cells."""

import io
import re
import struct
import zipfile
from typing import NamedTuple
from xml.parsers import expat

from robocell.part_lists import limits
from robocell.problem.errors import InputError

_REFERENCE = re.compile(r"\$?([A-Za-z]+)\$?(\d+)")
_HOURS_AND_MINUTES = re.compile(r"h\]?\\?:mm?(?!m|\\?:s)", re.IGNORECASE)
_BUILT_IN_HOURS_AND_MINUTES = ("18", "20")
_XLS_SHEET_START = re.compile(rb"\x09\x08\x10\x00\x00\x06\x10\x00")
_XLS_DIMENSIONS = re.compile(rb"\x00\x02\x0e\x00.{4}(.{4}).{2}(.{2})\x00\x00", re.DOTALL)
_XLS_HOURS_AND_MINUTES = re.compile(
    rb"\xe0\x00\x14\x00..[\x12\x14]\x00|\x1e\x04.{7}\[?[hH]{1,2}\]?:[mM]{2}(?!:)", re.DOTALL
)


class Looks(NamedTuple):
    """What a workbook keeps from its user's sight, and calamine does not report."""

    hides_seconds: bool
    hides_rows: bool = False


def checked_looks(data: bytes) -> Looks:
    """Refuse a workbook that is past the limits."""
    return _check_zipped(data) if data.startswith(b"PK") else _check_xls(data)


def _check_xls(data: bytes) -> Looks:
    cells = 0
    starts = [match.end() for match in _XLS_SHEET_START.finditer(data)]
    for start, end in zip(starts, [*starts[1:], len(data)], strict=False):
        if size := _XLS_DIMENSIONS.search(data, start, end):
            rows, columns = struct.unpack("<IH", size[1] + size[2])
            cells += rows * columns
    limits.check_cell_count(cells)
    return Looks(bool(_XLS_HOURS_AND_MINUTES.search(data)))


def _check_zipped(data: bytes) -> Looks:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        limits.check_unpacked_size(sum(member.file_size for member in members))
        names = {member.filename.lower() for member in members}
        manifest = "META-INF/manifest.xml"
        if manifest.lower() in names and b"encryption-data" in archive.read(manifest):
            raise password_error()
        if not any(name.endswith(("workbook.xml", "content.xml")) for name in names):
            raise InputError(
                "The file is an archive or a document, and not an XLSX or ODS workbook. "
                "Save the part list as XLSX, ODS or CSV."
            )
        survey = _Survey()
        for member in members:
            if member.filename.lower().endswith(".xml") and member.file_size:
                parser = expat.ParserCreate()
                parser.StartElementHandler = survey.start
                with archive.open(member) as stream:
                    parser.ParseFile(stream)
    has_short_format = ["time-style", "hours", "minutes"] in survey.ods_time_formats
    return Looks(survey.hides_seconds or has_short_format, survey.hides_rows)


def password_error() -> InputError:
    return InputError("The workbook is protected by a password. Save a copy without one.")


class _Survey:
    """Follows the XML of either format, and adds up the rectangles that the sheets fill."""

    def __init__(self) -> None:
        self.hides_seconds = self.hides_rows = False
        self.earlier_cells = self.height = self.width = 0
        self.row = self.column = 0
        self.ods_format: list[str] = []
        self.ods_time_formats: list[list[str]] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        name = tag.rpartition(":")[2]
        if name == "c":
            self._enter_xlsx_cell(attributes.get("r"))
        elif name in ("v", "is"):
            self._fill()
        elif name == "row":
            self.row, self.column = int(attributes.get("r", self.row + 1)), 0
            self.hides_rows |= attributes.get("hidden") in ("1", "true")
        elif name == "table-row":
            self.row += int(attributes.get("table:number-rows-repeated", 1))
            self.column = 0
            self.hides_rows |= attributes.get("table:visibility", "visible") != "visible"
        elif name in ("table-cell", "covered-table-cell"):
            self.column += int(attributes.get("table:number-columns-repeated", 1))
            if "office:value-type" in attributes or "table:formula" in attributes:
                self._fill()
        elif name in ("sheetData", "table"):
            self.earlier_cells += self.height * self.width
            self.height = self.width = self.row = self.column = 0
        elif name == "sst":
            limits.check_cell_count(int(attributes.get("uniqueCount", 0)))
        elif tag == "text:s":
            limits.check_cell_count(int(attributes.get("text:c", 1)))
        else:
            self._watch_time_formats(name, attributes)

    def _enter_xlsx_cell(self, reference: str | None) -> None:
        match = _REFERENCE.fullmatch(reference or "")
        if match is None:
            self.column += 1
            return
        self.row, self.column = int(match[2]), 0
        for letter in match[1].upper():
            self.column = 26 * self.column + ord(letter) - ord("A") + 1

    def _fill(self) -> None:
        if self.row > self.height or self.column > self.width:
            self.height, self.width = max(self.height, self.row), max(self.width, self.column)
            limits.check_cell_count(self.earlier_cells + self.height * self.width)

    def _watch_time_formats(self, name: str, attributes: dict[str, str]) -> None:
        if name == "xf":
            self.hides_seconds |= attributes.get("numFmtId") in _BUILT_IN_HOURS_AND_MINUTES
        elif name == "numFmt":
            code = attributes.get("formatCode", "").lower()
            self.hides_seconds |= bool(_HOURS_AND_MINUTES.search(code)) and "yy" not in code
        elif name.endswith("-style"):
            self.ods_format = [name]
            if name == "time-style":
                self.ods_time_formats.append(self.ods_format)
        elif name in ("hours", "minutes", "seconds"):
            self.ods_format.append(name)
