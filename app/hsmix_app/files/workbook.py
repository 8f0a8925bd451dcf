"""From an .xlsx workbook to lines of text, with tabs between the cells."""

import io
import warnings
import zipfile
from collections.abc import Iterable
from typing import Any

from hsmix_core.checks import InputError

MARK = b"PK\x03\x04"
MARKUP_FACTOR = 4  # a sheet's XML may be this many times the limit for its text
MAX_CELLS = 1_000_000  # with the empty ones, which cost nothing in the file
_TOO_LARGE = "unpacked, the workbook is larger than the limit of 2 MB of text"


def _text(value: Any) -> str:
    text = "" if value is None else " ".join(str(value).split())
    return '"' + text.replace('"', '""') + '"' if '"' in text else text


def _lines(books: Iterable[Any], most_bytes: int) -> dict[str, list[str]]:
    found, cells, size = {}, 0, 0
    for sheet in books:
        sheet.reset_dimensions()  # which the file may state wrongly
        lines = []
        for row in sheet.iter_rows(values_only=True):
            lines.append("\t".join(map(_text, row)).rstrip("\t"))
            cells, size = cells + len(row) + 1, size + len(lines[-1])
            if cells > MAX_CELLS or size > most_bytes:
                raise InputError(_TOO_LARGE)
        if any(lines):
            found[sheet.title] = lines
    return found


def sheets(content: bytes, most_bytes: int) -> dict[str, list[str]]:
    """Those that are not empty, by name. A formula counts as the value that was saved with it."""
    import openpyxl

    try:
        if sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(content)).infolist()) > MARKUP_FACTOR * most_bytes:
            raise InputError(_TOO_LARGE)
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
            return _lines(book.worksheets, most_bytes)
    except InputError:
        raise
    except Exception:  # a damaged archive can raise anything
        raise InputError("this is not a sound .xlsx workbook: save the table as CSV or .xlsx") from None
