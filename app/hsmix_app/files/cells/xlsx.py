"""The cells of an .xlsx workbook."""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any

import numpy as np

from .numbers import UNCALCULATED
from .spreadsheet import Contents, SheetTooLarge, number_text, one_line, within_limit

MARK = b"PK\x03\x04"  # the first bytes of a zip archive, which an .xlsx is
MARKUP_FACTOR = 4  # a workbook's XML may be this many times the limit for its text
_LAST_COLUMN = 16_384  # XFD, in Excel
_SHEET_PATH = re.compile(r"worksheets/[^/]+\.xml$")  # xl/worksheets/sheet1.xml
_USUAL = b"http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_STRICT = {  # the XML namespaces of a "Strict Open XML" workbook, and the usual ones, which alone openpyxl knows
    b"http://purl.oclc.org/ooxml/spreadsheetml/main": _USUAL,
    b"http://purl.oclc.org/ooxml/officeDocument/": b"http://schemas.openxmlformats.org/officeDocument/2006/",
}
_EMPTY_SHEET = b'<worksheet xmlns="' + _USUAL + b'"><sheetData/></worksheet>'

# When openpyxl streams a sheet, it tells nothing of what is hidden. Any tag may have a prefix, as in <x:row>.
_HIDDEN = rb"""<(?:\w+:)?%s\s[^<>]*\bhidden=["'](?:1|true)[^<>]*"""  # <row r="4" hidden="1">
_NUMBER_ATTRIBUTE = re.compile(rb"""\b(r|min|max)=["'](\d{1,7})""")  # a row's r="4", and min="2" max="3" of columns
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/]")  # <f>A1+1</f>


def _hidden(tag: bytes, markup: bytes) -> Iterator[dict[bytes, int]]:
    """Yield the numbers of each hidden element with this tag: <row r="4" hidden="1"> gives {b"r": 4}."""
    for element in re.findall(_HIDDEN % tag, markup):
        yield {name: int(value) for name, value in _NUMBER_ATTRIBUTE.findall(element)}


def _text(cell: Any) -> str:
    if cell.value is None:
        return ""
    return number_text(cell.value, cell.number_format) if cell.data_type == "n" else one_line(cell.value)


def _rows(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # which the file may state wrongly
    return sheet.iter_rows()


def _mark_uncalculated(rows: list[list[str]], with_formulas: Any, is_stale: bool) -> None:
    """Put UNCALCULATED in each cell of `rows` whose formula has no true value saved with it.

    A program that writes formulas without a spreadsheet saves no value with them, or 0 with all of them. A workbook
    `is_stale` if it asks to be calculated when it is opened, as such programs make it do.
    """
    formulas = []  # the row and the column of each
    for texts, cells in zip(rows, _rows(with_formulas), strict=False):
        formulas += [(texts, column) for column, cell in enumerate(cells[: len(texts)]) if cell.data_type == "f"]
    saved_values = {texts[column] for texts, column in formulas}

    placeholders: set[str] = set()
    if is_stale and saved_values <= {"", "0", "0%"}:  # no formula has a result
        placeholders = saved_values
    elif is_stale or saved_values == {""}:  # in any other workbook an empty text is a result, as of =IF(A1, 1, "")
        placeholders = {""}
    for texts, column in formulas:
        if texts[column] in placeholders:
            texts[column] = UNCALCULATED


class Book:
    def __init__(self, content: bytes, most_bytes: int) -> None:
        self._most_bytes = most_bytes
        self._too_large: set[str] = set()  # the paths of such sheets
        self._content = self._unpacked(content)
        self._archive = zipfile.ZipFile(io.BytesIO(self._content))
        self._values = self._opened(data_only=True)
        self.names: list[str] = [sheet.title for sheet in self._values.worksheets]
        self.hidden = {sheet.title for sheet in self._values.worksheets if sheet.sheet_state != "visible"}

    def _unpacked(self, content: bytes) -> bytes:
        """Return an uncompressed archive of the workbook's XML, in the usual namespaces.

        The sheets are copied last, smallest first, and those beyond the limit stay empty.
        """
        given = zipfile.ZipFile(io.BytesIO(content))
        copied = io.BytesIO()
        parts = [part for part in given.infolist() if part.filename.endswith((".xml", ".rels"))]
        sheets = {part.filename for part in parts if _SHEET_PATH.search(part.filename)}
        room = MARKUP_FACTOR * self._most_bytes
        with zipfile.ZipFile(copied, "w") as copy:
            for part in sorted(parts, key=lambda part: (part.filename in sheets, part.file_size)):
                room -= part.file_size
                if room >= 0:
                    markup = given.read(part)
                elif part.filename in sheets:
                    markup = _EMPTY_SHEET
                    self._too_large.add(part.filename)
                else:
                    raise SheetTooLarge(self._most_bytes)
                for strict, usual in _STRICT.items():
                    markup = markup.replace(strict, usual)
                copy.writestr(part.filename, markup)
        return copied.getvalue()

    def _opened(self, data_only: bool) -> Any:
        import openpyxl

        return openpyxl.load_workbook(io.BytesIO(self._content), read_only=True, data_only=data_only, keep_links=False)

    def _asks_to_be_calculated(self) -> bool:
        names = [name for name in self._archive.namelist() if name.endswith("workbook.xml")]
        return any(b"fullCalcOnLoad" in self._archive.read(name) for name in names)

    def contents(self, name: str) -> Contents:
        sheet = self._values[name]
        if sheet._worksheet_path in self._too_large:
            raise SheetTooLarge(self._most_bytes)
        texts = ([_text(cell) for cell in row] for row in _rows(sheet))
        rows = within_limit(texts, self._most_bytes)
        markup = self._archive.read(sheet._worksheet_path)
        if _FORMULA.search(markup):
            _mark_uncalculated(rows, self._opened(data_only=False)[name], self._asks_to_be_calculated())

        hidden_rows = frozenset(row.get(b"r", 0) for row in _hidden(b"row", markup))
        is_hidden = np.zeros(_LAST_COLUMN, bool)
        for span in _hidden(b"col", markup):
            is_hidden[span[b"min"] - 1 : span[b"max"]] = True
        return Contents(rows, hidden_rows, frozenset(np.flatnonzero(is_hidden).tolist()))
