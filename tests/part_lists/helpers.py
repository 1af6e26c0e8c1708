"""Short ways to read a list, and to build a workbook in each format."""

import io
from datetime import timedelta

import xlsxwriter
import xlwt
from odf import table, text
from odf.opendocument import OpenDocumentSpreadsheet

from robocell.part_lists import ReadOptions, inspect_part_list


def read(source, **options):
    """Every reading in the tests also checks that its `used` options reproduce it."""
    source = source.encode() if isinstance(source, str) else source
    reading = inspect_part_list(source, ReadOptions(**options))
    again = inspect_part_list(source, reading.used)
    assert (again.parts, again.error) == (reading.parts, reading.error)
    assert (again.used, again.left_out) == (reading.used, reading.left_out)
    return reading


def lot(source, **options):
    reading = read(source, **options)
    assert reading.error is None
    return [(part.name, part.time, part.quantity) for part in reading.parts]


def xlsx(sheets, time_format="[h]:mm:ss", prepare=lambda book: None):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": time_format}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for row, cells in enumerate(rows):
                sheet.write_row(row, 0, cells)
        prepare(book)
    return file.getvalue()


def xls(sheets, time_format="[h]:mm:ss", prepare=lambda book: None):
    book, file = xlwt.Workbook(), io.BytesIO()
    time_style = xlwt.easyxf(num_format_str=time_format)
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                if isinstance(cell, timedelta):
                    sheet.write(row, column, cell / timedelta(days=1), time_style)
                elif cell is not None:
                    sheet.write(row, column, cell)
    prepare(book)
    book.save(file)
    return file.getvalue()


def ods(sheets, prepare=lambda book: None):
    book, file = OpenDocumentSpreadsheet(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = table.Table(name=name)
        for cells in rows:
            sheet.addElement(ods_row(cells or [None]))
        book.spreadsheet.addElement(sheet)
    prepare(book)
    book.write(file)
    return file.getvalue()


def ods_row(cells, rows=1, columns=1):
    row = table.TableRow(numberrowsrepeated=rows)
    for value in cells:
        cell = table.TableCell(numbercolumnsrepeated=columns, **_ods_value(value))
        if isinstance(value, str):
            cell.addElement(text.P(text=value))
        row.addElement(cell)
    return row


def _ods_value(value):
    if isinstance(value, timedelta):
        minutes, seconds = divmod(int(value.total_seconds()), 60)
        duration = f"PT{minutes // 60:02d}H{minutes % 60:02d}M{seconds:02d}S"
        return {"valuetype": "time", "timevalue": duration}
    if isinstance(value, str):
        return {"valuetype": "string"}
    return {} if value is None else {"valuetype": "float", "value": value}
