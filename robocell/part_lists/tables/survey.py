"""Looks through a workbook before it is opened.

A small file can stand for billions of cells. And calamine reports neither failed formulas,
nor hidden rows, nor the formats that keep seconds out of sight.
"""

import html
import io
import re
import struct
import zipfile
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from xml.parsers import expat

from robocell.part_lists import limits
from robocell.part_lists.tables.table import UnsavedFormula
from robocell.problem.errors import InputError

_REFERENCE = re.compile(r"\$?([A-Za-z]+)\$?(\d+)")
_HOURS_AND_MINUTES = re.compile(r"h\]?\\?:mm?(?!m|\\?:s)", re.IGNORECASE)
_BUILT_IN_HOURS_AND_MINUTES = ("18", "20")
_XLSX_HIDDEN_ROW = re.compile(rb'row [^<>]*hidden="[1t]')
_END_BYTES = 100_000
_XLSX_SUSPECT = re.compile(
    rb'[<:]c ([^<>]*t="e"[^<>]*+|[^<>]*+(?=>\s*<(?:\w+:)?f\b))(?<!/)>'
    rb"\s*(?:<(?:\w+:)?f\b(?:[^<>]*/>|[^<>]*>([^<]*)<[^<>]*>))?\s*(<(?:\w+:)?(?:v|is)\b[^<]*)?"
)
_XLS_SHEET_START = re.compile(rb"\x09\x08\x10\x00\x00\x06\x10\x00")
_XLS_DIMENSIONS = re.compile(rb"\x00\x02\x0e\x00.{4}(.{4}).{2}(.{2})\x00\x00", re.DOTALL)
_XLS_HOURS_AND_MINUTES = re.compile(
    rb"\xe0\x00\x14\x00..[\x12\x14]\x00|\x1e\x04.{7}\[?[hH]{1,2}\]?:[mM]{2}(?!:)", re.DOTALL
)
# The records BOOLERR and FORMULA, where they hold an error's code.
_XLS_ERROR = re.compile(
    rb"\x05\x02\x08\x00(...\x00)..(.)\x01|\x06\x00..(...\x00)..\x02\x00(.)...\xff\xff", re.DOTALL
)
_XLS_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_XLS_ERRORS |= {42: "#N/A"}


@dataclass
class Marks:
    """Of one sheet. Rows count from 1 and columns from 0. A span is a merged cell's first row,
    last row and column."""

    failures: dict[tuple[int, int], str] = field(default_factory=dict)
    spans: list[tuple[int, int, int]] = field(default_factory=list)
    hides_rows: bool = False


