"""Read .xls: values through calamine, and errors, formats, merges and hidden rows through xlrd."""

import io

import xlrd

from checker.model.text import TankcheckError

from .calamine import fill_with_calamine
from .sheet import Fault, Sheet, Span, style_of


def read_xls(data: bytes) -> list[Sheet]:
    if "EncryptedPackage".encode("utf-16-le") in data:  # a protected .xlsx is wrapped in the .xls container
        raise TankcheckError("file.password")
    try:
        book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    except xlrd.XLRDError as error:
        raise TankcheckError("file.password" if "encrypted" in str(error) else "file.corrupt") from error
    styles = [style_of(book.format_map[xf.format_key].format_str or "") for xf in book.xf_list]
    sheets = []
    for source in book.sheets():
        sheet = Sheet(source.name, hidden=bool(source.visibility))
        sheet.hidden_rows = {row for row, info in source.rowinfo_map.items() if info.hidden}
        sheet.hidden_columns = {column for column, info in source.colinfo_map.items() if info.hidden}
        sheet.merges = [Span(top, left, bottom - 1, right - 1) for top, bottom, left, right in source.merged_cells]
        for row in range(source.nrows):
            for column, kind in enumerate(source.row_types(row)):
                if kind in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                    continue
                sheet.last_row, sheet.last_column = row, max(sheet.last_column, column)
                if kind == xlrd.XL_CELL_ERROR:
                    sheet.marks[row, column] = Fault(xlrd.error_text_from_code[source.cell_value(row, column)])
                elif style := styles[source.cell_xf_index(row, column)]:
                    sheet.marks[row, column] = style
        sheets.append(sheet)
    fill_with_calamine(io.BytesIO(data), sheets)
    return sheets
