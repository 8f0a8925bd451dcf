"""The cells of an .xls workbook, of Excel 2003 or older."""

import io
from typing import Any

from .spreadsheet import Contents, number_text, one_line, within_limit

MARK = b"\xd0\xcf\x11\xe0"  # the first bytes of an OLE2 compound file, which an .xls is


class Book:
    def __init__(self, content: bytes, most_bytes: int) -> None:
        import xlrd

        self._most_bytes = most_bytes
        self._book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
        self.names: list[str] = self._book.sheet_names()
        self.hidden = {sheet.name for sheet in self._book.sheets() if sheet.visibility}

    def _text(self, cell: Any) -> str:
        import xlrd

        if cell.ctype == xlrd.XL_CELL_NUMBER:
            style = self._book.xf_list[cell.xf_index]
            number_format = self._book.format_map[style.format_key].format_str
            value = int(cell.value) if cell.value.is_integer() else cell.value
            return number_text(value, number_format)
        # The other kinds are stored as numbers too, and must not pass for them.
        if cell.ctype == xlrd.XL_CELL_DATE:
            return "(a date)"
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return str(bool(cell.value))
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        return one_line(cell.value)

    def contents(self, name: str) -> Contents:
        sheet = self._book.sheet_by_name(name)
        rows = ([self._text(cell) for cell in row] for row in sheet.get_rows())
        return Contents(
            within_limit(rows, self._most_bytes),
            frozenset(index + 1 for index, row in sheet.rowinfo_map.items() if row.hidden),
            frozenset(index for index, column in sheet.colinfo_map.items() if column.hidden),
        )
