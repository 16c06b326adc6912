"""Workbooks for tests, written by libraries that the reader does not use."""

import io

import xlsxwriter
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow
from odf.text import P


def cells(rows):
    return ((r, c, cell) for r, row in enumerate(rows) for c, cell in enumerate(row) if cell != "")


def xlsx(**sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for cell in cells(rows):
                sheet.write_formula(*cell[:2], "=NA()", None, "#N/A") if cell[
                    2
                ] is None else sheet.write(*cell)
    return file.getvalue()


def xls(**sheets):
    file, book = io.BytesIO(), xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for cell in cells(rows):
            sheet.write(*cell)
    book.save(file)
    return file.getvalue()


def ods(**sheets):
    file, book = io.BytesIO(), OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        book.spreadsheet.addElement(table := Table(name=name))
        for row in rows:
            table.addElement(line := TableRow())
            for value in row:
                kind = (
                    {"valuetype": "string"}
                    if isinstance(value, str)
                    else {"valuetype": "float", "value": value}
                )
                line.addElement(cell := TableCell(**kind))
                cell.addElement(P(text=str(value)))
    book.save(file)
    return file.getvalue()
