"""The cells of an .xlsx workbook."""

import io
import re
import zipfile
from collections.abc import Iterator
from importlib.metadata import version
from typing import Any

import numpy as np

from ..errors import Unreadable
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
_HIDDEN_ROW = re.compile(rb"""<(?:\w+:)?row\s[^<>]*\bhidden=["'](?:1|true)[^<>]*""")  # <row r="4" hidden="1">
_HIDDEN_COLUMNS = re.compile(rb"""<(?:\w+:)?col\s[^<>]*\bhidden=["'](?:1|true)[^<>]*""")  # <col … hidden="true">
_NUMBER_ATTRIBUTE = re.compile(rb"""\b(r|min|max)=["'](\d{1,7})""")  # a row's r="4", and min="2" max="3" of columns
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/]")  # <f>A1+1</f>


def _attributes(pattern: re.Pattern[bytes], markup: bytes) -> Iterator[dict[bytes, int]]:
    """Yield the numbers of each element that matches: <row r="4" hidden="1"> gives {b"r": 4}."""
    for element in pattern.findall(markup):
        yield {name: int(value) for name, value in _NUMBER_ATTRIBUTE.findall(element)}


def _hidden_rows(markup: bytes) -> frozenset[int]:
    """Return the numbers of a sheet's hidden rows. One that states no number is passed over."""
    return frozenset(row[b"r"] for row in _attributes(_HIDDEN_ROW, markup) if b"r" in row)


def _hidden_columns(markup: bytes) -> frozenset[int]:
    """Return a sheet's hidden columns, from 0. A mask unites their spans, so that many huge ones cost little."""
    is_hidden = np.zeros(_LAST_COLUMN, bool)
    for span in _attributes(_HIDDEN_COLUMNS, markup):
        is_hidden[span[b"min"] - 1 : span[b"max"]] = True
    return frozenset(np.flatnonzero(is_hidden).tolist())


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
    formulas = []  # the row and the column of each, from 0
    for row, (texts, cells) in enumerate(zip(rows, _rows(with_formulas), strict=False)):
        formulas += [(row, column) for column, cell in enumerate(cells[: len(texts)]) if cell.data_type == "f"]
    saved_values = {rows[row][column] for row, column in formulas}

    # In a workbook that was calculated, an empty text is a true result, as of =IF(A1, 1, "").
    empty_is_placeholder = is_stale or saved_values == {""}
    all_are_placeholders = is_stale and saved_values <= {"", "0", "0%"}
    for row, column in formulas:
        if all_are_placeholders or (empty_is_placeholder and not rows[row][column]):
            rows[row][column] = UNCALCULATED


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

    def _path_of(self, sheet: Any) -> str:
        """Return where a sheet's XML lies in the archive. This is the one use of openpyxl's private parts.

        Without the XML, hidden rows would be read as data. So if openpyxl keeps the path elsewhere, nothing is read.
        """
        path = getattr(sheet, "_worksheet_path", None)
        if path not in self._archive.namelist():
            raise Unreadable(
                f"hsmix cannot read workbooks with openpyxl {version('openpyxl')}: "
                "save the table as CSV, or install openpyxl 3.1"
            )
        return str(path)

    def contents(self, name: str) -> Contents:
        sheet = self._values[name]
        path = self._path_of(sheet)
        if path in self._too_large:
            raise SheetTooLarge(self._most_bytes)
        texts = ([_text(cell) for cell in row] for row in _rows(sheet))
        rows = within_limit(texts, self._most_bytes)
        markup = self._archive.read(path)
        if _FORMULA.search(markup):
            _mark_uncalculated(rows, self._opened(data_only=False)[name], self._asks_to_be_calculated())
        return Contents(rows, _hidden_rows(markup), _hidden_columns(markup))