class Survey:
    """`sheets` go by name, or by position in XLS. As a parser's handler, it follows the XML of
    either other format, and adds up the rectangles that the sheets fill."""

    def __init__(self) -> None:
        self.sheets: dict[str | int, Marks] = {}
        self.hides_seconds = self.is_ods = False
        self._marks = Marks()
        self._earlier_cells = self._height = self._width = self._row = self._column = 0
        self._ods_formats: list[list[str]] = [[]]
        self._names: dict[str, str] = {}
        self._files: dict[str, str] = {}
        self._was_never_calculated = False

    def read_xls(self, data: bytes) -> None:
        starts = [match.end() for match in _XLS_SHEET_START.finditer(data)]
        for position, (start, end) in enumerate(
            zip(starts, [*starts[1:], len(data)], strict=False)
        ):
            if size := _XLS_DIMENSIONS.search(data, start, end):
                self._start_sheet()
                self._fill(*struct.unpack("<IH", size[1] + size[2]))
            marks = self.sheets[position] = Marks()
            for error in _XLS_ERROR.finditer(data, start, end):
                row, column = struct.unpack("<HH", error[1] or error[3])
                if text := _XLS_ERRORS.get((error[2] or error[4])[0]):
                    marks.failures[row + 1, column] = text
        self.hides_seconds = bool(_XLS_HOURS_AND_MINUTES.search(data))

    def read_zip(self, archive: zipfile.ZipFile) -> None:
        members = [m for m in archive.infolist() if m.filename.lower().endswith((".xml", ".rels"))]
        # The workbook's own part says what the sheets are called.
        for member in sorted(members, key=lambda m: "workbook.xml" not in m.filename.lower()):
            xml = archive.read(member)
            is_sheet = b"sheetData" in xml
            if xml and not (is_sheet and self._is_plainly_small(xml)):
                self._follow(xml, member.filename)
            if is_sheet:
                link = self._files.get(PurePosixPath(member.filename).name, "")
                self.sheets[self._names.get(link, "")] = self._xlsx_marks(xml)
        self.hides_seconds |= ["time-style", "hours", "minutes"] in self._ods_formats

    def _is_plainly_small(self, xml: bytes) -> bool:
        """Following a sheet tag by tag takes longer than reading it. So its two ends suggest a
        rectangle, and one search shows that no cell lies outside, or is written oddly."""
        ends = re.findall(rb'<c r="([A-Z]{1,2})(\d{1,7})"', xml[:_END_BYTES] + xml[-_END_BYTES:])
        last = max((letters for letters, _ in ends), key=lambda x: (len(x), x), default=b"A")
        lowest = b"%d" % max((int(row) for _, row in ends), default=1)
        columns = b"[A-%c]?[A-Z]" % last[0] if last[1:] else b"[A-%c]" % last[0]
        rows = rb"[0-%c]?\d{0,%d}" % (lowest[0], len(lowest) - 1)
        width = _column_number(last[:1].decode() + "Z" * len(last[1:]))
        height = int(lowest[:1] + b"9" * len(lowest[1:]))
        self._start_sheet()
        if self._earlier_cells + height * width > limits.MAX_CELLS:
            return False
        odd = rb'<c(?:[\t\r\n>/]| (?!r="%s%s"))' % (columns, rows)
        if re.search(odd, xml) or re.search(rb":c[\s>/]", xml):
            return False
        self._fill(int(lowest), _column_number(last.decode()))
        return True

    def _xlsx_marks(self, xml: bytes) -> Marks:
        marks = Marks(hides_rows=b" hidden=" in xml and bool(_XLSX_HIDDEN_ROW.search(xml)))
        has_suspects = any(sign in xml for sign in (b't="e"', b"<f>", b"<f ", b":f>", b":f "))
        for cell in _XLSX_SUSPECT.finditer(xml) if has_suspects else ():
            attributes, formula, stored = (group.decode() for group in cell.groups(b""))
            value = stored.partition(">")[2]
            is_empty = not stored or (not value and 't="str"' not in attributes)
            if place := re.search(r'\br="([A-Z]+)(\d+)', attributes):
                key = int(place[2]), _column_number(place[1]) - 1
                if 't="e"' in attributes:
                    marks.failures[key] = value or "#ERROR!"
                elif is_empty or (value == "0" and self._was_never_calculated):
                    marks.failures[key] = UnsavedFormula(f"={html.unescape(formula)}")
        return marks

    def _follow(self, xml: bytes, filename: str) -> None:
        parser = expat.ParserCreate()
        if b"sheetData" in xml:
            parser.StartElementHandler = self._in_xlsx_sheet
        elif filename.lower() == "content.xml":
            parser.StartElementHandler, self.is_ods = self._in_ods_sheet, True
        else:
            parser.StartElementHandler = self._elsewhere
        parser.Parse(xml, True)

    def _in_xlsx_sheet(self, tag: str, attributes: dict[str, str]) -> None:
        name = tag.rpartition(":")[2]
        if name == "c" and (match := _REFERENCE.fullmatch(attributes.get("r", ""))):
            self._row, self._column = int(match[2]), _column_number(match[1])
        elif name == "c":
            self._column += 1
        elif name in ("v", "is"):
            self._fill(self._row, self._column)
        elif name == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0
        elif name == "sheetData":
            self._start_sheet()

    def _in_ods_sheet(self, tag: str, attributes: dict[str, str]) -> None:
        name, marks = tag.rpartition(":")[2], self._marks
        if name in ("table-cell", "covered-table-cell"):
            row, column = self._row, self._column
            self._column += int(attributes.get("table:number-columns-repeated", 1))
            if "office:value-type" in attributes or "table:formula" in attributes:
                self._fill(row, self._column)
            if attributes.get("calcext:value-type") == "error":
                marks.failures[row, column] = "#ERROR!"
            elif "table:formula" in attributes and "office:value-type" not in attributes:
                marks.failures[row, column] = UnsavedFormula(attributes["table:formula"][3:])
            if (rows := int(attributes.get("table:number-rows-spanned", 1))) > 1:
                marks.spans.append((row, row + rows - 1, column))
        elif name == "p":
            # A formula that gives empty text has a paragraph, but no type.
            if isinstance(marks.failures.get((self._row, self._column - 1)), UnsavedFormula):
                del marks.failures[self._row, self._column - 1]
        elif name == "table-row":
            self._row += int(attributes.get("table:number-rows-repeated", 1))
            self._column = 0
            marks.hides_rows |= attributes.get("table:visibility", "visible") != "visible"
        elif name == "table":
            self._start_sheet()
            self._marks = self.sheets[attributes.get("table:name", "")] = Marks()
        elif tag == "text:s":
            limits.check_cell_count(int(attributes.get("text:c", 1)))
        else:
            self._elsewhere(tag, attributes)

    def _elsewhere(self, tag: str, attributes: dict[str, str]) -> None:
        name = tag.rpartition(":")[2]
        if name == "sst":
            limits.check_cell_count(int(attributes.get("uniqueCount", 0)))
        elif name == "xf":
            self.hides_seconds |= attributes.get("numFmtId") in _BUILT_IN_HOURS_AND_MINUTES
        elif name == "numFmt":
            code = attributes.get("formatCode", "").lower()
            self.hides_seconds |= bool(_HOURS_AND_MINUTES.search(code)) and "yy" not in code
        elif name.endswith("-style"):
            self._ods_formats.append([name])
        elif name in ("hours", "minutes", "seconds"):
            self._ods_formats[-1].append(name)
        elif name == "sheet":
            links = (value for key, value in attributes.items() if key.endswith(":id"))
            self._names[next(links, "")] = attributes.get("name", "")
        elif name == "Relationship" and attributes.get("Type", "").endswith("/worksheet"):
            self._files[PurePosixPath(attributes["Target"]).name] = attributes["Id"]
        elif name == "calcPr":
            # Programs that write formulas without calculating them store 0, and ask for this.
            self._was_never_calculated = attributes.get("fullCalcOnLoad") in ("1", "true")

    def _start_sheet(self) -> None:
        self._earlier_cells += self._height * self._width
        self._height = self._width = self._row = self._column = 0

    def _fill(self, row: int, column: int) -> None:
        if row > self._height or column > self._width:
            self._height, self._width = max(self._height, row), max(self._width, column)
            limits.check_cell_count(self._earlier_cells + self._height * self._width)


def surveyed(data: bytes) -> Survey:
    """Refuses a workbook that is past the limits."""
    survey = Survey()
    if not data.startswith(b"PK"):
        survey.read_xls(data)
        return survey
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        limits.check_unpacked_size(sum(member.file_size for member in archive.infolist()))
        names = {name.lower() for name in archive.namelist()}
        manifest = "META-INF/manifest.xml"
        if manifest.lower() in names and b"encryption-data" in archive.read(manifest):
            raise password_error()
        if not any(name.endswith(("workbook.xml", "content.xml")) for name in names):
            raise InputError(
                "The file is an archive or a document, and not an XLSX or ODS workbook. "
                "Save the part list as XLSX, ODS or CSV."
            )
        survey.read_zip(archive)
    return survey


def password_error() -> InputError:
    return InputError("The workbook is protected by a password. Save a copy without one.")


def _column_number(letters: str) -> int:
    return sum((ord(x) - ord("A") + 1) * 26**n for n, x in enumerate(reversed(letters.upper())))
